//! Decodes a clip's curves at one time.

use core::ops::Range;

use super::backend::{Backend, RowBytes, Scalar};
use super::blocks::Blocks;
use super::layout::Row;
use super::quat::{lerp, renormalize};
use super::timeline::{Cursor, CurveBytes, Found};
use crate::table::clips::{ALL_LANES, CurveRecord, ROW_BYTES};
use crate::table::record::Record;

/// Curves in rising order of block, and a time within them.
#[derive(Clone, Copy)]
pub(crate) struct Curves<'a> {
    pub records: &'a [CurveBytes],
    pub data: &'a [u8],
    pub time: f32,
}

impl<'a> Curves<'a> {
    pub const NONE: Self = Self { records: &[], data: &[], time: 0.0 };

    /// The blocks that have a curve of at least that many `frames`.
    #[inline]
    pub(super) fn blocks(&self, frames: u32) -> Blocks {
        let curves = self.records.iter().map(|curve| CurveRecord::read(curve));
        let blocks = curves.filter(|curve| curve.frames >= frames).map(|curve| curve.block);
        blocks.fold(Blocks::NONE, |blocks, block| blocks | Blocks::only(block.into()))
    }

    /// Passes over the curves before `block`, without reading them all.
    #[inline(always)]
    pub(super) fn starting_at(&self, block: usize) -> &'a [CurveBytes] {
        if block > 0 { seek(self.records, block) } else { self.records }
    }
}

#[inline(never)]
fn seek(records: &[CurveBytes], block: usize) -> &[CurveBytes] {
    let before = |curve: &CurveBytes| usize::from(CurveRecord::read(curve).block) < block;
    records.get(records.partition_point(before)..).unwrap_or_default()
}

/// Writes one of the `curves` to its block, or to its lane of that. Only `parts` are sure to be right.
// Without vectors, code size matters more: every caller shares one copy.
#[cfg_attr(feature = "simd", inline(always))]
#[cfg_attr(not(feature = "simd"), inline(never))]
pub(super) fn write<B: Backend, const N: usize>(
    b: B,
    curve: &CurveBytes,
    (&Curves { data, time, .. }, found): (&Curves, &mut Found),
    parts: Range<usize>,
    out: &mut [Row; N],
) {
    // Loading has checked that each curve lies within the data.
    let CurveRecord { lane, frames, values, .. } = CurveRecord::read(curve);
    if frames < 2 {
        if let Some(still) = rows(data, values as usize) {
            copy(b, still, out);
        }
        return;
    }
    let cursor = found.cursor(curve, data, time);
    if lane == ALL_LANES {
        packed(b, curve, cursor, data, parts, out);
    } else {
        single(curve, cursor, data, out);
    }
}

#[inline(always)]
pub(super) fn copy<B: Backend, const N: usize>(b: B, rows: &[RowBytes; N], out: &mut [Row; N]) {
    for index in 0..N {
        for part in 0..B::PARTS {
            b.store(b.load_bytes(&rows[index], part), &mut out[index], part);
        }
    }
}

#[inline(always)]
fn rows<const N: usize>(data: &[u8], start: usize) -> Option<&[RowBytes; N]> {
    data.get(start..start.wrapping_add(N * ROW_BYTES))?.as_chunks().0.first_chunk()
}

/// A curve for all lanes. Each component is a bit field in its lane's word, and is never shifted
/// down: the curve's first row has, beside each field's mask, the power of two that undoes its place.
#[inline(always)]
fn packed<B: Backend, const N: usize>(
    b: B,
    curve: &CurveBytes,
    cursor: Cursor,
    data: &[u8],
    parts: Range<usize>,
    out: &mut [Row; N],
) -> Option<()> {
    let curve = CurveRecord::read(curve);
    let (start, frame) = (curve.values as usize, cursor.frame as usize);
    let row = |index: usize| start.wrapping_add(index.wrapping_add(N + 2).wrapping_mul(ROW_BYTES));
    let (bases, header) = data.get(start..row(0))?.as_chunks().0.split_first_chunk::<N>()?;
    let [steps, fields] = header.first_chunk()?;
    let words = rows::<2>(data, row(frame))?.each_ref();
    let (mut third, mut fourth) = (words, words);
    if N > 2 && usize::from(curve.split) < N {
        let (spill, bytes) = (row(curve.frames as usize), usize::from(curve.spill));
        let byte = frame.wrapping_mul(bytes);
        fourth = [spilt(data, spill, byte)?, spilt(data, spill, byte.wrapping_add(bytes))?];
        third = if N == 3 || curve.split < 3 { fourth } else { words };
    }
    let (masks, units) = fields.as_chunks().0.split_at(4);
    for part in parts {
        let (along, step) = (b.splat(cursor.along), b.load_bytes(steps, part));
        let mut values = [step; N];
        for index in 0..N {
            let [from, to] = [words, words, third, fourth][index];
            let (mask, unit) = (u32::from_le_bytes(masks[index]), f32::from_le_bytes(units[index]));
            let number = lerp(b.field(from, part, mask), b.field(to, part, mask), along);
            values[index] = b.load_bytes(&bases[index], part) + number * (step * unit);
        }
        b.store_block(finish(b, values), out, part);
    }
    Some(())
}

/// Words whose low bytes are a frame's spill. Frames share a word, and reading the row a byte or
/// two late shifts every lane at once.
#[inline(always)]
fn spilt(data: &[u8], spill: usize, byte: usize) -> Option<&RowBytes> {
    let [row] = rows(data, spill.wrapping_add((byte / 4).wrapping_mul(ROW_BYTES) + byte % 4))?;
    Some(row)
}

/// A curve for one lane: plain floats, frame after frame.
#[inline(always)]
fn single<const N: usize>(
    curve: &CurveBytes,
    cursor: Cursor,
    data: &[u8],
    out: &mut [Row; N],
) -> Option<()> {
    let curve = CurveRecord::read(curve);
    let start = (curve.values as usize).wrapping_add((cursor.frame as usize).wrapping_mul(4 * N));
    let floats = data.get(start..start.wrapping_add(8 * N))?.as_chunks().0;
    let [from, to] = floats.as_chunks::<N>().0.first_chunk()?;
    let mut values = [0.0; N];
    for index in 0..N {
        let (from, to) = (f32::from_le_bytes(from[index]), f32::from_le_bytes(to[index]));
        values[index] = lerp(from, to, cursor.along);
    }
    Scalar.store_block(finish(Scalar, values), out, curve.lane.into());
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
