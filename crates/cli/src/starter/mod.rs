//! A first definition for a character: `guess` casts its clips, and `write` spells that out.

mod guess;
mod write;

pub use write::starter;
