//! Whether one cycle of transitions can turn for ever, a step every tick or, in edition 2, every
//! round, on constant inputs.
//!
//! The host sets its inputs once and fires nothing, and ticks are as short as need be. A parameter
//! that the cycle sets has, at each step, the value that it was last given.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::findings::Findings;
use super::graph::{Graph, Row};
use super::logic::{Claim, Clock, Span, Variable, ordinal};
use super::solver::Solver;
use crate::compile::model::{Action, Model, ParameterKind, Transition};
use crate::definition::Code;

/// One layer's transitions in the order taken. The last leads to the state that the first leaves.
pub(super) type Lap<'g> = Vec<&'g Row<'g>>;

/// Ranges of inputs that keep `lap` turning, if there are any.
pub(super) fn inputs<'g>(
    graph: &'g Graph<'g>,
    lap: &[&'g Row<'g>],
    solver: &mut Solver<'_>,
) -> Option<Vec<(Variable, Span)>> {
    let laps = with_partners(graph, lap, solver)?;
    let laps: Vec<_> = laps.iter().map(|lap| steps(graph, lap)).collect();
    let steps = |tick: usize| laps.iter().map(move |lap| lap[tick]);
    let writes_of = |tick| {
        steps(tick)
            .flat_map(|(last, row)| writes(graph.model, last.entry.transition, row.transition))
    };
    let mut values: BTreeMap<_, _> = (0..lap.len()).flat_map(writes_of).collect();
    let mut claims = Vec::new();
    for tick in 0..lap.len() {
        let entries: Vec<_> = steps(tick).map(|(last, _)| last.entry).collect();
        let moment = Moment { graph, entries: &entries, values: &values };
        for (last, row) in steps(tick) {
            if !last.allows(row, graph) {
                return None;
            }
            claims.push(moment.settle(&row.holds, solver));
            for rival in rivals(graph, last, row, solver) {
                claims.push(moment.settle(&rival.fails, solver));
            }
        }
        // Setting up a tick costs about as much as this many steps.
        if !solver.spend(32) {
            return None;
        }
        values.extend(writes_of(tick));
    }
    solver.example(&claims.iter().collect::<Vec<_>>())
}

pub(super) fn begin_at_first_written(lap: &mut [&Row<'_>]) {
    let first_written = (0..lap.len()).min_by_key(|&step| lap[step].number);
    lap.rotate_left(first_written.unwrap_or(0));
}

/// Whether `allow` silences a cycle through `row`.
pub(super) fn is_allowed(row: &Row<'_>, findings: &Findings<'_>) -> bool {
    findings.transition_allows(row.id, Code::Flicker)
        || findings.state_allows(row.transition.to, Code::Flicker)
}

/// A layer that has just moved.
#[derive(Clone, Copy)]
pub(super) struct Arrival<'g> {
    /// The row that it took last.
    pub entry: &'g Row<'g>,
    /// The row whose fade has begun. At an instant, a fade outlasts the cuts that follow it.
    pub fade: &'g Row<'g>,
}

impl<'g> Arrival<'g> {
    pub fn by(entry: &'g Row<'g>) -> Self {
        Self { entry, fade: entry }
    }

    pub fn then(self, next: &'g Row<'g>, graph: &Graph<'_>) -> Self {
        let keeps_fade = graph.has_instants && next.transition.seconds == 0.0;
        Self { entry: next, fade: if keeps_fade { self.fade } else { next } }
    }

    /// Whether the fade lets `next` be taken.
    pub fn allows(self, next: &Row<'_>, graph: &Graph<'_>) -> bool {
        let fade = self.fade.transition;
        let passes_through = graph.has_instants && graph.plays_nothing(self.entry.transition.to);
        fade.interruptible
            || fade.seconds == 0.0
            || next.transition.priority > fade.priority
            || passes_through
    }
}

/// Each row of a lap that has gone round before, with the arrival that it follows.
fn steps<'g>(graph: &Graph<'_>, lap: &[&'g Row<'g>]) -> Vec<(Arrival<'g>, &'g Row<'g>)> {
    let mut last = lap.iter().fold(Arrival::by(lap[0]), |last, row| last.then(row, graph));
    let step = |&row| {
        let before = last;
        last = last.then(row, graph);
        (before, row)
    };
    lap.iter().map(step).collect()
}

/// The rows that would be taken before `row`, straight after `last`, if they were enabled.
pub(super) fn rivals<'g>(
    graph: &'g Graph<'g>,
    last: Arrival<'g>,
    row: &'g Row<'g>,
    solver: &mut Solver<'_>,
) -> impl Iterator<Item = &'g Row<'g>> + use<'g> {
    let rank = |row: &Row<'_>| row.transition.edge.map(|e| (graph.edge_priorities[e], Reverse(e)));
    graph.exits(row.layer, last.entry.transition.to, solver).filter(move |rival| {
        let goes_before =
            rank(rival) > rank(row) || (rank(rival) == rank(row) && rival.outranks(row));
        goes_before && last.allows(rival, graph)
    })
}

/// The values that taking `next`, out of the state that `entry` led to, gives to parameters.
pub(super) fn writes<'m>(
    model: &'m Model<'_>,
    entry: &Transition,
    next: &'m Transition,
) -> impl Iterator<Item = (usize, i32)> + use<'m> {
    let released = entry.entry_flag.filter(|_| next.release_entry);
    let released = released.map(|(flag, wanted)| (flag, i32::from(!wanted)));
    let on_exit = assignments(&model.states[entry.to].on_exit);
    on_exit.chain(released).chain(arrival_writes(model, next))
}

/// The last of [`writes`], which do not depend on the way into the source state.
pub(super) fn arrival_writes<'m>(
    model: &'m Model<'_>,
    transition: &'m Transition,
) -> impl Iterator<Item = (usize, i32)> + use<'m> {
    assignments(&transition.actions).chain(assignments(&model.states[transition.to].on_enter))
}

pub(super) fn assignments(actions: &[Action]) -> impl Iterator<Item = (usize, i32)> {
    actions.iter().filter_map(|action| match *action {
        Action::Emit(_) => None,
        Action::SetBool(parameter, value) => Some((parameter, value.into())),
        Action::SetInt(parameter, value) => Some((parameter, value)),
        Action::SetFloat(parameter, value) => Some((parameter, ordinal(value))),
    })
}

/// `lap` and, if it runs on shared edges, the laps that the other layers run beside it.
fn with_partners<'g>(
    graph: &'g Graph<'g>,
    lap: &[&'g Row<'g>],
    solver: &mut Solver<'_>,
) -> Option<Vec<Lap<'g>>> {
    let Some(edge) = lap[0].transition.edge else { return Some([lap.to_vec()].into()) };
    let beside = |side: &[usize]| {
        if graph.rows[side[0]].layer == lap[0].layer {
            return Some(lap.to_vec());
        }
        side.iter().find_map(|&first| follow(graph, &graph.rows[first], lap, solver))
    };
    graph.sides(edge).map(beside).collect()
}

/// The lap from `first` over the same edges as `lap`, if that ends where it began.
fn follow<'g>(
    graph: &'g Graph<'g>,
    first: &'g Row<'g>,
    lap: &[&Row<'_>],
    solver: &mut Solver<'_>,
) -> Option<Lap<'g>> {
    let (mut partner, mut state) = (Vec::from([first]), first.transition.to);
    for step in &lap[1..] {
        let exits = solver.spend(1).then(|| graph.exits(first.layer, state, solver))?;
        let on_edge = exits.filter(|row| row.transition.edge == step.transition.edge);
        let best = on_edge.reduce(|best, row| if row.outranks(best) { row } else { best })?;
        partner.push(best);
        state = best.transition.to;
    }
    graph.leaves(first, state).then_some(partner)
}

/// The tick after each layer in the cycle has taken its row of `entries`.
struct Moment<'g> {
    graph: &'g Graph<'g>,
    entries: &'g [&'g Row<'g>],
    values: &'g BTreeMap<usize, i32>,
}

impl Moment<'_> {
    /// What `claim` still asks of the inputs. Whatever cannot be known counts against it.
    fn settle(&self, claim: &Claim, solver: &mut Solver<'_>) -> Claim {
        let entry =
            |layer| self.entries.iter().find(|row| row.layer == layer).map(|r| r.transition);
        claim.given(&mut |variable, span| {
            // Building a claim costs about as much as this many steps.
            solver.spend(8);
            let value = match variable {
                Variable::Parameter(index) => match self.graph.model.parameters[index].kind {
                    ParameterKind::Trigger(_) => Some(0),
                    _ => Some(*self.values.get(&index)?),
                },
                Variable::Guard(_) => return None,
                Variable::InGroup(_) => None,
                Variable::State(layer) => Some(entry(layer)?.to as i32),
                Variable::Clock(layer, clock) => clock_after(self.graph, entry(layer)?, clock),
            };
            Some(value.is_some_and(|value| span.contains(value)))
        })
    }
}

/// What a clock reads one very short tick after `entry` was taken, if that can be known.
pub(super) fn clock_after(graph: &Graph<'_>, entry: &Transition, clock: Clock) -> Option<i32> {
    let (state, longest) = (&graph.model.states[entry.to], graph.longest_clip(entry.to));
    if graph.plays_nothing(entry.to) {
        return clock.without_clip().or(Some(0));
    }
    let written = graph.written[entry.to];
    if written.phase_param.is_some() {
        return (clock == Clock::Seconds).then_some(0);
    }
    let instant = longest == Some(0.0);
    let is_moved = entry.sync || written.offset_param.is_some();
    // A whole cycle's offset is at the end or at the start, according to how the clock moves.
    let known = |&offset: &f32| offset < 1.0 || (!state.looping && graph.always_moves(entry.to));
    let start = Some(entry.offset).filter(|_| !is_moved && !instant).filter(known);
    match clock {
        Clock::Seconds | Clock::Wrapped => Some(0),
        Clock::Finished if state.looping || longest.is_none() => Some(0),
        Clock::Finished => Some((instant || start? == 1.0).into()),
        Clock::Cycles if instant => Some(ordinal(if state.looping { f32::MAX } else { 1.0 })),
        Clock::Cycles => start.map(ordinal),
        // The parameter's sign picks the end that it starts at.
        Clock::PhaseLow | Clock::PhaseHigh
            if graph.has_instants && written.speed_param.is_some() =>
        {
            None
        }
        Clock::PhaseLow | Clock::PhaseHigh => {
            Some(ordinal(if state.speed < 0.0 { 1.0 - start? } else { start? }))
        }
    }
}
