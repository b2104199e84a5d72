//! Blends as their author wrote them, in states and by name.

use alloc::vec::Vec;

use crate::compile::Place;
use crate::compile::resolve::WrittenLayer;
use crate::definition::{Blend1d, Blend2d, Definition, Select};

/// A state or an entry of `blends`.
pub(super) struct Mixer<'d> {
    pub name: &'d str,
    pub place: Place,
    /// Its index in the model, if it is a state.
    pub state: Option<usize>,
    pub blend_1d: Option<&'d Blend1d>,
    pub blend_2d: Option<&'d Blend2d>,
    pub select: Option<&'d Select>,
}

impl<'d> Mixer<'d> {
    pub fn all(definition: &'d Definition) -> Vec<Self> {
        let mut all = Vec::new();
        for layer in WrittenLayer::all(definition) {
            for (index, state) in layer.states.iter().enumerate() {
                all.push(Self {
                    name: &state.name,
                    place: layer.place.field("states").index(index),
                    state: Some(all.len()),
                    blend_1d: state.blend_1d.as_ref(),
                    blend_2d: state.blend_2d.as_ref(),
                    select: state.select.as_ref(),
                });
            }
        }
        all.extend(definition.blends.iter().enumerate().map(|(index, blend)| Self {
            name: &blend.name,
            place: Place::default().field("blends").index(index),
            state: None,
            blend_1d: blend.blend_1d.as_ref(),
            blend_2d: blend.blend_2d.as_ref(),
            select: blend.select.as_ref(),
        }));
        all
    }

    /// The parameters that steer it.
    pub fn parameters(&self) -> impl Iterator<Item = &'d str> + use<'d> {
        let names = [
            self.blend_1d.map(|blend| &blend.param),
            self.blend_2d.map(|blend| &blend.x),
            self.blend_2d.map(|blend| &blend.y),
            self.select.map(|select| &select.param),
        ];
        names.into_iter().flatten().map(|name| name.as_str())
    }
}
