//! Which state is current.

pub(crate) mod condition;
pub(crate) mod horizon;
pub(crate) mod round;
pub(crate) mod rows;
pub(crate) mod switch;
pub(crate) mod triggers;
