//! Listings of what a glTF file or a blob holds.

mod blob;
mod layout;
mod source;

pub use blob::{blob, machine_summary};
pub use source::source;
