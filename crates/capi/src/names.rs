//! What a machine holds: ids, names and types.

use core::ffi::c_char;

use bitanim::{ClipId, EventId, FloatId, GuardId, LayerId, ParameterId, StateId};

use crate::ffi::{In, Machine, Out, call};
use crate::status::{Result, Status};
use crate::types::{Id, Text, index};

/// The kinds of thing that a machine names.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum Kind {
    /// The first, `Base`, has id 0.
    Layer = 0,
    /// `bitanim_find` looks in the first layer, and `bitanim_find_state` in any.
    State = 1,
    /// Of any type.
    Parameter = 2,
    /// Its id is the definition's `clip_index`.
    Clip = 3,
    /// The name of a clip event or of an `Emit` action.
    Event = 4,
    /// A question for the host.
    Guard = 5,
}

impl Kind {
    fn new(number: u32) -> Result<Self> {
        let all = [Self::Layer, Self::State, Self::Parameter, Self::Clip, Self::Event, Self::Guard];
        all.into_iter().find(|&kind| kind as u32 == number).ok_or(Status::BadValue)
    }

    fn count(self, machine: &bitanim::Machine) -> usize {
        match self {
            Self::Layer => machine.layers().len(),
            Self::State => machine.layers().map(|layer| machine.states(layer).len()).sum(),
            Self::Parameter => machine.parameters().len(),
            Self::Clip => machine.clips().len(),
            Self::Event => machine.events().len(),
            Self::Guard => machine.guards().len(),
        }
    }
}

/// The types of parameter.
#[repr(u32)]
pub enum ParameterType {
    Float = 0,
    Int = 1,
    Bool = 2,
    Trigger = 3,
}

/// How many things of a `BitanimKind` there are.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_count(machine: In<Machine>, kind: u32, count: Out<u32>) -> Status {
    call(|call| call.put(count, Kind::new(kind)?.count(call.handle(machine)?.core()) as u32))
}

/// The id of the thing of a `BitanimKind` with that name, even if names were stripped. It takes a
/// search, so keep the id.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_find(
    machine: In<Machine>,
    kind: u32,
    name: In<c_char>,
    id: Out<Id>,
) -> Status {
    call(|call| {
        let (machine, name) = (call.handle(machine)?.core(), call.name(name)?);
        let found = match Kind::new(kind)? {
            Kind::Layer => machine.id(name).map(LayerId::index),
            Kind::State => machine.id(name).map(StateId::index),
            Kind::Parameter => machine.id(name).map(ParameterId::index),
            Kind::Clip => machine.id(name).map(ClipId::index),
            Kind::Event => machine.id(name).map(EventId::index),
            Kind::Guard => machine.id(name).map(GuardId::index),
        };
        call.put(id, found?.into())
    })
}

/// The id of a layer's state.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_find_state(
    machine: In<Machine>,
    layer: Id,
    name: In<c_char>,
    state: Out<Id>,
) -> Status {
    call(|call| {
        let key = (LayerId::from_index(index(layer)?), call.name(name)?);
        call.put(state, call.handle(machine)?.core().id::<StateId>(key)?.index().into())
    })
}

/// The name of the thing of a `BitanimKind` with that id.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_name(machine: In<Machine>, kind: u32, id: Id, name: Out<Text>) -> Status {
    call(|call| {
        let (machine, kind, id) = (call.handle(machine)?.core(), Kind::new(kind)?, index(id)?);
        if usize::from(id) >= kind.count(machine) {
            return Err(Status::BadId);
        }
        let text = match kind {
            Kind::Layer => machine.name(LayerId::from_index(id)),
            Kind::State => machine.name(StateId::from_index(id)),
            // Parameters of all types share one run of indices.
            Kind::Parameter => machine.name(FloatId::from_index(id)),
            Kind::Clip => machine.name(ClipId::from_index(id)),
            Kind::Event => machine.name(EventId::from_index(id)),
            Kind::Guard => machine.name(GuardId::from_index(id)),
        };
        call.put(name, text.into())
    })
}

/// The name behind a `BitanimLoss`, from a machine that has it, such as the one that saved.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_name_of_hash(machine: In<Machine>, hash: u64, name: Out<Text>) -> Status {
    call(|call| {
        let text = call.handle(machine)?.core().name_of_hash(hash).ok_or(Status::UnknownName)?;
        call.put(name, Some(text).into())
    })
}

/// A parameter's type.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_parameter_type(
    machine: In<Machine>,
    parameter: Id,
    result: Out<ParameterType>,
) -> Status {
    call(|call| {
        let parameter = call.handle(machine)?.core().parameters().nth(index(parameter)?.into());
        let found = match parameter.ok_or(Status::BadId)? {
            ParameterId::Float(_) => ParameterType::Float,
            ParameterId::Int(_) => ParameterType::Int,
            ParameterId::Bool(_) => ParameterType::Bool,
            ParameterId::Trigger(_) => ParameterType::Trigger,
            _ => return Err(Status::Other),
        };
        call.put(result, found)
    })
}

/// The layer that a state belongs to.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_state_layer(machine: In<Machine>, state: Id, layer: Out<Id>) -> Status {
    call(|call| {
        let found = call.handle(machine)?.core().layer_of(StateId::from_index(index(state)?));
        call.put(layer, found.ok_or(Status::BadId)?.index().into())
    })
}

/// A clip's length in seconds, or -1 if neither the definition, its source nor the host gave one.
/// In edition 2 it counts from the clip's first key.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_clip_duration(
    machine: In<Machine>,
    clip: Id,
    seconds: Out<f32>,
) -> Status {
    call(|call| {
        let machine = call.handle(machine)?.core();
        let clip = machine.id(ClipId::from_index(index(clip)?))?;
        call.put(seconds, machine.duration(clip).unwrap_or(-1.0))
    })
}

/// The edition of a machine's definition, which sets its rules of timing: 1 or 2.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_edition(machine: In<Machine>, edition: Out<u32>) -> Status {
    call(|call| call.put(edition, call.handle(machine)?.core().edition()))
}
