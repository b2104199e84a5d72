//! Decodes a clip at one time, a block or a lane at a time.

use super::backend::{Backend, RowBytes, Scalar};
use super::layout::{Place, Row};
use super::quat::{lerp, normalize_lanes};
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

    /// Writes the block at `place` to `out`: all of it, or at least the `parts` asked for.
    #[inline(always)]
    pub fn block<B: Backend, const N: usize>(
        &mut self,
        b: B,
        place: Place,
        parts: core::ops::Range<usize>,
        out: &mut [Row; N],
    ) {
        let mut curve = self.next(place.block);
        match curve.take_if(|curve| curve.lane == ALL_LANES) {
            Some(packed) => {
                self.packed(b, &packed, parts, out);
                curve = self.next(place.block);
            }
            None => {
                copy(b, self.rest.get(place.row..).unwrap_or_default(), out);
            }
        }
        while let Some(single) = curve {
            self.single(&single, out);
            curve = self.next(place.block);
        }
    }

    #[inline(always)]
    fn next(&mut self, block: usize) -> Option<CurveRecord> {
        loop {
            let (curve, later) = self.curves.split_first()?;
            let curve = CurveRecord::read(curve);
            if usize::from(curve.block) > block {
                return None;
            }
            self.curves = later;
            if usize::from(curve.block) == block {
                return Some(curve);
            }
        }
    }

    /// A curve for all lanes: rows of bases, a row of steps, then each lane's bits in its own column.
    #[inline(always)]
    fn packed<B: Backend, const N: usize>(
        &self,
        b: B,
        curve: &CurveRecord,
        parts: core::ops::Range<usize>,
        out: &mut [Row; N],
    ) -> Option<()> {
        let rows: &[RowBytes] = self.data.get(curve.values as usize..)?.as_chunks().0;
        if curve.frames < 2 {
            return copy(b, rows, out);
        }
        let (bases, rows) = rows.split_first_chunk::<N>()?;
        let (steps, words) = rows.split_first()?;
        let cursor = Cursor::find(curve, self.data, self.time);
        let along = b.splat(cursor.along);
        for part in parts {
            let step = b.load_bytes(steps, part);
            let mut values = [step; N];
            let mut first_bit = 0u32;
            for (component, (value, base)) in values.iter_mut().zip(bases).enumerate() {
                let width = (curve.widths >> (8 * component) & 0xFF).min(MAX_WIDTH);
                let bit = first_bit.wrapping_add(cursor.frame.wrapping_mul(width));
                first_bit = first_bit.wrapping_add(curve.frames.wrapping_mul(width));
                let window = words.get(bit as usize / 32..)?.first_chunk()?;
                let [from, to] = b.unpack(window, part, bit % 32, width);
                *value = b.load_bytes(base, part) + lerp(from, to, along) * step;
            }
            b.store_block(finish(b, values), out, part);
        }
        Some(())
    }

    /// A curve for one lane: plain floats, frame after frame.
    #[inline(always)]
    fn single<const N: usize>(&self, curve: &CurveRecord, out: &mut [Row; N]) -> Option<()> {
        let floats = self.data.get(curve.values as usize..)?.as_chunks::<4>().0;
        let cursor = Cursor::find(curve, self.data, self.time);
        let [from, to] = floats.as_chunks::<N>().0.get(cursor.frame as usize..)?.first_chunk()?;
        let mut values = [0.0; N];
        for (value, (from, to)) in values.iter_mut().zip(from.iter().zip(to)) {
            *value = lerp(f32::from_le_bytes(*from), f32::from_le_bytes(*to), cursor.along);
        }
        Scalar.store_block(finish(Scalar, values), out, usize::from(curve.lane) % LANES);
        Some(())
    }
}

#[inline(always)]
fn copy<B: Backend, const N: usize>(b: B, rows: &[RowBytes], out: &mut [Row; N]) -> Option<()> {
    for (out, row) in out.iter_mut().zip(rows.first_chunk::<N>()?) {
        for part in 0..B::PARTS {
            b.store(b.load_bytes(row, part), out, part);
        }
    }
    Some(())
}

/// Brings a rotation, the only value with four components, back to unit length.
#[inline(always)]
fn finish<B: Backend, const N: usize>(b: B, mut values: [B::Floats; N]) -> [B::Floats; N] {
    if let Some(rotation) = values.first_chunk_mut() {
        *rotation = normalize_lanes(b, *rotation);
    }
    values
}
