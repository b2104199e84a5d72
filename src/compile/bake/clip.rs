//! Bakes one clip: encodes it, measures it, and tightens it until it is close enough.

use alloc::vec::Vec;

use super::block::Block;
use super::curve::Curve;
use super::error::{BakeError, track_place};
use super::fit::Timing;
use super::keys::Keys;
use super::measure::{Deviation, Measure};
use super::polyline::{Moment, Polyline, in_order};
use super::skeleton::Skeleton;
use super::tolerance::{Budget, Goal, Tolerance, largest};
use super::writer::{Writer, check_room};
use crate::definition::source::Animation;
use crate::pose::layout::Channel;
use crate::pose::{ClipSet, Sections};
use crate::table::clips::LANES;

/// The share of the distance that the measure may find. The rest is for the times between.
const MEASURED_SHARE: f32 = 0.92;
/// Only a distance that `f32` cannot resolve takes this many tries.
const MAX_ROUNDS: usize = 10;
/// The measure looks at about this many joints for each traced point, at the most.
const WORK_PER_POINT: u64 = 64;

/// One clip, baked for a skeleton, and waiting for its place in a set.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq)]
pub struct BakedClip {
    pub(super) start: f32,
    pub(super) duration: f32,
    pub(super) curves: Vec<Curve>,
    /// Its `translation` is still a distance.
    pub(super) deviation: Deviation,
    /// The largest component of a translation key.
    pub(super) largest_translation: f32,
}

impl BakedClip {
    /// A clip that stays at rest, for a caller that needs only its times.
    pub fn hollow(start: f32, duration: f32) -> Self {
        Self { start, duration, ..Self::default() }
    }

    /// `clip` has been checked.
    pub(super) fn new(
        skeleton: &Skeleton,
        goal: Goal,
        index: usize,
        clip: &Animation,
    ) -> Result<Self, BakeError> {
        let lanes = skeleton.lanes(clip);
        let mut baked = Self::hollow(clip.start(), clip.duration());
        if lanes.is_empty() {
            return Ok(baked);
        }
        let mut budget = Budget::new(skeleton, goal, &lanes);
        let mut draft = Draft::new(skeleton, index, clip, &lanes);
        draft.encode(&budget)?;
        if draft.unite() {
            draft.encode(&budget)?;
        }
        let mut measure = draft.measure(&lanes)?;
        let limit = goal.distance.map_or(f32::INFINITY, |distance| distance * MEASURED_SHARE);
        for _ in 1..MAX_ROUNDS {
            if measure.deviation.distance <= limit {
                break;
            }
            budget.tighten(&measure.distances, limit);
            if draft.encode(&budget)? {
                measure = draft.measure(&lanes)?;
            }
        }
        let translations = lanes.iter().filter(|keys| keys.channel == Channel::Translation);
        baked.largest_translation =
            translations.flat_map(Keys::values).map(|it| largest(&it)).fold(0.0, f32::max);
        baked.curves = draft.parts.into_iter().flat_map(|part| part.block.curves).collect();
        baked.deviation = measure.deviation;
        Ok(baked)
    }
}

/// A clip's curves so far.
struct Draft<'a> {
    skeleton: &'a Skeleton<'a>,
    index: usize,
    clip: &'a Animation,
    timing: Timing,
    parts: Vec<Part<'a>>,
    /// Wherever a polyline has had a point, which is where errors peak.
    moments: Vec<Moment>,
}

/// The keyed lanes of one block.
struct Part<'a> {
    lanes: &'a [Keys<'a>],
    /// What `block` was encoded for, or nothing if it is out of date.
    tolerances: Vec<Tolerance>,
    block: Block,
    points: usize,
}

impl<'a> Draft<'a> {
    fn new(skeleton: &'a Skeleton, index: usize, clip: &'a Animation, lanes: &'a [Keys]) -> Self {
        let block_of = |keys: &Keys| (keys.channel, keys.index / LANES);
        let part =
            |lanes| Part { lanes, tolerances: Vec::new(), block: Block::default(), points: 0 };
        let parts = lanes.chunk_by(|a, b| block_of(a) == block_of(b)).map(part).collect();
        Self { skeleton, index, clip, timing: Timing::new(clip), parts, moments: Vec::new() }
    }

    /// Encodes the blocks whose tolerances have changed, and says whether any had.
    fn encode(&mut self, budget: &Budget) -> Result<bool, BakeError> {
        let Self { skeleton, index, clip, timing, parts, moments } = self;
        let (mut has_changed, mut bytes, mut sorted) = (false, 0, moments.len());
        for part in parts {
            let tolerances: Vec<_> = part.lanes.iter().map(|keys| budget.tolerance(keys)).collect();
            if tolerances != part.tolerances {
                let trace = |(&keys, &tolerance): (&Keys<'a>, _)| {
                    let place = || track_place(skeleton.source, *index, clip, keys.track.target);
                    Polyline::trace(keys, timing.duration, tolerance).map_err(|it| it.at(place()))
                };
                let lines = part.lanes.iter().zip(&tolerances).map(trace);
                let lines = lines.collect::<Result<Vec<_>, _>>()?;
                let (channel, group) = (part.lanes[0].channel, part.lanes[0].index / LANES);
                part.block = Block::new(channel, skeleton.rest(channel, group), &lines, timing);
                let place = skeleton.layout.place(channel, group);
                part.block.curves.iter_mut().for_each(|it| it.record.block = place.block as u16);
                part.points = lines.iter().map(|line| line.points.len()).sum();
                (part.tolerances, has_changed) = (tolerances, true);

                moments.extend(lines.iter().flat_map(|line| &line.points).map(|it| it.moment));
                if moments.len() > 2 * sorted {
                    *moments = in_order(core::mem::take(moments));
                    sorted = moments.len();
                }
            }
            bytes += part.block.curves.iter().map(|curve| curve.values.len()).sum::<usize>();
            check_room(bytes)?;
        }
        *moments = in_order(core::mem::take(moments));
        Ok(has_changed)
    }

    /// Whether the uneven curves could share frames. If so, they are out of date.
    fn unite(&mut self) -> bool {
        let uneven: Vec<_> = self.parts.iter().flat_map(|part| &part.block.uneven).collect();
        let can_share = self.timing.unite(&uneven);
        for part in self.parts.iter_mut().filter(|it| can_share && !it.block.uneven.is_empty()) {
            part.tolerances.clear();
        }
        can_share
    }

    fn measure(&self, lanes: &[Keys]) -> Result<Measure, BakeError> {
        let mut writer = Writer::new(self.skeleton);
        writer.push("", self.timing.duration, self.parts.iter().flat_map(|it| &it.block.curves))?;
        let section = writer.draft();
        let sections = Sections { clips: &section, character: None, text: None };
        let clips = ClipSet::from_sections(sections).expect("the baker writes valid sections");

        // Where thousands of tracks have their own times, every joint at every one is too many.
        let points = self.parts.iter().map(|part| part.points as u64).sum::<u64>();
        let work = self.moments.len() as u64 * (clips.joint_count() + lanes.len()) as u64;
        let stride = work.div_ceil((points * WORK_PER_POINT).max(1 << 22));
        let times = self.moments.iter().step_by(stride as usize);
        let times = times.map(|it| if it.after_jump { it.time } else { it.time.next_down() });
        Ok(Measure::new(self.skeleton, &clips, lanes, times).expect("the clip is of this skeleton"))
    }
}
