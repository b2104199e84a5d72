//! The limits on the main lists, which are checked before any other work.

use super::WrittenLayer;
use super::report::Report;
use crate::compile::Place;
use crate::definition::Definition;
use crate::limits;

pub(super) fn check(definition: &Definition, layers: &[WrittenLayer<'_>], report: &mut Report) {
    let top = Place::default();
    report.within(layers.len(), limits::LAYERS, "layers", &top.field("layers"));
    report.within(definition.clips.len(), limits::CLIPS, "clips", &top.field("clips"));
    report.within(definition.blends.len(), limits::BLENDS, "blends", &top.field("blends"));
    let declared = definition.parameters.len();
    report.within(declared, limits::PARAMETERS, "parameters", &top.field("parameters"));
    let (mut states, mut groups) = (0, 0);
    for layer in layers {
        states += layer.states.len();
        groups += layer.groups.len();
        report.within(states, limits::STATES, "states", &layer.place.field("states"));
        report.within(groups, limits::GROUPS, "groups", &layer.place.field("groups"));
        let (count, place) = (layer.transitions.len(), layer.place.field("transitions"));
        report.within(count, limits::TRANSITIONS, "transitions in one layer", &place);
    }
}
