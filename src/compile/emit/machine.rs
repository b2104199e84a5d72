//! Gathers the machine's tables into its sections.

use alloc::vec::Vec;

use super::clips::ClipWriter;
use super::graph::GraphWriter;
use super::layout::Layout;
use super::spaces::SpaceWriter;
use crate::compile::model::Model;
use crate::table::blob::encode;
use crate::table::machine::{Playback, Tables};
use crate::table::names::{Text, hash};
use crate::table::record::{Record, Table, TableWriter};

pub(crate) struct MachineSections {
    pub machine: Vec<u8>,
    /// Only for a machine that format 1 cannot hold.
    pub playback: Option<Vec<u8>>,
    pub origins: Vec<u8>,
}

pub(crate) fn machine(model: &Model) -> MachineSections {
    let layout = Layout::new(model);
    let spaces = SpaceWriter::new(model, &layout, ClipWriter::new(model));
    let (graph, clips) = (GraphWriter::new(model, &layout, &spaces.roots), &spaces.aligner.clips);
    let mut name_hashes = TableWriter::default();
    all_names(model).for_each(|name| name_hashes.push(hash(name)));

    let machine = encode(&Tables {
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
        ..Tables::default()
    });

    let playback = Playback {
        edition: model.edition,
        smoothed: layout.smoothed.table(),
        drivers: unless_default(graph.drivers.table()),
        timings: unless_default(clips.timings.table()),
        frame_ends: clips.frame_ends.table(),
        cue_rules: unless_default(clips.cue_rules.table()),
        forks: if spaces.is_flat { Table::default() } else { spaces.forks.table() },
        branches: if spaces.is_flat { Table::default() } else { spaces.branches.table() },
    };
    let playback = Some(encode(&playback))
        .filter(|it| *it != encode(&Playback { edition: 1, ..Playback::default() }));
    MachineSections { machine, playback, origins: encode(&graph.origins.table()) }
}

fn unless_default<'t, R: Record + PartialEq + 't>(table: Table<'t, R>) -> Table<'t, R> {
    if table.iter().all(|record| record == R::default()) { Table::default() } else { table }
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
