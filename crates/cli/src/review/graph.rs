//! One layer of a definition, with its names looked up.

use std::collections::{BTreeSet, HashMap};

use bitanim::compile::Place;
use bitanim::definition::{Definition, Group, Layer, State, Transition};

pub struct Graph<'a> {
    pub index: usize,
    pub place: Place,
    /// The first layer has none.
    pub layer: Option<&'a Layer>,
    pub states: &'a [State],
    pub transitions: &'a [Transition],
    pub initial: &'a str,
    indices: HashMap<&'a str, usize>,
    groups: HashMap<&'a str, &'a Group>,
}

impl<'a> Graph<'a> {
    /// Every layer of a definition that compiles.
    pub fn all(definition: &'a Definition) -> Vec<Self> {
        let layers = [None].into_iter().chain(definition.layers.iter().map(Some));
        layers.enumerate().map(|(index, layer)| Self::new(definition, index, layer)).collect()
    }

    fn new(top: &'a Definition, index: usize, layer: Option<&'a Layer>) -> Self {
        let (place, initial, states, groups, transitions) = match layer {
            None => {
                (Place::default(), &top.initial_state, &top.states, &top.groups, &top.transitions)
            }
            Some(it) => {
                let place = Place::default().field("layers").index(index - 1);
                (place, &it.initial_state, &it.states, &it.groups, &it.transitions)
            }
        };
        let indices = states.iter().enumerate().map(|(index, it)| (&*it.name, index)).collect();
        let groups = groups.iter().map(|group| (&*group.name, group)).collect();
        Self { index, place, layer, states, transitions, initial, indices, groups }
    }

    pub fn state_place(&self, state: usize) -> Place {
        self.place.field("states").index(state)
    }

    /// The state that a state's or a group's name leads to.
    pub fn entry(&self, mut name: &'a str) -> usize {
        while let Some(group) = self.groups.get(name) {
            name = group.entry.as_ref().unwrap_or(&group.states[0]);
        }
        self.indices[name]
    }

    /// The states that a transition can leave.
    pub fn sources(&self, transition: &'a Transition) -> BTreeSet<usize> {
        if let Some(&state) = self.indices.get(&*transition.from) {
            return [state].into();
        }
        let mut states = self.members(&transition.from);
        if !transition.allow_self {
            states.remove(&self.entry(&transition.to));
        }
        states
    }

    fn members(&self, name: &'a str) -> BTreeSet<usize> {
        if name == Transition::ANY_STATE {
            return (0..self.states.len()).collect();
        }
        let (mut pending, mut seen) = (vec![name], BTreeSet::new());
        while let Some(name) = pending.pop() {
            if let (true, Some(group)) = (seen.insert(name), self.groups.get(name)) {
                pending.extend(group.states.iter().map(String::as_str));
            }
        }
        seen.into_iter().filter_map(|name| self.indices.get(name).copied()).collect()
    }
}
