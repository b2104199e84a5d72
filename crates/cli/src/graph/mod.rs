//! Pictures of a definition, as SVG, DOT or Mermaid text.

mod bundle;
mod caption;
mod chart;
mod dot;
mod figure;
mod fold;
mod layout;
mod map;
mod mermaid;
mod motion;
mod shapes;
mod svg;
#[cfg(test)]
mod tests;
mod text;

pub use chart::layer_notes;
pub use dot::dot;
pub use mermaid::mermaid;
pub use svg::{Drawing, layer_svg, svg};
