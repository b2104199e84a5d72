//! Pictures of a definition, as SVG, DOT or Mermaid text.

mod caption;
mod chart;
mod dot;
mod figure;
mod layout;
mod mermaid;
mod svg;
#[cfg(test)]
mod tests;
mod text;

pub use dot::dot;
pub use mermaid::mermaid;
pub use svg::{layer_svg, svg};
