//! Recognises the parts of a humanoid, from its joints' names and hierarchy.

mod body;
mod label;
mod limbs;
mod tree;

pub use body::Parts;
pub(super) use label::{Kind, bare};
pub use limbs::{Arm, Leg};
pub(super) use tree::{Tree, lineage};
