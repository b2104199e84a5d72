//! An array of instances of one machine. They are checked together, and then lent one at a time.

use super::call::{Access, Call, In, Out};
use super::instance::{Exclusive, Opened, Ticking};
use super::loaded::Machine;
use crate::status::{Result, Status};
use crate::types::Instance;

/// Handles that are not yet checked, but for the first one's machine.
pub struct Crowd<'c> {
    call: &'c Call,
    handles: &'c [In<Instance>],
    machine_handle: In<Machine>,
    pub machine: &'c Machine,
}

impl Call {
    /// Runs the body, unless there are no instances.
    pub fn crowd(
        &self,
        handles: In<Out<Instance>>,
        len: usize,
        body: impl FnOnce(Crowd) -> Result,
    ) -> Result {
        let handles: &[In<Instance>] = self.slice(In(handles.0.cast()), len)?;
        let Some(first) = handles.first() else { return Ok(()) };
        let first = self.find(first.0, Access::Write, |machine| self.handle(machine))?;
        body(Crowd {
            call: self,
            handles,
            machine_handle: first.machine_handle(),
            machine: first.machine,
        })
    }
}

impl Crowd<'_> {
    /// Holds each in turn. Claim all other arguments first, so that each is checked against them.
    pub fn each(self, mut body: impl FnMut(usize, Exclusive, &Ticking) -> Result) -> Result {
        let same = |machine: In<Machine>| {
            (machine.0 == self.machine_handle.0).then_some(self.machine).ok_or(Status::WrongMachine)
        };
        for handle in self.handles {
            let opened = self.call.find(handle.0, Access::Write, same)?;
            opened.check_free()?;
            self.call.check(opened.span()?, Access::Write)?;
        }
        self.handles.iter().enumerate().try_for_each(|(index, handle)| {
            // SAFETY: the loop above checked it, and only one is lent at a time.
            let opened = unsafe { Opened::again(handle.0, self.machine) };
            opened.tick(|character, ticking| body(index, character, ticking))
        })
    }
}
