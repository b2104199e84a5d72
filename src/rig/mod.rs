//! Joins the evaluator to the pose path: entries and layers become one pose, and its root's travel.

mod buffer;
mod entries;
mod inertia;
mod layers;
mod load;
mod memory;
mod posing;
mod root_motion;
mod scratch;
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
mod shared;
mod snapshot;
mod tick;
pub(crate) mod track;
mod tracker;
mod travel;
mod ways;

pub use buffer::Buffer;
pub use load::Rig;
pub use root_motion::RootMotion;
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
pub use shared::SharedMachine;
