//! The pointers of one call from C, and the checks that make them references.
//!
//! Safety rests on two things. C promises that a pointer which is not null is good for as much
//! memory as the call says, which no other thread writes and no hook touches. [`Call`] checks the
//! rest: null, alignment, length, and that nothing to be written overlaps anything else.

use core::cell::Cell;
use core::ffi::{CStr, c_char, c_void};
use core::mem::MaybeUninit;
use core::{ptr, slice};

use super::layout::{Growing, Plain};
use crate::status::{Result, Status};

/// A `const T *` from C. Rust code outside `ffi` cannot make one.
#[repr(transparent)]
pub struct In<T>(pub(super) *const T);

impl<T> Clone for In<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for In<T> {}

// SAFETY: any bits are a raw pointer.
unsafe impl<T> Plain for In<T> {}

/// A `T *` from C.
#[repr(transparent)]
pub struct Out<T>(pub(super) *mut T);

impl<T> In<T> {
    pub fn is_null(&self) -> bool {
        self.0.is_null()
    }
}

impl<T> Out<T> {
    pub fn is_null(&self) -> bool {
        self.0.is_null()
    }
}

impl In<c_void> {
    pub fn bytes(self) -> In<u8> {
        In(self.0.cast())
    }
}

impl Out<c_void> {
    pub fn bytes(self) -> Out<u8> {
        Out(self.0.cast())
    }
}

/// A range of addresses.
#[derive(Clone, Copy, Default)]
pub struct Span {
    start: usize,
    end: usize,
}

impl Span {
    pub fn of<T>(items: &[T]) -> Self {
        let range = items.as_ptr_range();
        Self { start: range.start.addr(), end: range.end.addr() }
    }

    pub(super) fn new<T>(pointer: *const T, len: usize) -> Result<Self> {
        if pointer.is_null() {
            return Err(Status::Null);
        }
        if !pointer.is_aligned() {
            return Err(Status::Misaligned);
        }
        let size = len.checked_mul(size_of::<T>()).filter(|&size| isize::try_from(size).is_ok());
        let end = size.and_then(|size| pointer.addr().checked_add(size));
        Ok(Self { start: pointer.addr(), end: end.ok_or(Status::BadSize)? })
    }

    fn overlaps(self, other: Self) -> bool {
        self.start.max(other.start) < self.end.min(other.end)
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Access {
    #[default]
    Read,
    Write,
}

/// The memory that one call has borrowed so far.
#[derive(Default)]
pub struct Call {
    claims: [Cell<(Span, Access)>; 9],
    count: Cell<usize>,
}

/// Runs the body of an exported function.
#[inline]
pub fn call(body: impl FnOnce(&Call) -> Result) -> Status {
    body(&Call::default()).err().unwrap_or(Status::Ok)
}

impl Call {
    pub(super) fn check(&self, span: Span, access: Access) -> Result {
        let mut claims = self.claims.iter().take(self.count.get()).map(Cell::get);
        let clashes = claims.any(|(other, other_access)| {
            span.overlaps(other) && (access == Access::Write || other_access == Access::Write)
        });
        if clashes { Err(Status::Overlap) } else { Ok(()) }
    }

    pub(super) fn claim(&self, span: Span, access: Access) -> Result {
        self.check(span, access)?;
        self.claims.get(self.count.get()).ok_or(Status::Other)?.set((span, access));
        self.count.update(|count| count + 1);
        Ok(())
    }

    /// An array that C has promised to keep, unchanged, for as long as the handle made from it.
    pub fn keep<T: Plain>(&self, pointer: In<T>, len: usize) -> Result<&'static [T]> {
        if len == 0 {
            return Ok(&[]);
        }
        self.claim(Span::new(pointer.0, len)?, Access::Read)?;
        // SAFETY: the span is claimed for reading, and any bits are a `T`.
        Ok(unsafe { slice::from_raw_parts(pointer.0, len) })
    }

    pub fn slice<T: Plain + 'static>(&self, pointer: In<T>, len: usize) -> Result<&[T]> {
        self.keep(pointer, len)
    }

    /// An array to fill, of which nothing is read.
    #[expect(clippy::mut_from_ref, reason = "a claim is granted only once")]
    pub fn blanks<T>(&self, pointer: Out<T>, len: usize) -> Result<&mut [MaybeUninit<T>]> {
        if len == 0 {
            return Ok(&mut []);
        }
        self.claim(Span::new(pointer.0, len)?, Access::Write)?;
        // SAFETY: the span is claimed for writing, so nothing else in this call reaches it.
        Ok(unsafe { slice::from_raw_parts_mut(pointer.0.cast(), len) })
    }

    #[expect(clippy::mut_from_ref, reason = "a claim is granted only once")]
    pub fn slice_mut<T: Plain>(&self, pointer: Out<T>, len: usize) -> Result<&mut [T]> {
        let blanks = self.blanks(pointer, len)?;
        // SAFETY: any bits are a `T`, and to Rust, C's memory holds some bits.
        Ok(unsafe { blanks.assume_init_mut() })
    }

    /// A place for a result.
    pub fn out<T>(&self, pointer: Out<T>) -> Result<&mut MaybeUninit<T>> {
        self.blanks(pointer, 1)?.first_mut().ok_or(Status::Other)
    }

    /// A place for a result that C may not want.
    pub fn optional_out<T>(&self, pointer: Out<T>) -> Result<Option<&mut MaybeUninit<T>>> {
        (!pointer.is_null()).then(|| self.out(pointer)).transpose()
    }

    /// An array that C may not want, filled an index at a time. No reference is held meanwhile,
    /// so hooks may use the place.
    pub fn optional_out_later<T>(&self, pointer: Out<T>, len: usize) -> Result<impl Fn(usize, T)> {
        let len = if pointer.is_null() { 0 } else { self.blanks(Out(pointer.0), len)?.len() };
        Ok(move |index, value| {
            if index < len {
                // SAFETY: it is claimed for writing.
                unsafe { pointer.0.add(index).write(value) };
            }
        })
    }

    pub fn get<T: Plain + 'static>(&self, pointer: In<T>) -> Result<T> {
        self.slice(pointer, 1)?.first().copied().ok_or(Status::Other)
    }

    pub fn array<T: Plain + 'static, const N: usize>(&self, pointer: In<T>) -> Result<[T; N]> {
        self.slice(pointer, N)?.first_chunk().copied().ok_or(Status::Other)
    }

    pub fn put<T>(&self, pointer: Out<T>, value: T) -> Result {
        self.out(pointer)?.write(value);
        Ok(())
    }

    /// A struct from a newer header is refused, since its new fields would be ignored.
    pub fn get_growing<T: Growing + Plain + 'static>(&self, pointer: In<T>) -> Result<T> {
        let is_known = self.declared_size(pointer.0)? == size_of::<T>();
        if is_known { self.get(pointer) } else { Err(Status::BadSize) }
    }

    /// Fills the fields that the caller's header and ours both have, and sets `size` to theirs.
    pub fn put_growing<T: Growing>(&self, pointer: Out<T>, value: T) -> Result {
        let size = match self.declared_size(pointer.0)? {
            declared if declared >= size_of::<T>() => size_of::<T>(),
            declared if declared == T::FIRST_SIZE => declared,
            _ => return Err(Status::BadSize),
        };
        Span::new(pointer.0, 0)?;
        self.claim(Span::new(pointer.0.cast::<u8>(), size)?, Access::Write)?;
        // SAFETY: the bytes are claimed for writing, are no more than a `T`, and start with a `usize`.
        unsafe {
            pointer.0.cast::<u8>().copy_from_nonoverlapping(ptr::from_ref(&value).cast(), size);
            pointer.0.cast::<usize>().write(size);
        }
        Ok(())
    }

    fn declared_size<T: Growing>(&self, pointer: *const T) -> Result<usize> {
        self.check(Span::new(pointer.cast::<usize>(), 1)?, Access::Read)?;
        // SAFETY: every version of the struct starts with a `usize`, and nothing is writing it.
        Ok(unsafe { pointer.cast::<usize>().read() })
    }

    pub fn name(&self, pointer: In<c_char>) -> Result<&str> {
        self.check(Span::new(pointer.0, 1)?, Access::Read)?;
        // SAFETY: it is not null, and C promises the terminator.
        let bytes = unsafe { CStr::from_ptr(pointer.0) }.to_bytes();
        self.claim(Span::of(bytes), Access::Read)?;
        str::from_utf8(bytes).or(Err(Status::NotUtf8))
    }
}
