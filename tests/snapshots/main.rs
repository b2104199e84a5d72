//! Portable snapshots: into the same machine, into a changed one, and from bad bytes.

mod changed;
mod refused;
mod same;
mod support;
#[path = "../support/text.rs"]
mod text;
