//! The names of one layer's states and groups.

use alloc::vec::Vec;
use core::ops::Range;

use super::names::Names;
use super::report::Report;
use super::written::{WrittenLayer, placed};
use crate::definition::Transition;

/// One layer's names: its states, then its groups.
pub(super) struct Scope<'a> {
    pub names: Names<'a>,
    /// Its part of the model's states.
    pub states: Range<usize>,
    /// Where its part of the model's groups begins.
    pub first_group: usize,
    pub groups: Vec<Visit>,
}

pub(super) enum Visit {
    NotYet,
    Open,
    Done(Contents),
}

#[derive(Default)]
pub(super) struct Contents {
    /// The states and groups at any depth, as sorted indices into the scope's names.
    pub members: Vec<usize>,
    /// The state that it is entered by, as such an index.
    pub entry: usize,
    /// One for a group of states alone.
    pub height: usize,
    /// A member is missing, which has been reported.
    pub broken: bool,
}

impl<'a> Scope<'a> {
    pub fn new(layer: &WrittenLayer<'a>, first_state: usize, report: &mut Report) -> Self {
        let states = placed(layer.states, layer.place.field("states"));
        let groups = placed(layer.groups, layer.place.field("groups"));
        let states = states.map(|(state, place)| (&state.name, place));
        let mut names = Names::new("state or group");
        for (name, place) in states.chain(groups.map(|(group, place)| (&group.name, place))) {
            let place = place.field("name");
            if name == Transition::ANY_STATE {
                report.bad_value(&place, "\"*\" means every state, so it cannot be a name");
            }
            names.declare(name, &place, report);
        }
        let groups = layer.groups.iter().map(|_| Visit::NotYet).collect();
        Self {
            names,
            states: first_state..first_state + layer.states.len(),
            first_group: 0,
            groups,
        }
    }

    /// The position among the layer's groups of the name at `index`, unless that is a state's.
    pub fn group(&self, index: usize) -> Option<usize> {
        index.checked_sub(self.states.len())
    }

    pub fn contents(&self, index: usize) -> Option<&Contents> {
        match &self.groups[self.group(index)?] {
            Visit::Done(contents) => Some(contents),
            Visit::NotYet | Visit::Open => None,
        }
    }

    pub fn entry(&self, index: usize) -> usize {
        self.contents(index).map_or(index, |contents| contents.entry)
    }

    /// The states among the members of the group whose name is at `index`.
    pub fn ranges(&self, index: usize) -> Vec<Range<usize>> {
        let members = self.contents(index).map_or(&[][..], |contents| &contents.members);
        let states = &members[..members.partition_point(|&member| member < self.states.len())];
        let first = self.states.start;
        let runs = states.chunk_by(|a, b| a + 1 == *b);
        runs.map(|run| first + run[0]..first + run[0] + run.len()).collect()
    }
}
