//! Skeletons, baked clips, sampling, blending and model space.
//!
//! Every operation is a method of [`ClipSet`] over buffers that the caller owns.

mod backend;
mod blend;
mod clip_set;
mod combine;
mod crossfade;
mod input;
mod joint;
pub(crate) mod layout;
mod mask;
mod model;
mod offset;
pub(crate) mod quat;
mod sample;
#[cfg(feature = "simd")]
mod simd;
#[cfg(all(test, feature = "alloc"))]
mod tests;
mod timeline;
mod validate;

#[cfg(feature = "alloc")]
pub(crate) use clip_set::Sections;
pub use clip_set::{ClipSet, MorphNode};
pub use input::Input;
pub use joint::Transform;
pub use mask::Mask;
pub use model::Matrix;
