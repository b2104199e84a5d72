//! Parameters, `play` and `finish`. All of these take a hook's handle too.

use bitanim::{BoolId, FloatId, IntId, LayerId, StateId, TriggerId};

use crate::ffi::{In, Out, call};
use crate::status::Status;
use crate::types::{Bool, Id, Instance, boolean, index};

/// Sets a float. NaN and the infinities are refused.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_set_float(instance: Out<Instance>, parameter: Id, value: f32) -> Status {
    call(|call| {
        call.control(instance, |control| {
            Ok(control.set_float(FloatId::from_index(index(parameter)?), value)?)
        })
    })
}

/// Sets an int.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_set_int(instance: Out<Instance>, parameter: Id, value: i32) -> Status {
    call(|call| {
        call.control(instance, |control| {
            Ok(control.set_int(IntId::from_index(index(parameter)?), value)?)
        })
    })
}

/// Sets or clears a flag.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_set_bool(instance: Out<Instance>, parameter: Id, value: Bool) -> Status {
    call(|call| {
        call.control(instance, |control| {
            Ok(control.set_bool(BoolId::from_index(index(parameter)?), boolean(value)?)?)
        })
    })
}

/// Makes a trigger pending, for the whole of its lifetime.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_fire(instance: Out<Instance>, trigger: Id) -> Status {
    call(|call| {
        call.control(instance, |control| Ok(control.fire(TriggerId::from_index(index(trigger)?))?))
    })
}

/// Takes back a trigger that is still pending.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_cancel(instance: Out<Instance>, trigger: Id) -> Status {
    call(|call| {
        call.control(
            instance,
            |control| Ok(control.cancel(TriggerId::from_index(index(trigger)?))?),
        )
    })
}

/// Has the state's layer fade to it over `seconds`, ahead of any transition in the table. Zero
/// seconds is a cut, and playing the current state restarts it. The latest call wins.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_play(instance: Out<Instance>, state: Id, seconds: f32) -> Status {
    call(|call| {
        call.control(instance, |control| {
            Ok(control.play(StateId::from_index(index(state)?), seconds)?)
        })
    })
}

/// Makes `ClipFinished` true in a layer, until it next enters a state.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_finish(instance: Out<Instance>, layer: Id) -> Status {
    call(|call| {
        call.control(instance, |control| Ok(control.finish(LayerId::from_index(index(layer)?))?))
    })
}

/// A float's value.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_get_float(
    instance: In<Instance>,
    parameter: Id,
    value: Out<f32>,
) -> Status {
    call(|call| {
        call.view(instance, |view| {
            call.put(value, view.float(FloatId::from_index(index(parameter)?))?)
        })
    })
}

/// A float as blends, weights, speeds and phases see it: without `smoothing`, its value.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_get_smoothed(
    instance: In<Instance>,
    parameter: Id,
    value: Out<f32>,
) -> Status {
    call(|call| {
        call.view(instance, |view| {
            call.put(value, view.smoothed(FloatId::from_index(index(parameter)?))?)
        })
    })
}

/// An int's value.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_get_int(
    instance: In<Instance>,
    parameter: Id,
    value: Out<i32>,
) -> Status {
    call(|call| {
        call.view(instance, |view| call.put(value, view.int(IntId::from_index(index(parameter)?))?))
    })
}

/// A flag's value.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_get_bool(
    instance: In<Instance>,
    parameter: Id,
    value: Out<Bool>,
) -> Status {
    call(|call| {
        call.view(instance, |view| {
            call.put(value, view.bool(BoolId::from_index(index(parameter)?))?.into())
        })
    })
}

/// Whether a trigger is waiting for a transition.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_is_pending(
    instance: In<Instance>,
    parameter: Id,
    value: Out<Bool>,
) -> Status {
    call(|call| {
        call.view(instance, |view| {
            call.put(value, view.is_pending(TriggerId::from_index(index(parameter)?))?.into())
        })
    })
}
