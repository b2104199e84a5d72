//! The tick, and the hooks that it calls.

use core::ffi::c_void;

use bitanim::{Control, GuardId, Host, StateId, View};

use crate::ffi::{Character, In, Out, Ticking, call};
use crate::load::Machine;
use crate::status::Status;
use crate::types::{BITANIM_NONE, Bool, Id, Instance, Scratch, id_or_none};

/// The kinds of event. Ignore any that you do not know.
#[repr(u32)]
pub enum EventKind {
    /// A state became current.
    Enter = 0,
    /// A state stopped being current. It may still be fading out.
    Exit = 1,
    /// An `Emit` action ran.
    Emit = 2,
    /// A clip played past one of its events.
    Clip = 3,
}

/// Something that happened in a tick. An id that its kind lacks is `BITANIM_NONE`. Later releases
/// may add fields at the end.
#[repr(C)]
pub struct Event {
    pub kind: EventKind,
    pub layer: Id,
    /// The state that was entered or exited, or that plays the clip.
    pub state: Id,
    /// For a clip's event.
    pub clip: Id,
    /// The name of an `Emit` or of a clip's event, as an id of `BITANIM_KIND_EVENT`.
    pub event: Id,
    /// For a clip's event, its state's weight within the layer. Otherwise 1.
    pub weight: f32,
    /// More than 1 only for a clip's event, in a tick longer than the clip's cycle.
    pub count: u32,
}

impl Event {
    fn new(event: bitanim::Event) -> Option<Self> {
        use bitanim::Event::{Clip, Emit, Enter, Exit};
        let plain = |kind, layer: bitanim::LayerId| Self {
            kind,
            layer: layer.index().into(),
            state: BITANIM_NONE,
            clip: BITANIM_NONE,
            event: BITANIM_NONE,
            weight: 1.0,
            count: 1,
        };
        Some(match event {
            Enter { layer, state, .. } => {
                Self { state: id(state), ..plain(EventKind::Enter, layer) }
            }
            Exit { layer, state, .. } => Self { state: id(state), ..plain(EventKind::Exit, layer) },
            Emit { layer, event, .. } => {
                Self { event: event.index().into(), ..plain(EventKind::Emit, layer) }
            }
            Clip { layer, state, clip, event, weight, count, .. } => Self {
                state: id(state),
                clip: clip.index().into(),
                event: event.index().into(),
                weight,
                count,
                ..plain(EventKind::Clip, layer)
            },
            _ => return None,
        })
    }
}

fn id(state: StateId) -> Id {
    state.index().into()
}

/// The game's side of a tick. Any of the functions may be NULL. None may throw or longjmp.
///
/// A hook's `instance` is a handle of its own, good until the hook returns. With it the hook may
/// read parameters and layers, and set, fire, cancel, play and finish; a guard may only read. Any
/// other use of it, and any use of the tick's own handle or scratch space, is `BITANIM_ERROR_BUSY`.
///
/// A transition calls `exit`, `transition` and `enter`, in that order. A fire or a play from those
/// three belongs to the next tick.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Hooks {
    /// `sizeof(BitanimHooks)`.
    pub size: usize,
    /// Handed to every function.
    pub user: *mut c_void,
    /// Receives every event, in order. The pointer is good until it returns.
    pub event: Option<extern "C" fn(user: *mut c_void, event: &Event)>,
    /// Called for each layer's current state, before any transition is chosen.
    pub update:
        Option<extern "C" fn(user: *mut c_void, instance: Out<Instance>, state: Id, dt: f32)>,
    /// Called while the state is still current, before its `on_exit` actions.
    pub exit: Option<extern "C" fn(user: *mut c_void, instance: Out<Instance>, state: Id)>,
    /// Called between the two states, before the transition's actions.
    pub transition:
        Option<extern "C" fn(user: *mut c_void, instance: Out<Instance>, from: Id, to: Id)>,
    /// Called once the state is current, before its `on_enter` actions.
    pub enter: Option<extern "C" fn(user: *mut c_void, instance: Out<Instance>, state: Id)>,
    /// Answers a `Guard` condition when it matters: anything but 0 is true. Without it, all are false.
    pub guard: Option<extern "C" fn(user: *mut c_void, instance: In<Instance>, guard: Id) -> Bool>,
}

struct Caller<'t> {
    hooks: Hooks,
    ticking: &'t Ticking<'t>,
}

impl Host for Caller<'_> {
    fn update(&mut self, control: &mut Control, state: StateId, dt: f32) {
        if let Some(hook) = self.hooks.update {
            self.ticking.lend_control(control, |lent| hook(self.hooks.user, lent, id(state), dt));
        }
    }

    fn exit(&mut self, control: &mut Control, state: StateId) {
        if let Some(hook) = self.hooks.exit {
            self.ticking.lend_control(control, |lent| hook(self.hooks.user, lent, id(state)));
        }
    }

    fn transition(&mut self, control: &mut Control, from: StateId, to: StateId) {
        if let Some(hook) = self.hooks.transition {
            self.ticking
                .lend_control(control, |lent| hook(self.hooks.user, lent, id(from), id(to)));
        }
    }

    fn enter(&mut self, control: &mut Control, state: StateId) {
        if let Some(hook) = self.hooks.enter {
            self.ticking.lend_control(control, |lent| hook(self.hooks.user, lent, id(state)));
        }
    }

    fn guard(&mut self, view: View, guard: GuardId) -> bool {
        self.hooks.guard.is_some_and(|hook| {
            self.ticking.lend_view(view, |lent| hook(self.hooks.user, lent, guard.index().into()))
                != 0
        })
    }

    fn event(&mut self, event: bitanim::Event) {
        if let (Some(hook), Some(event)) = (self.hooks.event, Event::new(event)) {
            hook(self.hooks.user, &event);
        }
    }
}

/// A character's move in one tick, in its own frame at the tick's start, with +Y up. To follow it,
/// add the translation, turned by the character's rotation, and then multiply that rotation by this
/// one on the right.
#[repr(C)]
pub struct RootMotion {
    /// Level travel, so its y is zero.
    pub translation: [f32; 3],
    /// The turn about +Y, as a quaternion: x, y, z, w.
    pub rotation: [f32; 4],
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
        call.tick(instance, |Character { machine, words, memory }, ticking| {
            let hooks = if hooks.is_null() { Hooks::default() } else { call.get_growing(hooks)? };
            let motion = call.optional_out_later(motion)?;
            let (instance, host) =
                (&mut bitanim::Instance::from_words(words), &mut Caller { hooks, ticking });
            let moved = match machine.rig() {
                Some(rig) => call.with_scratch(scratch, |scratch| {
                    Ok(rig.tick(instance, memory, scratch, dt, host)?)
                })?,
                None => instance.tick(machine.core(), dt, host).map(|()| Default::default())?,
            };
            motion(RootMotion { translation: moved.translation, rotation: moved.rotation });
            Ok(())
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
