//! The evaluator: instances, and the tick that moves them. It knows nothing of poses.

mod advance;
mod blend_space;
mod clock;
mod condition;
mod control;
mod cues;
mod debug;
mod host;
mod ids;
mod instance;
mod layer_state;
mod layer_view;
mod machine;
mod markers;
mod motion;
mod switch;
mod tick;
mod transitions;
mod values;
mod view;

pub use control::Control;
pub use host::{Event, Host};
pub use ids::{
    BoolId, ClipId, EventId, FloatId, GuardId, Id, IntId, Key, LayerId, ParameterId, StateId,
    TriggerId,
};
pub use instance::Instance;
pub use layer_view::{LayerView, PlayingClip};
pub use machine::Machine;
pub use view::View;

#[cfg(feature = "alloc")]
pub(crate) use {
    clock::{Clock, ONE, fixed},
    markers::remap,
};
