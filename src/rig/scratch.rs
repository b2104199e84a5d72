//! Scratch space: a copy of the instance's layers, and then the poses that a call works in.

use super::Rig;
use crate::Error;
use crate::eval::playback::past::PastLayer;

/// Scratch poses start on a multiple of this many bytes.
const ALIGNMENT: usize = 32;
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
