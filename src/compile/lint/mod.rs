//! Warnings: what is legal in a machine, and probably not meant.

mod candidates;
mod character;
mod cycle;
mod deadlock;
mod findings;
mod flicker;
mod graph;
mod interplay;
mod logic;
mod never_true;
mod passes;
mod reach;
mod rehearsal;
mod rivals;
mod solver;
mod witness;

pub(crate) use passes::{quick, thorough};
