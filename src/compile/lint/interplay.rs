//! `flicker` that takes several layers: cycles that mix shared and private transitions, and layers
//! that drive one another by `InState` or actions.
//!
//! From each combination of states that linked layers can reach, it rehearses ticks with every
//! telling choice of inputs, until the layers rest or repeat themselves.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::candidates::written_parameters;
use super::deadlock::{self, Layers};
use super::findings::{Findings, listed};
use super::graph::{Graph, Row};
use super::logic::{Span, Variable};
use super::rehearsal::{Choices, Rehearsal};
use super::solver::Solver;
use super::{cycle, witness};
use crate::definition::Code;

/// Combinations of states to start from, in one set of linked layers.
const STARTS: usize = 1_000;
/// Rehearsals from one of them.
const REHEARSALS: usize = 256;
/// Looks at a transition or a test, for one set.
const STEPS: usize = 1_000_000;

/// `reported` has the rows of the cycles found so far. A cycle through one of them is not news.
pub(super) fn check(
    graph: &Graph<'_>,
    played: &[Vec<usize>],
    reported: &mut BTreeSet<usize>,
    findings: &mut Findings<'_>,
) {
    let mut solver = Solver::new(graph.model);
    for set in linked_layers(graph).into_iter().filter(|set| set.count_ones() > 1) {
        let mut steps = STEPS;
        for states in deadlock::combinations(graph, set, played, STARTS, &mut solver) {
            let mut choices = Choices::default();
            for _ in 0..REHEARSALS {
                let rehearsal =
                    Rehearsal::new(graph, set, &states, &mut solver, &mut choices, &mut steps);
                if let Some((rows, inputs)) = rehearsal.run()
                    && !rows.iter().any(|row| reported.contains(&row.number))
                    && !rows.iter().any(|row| cycle::is_allowed(row, findings))
                {
                    reported.extend(rows.iter().map(|row| row.number));
                    report(graph, rows, &inputs, findings);
                }
                if steps == 0 || !choices.advance() {
                    break;
                }
            }
        }
    }
}

/// The sets of layers that an edge, an `InState` or a parameter that the machine sets joins.
fn linked_layers(graph: &Graph<'_>) -> Vec<Layers> {
    let (model, written) = (graph.model, written_parameters(graph));
    let (mut links, mut users) = (deadlock::sharers(graph), vec![0; written.len()]);
    for (layer, resolved) in model.layers.iter().enumerate() {
        let states = model.states[resolved.states.clone()].iter();
        let lists = states.flat_map(|state| [&state.on_enter, &state.on_exit]);
        for list in lists.chain(resolved.transitions.iter().map(|transition| &transition.actions)) {
            cycle::assignments(list).for_each(|(parameter, _)| users[parameter] |= 1 << layer);
        }
    }
    for row in &graph.rows {
        let mut link: Layers = 1 << row.layer;
        row.holds.for_each_variable(&mut |variable| match variable {
            Variable::State(layer) => link |= 1 << layer,
            Variable::Parameter(index) if written[index] => users[index] |= 1 << row.layer,
            _ => {}
        });
        links.push(link);
    }
    links.extend(users.into_iter().filter(|&layers| layers != 0));
    deadlock::linked_layers(&links)
}

fn report(
    graph: &Graph<'_>,
    mut rows: Vec<&Row<'_>>,
    inputs: &[(Variable, Span)],
    findings: &mut Findings<'_>,
) {
    rows.sort_by_key(|row| row.layer);
    let laps = listed(rows.chunk_by_mut(|a, b| a.layer == b.layer).map(|lap| {
        cycle::begin_at_first_written(lap);
        let layer = graph.model.layers[lap[0].layer].name.escape_debug();
        format!("{layer} goes round ({})", witness::states(graph, lap))
    }));
    let (with, pace) = (witness::inputs(graph.model, inputs), witness::pace(graph));
    let message = format!("{with}, something moves {pace}: {laps}");
    if let Some(first) = rows.iter().min_by_key(|row| row.number) {
        findings.warn(Code::Flicker, findings.place(first.id), message);
    }
}
