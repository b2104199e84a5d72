//! What a random host does, and what it sees. Both are in names, so any evaluator can take them.

use std::collections::{BTreeMap, BTreeSet};

/// A state: its layer's index and its name.
pub type Place = (usize, String);

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Float(f32),
    Int(i32),
    Bool(bool),
}

#[derive(Clone, Debug)]
pub enum Command {
    Set(String, Value),
    Fire(String),
    Finish(usize),
    Play(Place, f32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Hook {
    Update,
    Exit,
    Transition,
    Enter,
}

/// What each state's hooks do.
pub type Hooks = BTreeMap<(Hook, Place), Command>;

/// One tick, and what the host does before it.
#[derive(Clone, Debug)]
pub struct Step {
    pub commands: Vec<Command>,
    /// The guards that the host answers yes to.
    pub granted: BTreeSet<String>,
    pub dt: f32,
}

/// Something observed: text that must match, and numbers that must be close.
#[derive(Clone, Debug, PartialEq)]
pub struct Fact(pub String, pub Vec<f64>);

/// All that can be seen of one tick.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Report {
    /// Hooks and events in order, then layers, clips and parameters.
    pub facts: Vec<Fact>,
    pub asked: BTreeSet<String>,
}

impl Fact {
    pub fn agrees_with(&self, other: &Self) -> bool {
        let close = |(a, b): (&f64, &f64)| (a - b).abs() < 1e-4;
        self.0 == other.0 && self.1.len() == other.1.len() && self.1.iter().zip(&other.1).all(close)
    }
}

impl Report {
    pub fn note(&mut self, text: String, numbers: &[f64]) {
        self.facts.push(Fact(text, numbers.to_vec()));
    }
}
