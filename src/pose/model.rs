//! From local transforms to model space, and on to skinning.

use super::backend::{Arithmetic, Backend, Kernel, Scalar, dispatch};
use super::layout::{Channel, Row};
use super::{ClipSet, Transform};
use crate::Error;
use crate::table::clips::{LANES, NO_JOINT};

/// A 4×4 matrix, column after column.
pub type Matrix = [f32; 16];

const IDENTITY: Matrix =
    [1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0];

impl ClipSet<'_> {
    /// Writes every joint's model-space matrix to `model`, which needs one for each joint.
    pub fn local_to_model(&self, pose: &[f32], model: &mut [Matrix]) -> Result<(), Error> {
        let rows = self.rows(pose)?;
        self.check_joints(model.len())?;
        dispatch(LocalToModel { clips: self, rows, model });
        Ok(())
    }

    /// Writes each joint's `model` matrix times its inverse bind matrix, if it has one, to `skinning`.
    pub fn skinning_matrices(
        &self,
        model: &[Matrix],
        skinning: &mut [Matrix],
    ) -> Result<(), Error> {
        self.check_joints(model.len().min(skinning.len()))?;
        dispatch(Skinning { clips: self, model, skinning });
        Ok(())
    }

    /// One joint's model-space matrix, as for an attachment, at the cost of its ancestors alone.
    /// It matches [`local_to_model`](Self::local_to_model) to within rounding.
    pub fn model_transform(&self, pose: &[f32], joint: usize) -> Result<Matrix, Error> {
        let mut model = IDENTITY;
        for ancestor in core::iter::successors(Some(joint), |&joint| self.parent(joint)) {
            model = product(Scalar, &self.joint(pose, ancestor)?.to_matrix(), &model);
        }
        Ok(model)
    }
}

impl Transform {
    /// The same transform as a matrix.
    pub fn to_matrix(self) -> Matrix {
        let [a, b, c, d, e, f, g, h, i] = axes(1.0, self.rotation, self.scale);
        let [x, y, z] = self.translation;
        [a, b, c, 0.0, d, e, f, 0.0, g, h, i, 0.0, x, y, z, 1.0]
    }
}

/// The upper-left 3×3 of a transform's matrix, column after column.
#[inline(always)]
fn axes<F: Arithmetic>(one: F, [x, y, z, w]: [F; 4], [sx, sy, sz]: [F; 3]) -> [F; 9] {
    let (x2, y2, z2) = (x + x, y + y, z + z);
    let (xx, yy, zz) = (x * x2, y * y2, z * z2);
    let (xy, xz, yz) = (x * y2, x * z2, y * z2);
    let (wx, wy, wz) = (w * x2, w * y2, w * z2);
    [
        (one - (yy + zz)) * sx,
        (xy + wz) * sx,
        (xz - wy) * sx,
        (xy - wz) * sy,
        (one - (xx + zz)) * sy,
        (yz + wx) * sy,
        (xz + wy) * sz,
        (yz - wx) * sz,
        (one - (xx + yy)) * sz,
    ]
}

#[inline(always)]
fn columns<B: Backend>(b: B, matrix: &Matrix) -> [B::Column; 4] {
    let columns = matrix.as_chunks().0;
    [b.column(columns[0]), b.column(columns[1]), b.column(columns[2]), b.column(columns[3])]
}

#[inline(always)]
fn product<B: Backend>(b: B, left: &Matrix, right: &Matrix) -> Matrix {
    let [x, y, z, w] = columns(b, left);
    let mut result = [0.0; 16];
    for (out, by) in result.as_chunks_mut::<4>().0.iter_mut().zip(right.as_chunks::<4>().0) {
        *out = ((x * by[0] + y * by[1]) + (z * by[2] + w * by[3])).into();
    }
    result
}

/// Builds eight local matrices at a time in lanes, then chains them a column at a time. Chaining in
/// lanes would need each parent gathered and transposed, and would leave most lanes idle in a limb.
pub(super) struct LocalToModel<'a> {
    pub clips: &'a ClipSet<'a>,
    pub rows: &'a [Row],
    pub model: &'a mut [Matrix],
}

impl Kernel for LocalToModel<'_> {
    #[inline(always)]
    fn run<B: Backend>(self, b: B) {
        let channel =
            |channel| self.rows.get(self.clips.layout.place(channel, 0).row..).unwrap_or_default();
        let rotations = channel(Channel::Rotation).as_chunks::<4>().0;
        let translations = channel(Channel::Translation).as_chunks::<3>().0;
        let scales = channel(Channel::Scale).as_chunks::<3>().0;
        let mut parents = self.clips.tables.parents.iter();
        let (mut joint, mut local, mut last) = (0, [[0.0; LANES]; 9], columns(b, &IDENTITY));
        for ((rotation, t), scale) in rotations.iter().zip(translations).zip(scales) {
            for part in 0..B::PARTS {
                let axes =
                    axes(b.splat(1.0), b.load_block(rotation, part), b.load_block(scale, part));
                b.store_block(axes, &mut local, part);
            }
            for (lane, parent) in (0..LANES).zip(&mut parents) {
                // Down a limb the parent is still in registers, and a trip through memory is slow.
                if usize::from(parent) + 1 != joint {
                    let stored = self.model.get(usize::from(parent)).filter(|_| parent != NO_JOINT);
                    last = columns(b, stored.unwrap_or(&IDENTITY));
                }
                let [x, y, z, w] = last;
                for (column, axis) in last.iter_mut().zip(local.as_chunks::<3>().0) {
                    *column = x * axis[0][lane] + y * axis[1][lane] + z * axis[2][lane];
                }
                last[3] = (x * t[0][lane] + y * t[1][lane]) + (z * t[2][lane] + w);
                let Some(out) = self.model.get_mut(joint) else { return };
                for (out, column) in out.as_chunks_mut().0.iter_mut().zip(&last) {
                    *out = (*column).into();
                }
                joint += 1;
            }
        }
    }
}

pub(super) struct Skinning<'a> {
    pub clips: &'a ClipSet<'a>,
    pub model: &'a [Matrix],
    pub skinning: &'a mut [Matrix],
}

impl Kernel for Skinning<'_> {
    #[inline(always)]
    fn run<B: Backend>(self, b: B) {
        let mut stored =
            self.clips.tables.inverse_binds.as_chunks::<4>().0.as_chunks::<16>().0.iter();
        for (out, model) in self.skinning.iter_mut().zip(self.model).take(self.clips.joint_count())
        {
            *out = match stored.next() {
                Some(bytes) => {
                    product(b, model, &core::array::from_fn(|i| f32::from_le_bytes(bytes[i])))
                }
                None => *model,
            };
        }
    }
}
