//! Reads bitanim definitions (RON) and characters (glTF), for tools and build scripts.
//!
//! Every reader reports bad input as a [`Diagnostic`], and none panics on it.

mod diagnostic;
mod file;
mod gltf;
mod text;

pub use self::gltf::Character;
#[doc(hidden)]
pub use self::gltf::Document;
pub use diagnostic::Diagnostic;
pub use text::MAX_TEXT_BYTES;
