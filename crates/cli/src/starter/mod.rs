//! A first definition for a character, as a designer would write it.
//!
//! Each part takes the clips that it can use from a `pool`, going by their measures and a
//! `vocabulary`, and adds its lines to a `draft`. The draft is text, because its comments are half
//! of its use.

mod actions;
mod draft;
mod locomotion;
mod pool;
mod root;
mod sequences;
mod vocabulary;
mod write;

pub use pool::Reference;
pub use write::starter;
