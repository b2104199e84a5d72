//! Every layer's transitions in one list, with their conditions as claims.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::findings::TransitionId;
use super::logic::{Claim, Clock, Span, Variable, ordinal};
use super::solver::Solver;
use crate::compile::model::{Model, Motion, States, Transition};
use crate::compile::resolve::WrittenLayer;
use crate::definition::{self, Definition};

pub(super) struct Graph<'m> {
    pub model: &'m Model<'m>,
    /// Edition 2: rounds of transitions follow one another with no time between them.
    pub has_instants: bool,
    /// Each state, as it was written.
    pub written: Vec<&'m definition::State>,
    /// In the order written.
    pub rows: Vec<Row<'m>>,
    /// For each shared edge, its rows.
    pub edges: Vec<Vec<usize>>,
    /// For each shared edge, the highest priority among its rows.
    pub edge_priorities: Vec<u8>,
    /// For each state, what is so whenever it is current.
    pub facts: Vec<Claim>,
    longest_clips: Vec<Option<f32>>,
    /// For each state, the rows that leave it alone.
    own: Vec<Vec<usize>>,
    /// For each layer, the rows that leave `"*"` or a group.
    wide: Vec<Vec<usize>>,
}

pub(super) struct Row<'m> {
    /// Its position in [`Graph::rows`].
    pub number: usize,
    pub layer: usize,
    pub id: TransitionId,
    pub transition: &'m Transition,
    pub holds: Claim,
    pub fails: Claim,
}

impl Row<'_> {
    /// Whether it is chosen when both are enabled and on the same edge, or on none.
    pub fn outranks(&self, other: &Self) -> bool {
        let rank = |row: &Self| (row.transition.priority, Reverse(row.number));
        rank(self) > rank(other)
    }
}

impl<'m> Graph<'m> {
    pub fn new(definition: &'m Definition, model: &'m Model<'m>) -> Self {
        let mut graph = Self {
            model,
            has_instants: definition.edition.is_some_and(|edition| edition >= 2),
            written: WrittenLayer::all(definition).iter().flat_map(|layer| layer.states).collect(),
            rows: Vec::new(),
            edges: vec![Vec::new(); model.edges.len()],
            edge_priorities: vec![0; model.edges.len()],
            facts: Vec::new(),
            longest_clips: Vec::new(),
            own: vec![Vec::new(); model.states.len()],
            wide: vec![Vec::new(); model.layers.len()],
        };
        for (layer, resolved) in model.layers.iter().enumerate() {
            for state in resolved.states.clone() {
                let durations = graph.clips(state).into_iter().map(|it| model.clips[it].duration);
                graph.longest_clips.push(durations.reduce(|a, b| Some(a?.max(b?))).flatten());
                graph.facts.push(graph.facts_of(layer, state));
            }
            for (index, transition) in resolved.transitions.iter().enumerate() {
                graph.add((layer, index), transition);
            }
        }
        graph
    }

    fn add(&mut self, id: TransitionId, transition: &'m Transition) {
        let (number, layer) = (self.rows.len(), id.0);
        match transition.from {
            States::One(state) => self.own[state].push(number),
            States::Group(_) | States::Layer(_) => self.wide[layer].push(number),
        }
        if let Some(edge) = transition.edge {
            self.edges[edge].push(number);
            self.edge_priorities[edge] = self.edge_priorities[edge].max(transition.priority);
        }
        let holds = Claim::of(&transition.condition, layer, self.model, self.has_instants);
        self.rows.push(Row { number, layer, id, transition, fails: holds.negated(), holds });
    }

    fn facts_of(&self, layer: usize, index: usize) -> Claim {
        let state = &self.model.states[index];
        let mut facts = vec![Claim::in_states(layer, States::One(index), self.model)];
        let reads = |clock, span| Claim::In(Variable::Clock(layer, clock), span);
        if self.plays_nothing(index) {
            let fixed = |clock: Clock| Some(reads(clock, Span::only(clock.without_clip()?)));
            facts.extend(
                [Clock::Cycles, Clock::PhaseLow, Clock::PhaseHigh, Clock::Wrapped]
                    .into_iter()
                    .filter_map(fixed),
            );
            return Claim::all(facts);
        }
        let cycle = Span { low: 0, high: ordinal(1.0) };
        facts.extend([reads(Clock::PhaseLow, cycle), reads(Clock::PhaseHigh, cycle)]);
        if !state.looping {
            facts.push(reads(Clock::Cycles, cycle));
            if self.longest_clip(index).is_some() && self.always_moves(index) {
                let short_of_end = Claim::reached(layer, Clock::Cycles, 1.0).negated();
                facts.push(Claim::any([short_of_end, Claim::finished(layer)]));
            }
        }
        Claim::all(facts)
    }

    /// Whether a state's clock runs one way, whatever the inputs.
    pub fn always_moves(&self, state: usize) -> bool {
        let state = self.written[state];
        state.speed != 0.0 && state.speed_param.is_none() && state.phase_param.is_none()
    }

    pub fn plays_nothing(&self, state: usize) -> bool {
        matches!(self.model.states[state].motion, Motion::Nothing)
    }

    /// The longest duration in a state, if it plays clips and knows all of theirs.
    pub fn longest_clip(&self, state: usize) -> Option<f32> {
        self.longest_clips[state]
    }

    /// Every clip that a state may play.
    pub fn clips(&self, state: usize) -> Vec<usize> {
        self.model.clips_of(self.model.states[state].motion)
    }

    /// The states that a row leaves.
    pub fn sources(&self, row: &Row<'m>) -> impl Iterator<Item = usize> {
        let Transition { from, to, skips_destination, .. } = *row.transition;
        self.model.ranges(from).flatten().filter(move |&state| !skips_destination || state != to)
    }

    pub fn leaves(&self, row: &Row<'_>, state: usize) -> bool {
        let Transition { from, to, skips_destination, .. } = *row.transition;
        let included = match from {
            States::One(source) => source == state,
            States::Layer(layer) => self.model.layers[layer].states.contains(&state),
            States::Group(group) => {
                let members = &self.model.groups[group].members;
                let piece = members.get(members.partition_point(|range| range.end <= state));
                piece.is_some_and(|range| range.contains(&state))
            }
        };
        included && !(skips_destination && state == to)
    }

    /// The rows that leave a state of `layer`. The search counts against the solver's budget.
    pub fn exits<'g>(
        &'g self,
        layer: usize,
        state: usize,
        solver: &mut Solver<'_>,
    ) -> impl Iterator<Item = &'g Row<'m>> + use<'g, 'm> {
        let (own, wide) = (&self.own[state], &self.wide[layer]);
        solver.spend(1 + own.len() + wide.len());
        let rows = own.iter().chain(wide).map(|&number| &self.rows[number]);
        rows.filter(move |row| self.leaves(row, state))
    }

    /// The rows whose `from` is this state itself.
    pub fn own_exits(&self, state: usize) -> impl Iterator<Item = &Row<'m>> {
        self.own[state].iter().map(|&number| &self.rows[number])
    }

    /// A shared edge's rows, layer by layer.
    pub fn sides(&self, edge: usize) -> impl Iterator<Item = &[usize]> {
        self.edges[edge].chunk_by(|&a, &b| self.rows[a].layer == self.rows[b].layer)
    }

    /// The layers that share an edge.
    pub fn layers_of(&self, edge: usize) -> impl Iterator<Item = usize> {
        self.sides(edge).map(|side| self.rows[side[0]].layer)
    }
}
