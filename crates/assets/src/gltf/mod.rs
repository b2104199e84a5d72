//! glTF 2.0 import, on the `gltf` crate's JSON types. Its reader is not used: that panics on some
//! malformed files, and refuses whole files over parts that animation does not need.

mod accessor;
mod buffer;
mod channel;
mod character;
mod container;
mod document;
mod extensions;
mod material;
mod mesh;
pub mod scene;
mod skeleton;
mod transform;

pub use character::Character;
use document::Document;
