//! Lays each layer's pose over those below it.

use super::Rig;
use super::entries::{Entries, Mean};
use super::memory::{BELOW, Memory};
use crate::eval::playback::mix::LayerMix;
use crate::pose::{Base, Blocks, Draft, Frame, Operation, Reach, Room};
use crate::{Error, View};

/// The most seconds that a source's velocity is carried on for, so that no decay overflows.
const LONGEST_COAST: f32 = 60.0;

/// A character at one moment: all that its pose follows from.
#[derive(Clone, Copy)]
pub(super) struct Moment<'m> {
    pub rig: &'m Rig<'m>,
    pub view: &'m View<'m>,
    pub memory: Memory<'m, &'m [f32]>,
    /// Seconds after the instance's own time.
    pub ahead: f32,
}

/// One layer to write, at full weight.
pub(super) struct Showing<'s> {
    pub mix: &'s LayerMix<'s>,
    pub wanted: Blocks,
    /// What shows through the states that play nothing, if that is not the layer's [`Base`].
    pub below: Option<&'s Draft<'s>>,
    pub with_inertia: bool,
}

impl Moment<'_> {
    /// Writes the `wanted` blocks of the pose of the lowest `count` layers.
    pub fn stack(
        &self,
        count: usize,
        wanted: Blocks,
        pose: &mut Draft,
        mut room: Room,
    ) -> Result<(), Error> {
        let (rig, mut is_rest) = (self.rig, true);
        pose.clear(Base::Rest);
        for layer in 0..count {
            let mix = &self.view.mix(layer);
            let (weight, mask) = (mix.weight(), rig.mask(layer));
            if weight == 0.0 {
                continue;
            }
            let reach = Reach { wanted, weight, mask: mask.as_ref(), bearings: &[] };
            let operation = match mask {
                _ if rig.is_additive(layer) => Operation::Add,
                None if weight == 1.0 => Operation::Set,
                _ => Operation::Mix,
            };
            let shows = if let Some(shown) = self.lone_clip(mix) {
                let frame = Entries { rig, mix, ahead: 0.0 }.frame(0, shown)?;
                pose.blend_frame(operation, &frame, &reach, room.lend());
                true
            } else if is_rest && operation == Operation::Set {
                self.layer(
                    Showing { mix, wanted, below: None, with_inertia: true },
                    pose,
                    room.lend(),
                )?
            } else {
                self.lay_over(mix, (operation, reach), pose, room.lend())?
            };
            is_rest &= !shows;
        }
        Ok(())
    }

    /// The clip and its time, if that is all that a layer shows. Then it needs no pose of its own.
    #[inline]
    fn lone_clip(&self, mix: &LayerMix) -> Option<(u16, f32)> {
        let needs_pose = self.rig.is_in_model_space(mix.index) || self.has_offset(mix.index);
        if needs_pose || self.ahead > 0.0 || mix.words.older_count() > 0 {
            None
        } else {
            mix.lone_clip(0)
        }
    }

    #[inline]
    fn has_offset(&self, layer: usize) -> bool {
        self.rig.is_inertial(layer) && self.memory.notes(layer).inertia_seconds > 0.0
    }

    /// Writes a layer apart and blends `pose` with it, unless only what is below it shows.
    #[inline(never)]
    fn lay_over(
        &self,
        mix: &LayerMix,
        (operation, mut reach): (Operation, Reach),
        pose: &mut Draft,
        mut room: Room,
    ) -> Result<bool, Error> {
        let mut room = room.lend();
        let (own, whole) = (&mut room.draft(&self.rig.clips), reach.wanted);
        if let Some(mask) = reach.mask {
            reach.wanted = whole & mask.blocks(&self.rig.clips);
        }
        // In model space a joint depends on its ancestors, masked or not.
        let is_in_model_space = self.rig.is_in_model_space(mix.index);
        let wanted = if is_in_model_space { whole } else { reach.wanted };
        let below = (operation != Operation::Add).then_some(&*pose);
        if !self.layer(Showing { mix, wanted, below, with_inertia: true }, own, room)? {
            return Ok(false);
        }
        if is_in_model_space {
            pose.enter_model_space();
            if operation != Operation::Add {
                own.enter_model_space();
            }
        }
        pose.blend(operation, own, &reach);
        if is_in_model_space {
            pose.leave_model_space();
        }
        Ok(true)
    }

    /// Writes one layer. If only what is below it shows, it writes nothing and says so.
    pub fn layer(
        &self,
        Showing { mix, wanted, below, with_inertia }: Showing,
        pose: &mut Draft,
        mut room: Room,
    ) -> Result<bool, Error> {
        let (layer, coverage) =
            (mix.index, self.entries(mix, Mean::new(pose, wanted), room.lend())?);
        let has_offset = with_inertia && self.has_offset(layer);
        if coverage == 0.0 && !has_offset {
            return Ok(false);
        } else if coverage < 1.0 {
            let bearings = if coverage > 0.0 { self.memory.bearings(layer, BELOW) } else { &[] };
            let reach = Reach { wanted, weight: 1.0 - coverage, mask: None, bearings };
            self.show_below(layer, below, &reach, pose);
        }
        if has_offset {
            self.add_offset(layer, pose)?;
        }
        Ok(true)
    }

    /// Moves `pose` towards what is below a layer.
    pub fn show_below(&self, layer: usize, below: Option<&Draft>, reach: &Reach, pose: &mut Draft) {
        let base = self.rig.base_of(layer);
        match (below, reach.weight < 1.0) {
            (Some(below), true) => pose.blend(Operation::Mix, below, reach),
            (Some(below), false) => pose.blend(Operation::Set, below, reach),
            (None, true) => {
                pose.blend_frame(Operation::Mix, &Frame::still(base), reach, Room::default())
            }
            (None, false) => pose.clear(base),
        }
    }

    /// Writes the mean of a layer's entries, and says how much of their weight plays something.
    #[inline]
    fn entries(&self, mix: &LayerMix, mut mean: Mean, mut room: Room) -> Result<f32, Error> {
        let (entries, words) = (Entries { rig: self.rig, mix, ahead: self.ahead }, mix.words);
        let (is_fading, mut current, mut has_frozen) = (words.older_count() > 0, 1.0, false);
        if is_fading {
            current = words.fade().after(self.ahead).weight();
            has_frozen =
                self.start_with_frozen(mix, words.frozen_share() * (1.0 - current), &mut mean)?;
        }
        for age in mix.ages() {
            // With no frozen pose to show, the older entries divide its part among them.
            let share = match words.frozen_share() > 0.0 && !has_frozen {
                true => words.live_weight(age, current),
                false => words.entry_weight(age, current),
            };
            let bearings = if is_fading { self.memory.bearings(mix.index, age) } else { &[] };
            entries.add_to(&mut mean, age, (share, bearings), room.lend())?;
        }
        Ok(mean.coverage())
    }

    /// Starts `mean` with the layer's frozen pose at that weight, and says whether there is one.
    #[inline]
    pub fn start_with_frozen(
        &self,
        mix: &LayerMix,
        weight: f32,
        mean: &mut Mean,
    ) -> Result<bool, Error> {
        let coverage =
            if weight > 0.0 { self.memory.notes(mix.index).frozen_coverage } else { None };
        let Some(coverage) = coverage else { return Ok(false) };
        if coverage > 0.0 {
            mean.pose.copy(self.memory.frozen(mix.index))?;
        }
        mean.start_with(weight, coverage);
        Ok(true)
    }

    /// Lays an inertial offset over `pose`. It follows a cubic Hermite curve, from the value and
    /// the velocity that it had at the switch to neither.
    #[inline(never)]
    fn add_offset(&self, layer: usize, pose: &mut Draft) -> Result<(), Error> {
        let (notes, (offset, velocity)) = (self.memory.notes(layer), self.memory.offsets(layer));
        let elapsed = notes.inertia_elapsed + self.ahead;
        let progress = (elapsed / notes.inertia_seconds).min(1.0);
        let ease = (1.0 - progress) * (1.0 - progress);
        let coast = (ease * elapsed).min(LONGEST_COAST);
        self.rig.clips.add_offsets(
            pose.rows(),
            (offset, ease * (1.0 + 2.0 * progress)),
            (velocity, coast),
        )
    }
}
