//! The vector back ends: SSE2, AVX2, NEON and WebAssembly's simd128.

use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x4};

use super::backend::{Backend, Kernel, RowBytes, Scalar};
use super::layout::Row;
use crate::table::clips::{LANES, ROW_BYTES};

/// Runs `kernel` on the widest back end there is. Without `std`, that is the one built for.
///
/// `--cfg disable_dispatch_avx2` keeps x86 to SSE2, as it does in the rest of `fearless_simd`.
#[inline]
pub(crate) fn dispatch(kernel: &mut impl Kernel) {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    {
        let level = Level::try_detect().unwrap_or(Level::baseline());
        if let Some(avx2) = level.as_avx2().filter(|_| !cfg!(disable_dispatch_avx2)) {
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
pub(super) fn run_on<S: Simd>(simd: S, kernel: &mut impl Kernel) {
    simd.vectorize(
        #[inline(always)]
        || kernel.run(simd),
    );
}

#[inline(always)]
fn words<S: Simd>(simd: S, row: &RowBytes, part: usize) -> S::u32s {
    let len = ROW_BYTES / S::PARTS;
    S::u8s::from_slice(simd, &row[part % S::PARTS * len..][..len]).bitcast()
}

impl<S: Simd> Backend for S {
    type Floats = S::f32s;
    type Column = f32x4<S>;
    const PARTS: usize = LANES / S::f32s::LEN;

    #[inline(always)]
    fn splat(self, value: f32) -> S::f32s {
        S::f32s::splat(self, value)
    }

    #[inline(always)]
    fn load(self, row: &Row, part: usize) -> S::f32s {
        S::f32s::from_slice(self, &row[part % Self::PARTS * S::f32s::LEN..][..S::f32s::LEN])
    }

    #[inline(always)]
    fn load_bytes(self, row: &RowBytes, part: usize) -> S::f32s {
        words(self, row, part).bitcast()
    }

    #[inline(always)]
    fn store(self, value: S::f32s, row: &mut Row, part: usize) {
        value.store_slice(&mut row[part % Self::PARTS * S::f32s::LEN..][..S::f32s::LEN]);
    }

    #[inline(always)]
    fn column(self, values: [f32; 4]) -> f32x4<S> {
        values.simd_into(self)
    }

    #[inline(always)]
    fn sqrt(self, value: S::f32s) -> S::f32s {
        value.sqrt()
    }

    #[inline(always)]
    fn abs(self, value: S::f32s) -> S::f32s {
        value.abs()
    }

    #[inline(always)]
    fn flip(self, value: S::f32s, sign: S::f32s) -> S::f32s {
        (value.bitcast::<S::u32s>() ^ (sign.bitcast::<S::u32s>() & 0x8000_0000)).bitcast()
    }

    #[inline(always)]
    fn if_less(self, a: S::f32s, b: S::f32s, then: S::f32s, otherwise: S::f32s) -> S::f32s {
        a.simd_lt(b).select(then, otherwise)
    }

    #[inline(always)]
    fn field(self, row: &RowBytes, part: usize, mask: u32) -> S::f32s {
        (words(self, row, part) & mask).bitcast::<S::i32s>().to_float()
    }
}
