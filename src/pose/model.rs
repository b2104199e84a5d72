//! From local transforms to model space.

use super::backend::{Backend, Kernel, Scalar};
use super::layout::{Aligned, Channel, Row};
use super::matrix::{IDENTITY, Matrix, columns, elements, product};
use super::runner::dispatch;
use super::{ClipSet, Transform};
use crate::Error;
use crate::table::clips::LANES;

impl ClipSet<'_> {
    /// Writes every joint's model-space matrix to `model`, which needs one for each joint.
    pub fn local_to_model(&self, pose: &[f32], model: &mut [Matrix]) -> Result<(), Error> {
        self.chain(pose, &[], model)
    }

    /// The same, but for the joints that are `left_out`, one to a bit, with all below them.
    pub(super) fn chain(
        &self,
        pose: &[f32],
        left_out: &[u8],
        model: &mut [Matrix],
    ) -> Result<(), Error> {
        let rows = self.rows(pose)?;
        self.check_joints(model.len())?;
        dispatch(&mut LocalToModel { clips: self, rows, left_out, model });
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

/// Builds local matrices in lanes, then chains them a joint at a time. Chaining in lanes would
/// need each parent gathered and transposed, and few levels of a skeleton could fill the lanes.
pub(super) struct LocalToModel<'a> {
    pub clips: &'a ClipSet<'a>,
    pub rows: &'a [Row],
    pub left_out: &'a [u8],
    pub model: &'a mut [Matrix],
}

impl Kernel for LocalToModel<'_> {
    #[inline(always)]
    fn run<B: Backend>(&mut self, b: B) {
        let Self { clips, rows, left_out, .. } = *self;
        let channel = |channel| rows.get(clips.layout.place(channel, 0).row..).unwrap_or_default();
        let rotations = channel(Channel::Rotation).as_chunks::<4>().0;
        let translations = channel(Channel::Translation).as_chunks::<3>().0;
        let scales = channel(Channel::Scale).as_chunks::<3>().0;
        let parents = clips.tables.parents.bytes().as_chunks().0;
        let Some(model) = self.model.get_mut(..parents.len()) else { return };
        let Aligned(locals) = &mut Aligned([[0.0; LANES]; 12]);
        let mut held = [b.span(columns(&IDENTITY), 0); 4];
        let mut fours = [[held; 3]; 2];
        for group in 0..parents.len().div_ceil(LANES) {
            let kept = !left_out.get(group).unwrap_or(&0);
            if kept == 0 {
                continue;
            }
            let (Some(t), Some(r), Some(s)) =
                (translations.get(group), rotations.get(group), scales.get(group))
            else {
                return;
            };
            for part in 0..B::PARTS {
                let (t, r, s) =
                    (b.load_block(t, part), b.load_block(r, part), b.load_block(s, part));
                b.store_block(elements(b.splat(1.0), t, r, s), locals, part);
            }
            gather(b, locals, &mut fours);
            // Written out, so that each lane is a constant.
            macro_rules! links {
                ($($lane:literal)*) => {$(
                    let joint = group * LANES + $lane;
                    let Some(&parent) = parents.get(joint) else { return };
                    if kept >> $lane & 1 != 0 {
                        let parent = u16::from_le_bytes(parent).into();
                        link(b, model, (joint, parent), &fours[$lane / 4], $lane % 4, &mut held);
                    }
                )*};
            }
            links!(0 1 2 3 4 5 6 7);
        }
    }
}

/// Four joints' local matrices. For each row and span, a column holds that element of all four.
type Fours<B> = [[<B as Backend>::Columns; 4]; 3];

#[inline(always)]
fn gather<B: Backend>(b: B, locals: &[Row; 12], fours: &mut [Fours<B>; 2]) {
    let locals = locals.as_flattened().as_chunks().0;
    for at in 0..6 {
        let elements = [&locals[at], &locals[at + 6], &locals[at + 12], &locals[at + 18]];
        for span in 0..B::SPANS {
            fours[at % 2][at / 2][span] = b.span(elements, span);
        }
    }
    // Or else the optimiser gathers them again for each joint.
    core::hint::black_box(fours);
}

/// Writes a joint's matrix: its parent's, times the one in that `lane` of `fours`. Along a limb,
/// each matrix is `held` in registers to be the next one's parent.
#[cfg_attr(feature = "simd", inline(always))]
#[cfg_attr(not(feature = "simd"), inline(never))]
fn link<B: Backend>(
    b: B,
    model: &mut [Matrix],
    (joint, parent): (usize, usize),
    fours: &Fours<B>,
    lane: usize,
    held: &mut [B::Columns; 4],
) {
    if parent + 1 != joint {
        let parent = columns(model.get(parent).unwrap_or(&IDENTITY));
        for span in 0..B::SPANS {
            held[span] = b.span(parent, span);
        }
    }
    let Some(out) = model.get_mut(joint) else { return };
    let (x, y, z) = (b.repeat(held, 0), b.repeat(held, 1), b.repeat(held, 2));
    for span in 0..B::SPANS {
        let first = x * b.spread(fours[0][span], lane) + y * b.spread(fours[1][span], lane);
        let mut second = z * b.spread(fours[2][span], lane);
        if span + 1 == B::SPANS {
            second = second + b.only_last(held[span]);
        }
        held[span] = first + second;
        b.store_span(held[span], out, span);
    }
}
