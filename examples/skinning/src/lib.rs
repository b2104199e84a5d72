//! A stand-in for an engine's renderer. [`Part::pose`] is all that a real one has to copy.

mod load;
mod part;
mod picture;

pub use load::load;
pub use part::Part;
pub use picture::{Triangle, write_picture};

/// Any failure, for `main` to print.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
