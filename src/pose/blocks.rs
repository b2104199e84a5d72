//! Sets of blocks, by which a blend passes over what nothing moves.

use core::ops::{BitAnd, BitOr};

use super::ClipSet;
use super::layout::{Channel, Layout};

/// Some of a pose's blocks, one to a bit. The top bit stands for all from the 64th on, so any
/// number of joints fits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Blocks(pub(super) u64);

impl Blocks {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u64::MAX);
    /// The blocks that share a bit.
    const TAIL: Self = Self(1 << 63);

    /// That block, at least.
    #[inline(always)]
    pub(super) fn only(block: usize) -> Self {
        Self(1 << block.min(63))
    }

    /// The blocks before that one, at least.
    #[inline(always)]
    pub(super) fn before(block: usize) -> Self {
        if block < 64 { Self((1 << block) - 1) } else { Self::ALL }
    }

    /// The blocks of rotations, at least.
    #[inline]
    pub fn rotations(clips: &ClipSet) -> Self {
        Self::before(clips.layout.groups(Channel::Rotation))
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
