//! Bakes a skeleton and its keyed clips into a clip set. `docs/clip-format.md` has the method.
//!
//! Start at `baker.rs`. Each clip is baked alone, in `clip.rs`: `tolerance` bounds its tracks,
//! `polyline` traces them, `block` groups them into curves, with frames from `fit` and bits from
//! `packing`, and `measure` says whether to go round again. `writer` lays the clips out.

mod affine;
mod baked;
mod baker;
mod block;
mod character;
mod check;
mod clip;
mod curve;
mod error;
mod fit;
mod frames;
mod keys;
mod measure;
mod packing;
mod polyline;
mod skeleton;
mod tolerance;
mod writer;

pub use baked::{BakedClips, ClipReport};
pub use baker::{Baker, bake, bake_within};
pub use clip::BakedClip;
pub use error::BakeError;
pub use measure::Deviation;
