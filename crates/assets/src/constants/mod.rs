//! A machine's ids as source code, so that a misspelt name fails a build.

mod c;
mod catalogue;
mod identifier;
mod rust;

pub use catalogue::Constants;
