//! One joint's space as seen from another's, and what the jobs share.
//!
//! A job works in the space of a joint's parent, where the joint's rotation is a true rotation
//! however the joints above are scaled or mirrored.

use super::vector::{Rotation, Vector};
use crate::Error;
use crate::pose::{ClipSet, Transform, quat};

/// The axes and origin of an inner space, in an outer one.
#[derive(Clone, Copy)]
pub(super) struct Space {
    axes: [Vector; 3],
    pub origin: Vector,
}

impl Space {
    /// The space of `joint` in that of `ancestor`, where no joint means model space.
    /// `local` reads a pose.
    pub fn between(
        clips: &ClipSet,
        local: &dyn Fn(usize) -> Result<Transform, Error>,
        ancestor: Option<usize>,
        mut joint: Option<usize>,
    ) -> Result<Self, Error> {
        let mut space = Self::from(Transform::IDENTITY);
        while joint != ancestor {
            let index = joint.ok_or(Error::BadId)?;
            (space, joint) = (Self::from(local(index)?).times(space), clips.parent(index));
        }
        Ok(space)
    }

    pub fn times(self, inner: Self) -> Self {
        Self { axes: inner.axes.map(|axis| self.vector(axis)), origin: self.point(inner.origin) }
    }

    pub fn vector(self, Vector([x, y, z]): Vector) -> Vector {
        (self.axes[0] * x + self.axes[1] * y) + self.axes[2] * z
    }

    pub fn point(self, point: Vector) -> Vector {
        self.vector(point) + self.origin
    }

    /// An outer vector in the inner space, unless that has been scaled flat.
    pub fn inner_vector(self, vector: Vector) -> Option<Vector> {
        let [x, y, z] = self.axes;
        let normals = [y.cross(z), z.cross(x), x.cross(y)];
        let inner = normals.map(|normal| (normal * (1.0 / x.dot(normals[0]))).dot(vector));
        inner.iter().all(|it| it.is_finite()).then_some(Vector(inner))
    }

    pub fn inner_point(self, point: Vector) -> Option<Vector> {
        self.inner_vector(point - self.origin)
    }
}

impl From<Transform> for Space {
    fn from(local: Transform) -> Self {
        let [a, b, c, _, d, e, f, _, g, h, i, _, x, y, z, _] = local.to_matrix();
        Self { axes: [[a, b, c], [d, e, f], [g, h, i]].map(Vector), origin: Vector([x, y, z]) }
    }
}

/// Turns a joint by a share of `turn`, which is in its parent's space.
pub(super) fn turn_joint(
    clips: &ClipSet,
    pose: &mut [f32],
    joint: usize,
    turn: Rotation,
    share: f32,
) -> Result<(), Error> {
    if share <= 0.0 {
        return Ok(());
    }
    let local = clips.joint(pose, joint)?;
    let turn = quat::mix(Transform::IDENTITY.rotation, turn, share);
    let rotation = quat::multiply(turn, local.rotation);
    clips.set_joint(pose, joint, Transform { rotation, ..local })
}

pub(super) fn check_finite(values: &[&[f32]]) -> Result<(), Error> {
    let mut values = values.iter().copied().flatten();
    if values.all(|value| value.is_finite()) { Ok(()) } else { Err(Error::NotFinite) }
}
