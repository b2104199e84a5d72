//! How far a tick moves the character: clips' travel, blended through entries and layers.

use super::Rig;
use super::track::Track;
use super::travel::Travel;
use crate::View;
use crate::eval::playback::playing::{Part, Playing, Position};
use crate::eval::playback::shares::Shares;
use crate::eval::words::fixed::ONE;
use crate::eval::words::layer::{Fade, each_of};

/// Moves mix well only while their turns are small, so a long tick is mixed in steps of this many
/// seconds, up to a number that bounds its work.
const LONGEST_STEP: f32 = 1.0 / 56.0;
const MOST_STEPS: f32 = 512.0;

/// A blend space's cycle is mixed in fixed cells, so that any ticks add up to the same path.
const CELLS: i64 = 16;
const CELL: i64 = ONE / CELLS;

/// The character's move in one tick, in its own frame at the tick's start, with +Y up.
///
/// To follow it, add the translation, turned by the character's rotation, and then multiply that
/// rotation by this one on the right.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RootMotion {
    /// Its y is zero, unless a clip gives up its height too.
    pub translation: [f32; 3],
    /// The turn about +Y, as a quaternion: x, y, z, w.
    pub rotation: [f32; 4],
}

impl Default for RootMotion {
    /// No move at all.
    fn default() -> Self {
        Self { translation: [0.0; 3], rotation: Travel::NONE.rotation() }
    }
}

impl Rig<'_> {
    /// The move `before`, and then the one that advancing by `dt` is about to make.
    pub(super) fn root_motion(&self, view: &View, dt: f32, before: Travel) -> Travel {
        Tick { rig: self, view, dt }.travel(before)
    }
}

impl RootMotion {
    pub(super) fn new(total: Travel) -> Self {
        // Adding zero makes a negative zero plain.
        let translation = [total.x + 0.0, total.y + 0.0, total.z + 0.0];
        Self { translation, rotation: [0.0, total.sine + 0.0, 0.0, total.cosine] }
    }
}

struct Tick<'t> {
    rig: &'t Rig<'t>,
    view: &'t View<'t>,
    dt: f32,
}

impl Tick<'_> {
    fn travel(&self, mut total: Travel) -> Travel {
        let is_mixed = || {
            self.layers().any(|(layer, weight)| {
                weight < 1.0 || self.view.layer_state(layer).older_count() > 0
            })
        };
        let is_long = self.dt >= LONGEST_STEP && is_mixed();
        let steps = if is_long { (self.dt / LONGEST_STEP).min(MOST_STEPS) as u16 + 1 } else { 1 };
        let mut from = 0.0;
        for step in 1..steps + 1 {
            let (mut stack, to) = (Travel::NONE, self.dt * (f32::from(step) / f32::from(steps)));
            for (layer, weight) in self.layers() {
                let (travel, coverage) = self.layer(layer, [from, to]);
                stack = if coverage > 0.0 { stack.mix(travel, weight * coverage) } else { stack };
            }
            (total, from) = (total.then(stack.normalized()).shorter_way(), to);
            if step > 1 {
                total = total.normalized();
            }
        }
        total
    }

    /// The layers that move the joint, and by how much.
    #[inline]
    fn layers(&self) -> impl Iterator<Item = (usize, f32)> {
        let binding = &self.rig.binding;
        let joint = binding.root.at(0_usize).joint.into();
        let weight = move |layer| self.view.mix(layer).weight() * binding.mask_weight(layer, joint);
        each_of(self.rig.root_layers)
            .map(move |layer| (layer, weight(layer)))
            .filter(|it| it.1 > 0.0)
    }

    /// A layer's travel between two times into the tick, and how much of it plays something.
    #[inline]
    fn layer(&self, layer: usize, [from, to]: [f32; 2]) -> (Travel, f32) {
        let (mix, mut shares) = (self.view.mix(layer), Shares::new());
        let current =
            if mix.words.is_fading() { mean_weight(mix.words.fade(), self.dt) } else { 1.0 };
        let (mut mean, mut covered, mut total) = (Travel::NONE, 0.0, 0.0);
        for age in mix.ages() {
            let (playing, weight) =
                (mix.playing(age, &mut shares), mix.words.live_weight(age, current));
            total += weight;
            if weight > 0.0 && !playing.shares.is_empty() {
                let mut travel = Travel::NONE;
                if playing.parts().any(|part| self.rig.binding.moves_root.at(part.clip) != 0) {
                    let after = |seconds| mix.position_after(age, &playing, seconds);
                    let from = if from > 0.0 { after(from) } else { playing.position };
                    travel = self.entry(&playing, from, after(to));
                }
                covered += weight;
                mean = mean.mix(travel, weight / covered);
            }
        }
        (mean, covered / total)
    }

    /// An entry's travel between two positions.
    #[inline]
    fn entry(&self, playing: &Playing, from: Position, to: Position) -> Travel {
        if from == to {
            return Travel::NONE;
        } else if playing.shares.len() == 1 || playing.parts().any(|part| part.has_own_time) {
            return self.mixed(playing, from, [to, from])[0];
        }
        let at = |time| Position { time, own_time: 0 };
        let in_cell = |start: i64, ends: [i64; 2]| self.mixed(playing, at(start), ends.map(at));
        let (low, high) = (from.time.min(to.time), from.time.max(to.time));
        let (first, last) = (low & -CELL, high & -CELL);
        let whole_cells = |count: i64| {
            (1..count + 1).fold(Travel::NONE, |travel, cell| {
                let start = first.wrapping_add(cell * CELL);
                travel.then(in_cell(start, [start.wrapping_add(CELL), start])[0]).normalized()
            })
        };
        let [before, until] = in_cell(first, [low, high.min(first.saturating_add(CELL))]);
        let mut travel = before.inverse().then(until);
        if last != first {
            let between = last / CELL - first / CELL - 1;
            if between >= CELLS {
                travel = travel.then(whole_cells(CELLS).repeated(between / CELLS));
            }
            travel = travel.then(whole_cells(between % CELLS)).then(in_cell(last, [high, last])[0]);
        }
        if from.time < to.time { travel } else { travel.inverse() }
    }

    /// The weighted mean of an entry's clips' travel, from `start` to each of two `ends`.
    #[inline(never)]
    fn mixed(&self, playing: &Playing, start: Position, ends: [Position; 2]) -> [Travel; 2] {
        let (mut means, mut total) = ([Travel::NONE; 2], 0.0);
        for part in playing.parts() {
            let track = self.rig.track(part.clip.into());
            let origin = track.as_ref().map(|track| Origin::new(track, playing, &part, start));
            total += part.weight;
            for (mean, end) in means.iter_mut().zip(ends).filter(|&(_, end)| end != start) {
                let travel = origin.as_ref().map_or(Travel::NONE, |origin| origin.travel_to(end));
                *mean = mean.mix(travel, part.weight / total);
            }
        }
        means
    }
}

/// A place in one clip, to measure its travel from.
struct Origin<'o> {
    track: &'o Track<'o>,
    playing: &'o Playing<'o>,
    part: &'o Part,
    wraps: i64,
    /// The move from there to the clip's first frame.
    back: Travel,
}

impl<'o> Origin<'o> {
    #[inline(always)]
    fn new(track: &'o Track, playing: &'o Playing, part: &'o Part, at: Position) -> Self {
        let (wraps, time) = playing.place(part, at);
        Self {
            track,
            playing,
            part,
            wraps,
            back: track.travel(playing.seconds(part, time)).inverse(),
        }
    }

    /// The position may be cycles away.
    #[inline(always)]
    fn travel_to(&self, end: Position) -> Travel {
        let Self { track, playing, part, mut back, .. } = *self;
        let (wraps, time) = playing.place(part, end);
        if wraps != self.wraps {
            back = back.then(cycles(
                track,
                playing.seconds(part, part.clock.length),
                wraps.wrapping_sub(self.wraps),
            ));
        }
        back.then(track.travel(playing.seconds(part, time)))
    }
}

/// The travel of that many cycles of a clip that lasts until `end`.
#[inline(never)]
fn cycles(track: &Track, end: f32, count: i64) -> Travel {
    track.travel(end).repeated(count)
}

/// The current entry's mean weight over the next `dt` seconds, in which the fade may end.
fn mean_weight(fade: Fade, dt: f32) -> f32 {
    let fading = (fade.seconds - fade.elapsed).min(dt);
    if fading > 0.0 {
        let end = Fade { elapsed: fade.elapsed + fading, ..fade };
        1.0 - (1.0 - fade.curve.mean_weight(fade.progress(), end.progress())) * (fading / dt)
    } else {
        fade.weight()
    }
}
