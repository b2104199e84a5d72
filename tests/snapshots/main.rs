//! Portable snapshots: into the same machine, into a changed one, and from bad bytes.

#![cfg(feature = "alloc")]

mod changed;
mod helpers;
mod refused;
mod same;
