//! Lays each layer's pose over those below it.

use super::Rig;
use super::entries::{Entries, Mean};
use super::memory::{BELOW, Memory};
use crate::eval::playback::mix::LayerMix;
use crate::pose::{Base, Blocks, Draft, Frame, Operation, Reach};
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
pub(super) struct Showing<'s, 'p> {
    pub mix: &'s LayerMix<'s>,
    pub wanted: Blocks,
    /// What shows through the states that play nothing, if that is not the layer's [`Base`].
    pub below: Option<&'s mut Draft<'p>>,
    pub with_inertia: bool,
}

impl Moment<'_> {
    /// Writes the `wanted` blocks of the pose of the lowest `count` layers.
    pub fn stack<'p>(
        &self,
        count: usize,
        wanted: Blocks,
        pose: &mut Draft<'p>,
        spares: &mut [Draft<'p>],
    ) -> Result<(), Error> {
        let (rig, mut is_rest) = (self.rig, true);
        pose.clear(Base::Rest);
        for layer in 0..count {
            let mix = &self.view.mix(layer);
            let (weight, mask, is_additive) =
                (mix.weight(), rig.mask(layer), rig.is_additive(layer));
            if weight == 0.0 {
                continue;
            } else if is_rest && weight == 1.0 && mask.is_none() && !is_additive {
                is_rest = !self.layer(
                    Showing { mix, wanted, below: None, with_inertia: true },
                    pose,
                    spares,
                )?;
                continue;
            }

            let masked = mask.map_or(wanted, |mask| wanted & mask.blocks(&rig.clips));
            let reach = Reach { wanted: masked, weight, mask: mask.as_ref(), bearings: &[] };
            // In model space a joint depends on its ancestors, masked or not.
            let is_in_model_space = rig.is_in_model_space(layer);
            let wanted = if is_in_model_space { wanted } else { masked };
            let below = (!is_additive).then_some(&mut *pose);
            let [own, spares @ ..] = spares else { break };
            if !self.layer(Showing { mix, wanted, below, with_inertia: true }, own, spares)? {
                continue;
            }
            is_rest = false;
            if is_in_model_space {
                pose.enter_model_space();
                if !is_additive {
                    own.enter_model_space();
                }
            }
            let operation = match mask {
                _ if is_additive => Operation::Add,
                None if weight == 1.0 => Operation::Set,
                _ => Operation::Mix,
            };
            pose.blend(operation, own, &reach);
            if is_in_model_space {
                pose.leave_model_space();
            }
        }
        Ok(())
    }

    /// Writes one layer. If only what is below it shows, it writes nothing and says so.
    pub fn layer<'p>(
        &self,
        Showing { mix, wanted, below, with_inertia }: Showing<'_, 'p>,
        pose: &mut Draft<'p>,
        spares: &mut [Draft<'p>],
    ) -> Result<bool, Error> {
        let (layer, coverage) = (mix.index, self.entries(mix, Mean::new(pose, wanted), spares)?);
        let has_offset = with_inertia
            && self.rig.is_inertial(layer)
            && self.memory.notes(layer).inertia_seconds > 0.0;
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
    pub fn show_below(
        &self,
        layer: usize,
        below: Option<&mut Draft>,
        reach: &Reach,
        pose: &mut Draft,
    ) {
        let base = self.rig.base_of(layer);
        match (below, reach.weight < 1.0) {
            (Some(below), true) => pose.blend(Operation::Mix, below, reach),
            (Some(below), false) => pose.blend(Operation::Set, below, reach),
            (None, true) => pose.blend_frame(Operation::Mix, &Frame::still(base), reach, None),
            (None, false) => pose.clear(base),
        }
    }

    /// Writes the mean of a layer's entries, and says how much of their weight plays something.
    #[inline]
    fn entries(&self, mix: &LayerMix, mut mean: Mean, spares: &mut [Draft]) -> Result<f32, Error> {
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
            entries.add_to(&mut mean, age, (share, bearings), spares)?;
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
    fn add_offset(&self, layer: usize, pose: &mut Draft) -> Result<(), Error> {
        let (notes, (offset, velocity)) = (self.memory.notes(layer), self.memory.offsets(layer));
        let elapsed = notes.inertia_elapsed + self.ahead;
        let progress = (elapsed / notes.inertia_seconds).min(1.0);
        let ease = (1.0 - progress) * (1.0 - progress);
        let coast = (ease * elapsed).min(LONGEST_COAST);
        self.rig.clips.add_offsets(
            pose.finish(),
            (offset, ease * (1.0 + 2.0 * progress)),
            (velocity, coast),
        )
    }
}
