//! Which state is current.

mod condition;
pub(crate) mod switch;
pub(crate) mod transitions;
