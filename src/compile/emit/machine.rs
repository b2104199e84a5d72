//! Gathers the machine's tables into its section.

use alloc::vec::Vec;

use super::clips::ClipWriter;
use super::graph::GraphWriter;
use super::layout::Layout;
use super::spaces::SpaceWriter;
use crate::compile::model::Model;
use crate::table::blob::encode;
use crate::table::machine::Tables;
use crate::table::names::{Text, hash};
use crate::table::record::TableWriter;

pub(crate) fn machine(model: &Model) -> Vec<u8> {
    let layout = Layout::new(model);
    let mut clips = ClipWriter::new(model);
    let spaces = SpaceWriter::new(model, &layout, &mut clips);
    let graph = GraphWriter::new(model, &layout);
    let mut name_hashes = TableWriter::default();
    all_names(model).for_each(|name| name_hashes.push(hash(name)));

    encode(&Tables {
        initial_values: layout.initial_values.table(),
        parameters: layout.parameters.table(),
        comparisons: layout.comparisons.table(),
        triggers: layout.triggers.table(),
        layers: graph.layers.table(),
        states: graph.states.table(),
        gates: graph.gates.table(),
        rows: graph.rows.table(),
        nodes: graph.conditions.nodes.table(),
        spans: graph.conditions.spans.table(),
        actions: graph.actions.table(),
        trigger_marks: graph.trigger_marks.table(),
        edges: graph.edges.table(),
        clips: clips.clips.table(),
        cues: clips.cues.table(),
        knots: clips.knots.table(),
        spaces: spaces.spaces.table(),
        points: spaces.points.table(),
        triangles: spaces.triangles.table(),
        event_count: model.events.len() as u16,
        guard_count: model.guards.len() as u16,
        name_hashes: name_hashes.table(),
    })
}

/// The section with the text of the names.
pub(crate) fn names(model: &Model) -> Vec<u8> {
    Text::encode(all_names(model))
}

/// In the order of `NameKind`.
fn all_names<'a>(model: &Model<'a>) -> impl Iterator<Item = &'a str> {
    (model.layers.iter().map(|layer| layer.name))
        .chain(model.states.iter().map(|state| state.name))
        .chain(model.parameters.iter().map(|parameter| parameter.name))
        .chain(model.clips.iter().map(|clip| clip.name))
        .chain(model.events.iter().copied())
        .chain(model.guards.iter().copied())
}
