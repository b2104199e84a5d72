//! What baking gives back.

use alloc::vec::Vec;

use super::measure::Deviation;
use crate::pose::ClipSet;

/// A baked skeleton and clips, with what they cost and how close they are.
#[derive(Clone, Debug, PartialEq)]
pub struct BakedClips {
    pub(super) blob: Vec<u8>,
    pub(super) reports: Vec<ClipReport>,
    pub(super) tolerance: Option<f32>,
}

/// What baking made of one clip.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ClipReport {
    /// Its share of the blob. Data that several clips use counts for the first.
    pub bytes: usize,
    /// How far it is from its source.
    pub deviation: Deviation,
}

impl BakedClips {
    /// A blob that holds the clips alone, for [`ClipSet::load`].
    pub fn blob(&self) -> &[u8] {
        &self.blob
    }

    /// The clips, loaded. Each call checks the blob again.
    pub fn clip_set(&self) -> ClipSet<'_> {
        ClipSet::load(&self.blob).expect("the baker writes valid blobs")
    }

    /// A report for each clip, in the source's order.
    pub fn reports(&self) -> &[ClipReport] {
        &self.reports
    }

    /// How far baking was allowed to move a joint in model space. There is no default for a
    /// skeleton whose joints all rest at one point.
    pub fn tolerance(&self) -> Option<f32> {
        self.tolerance
    }

    /// The worst deviations over all clips.
    pub fn deviation(&self) -> Deviation {
        self.reports
            .iter()
            .map(|report| report.deviation)
            .fold(Deviation::default(), Deviation::max)
    }
}
