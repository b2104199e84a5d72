//! From model space to skinning matrices.

use core::fmt;

use super::ClipSet;
use super::backend::{Backend, Kernel};
use super::matrix::{IDENTITY, Matrix, Matrix3x4, in_form, product};
use super::runner::dispatch;
use crate::Error;
use crate::table::record::{Record, Table};
use crate::table::skins::{JOINTS_OWN, SkinJointRecord};

/// In place of a slot's inverse bind matrix: its result is that of the slot before.
pub(super) const AS_BEFORE: u32 = JOINTS_OWN - 1;

/// Which skinning matrices to write: for each, a joint and an inverse bind matrix. It is a view of
/// a [`ClipSet`], and costs nothing to make.
#[derive(Clone, Copy)]
pub struct Palette<'a> {
    /// Of the clips.
    pub(super) fingerprint: u32,
    pub(super) joint_count: usize,
    /// Tells it from the other palettes of those clips.
    pub(super) number: u32,
    /// Or else every joint, in order.
    pub(super) slots: Option<Table<'a, SkinJointRecord>>,
    /// The clip section's, by joint.
    pub(super) own_binds: Table<'a, Matrix>,
    pub(super) other_binds: Table<'a, Matrix>,
    /// A bit for each joint that no slot needs.
    pub(super) left_out: &'a [u8],
}

impl<'a> ClipSet<'a> {
    /// Every joint in the skeleton's order, each with its inverse bind matrix if it has one. A mesh
    /// wants the [palette of its skin](super::Skin::palette).
    #[inline]
    pub fn palette(&self) -> Palette<'a> {
        Palette {
            fingerprint: self.fingerprint(),
            joint_count: self.joint_count(),
            number: 0,
            slots: None,
            own_binds: Table::new(self.tables.inverse_binds),
            other_binds: Table::default(),
            left_out: &[],
        }
    }

    /// Refuses a palette of other clips.
    #[inline]
    pub(crate) fn check_palette(&self, palette: &Palette) -> Result<(), Error> {
        if palette.fingerprint == self.fingerprint() { Ok(()) } else { Err(Error::WrongSkeleton) }
    }

    /// Writes each joint's `model` matrix times its inverse bind matrix, if it has one, to `skinning`.
    pub fn skinning_matrices(
        &self,
        model: &[Matrix],
        skinning: &mut [Matrix],
    ) -> Result<(), Error> {
        self.palette().matrices(model, skinning)
    }
}

impl Palette<'_> {
    /// How many matrices it writes.
    #[inline]
    pub fn len(&self) -> usize {
        self.slots.map_or(self.joint_count, Table::len)
    }

    /// Whether it writes none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Writes the skinning matrices, from those of [`ClipSet::local_to_model`].
    pub fn matrices(&self, model: &[Matrix], out: &mut [Matrix]) -> Result<(), Error> {
        self.write(model, out)
    }

    /// The same matrices, without their last row.
    pub fn matrices_3x4(&self, model: &[Matrix], out: &mut [Matrix3x4]) -> Result<(), Error> {
        self.write(model, out)
    }

    #[inline]
    fn write<const N: usize>(&self, model: &[Matrix], out: &mut [[f32; N]]) -> Result<(), Error> {
        let (needed, found) = (self.joint_count, model.len());
        let model = model.get(..needed).ok_or(Error::TooSmall { needed, found })?;
        let (needed, found) = (self.len(), out.len());
        let out = out.get_mut(..needed).ok_or(Error::TooSmall { needed, found })?;
        dispatch(&mut Skinning { palette: self, model, out });
        Ok(())
    }

    #[inline(always)]
    pub(super) fn slot(&self, index: usize) -> SkinJointRecord {
        let own = SkinJointRecord { joint: index as u16, inverse_bind: JOINTS_OWN };
        self.slots.map_or(own, |slots| slots.at(index))
    }

    #[inline(always)]
    pub(super) fn inverse_bind(&self, slot: SkinJointRecord) -> Option<Matrix> {
        match slot.inverse_bind {
            JOINTS_OWN => self.own_binds.get(slot.joint),
            index => self.other_binds.get(index as usize),
        }
    }
}

impl fmt::Debug for Palette<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Palette").field("len", &self.len()).finish_non_exhaustive()
    }
}

pub(super) struct Skinning<'a, const N: usize> {
    pub palette: &'a Palette<'a>,
    pub model: &'a [Matrix],
    pub out: &'a mut [[f32; N]],
}

impl<const N: usize> Kernel for Skinning<'_, N> {
    #[inline(always)]
    fn run<B: Backend>(&mut self, b: B) {
        let Self { palette, model, .. } = *self;
        let Some(slots) = palette.slots else {
            let binds = palette.own_binds.bytes().as_chunks::<{ Matrix::SIZE }>().0;
            if binds.is_empty() {
                self.out.iter_mut().zip(model).for_each(|(out, model)| *out = in_form(model));
            }
            for ((out, model), bind) in self.out.iter_mut().zip(model).zip(binds) {
                *out = in_form(&product(b, model, &Matrix::read(bind)));
            }
            return;
        };
        let (palette, mut result) = (*palette, IDENTITY);
        for (index, out) in self.out.iter_mut().enumerate() {
            let Some(slot) = slots.get(index) else { return };
            if slot.inverse_bind != AS_BEFORE {
                let model = model.get(usize::from(slot.joint)).unwrap_or(&IDENTITY);
                result = skinned(b, model, palette.inverse_bind(slot));
            }
            *out = in_form(&result);
        }
    }
}

#[cfg_attr(feature = "simd", inline(always))]
fn skinned<B: Backend>(b: B, model: &Matrix, inverse_bind: Option<Matrix>) -> Matrix {
    match &inverse_bind {
        Some(inverse_bind) => product(b, model, inverse_bind),
        None => *model,
    }
}
