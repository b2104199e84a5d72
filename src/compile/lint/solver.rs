//! Decides whether claims can hold together, by narrowing and splitting each variable's range.

use alloc::vec::Vec;

use super::logic::{Claim, Clock, Span, Variable, ordinal};
use crate::compile::model::{Model, ParameterKind};

/// Steps for one lint. A step is one look at a claim, a transition or a state.
const LINT_STEPS: u64 = 100_000_000;
/// Steps for one question, so that a hard one leaves some for the others.
const QUESTION_STEPS: u64 = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Answer {
    Possible,
    Impossible,
    /// The budget ran out.
    Unknown,
}

/// A claim's value within the present ranges.
#[derive(Clone, Copy)]
enum Truth {
    Known(bool),
    /// It hangs on this range, among about `ways` ways to make it hold.
    Open {
        variable: Variable,
        span: Span,
        ways: usize,
    },
}

pub(super) struct Solver<'m> {
    model: &'m Model<'m>,
    /// What each variable may still be.
    ranges: Vec<Span>,
    /// Each change to `ranges`, with the range that it replaced.
    trail: Vec<(Variable, Span)>,
    steps: u64,
    gave_up: bool,
}

impl<'m> Solver<'m> {
    pub fn new(model: &'m Model<'m>) -> Self {
        let finite = Span { low: ordinal(f32::MIN), high: ordinal(f32::MAX) };
        let (flag, time) = (Span { low: 0, high: 1 }, Span { low: 0, ..finite });
        let parameters = model.parameters.iter().map(|parameter| match parameter.kind {
            ParameterKind::Float(_) => finite,
            ParameterKind::Int(_) => Span::ALL,
            ParameterKind::Bool(_) | ParameterKind::Trigger(_) => flag,
        });
        let mut ranges: Vec<_> = parameters.collect();
        ranges.resize(ranges.len() + model.guards.len() + model.groups.len(), flag);
        for layer in &model.layers {
            let clocks: [_; Clock::COUNT] = [flag, time, time, Span::ALL, Span::ALL, flag];
            ranges.push(Span::states(&layer.states));
            ranges.extend(clocks);
        }
        Self { model, ranges, trail: Vec::new(), steps: 0, gave_up: false }
    }

    fn slot(&self, variable: Variable) -> usize {
        let guards = || self.model.parameters.len();
        let groups = || guards() + self.model.guards.len();
        let layer = |layer| groups() + self.model.groups.len() + layer * (1 + Clock::COUNT);
        match variable {
            Variable::Parameter(index) => index,
            Variable::Guard(index) => guards() + index,
            Variable::InGroup(index) => groups() + index,
            Variable::State(index) => layer(index),
            Variable::Clock(index, clock) => layer(index) + 1 + clock as usize,
        }
    }

    /// Counts work against the lint's budget, and says whether there was enough left.
    pub fn spend(&mut self, steps: usize) -> bool {
        self.steps += steps as u64;
        self.before(LINT_STEPS)
    }

    /// The count of steps by which a question that begins now has to end.
    pub fn deadline(&self) -> u64 {
        LINT_STEPS.min(self.steps + QUESTION_STEPS)
    }

    pub fn before(&mut self, deadline: u64) -> bool {
        self.gave_up |= self.steps > deadline;
        self.steps <= deadline
    }

    /// Whether any work was left undone.
    pub fn gave_up(&self) -> bool {
        self.gave_up
    }

    /// A point that [`undo`](Self::undo) can go back to.
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        while self.trail.len() > mark
            && let Some((variable, span)) = self.trail.pop()
        {
            let slot = self.slot(variable);
            self.ranges[slot] = span;
        }
    }

    /// Runs `work` with every range at its widest, and then narrows them again.
    pub fn afresh<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.mark();
        self.spend(mark);
        for change in (0..mark).rev() {
            let (variable, earlier) = self.trail[change];
            self.set(variable, earlier);
        }
        let result = work(self);
        self.undo(mark);
        result
    }

    pub fn range(&self, variable: Variable) -> Span {
        self.ranges[self.slot(variable)]
    }

    pub fn set(&mut self, variable: Variable, span: Span) {
        let slot = self.slot(variable);
        let old = core::mem::replace(&mut self.ranges[slot], span);
        if old != span {
            self.trail.push((variable, old));
        }
    }

    /// Whether all of `claims` can hold at once.
    pub fn solve(&mut self, claims: &[&Claim]) -> Answer {
        let mark = self.mark();
        let answer = self.search(claims);
        self.undo(mark);
        answer
    }

    pub fn rules_out(&mut self, claims: &[&Claim]) -> bool {
        self.solve(claims) == Answer::Impossible
    }

    /// Ranges within which all of `claims` hold, whatever the other variables are.
    pub fn example(&mut self, claims: &[&Claim]) -> Option<Vec<(Variable, Span)>> {
        let mark = self.mark();
        let example = (self.search(claims) == Answer::Possible).then(|| {
            let narrowed = self.trail[mark..].iter();
            let mut example: Vec<_> = narrowed.map(|&(v, _)| (v, self.range(v))).collect();
            example.sort_unstable();
            example.dedup();
            example
        });
        self.undo(mark);
        example
    }

    fn search(&mut self, claims: &[&Claim]) -> Answer {
        let deadline = self.deadline();
        let mut untried = Vec::new();
        while self.before(deadline) {
            if claims.iter().all(|claim| self.narrow(claim, false)) {
                // Nearly every question is settled by taking the first choice each time.
                let mark = self.mark();
                if claims.iter().all(|claim| self.narrow(claim, true)) {
                    return Answer::Possible;
                }
                self.undo(mark);
                match self.truth_of_list(claims.iter().copied(), true) {
                    Truth::Known(true) => return Answer::Possible,
                    Truth::Known(false) => {}
                    Truth::Open { variable, span, .. } => {
                        let range = self.range(variable);
                        let pieces = span.outside().chain([span]).filter_map(|s| s.meet(range));
                        untried.extend(pieces.map(|piece| (mark, variable, piece)));
                    }
                }
            }
            let Some((mark, variable, piece)) = untried.pop() else { return Answer::Impossible };
            self.undo(mark);
            self.set(variable, piece);
        }
        Answer::Unknown
    }

    /// Narrows the ranges as far as `claim` plainly demands. False if it cannot hold.
    pub fn require(&mut self, claim: &Claim) -> bool {
        self.narrow(claim, false)
    }

    /// False if `claim` plainly cannot hold within the present ranges.
    pub fn admits(&mut self, claim: &Claim) -> bool {
        !matches!(self.truth(claim), Truth::Known(false))
    }

    /// With `guess`, takes the first of several ways, so that true means that the claim holds.
    fn narrow(&mut self, claim: &Claim, guess: bool) -> bool {
        self.steps += 1;
        match claim {
            Claim::In(variable, span) => {
                let narrowed = span.meet(self.range(*variable));
                narrowed.inspect(|&span| self.set(*variable, span)).is_some()
            }
            Claim::All(parts) => parts.iter().all(|part| self.narrow(part, guess)),
            Claim::Any(parts) => {
                let (mut first, mut several) = (None, false);
                for part in parts {
                    match self.truth(part) {
                        Truth::Known(true) => return true,
                        Truth::Known(false) => {}
                        Truth::Open { .. } if first.is_none() => first = Some(part),
                        Truth::Open { .. } => several = true,
                    }
                }
                first.is_some_and(|part| (several && !guess) || self.narrow(part, guess))
            }
        }
    }

    fn truth(&mut self, claim: &Claim) -> Truth {
        self.steps += 1;
        match *claim {
            Claim::In(variable, span) => {
                let range = self.range(variable);
                match span.meet(range) {
                    None => Truth::Known(false),
                    Some(common) if common == range => Truth::Known(true),
                    Some(_) => Truth::Open { variable, span, ways: 1 },
                }
            }
            Claim::All(ref parts) => self.truth_of_list(parts.iter(), true),
            Claim::Any(ref parts) => self.truth_of_list(parts.iter(), false),
        }
    }

    /// An open list hangs on its part with the fewest ways, where a wrong choice shows soonest.
    fn truth_of_list<'c>(&mut self, parts: impl Iterator<Item = &'c Claim>, all: bool) -> Truth {
        let (mut best, mut fewest, mut total) = (None, usize::MAX, 0);
        for part in parts {
            match self.truth(part) {
                Truth::Known(truth) if truth == all => {}
                decisive @ Truth::Known(_) => return decisive,
                Truth::Open { variable, span, ways } => {
                    total += ways;
                    if ways < fewest {
                        (best, fewest) = (Some((variable, span)), ways);
                    }
                }
            }
        }
        let ways = if all { fewest } else { total };
        best.map_or(Truth::Known(all), |(variable, span)| Truth::Open { variable, span, ways })
    }
}
