//! What the pose code needs from a processor, and the plain back end that every target has.
//!
//! Kernels are written once against [`Backend`], so each lane goes through the same IEEE operations
//! in the same order at any width. They are `inline(always)` and use no closures on vectors,
//! because only code inlined into the dispatcher gets its target features.

use core::ops::{Add, Div, Mul, Neg, Sub};

use super::layout::Row;
use crate::table::clips::{LANES, ROW_BYTES};

/// A row as a blob stores it.
pub(crate) type RowBytes = [u8; ROW_BYTES];

/// A float, or a vector of them.
pub(crate) trait Arithmetic:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + Add<f32, Output = Self>
    + Sub<f32, Output = Self>
    + Mul<f32, Output = Self>
{
}

impl<T> Arithmetic for T where
    T: Copy
        + Add<Output = T>
        + Sub<Output = T>
        + Mul<Output = T>
        + Div<Output = T>
        + Neg<Output = T>
        + Add<f32, Output = T>
        + Sub<f32, Output = T>
        + Mul<f32, Output = T>
{
}

/// An instruction set. It handles a row in [`Backend::PARTS`] vectors.
pub(crate) trait Backend: Copy {
    type Floats: Arithmetic;
    /// A matrix column.
    type Column: Copy
        + Add<Output = Self::Column>
        + Mul<f32, Output = Self::Column>
        + Into<[f32; 4]>;
    const PARTS: usize;

    fn splat(self, value: f32) -> Self::Floats;
    fn load(self, row: &Row, part: usize) -> Self::Floats;
    fn load_bytes(self, row: &RowBytes, part: usize) -> Self::Floats;
    fn store(self, value: Self::Floats, row: &mut Row, part: usize);
    fn column(self, values: [f32; 4]) -> Self::Column;
    fn sqrt(self, value: Self::Floats) -> Self::Floats;
    fn abs(self, value: Self::Floats) -> Self::Floats;
    /// `value`, negated where the sign bit of `sign` is set.
    fn flip(self, value: Self::Floats, sign: Self::Floats) -> Self::Floats;
    /// `then` where `a < b`, and `otherwise` elsewhere, as where either is NaN.
    fn if_less(
        self,
        a: Self::Floats,
        b: Self::Floats,
        then: Self::Floats,
        otherwise: Self::Floats,
    ) -> Self::Floats;
    /// Each lane's word, with only the bits of `mask` kept, read as a signed number.
    fn field(self, words: &RowBytes, part: usize, mask: u32) -> Self::Floats;

    #[inline(always)]
    fn load_block<const N: usize>(self, rows: &[Row; N], part: usize) -> [Self::Floats; N] {
        let mut values = [self.splat(0.0); N];
        for (value, row) in values.iter_mut().zip(rows) {
            *value = self.load(row, part);
        }
        values
    }

    #[inline(always)]
    fn store_block<const N: usize>(
        self,
        values: [Self::Floats; N],
        rows: &mut [Row; N],
        part: usize,
    ) {
        for (value, row) in values.iter().zip(rows) {
            self.store(*value, row, part);
        }
    }
}

/// Work that any back end can do.
pub(crate) trait Kernel {
    fn run<B: Backend>(&mut self, backend: B);
}

#[cfg(feature = "simd")]
pub(crate) use super::simd::dispatch;

#[cfg(not(feature = "simd"))]
pub(crate) fn dispatch(kernel: &mut impl Kernel) {
    kernel.run(Scalar);
}

/// One lane at a time.
#[derive(Clone, Copy)]
pub(crate) struct Scalar;

#[inline(always)]
fn word(row: &RowBytes, lane: usize) -> u32 {
    u32::from_le_bytes(row.as_chunks().0[lane % LANES])
}

impl Backend for Scalar {
    type Floats = f32;
    type Column = Column;
    const PARTS: usize = LANES;

    #[inline(always)]
    fn splat(self, value: f32) -> f32 {
        value
    }

    #[inline(always)]
    fn load(self, row: &Row, lane: usize) -> f32 {
        row[lane % LANES]
    }

    #[inline(always)]
    fn load_bytes(self, row: &RowBytes, lane: usize) -> f32 {
        f32::from_bits(word(row, lane))
    }

    #[inline(always)]
    fn store(self, value: f32, row: &mut Row, lane: usize) {
        row[lane % LANES] = value;
    }

    #[inline(always)]
    fn column(self, values: [f32; 4]) -> Column {
        Column(values)
    }

    #[inline(always)]
    fn sqrt(self, value: f32) -> f32 {
        libm::sqrtf(value)
    }

    #[inline(always)]
    fn abs(self, value: f32) -> f32 {
        value.abs()
    }

    #[inline(always)]
    fn flip(self, value: f32, sign: f32) -> f32 {
        if sign.is_sign_negative() { -value } else { value }
    }

    #[inline(always)]
    fn if_less(self, a: f32, b: f32, then: f32, otherwise: f32) -> f32 {
        if a < b { then } else { otherwise }
    }

    #[inline(always)]
    fn field(self, words: &RowBytes, lane: usize, mask: u32) -> f32 {
        (word(words, lane) & mask).cast_signed() as f32
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Column([f32; 4]);

impl Add for Column {
    type Output = Self;

    #[inline(always)]
    fn add(self, Self(b): Self) -> Self {
        let a = self.0;
        Self([a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]])
    }
}

impl Mul<f32> for Column {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f32) -> Self {
        let [x, y, z, w] = self.0;
        Self([x * factor, y * factor, z * factor, w * factor])
    }
}

impl From<Column> for [f32; 4] {
    #[inline(always)]
    fn from(column: Column) -> Self {
        column.0
    }
}
