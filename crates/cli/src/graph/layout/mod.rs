//! Where boxes, labels and lines go: in rows from the top down, or as a list for a huge layer.

mod align;
mod geometry;
mod grid;
mod list;
mod order;
mod place;
mod rank;
mod scope;

pub use geometry::{Arrow, Layout, Point, Rect, Size, Sizes};
pub use list::list;
pub use scope::layered;
