//! Turns a definition and its clips into a blob.

mod diagnostic;
mod model;
mod resolve;
mod suggest;

pub use diagnostic::{Diagnostic, Place, Severity, Step};
pub use suggest::nearest_name;
