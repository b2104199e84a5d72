//! Turns a formula into nodes. Each test appears once, so nesting cannot blow the table up.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::layout::Layout;
use crate::compile::model::{Formula, Model, States, Test};
use crate::table::machine::{Node, NodeKind, Span};
use crate::table::record::{Run, TableWriter};

/// Where a jump goes, counted back from the end of the program, which is written last node first.
type Label = u16;
const REJECT: Label = 0;
const ACCEPT: Label = 1;

pub(super) struct ConditionWriter<'m> {
    pub nodes: TableWriter<Node>,
    pub spans: TableWriter<Span>,
    model: &'m Model<'m>,
    layout: &'m Layout,
    written_spans: BTreeMap<States, Run>,
    layer: usize,
    reversed: Vec<Node>,
}

impl<'m> ConditionWriter<'m> {
    pub fn new(model: &'m Model, layout: &'m Layout) -> Self {
        let (nodes, spans, written_spans, reversed) = Default::default();
        Self { nodes, spans, model, layout, written_spans, layer: 0, reversed }
    }

    pub fn condition(&mut self, layer: usize, formula: &Formula) -> Run {
        self.layer = layer;
        let entry = self.formula(formula, ACCEPT, REJECT);
        if entry != self.last_label() {
            // Part of the formula is constant, so start with a test of no bits, which is a jump.
            self.push(Node { subject: 1, ..Node::default() }, entry, entry);
        }
        let first = self.last_label();
        let forward = |node: Node| Node {
            if_true: first - node.if_true,
            if_false: first - node.if_false,
            ..node
        };
        self.nodes.extend(self.reversed.drain(..).rev().map(forward))
    }

    /// The spans of those states, written once however often they are named.
    pub fn spans(&mut self, states: States) -> Run {
        *self.written_spans.entry(states).or_insert_with(|| {
            let ranges = self.model.ranges(states);
            self.spans.extend(
                ranges.map(|range| Span { start: range.start as u16, end: range.end as u16 }),
            )
        })
    }

    fn formula(&mut self, formula: &Formula, if_true: Label, if_false: Label) -> Label {
        match formula {
            Formula::All(parts) => self.each(parts, true, if_true, if_false),
            Formula::Any(parts) => self.each(parts, false, if_false, if_true),
            Formula::Is(test, wanted) => match self.slow_test(*test, *wanted) {
                Some((node, true)) => self.push(node, if_true, if_false),
                Some((node, false)) => self.push(node, if_false, if_true),
                None => self.each(core::slice::from_ref(formula), true, if_true, if_false),
            },
        }
    }

    /// Goes to `all` if every part gives `answer`, and to `other` at the first that does not.
    /// Plain bits go first, with one node for each word.
    fn each(&mut self, parts: &[Formula], answer: bool, all: Label, other: Label) -> Label {
        let mut words = BTreeMap::<usize, Node>::new();
        let mut next = all;
        for part in parts.iter().rev() {
            if let Formula::Is(test, wanted) = *part
                && let Some(bit) = self.layout.bit(self.layer, test)
            {
                let node = words.entry(bit.word()).or_default();
                let mask = if wanted == answer { bit.mask() } else { 0 };
                if (node.second ^ mask) & node.first & bit.mask() != 0 {
                    return other;
                }
                node.first |= bit.mask();
                node.second |= mask;
            } else if answer {
                next = self.formula(part, next, other);
            } else {
                next = self.formula(part, other, next);
            }
        }
        let words = words.into_iter().rev();
        words.fold(next, |next, (word, node)| {
            self.push(Node { subject: word as u16, ..node }, next, other)
        })
    }

    /// The node for a test that is not a bit, and the answer wanted of that node.
    fn slow_test(&mut self, test: Test, wanted: bool) -> Option<(Node, bool)> {
        let node = |kind, subject: usize, first, second| Node {
            kind,
            subject: subject as u16,
            first,
            second,
            ..Node::default()
        };
        let node = match test {
            Test::Guard(guard) => {
                let kind = if wanted { NodeKind::Guard } else { NodeKind::NotGuard };
                return Some((node(kind, guard, 0, 0), true));
            }
            Test::PlayedAtLeast(cycles) => node(NodeKind::PlayedAtLeast, 0, cycles.to_bits(), 0),
            Test::InStateFor(seconds) => node(NodeKind::InStateFor, 0, seconds.to_bits(), 0),
            Test::PhaseBetween(from, to) if !wanted && self.model.edition >= 2 => {
                return Some((node(NodeKind::PhaseOutside, 0, from.to_bits(), to.to_bits()), true));
            }
            Test::PhaseBetween(from, to) => {
                node(NodeKind::PhaseBetween, 0, from.to_bits(), to.to_bits())
            }
            Test::InState { layer, states } => {
                let spans = self.spans(states);
                node(NodeKind::InState, layer, spans.start, spans.len.into())
            }
            _ => return None,
        };
        Some((node, wanted))
    }

    fn push(&mut self, node: Node, if_true: Label, if_false: Label) -> Label {
        self.reversed.push(Node { if_true, if_false, ..node });
        self.last_label()
    }

    fn last_label(&self) -> Label {
        ACCEPT + self.reversed.len() as Label
    }
}
