//! How an instance is laid out: its values, and then its layers.

pub(crate) mod layer;
pub(crate) mod values;
