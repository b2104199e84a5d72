//! Where things are in a pose: a header row, then every block of each channel in turn.

use crate::table::clips::LANES;

/// One component of [`LANES`] joints.
pub(crate) type Row = [f32; LANES];

/// Rows on the stack. A vector stored across two cache lines is slow to read back.
#[cfg_attr(feature = "simd", repr(align(32)))]
pub(super) struct Aligned<T>(pub T);

/// A kind of animated value. A *block* is the rows that hold it for [`LANES`] joints or weights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Channel {
    Rotation,
    Translation,
    Scale,
    Morph,
}

impl Channel {
    pub const ALL: [Self; 4] = [Self::Rotation, Self::Translation, Self::Scale, Self::Morph];

    #[inline(always)]
    pub fn components(self) -> usize {
        match self {
            Self::Rotation => 4,
            Self::Translation | Self::Scale => 3,
            Self::Morph => 1,
        }
    }

    /// Makes a block of it the difference that adds nothing.
    #[inline(always)]
    pub(super) fn write_identity(self, block: &mut [Row]) {
        for (index, row) in block.iter_mut().enumerate() {
            *row = [f32::from(self == Self::Scale || index == 3); LANES];
        }
    }
}

/// One block of a pose.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    /// Among the blocks of all channels.
    pub block: usize,
    /// Its first row, not counting the header.
    pub row: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Layout {
    joint_groups: usize,
    morph_groups: usize,
}

impl Layout {
    pub fn new(joints: usize, morph_weights: usize) -> Self {
        Self { joint_groups: joints.div_ceil(LANES), morph_groups: morph_weights.div_ceil(LANES) }
    }

    #[inline(always)]
    pub fn groups(self, channel: Channel) -> usize {
        if channel == Channel::Morph { self.morph_groups } else { self.joint_groups }
    }

    #[inline(always)]
    pub fn place(self, channel: Channel, group: usize) -> Place {
        let rows_before = match channel {
            Channel::Rotation => 0,
            Channel::Translation => 4,
            Channel::Scale => 7,
            Channel::Morph => 10,
        };
        Place {
            block: channel as usize * self.joint_groups + group,
            row: rows_before * self.joint_groups + group * channel.components(),
        }
    }

    /// The part of a pose's `rows` that holds `channel`.
    #[inline(always)]
    pub fn rows_of(self, channel: Channel, rows: &mut [Row]) -> &mut [Row] {
        let (first, end) = (self.place(channel, 0), self.place(channel, self.groups(channel)));
        rows.get_mut(first.row..end.row).unwrap_or_default()
    }

    /// The channel of a block, if there is such a block.
    pub fn channel_of(self, block: usize) -> Option<Channel> {
        Channel::ALL.into_iter().find(|&it| block < self.place(it, self.groups(it)).block)
    }

    /// The first row of a block, or the end of the rows if there is no such block.
    #[cfg(feature = "alloc")]
    pub fn row_of(self, block: usize) -> usize {
        let block = block.min(self.blocks());
        block + 2 * block.min(3 * self.joint_groups) + block.min(self.joint_groups)
    }

    #[inline(always)]
    pub fn blocks(self) -> usize {
        self.place(Channel::Morph, self.morph_groups).block
    }

    /// Not counting the header.
    #[inline(always)]
    pub fn rows(self) -> usize {
        self.place(Channel::Morph, self.morph_groups).row
    }
}
