//! The vector back ends: SSE2, AVX2, AVX-512, NEON and WebAssembly's simd128.

use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x4};

use super::backend::{Backend, Column, Kernel, RowBytes, Scalar};
use super::columns::Columns;
use super::layout::Row;
use crate::table::clips::{LANES, ROW_BYTES};

/// Runs `kernel` on the widest back end there is. Without `std`, that is the one built for.
///
/// `--cfg disable_dispatch_avx512` keeps x86 to AVX2, as it does in the rest of `fearless_simd`,
/// and `--cfg disable_dispatch_avx2` keeps it to SSE2.
#[inline]
pub(crate) fn dispatch(kernel: &mut impl Kernel) {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    {
        const AVX2: bool = !cfg!(disable_dispatch_avx2);
        const AVX512: bool = AVX2 && !cfg!(disable_dispatch_avx512);
        let level = Level::try_detect().unwrap_or(Level::baseline());
        if AVX512 && let Some(avx512) = level.as_avx512() {
            return run_on(avx512, kernel);
        } else if AVX2 && let Some(avx2) = level.as_avx2() {
            return run_on(avx2, kernel);
        } else if let Some(sse2) = Level::baseline().as_sse2() {
            return run_on(sse2, kernel);
        }
    }
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    if let Some(neon) = Level::baseline().as_neon() {
        return run_on(neon, kernel);
    }
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    if let Some(simd128) = Level::baseline().as_wasm_simd128() {
        return run_on(simd128, kernel);
    }
    kernel.run(Scalar);
}

/// Never inlined, so that a kernel's symbol names its back end, in profiles and in CI's traces.
#[inline(never)]
pub(super) fn run_on<S: Vectors>(simd: S, kernel: &mut impl Kernel) {
    simd.vectorize(
        #[inline(always)]
        || kernel.run(simd),
    );
}

/// An instruction set, and its widest vector that is no wider than a row.
pub(crate) trait Vectors: Simd<f32s: Columns<Self>> {
    type Bytes: SimdBase<Self, Element = u8, ByteVector = Self::Bytes>;
    type Words: SimdInt<Self, Element = i32, ByteVector = Self::Bytes>;
    type Lanes: SimdFloat<Self, Element = f32, ByteVector = Self::Bytes> + SimdCvtFloat<Self::Words>;
}

macro_rules! vectors {
    ($($level:ident)*: $bytes:ident, $words:ident, $lanes:ident) => {$(
        impl Vectors for fearless_simd::$level {
            type Bytes = fearless_simd::$bytes<Self>;
            type Words = fearless_simd::$words<Self>;
            type Lanes = fearless_simd::$lanes<Self>;
        }
    )*};
}
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
vectors!(Sse2: u8x16, i32x4, f32x4);
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
vectors!(Avx2 Avx512: u8x32, i32x8, f32x8);
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
vectors!(Neon: u8x16, i32x4, f32x4);
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
vectors!(WasmSimd128: u8x16, i32x4, f32x4);

#[inline(always)]
fn words<S: Vectors>(simd: S, row: &RowBytes, part: usize) -> S::Words {
    let len = ROW_BYTES / S::PARTS;
    <S as Vectors>::Bytes::from_slice(simd, &row[part % S::PARTS * len..][..len]).bitcast()
}

impl<S: Vectors> Backend for S {
    type Floats = S::Lanes;
    type Columns = S::f32s;
    const PARTS: usize = LANES / S::Lanes::LEN;
    const SPANS: usize = 16 / S::f32s::LEN;

    #[inline(always)]
    fn splat(self, value: f32) -> S::Lanes {
        S::Lanes::splat(self, value)
    }

    #[inline(always)]
    fn load(self, row: &Row, part: usize) -> S::Lanes {
        S::Lanes::from_slice(self, &row[part % Self::PARTS * S::Lanes::LEN..][..S::Lanes::LEN])
    }

    #[inline(always)]
    fn load_bytes(self, row: &RowBytes, part: usize) -> S::Lanes {
        words(self, row, part).bitcast()
    }

    #[inline(always)]
    fn store(self, value: S::Lanes, row: &mut Row, part: usize) {
        value.store_slice(&mut row[part % Self::PARTS * S::Lanes::LEN..][..S::Lanes::LEN]);
    }

    #[inline(always)]
    fn sqrt(self, value: S::Lanes) -> S::Lanes {
        value.sqrt()
    }

    #[inline(always)]
    fn abs(self, value: S::Lanes) -> S::Lanes {
        value.abs()
    }

    #[inline(always)]
    fn flip(self, value: S::Lanes, sign: S::Lanes) -> S::Lanes {
        (value.bitcast::<S::Words>() ^ (sign.bitcast::<S::Words>() & i32::MIN)).bitcast()
    }

    #[inline(always)]
    fn if_less(self, a: S::Lanes, b: S::Lanes, then: S::Lanes, otherwise: S::Lanes) -> S::Lanes {
        a.simd_lt(b).select(then, otherwise)
    }

    #[inline(always)]
    fn field(self, row: &RowBytes, part: usize, mask: u32) -> S::Lanes {
        (words(self, row, part) & mask.cast_signed()).to_float()
    }

    #[inline(always)]
    fn shifted(self, value: S::Lanes, bits: u32) -> S::Lanes {
        (value.bitcast::<S::Words>() << bits).to_float()
    }

    #[inline(always)]
    fn any_negative(self, value: S::Lanes) -> bool {
        value.simd_lt(0.0).any_true()
    }

    #[inline(always)]
    fn span(self, columns: [&Column; 4], span: usize) -> S::f32s {
        let [a, b, c, d] = columns;
        let columns = [
            f32x4::load_array_ref(self, a),
            f32x4::load_array_ref(self, b),
            f32x4::load_array_ref(self, c),
            f32x4::load_array_ref(self, d),
        ];
        S::f32s::join(columns, span)
    }

    #[inline(always)]
    fn spread(self, columns: S::f32s, index: usize) -> S::f32s {
        columns.spread(self, index % 4)
    }

    #[inline(always)]
    fn repeat(self, spans: &[S::f32s; 4], column: usize) -> S::f32s {
        let each = 4 / Self::SPANS;
        S::f32s::block_splat(spans[column / each % 4].column(column % each))
    }

    #[inline(always)]
    fn only_last(self, columns: S::f32s) -> S::f32s {
        let (none, last) = (f32x4::splat(self, -0.0), columns.column(4 / Self::SPANS - 1));
        S::f32s::join([none, none, none, last], Self::SPANS - 1)
    }

    #[inline(always)]
    fn store_span(self, value: S::f32s, matrix: &mut [f32; 16], span: usize) {
        value.store_slice(&mut matrix[span % Self::SPANS * S::f32s::LEN..][..S::f32s::LEN]);
    }
}
