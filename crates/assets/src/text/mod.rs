//! Text files as people save them: encodings, line ends, positions and slips of typing.

mod decode;
pub(crate) mod hints;
mod lines;

pub use decode::MAX_TEXT_BYTES;
pub(crate) use decode::{BOM, decode};
pub(crate) use lines::{Excerpt, Text};
