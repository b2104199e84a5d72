//! Sets of blocks, by which a blend passes over what nothing moves.

use core::ops::{BitAnd, BitOr, Not};

use super::ClipSet;
use super::layout::{Channel, Layout};

/// Some of a pose's blocks, one to a bit. The top bit stands for all from the 64th on, so any
/// number of joints fits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Blocks(u64);

impl Blocks {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u64::MAX);
    /// The blocks that share a bit.
    pub(super) const TAIL: Self = Self(1 << 63);

    /// The blocks before that one, at least.
    #[inline(always)]
    pub(super) fn before(block: usize) -> Self {
        if block < 64 { Self((1 << block) - 1) } else { Self::ALL }
    }

    /// The blocks of rotations, at least.
    #[inline]
    pub fn rotations(clips: &ClipSet) -> Self {
        Self::before(clips.layout.groups(Channel::Rotation)) | Self::TAIL
    }

    /// The blocks of some groups of joints, and those of all morph weights.
    #[inline]
    pub(super) fn of_groups(layout: Layout, has: impl Fn(usize) -> bool) -> Self {
        let count = layout.groups(Channel::Rotation).min(64);
        let groups = (0..count).fold(0, |bits, group| bits | u64::from(has(group)) << group);
        let then = |later: u64| groups | later.unbounded_shl(count as u32);
        Self(then(then(then(u64::MAX)))) | Self::TAIL
    }
}

impl BitAnd for Blocks {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Blocks {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Not for Blocks {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(!self.0)
    }
}

/// Neighbouring blocks that a kernel works on in one call: for up to 168 joints, a whole pose.
/// Within it, a set of blocks is a `u64` in which every block has a bit of its own.
#[derive(Clone, Copy)]
pub(super) struct Strip {
    pub first: usize,
    pub end: usize,
}

impl Strip {
    pub const LONGEST: usize = 63;

    /// Covers a pose with strips of at most `len` blocks, which is not zero.
    #[inline(always)]
    pub fn all(layout: Layout, len: usize) -> impl Iterator<Item = Self> {
        let (len, mut end) = (len.min(Self::LONGEST), 0);
        core::iter::from_fn(move || {
            let first = end;
            end = layout.blocks().min(first + len);
            (first < end).then_some(Self { first, end })
        })
    }

    /// Its part of `blocks`.
    #[inline(always)]
    pub fn bits(self, Blocks(bits): Blocks) -> u64 {
        (bits.cast_signed() >> self.first.min(63)).cast_unsigned() & self.before(self.end)
    }

    /// Its blocks before that one, which may lie outside it.
    #[inline(always)]
    pub fn before(self, block: usize) -> u64 {
        (1 << block.saturating_sub(self.first).min(Self::LONGEST)) - 1
    }

    /// The opposite of [`Self::bits`], but for the tail.
    #[inline(always)]
    pub fn blocks(self, bits: u64) -> Blocks {
        Blocks(bits << self.first.min(63)) & !Blocks::TAIL
    }

    /// The numbers of some of its blocks, lowest first.
    #[inline(always)]
    pub fn each(self, bits: u64) -> Each {
        Each { first: self.first, bits }
    }
}

pub(super) struct Each {
    first: usize,
    bits: u64,
}

impl Iterator for Each {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let lowest = (self.bits != 0).then_some(self.first + self.bits.trailing_zeros() as usize);
        self.bits &= self.bits.wrapping_sub(1);
        lowest
    }
}
