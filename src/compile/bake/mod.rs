//! Bakes a skeleton and its keyed clips into a clip set. `docs/clips.md` has the method.

mod baked;
mod block;
mod character;
mod check;
mod error;
mod fit;
mod keys;
mod measure;
mod packing;
mod polyline;
mod writer;

pub use baked::{BakedClips, ClipReport, bake};
pub use error::BakeError;
pub use measure::Deviation;
