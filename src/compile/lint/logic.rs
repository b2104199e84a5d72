//! Conditions as claims that integers lie in ranges.
//!
//! Floats are numbered in order, so there is no gap between `x > 1` and `x <= 1`, and nothing
//! between two neighbouring floats. A flag is set from 1 up.

use alloc::vec::Vec;
use core::ops::Range;

use crate::compile::model::{Formula, Model, States, Test};

/// A group in more pieces than this is treated as a flag, which bounds a claim's size.
const GROUP_PIECES: usize = 32;

/// Something that a condition can read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Variable {
    Parameter(usize),
    Guard(usize),
    /// Whether the current state is in this scattered group.
    InGroup(usize),
    /// A layer's current state.
    State(usize),
    Clock(usize, Clock),
}

/// What a layer knows of its current state's progress.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Clock {
    Finished,
    Cycles,
    Seconds,
    /// The low end of the phases that the last tick played. At an instant, the phase.
    PhaseLow,
    /// Their high end.
    PhaseHigh,
    /// They run up from the low end, through the wrap, and on to the high end. At an instant,
    /// the phase is at the wrap, and so at both ends of the cycle.
    Wrapped,
}

impl Clock {
    pub const COUNT: usize = Self::Wrapped as usize + 1;

    /// What it always reads in a state that plays nothing, whose phases overlap no range.
    pub fn without_clip(self) -> Option<i32> {
        match self {
            Self::Cycles | Self::Wrapped => Some(0),
            Self::PhaseLow => Some(i32::MAX),
            Self::PhaseHigh => Some(i32::MIN),
            Self::Finished | Self::Seconds => None,
        }
    }
}

/// The integers from `low` to `high`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Span {
    pub low: i32,
    pub high: i32,
}

impl Span {
    pub const ALL: Self = Self { low: i32::MIN, high: i32::MAX };
    pub const SET: Self = Self::at_least(1);

    pub const fn only(value: i32) -> Self {
        Self { low: value, high: value }
    }

    pub const fn at_least(low: i32) -> Self {
        Self { low, ..Self::ALL }
    }

    pub const fn at_most(high: i32) -> Self {
        Self { high, ..Self::ALL }
    }

    pub fn states(range: &Range<usize>) -> Self {
        Self { low: range.start as i32, high: range.end as i32 - 1 }
    }

    pub fn contains(self, value: i32) -> bool {
        self.low <= value && value <= self.high
    }

    pub fn meet(self, other: Self) -> Option<Self> {
        let (low, high) = (self.low.max(other.low), self.high.min(other.high));
        (low <= high).then_some(Self { low, high })
    }

    /// What lies below it and above it.
    pub fn outside(self) -> impl Iterator<Item = Self> {
        let below = self.low.checked_sub(1).map(Self::at_most);
        below.into_iter().chain(self.high.checked_add(1).map(Self::at_least))
    }
}

/// A finite float's number. Both zeros are 0.
pub(super) fn ordinal(value: f32) -> i32 {
    let size = value.abs().to_bits().cast_signed();
    if value < 0.0 { -size } else { size }
}

pub(super) fn from_ordinal(ordinal: i32) -> f32 {
    let size = f32::from_bits(ordinal.unsigned_abs());
    if ordinal < 0 { -size } else { size }
}

/// Lists are flat, sorted and free of repeats, so the order of writing makes no difference.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Claim {
    In(Variable, Span),
    All(Vec<Claim>),
    Any(Vec<Claim>),
}

impl Claim {
    pub const TRUE: Self = Self::All(Vec::new());
    pub const FALSE: Self = Self::Any(Vec::new());

    pub fn known(truth: bool) -> Self {
        if truth { Self::TRUE } else { Self::FALSE }
    }

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::list(true, parts)
    }

    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::list(false, parts)
    }

    fn list(all: bool, parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match (part, all) {
                (Self::All(inner), true) | (Self::Any(inner), false) => flat.extend(inner),
                (part, _) if part == Self::known(!all) => return part,
                (part, _) => flat.push(part),
            }
        }
        flat.sort_unstable();
        flat.dedup();
        match <[Self; 1]>::try_from(flat) {
            Ok([only]) => only,
            Err(flat) if all => Self::All(flat),
            Err(flat) => Self::Any(flat),
        }
    }

    pub fn negated(&self) -> Self {
        match self {
            Self::In(variable, span) => Self::any(span.outside().map(|s| Self::In(*variable, s))),
            Self::All(parts) => Self::any(parts.iter().map(Self::negated)),
            Self::Any(parts) => Self::all(parts.iter().map(Self::negated)),
        }
    }

    pub fn for_each_variable(&self, visit: &mut impl FnMut(Variable)) {
        match self {
            Self::In(variable, _) => visit(*variable),
            Self::All(parts) | Self::Any(parts) => {
                parts.iter().for_each(|part| part.for_each_variable(visit));
            }
        }
    }

    /// The claim with each range for which `truth` has an answer replaced by that answer.
    pub fn given(&self, truth: &mut impl FnMut(Variable, Span) -> Option<bool>) -> Self {
        match self {
            Self::In(variable, span) => truth(*variable, *span).map_or(self.clone(), Self::known),
            Self::All(parts) => Self::all(parts.iter().map(|part| part.given(truth))),
            Self::Any(parts) => Self::any(parts.iter().map(|part| part.given(truth))),
        }
    }

    /// What `formula` says on a transition of `layer`, at an instant or else after a tick.
    pub fn of(formula: &Formula, layer: usize, model: &Model<'_>, at_instant: bool) -> Self {
        let part = |part| Self::of(part, layer, model, at_instant);
        let of_test = |test| Self::of_test(test, layer, model, at_instant);
        match formula {
            Formula::Is(test, true) => of_test(*test),
            Formula::Is(test, false) => of_test(*test).negated(),
            Formula::All(parts) => Self::all(parts.iter().map(part)),
            Formula::Any(parts) => Self::any(parts.iter().map(part)),
        }
    }

    fn of_test(test: Test, layer: usize, model: &Model<'_>, at_instant: bool) -> Self {
        let phase_in = if at_instant { Self::lies_in } else { Self::overlaps };
        let parameter = |index, span| Self::In(Variable::Parameter(index), span);
        let above = |index, value| parameter(index, Span::at_most(value)).negated();
        let below = |index, value| parameter(index, Span::at_least(value)).negated();
        match test {
            Test::Flag(index) => parameter(index, Span::SET),
            Test::FloatAbove(index, value) => above(index, ordinal(value)),
            Test::FloatBelow(index, value) => below(index, ordinal(value)),
            Test::IntEquals(index, value) => parameter(index, Span::only(value)),
            Test::IntAbove(index, value) => above(index, value),
            Test::IntBelow(index, value) => below(index, value),
            Test::Finished => Self::finished(layer),
            Test::PlayedAtLeast(cycles) => Self::reached(layer, Clock::Cycles, cycles),
            Test::InStateFor(seconds) => Self::reached(layer, Clock::Seconds, seconds),
            Test::PhaseBetween(from, to) if from <= to => phase_in(layer, from, to),
            Test::PhaseBetween(from, to) => {
                Self::any([phase_in(layer, from, 1.0), phase_in(layer, 0.0, to)])
            }
            Test::InState { layer, states } => Self::in_states(layer, states, model),
            Test::Guard(guard) => Self::In(Variable::Guard(guard), Span::SET),
        }
    }

    pub fn finished(layer: usize) -> Self {
        Self::In(Variable::Clock(layer, Clock::Finished), Span::SET)
    }

    pub fn reached(layer: usize, clock: Clock, value: f32) -> Self {
        Self::In(Variable::Clock(layer, clock), Span::at_least(ordinal(value)))
    }

    fn lies_in(layer: usize, from: f32, to: f32) -> Self {
        let range = Span { low: ordinal(from), high: ordinal(to) };
        let within = Self::In(Variable::Clock(layer, Clock::PhaseLow), range);
        let at_wrap = Self::In(Variable::Clock(layer, Clock::Wrapped), Span::SET);
        let has_an_end = Self::known(from == 0.0 || to == 1.0);
        Self::any([Self::all([at_wrap.negated(), within]), Self::all([at_wrap, has_an_end])])
    }

    fn overlaps(layer: usize, from: f32, to: f32) -> Self {
        let ends = [
            Self::In(Variable::Clock(layer, Clock::PhaseLow), Span::at_most(ordinal(to))),
            Self::reached(layer, Clock::PhaseHigh, from),
        ];
        let wrapped = Self::In(Variable::Clock(layer, Clock::Wrapped), Span::SET);
        Self::any([Self::all(ends.clone()), Self::all([wrapped, Self::any(ends)])])
    }

    pub fn in_states(layer: usize, states: States, model: &Model<'_>) -> Self {
        if let States::Group(group) = states
            && model.groups[group].members.len() > GROUP_PIECES
        {
            return Self::In(Variable::InGroup(group), Span::SET);
        }
        let piece = |range| Self::In(Variable::State(layer), Span::states(&range));
        Self::any(model.ranges(states).map(piece))
    }
}
