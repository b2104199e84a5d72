//! Very short ticks of some layers, on constant inputs that are chosen as conditions ask for them.
//!
//! It gives up wherever the outcome hangs on what cannot be known, so a cycle that it finds is real.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::cycle::{self, Arrival};
use super::deadlock::Layers;
use super::graph::{Graph, Row};
use super::logic::{Claim, Clock, Span, Variable};
use super::solver::Solver;
use crate::compile::model::ParameterKind;

/// Ticks in one rehearsal.
const TICKS: usize = 64;

/// Counts through every sequence of answers, one rehearsal at a time.
#[derive(Default)]
pub(super) struct Choices {
    /// Each answer, and how many there were to choose from.
    made: Vec<(usize, usize)>,
    next: usize,
}

impl Choices {
    fn choose(&mut self, among: usize) -> usize {
        if self.next == self.made.len() {
            self.made.push((0, among));
        }
        self.next += 1;
        self.made[self.next - 1].0
    }

    /// Moves on to the next sequence, if there is one.
    pub fn advance(&mut self) -> bool {
        self.next = 0;
        while let Some((answer, among)) = self.made.pop() {
            if answer + 1 < among {
                self.made.push((answer + 1, among));
                return true;
            }
        }
        false
    }
}

/// All that decides the next tick, but for the inputs.
#[derive(Clone, PartialEq)]
struct Position {
    /// By layer: its state, and the rows of its [`Arrival`] if that was seen.
    layers: BTreeMap<usize, (usize, Option<[usize; 2]>)>,
    /// The parameters that the machine has set.
    values: BTreeMap<usize, i32>,
    /// The layers that moved in the last tick.
    moved: Layers,
}

struct Tick<'g> {
    before: Position,
    taken: Vec<&'g Row<'g>>,
    /// The layers whose clocks or protected fades had a say.
    timed: Layers,
}

/// The rows of a cycle in the order taken, and ranges of inputs that lead into it and keep it up.
type Flicker<'g> = (Vec<&'g Row<'g>>, Vec<(Variable, Span)>);

pub(super) struct Rehearsal<'r, 'g, 'm> {
    graph: &'g Graph<'g>,
    solver: &'r mut Solver<'m>,
    choices: &'r mut Choices,
    steps_left: &'r mut usize,
    inputs: BTreeMap<Variable, Span>,
    position: Position,
    timed: Layers,
}

impl<'r, 'g, 'm> Rehearsal<'r, 'g, 'm> {
    /// `states` has one for each layer of `set`, which nothing links to any other.
    pub fn new(
        graph: &'g Graph<'g>,
        set: Layers,
        states: &[usize],
        solver: &'r mut Solver<'m>,
        choices: &'r mut Choices,
        steps_left: &'r mut usize,
    ) -> Self {
        let layers = (0..graph.model.layers.len()).filter(|layer| set >> layer & 1 == 1);
        let layers = layers.zip(states).map(|(layer, &state)| (layer, (state, None))).collect();
        let position = Position { layers, values: BTreeMap::new(), moved: 0 };
        Self { graph, solver, choices, steps_left, inputs: BTreeMap::new(), position, timed: 0 }
    }

    pub fn run(mut self) -> Option<Flicker<'g>> {
        let mut ticks = Vec::new();
        while ticks.len() < TICKS {
            ticks.push(self.tick().filter(|tick| !tick.taken.is_empty())?);
            if let Some(start) = ticks.iter().position(|tick| tick.before == self.position) {
                let lap = &ticks[start..];
                let rows: Vec<_> = lap.iter().flat_map(|tick| &tick.taken).copied().collect();
                // A layer that stays put grows older, and its timers end the cycle in the end.
                let moving = rows.iter().fold(0, |set: Layers, row| set | 1 << row.layer);
                let endless = lap.iter().all(|tick| tick.timed & !moving == 0);
                return endless.then(|| (rows, self.inputs.into_iter().collect()));
            }
        }
        None
    }

    fn tick(&mut self) -> Option<Tick<'g>> {
        let (graph, before) = (self.graph, self.position.clone());
        self.spend(before.layers.len() + before.values.len())?;
        let mut exits = BTreeMap::new();
        for (&layer, &(state, _)) in &before.layers {
            let mut rows: Vec<_> = graph.exits(layer, state, self.solver).collect();
            self.spend(rows.len())?;
            rows.sort_by_key(|row| (Reverse(row.transition.priority), row.number));
            exits.insert(layer, rows);
        }
        let mut edges: Vec<_> =
            exits.values().flatten().filter_map(|row| row.transition.edge).collect();
        edges.sort_by_key(|&edge| (Reverse(graph.edge_priorities[edge]), edge));
        edges.dedup();

        // A layer that moves loses its exits.
        let mut taken = Vec::new();
        for edge in edges {
            for row in self.sides(edge, &exits)? {
                exits.remove(&row.layer);
                taken.push(self.take(row)?);
            }
        }
        for rows in exits.values() {
            if let Some(row) = self.best(rows, None)? {
                taken.push(self.take(row)?);
            }
        }
        self.position.moved = taken.iter().fold(0, |set, row| set | 1 << row.layer);
        Some(Tick { before, taken, timed: core::mem::take(&mut self.timed) })
    }

    /// The row that each layer takes on a shared edge, or none at all.
    fn sides(
        &mut self,
        edge: usize,
        exits: &BTreeMap<usize, Vec<&'g Row<'g>>>,
    ) -> Option<Vec<&'g Row<'g>>> {
        self.spend(self.graph.edges[edge].len())?;
        let mut sides = Vec::new();
        for layer in self.graph.layers_of(edge) {
            let rows = exits.get(&layer).map_or(&[][..], Vec::as_slice);
            let Some(row) = self.best(rows, Some(edge))? else { return Some(Vec::new()) };
            sides.push(row);
        }
        Some(sides)
    }

    /// The first of `rows` on that edge, or on none, that is enabled.
    fn best(&mut self, rows: &[&'g Row<'g>], edge: Option<usize>) -> Option<Option<&'g Row<'g>>> {
        self.spend(rows.len())?;
        for &row in rows.iter().filter(|row| row.transition.edge == edge) {
            if self.arrival(row.layer).is_some_and(|last| !last.allows(row, self.graph)) {
                self.timed |= 1 << row.layer;
            } else if self.holds(&row.holds)? {
                return Some(Some(row));
            }
        }
        Some(None)
    }

    fn take(&mut self, row: &'g Row<'g>) -> Option<&'g Row<'g>> {
        let (model, next) = (self.graph.model, row.transition);
        let last = self.arrival(row.layer);
        let writes: Vec<_> = match last {
            Some(last) => cycle::writes(model, last.entry.transition, next).collect(),
            // With no known way in, the state is as `play` leaves it, and no flag is released.
            None => cycle::assignments(&model.states[self.position.layers[&row.layer].0].on_exit)
                .chain(cycle::arrival_writes(model, next))
                .collect(),
        };
        self.spend(writes.len())?;
        self.position.values.extend(writes);
        let Arrival { fade, .. } = last.map_or(Arrival::by(row), |it| it.then(row, self.graph));
        self.position.layers.insert(row.layer, (next.to, Some([row.number, fade.number])));
        Some(row)
    }

    fn arrival(&self, layer: usize) -> Option<Arrival<'g>> {
        let [entry, fade] = self.position.layers[&layer].1?.map(|number| &self.graph.rows[number]);
        Some(Arrival { entry, fade })
    }

    fn holds(&mut self, claim: &Claim) -> Option<bool> {
        self.spend(1)?;
        let (parts, all) = match claim {
            Claim::In(variable, span) => return self.lies_in(*variable, *span),
            Claim::All(parts) => (parts, true),
            Claim::Any(parts) => (parts, false),
        };
        for part in parts {
            if self.holds(part)? != all {
                return Some(!all);
            }
        }
        Some(all)
    }

    fn lies_in(&mut self, variable: Variable, span: Span) -> Option<bool> {
        let value = match variable {
            Variable::Parameter(index) => {
                match (self.graph.model.parameters[index].kind, self.position.values.get(&index)) {
                    (ParameterKind::Trigger(_), _) => 0,
                    (_, Some(&value)) => value,
                    (_, None) => return Some(self.input_lies_in(variable, span)),
                }
            }
            Variable::Guard(_) => return Some(self.input_lies_in(variable, span)),
            Variable::InGroup(_) => return None,
            Variable::State(layer) => self.position.layers[&layer].0 as i32,
            Variable::Clock(layer, Clock::PhaseLow | Clock::PhaseHigh)
                if self.position.moved >> layer & 1 == 0 =>
            {
                return None;
            }
            Variable::Clock(layer, clock) => {
                self.timed |= 1 << layer;
                cycle::clock_after(self.graph, self.arrival(layer)?.entry.transition, clock)?
            }
        };
        Some(span.contains(value))
    }

    /// Narrows an input until it is all inside `span` or all outside.
    fn input_lies_in(&mut self, variable: Variable, span: Span) -> bool {
        let range = self.inputs.get(&variable).copied().unwrap_or(self.solver.range(variable));
        let pieces = [span].into_iter().chain(span.outside());
        let pieces: Vec<_> = pieces.filter_map(|piece| piece.meet(range)).collect();
        let piece = pieces[self.choices.choose(pieces.len())];
        self.inputs.insert(variable, piece);
        span.contains(piece.low)
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        *self.steps_left = self.steps_left.saturating_sub(steps);
        (*self.steps_left > 0 && self.solver.spend(steps)).then_some(())
    }
}
