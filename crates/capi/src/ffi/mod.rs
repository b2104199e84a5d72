//! All of the crate's unsafe code: C's pointers become references here, once they are checked.

mod call;
mod handle;
mod instance;
#[cfg(not(feature = "std"))]
mod panic;

pub use call::{Call, In, Out, Span, call};
pub use handle::{Handle, Tagged, scratch_size};
pub use instance::{Character, Shape, Ticking};
