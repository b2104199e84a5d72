//! Groups drawn as one box each.

use super::caption;
use super::chart::{Chart, Origin};

impl Chart {
    /// Hides what is inside those groups. Arrows to and from their members move to them.
    /// Returns the index that each remaining node had.
    pub fn fold(&mut self, groups: &[String]) -> Vec<usize> {
        let is_folded =
            |&node: &usize| self.nodes[node].is_frame && groups.contains(&self.nodes[node].name);
        let folded_into: Vec<_> = (0..self.nodes.len())
            .map(|node| self.ancestry(node).filter(is_folded).last())
            .collect();
        let is_shown = |node: usize| folded_into[node].is_none_or(|group| group == node);
        let shown: Vec<_> = (0..self.nodes.len()).filter(|&node| is_shown(node)).collect();
        let place =
            |node: usize| shown.partition_point(|&it| it < folded_into[node].unwrap_or(node));

        for (node, group) in folded_into.iter().enumerate() {
            if let Some(group) = *group {
                let states = std::mem::take(&mut self.nodes[node].states);
                self.nodes[group].states.extend(states);
            }
        }
        for (id, mut node) in std::mem::take(&mut self.nodes).into_iter().enumerate() {
            if folded_into[id] == Some(id) {
                node.is_frame = false;
                node.caption = caption::folded(&node.name, node.states.len());
            }
            node.parent = node.parent.map(place);
            self.nodes.extend(is_shown(id).then_some(node));
        }
        self.links.retain_mut(|link| {
            let inside = link.from.node().and_then(|from| folded_into[from]);
            let is_hidden = inside.is_some() && inside == folded_into[link.to];
            link.from = link.from.node().map_or(link.from, |from| Origin::Node(place(from)));
            link.to = place(link.to);
            !is_hidden
        });
        shown
    }
}
