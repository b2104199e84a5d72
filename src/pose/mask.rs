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

    fn joint(self, joint: usize) -> f32 {
        match self.0 {
            Weights::Floats(weights) => weights.get(joint).copied().unwrap_or_default(),
            Weights::Stored(weights) => weights.at(joint),
        }
    }

    /// The weights of one block, times `weight`.
    #[inline(always)]
    pub(super) fn row(
        self,
        morph_joints: Table<u16>,
        channel: Channel,
        group: usize,
        weight: f32,
    ) -> Row {
        let whole = match self.0 {
            _ if channel == Channel::Morph => None,
            Weights::Floats(weights) => weights.as_chunks().0.get(group).copied(),
            Weights::Stored(weights) => weights.array(group * LANES),
        };
        let mut row = whole.unwrap_or_else(|| self.gather(morph_joints, channel, group));
        for lane in &mut row {
            let above_zero = if *lane > 0.0 { *lane } else { 0.0 };
            *lane = if above_zero < 1.0 { above_zero } else { 1.0 } * weight;
        }
        row
    }

    #[inline(never)]
    fn gather(self, morph_joints: Table<u16>, channel: Channel, group: usize) -> Row {
        core::array::from_fn(|lane| {
            let index = group * LANES + lane;
            self.joint(if channel == Channel::Morph {
                morph_joints.at(index).into()
            } else {
                index
            })
        })
    }
}
