//! `flicker`: the search for cycles that might turn every tick. `cycle` judges each one.
//!
//! Each transition in turn is tried as the start of a cycle and then set aside, so no cycle is
//! tried twice. So are the transitions of a reported cycle, so each is reported at most once.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::cmp::Reverse;

use super::cycle::{self, Lap};
use super::findings::Findings;
use super::graph::{Graph, Row};
use super::logic::{Claim, Clock, Span, Variable};
use super::solver::Solver;
use super::witness;
use crate::compile::model::{ParameterKind, States};
use crate::definition::Code;

pub(super) fn check(
    graph: &Graph<'_>,
    dead: &[bool],
    solver: &mut Solver<'_>,
    findings: &mut Findings<'_>,
) {
    let mut search = Search::new(graph);
    for (pool, rows) in pools(graph, dead, findings).values().enumerate() {
        search.fill(pool, rows);
    }
    for start in &graph.rows {
        if search.candidates[start.number].is_none() || !solver.spend(1) {
            continue;
        }
        if let Some((lap, inputs)) = search.cycle_from(start, solver) {
            lap.iter().for_each(|row| search.candidates[row.number] = None);
            let (with, what) = (witness::inputs(graph.model, &inputs), witness::lap(graph, &lap));
            findings.warn(Code::Flicker, findings.place(start.id), format!("{with}, {what}"));
        }
        search.candidates[start.number] = None;
    }
}

/// The rows that may be in a cycle, by the layers that move when they are taken. The first of the
/// layers that share an edge speaks for them all.
fn pools<'g>(
    graph: &'g Graph<'g>,
    dead: &[bool],
    findings: &Findings<'_>,
) -> BTreeMap<Vec<usize>, Vec<&'g Row<'g>>> {
    let allowed = |row: &Row<'_>| {
        findings.transition_allows(row.id, Code::Flicker)
            || findings.state_allows(row.transition.to, Code::Flicker)
    };
    let mut pools = BTreeMap::<_, Vec<_>>::new();
    for row in graph.rows.iter().filter(|row| row.transition.edge.is_none() && !allowed(row)) {
        pools.entry(vec![row.layer]).or_default().push(row);
    }
    for (edge, numbers) in graph.edges.iter().enumerate() {
        let rows = numbers.iter().map(|&number| &graph.rows[number]);
        if !rows.clone().any(allowed) {
            let layers: Vec<_> = graph.layers_of(edge).collect();
            let first = layers[0];
            pools.entry(layers).or_default().extend(rows.filter(|row| row.layer == first));
        }
    }
    pools.values_mut().for_each(|rows| rows.retain(|row| !dead[row.number]));
    pools
}

/// A row that may be in a cycle, with two things that are necessary for that.
#[derive(Clone)]
struct Candidate {
    pool: usize,
    /// What it asks of parameters and guards, when no trigger is pending and no time has passed.
    now: Claim,
    /// The part of that which no action can change.
    always: Claim,
}

struct Search<'g> {
    graph: &'g Graph<'g>,
    /// For each row.
    candidates: Vec<Option<Candidate>>,
    /// For each state, the candidates that lead to it.
    entries: Vec<Vec<&'g Row<'g>>>,
    /// For each state, whether it can be at its end or far into its clip straight after entry.
    head_start: Vec<bool>,
    /// For each parameter, whether the machine itself ever sets it.
    written: Vec<bool>,
    /// For each state, the last start that it was found to lead back to, and in how many steps.
    distances: Vec<Option<(usize, usize)>>,
}

/// A row on the path, the solver's mark from before it, and the rows to try after it.
struct Step<'g> {
    row: &'g Row<'g>,
    mark: usize,
    untried: Vec<&'g Row<'g>>,
}

impl<'g> Search<'g> {
    fn new(graph: &'g Graph<'g>) -> Self {
        let model = graph.model;
        let mut written = vec![false; model.parameters.len()];
        let mut head_start = vec![false; model.states.len()];
        let transitions = || graph.rows.iter().map(|row| row.transition);
        let lists = model.states.iter().flat_map(|state| [&state.on_enter, &state.on_exit]);
        for list in lists.chain(transitions().map(|transition| &transition.actions)) {
            cycle::assignments(list).for_each(|(parameter, _)| written[parameter] = true);
        }
        let releases = transitions().any(|transition| transition.release_entry);
        for transition in transitions() {
            if let Some((flag, _)) = transition.entry_flag {
                written[flag] |= releases;
            }
            let cycles = cycle::clock_after(graph, transition, Clock::Cycles);
            head_start[transition.to] |= cycles.is_some_and(|cycles| cycles > 0);
        }
        let (candidates, states) = (vec![None; graph.rows.len()], model.states.len());
        let (entries, distances) = (vec![Vec::new(); states], vec![None; states]);
        Self { graph, candidates, entries, head_start, written, distances }
    }

    fn fill(&mut self, pool: usize, rows: &[&'g Row<'g>]) {
        let model = self.graph.model;
        let any_head_start = self.head_start.contains(&true);
        for &row in rows {
            let head_start = match row.transition.from {
                States::One(state) => self.head_start[state],
                States::Group(_) | States::Layer(_) => any_head_start,
            };
            let now = row.holds.given(&mut |variable, span| match variable {
                Variable::Parameter(index) => {
                    let trigger = matches!(model.parameters[index].kind, ParameterKind::Trigger(_));
                    trigger.then_some(span.contains(0))
                }
                Variable::Guard(_) => None,
                Variable::Clock(_, Clock::Seconds) => Some(span.contains(0)),
                Variable::Clock(_, Clock::Finished | Clock::Cycles) => {
                    Some(head_start || span.contains(0))
                }
                Variable::State(layer) if layer != row.layer && row.transition.edge.is_none() => {
                    None
                }
                _ => Some(true),
            });
            let always = now.given(&mut |variable, _| {
                matches!(variable, Variable::Parameter(index) if self.written[index])
                    .then_some(true)
            });
            if now != Claim::FALSE {
                self.candidates[row.number] = Some(Candidate { pool, now, always });
                self.entries[row.transition.to].push(row);
            }
        }
    }

    /// A cycle that begins with `start` and flickers, and the inputs that make it.
    fn cycle_from(
        &mut self,
        start: &'g Row<'g>,
        solver: &mut Solver<'_>,
    ) -> Option<(Lap<'g>, Vec<(Variable, Span)>)> {
        let Candidate { pool, always, .. } = self.candidates[start.number].clone()?;
        let mark = solver.mark();
        if solver.require(&always) {
            self.measure_distances(start, pool, solver);
        }
        let way_back = self.distance(start, start.transition.to);
        let found = way_back.and_then(|_| self.walk(start, pool, solver));
        solver.undo(mark);
        found
    }

    fn distance(&self, start: &Row<'_>, state: usize) -> Option<usize> {
        let (measured_for, steps) = self.distances[state]?;
        (measured_for == start.number).then_some(steps)
    }

    /// Finds the states that lead back to `start` by rows that do not plainly contradict it.
    fn measure_distances(&mut self, start: &'g Row<'g>, pool: usize, solver: &mut Solver<'_>) {
        let (mut rows, mut spread) = (vec![start], BTreeSet::new());
        for steps in 0.. {
            let mut further = Vec::new();
            for row in rows {
                let from = row.transition.from;
                let wide = !matches!(from, States::One(_)) && row.number != start.number;
                if wide && !spread.insert(from) {
                    continue;
                }
                for state in self.graph.sources(row) {
                    solver.spend(1);
                    if self.distance(start, state).is_none() {
                        self.distances[state] = Some((start.number, steps));
                        solver.spend(self.entries[state].len());
                        further.extend(self.entries[state].iter().copied().filter(|entry| {
                            self.candidate(entry, pool).is_some_and(|c| solver.admits(&c.always))
                        }));
                    }
                }
            }
            if further.is_empty() {
                return;
            }
            rows = further;
        }
    }

    fn candidate(&self, row: &Row<'_>, pool: usize) -> Option<&Candidate> {
        self.candidates[row.number].as_ref().filter(|candidate| candidate.pool == pool)
    }

    /// Tries the paths from `start` back to it, the shortest way first.
    fn walk(
        &self,
        start: &'g Row<'g>,
        pool: usize,
        solver: &mut Solver<'_>,
    ) -> Option<(Lap<'g>, Vec<(Variable, Span)>)> {
        let (model, deadline) = (self.graph.model, solver.deadline());
        let mut visited = BTreeSet::from([start.transition.to]);
        let mark = solver.mark();
        assign(cycle::arrival_writes(model, start.transition), solver);
        let mut path =
            vec![Step { row: start, mark, untried: self.next(start, start, pool, solver) }];
        while let Some(step) = path.last_mut().filter(|_| solver.before(deadline)) {
            let entry = step.row.transition;
            let Some(row) = step.untried.pop() else {
                solver.undo(step.mark);
                visited.remove(&entry.to);
                path.pop();
                continue;
            };
            let mark = solver.mark();
            let enabled = solver.require(&self.candidate(row, pool)?.now);
            if enabled && row.number == start.number {
                let lap: Lap<'g> = path.iter().map(|step| step.row).collect();
                if let Some(inputs) =
                    solver.afresh(|solver| cycle::inputs(self.graph, &lap, solver))
                {
                    return Some((lap, inputs));
                }
            } else if enabled && visited.insert(row.transition.to) {
                assign(cycle::writes(model, entry, row.transition), solver);
                path.push(Step { row, mark, untried: self.next(start, row, pool, solver) });
                continue;
            }
            solver.undo(mark);
        }
        None
    }

    /// The rows that may follow `entry`, with the nearest to `start` last.
    fn next(
        &self,
        start: &Row<'_>,
        entry: &Row<'_>,
        pool: usize,
        solver: &mut Solver<'_>,
    ) -> Vec<&'g Row<'g>> {
        let remaining = |row: &Row<'_>| match row.number == start.number {
            true => Some(0),
            false => Some(1 + self.distance(start, row.transition.to)?),
        };
        let exits = self.graph.exits(entry.layer, entry.transition.to, solver);
        let usable = exits.filter(|row| {
            remaining(row).is_some()
                && cycle::may_interrupt(row.transition, entry.transition)
                && self.candidate(row, pool).is_some_and(|c| solver.admits(&c.now))
        });
        let mut rows: Vec<_> = usable.collect();
        // Keeping the path costs about as much as this many steps.
        solver.spend(16 + rows.len());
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
