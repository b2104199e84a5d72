//! From a definition's path to a blob: the one road that commands and build scripts take.
//!
//! A `catalog` opens the character and its libraries. A `plan` says which of their clips the
//! definition needs, as `recipe`s, and the `bakery` makes those. The `loader` runs the three.

mod bakery;
mod catalog;
mod clips;
mod compiled;
mod error;
mod fault;
mod joint_names;
mod loader;
mod mentions;
mod names;
mod pattern;
mod plan;
mod recipe;
mod shelf;
mod sources;
mod stock;

pub use catalog::{Catalog, Entry};
pub use clips::Clips;
pub use compiled::Project;
pub use error::ProjectError;
pub use loader::{Checked, Loader};
pub use shelf::LibraryReport;
