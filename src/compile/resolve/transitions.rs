//! Transitions, and the edges that layers share.

use alloc::collections::BTreeMap;

use super::WrittenLayer;
use super::resolver::Resolver;
use crate::compile::Place;
use crate::compile::model::{States, Transition};
use crate::definition::{self, Condition};
use crate::limits;

impl<'a> Resolver<'a> {
    /// Numbers the edge names that two or more layers use.
    pub fn share_edges(&mut self, layers: &[WrittenLayer<'a>]) {
        let uses = || {
            layers.iter().enumerate().flat_map(|(layer, written)| {
                let transitions = written.transitions.iter().enumerate();
                transitions.filter_map(move |(index, t)| Some((t.edge.as_deref()?, layer, index)))
            })
        };
        let mut last_layer = BTreeMap::new();
        last_layer.extend(uses().map(|(name, layer, _)| (name, layer)));
        for (name, layer, index) in uses().filter(|(name, layer, _)| last_layer[name] > *layer) {
            let place = layers[layer].place.field("transitions").index(index).field("edge");
            let edge = self.edges.intern(name, &place, &mut self.report);
            self.report.within(edge + 1, limits::NAMES, "shared edges", &place);
        }
    }

    pub fn transition(
        &mut self,
        layer: usize,
        written: &'a definition::Transition,
        place: &Place,
    ) -> Transition {
        let from = match written.from.as_str() {
            definition::Transition::ANY_STATE => States::Layer(layer),
            name => self.states_named(layer, name, &place.field("from")),
        };
        let seconds = written.blend_duration.unwrap_or(0.0);
        Transition {
            from,
            to: self.entry(layer, &written.to, &place.field("to")),
            skips_destination: !matches!(from, States::One(_)) && !written.allow_self,
            condition: self.conditions(&written.conditions, place.field("conditions")),
            priority: self.priority(written.priority, place),
            seconds: self.report.not_negative(seconds, place, "blend_duration"),
            curve: written.curve,
            interruptible: written.interruptible,
            offset: self.report.fraction(written.offset, place, "offset"),
            sync: written.sync,
            edge: written.edge.as_ref().and_then(|name| self.edges.get(name)),
            actions: self.actions(&written.actions, place.field("actions")),
            release_entry: written.release_entry,
            entry_flag: self.entry_flag(&written.conditions),
        }
    }

    fn priority(&mut self, priority: i64, owner: &Place) -> u8 {
        priority.try_into().unwrap_or_else(|_| {
            let message = format_args!("`priority` must be from 0 to 255, but is {priority}");
            self.report.bad_value(&owner.field("priority"), message);
            0
        })
    }

    fn entry_flag(&self, conditions: &[Condition]) -> Option<(usize, bool)> {
        let (name, wanted) = conditions.iter().find_map(|condition| match condition {
            Condition::BoolTrue { param } => Some((param, true)),
            Condition::BoolFalse { param } => Some((param, false)),
            _ => None,
        })?;
        Some((self.parameters.get(name)?, wanted))
    }
}
