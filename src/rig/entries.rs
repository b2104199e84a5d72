//! Blends the entries of one layer into a pose.

use super::Rig;
use crate::Error;
use crate::eval::playback::mix::LayerMix;
use crate::eval::playback::playing::{Playing, Position};
use crate::eval::playback::shares::Shares;
use crate::pose::Input;
use crate::table::kinds::LayerBlend;
use crate::table::machine::NONE;

/// A weighted mean of poses, taken one at a time. Going from oldest to newest keeps the older ones'
/// ratios out of the fade's reach, so the result is continuous and the oldest can be frozen.
pub(super) struct Mean<'p> {
    rig: &'p Rig<'p>,
    pose: &'p mut [f32],
    /// The weight of what is in `pose`. While it is zero, `pose` holds nothing.
    covered: f32,
    /// The weight of the states that play nothing.
    uncovered: f32,
}

impl<'p> Mean<'p> {
    /// A mean that starts with `weight` of what is in `pose`, of which `coverage` plays something.
    #[inline]
    pub fn new(rig: &'p Rig, pose: &'p mut [f32], weight: f32, coverage: f32) -> Self {
        Self { rig, pose, covered: weight * coverage, uncovered: weight * (1.0 - coverage) }
    }

    /// The part of the whole that the pose stands for.
    #[inline]
    pub fn coverage(&self) -> f32 {
        if self.covered > 0.0 { self.covered / (self.covered + self.uncovered) } else { 0.0 }
    }

    /// Takes in an entry with that weight, as it will be in `ahead` seconds. In an
    /// additive layer, what is taken in is each clip's difference from its reference.
    pub fn add_entry(
        &mut self,
        layer: &LayerMix,
        age: usize,
        share: f32,
        ahead: f32,
        spare: &mut [f32],
    ) -> Result<(), Error> {
        let Rig { machine, clips, .. } = self.rig;
        let state = machine.tables.states.at(layer.words.entry(age).state);
        let is_additive = machine.tables.layers.at(state.layer).blend == LayerBlend::Additive;
        let mut shares = Shares::new();
        let mut playing = layer.playing(age, &mut shares);
        if ahead > 0.0 {
            let position = layer.position_after(age, &playing, ahead);
            let time = playing.motion.clock.wrap(position.time).1;
            playing = Playing { position: Position { time, ..position }, ..playing };
        }
        let parts = playing.parts().map(|part| {
            (usize::from(part.clip), playing.seconds(&part, playing.time_of(&part)), part.weight)
        });

        if playing.shares.is_empty() {
            self.uncovered += share;
        } else if is_additive {
            for (clip, time, weight) in parts {
                let reference = if state.reference == NONE { clip } else { state.reference.into() };
                clips.sample(spare, clip, time)?;
                clips.subtract(spare, Input::Clip { clip: reference, time: 0.0 })?;
                self.add(Input::Pose(spare), share * weight)?;
            }
        } else if playing.shares.len() > 1 && self.covered > 0.0 {
            // A blend space is one pose, whatever it is fading with.
            Mean::new(self.rig, spare, 0.0, 0.0).add_clips(parts, 1.0)?;
            self.add(Input::Pose(spare), share)?;
        } else {
            self.add_clips(parts, share)?;
        }
        Ok(())
    }

    /// Takes in clips at times and weights, with the root's travel taken out of each.
    #[inline]
    fn add_clips(
        &mut self,
        parts: impl Iterator<Item = (usize, f32, f32)>,
        share: f32,
    ) -> Result<(), Error> {
        for (clip, time, weight) in parts {
            let root = self.rig.root().filter(|root| root.moves_in(clip));
            let before =
                root.filter(|_| self.covered > 0.0).map(|root| root.read(self.pose)).transpose()?;
            let ratio = self.add(Input::Clip { clip, time }, share * weight)?;
            if let Some(root) = root.filter(|_| ratio > 0.0) {
                root.write_in_place(self.pose, before, clip, time, ratio)?;
            }
        }
        Ok(())
    }

    /// Takes in a pose, and says how much of the mean it now is.
    #[inline]
    fn add(&mut self, input: Input, weight: f32) -> Result<f32, Error> {
        if weight > 0.0 {
            self.covered += weight;
            let (clips, ratio) = (&self.rig.clips, weight / self.covered);
            if ratio < 1.0 {
                clips.mix(self.pose, input, ratio, None)
            } else {
                clips.set(self.pose, input)
            }?;
            Ok(ratio)
        } else {
            Ok(0.0)
        }
    }
}
