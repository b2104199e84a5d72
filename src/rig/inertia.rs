//! Inertial transitions: the source's offset from the destination, decaying to nothing.
//!
//! The offset follows a cubic Hermite curve, from the value and velocity that it had at the switch
//! to neither.

use super::layers::{Moment, Side};
use super::scratch::Poses;
use crate::Error;
use crate::eval::playback::past::PastLayer;
use crate::pose::{ClipSet, Input};

/// The step over which velocities are measured, in seconds.
const PROBE: f32 = 1.0 / 512.0;

/// The most seconds that the source's velocity is carried on for, so that no decay overflows.
const LONGEST_COAST: f32 = 60.0;

/// Lays the offset over `pose`, as it is `elapsed` into a decay of that many `seconds`.
pub(super) fn add_offset(
    clips: &ClipSet,
    (offset, velocity): (&[f32], &[f32]),
    elapsed: f32,
    seconds: f32,
    pose: &mut [f32],
) -> Result<(), Error> {
    let progress = (elapsed / seconds).min(1.0);
    let ease = (1.0 - progress) * (1.0 - progress);
    let coast = (ease * elapsed).min(LONGEST_COAST);
    clips.add_offsets(pose, (offset, ease * (1.0 + 2.0 * progress)), (velocity, coast))
}

/// A layer's offset at the switch, and one and two probes later.
pub(super) struct Offsets<'s>([&'s mut [f32]; 3]);

impl<'s> Offsets<'s> {
    /// Measures from a layer's new entry to what it was showing `before`.
    pub fn measure(
        now: Moment,
        layer: usize,
        before: &PastLayer,
        mut scratch: Poses<'s>,
    ) -> Result<Self, Error> {
        let clips = &now.rig.clips;
        let mut offsets = [scratch.take(), scratch.take(), scratch.take()];
        let lower = scratch.take();
        for (offset, ahead) in offsets.iter_mut().zip([0.0, PROBE, 2.0 * PROBE]) {
            let moment = Moment { ahead, ..now };
            let below = if moment.is_additive(layer) {
                Input::Identity
            } else {
                moment.stack(layer, lower, scratch.lend())?;
                Input::Pose(lower)
            };
            let mut scratch = scratch.lend();
            let (own, spare) = (scratch.take(), scratch.take());
            if !moment.layer(layer, Side::Before(before), below, offset, spare)? {
                clips.set(offset, below)?;
            }
            if !moment.layer(layer, Side::Destination, below, own, spare)? {
                clips.set(own, below)?;
            }
            clips.subtract_plainly(offset, own)?;
        }
        Ok(Self(offsets))
    }

    /// Writes the offset at the switch, and its velocity.
    pub fn write(self, clips: &ClipSet, out: (&mut [f32], &mut [f32])) -> Result<(), Error> {
        clips.fit_offset(self.0, PROBE, out)
    }
}
