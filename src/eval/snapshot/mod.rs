//! Portable snapshots: an instance by name, for saved games, networks and hot reload.

pub(crate) mod extras;
mod loss;
mod restore;
mod save;

pub use loss::{Loss, LossKind};
