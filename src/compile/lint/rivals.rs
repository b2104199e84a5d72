//! `ambiguous` and `shadowed`: transitions that compete for one state.
//!
//! Only transitions on the same shared edge, or on none, are sure to compete: an edge goes first,
//! but another layer may hold it back. A protected fade changes nothing, as it lets a
//! transition's betters through whenever it lets the transition through.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::vec::Vec;

use super::findings::{Findings, listed};
use super::graph::{Graph, Row};
use super::solver::{Answer, Solver};
use crate::definition::Code;

/// Finds the ties whose conditions are the same but for their order.
pub(super) fn ambiguous(
    graph: &Graph<'_>,
    dead: &mut [bool],
    solver: &mut Solver<'_>,
    findings: &mut Findings<'_>,
) {
    let mut alike = BTreeMap::<_, Vec<_>>::new();
    for row in graph.rows.iter().filter(|row| !dead[row.number]) {
        let key = (row.layer, row.transition.edge, row.transition.priority, &row.holds);
        alike.entry(key).or_default().push(row);
    }
    let mut ties = BTreeMap::new();
    for rows in alike.values().filter(|rows| rows.len() > 1) {
        let mut winners = BTreeMap::new();
        for &row in rows {
            let mut lost_everywhere = true;
            for state in graph.sources(row) {
                // A look-up in the map costs about as much as this many steps.
                if !solver.spend(16) {
                    lost_everywhere = false;
                    break;
                }
                let winner = *winners.entry(state).or_insert(row);
                let tied = winner.transition.to != row.transition.to;
                lost_everywhere &= tied;
                if tied {
                    ties.entry(row.number).or_insert((winner, state));
                }
            }
            dead[row.number] = lost_everywhere;
        }
    }
    for (number, (winner, state)) in ties {
        report_tie(graph, &graph.rows[number], winner, state, findings);
    }
}

fn report_tie(
    graph: &Graph<'_>,
    loser: &Row<'_>,
    winner: &Row<'_>,
    state: usize,
    findings: &mut Findings<'_>,
) {
    if [loser, winner].iter().any(|row| findings.transition_allows(row.id, Code::Ambiguous))
        || findings.state_allows(state, Code::Ambiguous)
    {
        return;
    }
    let message = format!(
        "{} has the same conditions and priority as {}, which wins in {:?} only by being written \
         first",
        findings.label(loser.id),
        findings.label(winner.id),
        graph.model.states[state].name
    );
    findings.warn(Code::Ambiguous, findings.place(loser.id), message);
}

pub(super) fn shadowed(
    graph: &Graph<'_>,
    dead: &mut [bool],
    solver: &mut Solver<'_>,
    findings: &mut Findings<'_>,
) {
    for row in &graph.rows {
        if !solver.spend(1) {
            return;
        }
        if dead[row.number] || !graph.sources(row).all(|state| loses(graph, row, state, solver)) {
            continue;
        }
        dead[row.number] = true;
        let mut winners = BTreeSet::new();
        for state in graph.sources(row) {
            winners.extend(winners_in(graph, row, state, solver));
        }
        let winners: Vec<_> = winners.into_iter().map(|number| &graph.rows[number]).collect();
        report_loss(graph, row, &winners, solver, findings);
    }
}

fn betters<'g, 'm>(
    graph: &'g Graph<'m>,
    row: &'g Row<'m>,
    state: usize,
    solver: &mut Solver<'_>,
) -> impl Iterator<Item = &'g Row<'m>> + use<'g, 'm> {
    let exits = graph.exits(row.layer, state, solver);
    exits.filter(|other| other.transition.edge == row.transition.edge && other.outranks(row))
}

fn loses<'m>(graph: &Graph<'m>, row: &Row<'m>, state: usize, solver: &mut Solver<'_>) -> bool {
    let rivals = betters(graph, row, state, solver).map(|other| &other.fails);
    let claims: Vec<_> = [&graph.facts[state], &row.holds].into_iter().chain(rivals).collect();
    solver.rules_out(&claims)
}

/// The one row that always beats `row` in a state or, failing that, all that ever do.
fn winners_in<'m>(
    graph: &Graph<'m>,
    row: &Row<'m>,
    state: usize,
    solver: &mut Solver<'_>,
) -> Vec<usize> {
    let (facts, mut winners) = (&graph.facts[state], Vec::new());
    for other in betters(graph, row, state, solver) {
        match solver.solve(&[facts, &row.holds, &other.holds]) {
            Answer::Impossible => {}
            Answer::Unknown => break,
            Answer::Possible if solver.rules_out(&[facts, &row.holds, &other.fails]) => {
                return [other.number].into();
            }
            Answer::Possible => winners.push(other.number),
        }
    }
    winners
}

fn report_loss(
    graph: &Graph<'_>,
    row: &Row<'_>,
    winners: &[&Row<'_>],
    solver: &mut Solver<'_>,
    findings: &mut Findings<'_>,
) {
    if let [winner] = winners
        && winner.transition.priority == row.transition.priority
        && winner.transition.to != row.transition.to
        && solver.rules_out(&[&winner.holds, &row.fails])
        && let Some(state) = graph.sources(row).find(|&state| graph.leaves(winner, state))
    {
        // The same conditions in other words.
        return report_tie(graph, row, winner, state, findings);
    }
    if findings.transition_allows(row.id, Code::Shadowed) {
        return;
    }
    let names = listed(winners.iter().map(|winner| findings.label(winner.id)));
    let reason = match winners {
        [] => "another transition always wins".into(),
        [winner] if winner.transition.priority == row.transition.priority => {
            format!("whenever its conditions hold, so do those of {names}, which is written first")
        }
        [_] => format!(
            "whenever its conditions hold, so do those of {names}, which has a higher priority"
        ),
        _ => format!("whenever its conditions hold, one of {names} wins"),
    };
    let message = format!("{} is never taken: {reason}", findings.label(row.id));
    findings.warn(Code::Shadowed, findings.place(row.id), message);
}
