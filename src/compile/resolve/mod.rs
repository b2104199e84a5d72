//! Turns a definition's names into indices and checks its values, finding every error in one run.

mod clips;
mod conditions;
mod groups;
mod joints;
mod names;
mod parameters;
mod report;
mod resolver;
mod sizes;
mod states;
mod transitions;
mod written;

pub(crate) use resolver::resolve;
pub(crate) use written::WrittenLayer;
