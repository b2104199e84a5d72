//! Definitions as RON text. The `ron` crate reads and writes the values; the rest is about places.

mod explain;
mod mend;
mod outline;
mod read;
mod tokens;
mod write;

pub use read::DefinitionFile;
pub use write::to_ron;
