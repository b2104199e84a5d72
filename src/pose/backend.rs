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

/// A column of a matrix.
pub(crate) type Column = [f32; 4];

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
    /// Whole columns of a matrix, side by side. A matrix takes [`Backend::SPANS`] of these.
    type Columns: Copy + Add<Output = Self::Columns> + Mul<Output = Self::Columns>;
    const PARTS: usize;
    const SPANS: usize;

    fn splat(self, value: f32) -> Self::Floats;
    fn load(self, row: &Row, part: usize) -> Self::Floats;
    fn load_bytes(self, row: &RowBytes, part: usize) -> Self::Floats;
    fn store(self, value: Self::Floats, row: &mut Row, part: usize);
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
    /// Each lane's bits, shifted up, read as a signed number.
    fn shifted(self, value: Self::Floats, bits: u32) -> Self::Floats;
    fn any_negative(self, value: Self::Floats) -> bool;

    /// One span of the matrix that has those columns.
    fn span(self, columns: [&Column; 4], span: usize) -> Self::Columns;
    /// Each column, filled with its own element at `index`.
    fn spread(self, columns: Self::Columns, index: usize) -> Self::Columns;
    /// One column of the matrix that has those spans, repeated.
    fn repeat(self, spans: &[Self::Columns; 4], column: usize) -> Self::Columns;
    /// The span with all but its last column made -0, which changes no bit of a sum.
    fn only_last(self, columns: Self::Columns) -> Self::Columns;
    fn store_span(self, value: Self::Columns, matrix: &mut [f32; 16], span: usize);

    #[inline(always)]
    fn load_block<const N: usize>(self, rows: &[Row; N], part: usize) -> [Self::Floats; N] {
        let mut values = [self.splat(0.0); N];
        for index in 0..N {
            values[index] = self.load(&rows[index], part);
        }
        values
    }

    /// [`Backend::if_less`], for whole values.
    #[inline(always)]
    fn choose<const N: usize>(
        self,
        (a, b): (Self::Floats, Self::Floats),
        mut then: [Self::Floats; N],
        otherwise: [Self::Floats; N],
    ) -> [Self::Floats; N] {
        for index in 0..N {
            then[index] = self.if_less(a, b, then[index], otherwise[index]);
        }
        then
    }

    #[inline(always)]
    fn store_block<const N: usize>(
        self,
        values: [Self::Floats; N],
        rows: &mut [Row; N],
        part: usize,
    ) {
        for index in 0..N {
            self.store(values[index], &mut rows[index], part);
        }
    }
}

/// Work that any back end can do.
pub(crate) trait Kernel {
    fn run<B: Backend>(&mut self, backend: B);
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
    type Columns = OneColumn;
    const PARTS: usize = LANES;
    const SPANS: usize = 4;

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

    #[inline(always)]
    fn shifted(self, value: f32, bits: u32) -> f32 {
        (value.to_bits() << bits).cast_signed() as f32
    }

    #[inline(always)]
    fn any_negative(self, value: f32) -> bool {
        value < 0.0
    }

    #[inline(always)]
    fn span(self, columns: [&Column; 4], span: usize) -> OneColumn {
        OneColumn(*columns[span % 4])
    }

    #[inline(always)]
    fn spread(self, OneColumn(column): OneColumn, index: usize) -> OneColumn {
        OneColumn([column[index % 4]; 4])
    }

    #[inline(always)]
    fn repeat(self, spans: &[OneColumn; 4], column: usize) -> OneColumn {
        spans[column % 4]
    }

    #[inline(always)]
    fn only_last(self, column: OneColumn) -> OneColumn {
        column
    }

    #[inline(always)]
    fn store_span(self, OneColumn(column): OneColumn, matrix: &mut [f32; 16], span: usize) {
        matrix.as_chunks_mut().0[span % 4] = column;
    }
}

#[derive(Clone, Copy)]
pub(crate) struct OneColumn(Column);

impl Add for OneColumn {
    type Output = Self;

    #[inline(always)]
    fn add(self, Self(b): Self) -> Self {
        let a = self.0;
        Self([a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]])
    }
}

impl Mul for OneColumn {
    type Output = Self;

    #[inline(always)]
    fn mul(self, Self(b): Self) -> Self {
        let a = self.0;
        Self([a[0] * b[0], a[1] * b[1], a[2] * b[2], a[3] * b[3]])
    }
}
