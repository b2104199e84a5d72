//! The kernel that blends one pose's blocks with another's.

use super::backend::{Backend, Kernel};
use super::blocks::Blocks;
use super::layout::{Channel, Row};
use super::mask::{EMPTY_ROW, FULL_ROW};
use super::operation::{Operation, Weight, add, mix, subtract};
use super::runner::Runner;
use super::strip::{Strip, lowest};
use super::{ClipSet, Mask};

/// Where a blend applies, and how strongly.
#[derive(Clone, Copy)]
pub(crate) struct Reach<'a> {
    /// Blocks outside these are not needed, and may be left as they are.
    pub wanted: Blocks,
    /// Above 0, and at most 1.
    pub weight: f32,
    pub mask: Option<&'a Mask<'a>>,
    /// In a mix with no mask, a [bearing](super::way) for each of the other pose's rotations. With
    /// none, rotations take the shorter arc.
    pub bearings: &'a [Row],
}

impl Reach<'_> {
    #[inline(always)]
    pub fn whole(wanted: Blocks) -> Self {
        Self { wanted, weight: 1.0, mask: None, bearings: &[] }
    }
}

pub(super) struct Combine<'a> {
    pub clips: &'a ClipSet<'a>,
    pub operation: Operation,
    pub reach: &'a Reach<'a>,
    pub strip: &'a Strip,
    pub blocks: u64,
    /// All three from the strip's first row on.
    pub rows: &'a mut [Row],
    pub others: &'a [Row],
    /// What is first subtracted from the others.
    pub references: Option<&'a [Row]>,
}

const MIX: u8 = 0;
const MASKED_MIX: u8 = 1;
const ADD_DIFFERENCE: u8 = 2;
const ANY: u8 = 3;

impl Combine<'_> {
    /// With vectors, each common case is compiled on its own. Without, they share their code.
    #[inline(always)]
    pub fn run_with(&mut self, runner: impl Runner) {
        if const { cfg!(feature = "simd") } {
            match (self.operation, self.reach.mask, self.references) {
                (Operation::Mix, None, None) => return runner.run(&mut Case::<MIX>(self)),
                (Operation::Mix, _, None) => return runner.run(&mut Case::<MASKED_MIX>(self)),
                (Operation::Add, None, Some(_)) => {
                    return runner.run(&mut Case::<ADD_DIFFERENCE>(self));
                }
                _ => {}
            }
        }
        runner.run(&mut Case::<ANY>(self));
    }
}

struct Case<'c, 'a, const CASE: u8>(&'c mut Combine<'a>);

impl<const CASE: u8> Kernel for Case<'_, '_, CASE> {
    #[inline(always)]
    fn run<B: Backend>(&mut self, b: B) {
        let (weight, mut left) = (Weight::new(b.splat(self.0.reach.weight)), self.0.blocks);
        self.channel::<B, 4>(b, Channel::Rotation, &weight, &mut left);
        for channel in [Channel::Translation, Channel::Scale] {
            self.channel::<B, 3>(b, channel, &weight, &mut left);
        }
        self.channel::<B, 1>(b, Channel::Morph, &weight, &mut left);
    }
}

impl<const CASE: u8> Case<'_, '_, CASE> {
    /// Blends a channel's blocks, and shifts them out of those that are `left`.
    // Inlined without optimisation, it would take a great deal of stack.
    #[cfg_attr(all(feature = "simd", not(debug_assertions)), inline(always))]
    fn channel<B: Backend, const N: usize>(
        &mut self,
        b: B,
        channel: Channel,
        weight: &Weight<B::Floats>,
        left: &mut u64,
    ) -> Option<()> {
        if *left == 0 {
            return None;
        }
        let Combine { clips, operation, reach, strip, others, references, .. } = *self.0;
        let (operation, mask, references) = match CASE {
            MIX => (Operation::Mix, None, None),
            MASKED_MIX => (Operation::Mix, reach.mask, None),
            ADD_DIFFERENCE => (Operation::Add, None, Some(references?)),
            _ => (operation, reach.mask, references),
        };
        let (count, row) = (strip.counts[channel as usize], strip.place(channel).row);
        let (mut own, rows) = (*left & lowest(count), row..row + count * N);
        *left >>= count % 64;
        let blocks = self.0.rows.get_mut(rows.clone())?.as_chunks_mut::<N>().0;
        let others = others.get(rows.clone())?.as_chunks::<N>().0;
        let references = match references {
            Some(references) => Some(references.get(rows)?.as_chunks::<N>().0),
            None => None,
        };
        while own != 0 {
            let index = own.trailing_zeros() as usize;
            own &= own - 1;
            let (block, others, group) =
                (blocks.get_mut(index)?, others.get(index)?, strip.first_group + index);
            let room = &mut None;
            let mask = mask.map(|mask| mask.row(clips, channel, group, room));
            match mask {
                Some(row) if *row == EMPTY_ROW => continue,
                Some(row) if CASE == MASKED_MIX && reach.weight >= 1.0 && *row == FULL_ROW => {
                    *block = *others;
                    continue;
                }
                _ => {}
            }
            let bearings = if mask.is_none() { reach.bearings.get(group) } else { None };
            for part in 0..B::PARTS {
                let (pose, mut other) = (b.load_block(block, part), b.load_block(others, part));
                if let Some(references) = references {
                    other = subtract(b, channel, other, b.load_block(references.get(index)?, part));
                }
                let weight = match mask {
                    Some(mask) => Weight::new(b.load_bytes(mask, part) * weight.value),
                    None => *weight,
                };
                let pose = match operation {
                    Operation::Set => other,
                    Operation::Mix => {
                        let mixed = mix(b, pose, other, weight, bearings.map(|row| (row, part)));
                        if mask.is_some() {
                            b.choose((weight.value, b.splat(1.0)), mixed, other)
                        } else {
                            mixed
                        }
                    }
                    Operation::Subtract => subtract(b, channel, pose, other),
                    Operation::Add => add(b, channel, pose, other, weight),
                };
                b.store_block(pose, block, part);
            }
        }
        Some(())
    }
}
