//! The evaluator: instances, and the tick that moves them. It knows nothing of poses.

mod advance;
mod blend_space;
pub(crate) mod clock;
mod condition;
pub(crate) mod control;
mod cues;
mod debug;
mod host;
mod ids;
mod instance;
pub(crate) mod layer_state;
mod layer_view;
mod machine;
pub(crate) mod markers;
pub(crate) mod motion;
mod snapshot;
mod switch;
mod tick;
pub(crate) mod transitions;
pub(crate) mod values;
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
pub use snapshot::{Loss, LossKind};
pub use view::View;
