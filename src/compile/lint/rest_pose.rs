//! `rest-pose`: a state of the first layer that plays nothing, and can be current when time passes.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::candidates::written_parameters;
use super::cycle;
use super::findings::Findings;
use super::graph::{Graph, Row};
use super::logic::{Claim, Span, Variable};
use super::solver::Solver;
use super::witness;
use crate::compile::model::ParameterKind;
use crate::definition::Code;

pub(super) fn check(
    graph: &Graph<'_>,
    played: &[Vec<usize>],
    dead: &[bool],
    solver: &mut Solver<'_>,
    findings: &mut Findings<'_>,
) {
    let (layer, written) = (&graph.model.layers[0], written_parameters(graph));
    // `None` is the start, or the host's `play`.
    let mut entries = vec![Vec::new(); layer.states.end];
    let hosted =
        if layer.transitions.is_empty() { &layer.states.clone().collect() } else { &played[0] };
    hosted.iter().chain([&layer.initial]).for_each(|&state| entries[state].push(None));
    for row in graph.rows.iter().filter(|row| row.layer == 0 && !dead[row.number]) {
        entries[row.transition.to].push(Some(row));
    }
    for state in layer.states.clone() {
        if !graph.plays_nothing(state) || findings.state_allows(state, Code::RestPose) {
            continue;
        }
        let name = graph.model.states[state].name;
        let only_at_start = state == layer.initial && entries[state].len() == 1;
        let message = if graph.has_instants || only_at_start {
            let stay = Stay { graph, state, written: &written };
            let mut ways = entries[state].iter();
            let Some(inputs) = ways.find_map(|&entry| stay.inputs(entry, solver)) else { continue };
            format!(
                "{:?} plays nothing, and {} it shows the rest pose: give it a clip, or a transition \
                 that always leaves at once",
                name,
                witness::inputs(graph.model, &inputs)
            )
        } else if entries[state].is_empty() {
            continue;
        } else {
            format!(
                "{name:?} plays nothing, so it shows the rest pose for a tick or more: give it a \
                 clip, or use `edition: 2`, in which a state that is left at once never shows"
            )
        };
        findings.advise(Code::RestPose, findings.state_place(0, state).field("name"), message);
    }
}

/// The question of whether `state` is still current when its instant is over.
struct Stay<'g> {
    graph: &'g Graph<'g>,
    state: usize,
    /// For each parameter, whether the machine may set it.
    written: &'g [bool],
}

impl Stay<'_> {
    /// Ranges of inputs with which `entry` is taken, and then nothing else is sure to be.
    fn inputs(
        &self,
        entry: Option<&Row<'_>>,
        solver: &mut Solver<'_>,
    ) -> Option<Vec<(Variable, Span)>> {
        let Self { graph, state, .. } = *self;
        let mut values = BTreeMap::new();
        let mut came = Claim::TRUE;
        if let Some(row) = entry {
            values.extend(cycle::assignments(&row.transition.actions));
            came = row.holds.given(&mut |variable, _| match variable {
                Variable::Parameter(index) if self.is_trigger(index) => {
                    values.insert(index, 0);
                    Some(true)
                }
                Variable::Parameter(index) => self.written[index].then_some(true),
                Variable::Guard(_) => None,
                _ => Some(true),
            });
        }
        values.extend(cycle::assignments(&graph.model.states[state].on_enter));
        let mut settle = |variable, span: Span| match variable {
            Variable::Parameter(index) => Some(span.contains(*values.get(&index)?)),
            Variable::State(0) => Some(span.contains(state as i32)),
            Variable::Clock(_, clock) => Some(span.contains(clock.without_clip().unwrap_or(0))),
            _ => None,
        };
        let exits: Vec<_> = graph.exits(0, state, solver).filter(|row| self.hides(row)).collect();
        let mut claims = vec![came];
        for row in exits {
            row.fails.for_each_variable(&mut |_| _ = solver.spend(8));
            claims.push(row.fails.given(&mut settle));
        }
        solver.example(&claims.iter().collect::<Vec<_>>())
    }

    /// Whether the state is sure not to show once the conditions of this way out hold.
    fn hides(&self, exit: &Row<'_>) -> bool {
        // Another layer may hold a shared edge back.
        exit.transition.edge.is_none()
            && (self.graph.has_instants || exit.transition.seconds == 0.0)
    }

    fn is_trigger(&self, parameter: usize) -> bool {
        matches!(self.graph.model.parameters[parameter].kind, ParameterKind::Trigger(_))
    }
}
