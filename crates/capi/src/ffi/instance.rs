//! An instance in the caller's storage, and its loan to hooks.
//!
//! While a tick holds the instance, its own handle is refused. Hooks get a second handle, which
//! leads to the `Control` or `View` that the core lent them, and to nothing once they return.

use core::cell::Cell;
use core::ffi::c_void;
use core::mem::offset_of;
use core::{ptr, slice};

use bitanim::{Control, View};

use super::call::{Access, Call, In, Out, Span};
use super::loaded::Machine;
use crate::status::{Result, Status};
use crate::types::Instance;

const TAG: [u8; 8] = *b"ba:insta";
const HOOK_TAG: [u8; 8] = *b"ba:hooks";

/// What precedes an instance's words and its pose memory.
#[repr(C, align(8))]
struct Header {
    tag: [u8; 8],
    /// A hook's handle points here.
    hook_tag: [u8; 8],
    machine: *const Machine,
    shape: Shape,
    loan: Cell<Loan>,
}

/// The lengths of an instance's two arrays.
#[derive(Clone, Copy)]
pub struct Shape {
    pub words: usize,
    pub floats: usize,
}

impl Shape {
    pub fn size(self) -> usize {
        let items = self.words.saturating_add(self.floats);
        size_of::<Header>().saturating_add(items.saturating_mul(size_of::<u32>()))
    }
}

/// Who has the instance. The lifetimes are erased: a pointer is here only while its hook runs.
#[derive(Clone, Copy)]
enum Loan {
    Nobody,
    Tick,
    Hook(*mut Control<'static>),
    Guard(*const View<'static>),
}

/// An instance that no tick holds.
pub struct Character<'c, W, F> {
    pub machine: &'c Machine,
    pub words: W,
    pub memory: F,
}

type Shared<'c> = Character<'c, &'c [u32], &'c [f32]>;
pub type Exclusive<'c> = Character<'c, &'c mut [u32], &'c mut [f32]>;

/// A checked handle of either kind.
pub(super) struct Opened<'c> {
    start: *mut Header,
    header: &'c Header,
    pub machine: &'c Machine,
    is_hook: bool,
}

impl<'c> Opened<'c> {
    /// # Safety
    ///
    /// `find` must have accepted it for writing, as the own handle of an instance of `machine`.
    /// Nothing that the call has claimed may overlap it.
    pub unsafe fn again(pointer: *const Instance, machine: &'c Machine) -> Self {
        let start = pointer.cast::<Header>().cast_mut();
        // SAFETY: as in `find`.
        Self { start, header: unsafe { &*start }, machine, is_hook: false }
    }

    /// Refuses a hook's handle, and an instance that a tick holds.
    pub fn check_free(&self) -> Result {
        match self.header.loan.get() {
            Loan::Nobody if self.is_hook => Err(Status::BadHandle),
            Loan::Nobody => Ok(()),
            _ => Err(Status::Busy),
        }
    }

    pub fn machine_handle(&self) -> In<Machine> {
        In(self.header.machine)
    }

    pub fn span(&self) -> Result<Span> {
        Span::new(self.start.cast::<u8>(), self.header.shape.size())
    }

    fn arrays(&self) -> Result<(*mut u32, *mut f32)> {
        self.check_free()?;
        let words = self.start.wrapping_add(1).cast::<u32>();
        Ok((words, words.wrapping_add(self.header.shape.words).cast()))
    }

    fn shared(self) -> Result<Shared<'c>> {
        let ((words, memory), shape) = (self.arrays()?, self.header.shape);
        // SAFETY: the arrays follow the header and are claimed, and no tick holds them.
        let (words, memory) = unsafe {
            (slice::from_raw_parts(words, shape.words), slice::from_raw_parts(memory, shape.floats))
        };
        Ok(Character { machine: self.machine, words, memory })
    }

    /// Only for a handle that was opened for writing.
    pub fn exclusive(self) -> Result<Exclusive<'c>> {
        let ((words, memory), shape) = (self.arrays()?, self.header.shape);
        // SAFETY: as in `shared`, and the claim is for writing.
        let (words, memory) = unsafe {
            let words = slice::from_raw_parts_mut(words, shape.words);
            (words, slice::from_raw_parts_mut(memory, shape.floats))
        };
        Ok(Character { machine: self.machine, words, memory })
    }

    /// Holds it for a body that calls C. Only for a handle that was opened for writing.
    pub fn tick<R>(self, body: impl FnOnce(Exclusive, &Ticking) -> Result<R>) -> Result<R> {
        let handle = self.start.wrapping_byte_add(offset_of!(Header, hook_tag)).cast();
        let ticking = Ticking { loan: &self.header.loan, handle };
        let character = self.exclusive()?;
        ticking.lend(Loan::Tick, || body(character, &ticking))
    }
}

impl Call {
    /// `describe` sees the checked machine, and gives the instance's shape.
    pub fn create_instance(
        &self,
        storage: (Out<c_void>, usize),
        machine: In<Machine>,
        describe: impl FnOnce(&Machine) -> Result<Shape>,
        out: Out<Out<Instance>>,
    ) -> Result<Exclusive<'_>> {
        let (start, pointer) = (storage.0.0.cast::<Header>(), machine.0);
        let machine = self.handle(machine)?;
        let (shape, loan) = (describe(machine)?, Cell::new(Loan::Nobody));
        let header = Header { tag: TAG, hook_tag: HOOK_TAG, machine: pointer, shape, loan };
        self.create(storage, shape.size(), header, out, |start| Out(start.cast()))?;
        // SAFETY: `create` has claimed the storage and written the header.
        Opened { start, header: unsafe { &*start }, machine, is_hook: false }.exclusive()
    }

    /// Finds the header behind a handle, and claims nothing. `machine` checks the header's pointer.
    #[inline]
    pub(super) fn find<'c>(
        &'c self,
        pointer: *const Instance,
        access: Access,
        machine: impl FnOnce(In<Machine>) -> Result<&'c Machine>,
    ) -> Result<Opened<'c>> {
        let (is_hook, start) = match self.tag(pointer)? {
            TAG => (false, pointer),
            HOOK_TAG => (true, pointer.wrapping_byte_sub(offset_of!(Header, hook_tag))),
            _ => return Err(Status::BadHandle),
        };
        let start = start.cast::<Header>().cast_mut();
        self.check(Span::new(start, 1)?, access)?;
        // SAFETY: only `create_instance` writes those tags, and the header is only ever shared.
        let header = unsafe { &*start };
        Ok(Opened { start, header, machine: machine(In(header.machine))?, is_hook })
    }

    fn open(&self, pointer: *const Instance, access: Access) -> Result<Opened<'_>> {
        let opened = self.find(pointer, access, |machine| self.handle(machine))?;
        self.claim(opened.span()?, access)?;
        Ok(opened)
    }

    pub fn character(&self, pointer: In<Instance>) -> Result<Shared<'_>> {
        self.open(pointer.0, Access::Read)?.shared()
    }

    pub fn character_mut(&self, pointer: Out<Instance>) -> Result<Exclusive<'_>> {
        self.open(pointer.0, Access::Write)?.exclusive()
    }

    /// Reads an instance, by its own handle or a hook's.
    pub fn view(&self, pointer: In<Instance>, body: impl FnOnce(View) -> Result) -> Result {
        let opened = self.open(pointer.0, Access::Read)?;
        match opened.header.loan.get() {
            // SAFETY: the hook that was lent it is still running, and `body` calls no C.
            Loan::Hook(control) if opened.is_hook => body(unsafe { &*control }.view()),
            // SAFETY: likewise.
            Loan::Guard(view) if opened.is_hook => body(unsafe { *view }),
            _ => {
                let Character { machine, words, .. } = opened.shared()?;
                body(bitanim::Instance::from_words(words).view(machine.core())?)
            }
        }
    }

    /// Steers an instance, by its own handle or a hook's.
    pub fn control(
        &self,
        pointer: Out<Instance>,
        body: impl FnOnce(&mut Control) -> Result,
    ) -> Result {
        let opened = self.open(pointer.0, Access::Write)?;
        match opened.header.loan.get() {
            // SAFETY: the hook that was lent it is still running, and `body` calls no C, so this
            // is the only reference in use.
            Loan::Hook(control) if opened.is_hook => body(unsafe { &mut *control }),
            _ => {
                let Character { machine, words, .. } = opened.exclusive()?;
                body(&mut bitanim::Instance::from_words(words).control(machine.core())?)
            }
        }
    }

    /// Holds an instance for a body that calls C.
    pub fn tick(
        &self,
        pointer: Out<Instance>,
        body: impl FnOnce(Exclusive, &Ticking) -> Result,
    ) -> Result {
        self.open(pointer.0, Access::Write)?.tick(body)
    }
}

/// An instance that a tick holds.
pub struct Ticking<'c> {
    loan: &'c Cell<Loan>,
    handle: *mut Instance,
}

impl Ticking<'_> {
    pub fn lend_control(&self, control: &mut Control, hook: impl FnOnce(Out<Instance>)) {
        self.lend(Loan::Hook(ptr::from_mut(control).cast()), || hook(Out(self.handle)));
    }

    pub fn lend_view<R>(&self, view: View, guard: impl FnOnce(In<Instance>) -> R) -> R {
        self.lend(Loan::Guard(ptr::from_ref(&view).cast()), || guard(In(self.handle)))
    }

    fn lend<R>(&self, loan: Loan, body: impl FnOnce() -> R) -> R {
        let before = self.loan.replace(loan);
        let result = body();
        self.loan.set(before);
        result
    }
}
