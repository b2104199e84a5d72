//! Scratch space: a copy of the instance's layers, and then the poses that a call works in.

use super::Rig;
use crate::Error;
use crate::eval::playback::past::PastLayer;
use crate::pose::{ClipSet, Draft};

/// Scratch poses start on a multiple of this many bytes.
const ALIGNMENT: usize = 32;
/// The most poses that a call works in, besides those that it writes.
const MOST_SPARES: usize = 3;
const ALIGNMENT_SLACK: usize = ALIGNMENT / size_of::<f32>() - 1;

#[inline]
pub(super) fn len(rig: &Rig) -> usize {
    let poses = if rig.inertial_layers == 0 { 3 } else { 6 } + usize::from(rig.model_layers != 0);
    rig.layer_copies_len() + ALIGNMENT_SLACK + poses * rig.clips.pose_len()
}

impl Rig<'_> {
    #[inline]
    fn layer_copies_len(&self) -> usize {
        self.machine.tables.layers.len() * PastLayer::len(&self.machine)
    }

    /// Divides scratch space into room for a copy of the instance's layers, and aligned poses.
    #[inline]
    pub(super) fn split_scratch<'s>(
        &self,
        scratch: &'s mut [f32],
    ) -> Result<(&'s mut [f32], &'s mut [f32]), Error> {
        let too_small = Error::TooSmall { needed: self.scratch_len(), found: scratch.len() };
        let scratch = scratch.get_mut(..self.scratch_len()).ok_or(too_small)?;
        let (copies, rest) =
            scratch.split_at_mut_checked(self.layer_copies_len()).ok_or(too_small)?;
        let padding = rest.as_ptr().addr().wrapping_neg() % ALIGNMENT / size_of::<f32>();
        Ok((copies, rest.get_mut(padding..).ok_or(too_small)?))
    }
}

/// Scratch space, handed out a pose at a time.
pub(super) struct Poses<'s> {
    clips: &'s ClipSet<'s>,
    floats: &'s mut [f32],
}

impl<'s> Poses<'s> {
    #[inline]
    pub fn new(clips: &'s ClipSet<'s>, floats: &'s mut [f32]) -> Self {
        Self { clips, floats }
    }

    /// The next pose. One too many is empty, and nothing is written to it.
    #[inline]
    pub fn draft(&mut self) -> Draft<'s> {
        Draft::spare(
            self.clips,
            self.floats.split_off_mut(..self.clips.pose_len()).unwrap_or_default(),
        )
    }

    /// The poses that are left.
    #[inline]
    pub fn spares(&mut self) -> Spares<'s> {
        let has_third = self.floats.len() >= MOST_SPARES * self.clips.pose_len();
        Spares { drafts: [self.draft(), self.draft(), self.draft()], has_third }
    }

    /// The poses that are left, for a while.
    #[inline]
    pub fn lend(&mut self) -> Poses<'_> {
        Poses { clips: self.clips, floats: self.floats }
    }
}

pub(super) struct Spares<'s> {
    drafts: [Draft<'s>; MOST_SPARES],
    has_third: bool,
}

impl<'s> Spares<'s> {
    #[inline]
    pub fn all(&mut self) -> &mut [Draft<'s>] {
        &mut self.drafts[..2 + usize::from(self.has_third)]
    }
}
