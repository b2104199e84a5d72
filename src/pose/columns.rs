//! Vectors that hold one, two or all four columns of a matrix.

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x8, f32x16, u8x32, u8x64, u32x8, u32x16};

pub(crate) trait Columns<S: Simd> {
    /// One of the vectors that those columns fill.
    fn join(columns: [f32x4<S>; 4], span: usize) -> Self;
    fn column(self, index: usize) -> f32x4<S>;
    /// Each column, filled with its own element at `index`.
    fn spread(self, simd: S, index: usize) -> Self;
}

impl<S: Simd> Columns<S> for f32x4<S> {
    #[inline(always)]
    fn join(columns: [Self; 4], span: usize) -> Self {
        columns[span % 4]
    }

    #[inline(always)]
    fn column(self, _: usize) -> Self {
        self
    }

    #[inline(always)]
    fn spread(self, simd: S, index: usize) -> Self {
        Self::splat(simd, self[index % 4])
    }
}

impl<S: Simd> Columns<S> for f32x8<S> {
    #[inline(always)]
    fn join([a, b, c, d]: [f32x4<S>; 4], span: usize) -> Self {
        if span == 0 { a.combine(b) } else { c.combine(d) }
    }

    #[inline(always)]
    fn column(self, index: usize) -> f32x4<S> {
        let (low, high) = self.split();
        if index == 0 { low } else { high }
    }

    #[inline(always)]
    fn spread(self, simd: S, index: usize) -> Self {
        let bytes: u8x32<S> = u32x8::splat(simd, bytes_of(index)).bitcast();
        self.swizzle_dyn_within_blocks(bytes)
    }
}

impl<S: Simd> Columns<S> for f32x16<S> {
    #[inline(always)]
    fn join([a, b, c, d]: [f32x4<S>; 4], _: usize) -> Self {
        a.combine(b).combine(c.combine(d))
    }

    #[inline(always)]
    fn column(self, index: usize) -> f32x4<S> {
        let (low, high) = self.split();
        if index < 2 { low } else { high }.column(index % 2)
    }

    #[inline(always)]
    fn spread(self, simd: S, index: usize) -> Self {
        let bytes: u8x64<S> = u32x16::splat(simd, bytes_of(index)).bitcast();
        self.swizzle_dyn_within_blocks(bytes)
    }
}

/// The places of an element's four bytes within its column.
#[inline(always)]
fn bytes_of(index: usize) -> u32 {
    0x0302_0100 + 0x0404_0404 * index as u32
}
