//! The compiler and the evaluator together, through the public API.

#![cfg(feature = "alloc")]

mod allocation;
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
mod time;
