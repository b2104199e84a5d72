//! The compiler and the evaluator together, through the public API.

mod allocation;
mod api;
mod blobs;
mod driver;
mod instances;
mod limits;
mod manual;
mod properties;
mod random;
mod reference;
mod script;
mod support;
#[path = "../support/text.rs"]
mod text;
mod time;
