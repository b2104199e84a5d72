//! The tick, and root motion.

use crate::ffi::{Call, Character, Exclusive, In, Machine, Out, call};
use crate::hooks::{Caller, Hooks};
use crate::status::{Result, Status};
use crate::types::{Id, Instance, Scratch, id_or_none};

/// A character's move in one tick, in its own frame at the tick's start, with +Y up. To follow it,
/// add the translation, turned by the character's rotation, and then multiply that rotation by this
/// one on the right.
#[repr(C)]
pub struct RootMotion {
    /// Its y is zero unless the definition's root axes have `Y`.
    pub translation: [f32; 3],
    /// The turn about +Y, as a quaternion: x, y, z, w.
    pub rotation: [f32; 4],
}

/// Lends scratch space, which a machine without clips does not need.
pub(crate) fn with_scratch_for<R>(
    call: &Call,
    machine: &Machine,
    scratch: Out<Scratch>,
    body: impl FnOnce(&mut [f32]) -> Result<R>,
) -> Result<R> {
    if machine.rig().is_some() { call.with_scratch(scratch, body) } else { body(&mut []) }
}

pub(crate) fn tick(
    Character { machine, words, memory }: Exclusive,
    scratch: &mut [f32],
    dt: f32,
    mut host: Caller,
) -> Result<RootMotion> {
    let mut instance = bitanim::Instance::from_words(words);
    let moved = match machine.rig() {
        Some(rig) => rig.tick(&mut instance, memory, scratch, dt, &mut host)?,
        None => instance.tick(machine.core(), dt, &mut host).map(|()| Default::default())?,
    };
    Ok(RootMotion { translation: moved.translation, rotation: moved.rotation })
}

/// Runs hooks, takes transitions, and moves the clocks on by `dt` seconds. `hooks` and `motion` may
/// be NULL. A machine without clips ignores `scratch`, and never moves.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_tick(
    instance: Out<Instance>,
    scratch: Out<Scratch>,
    dt: f32,
    hooks: In<Hooks>,
    motion: Out<RootMotion>,
) -> Status {
    call(|call| {
        call.tick(instance, |character, ticking| {
            let host = Caller { hooks: Hooks::read(call, hooks)?, ticking };
            let put_motion = call.optional_out_later(motion, 1)?;
            with_scratch_for(call, character.machine, scratch, |scratch| {
                tick(character, scratch, dt, host).map(|moved| put_motion(0, moved))
            })
        })
    })
}

/// The joint whose travel a tick reports, or `BITANIM_NONE`.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_root_motion_joint(machine: In<Machine>, joint: Out<Id>) -> Status {
    call(|call| {
        let found = call.handle(machine)?.rig().and_then(bitanim::Rig::root_motion_joint);
        call.put(joint, id_or_none(found))
    })
}
