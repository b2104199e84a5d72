//! The evaluator: instances, and the tick that moves them. It knows nothing of poses.

pub(crate) mod control;
mod crowd;
mod debug;
mod features;
pub(crate) mod follower;
mod host;
mod ids;
mod instance;
mod layer_view;
mod logic;
mod machine;
pub(crate) mod playback;
pub(crate) mod snapshot;
pub(crate) mod tick;
mod view;
pub(crate) mod words;

pub use control::Control;
pub use crowd::{Crowd, CrowdHost};
pub use features::{Feature, Features};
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
