//! Numbered names of one kind.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::report::Report;
use crate::compile::Place;
use crate::definition::Code;
use crate::table::names::hash;

/// Names in the order that they were added. Of two that are the same, a lookup finds the first.
pub(super) struct Names<'a> {
    kind: &'static str,
    pub list: Vec<&'a str>,
    indices: BTreeMap<&'a str, usize>,
    hashes: BTreeMap<u64, &'a str>,
}

impl<'a> Names<'a> {
    pub fn new(kind: &'static str) -> Self {
        Self { kind, list: Vec::new(), indices: BTreeMap::new(), hashes: BTreeMap::new() }
    }

    pub fn get(&self, name: &str) -> Option<usize> {
        self.indices.get(name).copied()
    }

    /// Looks up a name that has to exist.
    pub fn find(&self, name: &str, place: &Place, report: &mut Report) -> Option<usize> {
        let found = self.get(name);
        if found.is_none() {
            report.unknown(self.kind, name, &self.list, place);
        }
        found
    }

    /// Adds a name with no checks.
    pub fn push(&mut self, name: &'a str) -> usize {
        self.indices.entry(name).or_insert(self.list.len());
        self.list.push(name);
        self.list.len() - 1
    }

    /// Adds a name that has to be new.
    pub fn declare(&mut self, name: &'a str, place: &Place, report: &mut Report) -> usize {
        let kind = self.kind;
        if name.is_empty() {
            report.bad_value(place, format_args!("this {kind} has an empty name"));
        } else if self.get(name).is_some() {
            let message = format_args!("another {kind} is already named {name:?}");
            report.error(Code::DuplicateName, place, message);
        } else {
            self.check_hash(name, place, report);
        }
        self.push(name)
    }

    /// The index of a name that exists from its first use.
    pub fn intern(&mut self, name: &'a str, place: &Place, report: &mut Report) -> usize {
        self.get(name).unwrap_or_else(|| self.declare(name, place, report))
    }

    /// A blob finds names by their hashes, so it could not tell two with one hash apart.
    pub fn check_hash(&mut self, name: &'a str, place: &Place, report: &mut Report) {
        let (kind, other) = (self.kind, *self.hashes.entry(hash(name)).or_insert(name));
        if other != name {
            let message = format_args!(
                "the {kind} names {name:?} and {other:?} have the same hash: rename one of them"
            );
            report.error(Code::DuplicateName, place, message);
        }
    }
}
