//! What a tick tells its host, and what it asks.

use super::{ClipId, Control, EventId, GuardId, LayerId, StateId, View};

/// The game's side of a tick. Every method has a default, so write only those that you need.
///
/// `()` is a host that ignores everything, and a closure over [`Event`] is one that only listens.
///
/// Taking a transition calls `exit`, `transition` and `enter`, in that order. A `fire` or a `play`
/// from those three belongs to the next tick.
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

/// Something that happened in a tick.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's comment covers its fields")]
pub enum Event {
    /// A state became current.
    #[non_exhaustive]
    Enter { layer: LayerId, state: StateId },
    /// A state stopped being current. It may still be fading out.
    #[non_exhaustive]
    Exit { layer: LayerId, state: StateId },
    /// An `Emit` action ran.
    #[non_exhaustive]
    Emit { layer: LayerId, event: EventId },
    /// A clip played past one of its events, `count` times: more than once only in a tick longer
    /// than its cycle. `weight` is that of its state's entry, within the layer.
    #[non_exhaustive]
    Clip { layer: LayerId, state: StateId, clip: ClipId, event: EventId, weight: f32, count: u32 },
}
