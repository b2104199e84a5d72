//! Fits clips to a character before they are baked, so that the run time pays nothing.
//!
//! All the arithmetic is `f64` with `libm`, so it gives the same bytes on every platform.

mod by_name;
mod fitter;
mod humanoid;
mod keys;
mod likeness;
mod math;
mod mirror;
mod parts;
mod pose;
mod tracks;

pub(crate) use fitter::Fitter;
pub(crate) use mirror::Mirror;
pub use parts::{Arm, Leg, Parts};
pub use pose::{joints_of, model_positions};
pub(crate) use tracks::cut;
