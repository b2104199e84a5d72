//! Events, and the hooks that a tick calls.

use core::ffi::c_void;

use bitanim::{Control, GuardId, Host, StateId, View};

use crate::ffi::{Call, Growing, In, Out, Plain, Ticking};
use crate::status::Result;
use crate::types::{BITANIM_NONE, Bool, Id, Instance, id_or_none};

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
    /// For an enter, the transition that was taken: its index among the layer's `transitions` as
    /// written. There is none at the start, after a play, or in a blob of the first release.
    pub transition: Id,
    /// For a clip's event, how much of it shows: `weight`, times the layer's, times the share of
    /// the blend's clips that have the event. Otherwise 1.
    pub strength: f32,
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
            transition: BITANIM_NONE,
            strength: 1.0,
        };
        Some(match event {
            Enter { layer, state, transition, .. } => Self {
                state: id(state),
                transition: id_or_none(transition),
                ..plain(EventKind::Enter, layer)
            },
            Exit { layer, state, .. } => Self { state: id(state), ..plain(EventKind::Exit, layer) },
            Emit { layer, event, .. } => {
                Self { event: event.index().into(), ..plain(EventKind::Emit, layer) }
            }
            Clip { layer, state, clip, event, weight, strength, count, .. } => Self {
                state: id(state),
                clip: clip.index().into(),
                event: event.index().into(),
                weight,
                count,
                strength,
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

// SAFETY: any bits are a value of each field.
unsafe impl Plain for Hooks {}

// SAFETY: it is `repr(C)`, with `size` first.
unsafe impl Growing for Hooks {}

impl Hooks {
    /// With a null pointer, there are none.
    pub(crate) fn read(call: &Call, hooks: In<Self>) -> Result<Self> {
        if hooks.is_null() { Ok(Self::default()) } else { call.get_growing(hooks) }
    }
}

/// The host that calls C.
pub(crate) struct Caller<'t> {
    pub hooks: Hooks,
    pub ticking: &'t Ticking<'t>,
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
