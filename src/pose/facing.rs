//! Takes a draft's rotations to model space and back, for layers that blend there.
//!
//! A *facing* is the inverse of a joint's rotation in model space. Blends apply a difference on the
//! right, and on the right of an inverse it is a turn in model space.

use super::backend::{Backend, Scalar};
use super::draft::Draft;
use super::layout::Row;
use super::quat::{conjugate, multiply, normalize};
use crate::table::clips::LANES;

impl Draft<'_> {
    /// Turns each local rotation into its facing.
    pub fn enter_model_space(&mut self) {
        let (parents, blocks) = (self.clips.tables.parents, self.rotations());
        for (joint, parent) in parents.iter().enumerate() {
            let facing = multiply(conjugate(get(blocks, joint)), get(blocks, parent.into()));
            set(blocks, joint, facing);
        }
    }

    /// Turns each facing back into its local rotation.
    pub fn leave_model_space(&mut self) {
        let (parents, blocks) = (self.clips.tables.parents, self.rotations());
        for joint in (0..parents.len()).rev() {
            let parent = get(blocks, parents.at(joint).into());
            set(blocks, joint, multiply(parent, conjugate(get(blocks, joint))));
        }
    }
}

/// A root's parent lies past the last block, and does not turn.
#[inline]
fn get(blocks: &[[Row; 4]], joint: usize) -> [f32; 4] {
    blocks.get(joint / LANES).map_or([0.0, 0.0, 0.0, 1.0], |block| Scalar.load_block(block, joint))
}

#[inline]
fn set(blocks: &mut [[Row; 4]], joint: usize, rotation: [f32; 4]) {
    if let Some(block) = blocks.get_mut(joint / LANES) {
        Scalar.store_block(normalize(rotation), block, joint);
    }
}
