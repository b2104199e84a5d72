//! What the compiler works out ahead for the rig. A blob without it plays the same, but slower.
//!
//! The section starts with a [`PreparedClip`] for each clip, which points into the rest of it.

use super::record::{Record, Table, record, record_enum};

record_enum! {
    /// Whether the signs of a clip's sampled quaternions jump. They do at the wrap of one that spins.
    enum Signs { Unknown, Steady, FlipAtWrap }
}

record! {
    /// An offset of 0 means that there is no such part.
    struct PreparedClip {
        signs: Signs,
        /// Of a [`RootTrack`], and then its keys.
        track: u32,
        /// Of a count, and then that many still curves: the clip's first frame, as a reference.
        reference: u32,
    }
}

record! {
    /// The root motion joint in a clip's first frame.
    struct RootTrack {
        /// At least 2.
        keys: u32,
        /// Keys a second, on average.
        rate: f32,
        /// Its local translation.
        first: [f32; 3],
        /// Its x and z in model space.
        start: [f32; 2],
    }
}

record! {
    /// How the root motion joint has moved since the first frame, in model space.
    struct RootKey {
        time: f32,
        offset: [f32; 3],
        /// Some multiple of the sine and the cosine of half its yaw.
        yaw: [f32; 2],
    }
}

/// The section, or nothing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prepared<'a>(pub &'a [u8]);

impl<'a> Prepared<'a> {
    #[inline]
    pub fn clip(self, clip: usize) -> PreparedClip {
        Table::new(self.0).at(clip)
    }

    #[inline]
    pub fn track(self, clip: usize) -> Option<(RootTrack, &'a [[u8; RootKey::SIZE]])> {
        let (track, keys) = self.from(self.clip(clip).track)?.split_at_checked(RootTrack::SIZE)?;
        let track = RootTrack::read(track);
        Some((track, keys.as_chunks().0.get(..track.keys as usize)?))
    }

    /// The records of a reference's curves, whose values lie in this section.
    #[inline]
    pub fn reference<const SIZE: usize>(self, clip: usize) -> Option<&'a [[u8; SIZE]]> {
        let (count, curves) = self.from(self.clip(clip).reference)?.split_first_chunk()?;
        curves.as_chunks().0.get(..u32::from_le_bytes(*count) as usize)
    }

    #[inline]
    fn from(self, offset: u32) -> Option<&'a [u8]> {
        self.0.get(offset as usize..).filter(|_| offset != 0)
    }
}
