//! The compiler and the evaluator together, through the public API.

#![cfg(feature = "alloc")]

mod driver;
mod properties;
mod random;
mod reference;
mod script;
