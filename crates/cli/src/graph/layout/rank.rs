//! Which level each node stands on.

use std::collections::VecDeque;

/// A level is full when it has this many labels above it. Further nodes move down.
pub const LEVEL_CAPACITY: usize = 8;

/// Levels from 0, such that the two ends of an arrow never share one and paths from `entry` lead
/// downwards. `own_labels` counts each node's labels that belong to no arrow, and `members` what it
/// holds, which makes a group as wide as so many labels.
pub fn levels(
    own_labels: &[usize],
    members: &[usize],
    arrows: &[(usize, usize)],
    entry: usize,
) -> Vec<usize> {
    let mut levels = vec![None; own_labels.len()];
    let mut loads = vec![0; own_labels.len() + 1];
    for node in breadth_first(own_labels.len(), arrows, entry) {
        let above = arrows.iter().filter_map(|&(from, to)| {
            if from == node { levels[to] } else { levels[from].filter(|_| to == node) }
        });
        let mut level = above.clone().max().map_or(0, |level| level + 1);
        let load = (above.count() + own_labels[node]).clamp(1, LEVEL_CAPACITY / 2);
        let load = load.max(members[node].min(LEVEL_CAPACITY));
        while loads[level] + load > LEVEL_CAPACITY {
            level += 1;
        }
        loads[level] += load;
        levels[node] = Some(level);
    }
    levels.into_iter().flatten().collect()
}

/// Every node once: those that `entry` leads to, nearest first, and then the rest likewise.
fn breadth_first(count: usize, arrows: &[(usize, usize)], entry: usize) -> Vec<usize> {
    let (mut order, mut seen) = (Vec::new(), vec![false; count]);
    for root in (entry..count).take(1).chain(0..count) {
        let mut queue = VecDeque::from([root]);
        while let Some(node) = queue.pop_front() {
            if !std::mem::replace(&mut seen[node], true) {
                order.push(node);
                queue.extend(arrows.iter().filter(|arrow| arrow.0 == node).map(|arrow| arrow.1));
            }
        }
    }
    order
}
