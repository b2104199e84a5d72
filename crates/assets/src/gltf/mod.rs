//! glTF 2.0 import, on the `gltf` crate's JSON types. Its reader is not used: that panics on some
//! malformed files, and refuses whole files over parts that animation does not need.

mod accessor;
mod animation;
mod buffer;
mod channel;
mod container;
mod document;
mod extensions;
mod json;
mod material;
mod mesh;
mod meshopt;
mod morph;
mod open;
mod scene;
mod skeleton;
mod storage;
mod transform;
mod uri;
mod vrm;

use document::Document;
pub(crate) use open::open;
pub(crate) use scene::scene;
