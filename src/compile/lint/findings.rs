//! The warnings so far, and the way back from the model to what was written.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::compile::model::{Model, States};
use crate::compile::resolve::WrittenLayer;
use crate::compile::{Diagnostic, Place};
use crate::definition::{Code, Definition, Transition};

/// A layer, and a position among its transitions.
pub(super) type TransitionId = (usize, usize);

pub(super) struct Findings<'m> {
    pub list: Vec<Diagnostic>,
    model: &'m Model<'m>,
    layers: Vec<WrittenLayer<'m>>,
    is_first_edition: bool,
    allowed: Allowed,
    /// For each state, what it or the top allows.
    allowed_in: Vec<Allowed>,
}

/// A set of codes, one bit each.
#[derive(Clone, Copy)]
struct Allowed(u32);

impl Allowed {
    fn and(self, codes: &[Code]) -> Self {
        Self(codes.iter().fold(self.0, |bits, &code| bits | 1 << code as u32))
    }

    fn has(self, code: Code) -> bool {
        self.0 >> code as u32 & 1 == 1
    }
}

impl<'m> Findings<'m> {
    pub fn new(definition: &'m Definition, model: &'m Model<'m>) -> Self {
        let (layers, allowed) = (WrittenLayer::all(definition), Allowed(0).and(&definition.allow));
        let states = layers.iter().flat_map(|layer| layer.states);
        let allowed_in = states.map(|state| allowed.and(&state.allow)).collect();
        let is_first_edition = definition.edition.is_none_or(|edition| edition < 2);
        Self { list: Vec::new(), model, layers, is_first_edition, allowed, allowed_in }
    }

    pub fn warn(&mut self, code: Code, place: Place, message: String) {
        if !self.allowed.has(code) {
            self.list.push(Diagnostic::new(code, place, message));
        }
    }

    /// Warns of what the first release did not look for. In edition 1 that is only a note, so that
    /// what passed `--deny-warnings` still does.
    pub fn advise(&mut self, code: Code, place: Place, message: String) {
        if !self.allowed.has(code) {
            let found = Diagnostic::new(code, place, message);
            self.list.push(if self.is_first_edition { found.into_note() } else { found });
        }
    }

    /// Notes that the search for `code` was cut short, unless nobody wants its results.
    pub fn incomplete(&mut self, code: Code, place: Place, message: String) {
        if !self.allowed.has(code) {
            self.warn(Code::Incomplete, place, message);
        }
    }

    /// Whether the state or the top allows `code`.
    pub fn state_allows(&self, state: usize, code: Code) -> bool {
        self.allowed_in[state].has(code)
    }

    /// Whether the transition, the one state that it leaves, or the top allows `code`.
    pub fn transition_allows(&self, id: TransitionId, code: Code) -> bool {
        self.written(id).allow.contains(&code)
            || match self.model.layers[id.0].transitions[id.1].from {
                States::One(state) => self.state_allows(state, code),
                States::Group(_) | States::Layer(_) => self.allowed.has(code),
            }
    }

    pub fn written(&self, (layer, index): TransitionId) -> &'m Transition {
        &self.layers[layer].transitions[index]
    }

    pub fn place(&self, (layer, index): TransitionId) -> Place {
        self.layers[layer].place.field("transitions").index(index)
    }

    pub fn state_place(&self, layer: usize, state: usize) -> Place {
        let index = state - self.model.layers[layer].states.start;
        self.layers[layer].place.field("states").index(index)
    }

    /// A transition in a message: `Idle -> Walk`.
    pub fn label(&self, id: TransitionId) -> String {
        let Transition { from, to, .. } = self.written(id);
        format!("{} -> {}", from.escape_debug(), to.escape_debug())
    }
}

/// `a, b and c`. A long list is cut short.
pub(super) fn listed(items: impl IntoIterator<Item = String>) -> String {
    const SHOWN: usize = 8;
    let mut items = items.into_iter();
    let mut shown: Vec<_> = items.by_ref().take(SHOWN).collect();
    let last = match items.count() {
        0 => shown.pop().unwrap_or_default(),
        more => format!("{more} more"),
    };
    if shown.is_empty() { last } else { format!("{} and {last}", shown.join(", ")) }
}
