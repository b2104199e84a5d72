//! Blend spaces, events, layers, fades and root motion, from a definition to a pose.

mod actor;
mod blend_spaces;
mod cast;
#[path = "../../benches/support/character.rs"]
mod character;
mod endurance;
mod events;
mod fades;
mod inertial;
mod layers;
mod markers;
mod matrices;
#[path = "../support/reference_pose.rs"]
mod reference;
mod root_blending;
mod root_motion;
mod spaces;
mod stride;
#[path = "../support/text.rs"]
mod text;
mod ways;
