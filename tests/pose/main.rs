//! Baking, sampling and blending, with no state machine.

mod baking;
mod blending;
#[path = "../../benches/support/character.rs"]
mod character;
mod ik;
#[path = "../support/reference_pose.rs"]
mod reference;
mod skins;
mod tolerance;
