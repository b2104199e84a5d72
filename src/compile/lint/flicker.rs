//! `flicker`: the search for cycles that might turn every tick. `cycle` judges each one.
//!
//! Every cycle has a transition that does not lead further down the list of states. Each of those
//! in turn is tried as the start of a cycle and then set aside, so no cycle is tried twice. So are
//! the transitions of a reported cycle, so each is reported at most once.

use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::cmp::Reverse;

use super::candidates::{Candidates, Needs, written_parameters};
use super::cycle::{self, Arrival, Lap};
use super::findings::Findings;
use super::graph::{Graph, Row};
use super::logic::{Span, Variable};
use super::solver::Solver;
use super::{interplay, witness};
use crate::compile::model::States;
use crate::definition::Code;

/// Times that a cycle may pass through one state.
const MOST_VISITS: usize = 8;
/// What it costs to add a row to a path, in the solver's steps.
const PATH_STEPS: usize = 64;
/// What it costs to read a state or a row that is unlikely to be in the cache.
const SCATTERED_STEPS: usize = 8;

pub(super) fn check(
    graph: &Graph<'_>,
    played: &[Vec<usize>],
    dead: &[bool],
    solver: &mut Solver<'_>,
    findings: &mut Findings<'_>,
) {
    let mut reported = BTreeSet::new();
    let candidates = Candidates::new(graph, dead, findings);
    for (lap, message) in cycles(graph, candidates, 1, solver) {
        findings.warn(Code::Flicker, findings.place(lap[0].id), message);
        reported.extend(lap.iter().map(|row| row.number));
    }
    interplay::check(graph, played, &mut reported, findings);
    if has_memory(graph) {
        let mut candidates = Candidates::new(graph, dead, findings);
        candidates.remove(reported.iter().map(|&number| &graph.rows[number]).collect());
        for (lap, message) in cycles(graph, candidates, MOST_VISITS, solver) {
            findings.advise(Code::Flicker, findings.place(lap[0].id), message);
        }
    }
}

/// Whether the way into a state can change the way out, with the same inputs.
fn has_memory(graph: &Graph<'_>) -> bool {
    let mut transitions = graph.rows.iter().map(|row| row.transition);
    transitions.any(|it| !it.interruptible || it.offset > 0.0)
        || written_parameters(graph).contains(&true)
}

/// The cycles that pass through no state more than `most_visits` times, each with its message.
fn cycles<'g>(
    graph: &'g Graph<'g>,
    mut candidates: Candidates<'g>,
    most_visits: usize,
    solver: &mut Solver<'_>,
) -> Vec<(Lap<'g>, String)> {
    let (distances, mut cycles) = (&mut vec![None; graph.model.states.len()], Vec::new());
    let leads_back = |row: &&Row<'_>| match row.transition.from {
        States::One(state) => row.transition.to <= state,
        States::Group(_) | States::Layer(_) => true,
    };
    for start in graph.rows.iter().filter(leads_back) {
        if candidates.pool(start).is_none() || !solver.spend(1) {
            continue;
        }
        let mark = solver.mark();
        let found =
            Search { graph, candidates: &candidates, start, most_visits, distances }.run(solver);
        solver.undo(mark);
        let Some((mut lap, inputs)) = found else {
            candidates.remove(vec![start]);
            continue;
        };
        cycle::begin_at_first_written(&mut lap);
        let (with, what) = (witness::inputs(graph.model, &inputs), witness::lap(graph, &lap));
        candidates.remove(lap.clone());
        cycles.push((lap, format!("{with}, {what}")));
    }
    cycles
}

/// A cycle that flickers, and ranges of inputs that make it.
type Flicker<'g> = (Lap<'g>, Vec<(Variable, Span)>);

/// The search for a cycle that begins with `start`.
struct Search<'s, 'g> {
    graph: &'g Graph<'g>,
    candidates: &'s Candidates<'g>,
    start: &'g Row<'g>,
    most_visits: usize,
    /// For each state, the last start that it was found to lead back to, and in how many steps.
    distances: &'s mut [Option<(usize, usize)>],
}

/// A row on the path, the solver's mark from before it, and the rows to try after it.
struct Step<'g> {
    last: Arrival<'g>,
    mark: usize,
    untried: Vec<&'g Row<'g>>,
}

impl<'g> Search<'_, 'g> {
    fn run(mut self, solver: &mut Solver<'_>) -> Option<Flicker<'g>> {
        let (layer, first) = (self.start.layer, self.start.transition.to);
        if !solver.require(&self.needs(self.start).holds_throughout)
            || !self.graph.exits(layer, first, solver).any(|row| self.goes_with_start(row, solver))
        {
            return None;
        }
        self.measure_distances(solver);
        self.distance(first).and_then(|_| self.walk(solver))
    }

    fn needs(&self, row: &Row<'_>) -> &Needs {
        &self.candidates.needs[row.number]
    }

    fn in_pool(&self, row: &Row<'_>) -> bool {
        self.candidates.pool(row) == self.candidates.pool(self.start)
    }

    fn goes_with_start(&self, row: &Row<'_>, solver: &mut Solver<'_>) -> bool {
        self.in_pool(row) && solver.admits(&self.needs(row).holds_throughout)
    }

    fn distance(&self, state: usize) -> Option<usize> {
        let (measured_for, steps) = self.distances[state]?;
        (measured_for == self.start.number).then_some(steps)
    }

    /// Finds the states that lead back to the start by rows that do not plainly contradict it.
    fn measure_distances(&mut self, solver: &mut Solver<'_>) {
        let (mut queue, mut spread) = (VecDeque::from([(self.start, 0)]), BTreeSet::new());
        while let Some((row, steps)) = queue.pop_front() {
            let from = row.transition.from;
            if !matches!(from, States::One(_)) && steps > 0 && !spread.insert(from) {
                continue;
            }
            for state in self.graph.sources(row) {
                solver.spend(1);
                if self.distance(state).is_none() {
                    self.distances[state] = Some((self.start.number, steps));
                    let entries = &self.candidates.entries[state];
                    solver.spend(SCATTERED_STEPS * (1 + entries.len()));
                    let usable = entries.iter().filter(|row| self.goes_with_start(row, solver));
                    queue.extend(usable.map(|&row| (row, steps + 1)));
                }
            }
        }
    }

    /// Tries the paths from the start back to it, the shortest way first.
    fn walk(&self, solver: &mut Solver<'_>) -> Option<Flicker<'g>> {
        let (model, start, deadline) = (self.graph.model, self.start, solver.deadline());
        let (mut visits, mark) = (BTreeMap::from([(start.transition.to, 1)]), solver.mark());
        assign(cycle::arrival_writes(model, start.transition), solver);
        let last = Arrival::by(start);
        let mut path = vec![Step { last, mark, untried: self.next(last, solver) }];
        while let Some(step) = path.last_mut().filter(|_| solver.before(deadline)) {
            let (last, mark) = (step.last, solver.mark());
            let Some(row) = step.untried.pop() else {
                solver.undo(step.mark);
                visits.entry(last.entry.transition.to).and_modify(|count| *count -= 1);
                path.pop();
                continue;
            };
            let wins = self.require_win(last, row, solver);
            if wins && row.number == start.number {
                let lap: Lap<'g> = path.iter().map(|step| step.last.entry).collect();
                if let Some(inputs) = solver.afresh(|fresh| cycle::inputs(self.graph, &lap, fresh))
                {
                    return Some((lap, inputs));
                }
            }
            let count = visits.entry(row.transition.to).or_insert(0);
            if wins && *count < self.most_visits {
                *count += 1;
                assign(cycle::writes(model, last.entry.transition, row.transition), solver);
                let last = last.then(row, self.graph);
                path.push(Step { last, mark, untried: self.next(last, solver) });
            } else {
                solver.undo(mark);
            }
        }
        None
    }

    /// Narrows the inputs to those with which `row` may be taken straight after `last`.
    fn require_win(&self, last: Arrival<'g>, row: &'g Row<'g>, solver: &mut Solver<'_>) -> bool {
        solver.spend(PATH_STEPS);
        solver.require(&self.needs(row).holds)
            && cycle::rivals(self.graph, last, row, solver)
                .all(|rival| solver.require(&self.needs(rival).fails))
    }

    /// The rows that may follow `last`, with the nearest to the start at the end.
    fn next(&self, last: Arrival<'g>, solver: &mut Solver<'_>) -> Vec<&'g Row<'g>> {
        let exits = self.graph.exits(last.entry.layer, last.entry.transition.to, solver);
        let remaining = |row: &Row<'_>| {
            let onward = || Some(1 + self.distance(row.transition.to)?);
            if row.number == self.start.number { Some(0) } else { onward() }
        };
        let usable = exits.filter(|row| {
            remaining(row).is_some()
                && self.in_pool(row)
                && last.allows(row, self.graph)
                && solver.admits(&self.needs(row).holds)
        });
        let mut rows: Vec<_> = usable.collect();
        solver.spend(rows.len());
        rows.sort_by_key(|row| Reverse((remaining(row), row.number)));
        rows
    }
}

fn assign(values: impl Iterator<Item = (usize, i32)>, solver: &mut Solver<'_>) {
    for (parameter, value) in values {
        solver.spend(1);
        solver.set(Variable::Parameter(parameter), Span::only(value));
    }
}
