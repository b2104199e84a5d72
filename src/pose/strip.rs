//! Cuts a pose into the runs of blocks that kernels work on.

use super::blocks::Blocks;
use super::layout::{Channel, Layout, Place};

/// For up to 168 joints, a whole pose, and otherwise some neighbouring blocks of one channel.
/// Within it, a set of blocks is a `u64` in which every block has a bit of its own.
#[derive(Clone, Copy)]
pub(super) struct Strip {
    pub first: Place,
    /// That of the first block of each channel that it has.
    pub first_group: usize,
    /// How many blocks of each channel it has.
    pub counts: [usize; 4],
}

impl Strip {
    const LONGEST: usize = 63;

    #[inline(always)]
    pub fn whole(layout: Layout) -> Self {
        let joints = layout.groups(Channel::Rotation);
        let counts = [joints, joints, joints, layout.groups(Channel::Morph)];
        Self { first: Place { block: 0, row: 0 }, first_group: 0, counts }
    }

    /// Covers a pose with strips of at most that many `rows`.
    #[inline(always)]
    pub fn cover(layout: Layout, rows: usize, mut visit: impl FnMut(&Self)) {
        if layout.blocks() <= Self::LONGEST && layout.rows() <= rows {
            return visit(&Self::whole(layout));
        }
        Self::cut(layout, rows, &mut visit);
    }

    #[cold]
    #[inline(never)]
    fn cut(layout: Layout, rows: usize, visit: &mut dyn FnMut(&Self)) {
        let mut block = 0;
        while block < layout.blocks() {
            let strip = Self::starting_at(layout, block, rows);
            visit(&strip);
            block += strip.len();
        }
    }

    fn starting_at(layout: Layout, block: usize, rows: usize) -> Self {
        let channel = layout.channel_of(block).unwrap_or(Channel::Morph);
        let (first_group, mut counts) = (block - layout.place(channel, 0).block, [0; 4]);
        let left = layout.groups(channel) - first_group;
        counts[channel as usize] = left.min((rows / 4).clamp(1, Self::LONGEST));
        Self { first: layout.place(channel, first_group), first_group, counts }
    }

    #[inline(always)]
    fn len(&self) -> usize {
        let [rotations, translations, scales, morphs] = self.counts;
        rotations + translations + scales + morphs
    }

    /// Its part of `blocks`.
    #[inline(always)]
    pub fn bits(&self, Blocks(bits): Blocks) -> u64 {
        (bits.cast_signed() >> self.first.block.min(63)).cast_unsigned() & lowest(self.len())
    }

    /// The opposite of [`Self::bits`].
    #[inline(always)]
    pub fn blocks(&self, bits: u64) -> Blocks {
        match self.first.block {
            0 => Blocks(bits),
            first => Blocks(bits << first.min(63)) | Blocks::only(first + self.len() - 1),
        }
    }

    /// Where a channel starts, counting from the strip's first block and row.
    #[inline(always)]
    pub fn place(&self, channel: Channel) -> Place {
        let mut place = Place { block: 0, row: 0 };
        for earlier in 0..channel as usize {
            place.block += self.counts[earlier];
            place.row += self.counts[earlier] * Channel::ALL[earlier].components();
        }
        place
    }

    /// The first row of the block with that bit, counting from the strip's first.
    #[inline(always)]
    pub fn row_of(&self, bit: usize) -> usize {
        bit + 2 * bit.min(self.place(Channel::Morph).block) + bit.min(self.counts[0])
    }
}

/// That many bits, fewer than 64.
#[inline(always)]
pub(super) fn lowest(count: usize) -> u64 {
    (1 << (count % 64)) - 1
}
