//! Fits clips to a character before they are baked, so that the run time pays nothing.
//!
//! All the arithmetic is `f64` with `libm`, so it gives the same bytes on every platform.

mod keys;
mod math;
mod parts;
mod pose;

pub use parts::{Arm, Leg, Parts};
pub use pose::{joints_of, model_positions};
