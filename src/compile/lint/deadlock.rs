//! `edge-deadlock`: a walk through the combinations of states that layers can be in.
//!
//! Inputs may change between any two moves, so the walk finds every combination that
//! transitions can reach, and an edge that it never meets is stuck for certain.

use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::vec::Vec;
use alloc::{format, vec};

use super::findings::{Findings, listed};
use super::graph::Graph;
use super::logic::{Span, Variable};
use super::solver::Solver;
use crate::definition::Code;

/// Combinations of states in one walk.
const COMBINATIONS: usize = 100_000;

/// A set of layers, one bit each.
pub(super) type Layers = u64;
const _: () = assert!(crate::limits::LAYERS <= Layers::BITS as usize);

/// `played` lists, for each layer, the states that the host may enter at any time.
pub(super) fn check(graph: &Graph<'_>, played: &[Vec<usize>], findings: &mut Findings<'_>) {
    let sharers = sharers(graph);
    let allowed = |edge: usize| {
        let mut rows = graph.edges[edge].iter();
        rows.any(|&number| findings.transition_allows(graph.rows[number].id, Code::EdgeDeadlock))
    };
    let mut unsettled: BTreeSet<_> = (0..sharers.len()).filter(|&edge| !allowed(edge)).collect();
    let (mut solver, mut stuck) = (Solver::new(graph.model), BTreeSet::new());
    let linked = linked_layers(&sharers);
    // If all the linked layers are too many, an edge's own may still prove it stuck.
    let own: BTreeSet<_> = sharers.iter().filter(|layers| !linked.contains(layers)).collect();
    for &layers in linked.iter().chain(own) {
        if !solver.spend(unsettled.len()) {
            break;
        }
        let exact = linked.contains(&layers);
        let covered =
            |edge: &usize| sharers[*edge] == layers || exact && sharers[*edge] & layers != 0;
        let sought: BTreeSet<_> = unsettled.iter().copied().filter(covered).collect();
        let mut walk = Walk::new(graph, &sharers, layers, sought.clone());
        let complete = walk.run(played, &mut solver);
        if exact {
            unsettled.retain(|edge| !sought.contains(edge) || walk.unmet.contains(edge));
        }
        if complete {
            unsettled.retain(|edge| !walk.unmet.contains(edge));
            stuck.extend(walk.unmet);
        }
    }
    stuck.into_iter().for_each(|edge| report_stuck(graph, edge, findings));
    if let Some(&first) = unsettled.first() {
        let names = listed(unsettled.iter().map(|&edge| format!("{:?}", graph.model.edges[edge])));
        let message = format!(
            "the search for `edge-deadlock` ran out of budget, at most {COMBINATIONS} \
             combinations of states, before it settled {names}"
        );
        let place = findings.place(graph.rows[graph.edges[first][0]].id).field("edge");
        findings.incomplete(Code::EdgeDeadlock, place, message);
    }
}

/// Up to `most` of the combinations that `set` can reach, those near the initial one first.
pub(super) fn combinations(
    graph: &Graph<'_>,
    set: Layers,
    played: &[Vec<usize>],
    most: usize,
    solver: &mut Solver<'_>,
) -> Vec<Vec<usize>> {
    let sharers = sharers(graph);
    let (mut walk, mut found) = (Walk::new(graph, &sharers, set, BTreeSet::new()), Vec::new());
    walk.begin(solver);
    while found.len() < most
        && let Some(states) = walk.pending.pop_front()
    {
        if walk.seen.len() < most && !walk.out_of_budget {
            walk.expand(&states, played, solver);
        }
        found.push(states);
    }
    found
}

/// For each shared edge, its layers.
pub(super) fn sharers(graph: &Graph<'_>) -> Vec<Layers> {
    let bits = |edge| graph.layers_of(edge).fold(0, |set: Layers, layer| set | 1 << layer);
    (0..graph.edges.len()).map(bits).collect()
}

/// The sets of layers that `links` join, directly or not.
pub(super) fn linked_layers(links: &[Layers]) -> Vec<Layers> {
    let mut sets: Vec<Layers> = Vec::new();
    for &layers in links {
        let joined = sets.extract_if(.., |set| *set & layers != 0).fold(layers, |a, b| a | b);
        sets.push(joined);
    }
    sets
}

fn report_stuck(graph: &Graph<'_>, edge: usize, findings: &mut Findings<'_>) {
    let side = |side: &[usize]| {
        let sources =
            side.iter().map(|&n| format!("{:?}", findings.written(graph.rows[n].id).from));
        let layer = graph.model.layers[graph.rows[side[0]].layer].name;
        let one_of = if side.len() > 1 { "one of " } else { "" };
        format!("{} in {one_of}{}", layer.escape_debug(), listed(sources))
    };
    let message = format!(
        "edge {:?} is never taken: it needs {} at once, and no transitions lead to that",
        graph.model.edges[edge],
        listed(graph.sides(edge).map(side))
    );
    let place = findings.place(graph.rows[graph.edges[edge][0]].id).field("edge");
    findings.warn(Code::EdgeDeadlock, place, message);
}

/// Layers outside the walk are taken to be in whatever state suits.
struct Walk<'g> {
    graph: &'g Graph<'g>,
    sharers: &'g [Layers],
    set: Layers,
    /// A combination has a state for each of these.
    layers: Vec<usize>,
    unmet: BTreeSet<usize>,
    seen: BTreeSet<Vec<usize>>,
    pending: VecDeque<Vec<usize>>,
    out_of_budget: bool,
}

/// A position in a combination, and the states that it can move to.
type Choice = (usize, Vec<usize>);

impl<'g> Walk<'g> {
    fn new(
        graph: &'g Graph<'g>,
        sharers: &'g [Layers],
        set: Layers,
        unmet: BTreeSet<usize>,
    ) -> Self {
        let layers = (0..graph.model.layers.len()).filter(|layer| set >> layer & 1 == 1).collect();
        let (seen, pending) = (BTreeSet::new(), VecDeque::new());
        Self { graph, sharers, set, layers, unmet, seen, pending, out_of_budget: false }
    }

    fn begin(&mut self, solver: &mut Solver<'_>) {
        let start = self.layers.iter().map(|&layer| self.graph.model.layers[layer].initial);
        self.add(&start.collect::<Vec<_>>(), solver);
    }

    /// Whether `unmet` ends up as exactly the edges whose sources are never current together.
    fn run(&mut self, played: &[Vec<usize>], solver: &mut Solver<'_>) -> bool {
        self.begin(solver);
        while !self.unmet.is_empty()
            && let Some(states) = self.pending.pop_front()
        {
            if !solver.spend(1) {
                return false;
            }
            self.expand(&states, played, solver);
        }
        self.unmet.is_empty() || !self.out_of_budget
    }

    fn expand(&mut self, states: &[usize], played: &[Vec<usize>], solver: &mut Solver<'_>) {
        let mark = solver.mark();
        for (&layer, &state) in self.layers.iter().zip(states) {
            solver.set(Variable::State(layer), Span::only(state as i32));
        }
        let mut edges = BTreeMap::<_, Vec<Choice>>::new();
        for (position, &state) in states.iter().enumerate() {
            let layer = self.layers[position];
            let mut alone = played[layer].clone();
            solver.spend(alone.len());
            for row in self.graph.exits(layer, state, solver) {
                let targets = match row.transition.edge {
                    Some(edge) => side_at(edges.entry(edge).or_default(), position),
                    None => &mut alone,
                };
                if !solver.rules_out(&[&row.holds]) {
                    targets.push(row.transition.to);
                }
            }
            self.take(&mut states.to_vec(), &[(position, alone)], solver);
        }
        solver.undo(mark);
        for (edge, sides) in edges {
            if sides.len() == (self.sharers[edge] & self.set).count_ones() as usize {
                self.unmet.remove(&edge);
                if sides.iter().all(|(_, targets)| !targets.is_empty()) {
                    self.take(&mut states.to_vec(), &sides, solver);
                }
            }
        }
    }

    /// Adds every combination that makes one move from each choice.
    fn take(&mut self, states: &mut [usize], choices: &[Choice], solver: &mut Solver<'_>) {
        let Some(((position, targets), rest)) = choices.split_first() else {
            return self.add(states, solver);
        };
        for &target in targets {
            if !self.out_of_budget {
                states[*position] = target;
                self.take(states, rest, solver);
            }
        }
    }

    fn add(&mut self, states: &[usize], solver: &mut Solver<'_>) {
        // A look-up in the set costs about as much as 32 steps.
        self.out_of_budget |= !solver.spend(32 + states.len());
        if self.seen.contains(states) {
            return;
        }
        self.out_of_budget |= self.seen.len() == COMBINATIONS;
        if !self.out_of_budget {
            self.seen.insert(states.to_vec());
            self.pending.push_back(states.to_vec());
        }
    }
}

/// The targets at `position`, which is never before the last side's.
fn side_at(sides: &mut Vec<Choice>, position: usize) -> &mut Vec<usize> {
    if sides.last().is_none_or(|side| side.0 != position) {
        sides.push((position, vec![]));
    }
    let last = sides.len() - 1;
    &mut sides[last].1
}
