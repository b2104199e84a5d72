//! Plays a character, and finds what an animator would wince at.
//!
//! Each question is put to a `probe`: a machine of a few of the definition's states, compiled and
//! played by the real runtime. So a transition costs the same in a graph of any size. `pop`, `seam`
//! and `slide` each raise one code, and `reviewer` runs them all.

mod actor;
mod conditions;
mod finding;
mod graph;
mod motion;
mod pop;
mod probe;
mod reviewer;
mod route;
mod seam;
mod settings;
mod slide;
mod stage;
#[cfg(test)]
mod tests;

pub use finding::{Film, Finding};
pub use reviewer::review;
