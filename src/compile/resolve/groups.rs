//! What each group holds, and which states a name means.

use super::resolver::Resolver;
use super::scope::{Contents, Visit};
use super::written::{WrittenLayer, placed};
use crate::compile::Place;
use crate::compile::model::{Group, States};
use crate::definition::{self, Code, Transition};
use crate::limits;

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
