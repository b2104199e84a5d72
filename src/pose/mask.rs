//! Per-joint weights for a blend.

use super::layout::{Channel, Row};
use crate::table::clips::LANES;
use crate::table::record::Table;

/// How much of a blend each joint takes. A morph weight goes with the joint of its node, if any.
#[derive(Clone, Copy, Debug)]
pub struct Mask<'a>(Weights<'a>);

#[derive(Clone, Copy, Debug)]
enum Weights<'a> {
    Floats(&'a [f32]),
    Stored(Table<'a, f32>),
}

impl<'a> Mask<'a> {
    /// One weight for each joint, in the joints' order. Each is clamped to 0 to 1; NaN counts as 0.
    pub fn new(weights: &'a [f32]) -> Self {
        Self(Weights::Floats(weights))
    }

    /// The same weights, read in place from a blob.
    pub(crate) fn from_table(weights: Table<'a, f32>) -> Self {
        Self(Weights::Stored(weights))
    }

    pub(super) fn len(self) -> usize {
        match self.0 {
            Weights::Floats(weights) => weights.len(),
            Weights::Stored(weights) => weights.len(),
        }
    }

    #[inline(always)]
    fn joint(self, joint: usize) -> f32 {
        let weight = match self.0 {
            Weights::Floats(weights) => weights.get(joint).copied().unwrap_or_default(),
            Weights::Stored(weights) => weights.at(joint),
        };
        if weight > 0.0 { weight.min(1.0) } else { 0.0 }
    }

    /// The weights of one block, times `weight`.
    #[inline]
    pub(super) fn row(
        self,
        morph_joints: Table<u16>,
        channel: Channel,
        group: usize,
        weight: f32,
    ) -> Row {
        let mut row = [0.0; LANES];
        for (lane, out) in row.iter_mut().enumerate() {
            let index = group * LANES + lane;
            let joint =
                if channel == Channel::Morph { morph_joints.at(index).into() } else { index };
            *out = self.joint(joint) * weight;
        }
        row
    }
}
