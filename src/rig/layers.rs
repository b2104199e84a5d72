//! Lays each layer's pose over those below it.

use super::entries::Mean;
use super::memory::Memory;
use super::scratch::Poses;
use super::{Rig, inertia};
use crate::eval::playback::past::PastLayer;
use crate::pose::Input;
use crate::table::kinds::LayerBlend;
use crate::{Error, View};

/// A character at one moment: all that its pose follows from.
#[derive(Clone, Copy)]
pub(super) struct Moment<'m> {
    pub rig: &'m Rig<'m>,
    pub view: View<'m>,
    pub memory: Memory<'m, &'m [f32]>,
    /// Seconds after the instance's own time, for measuring velocities.
    pub ahead: f32,
}

/// Which side of a transition to show a layer from.
#[derive(Clone, Copy)]
pub(super) enum Side<'m> {
    /// As it is now.
    Now,
    /// As it was last shown, before this instant.
    Before(&'m PastLayer),
    /// As it is now, with no inertial offset.
    Destination,
}

impl Moment<'_> {
    /// Writes the pose of the lowest `count` layers.
    pub fn stack(&self, count: usize, pose: &mut [f32], mut scratch: Poses) -> Result<(), Error> {
        let (clips, own, spare) = (&self.rig.clips, scratch.take(), scratch.take());
        let mut is_written = false;
        for layer in 0..count {
            let (weight, mask) = (self.view.layer_at(layer).weight(), self.rig.mask(layer));
            let is_additive = self.is_additive(layer);
            if weight == 0.0 {
                continue;
            }
            if !is_written && weight == 1.0 && mask.is_none() && !is_additive {
                is_written = self.layer(layer, Side::Now, Input::Rest, pose, spare)?;
                continue;
            }
            if !is_written {
                clips.set(pose, Input::Rest)?;
                is_written = true;
            }
            if is_additive {
                if self.layer(layer, Side::Now, Input::Identity, own, spare)? {
                    clips.add(pose, Input::Pose(own), weight, mask)?;
                }
            } else if let Some(clip) = self.lone_clip(layer) {
                clips.mix(pose, clip, weight, mask)?;
            } else if self.layer(layer, Side::Now, Input::Pose(pose), own, spare)? {
                clips.mix(pose, Input::Pose(own), weight, mask)?;
            }
        }
        if is_written { Ok(()) } else { clips.set(pose, Input::Rest) }
    }

    /// Writes one layer at full weight, with `below` showing through the states that play nothing.
    /// If that is all there is, it writes nothing and says so.
    pub fn layer(
        &self,
        layer: usize,
        side: Side,
        below: Input,
        pose: &mut [f32],
        spare: &mut [f32],
    ) -> Result<bool, Error> {
        let clips = &self.rig.clips;
        let coverage = self.entries(layer, side, pose, spare)?;
        let notes = self.memory.notes(layer);
        let has_offset = notes.inertia_seconds > 0.0 && !matches!(side, Side::Destination);
        if coverage == 0.0 {
            if !has_offset {
                return Ok(false);
            }
            clips.set(pose, below)?;
        } else if coverage < 1.0 {
            clips.mix(pose, below, 1.0 - coverage, None)?;
        }
        if has_offset {
            let (offsets, elapsed) =
                (self.memory.offsets(layer), notes.inertia_elapsed + self.ahead);
            inertia::add_offset(clips, offsets, elapsed, notes.inertia_seconds, pose)?;
        }
        Ok(true)
    }

    /// Writes the mean of a layer's entries, and says how much of their weight plays something.
    #[inline]
    fn entries(
        &self,
        layer: usize,
        side: Side,
        pose: &mut [f32],
        spare: &mut [f32],
    ) -> Result<f32, Error> {
        let rig = self.rig;
        let now = self.view.mix(layer);
        let mix = if let Side::Before(past) = side { past.mix(&now) } else { now };
        let (words, current) = (mix.words, mix.words.fade().after(self.ahead).weight());

        let frozen_weight = words.frozen_share() * (1.0 - current);
        let frozen =
            if frozen_weight > 0.0 { self.memory.notes(layer).frozen_coverage } else { None };
        if frozen.is_some_and(|coverage| coverage > 0.0) {
            rig.clips.set(pose, Input::Pose(self.memory.frozen(layer)))?;
        }
        let mut mean =
            Mean::new(rig, pose, frozen.map_or(0.0, |_| frozen_weight), frozen.unwrap_or(0.0));

        for age in mix.ages() {
            let share = match frozen {
                Some(_) => words.entry_weight(age, current),
                None => words.live_weight(age, current),
            };
            mean.add_entry(&mix, age, share, self.ahead, spare)?;
        }
        Ok(mean.coverage())
    }

    /// The clip of a layer that plays just one, as it is. Only its masked-in joints get sampled.
    fn lone_clip(&self, layer: usize) -> Option<Input<'static>> {
        let moves_root =
            self.rig.root().is_some_and(|root| self.rig.mask_weight(layer, root.index()) > 0.0);
        let is_still = !self.view.layer_state(layer).is_fading()
            && self.memory.notes(layer).inertia_seconds == 0.0;
        if moves_root || !is_still || self.ahead > 0.0 {
            return None;
        }
        let mut playing = self.view.layer_at(layer).clips();
        let only = playing.next().filter(|_| playing.next().is_none())?;
        Some(Input::Clip { clip: only.clip().index().into(), time: only.time() })
    }

    #[inline]
    pub fn is_additive(&self, layer: usize) -> bool {
        self.rig.machine.tables.layers.at(layer).blend == LayerBlend::Additive
    }
}
