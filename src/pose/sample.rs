//! Decodes a clip at one time: the rest pose, with the clip's curves written over it.

use core::ops::Range;

use super::backend::{Backend, RowBytes, Scalar};
use super::layout::{Place, Row};
use super::quat::{lerp, renormalize};
use super::timeline::Cursor;
use crate::table::clips::{ALL_LANES, CurveRecord, LANES, MAX_WIDTH};
use crate::table::record::Record;

type CurveBytes = [u8; CurveRecord::SIZE];

/// A clip at one time, read in rising order of block. With no curves it is the rest pose.
#[derive(Clone, Copy)]
pub(super) struct Sampler<'a> {
    pub rest: &'a [RowBytes],
    pub curves: &'a [CurveBytes],
    pub data: &'a [u8],
    pub time: f32,
}

impl Sampler<'_> {
    /// Passes over the curves before `block`, without reading them all.
    pub fn seek(&mut self, block: usize) {
        let before = |curve: &CurveBytes| usize::from(CurveRecord::read(curve).block) < block;
        self.curves = self.curves.get(self.curves.partition_point(before)..).unwrap_or_default();
    }

    /// Fills `out` with the rest pose, from `row` on.
    #[inline(always)]
    pub fn copy_rest(&self, row: usize, out: &mut [Row]) {
        copy(self.rest.get(row..).unwrap_or_default(), out);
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
        while let Some((curve, later)) = self.curves.split_first() {
            let curve = CurveRecord::read(curve);
            let index = usize::from(curve.block).wrapping_sub(first.block);
            let Some(out) = blocks.get_mut(index) else { break };
            self.curves = later;
            if is_wanted(index) {
                self.write_curve(b, &curve, parts.clone(), out);
            }
        }
    }

    /// Loading has checked that a curve lies within the data, so this never gives up.
    #[inline(always)]
    fn write_curve<B: Backend, const N: usize>(
        &self,
        b: B,
        curve: &CurveRecord,
        parts: Range<usize>,
        out: &mut [Row; N],
    ) -> Option<()> {
        let values = self.data.get(curve.values as usize..)?;
        if curve.frames < 2 {
            copy(values.as_chunks().0.first_chunk::<N>()?, out);
            return Some(());
        }
        let cursor = Cursor::find(curve, self.data, self.time);
        if curve.lane == ALL_LANES {
            packed(b, curve, cursor, values.as_chunks().0, parts, out)
        } else {
            single(usize::from(curve.lane) % LANES, cursor, values.as_chunks().0, out)
        }
    }
}

#[inline(always)]
fn copy(rows: &[RowBytes], out: &mut [Row]) {
    for (out, bytes) in out.as_flattened_mut().iter_mut().zip(rows.as_flattened().as_chunks().0) {
        *out = f32::from_le_bytes(*bytes);
    }
}

/// A curve for all lanes: rows of bases, a row of steps, then each lane's bits in its own column.
#[inline(always)]
fn packed<B: Backend, const N: usize>(
    b: B,
    curve: &CurveRecord,
    cursor: Cursor,
    rows: &[RowBytes],
    parts: Range<usize>,
    out: &mut [Row; N],
) -> Option<()> {
    let (bases, rows) = rows.split_first_chunk::<N>()?;
    let (steps, words) = rows.split_first()?;
    let along = b.splat(cursor.along);
    let mut first_bit = 0u32;
    for ((out, base), width) in out.iter_mut().zip(bases).zip(curve.widths.to_le_bytes()) {
        let width = u32::from(width) % (2 * MAX_WIDTH);
        let bit = first_bit.wrapping_add(cursor.frame.wrapping_mul(width));
        first_bit = first_bit.wrapping_add(curve.frames.wrapping_mul(width));
        let row = bit as usize / 32;
        let window = words.get(row..row + 2)?.first_chunk()?;
        for part in parts.clone() {
            let [from, to] = b.unpack(window, part, bit % 32, width);
            let offset = lerp(from, to, along) * b.load_bytes(steps, part);
            b.store(b.load_bytes(base, part) + offset, out, part);
        }
    }
    for part in parts {
        finish(b, out, part);
    }
    Some(())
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
    for (row, (from, to)) in out.iter_mut().zip(from.iter().zip(to)) {
        Scalar.store(
            lerp(f32::from_le_bytes(*from), f32::from_le_bytes(*to), cursor.along),
            row,
            lane,
        );
    }
    finish(Scalar, out, lane);
    Some(())
}

/// Brings a rotation, the only value with four components, back to unit length.
#[inline(always)]
fn finish<B: Backend, const N: usize>(b: B, block: &mut [Row; N], part: usize) {
    if let Some(rotation) = block.first_chunk_mut() {
        b.store_block(renormalize(b, b.load_block(rotation, part)), rotation, part);
    }
}
