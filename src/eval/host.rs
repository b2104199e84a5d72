//! What a tick tells its host, and what it asks.

use super::{ClipId, Control, EventId, GuardId, LayerId, StateId, View};

/// The game's side of a tick. Every method has a default, so write only those that you need.
///
/// `()` is a host that ignores everything, and a closure over [`Event`] is one that only listens.
///
/// Taking a transition calls `exit`, `transition` and `enter`, in that order. A `fire` or a `play`
/// from those three belongs to the next tick.
///
/// ```
/// use bitanim::compile::Compiler;
/// use bitanim::definition::{Condition, Definition};
/// use bitanim::{Control, GuardId, Host, Instance, Machine, StateId, View};
///
/// struct Player {
///     has_key: bool,
///     entered: Vec<StateId>,
/// }
///
/// impl Host for Player {
///     fn guard(&mut self, _: View, _: GuardId) -> bool {
///         self.has_key
///     }
///
///     fn enter(&mut self, _: &mut Control, state: StateId) {
///         self.entered.push(state);
///     }
/// }
///
/// let door = Definition::builder().state("Shut").on(Condition::guard("key"), "Open").state("Open");
/// let blob = Compiler::new(&door.build()).compile()?.into_blob();
/// let machine = Machine::load(&blob)?;
///
/// let mut player = Player { has_key: true, entered: Vec::new() };
/// Instance::new(&machine)?.tick(&machine, 0.1, &mut player)?;
/// assert_eq!(player.entered, [machine.id("Shut")?, machine.id("Open")?]);
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
#[expect(unused_variables, reason = "the names document the methods")]
pub trait Host {
    /// Called for each layer's current state, before any transition is chosen.
    fn update(&mut self, control: &mut Control, state: StateId, dt: f32) {}

    /// Called while the state is still current, before its `on_exit` actions.
    fn exit(&mut self, control: &mut Control, state: StateId) {}

    /// Called between the two states, before the transition's actions.
    fn transition(&mut self, control: &mut Control, from: StateId, to: StateId) {}

    /// Called once the state is current, before its `on_enter` actions.
    fn enter(&mut self, control: &mut Control, state: StateId) {}

    /// Answers a `Guard` condition. It is called only when the answer matters.
    fn guard(&mut self, view: View, guard: GuardId) -> bool {
        false
    }

    /// Receives every event, in the order that they happen.
    fn event(&mut self, event: Event) {}
}

impl Host for () {}

impl<F: FnMut(Event)> Host for F {
    fn event(&mut self, event: Event) {
        self(event);
    }
}

/// For a host whose type is chosen at run time.
impl Host for &mut (dyn Host + '_) {
    fn update(&mut self, control: &mut Control, state: StateId, dt: f32) {
        (**self).update(control, state, dt);
    }

    fn exit(&mut self, control: &mut Control, state: StateId) {
        (**self).exit(control, state);
    }

    fn transition(&mut self, control: &mut Control, from: StateId, to: StateId) {
        (**self).transition(control, from, to);
    }

    fn enter(&mut self, control: &mut Control, state: StateId) {
        (**self).enter(control, state);
    }

    fn guard(&mut self, view: View, guard: GuardId) -> bool {
        (**self).guard(view, guard)
    }

    fn event(&mut self, event: Event) {
        (**self).event(event);
    }
}

/// Something that happened in a tick.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's comment covers its fields")]
pub enum Event {
    /// A state became current. `transition` is the index of the one that was taken, among its
    /// layer's `transitions` as written. There is none at the start, after a `play`, or in a blob
    /// of the first release.
    #[non_exhaustive]
    Enter { layer: LayerId, state: StateId, transition: Option<u16> },
    /// A state stopped being current. It may still be fading out.
    #[non_exhaustive]
    Exit { layer: LayerId, state: StateId },
    /// An `Emit` action ran.
    #[non_exhaustive]
    Emit { layer: LayerId, event: EventId },
    /// A clip played past one of its events, `count` times: more than once only in a tick longer
    /// than its cycle. `weight` is that of its state's entry, within the layer. `strength` is how
    /// much of the event shows: that weight, times the layer's, times the share of the blend's
    /// clips that have the event.
    #[non_exhaustive]
    Clip {
        layer: LayerId,
        state: StateId,
        clip: ClipId,
        event: EventId,
        weight: f32,
        strength: f32,
        count: u32,
    },
}
