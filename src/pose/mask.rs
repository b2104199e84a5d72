//! Per-joint weights for a blend.

use core::array::from_fn;

use super::ClipSet;
use super::backend::RowBytes;
use super::blocks::Blocks;
use super::layout::{Channel, Row};
use crate::table::clips::{LANES, ROW_BYTES};
use crate::table::record::Table;

pub(super) const EMPTY_ROW: RowBytes = [0; ROW_BYTES];
pub(super) const FULL_ROW: RowBytes = {
    let (mut row, mut at) = (EMPTY_ROW, 0);
    while at < ROW_BYTES {
        (row[at], at) = (1_f32.to_le_bytes()[at % 4], at + 1);
    }
    row
};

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

    /// The blocks in which some weight is not zero.
    #[inline]
    pub(crate) fn blocks(self, clips: &ClipSet) -> Blocks {
        Blocks::of_groups(clips.layout, |group| match self.stored().get(group) {
            Some(row) => *row != EMPTY_ROW,
            None => self.gather(None, group) != EMPTY_ROW,
        })
    }

    /// The weights of one block. Any that are not stored as a row go into `room`.
    #[inline(always)]
    pub(super) fn row<'r>(
        &'r self,
        clips: &ClipSet,
        channel: Channel,
        group: usize,
        room: &'r mut Option<RowBytes>,
    ) -> &'r RowBytes {
        let joints = (channel == Channel::Morph).then_some(&clips.tables.morph_joints);
        match self.stored().get(group) {
            Some(row) if joints.is_none() => row,
            _ => room.insert(self.gather(joints, group)),
        }
    }

    #[inline]
    fn stored(self) -> &'a [RowBytes] {
        match self.0 {
            Weights::Floats(_) => &[],
            Weights::Stored(weights) => weights.bytes().as_chunks().0,
        }
    }

    /// The weights of a group of `joints`, or else of the skeleton's own.
    #[cold]
    #[inline(never)]
    fn gather(&self, joints: Option<&Table<u16>>, group: usize) -> RowBytes {
        let whole = match self.0 {
            Weights::Floats(weights) if joints.is_none() => weights.as_chunks().0.get(group),
            _ => None,
        };
        let weights: Row = whole.copied().unwrap_or_else(|| {
            let indices: [_; LANES] = from_fn(|lane| group * LANES + lane);
            indices.map(|at| self.joint(joints.map_or(at, |joints| joints.at(at).into())))
        });
        let mut row = EMPTY_ROW;
        for (bytes, weight) in row.as_chunks_mut().0.iter_mut().zip(weights) {
            let above_zero = if weight > 0.0 { weight } else { 0.0 };
            *bytes = if above_zero < 1.0 { above_zero } else { 1.0 }.to_le_bytes();
        }
        row
    }
}
