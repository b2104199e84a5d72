//! The kernels behind setting and blending a pose.

use super::backend::{Backend, Kernel};
use super::input::Reader;
use super::layout::{Aligned, Channel, Layout, Row};
use super::quat::{Arc, conjugate, lerp, multiply, renormalize};
use super::{ClipSet, Mask};
use crate::table::clips::LANES;

/// Blocks that are decoded before any is blended. Two short loops keep a wide processor busier than
/// one long one, and a small one would rather have the stack.
const BATCH: usize = if cfg!(feature = "simd") { 8 } else { 1 };

pub(super) struct Set<'a> {
    pub layout: Layout,
    pub rows: &'a mut [Row],
    pub input: Reader<'a>,
}

impl Kernel for Set<'_> {
    #[inline(always)]
    fn run<B: Backend>(&mut self, b: B) {
        self.input.write_all(b, self.layout, self.rows);
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operation {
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
    fn run<B: Backend>(&mut self, b: B) {
        let Aligned(scratch) = &mut Aligned([[0.0; LANES]; 4 * BATCH]);
        self.channel::<B, 4>(b, Channel::Rotation, scratch);
        for channel in [Channel::Translation, Channel::Scale] {
            self.channel::<B, 3>(b, channel, scratch);
        }
        self.channel::<B, 1>(b, Channel::Morph, scratch);
    }
}

impl Blend<'_> {
    #[inline(always)]
    fn channel<B: Backend, const N: usize>(
        &mut self,
        b: B,
        channel: Channel,
        scratch: &mut [Row; 4 * BATCH],
    ) {
        let (layout, operation) = (self.clips.layout, self.operation);
        let blocks = layout.rows_of(channel, self.rows).as_chunks_mut::<N>().0;
        let mut weights = [[self.weight; LANES]; BATCH];
        for (batch, blocks) in blocks.chunks_mut(BATCH).enumerate() {
            let mut wanted = [true; BATCH];
            if let Some(mask) = self.mask {
                for (index, (row, wanted)) in
                    weights.iter_mut().zip(&mut wanted).take(blocks.len()).enumerate()
                {
                    *row = mask.row(
                        self.clips.tables.morph_joints,
                        channel,
                        batch * BATCH + index,
                        self.weight,
                    );
                    *wanted = row.iter().fold(0, |bits, weight| bits | weight.to_bits()) != 0;
                }
            }
            let scratch = scratch.as_chunks_mut().0.get_mut(..blocks.len()).unwrap_or_default();
            let first = layout.place(channel, batch * BATCH);
            #[cfg_attr(
                not(feature = "simd"),
                expect(clippy::modulo_one, reason = "a batch of one")
            )]
            let others = self.input.read(b, first, scratch, |index| wanted[index % BATCH]);
            for (((block, other), weights), wanted) in
                blocks.iter_mut().zip(others).zip(&weights).zip(wanted)
            {
                for part in 0..if wanted { B::PARTS } else { 0 } {
                    let (pose, other) = (b.load_block(block, part), b.load_block(other, part));
                    b.store_block(
                        operation.apply(b, channel, pose, other, b.load(weights, part)),
                        block,
                        part,
                    );
                }
            }
        }
    }
}

#[inline(always)]
fn mix<B: Backend, const N: usize>(
    b: B,
    mut pose: [B::Floats; N],
    other: [B::Floats; N],
    weight: B::Floats,
) -> [B::Floats; N] {
    if let (Some(pose), Some(other)) = (pose.first_chunk_mut(), other.first_chunk()) {
        *pose = Arc::new(weight).mix(b, *pose, *other);
    } else {
        for (pose, other) in pose.iter_mut().zip(&other) {
            *pose = lerp(*pose, *other, weight);
        }
    }
    pose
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
        let (zero, one) = (b.splat(0.0), b.splat(1.0));
        if self == Self::Mix {
            pose = mix(b, pose, other, weight);
            for (pose, other) in pose.iter_mut().zip(&other) {
                *pose = b.if_less(weight, one, *pose, *other);
            }
        } else if let (Some(pose), Some(&other)) = (pose.first_chunk_mut(), other.first_chunk()) {
            *pose = match self {
                Self::Add => {
                    turned(b, *pose, Arc::new(weight).mix(b, [zero, zero, zero, one], other))
                }
                _ => renormalize(b, multiply(conjugate(other), *pose)),
            };
        } else {
            for (pose, &other) in pose.iter_mut().zip(&other) {
                *pose = match (self, channel) {
                    (Self::Add, Channel::Scale) => *pose * lerp(one, other, weight),
                    (Self::Add, _) => *pose + other * weight,
                    (_, Channel::Scale) => {
                        b.if_less(b.abs(other), b.splat(1e-20), one, *pose / other)
                    }
                    _ => *pose - other,
                };
            }
        }
        pose
    }
}

/// `pose × turn`, which is exactly `pose` where there is no turn.
#[inline(always)]
fn turned<B: Backend>(b: B, mut pose: [B::Floats; 4], turn: [B::Floats; 4]) -> [B::Floats; 4] {
    let (size, result) =
        (b.abs(turn[0]) + b.abs(turn[1]) + b.abs(turn[2]), renormalize(b, multiply(pose, turn)));
    for (pose, result) in pose.iter_mut().zip(&result) {
        *pose = b.if_less(b.splat(0.0), size, *result, *pose);
    }
    pose
}
