//! Skeletons, baked clips, sampling, blending and model space.
//!
//! Every operation is a method of [`ClipSet`] over buffers that the caller owns.

#![expect(
    clippy::needless_range_loop,
    reason = "indexed arrays of vectors stay in registers, and zipped ones may not"
)]

mod backend;
mod blend;
mod blocks;
mod clip_set;
#[cfg(feature = "simd")]
mod columns;
mod combine;
mod curve;
mod decode;
mod detail;
mod draft;
mod facing;
mod frame;
pub mod ik;
mod input;
mod joint;
pub(crate) mod layout;
mod mask;
mod matrix;
mod model;
mod offset;
mod operation;
mod palette;
pub(crate) mod quat;
mod runner;
#[cfg(feature = "simd")]
mod simd;
mod skin;
mod strip;
#[cfg(feature = "alloc")]
pub(crate) mod survey;
#[cfg(all(test, feature = "alloc"))]
mod tests;
mod timeline;
mod validate;
mod way;

pub(crate) use blocks::Blocks;
#[cfg(feature = "alloc")]
pub(crate) use clip_set::Sections;
pub use clip_set::{ClipSet, MorphNode};
pub(crate) use combine::Reach;
pub(crate) use curve::Curves;
pub(crate) use draft::{Draft, Room};
pub(crate) use frame::{Base, Frame, Pin, Reference};
pub use input::Input;
pub use joint::Transform;
pub use mask::Mask;
pub use matrix::{Matrix, Matrix3x4};
pub(crate) use operation::Operation;
pub use palette::Palette;
pub use skin::{Skin, Socket};
pub(crate) use timeline::floor;
