//! One view of the first layer and the further ones, which a definition writes differently.

use alloc::vec::Vec;

use crate::compile::Place;
use crate::definition::{Definition, Group, Layer, State, Transition};

/// A layer as its author wrote it.
pub(crate) struct WrittenLayer<'a> {
    pub place: Place,
    pub name: &'a str,
    pub initial_state: &'a str,
    pub states: &'a [State],
    pub groups: &'a [Group],
    pub transitions: &'a [Transition],
    /// The weight, blend and mask, which the first layer does not have.
    pub overlay: Option<&'a Layer>,
}

impl<'a> WrittenLayer<'a> {
    /// Every layer, from the bottom up.
    pub fn all(definition: &'a Definition) -> Vec<Self> {
        let base = Self {
            place: Place::default(),
            name: Definition::BASE_LAYER,
            initial_state: &definition.initial_state,
            states: &definition.states,
            groups: &definition.groups,
            transitions: &definition.transitions,
            overlay: None,
        };
        let further = definition.layers.iter().enumerate().map(|(index, layer)| Self {
            place: Place::default().field("layers").index(index),
            name: &layer.name,
            initial_state: &layer.initial_state,
            states: &layer.states,
            groups: &layer.groups,
            transitions: &layer.transitions,
            overlay: Some(layer),
        });
        [base].into_iter().chain(further).collect()
    }
}

/// Each item of the list at `list`, with its place.
pub(super) fn placed<T>(items: &[T], list: Place) -> impl Iterator<Item = (&T, Place)> {
    items.iter().enumerate().map(move |(index, item)| (item, list.index(index)))
}
