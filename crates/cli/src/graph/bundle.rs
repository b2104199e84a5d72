//! Which links share a line, and which are too crowded to have one.

use std::collections::HashMap;

use super::chart::{Chart, Origin};
use super::layout::Arrow;
use super::text::Role;

/// A state or a group that more lines than this would meet has labels at their far ends instead.
const MAX_LINES: usize = 12;

/// Links that are drawn as one arrow, with their labels stacked.
pub struct Bundle {
    pub arrow: Arrow,
    pub links: Vec<usize>,
}

/// One for each pair of ends.
pub fn parallel(chart: &Chart) -> Vec<Vec<usize>> {
    gathered(chart.links.iter().map(|link| (link.from, link.to)))
        .into_iter()
        .map(|it| it.1)
        .collect()
}

/// A link that gets no line between its ends names the far one in its label.
pub fn bundles(chart: &mut Chart) -> Vec<Bundle> {
    let pairs = parallel(chart).into_iter().filter_map(|links| {
        let link = &chart.links[links[0]];
        link.from.node().filter(|&from| from != link.to).map(|from| [from, link.to])
    });
    let (mut own, mut carried) = (vec![0; chart.nodes.len()], vec![0; chart.nodes.len()]);
    for ends in pairs {
        ends.into_iter().for_each(|end| own[end] += 1);
        outermost(chart, ends).into_iter().for_each(|node| carried[node] += 1);
    }
    let mut arrows = Vec::new();
    for id in 0..chart.links.len() {
        let (origin, to) = (chart.links[id].from, chart.links[id].to);
        let is_crowded =
            |from| outermost(chart, [from, to]).into_iter().any(|node| carried[node] > MAX_LINES);
        let (arrow, heading) = match origin {
            Origin::Start => (Arrow::Into(to), None),
            Origin::AnyState => (Arrow::Into(to), Some("Any state".to_owned())),
            Origin::Node(from) if from == to => (Arrow::Loop(to), None),
            Origin::Node(from) if !is_crowded(from) => (Arrow::Between(from, to), None),
            Origin::Node(from) if own[from] < own[to] => {
                (Arrow::OutOf(from), Some(format!("to {}", chart.nodes[to].name)))
            }
            Origin::Node(from) => {
                (Arrow::Into(to), Some(format!("from {}", chart.nodes[from].name)))
            }
        };
        let link = &mut chart.links[id];
        if let Some(heading) = heading {
            link.caption = link.caption.headed(Role::FarEnd, &heading);
        }
        arrows.push((arrow, origin == Origin::Start));
    }
    gathered(arrows).into_iter().map(|((arrow, _), links)| Bundle { arrow, links }).collect()
}

/// For each end, the largest thing around it that the line has to leave or enter.
fn outermost(chart: &Chart, [from, to]: [usize; 2]) -> [usize; 2] {
    [(from, to), (to, from)].map(|(end, other)| {
        let apart = |&node: &usize| chart.ancestry(other).all(|outer| outer != node);
        chart.ancestry(end).take_while(apart).last().unwrap_or(end)
    })
}

/// The positions of each distinct key, in the order that keys first appear.
fn gathered<Key: Copy + Eq + std::hash::Hash>(
    keys: impl IntoIterator<Item = Key>,
) -> Vec<(Key, Vec<usize>)> {
    let (mut groups, mut places) = (Vec::<(Key, Vec<usize>)>::new(), HashMap::new());
    for (position, key) in keys.into_iter().enumerate() {
        let place = *places.entry(key).or_insert_with(|| {
            groups.push((key, Vec::new()));
            groups.len() - 1
        });
        groups[place].1.push(position);
    }
    groups
}
