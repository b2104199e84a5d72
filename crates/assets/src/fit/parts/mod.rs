//! Recognises the parts of a humanoid, from its joints' names and hierarchy.

mod body;
mod label;
mod limbs;
mod tree;

pub use body::Parts;
pub use limbs::{Arm, Leg};
