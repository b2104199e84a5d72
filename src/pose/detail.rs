//! Levels of detail: palettes in which some joints are neither sampled nor chained.
//!
//! A level holds a mark, a bit for each joint that is left out, and a palette's slots and matrices.
//! A slot of such a joint names its nearest ancestor that is kept, and its matrix takes in the rest
//! pose of the joints between.

use super::ClipSet;
use super::backend::Scalar;
use super::blocks::Blocks;
use super::matrix::{IDENTITY, Matrix, product};
use super::palette::{AS_BEFORE, Palette};
use crate::Error;
use crate::table::clips::{LANES, NO_JOINT};
use crate::table::record::{Record, Table};
use crate::table::skins::SkinJointRecord;

/// Matrices that differ by this share of their size are one, but for an exporter's rounding.
const ALIKE: f32 = 1e-4;

impl ClipSet<'_> {
    /// Writes a level of detail of `palette` that leaves out `joints` and all below them, such as fingers or a
    /// face. They stay at rest and follow their parents. Do this once, for all characters.
    ///
    /// ```
    /// # use bitanim::definition::source::{Joint, Source};
    /// # let mut source = Source::default();
    /// # source.joints.extend([Joint::new("hand", None), Joint::new("thumb", Some(0))]);
    /// # let baked = bitanim::compile::bake(&source, |_, _| {})?;
    /// # let clips = baked.clip_set();
    /// let (near, thumb) = (clips.palette(), clips.find_joint("thumb").unwrap());
    /// let mut detail = vec![0; near.detail_len()];
    /// clips.leave_out(&near, &[thumb], &mut detail)?;
    ///
    /// let far = near.with_detail(&detail)?; // for `Rig::matrices`
    /// assert_eq!(far.len(), near.len());
    /// # Ok::<(), Box<dyn core::error::Error>>(())
    /// ```
    pub fn leave_out(
        &self,
        palette: &Palette,
        joints: &[usize],
        detail: &mut [u8],
    ) -> Result<(), Error> {
        self.check_palette(palette)?;
        if joints.iter().any(|&joint| joint >= self.joint_count()) {
            return Err(Error::BadId);
        }
        let too_small = Error::TooSmall { needed: palette.detail_len(), found: detail.len() };
        let mut detail = detail.get_mut(..palette.detail_len()).ok_or(too_small)?;
        let mut take = |len: usize| detail.split_off_mut(..len).unwrap_or_default();
        put(take(u32::SIZE), palette.mark().to_le_bytes());
        let left_out = take(palette.groups());
        left_out.fill(0);
        for joint in 0..self.joint_count() {
            let is_below = self.parent(joint).is_some_and(|parent| has(left_out, parent));
            let is_out = is_below || has(palette.left_out, joint) || joints.contains(&joint);
            if let Some(bits) = left_out.get_mut(joint / LANES) {
                *bits |= u8::from(is_out) << (joint % LANES);
            }
        }

        let slots = take(palette.len() * SkinJointRecord::SIZE);
        let slots = slots.as_chunks_mut::<{ SkinJointRecord::SIZE }>().0.iter_mut();
        let matrices = detail.as_chunks_mut::<{ Matrix::SIZE }>().0;
        let mut before = None;
        for (index, (out, stored)) in slots.zip(matrices).enumerate() {
            let slot = palette.slot(index);
            let mut joint = Some(usize::from(slot.joint)).filter(|_| slot.joint != NO_JOINT);
            let mut matrix = palette.inverse_bind(slot).unwrap_or(IDENTITY);
            let is_moved_up = joint.is_some_and(|joint| has(left_out, joint));
            while let Some(at) = joint.filter(|&joint| has(left_out, joint)) {
                matrix = product(Scalar, &self.rest_joint(at)?.to_matrix(), &matrix);
                joint = self.parent(at);
            }
            let repeats = slot.inverse_bind == AS_BEFORE
                || before.is_some_and(|(other_joint, other)| {
                    is_moved_up && other_joint == joint && are_alike(&matrix, &other)
                });
            if !repeats {
                before = Some((joint, matrix));
            }
            let joint = joint.map_or(NO_JOINT, |joint| joint as u16).to_le_bytes();
            let inverse_bind = if repeats { AS_BEFORE } else { index as u32 }.to_le_bytes();
            put(out, joint.into_iter().chain(inverse_bind));
            put(stored, matrix.into_iter().flat_map(f32::to_le_bytes));
        }
        Ok(())
    }

    /// Writes the model-space matrices that `palette` needs.
    #[inline]
    pub(crate) fn chain_for(
        &self,
        palette: &Palette,
        pose: &[f32],
        model: &mut [Matrix],
    ) -> Result<(), Error> {
        self.chain(pose, palette.left_out, model)
    }

    /// The blocks of a pose that hold a joint which `palette` keeps.
    #[inline]
    pub(crate) fn blocks_of(&self, palette: &Palette) -> Blocks {
        match palette.left_out {
            [] => Blocks::ALL,
            left_out => Blocks::of_groups(self.layout, |it| left_out.get(it) != Some(&u8::MAX)),
        }
    }
}

impl<'a> Palette<'a> {
    /// The bytes that a level of detail of this palette takes.
    pub fn detail_len(&self) -> usize {
        u32::SIZE + self.groups() + self.len() * (SkinJointRecord::SIZE + Matrix::SIZE)
    }

    /// This palette, at a level of detail that [`ClipSet::leave_out`] wrote for it. Other
    /// bytes are refused as [`Error::WrongSkeleton`].
    pub fn with_detail(&self, detail: &'a [u8]) -> Result<Self, Error> {
        let too_small = Error::TooSmall { needed: self.detail_len(), found: detail.len() };
        let mut detail = detail.get(..self.detail_len()).ok_or(too_small)?;
        let mut take = |len: usize| detail.split_off(..len).unwrap_or_default();
        if u32::read(take(u32::SIZE)) != self.mark() {
            return Err(Error::WrongSkeleton);
        }
        let (left_out, slots) = (take(self.groups()), take(self.len() * SkinJointRecord::SIZE));
        Ok(Self {
            left_out,
            slots: Some(Table::new(slots)),
            other_binds: Table::new(detail),
            ..*self
        })
    }

    fn groups(&self) -> usize {
        self.joint_count.div_ceil(LANES)
    }

    /// Never zero, so blank storage is not a level of detail.
    fn mark(&self) -> u32 {
        (self.fingerprint ^ self.number << 1) | 1
    }
}

fn has(bits: &[u8], joint: usize) -> bool {
    bits.get(joint / LANES).is_some_and(|bits| bits >> (joint % LANES) & 1 != 0)
}

fn put(out: &mut [u8], bytes: impl IntoIterator<Item = u8>) {
    out.iter_mut().zip(bytes).for_each(|(out, byte)| *out = byte);
}

/// Axes are compared with axes, and the translation, whose size may be far from theirs, alone.
fn are_alike(a: &Matrix, b: &Matrix) -> bool {
    [0..12, 12..15].into_iter().all(|part| {
        let pairs = a.iter().zip(b).take(part.end).skip(part.start);
        let size = pairs.clone().fold(0.0, |size: f32, (a, _)| size.max(a.abs()));
        pairs.into_iter().all(|(a, b)| (a - b).abs() <= ALIKE * size)
    })
}
