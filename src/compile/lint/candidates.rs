//! The transitions that might be part of a flicker, and what each would need.
//!
//! Every claim here is a necessary condition: it errs towards true, and `cycle` has the last word.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::cycle;
use super::findings::Findings;
use super::graph::{Graph, Row};
use super::logic::{Claim, Clock, Variable};
use crate::compile::model::{ParameterKind, States};

pub(super) struct Candidates<'g> {
    graph: &'g Graph<'g>,
    /// For each row.
    pub needs: Vec<Needs>,
    /// For each row that is still a candidate, its pool. A cycle stays within one pool.
    pools: Vec<Option<usize>>,
    /// For each state, the rows that lead to it and were ever candidates.
    pub entries: Vec<Vec<&'g Row<'g>>>,
    /// For each state, how many of those still are.
    ways_in: Vec<usize>,
}

/// What a row asks of the inputs straight after entry, when no trigger is pending.
pub(super) struct Needs {
    /// To be enabled.
    pub holds: Claim,
    /// To let a lesser row go.
    pub fails: Claim,
    /// The part of `holds` that no action can change.
    pub holds_throughout: Claim,
}

impl<'g> Candidates<'g> {
    pub fn new(graph: &'g Graph<'g>, dead: &[bool], findings: &Findings<'_>) -> Self {
        let needs = needs(graph);
        let mut entries = vec![Vec::new(); graph.model.states.len()];
        let mut pool_of = vec![None; graph.rows.len()];
        for (pool, rows) in pools(graph, dead, findings).into_values().enumerate() {
            for row in rows.into_iter().filter(|row| needs[row.number].holds != Claim::FALSE) {
                pool_of[row.number] = Some(pool);
                entries[row.transition.to].push(row);
            }
        }
        let ways_in = entries.iter().map(Vec::len).collect();
        let mut candidates = Self { graph, needs, pools: pool_of, entries, ways_in };
        for state in 0..graph.model.states.len() {
            if candidates.entries[state].is_empty() {
                candidates.remove(graph.own_exits(state).collect());
            }
        }
        candidates
    }

    pub fn pool(&self, row: &Row<'_>) -> Option<usize> {
        self.pools[row.number]
    }

    /// Takes `rows` out, and with them each row from a state that nothing leads to any more.
    pub fn remove(&mut self, mut rows: Vec<&'g Row<'g>>) {
        while let Some(row) = rows.pop() {
            if self.pools[row.number].take().is_some() {
                let state = row.transition.to;
                self.ways_in[state] -= 1;
                if self.ways_in[state] == 0 {
                    rows.extend(self.graph.own_exits(state));
                }
            }
        }
    }
}

/// The rows that may be in a cycle, by the layers that move when they are taken. The first of the
/// layers that share an edge speaks for them all.
fn pools<'g>(
    graph: &'g Graph<'g>,
    dead: &[bool],
    findings: &Findings<'_>,
) -> BTreeMap<Vec<usize>, Vec<&'g Row<'g>>> {
    let allowed = |row: &Row<'_>| cycle::is_allowed(row, findings);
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

fn needs(graph: &Graph<'_>) -> Vec<Needs> {
    // Whether a state can be at its end, or some way into its clip, straight after entry.
    let mut head_starts = vec![false; graph.model.states.len()];
    for row in &graph.rows {
        let cycles = cycle::clock_after(graph, row.transition, Clock::Cycles);
        head_starts[row.transition.to] |= cycles.is_some_and(|cycles| cycles > 0);
    }
    let (any_head_start, written) = (head_starts.contains(&true), written_parameters(graph));
    let of_row = |row: &Row<'_>| {
        let head_start = match row.transition.from {
            States::One(state) => head_starts[state],
            States::Group(_) | States::Layer(_) => any_head_start,
        };
        let holds = after_entry(graph, row, &row.holds, head_start);
        let holds_throughout = holds.given(&mut |variable, _| {
            matches!(variable, Variable::Parameter(index) if written[index]).then_some(true)
        });
        Needs { holds, holds_throughout, fails: after_entry(graph, row, &row.fails, head_start) }
    };
    graph.rows.iter().map(of_row).collect()
}

fn after_entry(graph: &Graph<'_>, row: &Row<'_>, claim: &Claim, head_start: bool) -> Claim {
    claim.given(&mut |variable, span| match variable {
        Variable::Parameter(index) => {
            let trigger = matches!(graph.model.parameters[index].kind, ParameterKind::Trigger(_));
            trigger.then_some(span.contains(0))
        }
        Variable::Guard(_) => None,
        Variable::Clock(_, Clock::Seconds) => Some(span.contains(0)),
        Variable::Clock(_, Clock::Finished | Clock::Cycles) => Some(head_start || span.contains(0)),
        Variable::State(layer) if layer != row.layer && row.transition.edge.is_none() => None,
        _ => Some(true),
    })
}

/// For each parameter, whether the machine itself may set it.
pub(super) fn written_parameters(graph: &Graph<'_>) -> Vec<bool> {
    let mut written = vec![false; graph.model.parameters.len()];
    let transitions = || graph.rows.iter().map(|row| row.transition);
    let lists = graph.model.states.iter().flat_map(|state| [&state.on_enter, &state.on_exit]);
    for list in lists.chain(transitions().map(|transition| &transition.actions)) {
        cycle::assignments(list).for_each(|(parameter, _)| written[parameter] = true);
    }
    let mut releases = vec![false; graph.model.states.len()];
    let mut any_releases = false;
    for transition in transitions().filter(|transition| transition.release_entry) {
        match transition.from {
            States::One(state) => releases[state] = true,
            States::Group(_) | States::Layer(_) => any_releases = true,
        }
    }
    for transition in transitions() {
        if let Some((flag, _)) = transition.entry_flag {
            written[flag] |= any_releases || releases[transition.to];
        }
    }
    written
}
