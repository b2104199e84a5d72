//! Writes a model as the sections of a blob. The model is within its limits, so indices fit.

mod alignment;
mod binding;
mod clips;
mod conditions;
mod gates;
mod graph;
mod layout;
mod machine;
mod prepared;
mod spaces;
mod triangles;

pub(crate) use binding::{binding, spaces};
pub(crate) use machine::{MachineSections, machine, names};
pub(crate) use prepared::prepared;
