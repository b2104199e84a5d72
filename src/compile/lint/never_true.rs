//! `never-true`.

use alloc::format;
use alloc::string::{String, ToString};

use super::findings::{Findings, listed};
use super::graph::{Graph, Row};
use super::logic::Claim;
use super::solver::Solver;
use crate::compile::model::{Motion, State, States};
use crate::definition::Code;

pub(super) fn check(
    graph: &Graph<'_>,
    dead: &mut [bool],
    solver: &mut Solver<'_>,
    findings: &mut Findings<'_>,
) {
    for row in &graph.rows {
        let Some((field, reason)) = obstacle(graph, row, solver, findings) else { continue };
        dead[row.number] = true;
        if !findings.transition_allows(row.id, Code::NeverTrue) {
            let message = format!("{} is never taken: {reason}", findings.label(row.id));
            findings.warn(Code::NeverTrue, findings.place(row.id).field(field), message);
        }
    }
    for edge in 0..graph.edges.len() {
        check_edge(graph, edge, dead, solver, findings);
    }
}

/// The field that keeps a row from ever being enabled, and how.
fn obstacle(
    graph: &Graph<'_>,
    row: &Row<'_>,
    solver: &mut Solver<'_>,
    findings: &Findings<'_>,
) -> Option<(&'static str, String)> {
    if graph.sources(row).next().is_none() {
        let reason = "its only source is its destination, which needs `allow_self: true`";
        return Some(("from", reason.into()));
    }
    let unfinished = Claim::finished(row.layer).negated();
    let mut fails_everywhere = |host_finishes: bool| {
        graph.sources(row).all(|state| {
            let loops = graph.model.states[state].looping && graph.longest_clip(state).is_some();
            let end = if loops && !host_finishes { &unfinished } else { &Claim::TRUE };
            solver.rules_out(&[&graph.facts[state], end, &row.holds])
        })
    };
    if !fails_everywhere(false) {
        return None;
    }
    let written = findings.written(row.id);
    let conditions = listed(written.conditions.iter().map(|c| format!("`{c}`")));
    let reason = if !fails_everywhere(true) {
        format!("{:?} loops, so its clip never finishes; use `PlayedAtLeast`", written.from)
    } else if !solver.rules_out(&[&row.holds]) {
        format!("{conditions} cannot hold in {:?}{}", written.from, stop_hint(graph, row, solver))
    } else if written.conditions.len() > 1 {
        format!("{conditions} cannot hold together")
    } else {
        format!("{conditions} cannot hold")
    };
    Some(("conditions", reason))
}

/// Names the clock as the cause, if being in the source state is not.
fn stop_hint(graph: &Graph<'_>, row: &Row<'_>, solver: &mut Solver<'_>) -> &'static str {
    let possible = graph.sources(row).find(|&state| {
        let current = Claim::in_states(row.layer, States::One(state), graph.model);
        !solver.rules_out(&[&current, &row.holds])
    });
    match possible.map(|state| &graph.model.states[state]) {
        Some(State { motion: Motion::Nothing, .. }) => ", which plays no clip; use `InStateFor`",
        Some(State { looping: false, .. }) => ", whose clip finishes after one cycle",
        _ => "",
    }
}

/// The sides of a shared edge may each be possible, and yet contradict one another.
fn check_edge(
    graph: &Graph<'_>,
    edge: usize,
    dead: &mut [bool],
    solver: &mut Solver<'_>,
    findings: &mut Findings<'_>,
) {
    if graph.sides(edge).any(|side| side.iter().all(|&number| dead[number])) {
        return;
    }
    let either = |side: &[usize]| Claim::any(side.iter().map(|&n| graph.rows[n].holds.clone()));
    if !solver.rules_out(&[&Claim::all(graph.sides(edge).map(either))]) {
        return;
    }
    let rows = &graph.edges[edge];
    rows.iter().for_each(|&number| dead[number] = true);
    if !rows.iter().any(|&n| findings.transition_allows(graph.rows[n].id, Code::NeverTrue)) {
        let name = |layer: usize| graph.model.layers[layer].name.escape_debug().to_string();
        let message = format!(
            "edge {:?} is never taken: its conditions in {} cannot hold together",
            graph.model.edges[edge],
            listed(graph.layers_of(edge).map(name))
        );
        let place = findings.place(graph.rows[rows[0]].id).field("edge");
        findings.warn(Code::NeverTrue, place, message);
    }
}
