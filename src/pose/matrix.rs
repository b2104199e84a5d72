//! Matrices, and their product.

use super::backend::{Arithmetic, Backend, Column};

/// A 4×4 matrix, column after column.
pub type Matrix = [f32; 16];

/// The top three rows of a [`Matrix`], row after row, as a shader takes them in three vectors.
pub type Matrix3x4 = [f32; 12];

pub(super) const IDENTITY: Matrix =
    [1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0];

/// The top three rows of a transform's matrix, column after column.
#[inline(always)]
pub(super) fn elements<F: Arithmetic>(
    one: F,
    t: [F; 3],
    [x, y, z, w]: [F; 4],
    [sx, sy, sz]: [F; 3],
) -> [F; 12] {
    let (x2, y2, z2) = (x + x, y + y, z + z);
    let (xx, yy, zz) = (x * x2, y * y2, z * z2);
    let (xy, xz, yz) = (x * y2, x * z2, y * z2);
    let (wx, wy, wz) = (w * x2, w * y2, w * z2);
    [
        (one - (yy + zz)) * sx,
        (xy + wz) * sx,
        (xz - wy) * sx,
        (xy - wz) * sy,
        (one - (xx + zz)) * sy,
        (yz + wx) * sy,
        (xz + wy) * sz,
        (yz - wx) * sz,
        (one - (xx + yy)) * sz,
        t[0],
        t[1],
        t[2],
    ]
}

#[inline(always)]
pub(super) fn columns(matrix: &Matrix) -> [&Column; 4] {
    let columns = matrix.as_chunks().0;
    [&columns[0], &columns[1], &columns[2], &columns[3]]
}

#[cfg_attr(feature = "simd", inline(always))]
pub(super) fn product<B: Backend>(b: B, left: &Matrix, right: &Matrix) -> Matrix {
    let ([x, y, z, w], mut result) = (columns(left), [0.0; 16]);
    let (x, y, z, w) = (b.span([x; 4], 0), b.span([y; 4], 0), b.span([z; 4], 0), b.span([w; 4], 0));
    for span in 0..B::SPANS {
        let by = b.span(columns(right), span);
        let first = x * b.spread(by, 0) + y * b.spread(by, 1);
        b.store_span(first + (z * b.spread(by, 2) + w * b.spread(by, 3)), &mut result, span);
    }
    result
}

/// A matrix as one of the two forms that are written.
#[inline(always)]
pub(super) fn in_form<const N: usize>(matrix: &Matrix) -> [f32; N] {
    let mut form = [0.0; N];
    for (at, element) in form.iter_mut().enumerate() {
        *element = matrix[if N == 16 { at } else { at % 4 * 4 + at / 4 } % 16];
    }
    form
}
