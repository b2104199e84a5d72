//! The names of each layer's states and groups, and what each group holds.

use alloc::vec::Vec;
use core::ops::Range;

use super::WrittenLayer;
use super::names::Names;
use super::report::Report;
use super::resolver::Resolver;
use super::written::placed;
use crate::compile::Place;
use crate::compile::model::{Group, States};
use crate::definition::{self, Code, Transition};
use crate::limits;

/// One layer's names: its states, then its groups.
pub(super) struct Scope<'a> {
    names: Names<'a>,
    /// Its part of the model's states.
    pub states: Range<usize>,
    /// Where its part of the model's groups begins.
    first_group: usize,
    groups: Vec<Visit>,
}

enum Visit {
    NotYet,
    Open,
    Done(Contents),
}

#[derive(Default)]
struct Contents {
    /// The states and groups at any depth, as sorted indices into the scope's names.
    members: Vec<usize>,
    /// The state that it is entered by, as such an index.
    entry: usize,
    /// One for a group of states alone.
    height: usize,
    /// A member is missing, which has been reported.
    broken: bool,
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
    fn group(&self, index: usize) -> Option<usize> {
        index.checked_sub(self.states.len())
    }

    fn contents(&self, index: usize) -> Option<&Contents> {
        match &self.groups[self.group(index)?] {
            Visit::Done(contents) => Some(contents),
            Visit::NotYet | Visit::Open => None,
        }
    }

    fn entry(&self, index: usize) -> usize {
        self.contents(index).map_or(index, |contents| contents.entry)
    }

    /// The states among the members of the group whose name is at `index`.
    fn ranges(&self, index: usize) -> Vec<Range<usize>> {
        let members = self.contents(index).map_or(&[][..], |contents| &contents.members);
        let states = &members[..members.partition_point(|&member| member < self.states.len())];
        let first = self.states.start;
        let runs = states.chunk_by(|a, b| a + 1 == *b);
        runs.map(|run| first + run[0]..first + run[0] + run.len()).collect()
    }
}

impl Resolver<'_> {
    /// The states that `name` means in a layer.
    pub fn states_named(&mut self, layer: usize, name: &str, place: &Place) -> States {
        let index = self.lookup(layer, name, place).unwrap_or(0);
        let scope = &self.scopes[layer];
        match scope.group(index) {
            Some(group) => States::Group(scope.first_group + group),
            None => States::One(scope.states.start + index),
        }
    }

    /// The state of this name, or the entry of the group.
    pub fn entry(&mut self, layer: usize, name: &str, place: &Place) -> usize {
        let index = self.lookup(layer, name, place);
        let scope = &self.scopes[layer];
        scope.states.start + index.map_or(0, |index| scope.entry(index))
    }

    fn lookup(&mut self, layer: usize, name: &str, place: &Place) -> Option<usize> {
        let scope = &self.scopes[layer];
        let found = scope.names.get(name);
        // An empty layer has been reported, and would make every name in it an error.
        if found.is_some() || scope.states.is_empty() {
            return found;
        }
        if name == Transition::ANY_STATE {
            let message = "\"*\" can only be a transition's `from`: name a state or a group here";
            self.report.bad_value(place, message);
        } else if let Some(other) = self.scopes.iter().position(|s| s.names.get(name).is_some()) {
            let (here, there) = (self.layers.list[layer], self.layers.list[other]);
            let message =
                format_args!("unknown state {name:?} in layer {here:?}: it is in layer {there:?}");
            self.report.error(Code::UnknownName, place, message);
        } else {
            self.report.unknown("state", name, &scope.names.list, place);
        }
        None
    }

    pub fn resolve_groups(&mut self, layer: usize, written: &WrittenLayer<'_>) {
        self.scopes[layer].first_group = self.model.groups.len();
        for group in 0..written.groups.len() {
            self.visit_group(layer, written, group, 1);
            let members = self.scopes[layer].ranges(written.states.len() + group);
            self.model.groups.push(Group { members });
        }
    }

    fn visit_group(&mut self, layer: usize, all: &WrittenLayer<'_>, group: usize, depth: usize) {
        let place = all.place.field("groups").index(group);
        if !matches!(self.scopes[layer].groups[group], Visit::NotYet) || !self.nests(depth, &place)
        {
            return;
        }
        self.scopes[layer].groups[group] = Visit::Open;
        let written = &all.groups[group];
        let mut contents = Contents { height: 1, ..Contents::default() };
        for (name, place) in placed(&written.states, place.field("states")) {
            let member = self.lookup(layer, name, &place);
            if let Some(inner) = member.and_then(|member| self.scopes[layer].group(member)) {
                self.visit_group(layer, all, inner, depth + 1);
            }
            match member {
                Some(member) => self.add_member(layer, member, &mut contents, &place),
                None => contents.broken = true,
            }
        }
        self.nests(contents.height, &place);
        contents.members.sort_unstable();
        contents.members.dedup();
        self.choose_entry(layer, written, &mut contents, &place);
        self.scopes[layer].groups[group] = Visit::Done(contents);
    }

    fn nests(&mut self, depth: usize, place: &Place) -> bool {
        self.report.within(depth, limits::NESTING, "levels of nesting in groups", place)
    }

    fn add_member(&mut self, layer: usize, member: usize, group: &mut Contents, place: &Place) {
        let scope = &self.scopes[layer];
        let inner = scope.contents(member);
        if inner.is_none() && scope.group(member).is_some() {
            let name = scope.names.list[member];
            self.report.bad_value(place, format_args!("group {name:?} would contain itself"));
            group.broken = true;
            return;
        }
        let count = 1 + inner.map_or(0, |inner| inner.members.len());
        self.group_members = self.group_members.saturating_add(count);
        let what = "members of groups, counted at every depth";
        if !self.report.within(self.group_members, limits::GROUP_MEMBERS, what, place) {
            return;
        }
        if group.members.is_empty() {
            group.entry = scope.entry(member);
        }
        group.members.push(member);
        if let Some(inner) = inner {
            group.members.extend(&inner.members);
            group.height = group.height.max(inner.height + 1);
            group.broken |= inner.broken;
        }
    }

    fn choose_entry(
        &mut self,
        layer: usize,
        written: &definition::Group,
        group: &mut Contents,
        place: &Place,
    ) {
        let name = &written.name;
        if written.states.is_empty() {
            let message = format_args!("group {name:?} needs at least one member");
            self.report.bad_value(&place.field("states"), message);
            group.broken = true;
        }
        let (Some(entry), place) = (&written.entry, place.field("entry")) else { return };
        let Some(index) = self.lookup(layer, entry, &place) else { return };
        if group.members.binary_search(&index).is_ok() {
            group.entry = self.scopes[layer].entry(index);
        } else if !group.broken {
            let message = format_args!("the entry {entry:?} is not a member of group {name:?}");
            self.report.bad_value(&place, message);
        }
    }
}
