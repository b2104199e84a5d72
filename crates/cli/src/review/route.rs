//! The ways from one state that shows to another.

use std::collections::{BTreeSet, HashMap};

use bitanim::definition::{Code, Transition};

use super::conditions::are_exhaustive;
use super::graph::Graph;
use super::motion::plays_nothing;

/// A transition, with any that follow it at once through states that only choose.
pub struct Route {
    /// The index of the first, whose sources and conditions these are.
    pub first: usize,
    /// That of the one whose fade shows, or of the first if none has one.
    pub blamed: usize,
    pub to: usize,
    /// One transition that does the same.
    pub transition: Transition,
}

/// The states of a layer that are passed through and never show, each with its ways out.
#[derive(Default)]
pub struct Choosers(HashMap<usize, Vec<usize>>);

impl Choosers {
    /// Those of edition 2.
    pub fn new(graph: &Graph) -> Self {
        let transitions = || graph.transitions.iter().enumerate();
        let certain = transitions().filter(|(_, it)| it.conditions.is_empty() && it.edge.is_none());
        let empty = (0..graph.states.len()).filter(|&state| plays_nothing(&graph.states[state]));
        let candidates = certain.flat_map(|(_, it)| graph.sources(it)).chain(empty);
        let mut exits: HashMap<_, _> = candidates.map(|state| (state, Vec::new())).collect();
        for (index, transition) in transitions() {
            for source in graph.sources(transition) {
                exits.entry(source).and_modify(|exits| exits.push(index));
            }
        }
        exits.retain(|_, exits| {
            let lists: Vec<_> =
                exits.iter().map(|&it| &graph.transitions[it].conditions[..]).collect();
            lists.iter().any(|list| list.is_empty()) || are_exhaustive(&lists)
        });
        Self(exits)
    }

    pub fn has(&self, state: usize) -> bool {
        self.0.contains_key(&state)
    }

    /// The routes that start with that transition, but for those on which `pop` is allowed.
    pub fn routes(&self, graph: &Graph, first: usize) -> Vec<Route> {
        let start = &graph.transitions[first];
        let route =
            Route { first, blamed: first, to: graph.entry(&start.to), transition: start.clone() };
        let (mut pending, mut routes, mut seen) = (vec![route], Vec::new(), BTreeSet::new());
        while let Some(route) = pending.pop() {
            match self.0.get(&route.to) {
                _ if route.transition.allow.contains(&Code::Pop) => {}
                None => routes.push(route),
                Some(exits) if seen.insert(route.to) => {
                    pending.extend(exits.iter().map(|&next| route.then(graph, next)));
                }
                Some(_) => {}
            }
        }
        routes
    }

    /// A state that the layer can show first.
    pub fn opening(&self, graph: &Graph) -> usize {
        let next =
            |state: &usize| Some(graph.entry(&graph.transitions[*self.0.get(state)?.last()?].to));
        let chain = std::iter::successors(Some(graph.entry(graph.initial)), next);
        chain.take(self.0.len() + 1).last().unwrap_or_default()
    }
}

impl Route {
    fn then(&self, graph: &Graph, index: usize) -> Self {
        let next = &graph.transitions[index];
        let fades = next.blend_duration.is_some_and(|seconds| seconds > 0.0);
        let mut transition = self.transition.clone();
        (transition.offset, transition.sync) = (next.offset, next.sync);
        transition.allow.clone_from(&next.allow);
        if fades {
            (transition.blend_duration, transition.curve) = (next.blend_duration, next.curve);
        }
        let blamed = if fades { index } else { self.blamed };
        Self { first: self.first, blamed, to: graph.entry(&next.to), transition }
    }
}
