//! Fixed-size storage for poses.

use core::fmt;
use core::ops::{Deref, DerefMut};

/// Zeroed floats, aligned for SIMD, to serve as a [`Rig`](super::Rig)'s scratch space or pose
/// memory where there is no allocator. The default 80 KiB fits 128 joints and 128 morph
/// weights in four layers of any kind.
///
/// A later release may raise the default, so write `Buffer` and not its number.
#[derive(Clone, PartialEq)]
#[repr(C, align(32))]
pub struct Buffer<const FLOATS: usize = 20_480>([f32; FLOATS]);

impl Buffer {
    /// A buffer of the default size.
    pub const fn new() -> Self {
        Self::ZEROED
    }
}

impl<const FLOATS: usize> Buffer<FLOATS> {
    /// A buffer of any size.
    pub const ZEROED: Self = Self([0.0; FLOATS]);
}

impl<const FLOATS: usize> Default for Buffer<FLOATS> {
    fn default() -> Self {
        Self::ZEROED
    }
}

impl<const FLOATS: usize> Deref for Buffer<FLOATS> {
    type Target = [f32];

    fn deref(&self) -> &[f32] {
        &self.0
    }
}

impl<const FLOATS: usize> DerefMut for Buffer<FLOATS> {
    fn deref_mut(&mut self) -> &mut [f32] {
        &mut self.0
    }
}

impl<const FLOATS: usize> AsRef<[f32]> for Buffer<FLOATS> {
    fn as_ref(&self) -> &[f32] {
        self
    }
}

impl<const FLOATS: usize> AsMut<[f32]> for Buffer<FLOATS> {
    fn as_mut(&mut self) -> &mut [f32] {
        self
    }
}

impl<const FLOATS: usize> fmt::Debug for Buffer<FLOATS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Buffer").field("len", &FLOATS).finish_non_exhaustive()
    }
}
