//! What may be assumed of a type that C shares. A struct says so beside its definition.

use core::ffi::c_void;

use crate::types::Transform;

/// A type that C may fill with any bits.
///
/// # Safety
///
/// Every bit pattern must be a value.
pub unsafe trait Plain: Copy {}

macro_rules! plain {
    ($($type:ty),*) => {$(
        // SAFETY: these are numbers, a struct of numbers, and a raw pointer.
        unsafe impl Plain for $type {}
    )*};
}
plain!(u8, u32, i32, f32, Transform, *mut c_void);

/// A C struct that later releases may lengthen.
///
/// # Safety
///
/// It must be `repr(C)`, and start with its size as a `usize`.
pub unsafe trait Growing: Copy {
    /// Its size in the first header that had it.
    const FIRST_SIZE: usize = size_of::<Self>();
}
