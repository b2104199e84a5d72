//! Text files as people save them: encodings, line ends and positions.

mod decode;
mod lines;

pub use decode::MAX_TEXT_BYTES;
pub(crate) use decode::decode;
pub(crate) use lines::{Excerpt, Text};
