//! A layer with its final captions, measured and laid out.

use super::chart::{Chart, Origin};
use super::layout::{Layout, Size, Sizes, layered, list};
use super::text::Role;

/// A layer with more states and groups than this is listed, with no lines.
pub const MAX_NODES: usize = 150;
/// So is one with more transitions than this.
pub const MAX_TRANSITIONS: usize = 300;

pub const GROUP_TITLE_PADDING: f32 = 8.0;
const MIN_STATE: Size = Size { width: 96.0, height: 40.0 };
const START_DOT: Size = Size { width: 14.0, height: 14.0 };

pub struct Figure {
    pub chart: Chart,
    pub layout: Layout,
}

impl Figure {
    pub fn new(mut chart: Chart) -> Self {
        let transitions = chart.links.iter().filter(|link| link.transition.is_some()).count();
        let listed = chart.nodes.len() > MAX_NODES || transitions > MAX_TRANSITIONS;
        if listed {
            say_what_lines_would_show(&mut chart);
        }
        for link in chart.links.iter_mut().filter(|link| link.from == Origin::AnyState) {
            link.caption = link.caption.headed(Role::AnyState, "Any state");
        }
        let sizes = sizes(&chart);
        let layout = if listed { list(&chart, &sizes) } else { layered(&chart, &sizes) };
        Self { chart, layout }
    }
}

fn say_what_lines_would_show(Chart { title, nodes, links, .. }: &mut Chart) {
    title.push(Role::Detail, "Too large for arrows:");
    title.push(
        Role::Detail,
        &format!("over {MAX_NODES} states and groups or {MAX_TRANSITIONS} transitions"),
    );
    for link in links {
        let verb = if link.from == Origin::Start { "starts in" } else { "→" };
        link.caption =
            link.caption.headed(Role::Condition, &format!("{verb} {}", nodes[link.to].name));
    }
    for node in 0..nodes.len() {
        if let Some(parent) = nodes[node].parent {
            let phrase = format!("in {}", nodes[parent].name);
            nodes[node].caption.push(Role::Detail, &phrase);
        }
    }
}

fn sizes(chart: &Chart) -> Sizes {
    let nodes = chart.nodes.iter().map(|node| {
        if node.is_group {
            node.caption.size().padded(0.0, GROUP_TITLE_PADDING)
        } else {
            node.caption.size().padded(14.0, 7.0).max(MIN_STATE)
        }
    });
    let labels = chart.links.iter().map(|link| {
        if link.caption.is_empty() { START_DOT } else { link.caption.size().padded(6.0, 3.0) }
    });
    Sizes { nodes: nodes.collect(), labels: labels.collect() }
}
