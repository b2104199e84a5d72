//! What a clip does, in numbers: where it travels, how its feet move, and whether it loops.
//!
//! A `Gauge` knows a skeleton's `anatomy`. It makes a `recording` of a clip, and reads the `travel`,
//! the `gait` and the seam from that. A `jolt` is what makes a seam, or any other jerk.

mod anatomy;
mod feet;
mod gait;
mod gauge;
mod ground;
mod jolt;
mod recording;
#[cfg(test)]
mod tests;
mod travel;
mod words;

pub use gauge::{Gauge, Measures, Steps};
pub use jolt::{Excess, Jolts, Ruler, TICK};
pub use words::Words;
