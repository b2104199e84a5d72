//! Model space in `f64`, which still resolves a finger at the end of a long run.

use alloc::vec::Vec;
use core::array::from_fn;

use crate::definition::source::Joint;
use crate::pose::Transform;

type Vector = [f64; 3];

/// A joint's axes and position.
#[derive(Clone, Copy)]
pub(super) struct Affine {
    axes: [Vector; 3],
    pub position: Vector,
}

impl Affine {
    /// Replaces `model` with the model-space form of `locals`.
    pub fn chain(joints: &[Joint], locals: &[Transform], model: &mut Vec<Self>) {
        model.clear();
        for (joint, &local) in joints.iter().zip(locals) {
            let local = Self::from(local);
            model.push(joint.parent.map_or(local, |parent| model[parent].times(local)));
        }
    }

    pub fn distance(&self, other: &Self) -> f32 {
        let [x, y, z] = from_fn(|i| self.position[i] - other.position[i]);
        libm::sqrt(x * x + y * y + z * z) as f32
    }

    fn times(&self, child: Self) -> Self {
        let [a, b, c] = &self.axes;
        let turned = |[x, y, z]: Vector| {
            let row = |i: usize| a[i] * x + b[i] * y + c[i] * z;
            [row(0), row(1), row(2)]
        };
        let ([x, y, z], offset) = (child.axes, turned(child.position));
        Self {
            axes: [turned(x), turned(y), turned(z)],
            position: from_fn(|i| self.position[i] + offset[i]),
        }
    }
}

impl From<Transform> for Affine {
    fn from(local: Transform) -> Self {
        let matrix = local.to_matrix();
        let column = |at: usize| [matrix[at].into(), matrix[at + 1].into(), matrix[at + 2].into()];
        Self { axes: [column(0), column(4), column(8)], position: column(12) }
    }
}
