//! Picks the back end that runs a kernel.

use super::backend::Kernel;
#[cfg(feature = "simd")]
pub(crate) use super::simd::dispatch;

#[cfg(not(feature = "simd"))]
pub(crate) fn dispatch(kernel: &mut impl Kernel) {
    kernel.run(super::backend::Scalar);
}

/// A way to run kernels: on one back end, or on the [`Widest`].
pub(crate) trait Runner: Copy {
    fn run(self, kernel: &mut impl Kernel);
}

#[derive(Clone, Copy)]
pub(crate) struct Widest;

impl Runner for Widest {
    #[inline(always)]
    fn run(self, kernel: &mut impl Kernel) {
        dispatch(kernel);
    }
}
