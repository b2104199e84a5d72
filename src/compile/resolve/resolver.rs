//! The tables that the steps of the work share.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::names::Names;
use super::report::Report;
use super::scope::Scope;
use crate::compile::Place;
use crate::compile::model::{Model, TreeSize};
use crate::limits;

/// After an error, work goes on with stand-in values, which never reach a caller.
pub(super) struct Resolver<'a> {
    pub model: Model<'a>,
    pub report: Report,
    pub layers: Names<'a>,
    /// One for each layer.
    pub scopes: Vec<Scope<'a>>,
    pub parameters: Names<'a>,
    pub guards: Names<'a>,
    /// Where each guard is first used.
    pub guarded_at: Vec<Place>,
    pub clips: Names<'a>,
    /// There is no clip table, so `clip_index` makes one.
    pub clips_by_index: bool,
    /// The named blends.
    pub blends: Names<'a>,
    /// The blends that states play, each with whether it loops, and what they all come to.
    pub played_blends: (BTreeSet<(usize, bool)>, TreeSize),
    pub events: Names<'a>,
    pub edges: Names<'a>,
    pub markers: Names<'a>,
    /// The parameter, operator and constant of each distinct comparison.
    pub comparisons: BTreeSet<(usize, char, u32)>,
    /// What has been counted against [`limits::GROUP_MEMBERS`].
    pub group_members: usize,
}

impl<'a> Resolver<'a> {
    pub fn new() -> Self {
        Self {
            model: Model::default(),
            report: Report::default(),
            layers: Names::new("layer"),
            scopes: Vec::new(),
            parameters: Names::new("parameter"),
            guards: Names::new("guard"),
            guarded_at: Vec::new(),
            clips: Names::new("clip"),
            clips_by_index: false,
            blends: Names::new("blend"),
            played_blends: Default::default(),
            events: Names::new("event"),
            edges: Names::new("edge"),
            markers: Names::new("marker"),
            comparisons: BTreeSet::new(),
            group_members: 0,
        }
    }

    pub fn event(&mut self, name: &'a str, place: &Place) -> usize {
        let index = self.events.intern(name, place, &mut self.report);
        self.report.within(index + 1, limits::NAMES, "event names", place);
        index
    }
}
