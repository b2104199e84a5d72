//! A layer with its final captions, measured and laid out.

use super::bundle::{Bundle, bundles};
use super::chart::{Chart, Link, Origin};
use super::layout::{Arrow, Layout, Size, Sizes, layered, list};
use super::text::Role;

/// A layer with more states and groups than this is listed, with no lines.
pub const MAX_NODES: usize = 150;
/// So is one with more transitions than this.
pub const MAX_TRANSITIONS: usize = 300;

pub const GROUP_TITLE_PADDING: f32 = 8.0;
/// Beside a group's name, for the viewer's sign that it folds.
pub const FOLD_SIGN: f32 = 14.0;
const START_DOT: Size = Size { width: 14.0, height: 14.0 };
const MIN_STATE: Size = Size { width: 96.0, height: 40.0 };

pub struct Figure {
    pub chart: Chart,
    /// In a list, each link is alone in one.
    pub bundles: Vec<Bundle>,
    /// It has a line, and a stack of labels, for each bundle.
    pub layout: Layout,
}

impl Figure {
    pub fn new(mut chart: Chart) -> Self {
        if is_too_large(&chart) {
            say_what_lines_would_show(&mut chart);
            let alone =
                |(id, link): (_, &Link)| Bundle { arrow: Arrow::Into(link.to), links: vec![id] };
            let bundles: Vec<_> = chart.links.iter().enumerate().map(alone).collect();
            return Self { layout: list(&chart, &sizes(&chart, &bundles)), chart, bundles };
        }
        let bundles = bundles(&mut chart);
        let arrows: Vec<_> = bundles.iter().map(|bundle| bundle.arrow).collect();
        Self { layout: layered(&chart, &arrows, &sizes(&chart, &bundles)), chart, bundles }
    }
}

pub fn is_too_large(chart: &Chart) -> bool {
    let transitions = chart.links.iter().filter(|link| link.transition.is_some()).count();
    chart.nodes.len() > MAX_NODES || transitions > MAX_TRANSITIONS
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
        if link.from == Origin::AnyState {
            link.caption = link.caption.headed(Role::FarEnd, "Any state");
        }
    }
    for node in 0..nodes.len() {
        if let Some(parent) = nodes[node].parent {
            let phrase = format!("in {}", nodes[parent].name);
            nodes[node].caption.push(Role::Detail, &phrase);
        }
    }
}

fn sizes(chart: &Chart, bundles: &[Bundle]) -> Sizes {
    let nodes = chart.nodes.iter().map(|node| {
        if node.is_frame {
            node.caption.size().padded(FOLD_SIGN / 2.0, GROUP_TITLE_PADDING)
        } else {
            node.caption.size().padded(14.0, 7.0).max(MIN_STATE)
        }
    });
    let stack = |bundle: &Bundle| {
        let labels = bundle.links.iter().map(|&link| label_size(&chart.links[link]));
        labels.fold(Size::default(), Size::above)
    };
    Sizes { nodes: nodes.collect(), labels: bundles.iter().map(stack).collect() }
}

pub fn label_size(link: &Link) -> Size {
    if link.caption.is_empty() { START_DOT } else { link.caption.size().padded(6.0, 3.0) }
}
