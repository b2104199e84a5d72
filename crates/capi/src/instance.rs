//! Making instances and scratch space.

use core::ffi::c_void;

use bitanim::{Rig, StateId};

use crate::ffi::{Call, Character, Exclusive, In, Machine, Out, Shape, call, scratch_size};
use crate::status::{Result, Status};
use crate::types::{Id, Instance, Scratch, index, is_first_release_size};

/// A flag for a smaller instance. Its inertial transitions cut, and the oldest of too many fades is
/// dropped instead of frozen.
pub const BITANIM_WITHOUT_POSE_MEMORY: u32 = 1;

fn shape(machine: &Machine, flags: u32) -> Result<Shape> {
    let floats = match flags {
        0 => machine.rig().map_or(0, Rig::memory_len),
        BITANIM_WITHOUT_POSE_MEMORY => 0,
        _ => return Err(Status::BadValue),
    };
    Ok(Shape { words: machine.core().instance_words(), floats })
}

/// The first release asked for less, and that much still serves a machine that it could load.
fn shape_within(machine: &Machine, flags: u32, size: usize) -> Result<Shape> {
    let full = shape(machine, flags)?;
    let floats = machine.rig().map_or(0, Rig::least_memory_len).min(full.floats);
    let least = Shape { words: machine.core().least_instance_words(), floats };
    Ok(if is_first_release_size(size, least.size(), full.size()) { least } else { full })
}

fn scratch_len(machine: &Machine) -> usize {
    machine.rig().map_or(0, Rig::scratch_len)
}

fn reset(character: Exclusive) -> Result {
    bitanim::Instance::from_words(character.words).reset(character.machine.core())?;
    character.memory.fill(0.0);
    Ok(())
}

/// The bytes of storage that an instance takes, or 0 if `bitanim_instance_init` would refuse the
/// machine or the flags.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_instance_size(machine: In<Machine>, flags: u32) -> usize {
    Call::default().handle(machine).and_then(|machine| shape(machine, flags)).map_or(0, Shape::size)
}

/// Makes an instance, whose first tick enters the initial states. `flags` is 0 or
/// `BITANIM_WITHOUT_POSE_MEMORY`.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_instance_init(
    storage: Out<c_void>,
    storage_size: usize,
    machine: In<Machine>,
    flags: u32,
    instance: Out<Out<Instance>>,
) -> Status {
    call(|call| {
        let describe = |machine: &Machine| shape_within(machine, flags, storage_size);
        reset(call.create_instance((storage, storage_size), machine, describe, instance)?)
    })
}

/// Makes an instance as new, with default parameters. No state is exited.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_reset(instance: Out<Instance>) -> Status {
    call(|call| reset(call.character_mut(instance)?))
}

/// Makes a state's layer start there, and not in its initial state. If the instance has already
/// ticked, all its layers start again, and the parameters keep their values.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_start_in(instance: Out<Instance>, state: Id) -> Status {
    call(|call| {
        let Character { machine, words, .. } = call.character_mut(instance)?;
        let state = StateId::from_index(index(state)?);
        Ok(bitanim::Instance::from_words(words).start_in(machine.core(), state)?)
    })
}

/// The bytes of storage that a machine's scratch space takes, or 0 for a bad handle.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_scratch_size(machine: In<Machine>) -> usize {
    Call::default().handle(machine).map_or(0, |machine| scratch_size(scratch_len(machine)))
}

/// Makes scratch space of all the storage. It serves this machine, and any other that it is large
/// enough for.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_scratch_init(
    storage: Out<c_void>,
    storage_size: usize,
    machine: In<Machine>,
    scratch: Out<Out<Scratch>>,
) -> Status {
    call(|call| {
        call.create_scratch((storage, storage_size), scratch_len(call.handle(machine)?), scratch)
    })
}
