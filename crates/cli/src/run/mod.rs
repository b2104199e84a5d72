//! Plays a script: `plan` looks its names up, `play` takes the steps, and a printer shows them.

mod frame;
mod jsonl;
mod plan;
mod player;
mod timeline;

pub use frame::Name;
pub use jsonl::JsonLines;
pub use plan::plan;
pub use player::play;
pub use timeline::Timeline;
