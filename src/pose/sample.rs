//! Decodes a clip at one time: the rest pose, with the clip's curves written over it.

use core::ops::Range;

use super::backend::{Backend, RowBytes, Scalar};
use super::layout::{Channel, Layout, Place, Row};
use super::quat::{lerp, renormalize};
use super::timeline::{Cursor, Found};
use crate::table::clips::{ALL_LANES, CurveRecord, LANES, ROW_BYTES};
use crate::table::record::Record;

type CurveBytes = [u8; CurveRecord::SIZE];

/// A clip at one time, read in rising order of block. With no curves it is the rest pose.
#[derive(Clone, Copy)]
pub(super) struct Sampler<'a> {
    pub rest: &'a [RowBytes],
    pub curves: &'a [CurveBytes],
    pub data: &'a [u8],
    pub time: f32,
    pub found: Found,
}

impl Sampler<'_> {
    /// Passes over the curves before `block`, without reading them all.
    pub fn seek(&mut self, block: usize) {
        let before = |curve: &CurveBytes| usize::from(CurveRecord::read(curve).block) < block;
        self.curves = self.curves.get(self.curves.partition_point(before)..).unwrap_or_default();
    }

    /// Whether the next curve belongs to `block`.
    #[inline(always)]
    pub fn moves(&self, block: usize) -> bool {
        self.curves
            .first()
            .is_some_and(|curve| usize::from(CurveRecord::read(curve).block) == block)
    }

    /// Writes the whole pose to `rows`.
    #[inline(always)]
    pub fn write_all<B: Backend>(mut self, b: B, layout: Layout, rows: &mut [Row]) -> Option<()> {
        self.copy_rest(b, 0, rows);
        let [vectors, morphs] =
            [Channel::Translation, Channel::Morph].map(|it| layout.place(it, 0));
        for curve in self.curves {
            let (curve, parts) = (CurveRecord::read(curve), 0..B::PARTS);
            let block = usize::from(curve.block);
            if block < vectors.block {
                let out = rows.as_chunks_mut().0.get_mut(block)?;
                self.write_curve::<B, 4>(b, &curve, parts, out);
            } else if block < morphs.block {
                let out = rows.get_mut(vectors.later(block - vectors.block).row..)?;
                self.write_curve::<B, 3>(b, &curve, parts, out.first_chunk_mut()?);
            } else {
                let out = rows.get_mut(morphs.later(block - morphs.block).row..)?;
                self.write_curve::<B, 1>(b, &curve, parts, out.first_chunk_mut()?);
            }
        }
        Some(())
    }

    /// Fills `out` with the rest pose, from `row` on.
    #[inline(always)]
    pub fn copy_rest<B: Backend>(&self, b: B, row: usize, out: &mut [Row]) {
        copy(b, self.rest.get(row..).unwrap_or_default(), out);
    }

    /// Writes the curves over `blocks`, which start at `first` and hold the rest pose.
    /// Only the `parts` asked for, of the blocks that `is_wanted`, are sure to be written.
    #[inline(always)]
    pub fn write_curves<B: Backend, const N: usize>(
        &mut self,
        b: B,
        first: Place,
        blocks: &mut [[Row; N]],
        parts: Range<usize>,
        is_wanted: impl Fn(usize) -> bool,
    ) {
        let mut curves = self.curves;
        while let Some((curve, later)) = curves.split_first() {
            let curve = CurveRecord::read(curve);
            let index = usize::from(curve.block).wrapping_sub(first.block);
            let Some(out) = blocks.get_mut(index) else { break };
            curves = later;
            if is_wanted(index) {
                self.write_curve(b, &curve, parts.clone(), out);
            }
        }
        self.curves = curves;
    }

    /// Loading has checked that a curve lies within the data, so this never gives up.
    // Without vectors, code size matters more: every caller shares one copy.
    #[cfg_attr(feature = "simd", inline(always))]
    #[cfg_attr(not(feature = "simd"), inline(never))]
    fn write_curve<B: Backend, const N: usize>(
        &mut self,
        b: B,
        curve: &CurveRecord,
        parts: Range<usize>,
        out: &mut [Row; N],
    ) -> Option<()> {
        let values = self.data.get(curve.values as usize..)?;
        if curve.frames < 2 {
            copy(b, values.as_chunks().0.first_chunk::<N>()?, out);
            return Some(());
        }
        let cursor = self.found.cursor(curve, self.data, self.time);
        if curve.lane == ALL_LANES {
            packed(b, curve, cursor, values, parts, out)
        } else {
            single(usize::from(curve.lane) % LANES, cursor, values.as_chunks().0, out)
        }
    }
}

#[inline(always)]
pub(super) fn copy<B: Backend>(b: B, rows: &[RowBytes], out: &mut [Row]) {
    for (out, row) in out.iter_mut().zip(rows) {
        for part in 0..B::PARTS {
            b.store(b.load_bytes(row, part), out, part);
        }
    }
}

/// A curve for all lanes. Each component is a bit field in its lane's word, and is never shifted
/// down: the curve's first row has, beside each field's mask, the power of two that undoes its place.
#[inline(always)]
fn packed<B: Backend, const N: usize>(
    b: B,
    curve: &CurveRecord,
    cursor: Cursor,
    values: &[u8],
    parts: Range<usize>,
    out: &mut [Row; N],
) -> Option<()> {
    let (bases, rows) = values.as_chunks().0.split_first_chunk::<N>()?;
    let ([steps, fields], rows) = rows.split_first_chunk()?;
    let (words, spill) = rows.split_at_checked(curve.frames as usize)?;
    let frame = cursor.frame as usize;
    let words = words.get(frame..frame.wrapping_add(2))?.first_chunk::<2>()?.each_ref();
    let spill = [spilt(spill, frame, curve.spill)?, spilt(spill, frame + 1, curve.spill)?];
    let (masks, units) = fields.as_chunks().0.split_at(4);
    for part in parts {
        let (along, step) = (b.splat(cursor.along), b.load_bytes(steps, part));
        let mut values = [step; N];
        for (index, value) in values.iter_mut().enumerate() {
            let [from, to] =
                if index < N.div_ceil(2) || index < curve.split.into() { words } else { spill };
            let (mask, unit) = (u32::from_le_bytes(masks[index]), f32::from_le_bytes(units[index]));
            let number = lerp(b.field(from, part, mask), b.field(to, part, mask), along);
            *value = b.load_bytes(&bases[index], part) + number * (step * unit);
        }
        b.store_block(finish(b, values), out, part);
    }
    Some(())
}

/// Words whose low bytes are a frame's spill. Frames share a word, and reading the row a byte or
/// two late shifts every lane at once.
#[inline(always)]
fn spilt(rows: &[RowBytes], frame: usize, bytes: u16) -> Option<&RowBytes> {
    let byte = frame.wrapping_mul(bytes.into());
    let start = (byte / 4).wrapping_mul(ROW_BYTES) + byte % 4;
    rows.as_flattened().get(start..start.wrapping_add(ROW_BYTES))?.first_chunk()
}

/// A curve for one lane: plain floats, frame after frame.
#[inline(always)]
fn single<const N: usize>(
    lane: usize,
    cursor: Cursor,
    floats: &[[u8; 4]],
    out: &mut [Row; N],
) -> Option<()> {
    let [from, to] = floats.as_chunks::<N>().0.get(cursor.frame as usize..)?.first_chunk()?;
    let mut values = [0.0; N];
    for (value, (from, to)) in values.iter_mut().zip(from.iter().zip(to)) {
        *value = lerp(f32::from_le_bytes(*from), f32::from_le_bytes(*to), cursor.along);
    }
    Scalar.store_block(finish(Scalar, values), out, lane);
    Some(())
}

/// Brings a rotation, the only value with four components, back to unit length.
#[inline(always)]
fn finish<B: Backend, const N: usize>(b: B, mut values: [B::Floats; N]) -> [B::Floats; N] {
    if let Some(rotation) = values.first_chunk_mut() {
        *rotation = renormalize(b, *rotation);
    }
    values
}
