//! The sections that tie a machine to a skeleton: masks, root motion and model-space layers.

use super::record::{Run, Table, record, record_flags};
use super::section::section;

section! {
    /// The section, in its stored order.
    struct Binding<'a> {
        /// The fingerprint of the clips that the machine was compiled against.
        clips: [u8; 4],
        /// For each layer, its run of `mask_weights`: one for each joint, or none for no mask.
        masks: Table<'a, Run>,
        mask_weights: Table<'a, f32>,
        /// With root motion, a record for each clip, or a single one that serves them all.
        root: Table<'a, Root>,
        /// With root motion, for each clip, 0 if it holds that joint still and otherwise 1.
        moves_root: Table<'a, u8>,
    }
}

impl Binding<'_> {
    /// A layer's mask at one joint.
    #[inline]
    pub fn mask_weight(&self, layer: usize, joint: usize) -> f32 {
        self.mask_weights.slice(self.masks.at(layer)).get(joint).unwrap_or(1.0)
    }

    #[inline(always)]
    pub fn root_in(&self, clip: usize) -> Root {
        self.root.at(if clip < self.root.len() { clip } else { 0 })
    }
}

section! {
    /// The section for what the first release cannot play. A blob without it has the default.
    struct Spaces<'a> {
        /// The layers that blend in model space, one to a bit.
        model_layers: u64,
        /// For each clip, or nothing if all are [`Axes::LEVEL`].
        root_axes: Table<'a, Axes>,
    }
}

record_flags! {
    struct Axes {
        const X = 1;
        const Y = 2;
        const Z = 4;
        const YAW = 8;
        /// What leaves the pose unless a definition says otherwise.
        const LEVEL = 1 | 4 | 8;
    }
}

record! {
    /// The root motion joint, and how its parent's space lies in model space as a clip starts.
    struct Root {
        joint: u16,
        /// Dotted with a local translation, these give its part of the model's x, y and z.
        to_x: [f32; 3],
        to_y: [f32; 3],
        to_z: [f32; 3],
        /// The parent's position in model space.
        origin: [f32; 3],
        /// The local translation that rises by one in model space.
        rise: [f32; 3],
        /// The local unit axis that a positive yaw turns about.
        yaw_axis: [f32; 3],
    }
}

/// The dot product, by which a [`Root`]'s vectors are made and used.
#[inline]
pub(crate) fn dot(a: [f32; 3], b: [f32; 3]) -> f32 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline]
pub(crate) fn cross(a: [f32; 3], b: [f32; 3]) -> [f32; 3] {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}
