//! Whole-pose operations: setting, crossfading, and additive layers.

use super::backend::{Backend, Kernel, dispatch};
use super::input::Reader;
use super::layout::{Channel, Row};
use super::quat::{conjugate, lerp, mix_lanes, multiply, normalize_lanes};
use super::{ClipSet, Input, Mask};
use crate::Error;
use crate::table::clips::LANES;

impl ClipSet<'_> {
    /// Makes `pose` a copy of `input`. This is how any storage of [`pose_len`](Self::pose_len)
    /// floats first becomes a pose.
    pub fn set(&self, pose: &mut [f32], input: Input) -> Result<(), Error> {
        let input = Reader::new(self, input)?;
        let rows = self.claim(pose)?;
        dispatch(Blend {
            clips: self,
            rows,
            input,
            operation: Operation::Set,
            weight: 1.0,
            mask: None,
        });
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
        let operation =
            if weight >= 1.0 && mask.is_none() { Operation::Set } else { Operation::Mix };
        self.blend(pose, input, operation, weight, mask)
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
        let (input, rows) = (Reader::new(self, input)?, self.rows_mut(pose)?);
        self.check_joints(mask.map_or(usize::MAX, Mask::len))?;
        if !weight.is_finite() {
            return Err(Error::NotFinite);
        }
        if weight > 0.0 {
            dispatch(Blend { clips: self, rows, input, operation, weight: weight.min(1.0), mask });
        }
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operation {
    Set,
    Mix,
    Subtract,
    Add,
}

pub(super) struct Blend<'a> {
    pub clips: &'a ClipSet<'a>,
    pub rows: &'a mut [Row],
    pub input: Reader<'a>,
    pub operation: Operation,
    pub weight: f32,
    pub mask: Option<Mask<'a>>,
}

impl Kernel for Blend<'_> {
    #[inline(always)]
    fn run<B: Backend>(mut self, b: B) {
        self.channel::<B, 4>(b, Channel::Rotation);
        for channel in [Channel::Translation, Channel::Scale] {
            self.channel::<B, 3>(b, channel);
        }
        self.channel::<B, 1>(b, Channel::Morph);
    }
}

impl Blend<'_> {
    #[inline(always)]
    fn channel<B: Backend, const N: usize>(&mut self, b: B, channel: Channel) {
        let layout = self.clips.layout;
        let mut place = layout.place(channel, 0);
        let blocks = self.rows.get_mut(place.row..).unwrap_or_default().as_chunks_mut::<N>().0;
        let mut weights = [self.weight; LANES];
        let mut other = [[0.0; LANES]; N];
        for (group, block) in blocks.iter_mut().take(layout.groups(channel)).enumerate() {
            if let Some(mask) = self.mask {
                weights = mask.row(self.clips.tables.morph_joints, channel, group, self.weight);
            }
            if self.mask.is_none() || weights != [0.0; LANES] {
                let is_set = self.operation == Operation::Set;
                self.input.block(b, place, if is_set { block } else { &mut other });
                for part in 0..if is_set { 0 } else { B::PARTS } {
                    let (below, other) = (b.load_block(block, part), b.load_block(&other, part));
                    let result =
                        self.operation.apply(b, channel, below, other, b.load(&weights, part));
                    b.store_block(result, block, part);
                }
            }
            place.block += 1;
            place.row += N;
        }
    }
}

impl Operation {
    #[inline(always)]
    fn apply<B: Backend, const N: usize>(
        self,
        b: B,
        channel: Channel,
        mut pose: [B::Floats; N],
        other: [B::Floats; N],
        weight: B::Floats,
    ) -> [B::Floats; N] {
        if let (Some(pose), Some(other)) = (pose.first_chunk_mut(), other.first_chunk()) {
            *pose = self.rotation(b, *pose, *other, weight);
        } else {
            for (pose, other) in pose.iter_mut().zip(&other) {
                *pose = self.component(b, channel, *pose, *other, weight);
            }
        }
        if self == Self::Mix {
            for (pose, other) in pose.iter_mut().zip(&other) {
                *pose = b.if_less(weight, b.splat(1.0), *pose, *other);
            }
        }
        pose
    }

    #[inline(always)]
    fn rotation<B: Backend>(
        self,
        b: B,
        pose: [B::Floats; 4],
        other: [B::Floats; 4],
        weight: B::Floats,
    ) -> [B::Floats; 4] {
        let (zero, one) = (b.splat(0.0), b.splat(1.0));
        match self {
            Self::Set | Self::Mix => mix_lanes(b, pose, other, weight),
            Self::Subtract => normalize_lanes(b, multiply(conjugate(other), pose)),
            Self::Add => {
                let scaled = mix_lanes(b, [zero, zero, zero, one], other, weight);
                normalize_lanes(b, multiply(pose, scaled))
            }
        }
    }

    #[inline(always)]
    fn component<B: Backend>(
        self,
        b: B,
        channel: Channel,
        pose: B::Floats,
        other: B::Floats,
        weight: B::Floats,
    ) -> B::Floats {
        let one = b.splat(1.0);
        match (self, channel) {
            (Self::Set | Self::Mix, _) => lerp(pose, other, weight),
            (Self::Subtract, Channel::Scale) => {
                b.if_less(b.abs(other), b.splat(1e-20), one, pose / other)
            }
            (Self::Subtract, _) => pose - other,
            (Self::Add, Channel::Scale) => pose * ((one - weight) + other * weight),
            (Self::Add, _) => pose + other * weight,
        }
    }
}
