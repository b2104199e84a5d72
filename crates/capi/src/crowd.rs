//! Many instances of one machine, steered and ticked together.

use core::ffi::c_void;

use bitanim::{BoolId, Control, FloatId, IntId, TriggerId};

use crate::ffi::{Character, In, Out, Plain, call};
use crate::hooks::{Caller, Hooks};
use crate::status::{Result, Status};
use crate::tick::{RootMotion, tick, with_scratch_for};
use crate::types::{Bool, Id, Instance, Scratch, boolean, index};

/// Checks every value before it sets any. A bad parameter is found at the first instance.
fn steer<C: Plain + 'static, V>(
    (instances, len): (In<Out<Instance>>, usize),
    values: In<C>,
    convert: impl Fn(C) -> Result<V>,
    set: impl Fn(&mut Control, V) -> Result,
) -> Status {
    call(|call| {
        call.crowd(instances, len, |crowd| {
            let values = call.slice(values, len)?;
            values.iter().try_for_each(|&value| convert(value).map(drop))?;
            crowd.each(|index, Character { machine, words, .. }, _| {
                let value = convert(*values.get(index).ok_or(Status::Other)?)?;
                set(&mut bitanim::Instance::from_words(words).control(machine.core())?, value)
            })
        })
    })
}

fn finite(value: f32) -> Result<f32> {
    value.is_finite().then_some(value).ok_or(Status::NotFinite)
}

/// `bitanim_tick` for each of `len` instances of one machine, in turn. Like all `crowd` calls, it
/// has the results of a loop, checks less often, and refuses a hook's handle.
///
/// `users` gives each instance's hooks their own pointer in place of `hooks->user`, and `motions`
/// takes each one's move. Each has `len` elements, or is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_crowd_tick(
    instances: In<Out<Instance>>,
    len: usize,
    scratch: Out<Scratch>,
    dt: f32,
    hooks: In<Hooks>,
    users: In<*mut c_void>,
    motions: Out<RootMotion>,
) -> Status {
    call(|call| {
        call.crowd(instances, len, |crowd| {
            let hooks = Hooks::read(call, hooks)?;
            let users = call.slice(users, if users.is_null() { 0 } else { len })?;
            let put_motion = call.optional_out_later(motions, len)?;
            with_scratch_for(call, crowd.machine, scratch, |scratch| {
                crowd.each(|index, character, ticking| {
                    let user = users.get(index).copied().unwrap_or(hooks.user);
                    let host = Caller { hooks: Hooks { user, ..hooks }, ticking };
                    tick(character, scratch, dt, host).map(|moved| put_motion(index, moved))
                })
            })
        })
    })
}

/// Sets a float in each instance, from `len` values.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_crowd_set_float(
    instances: In<Out<Instance>>,
    len: usize,
    parameter: Id,
    values: In<f32>,
) -> Status {
    steer((instances, len), values, finite, |control, value| {
        let parameter = FloatId::from_index(index(parameter)?);
        Ok(control.set_float(parameter, value)?)
    })
}

/// Sets an int in each instance, from `len` values.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_crowd_set_int(
    instances: In<Out<Instance>>,
    len: usize,
    parameter: Id,
    values: In<i32>,
) -> Status {
    steer((instances, len), values, Ok, |control, value| {
        let parameter = IntId::from_index(index(parameter)?);
        Ok(control.set_int(parameter, value)?)
    })
}

/// Sets or clears a flag in each instance, from `len` values.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_crowd_set_bool(
    instances: In<Out<Instance>>,
    len: usize,
    parameter: Id,
    values: In<Bool>,
) -> Status {
    steer((instances, len), values, boolean, |control, value| {
        let parameter = BoolId::from_index(index(parameter)?);
        Ok(control.set_bool(parameter, value)?)
    })
}

/// Fires a trigger in each instance whose value is 1, and leaves the others as they are.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_crowd_fire(
    instances: In<Out<Instance>>,
    len: usize,
    trigger: Id,
    values: In<Bool>,
) -> Status {
    steer((instances, len), values, boolean, |control, value| {
        let trigger = TriggerId::from_index(index(trigger)?);
        // Asking is enough to have a bad id refused.
        Ok(if value {
            control.fire(trigger)
        } else {
            control.view().is_pending(trigger).map(drop)
        }?)
    })
}
