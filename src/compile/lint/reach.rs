//! `unreachable-state`.
//!
//! Conditions play no part: a transition that cannot be taken has a warning of its own.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::findings::Findings;
use super::graph::Graph;
use crate::compile::model::{Model, States};
use crate::definition::Code;

/// Warns, and returns for each layer the states that the host is taken to enter by `play`: those
/// that are unreachable and allowed to be.
pub(super) fn check(graph: &Graph<'_>, findings: &mut Findings<'_>) -> Vec<Vec<usize>> {
    let model = graph.model;
    let next = successors(model);
    let mut reached = vec![false; next.len()];
    let mut played = vec![Vec::new(); model.layers.len()];
    for (index, layer) in model.layers.iter().enumerate() {
        if layer.transitions.is_empty() {
            continue;
        }
        spread(&next, vec![layer.initial], &mut reached);
        let allowed = |&state: &usize| findings.state_allows(state, Code::UnreachableState);
        played[index].extend(layer.states.clone().filter(|&state| !reached[state]).filter(allowed));
        spread(&next, played[index].clone(), &mut reached);
        for state in layer.states.clone().filter(|&state| !reached[state]) {
            let message = format!(
                "no transitions lead from {:?} to {:?}; if the host plays it, give it \
                 `allow: [\"unreachable-state\"]`",
                model.states[layer.initial].name, model.states[state].name
            );
            let place = findings.state_place(index, state).field("name");
            findings.warn(Code::UnreachableState, place, message);
        }
    }
    played
}

/// The states, and then a node for each `"*"` or group in use, which keeps the size linear.
fn successors(model: &Model<'_>) -> Vec<Vec<usize>> {
    let mut next = vec![Vec::new(); model.states.len()];
    let mut hubs = BTreeMap::new();
    for transition in model.layers.iter().flat_map(|layer| &layer.transitions) {
        let node = match transition.from {
            States::One(state) => state,
            many => *hubs.entry(many).or_insert_with(|| {
                let hub = next.len();
                model.ranges(many).flatten().for_each(|state| next[state].push(hub));
                next.push(Vec::new());
                hub
            }),
        };
        next[node].push(transition.to);
    }
    next
}

fn spread(next: &[Vec<usize>], mut pending: Vec<usize>, reached: &mut [bool]) {
    while let Some(node) = pending.pop() {
        if !core::mem::replace(&mut reached[node], true) {
            pending.extend(&next[node]);
        }
    }
}
