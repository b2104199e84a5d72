//! The builder, the limits, and for each diagnostic a machine that raises it and one that does not.

mod blends;
mod builder;
mod character;
mod deadlock;
mod errors;
mod exactness;
mod flicker;
mod limits;
mod parameters;
mod scale;
mod source;
mod support;
#[path = "../support/text.rs"]
mod text;
mod warnings;
