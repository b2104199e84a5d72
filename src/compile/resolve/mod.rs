//! Turns a definition's names into indices and checks its values, finding every error in one run.

mod blends;
mod clips;
mod conditions;
mod groups;
mod joints;
mod machine;
mod names;
mod parameters;
mod points;
mod report;
mod resolver;
mod scope;
mod sizes;
mod states;
mod transitions;
mod written;

pub(crate) use machine::resolve;
pub(crate) use written::WrittenLayer;
