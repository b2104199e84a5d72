//! A plain, slow interpreter of a definition: strings, maps and `f64`, and no code of the evaluator.

mod clock;
mod conditions;
mod cues;
mod inputs;
mod interpreter;
mod layer;
mod markers;
mod stack;

pub use interpreter::Interpreter;

/// Numbers this close are one number, reached by two ways.
const TIE: f64 = 1e-9;

fn is_before(a: f64, b: f64) -> bool {
    a < b - TIE
}
