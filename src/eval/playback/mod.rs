//! What a state plays, and when.

mod advance;
mod blend_space;
pub(crate) mod clock;
mod cues;
pub(crate) mod markers;
pub(crate) mod motion;
