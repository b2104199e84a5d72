//! Reading and setting one joint in model space.

use core::iter::successors;

use super::space::{Space, check_finite};
use super::vector::{Rotation, Vector};
use crate::Error;
use crate::pose::{ClipSet, Transform, quat};

impl ClipSet<'_> {
    /// Where a joint is in model space.
    pub fn model_position(&self, pose: &[f32], joint: usize) -> Result<[f32; 3], Error> {
        Ok(Space::between(self, &|it| self.joint(pose, it), None, Some(joint))?.origin.0)
    }

    /// Moves a joint there, with all that is below it. Under a scale of zero, it stays put.
    pub fn set_model_position(
        &self,
        pose: &mut [f32],
        joint: usize,
        position: [f32; 3],
    ) -> Result<(), Error> {
        check_finite(&[&position])?;
        let local = self.joint(pose, joint)?;
        let parent = Space::between(self, &|it| self.joint(pose, it), None, self.parent(joint))?;
        let translation = parent.inner_point(Vector(position)).map_or(local.translation, |it| it.0);
        self.set_joint(pose, joint, Transform { translation, ..local })
    }

    /// A joint's rotation in model space: its matrix there is this rotation times a scale, which is
    /// negative where the joint is mirrored. The skew that an uneven scale above it adds is ignored.
    pub fn model_rotation(&self, pose: &[f32], joint: usize) -> Result<[f32; 4], Error> {
        let own = self.joint(pose, joint)?.rotation;
        let (above, signs) = self.facing(pose, self.parent(joint))?;
        Ok(quat::normalize(quat::multiply(above, mirrored(own, signs))))
    }

    /// Turns a joint, with all that is below it, so that it has that
    /// [`model_rotation`](Self::model_rotation). A zero one is refused as [`Error::NotFinite`].
    pub fn set_model_rotation(
        &self,
        pose: &mut [f32],
        joint: usize,
        rotation: [f32; 4],
    ) -> Result<(), Error> {
        let local = self.joint(pose, joint)?;
        let (above, signs) = self.facing(pose, self.parent(joint))?;
        let rotation = mirrored(quat::multiply(quat::conjugate(above), rotation), signs);
        self.set_joint(pose, joint, Transform { rotation, ..local })
    }

    /// The direction in a joint's own space that, at rest, points along `direction` in model space.
    /// It finds which way a head looks or a sole faces, whatever the rig's bone axes.
    pub fn rest_axis(&self, joint: usize, direction: [f32; 3]) -> Result<[f32; 3], Error> {
        let space = Space::between(self, &|it| self.rest_joint(it), None, Some(joint))?;
        let axis = space.inner_vector(Vector(direction)).and_then(Vector::unit);
        Ok(axis.ok_or(Error::NotFinite)?.0)
    }

    /// The model-space rotation of `joint`, and the signs of the scale that goes with it.
    fn facing(&self, pose: &[f32], joint: Option<usize>) -> Result<(Rotation, [f32; 3]), Error> {
        let Transform { mut rotation, scale: mut signs, .. } = Transform::IDENTITY;
        for ancestor in successors(joint, |&joint| self.parent(joint)) {
            let local = self.joint(pose, ancestor)?;
            let own = local.scale.map(|scale| if scale < 0.0 { -1.0 } else { 1.0 });
            rotation = quat::multiply(local.rotation, mirrored(rotation, own));
            signs = [signs[0] * own[0], signs[1] * own[1], signs[2] * own[2]];
        }
        Ok((rotation, signs))
    }
}

/// A rotation as it looks from outside a scale with those signs.
fn mirrored([x, y, z, w]: Rotation, [a, b, c]: [f32; 3]) -> Rotation {
    [x * (b * c), y * (a * c), z * (a * b), w]
}
