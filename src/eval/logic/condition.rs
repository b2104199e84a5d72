//! Runs a row's condition: a short program whose every jump goes forward.

use crate::table::machine::{Node, NodeKind};
use crate::table::record::{Run, Table};
use crate::{GuardId, Host, View};

/// Where the answers to guards come from.
pub(crate) enum Guards<'h> {
    Ask(&'h mut dyn Host),
    /// Each gives the answer that helps the row.
    Agree,
}

impl View<'_> {
    #[inline]
    pub(crate) fn holds(&self, layer: usize, condition: Run, guards: &mut Guards) -> bool {
        let nodes = self.machine.tables.nodes.slice(condition);
        let mut at = 0;
        while let Some(node) = nodes.get(at) {
            let passes = self.test(layer, node).unwrap_or_else(|| match guards {
                Guards::Ask(host) if self.guard_matters(layer, nodes, at) => {
                    host.guard(*self, GuardId(node.subject)) == (node.kind == NodeKind::Guard)
                }
                _ => true,
            });
            at = follow(at, node, passes);
        }
        at == nodes.len()
    }

    /// A node's answer, unless it is the host's to give.
    #[inline]
    fn test(&self, layer: usize, node: Node) -> Option<bool> {
        let (first, second) = (f32::from_bits(node.first), f32::from_bits(node.second));
        Some(match node.kind {
            NodeKind::Bits => (self.values.word(node.subject) ^ node.second) & node.first == 0,
            NodeKind::Guard | NodeKind::NotGuard => return None,
            NodeKind::PlayedAtLeast => self.layer_at(layer).has_played(first),
            NodeKind::InStateFor => self.layer_at(layer).has_lasted(first),
            NodeKind::PhaseBetween => self.layer_at(layer).passed_phase(first, second),
            NodeKind::InState => {
                let state = self.layer_state(node.subject.into()).state();
                let spans = Run { start: node.first, len: node.second as u16 };
                self.machine.tables.spans.slice(spans).iter().any(|span| span.contains(state))
            }
        })
    }

    /// Follows the best case after the guard passes, and the worst case after it fails. If the two
    /// ever meet, passing can gain nothing, whatever the other guards say.
    fn guard_matters(&self, layer: usize, nodes: Table<Node>, guard: usize) -> bool {
        let node = nodes.at(guard);
        let (mut best, mut worst) = (follow(guard, node, true), follow(guard, node, false));
        while best != worst {
            let (at, guards_pass) =
                if best < worst { (&mut best, true) } else { (&mut worst, false) };
            let Some(node) = nodes.get(*at) else { return true };
            *at = follow(*at, node, self.test(layer, node).unwrap_or(guards_pass));
        }
        false
    }
}

#[inline]
fn follow(at: usize, node: Node, passes: bool) -> usize {
    usize::from(if passes { node.if_true } else { node.if_false }).max(at + 1)
}
