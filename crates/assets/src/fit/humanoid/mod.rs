//! Carries a motion from one humanoid to another.
//!
//! The two meet in the *standard pose*: a T that faces +Z, with its left on +X, its palms down and
//! its feet flat. A part's *bearing* is how far it is turned from there, which does not depend on a
//! rig's bone axes or its rest pose. `bearings` finds them in a known pose, `stance` finds the
//! floor and the facing, `links` says which part follows which, and `solve` poses each frame.

mod bearings;
mod body;
mod links;
mod retargeter;
mod solve;
mod stance;

pub(super) use body::Body;
pub(super) use links::Links;
pub(super) use retargeter::Retargeter;
pub(super) use stance::Stance;
