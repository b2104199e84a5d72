//! All of the crate's unsafe blocks: C's pointers become references here, once they are checked.

mod call;
mod crowd;
mod handle;
mod instance;
mod layout;
mod loaded;
#[cfg(not(feature = "std"))]
mod panic;

pub use call::{Call, In, Out, Span, call};
pub use handle::{Handle, Tagged, scratch_size};
pub use instance::{Character, Exclusive, Shape, Ticking};
pub use layout::{Growing, Plain};
pub use loaded::{Clips, Machine};
