//! Whole-pose operations: setting, crossfading, and additive layers.

use super::backend::dispatch;
use super::combine::{Blend, Operation, Set};
use super::crossfade::Crossfade;
use super::input::Reader;
use super::{ClipSet, Input, Mask};
use crate::Error;

impl ClipSet<'_> {
    /// Makes `pose` a copy of `input`. This is how any storage of [`pose_len`](Self::pose_len)
    /// floats first becomes a pose.
    pub fn set(&self, pose: &mut [f32], input: Input) -> Result<(), Error> {
        let input = Reader::new(self, input)?;
        dispatch(&mut Set { layout: self.layout, rows: self.claim(pose)?, input });
        Ok(())
    }

    /// Sets `pose` to a clip at `time` seconds: short for [`set`](Self::set) with [`Input::Clip`].
    pub fn sample(&self, pose: &mut [f32], clip: usize, time: f32) -> Result<(), Error> {
        self.set(pose, Input::Clip { clip, time })
    }

    /// Moves `pose` towards `input` by `weight` (clamped to 0 to 1) times each joint's `mask`.
    ///
    /// Rotations take the shorter arc, within 0.001 rad of a slerp, and the rest is linear. Weights
    /// of 0 and 1 are exact, and so is a joint that is the same on both sides.
    pub fn mix(
        &self,
        pose: &mut [f32],
        input: Input,
        weight: f32,
        mask: Option<Mask>,
    ) -> Result<(), Error> {
        if mask.is_none() && (1.0..=f32::MAX).contains(&weight) {
            return self.rows(pose).map(drop).and_then(|()| self.set(pose, input));
        }
        self.blend(pose, input, Operation::Mix, weight, mask)
    }

    /// Turns `pose` into its difference from `reference`, for [`add`](Self::add).
    ///
    /// Rotation becomes `reference⁻¹ × pose`, scale a ratio (1 where the reference's is 0), and
    /// translation and morph weights are subtracted. Differences can be mixed like any pose.
    pub fn subtract(&self, pose: &mut [f32], reference: Input) -> Result<(), Error> {
        self.blend(pose, reference, Operation::Subtract, 1.0, None)
    }

    /// Lays a [difference](Self::subtract) over `pose`, scaled by `weight` (clamped to 0 to 1) times
    /// each joint's `mask`. Rotation becomes `pose × difference`.
    pub fn add(
        &self,
        pose: &mut [f32],
        difference: Input,
        weight: f32,
        mask: Option<Mask>,
    ) -> Result<(), Error> {
        self.blend(pose, difference, Operation::Add, weight, mask)
    }

    #[cfg_attr(feature = "simd", inline(always))]
    fn blend(
        &self,
        pose: &mut [f32],
        input: Input,
        operation: Operation,
        weight: f32,
        mask: Option<Mask>,
    ) -> Result<(), Error> {
        let (input, rows) = (Reader::new(self, input)?, self.rows_mut(pose)?);
        self.check_joints(mask.map_or(usize::MAX, Mask::len))?;
        if !weight.is_finite() {
            return Err(Error::NotFinite);
        }
        let (clips, layout, weight) = (self, self.layout, weight.min(1.0));
        if weight <= 0.0 {
            return Ok(());
        }
        // Without vectors, code size matters more than a kernel for the commonest case.
        let is_crossfade = cfg!(feature = "simd") && operation == Operation::Mix && mask.is_none();
        match input {
            Reader::Baked(input) if is_crossfade => {
                dispatch(&mut Crossfade { layout, rows, input, weight })
            }
            Reader::Pose(input) if is_crossfade => {
                dispatch(&mut Crossfade { layout, rows, input, weight })
            }
            input => dispatch(&mut Blend { clips, rows, input, operation, weight, mask }),
        }
        Ok(())
    }
}
