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
mod lopsided;
mod never_true;
mod parameters;
mod passes;
mod reach;
mod rehearsal;
mod rest_pose;
mod rivals;
mod solver;
mod witness;
mod written;

pub(crate) use passes::{quick, thorough};
