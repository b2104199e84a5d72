//! How an instance is laid out: its values, then each layer's words, then the extras of its blends.

pub(crate) mod extras;
pub(crate) mod fixed;
pub(crate) mod layer;
pub(crate) mod values;
