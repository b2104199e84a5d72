//! What a random host does, and what it sees. Both are in names, so any evaluator can take them.

use std::collections::{BTreeMap, BTreeSet};

use bitanim::definition::Clip;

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
pub struct Fact {
    pub text: String,
    pub numbers: Vec<f64>,
    /// If the first number is a time in a loop, the loop's length: a hair before the wrap is near 0.
    pub lap: Option<f64>,
}

/// All that can be seen of one tick.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Report {
    /// Hooks and events in order, then layers, clips and parameters.
    pub facts: Vec<Fact>,
    pub asked: BTreeSet<String>,
    /// How far the character went.
    pub travel: f64,
    /// The interpreter met a case that the rules leave open, such as the bound on rounds.
    pub is_open: bool,
    /// The interpreter followed a changing rate in steps, so its clocks are only near the truth.
    pub is_rough: bool,
}

/// How far a cycle of a clip carries the character.
pub fn stride(clip: &Clip) -> f32 {
    clip.duration.map_or(0.0, |seconds| seconds * (1.0 + seconds))
}

impl Fact {
    pub fn is_clip_event(&self) -> bool {
        self.text.starts_with("event")
    }

    fn agrees_with(&self, expected: &Self, within: f64) -> bool {
        let is_close = |(index, (a, b)): (usize, (&f64, &f64))| {
            let (gap, lap) = ((a - b).abs(), expected.lap.filter(|_| index == 0));
            gap < within || lap.is_some_and(|lap| (lap - gap).abs() < within)
        };
        (&self.text, self.numbers.len()) == (&expected.text, expected.numbers.len())
            && self.numbers.iter().zip(&expected.numbers).enumerate().all(is_close)
    }
}

impl Report {
    pub fn note(&mut self, text: String, numbers: &[f64]) {
        self.facts.push(Fact { text, numbers: numbers.to_vec(), lap: None });
    }

    /// Gives each pass of a clip event its own fact, and sorts those between two other facts. How a
    /// tick is cut into pieces decides their grouping, and the order between entries.
    pub fn without_grouping(mut self) -> Self {
        let spell_out = |mut fact: Fact| {
            let count = if fact.is_clip_event() { fact.numbers.remove(0) as usize } else { 1 };
            vec![fact; count]
        };
        self.facts = self.facts.into_iter().flat_map(spell_out).collect();
        for run in self.facts.chunk_by_mut(|a, b| a.is_clip_event() && b.is_clip_event()) {
            let order = |it: &Fact| (it.text.clone(), it.numbers[0] + it.numbers[1]);
            run.sort_by(|a, b| order(a).partial_cmp(&order(b)).unwrap());
        }
        self
    }

    /// The first place where this is not what was `expected`, and what led up to it.
    pub fn difference(&self, expected: &Self, within: f64) -> Option<String> {
        let mut pairs = self.facts.iter().zip(&expected.facts);
        let at = pairs.position(|(found, expected)| !found.agrees_with(expected, within))?;
        let show = |facts: &[Fact]| {
            let near = facts.iter().enumerate().take(at + 4).skip(at.saturating_sub(8));
            let line = |(n, Fact { text, numbers, .. }): (usize, &Fact)| {
                format!("{} {text} {numbers:.5?}\n", if n == at { '>' } else { ' ' })
            };
            near.map(line).collect::<String>()
        };
        Some(format!("found\n{}expected\n{}", show(&self.facts), show(&expected.facts)))
    }
}
