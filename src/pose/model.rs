//! From local transforms to model space, and on to skinning.

use super::backend::{Arithmetic, Backend, Kernel, Scalar, dispatch};
use super::layout::{Aligned, Channel, Row};
use super::{ClipSet, Transform};
use crate::Error;
use crate::table::clips::{LANES, LINK_WINDOW, LinkRecord, NO_JOINT};

/// A 4×4 matrix, column after column.
pub type Matrix = [f32; 16];

const IDENTITY: Matrix =
    [1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0];

impl ClipSet<'_> {
    /// Writes every joint's model-space matrix to `model`, which needs one for each joint.
    pub fn local_to_model(&self, pose: &[f32], model: &mut [Matrix]) -> Result<(), Error> {
        let rows = self.rows(pose)?;
        self.check_joints(model.len())?;
        let model = model.get_mut(..self.joint_count()).unwrap_or_default();
        dispatch(&mut LocalToModel { clips: self, rows, model });
        Ok(())
    }

    /// Writes each joint's `model` matrix times its inverse bind matrix, if it has one, to `skinning`.
    pub fn skinning_matrices(
        &self,
        model: &[Matrix],
        skinning: &mut [Matrix],
    ) -> Result<(), Error> {
        self.check_joints(model.len().min(skinning.len()))?;
        dispatch(&mut Skinning { clips: self, model, skinning });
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
        let [a, b, c, d, e, f, g, h, i, x, y, z] =
            elements(1.0, self.translation, self.rotation, self.scale);
        [a, b, c, 0.0, d, e, f, 0.0, g, h, i, 0.0, x, y, z, 1.0]
    }
}

/// The top three rows of a transform's matrix, column after column.
#[inline(always)]
fn elements<F: Arithmetic>(
    one: F,
    t: [F; 3],
    [x, y, z, w]: [F; 4],
    [sx, sy, sz]: [F; 3],
) -> [F; 12] {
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
        t[0],
        t[1],
        t[2],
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

/// Joints whose local matrices are built before any is chained. A small processor gains nothing
/// from the order of the links, and would rather have the stack.
const BATCH: usize = if cfg!(feature = "simd") { LINK_WINDOW } else { LANES };
const GROUPS: usize = BATCH / LANES;

/// Builds local matrices in lanes, then chains them a column at a time. Chaining in lanes would
/// need each parent gathered and transposed, and few levels of a skeleton could fill the lanes.
pub(super) struct LocalToModel<'a> {
    pub clips: &'a ClipSet<'a>,
    pub rows: &'a [Row],
    /// Exactly one for each joint, so that a root's parent lies outside it.
    pub model: &'a mut [Matrix],
}

impl Kernel for LocalToModel<'_> {
    #[inline(always)]
    fn run<B: Backend>(&mut self, b: B) {
        let (tables, model) = (&self.clips.tables, &mut *self.model);
        let channel =
            |channel| self.rows.get(self.clips.layout.place(channel, 0).row..).unwrap_or_default();
        let rotations = channel(Channel::Rotation).as_chunks::<4>().0;
        let translations = channel(Channel::Translation).as_chunks::<3>().0;
        let scales = channel(Channel::Scale).as_chunks::<3>().0;
        let Aligned(locals) = &mut Aligned([[[0.0; LANES]; GROUPS]; 12]);
        // In a crowd the output is seldom in the cache. A store to each matrix has them all on
        // their way before the first product is ready.
        if BATCH == LINK_WINDOW {
            model.iter_mut().for_each(|matrix| matrix[15] = 1.0);
        }
        for (batch, links) in tables.links.chunks(BATCH).enumerate() {
            for slot in 0..links.len().div_ceil(LANES).min(GROUPS) {
                let group = batch * GROUPS + slot;
                let (Some(t), Some(r), Some(s)) =
                    (translations.get(group), rotations.get(group), scales.get(group))
                else {
                    return;
                };
                for part in 0..B::PARTS {
                    let local = elements(
                        b.splat(1.0),
                        b.load_block(t, part),
                        b.load_block(r, part),
                        b.load_block(s, part),
                    );
                    for (element, rows) in local.iter().zip(locals.iter_mut()) {
                        b.store(*element, &mut rows[slot], part);
                    }
                }
            }
            // Along a limb, each matrix stays in registers to be the next one's parent.
            let (mut held, mut matrix) = (NO_JOINT, columns(b, &IDENTITY));
            for (index, mut link) in links.iter().enumerate() {
                if BATCH < LINK_WINDOW {
                    let joint = batch * BATCH + index;
                    link = LinkRecord { joint: joint as u16, parent: tables.parents.at(joint) };
                }
                if BATCH < LINK_WINDOW || link.parent != held {
                    matrix = columns(b, model.get(usize::from(link.parent)).unwrap_or(&IDENTITY));
                }
                let Some(out) = model.get_mut(usize::from(link.joint)) else { return };
                (held, matrix) = (link.joint, chain::<B>(matrix, locals, link.joint.into(), out));
            }
        }
    }
}

/// A parent's matrix times a joint's local one, which is also written to `out`.
#[inline(always)]
fn chain<B: Backend>(
    mut matrix: [B::Column; 4],
    locals: &[[Row; GROUPS]; 12],
    joint: usize,
    out: &mut Matrix,
) -> [B::Column; 4] {
    let [x, y, z, w] = matrix;
    let local = |element: usize| locals[element % 12].as_flattened()[joint % BATCH];
    for (column, (kept, out)) in matrix.iter_mut().zip(out.as_chunks_mut::<4>().0).enumerate() {
        let third = if column == 3 { z * local(11) + w } else { z * local(3 * column + 2) };
        *kept = (x * local(3 * column) + y * local(3 * column + 1)) + third;
        *out = (*kept).into();
    }
    matrix
}

pub(super) struct Skinning<'a> {
    pub clips: &'a ClipSet<'a>,
    pub model: &'a [Matrix],
    pub skinning: &'a mut [Matrix],
}

impl Kernel for Skinning<'_> {
    #[inline(always)]
    fn run<B: Backend>(&mut self, b: B) {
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
