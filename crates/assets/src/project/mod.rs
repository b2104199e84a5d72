//! From a definition's path to a blob: the one road that commands and build scripts take.

mod clips;
mod compiled;
mod error;
mod loader;

pub use clips::Clips;
pub use compiled::Project;
pub use error::ProjectError;
pub use loader::Loader;
