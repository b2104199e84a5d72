//! Listings of what a character's file or a blob holds.

mod baking;
mod blob;
mod layout;
mod motion;
mod source;

pub use baking::{baking_error, libraries};
pub use blob::{blob, machine_summary};
pub use motion::motion;
pub use source::source;
