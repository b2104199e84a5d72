//! Whole-pose operations: setting, crossfading, and additive layers.

use super::blocks::Blocks;
use super::combine::Reach;
use super::draft::{Draft, Room};
use super::frame::{Base, Frame};
use super::layout::Row;
use super::operation::Operation;
use super::{ClipSet, Input, Mask};
use crate::Error;

impl ClipSet<'_> {
    /// Makes `pose` a copy of `input`. This is how any storage of [`pose_len`](Self::pose_len)
    /// floats first becomes a pose.
    pub fn set(&self, pose: &mut [f32], input: Input) -> Result<(), Error> {
        match self.read(input)? {
            Read::Rows(rows) => {
                self.claim(pose)?.iter_mut().zip(rows).for_each(|(to, from)| *to = *from);
            }
            Read::Frame(frame) => {
                Draft::new(self, pose)?.sample(&frame, Blocks::ALL, Room::default())
            }
        }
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

    fn blend(
        &self,
        pose: &mut [f32],
        input: Input,
        operation: Operation,
        weight: f32,
        mask: Option<Mask>,
    ) -> Result<(), Error> {
        let (input, mut draft) = (self.read(input)?, Draft::resume(self, pose)?);
        self.check_joints(mask.map_or(usize::MAX, Mask::len))?;
        if !weight.is_finite() {
            return Err(Error::NotFinite);
        } else if weight > 0.0 {
            let (weight, mask) = (weight.min(1.0), mask.as_ref());
            let reach = Reach { weight, mask, ..Reach::whole(Blocks::ALL) };
            match &input {
                Read::Rows(rows) => draft.blend_rows(operation, rows, Blocks::ALL, &reach),
                Read::Frame(frame) => draft.blend_frame(operation, frame, &reach, Room::default()),
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn read<'r>(&'r self, input: Input<'r>) -> Result<Read<'r>, Error> {
        Ok(match input {
            Input::Rest => Read::Frame(Frame::still(Base::Rest)),
            Input::Identity => Read::Frame(Frame::still(Base::Identity)),
            Input::Pose(pose) => Read::Rows(self.rows(pose)?),
            Input::Clip { clip, time } => Read::Frame(Frame::of(self.curves(clip, time)?)),
        })
    }
}

/// An [`Input`] that has been checked.
enum Read<'a> {
    Rows(&'a [Row]),
    Frame(Frame<'a>),
}
