//! Runs a row's condition: a short program whose every jump goes forward.

use crate::eval::playback::progress::Progress;
use crate::table::machine::{Node, NodeKind};
use crate::table::record::{Run, Table};
use crate::{GuardId, Host, View};

/// Where the answers to guards come from.
pub(super) enum Guards<'h> {
    Ask(&'h mut dyn Host),
    /// Each gives the answer that helps the row.
    Agree,
}

#[inline]
pub(super) fn holds(view: &View, layer: usize, condition: Run, guards: &mut Guards) -> bool {
    let nodes = view.machine.tables.nodes.slice(condition);
    let mut at = 0;
    while let Some(node) = nodes.get(at) {
        let passes = test(view, layer, node).unwrap_or_else(|| match guards {
            Guards::Ask(host) if (view.machine.linked.guard_matters)(view, layer, nodes, at) => {
                host.guard(*view, GuardId(node.subject)) == (node.kind == NodeKind::Guard)
            }
            _ => true,
        });
        at = follow(at, node, passes);
    }
    at == nodes.len()
}

/// A node's answer, unless it is the host's to give.
#[inline]
fn test(view: &View, layer: usize, node: Node) -> Option<bool> {
    Some(match node.kind {
        NodeKind::Bits => (view.values.word(node.subject) ^ node.second) & node.first == 0,
        NodeKind::Guard | NodeKind::NotGuard => return None,
        NodeKind::InState => {
            let state = view.layer_state(node.subject.into()).state();
            let spans = Run { start: node.first, len: node.second as u16 };
            view.machine.tables.spans.slice(spans).iter().any(|span| span.contains(state))
        }
        _ => (view.machine.linked.test_clock)(
            view,
            layer,
            node.kind,
            [node.first, node.second].map(f32::from_bits),
        ),
    })
}

pub(crate) fn test_clock(
    view: &View,
    layer: usize,
    kind: NodeKind,
    [first, second]: [f32; 2],
) -> bool {
    let layer = view.layer_at(layer);
    match kind {
        NodeKind::PlayedAtLeast => layer.has_played(first),
        NodeKind::InStateFor => layer.has_lasted(first),
        NodeKind::PhaseBetween => layer.passed_phase(first, second),
        _ => Progress::new(&layer.mix).window([first, second]).is_none_or(|it| it.is_outside()),
    }
}

/// Follows the best case after the guard passes, and the worst case after it fails. If the two
/// ever meet, passing can gain nothing, whatever the other guards say.
pub(crate) fn guard_matters(view: &View, layer: usize, nodes: Table<Node>, guard: usize) -> bool {
    let node = nodes.at(guard);
    let (mut best, mut worst) = (follow(guard, node, true), follow(guard, node, false));
    while best != worst {
        let (at, guards_pass) = if best < worst { (&mut best, true) } else { (&mut worst, false) };
        let Some(node) = nodes.get(*at) else { return true };
        *at = follow(*at, node, test(view, layer, node).unwrap_or(guards_pass));
    }
    false
}

#[inline]
fn follow(at: usize, node: Node, passes: bool) -> usize {
    usize::from(if passes { node.if_true } else { node.if_false }).max(at + 1)
}
