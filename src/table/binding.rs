//! The section that ties a machine to a skeleton: masks and root motion.

use serde::{Deserialize, Serialize};

use super::record::{Run, Table, record};

/// The section, in its stored order.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
pub(crate) struct Binding<'a> {
    /// The fingerprint of the clips that the machine was compiled against.
    pub clips: [u8; 4],
    /// For each layer, its run of `mask_weights`: one for each joint, or none for no mask.
    pub masks: Table<'a, Run>,
    pub mask_weights: Table<'a, f32>,
    /// With root motion, a record for each clip, or a single one that serves them all.
    pub root: Table<'a, Root>,
    /// With root motion, for each clip, 0 if it holds that joint still and otherwise 1.
    pub moves_root: Table<'a, u8>,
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
