//! Reads bitanim definitions (RON) and characters (glTF, VRM, FBX and BVH), for tools and build
//! scripts.
//!
//! - A [`Project`] is a definition compiled with its clips, and a [`Loader`] has the options.
//!   [`build`] makes one from a build script, with [`Constants`] for its ids.
//! - A [`DefinitionFile`] holds a definition, and finds the line that the compiler means.
//!   [`to_ron`] writes one.
//! - A [`Character`] holds the skeleton and clips of a file. FBX needs the feature `fbx`.
//!
//! Text may be UTF-8 or UTF-16, with or without a byte-order mark, and have any line ends. Every
//! reader reports bad input as a [`Diagnostic`], and none panics on it.
//!
//! ```
//! use bitanim_assets::DefinitionFile;
//!
//! let text = r#"(initial_state: "Idle", states: [(name: "Idle", sped: 2)])"#;
//! let error = DefinitionFile::parse("hero.ron", text.as_bytes()).unwrap_err();
//! assert_eq!(
//!     error.to_string(),
//!     "hero.ron:1:49: error[syntax]: unknown field `sped`; did you mean `speed`?",
//! );
//! ```

mod asset;
pub mod build;
mod bvh;
mod character;
mod constants;
mod definition;
mod diagnostic;
#[cfg_attr(not(feature = "fbx"), path = "fbx/absent.rs")]
mod fbx;
mod file;
#[doc(hidden)]
pub mod fit;
mod format;
mod gltf;
mod project;
#[doc(hidden)]
pub mod scene;
#[doc(hidden)]
pub mod script;
mod text;

pub use asset::{Asset, AssetKind};
pub use character::Character;
#[doc(hidden)]
pub use character::CharacterFile;
pub use constants::Constants;
pub use definition::{DefinitionFile, to_ron};
pub use diagnostic::Diagnostic;
#[doc(hidden)]
pub use diagnostic::{is_printable, printable};
pub use format::Humanoid;
#[doc(hidden)]
pub use project::{Catalog, Checked, Entry, LibraryReport};
pub use project::{Clips, Loader, Project, ProjectError};
pub use text::MAX_TEXT_BYTES;
