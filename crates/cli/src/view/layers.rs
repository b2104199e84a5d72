//! A layer as it was written, which the blob no longer knows. Its indices count within the layer.

use std::collections::{HashMap, HashSet};
use std::iter::successors;

use bitanim::definition::{self, Definition, Transition};
use bitanim::{LayerView, StateId, View};

pub struct Layer {
    pub written: definition::Layer,
    /// For each transition, the state that it enters.
    pub destinations: Vec<usize>,
    /// The names of the edges that it uses.
    pub edges: HashSet<String>,
    first_state: usize,
    /// For each state or group, the groups that list it.
    parents: HashMap<String, Vec<String>>,
}

impl Layer {
    /// The layers of a definition that compiled.
    pub fn all(definition: &Definition) -> Vec<Self> {
        let mut base = definition::Layer::new(Definition::BASE_LAYER);
        base.states.clone_from(&definition.states);
        base.groups.clone_from(&definition.groups);
        base.transitions.clone_from(&definition.transitions);
        let (mut layers, mut first_state) = (Vec::new(), 0);
        for written in [base].into_iter().chain(definition.layers.iter().cloned()) {
            let states = written.states.len();
            layers.push(Self::new(written, first_state));
            first_state += states;
        }
        layers
    }

    fn new(written: definition::Layer, first_state: usize) -> Self {
        let mut parents = HashMap::<_, Vec<_>>::new();
        for group in &written.groups {
            for member in &group.states {
                parents.entry(member.clone()).or_default().push(group.name.clone());
            }
        }
        Self {
            destinations: destinations(&written),
            edges: written.transitions.iter().filter_map(|it| it.edge.clone()).collect(),
            first_state,
            parents,
            written,
        }
    }

    pub fn index_of(&self, state: StateId) -> usize {
        usize::from(state.index()) - self.first_state
    }

    /// A state's name, and those of the groups that it is in at any depth.
    pub fn names_of(&self, state: StateId) -> HashSet<&str> {
        let mut pending = vec![self.written.states[self.index_of(state)].name.as_str()];
        let mut names = HashSet::new();
        while let Some(name) = pending.pop() {
            if names.insert(name) {
                pending.extend(self.parents.get(name).into_iter().flatten().map(String::as_str));
            }
        }
        names
    }

    /// The transitions that can leave a state, from the highest priority down.
    pub fn leaving(&self, state: StateId) -> Vec<(usize, &Transition)> {
        let (names, state) = (self.names_of(state), self.index_of(state));
        let applies = |&(index, transition): &(usize, &Transition)| {
            let from = transition.from.as_str();
            let covers = from == Transition::ANY_STATE || names.contains(from);
            let is_skipped = self.destinations[index] == state && !transition.allow_self;
            from == self.written.states[state].name || (covers && !is_skipped)
        };
        let mut found: Vec<_> =
            self.written.transitions.iter().enumerate().filter(applies).collect();
        found.sort_by_key(|(_, transition)| -transition.priority);
        found
    }

    /// The states that have weight, and how much.
    pub fn weights(&self, view: LayerView) -> Vec<(usize, f32)> {
        let mut weights = Vec::new();
        let mut add = |state, weight: f32| {
            let state = self.index_of(state);
            match weights.iter_mut().find(|(known, _)| *known == state) {
                Some((_, sum)) => *sum += weight,
                None if weight > 1e-4 => weights.push((state, weight)),
                None => {}
            }
        };
        view.clips().for_each(|clip| add(clip.state(), clip.weight()));

        // The weight that no clip has belongs to the states that play nothing.
        let rest = 1.0 - view.clips().map(|clip| clip.weight()).sum::<f32>();
        let is_silent = |&state: &StateId| view.clips().all(|clip| clip.state() != state);
        let previous = view.previous_state().filter(is_silent).zip(view.fade_progress());
        match (is_silent(&view.state()), previous) {
            (true, Some((previous, progress))) => {
                add(previous, rest - rest.min(progress));
                add(view.state(), rest.min(progress));
            }
            (true, None) => add(view.state(), rest),
            (false, Some((previous, _))) => add(previous, rest),
            (false, None) => {}
        }
        weights
    }
}

/// Each layer as written, with its live half.
pub fn paired<'a>(
    layers: &'a [Layer],
    view: View<'a>,
) -> impl Iterator<Item = (&'a Layer, LayerView<'a>)> {
    layers.iter().zip(view.layers())
}

fn destinations(layer: &definition::Layer) -> Vec<usize> {
    let states: HashMap<_, _> = layer.states.iter().map(|state| &state.name).zip(0..).collect();
    let entries: HashMap<_, _> = (layer.groups.iter())
        .filter_map(|group| Some((&group.name, group.entry.as_ref().or(group.states.first())?)))
        .collect();
    let destination = |transition: &Transition| {
        let mut path = successors(Some(&transition.to), |name| entries.get(name).copied());
        path.find_map(|name| states.get(name).copied()).unwrap_or_default()
    };
    layer.transitions.iter().map(destination).collect()
}
