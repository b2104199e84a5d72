//! Objects in the caller's storage. Each starts with a tag, so that storage which was never made
//! into one, or holds another kind, is refused.

use core::cell::Cell;
use core::ffi::c_void;
use core::slice;

use super::call::{Access, Call, In, Out, Span};
use crate::status::{Result, Status};
use crate::types::{BITANIM_ALIGNMENT, Scratch};

/// What C's opaque pointer to a `T` really points at.
#[repr(C, align(8))]
pub struct Tagged<T> {
    pub(super) tag: [u8; 8],
    pub(super) value: T,
}

/// An object that never changes once it is loaded.
pub trait Handle: Sized + 'static {
    const TAG: [u8; 8];

    /// The caller's memory that it reads from.
    fn sources(&self) -> [Span; 2];
}

const SCRATCH_TAG: [u8; 8] = *b"ba:scrat";

/// What precedes the floats of scratch space.
struct ScratchHeader {
    len: usize,
    is_busy: Cell<bool>,
}

pub fn scratch_size(floats: usize) -> usize {
    size_of::<Tagged<ScratchHeader>>().saturating_add(floats.saturating_mul(size_of::<f32>()))
}

impl Call {
    pub(super) fn tag<T>(&self, pointer: *const T) -> Result<[u8; 8]> {
        let pointer = pointer.cast::<Tagged<()>>();
        self.check(Span::new(pointer, 1)?, Access::Read)?;
        // SAFETY: it is aligned, nothing is writing it, and no handle is smaller than its tag.
        Ok(unsafe { (*pointer).tag })
    }

    pub fn handle<T: Handle>(&self, pointer: In<T>) -> Result<&T> {
        if self.tag(pointer.0)? != T::TAG {
            return Err(Status::BadHandle);
        }
        let pointer = pointer.0.cast::<Tagged<T>>();
        self.claim(Span::new(pointer, 1)?, Access::Read)?;
        // SAFETY: only `create_handle` writes that tag, and a `T` is never changed.
        let value = unsafe { &(*pointer).value };
        value.sources().into_iter().try_for_each(|span| self.claim(span, Access::Read))?;
        Ok(value)
    }

    /// Starts `needed` bytes of storage with `header`, zeroes the rest, and gives C the handle.
    pub(super) fn create<H, P>(
        &self,
        (storage, size): (Out<c_void>, usize),
        needed: usize,
        header: H,
        out: Out<P>,
        handle: impl FnOnce(*mut H) -> P,
    ) -> Result {
        const { assert!(align_of::<H>() == BITANIM_ALIGNMENT) };
        let (start, needed) = (storage.0.cast::<H>(), needed.max(size_of::<H>()));
        Span::new(start, 0)?;
        if size < needed {
            return Err(Status::TooSmall);
        }
        self.claim(Span::new(start.cast::<u8>(), needed)?, Access::Write)?;
        self.put(out, handle(start))?;
        // SAFETY: the bytes are claimed for writing, and are aligned and long enough for an `H`.
        unsafe {
            start.cast::<u8>().write_bytes(0, needed);
            start.write(header);
        }
        Ok(())
    }

    pub fn create_handle<T: Handle>(
        &self,
        storage: (Out<c_void>, usize),
        value: T,
        out: Out<In<T>>,
    ) -> Result {
        self.create(storage, 0, Tagged { tag: T::TAG, value }, out, |start| In(start.cast()))
    }

    pub fn create_scratch(
        &self,
        storage: (Out<c_void>, usize),
        least_len: usize,
        out: Out<Out<Scratch>>,
    ) -> Result {
        let len = least_len.max(storage.1.saturating_sub(scratch_size(0)) / size_of::<f32>());
        let value = ScratchHeader { len, is_busy: Cell::new(false) };
        let header = Tagged { tag: SCRATCH_TAG, value };
        self.create(storage, scratch_size(len), header, out, |start| Out(start.cast()))
    }

    /// Lends the floats of scratch space, and refuses it to any hook meanwhile.
    pub fn with_scratch<R>(
        &self,
        pointer: Out<Scratch>,
        body: impl FnOnce(&mut [f32]) -> Result<R>,
    ) -> Result<R> {
        if self.tag(pointer.0)? != SCRATCH_TAG {
            return Err(Status::BadHandle);
        }
        let start = pointer.0.cast::<Tagged<ScratchHeader>>();
        self.check(Span::new(start, 1)?, Access::Write)?;
        // SAFETY: only `create_scratch` writes that tag, and the header is only ever shared.
        let header = unsafe { &(*start).value };
        self.claim(Span::new(start.cast::<u8>(), scratch_size(header.len))?, Access::Write)?;
        if header.is_busy.replace(true) {
            return Err(Status::Busy);
        }
        // SAFETY: `len` floats follow the header. The claim keeps them from the rest of this call,
        // and the flag from the calls that hooks make.
        let result = body(unsafe { slice::from_raw_parts_mut(start.add(1).cast(), header.len) });
        header.is_busy.set(false);
        result
    }
}
