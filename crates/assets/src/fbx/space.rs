//! `ufbx`'s vectors and matrices as ours, and the unit of length.

use glam::{DAffine3, DMat4, DQuat, DVec3};
use ufbx::{Matrix, Node, Quat, Scene, Vec3};

/// How a node's lengths become metres.
///
/// `ufbx` leaves the file's unit as a scale on the top nodes, and everything below them in
/// centimetres. Moving that scale down to the vertices leaves joints as a glTF file would have
/// them. A uniform scale commutes with every transform, so nothing else changes.
#[derive(Clone, Copy)]
pub(super) struct Unit {
    metres: f64,
    is_top: bool,
}

impl Unit {
    pub const METRE: Self = Self { metres: 1.0, is_top: false };

    /// Blender works in metres and scales its top nodes by 100, which already undoes the unit.
    pub fn of_top(scene: &Scene, node: &Node) -> Self {
        let scale = DVec3::from(components(node.local_transform.scale)).abs().max_element();
        let unit = scene.metadata.root_scale;
        let distortion = |scale: f64| scale.max(scale.recip());
        let metres = if distortion(scale) < distortion(scale / unit) { 1.0 } else { unit };
        Self { metres, is_top: true }
    }

    /// The unit of the node's children.
    pub fn below(self) -> Self {
        Self { is_top: false, ..self }
    }

    pub fn translation(self, value: Vec3) -> [f32; 3] {
        let factor = if self.is_top { 1.0 } else { self.metres };
        components(value).map(|it| (it * factor) as f32)
    }

    pub fn scale(self, value: Vec3) -> [f32; 3] {
        let divisor = if self.is_top { self.metres } else { 1.0 };
        components(value).map(|it| (it / divisor) as f32)
    }

    /// From the node's space as the file has it to its space in metres.
    pub fn to_metres(self) -> DAffine3 {
        DAffine3::from_scale(DVec3::splat(self.metres))
    }
}

/// From the file's axes and unit to Y up and metres.
pub(super) fn conversion(scene: &Scene) -> DAffine3 {
    let (Quat { x, y, z, w }, scale) = (scene.metadata.root_rotation, scene.metadata.root_scale);
    DAffine3::from_quat(DQuat::from_xyzw(x, y, z, w)) * DAffine3::from_scale(DVec3::splat(scale))
}

pub(super) fn components(Vec3 { x, y, z }: Vec3) -> [f64; 3] {
    [x, y, z]
}

pub(super) fn rotation(Quat { x, y, z, w }: Quat) -> [f32; 4] {
    [x, y, z, w].map(|it| it as f32)
}

pub(super) fn affine(m: &Matrix) -> DAffine3 {
    DAffine3::from_cols_array_2d(&[
        [m.m00, m.m10, m.m20],
        [m.m01, m.m11, m.m21],
        [m.m02, m.m12, m.m22],
        [m.m03, m.m13, m.m23],
    ])
}

pub(super) fn columns(affine: DAffine3) -> [f32; 16] {
    DMat4::from(affine).to_cols_array().map(|it| it as f32)
}
