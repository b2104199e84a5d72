//! A plain, slow interpreter of a definition: strings, maps and `f64`, and no code of the evaluator.

mod conditions;
mod interpreter;
mod playback;

pub use interpreter::Interpreter;
