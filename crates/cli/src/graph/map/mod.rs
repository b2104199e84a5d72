//! The viewer's map of a layer: names alone, packed to fill a panel, with arrows in the gaps.
//!
//! Labels take no room in it. The page shows each one when it is zoomed in far enough.

mod pack;
mod route;
mod svg;
mod tile;

use super::bundle::parallel;
use super::chart::{Chart, Node, Origin};
use super::figure::{FOLD_SIGN, is_too_large};
use super::layout::{Point, Rect, Size};
use super::text::{Caption, Role};
use pack::Plan;
use tile::{Item, Span, Tile};

pub use svg::write_map;

/// Pixels between neighbouring tracks. Boxes and lines all lie on them.
const PITCH: f32 = 8.0;
const MIN_STATE: Size = Size { width: 64.0, height: 32.0 };
/// Past this many lines, a state grows no more.
const MAX_LINES: usize = 32;

pub struct Map {
    /// Its last node may stand for any state.
    pub chart: Chart,
    pub size: Size,
    pub nodes: Vec<Rect>,
    /// The links that share each line, and its corners.
    pub lines: Vec<(Vec<usize>, Vec<Point>)>,
}

impl Map {
    /// `panel` is a width and a height. None if it is too large even when folded.
    pub fn new(whole: &Chart, folded: &[String], panel: [f32; 2]) -> Option<Self> {
        let room = panel.map(|pixels| (pixels.clamp(200.0, 4000.0) / PITCH) as i32);
        // In steps, so that the map is the same in windows of nearly one shape.
        let aspect = (4.0 * room[0] as f32 / room[1] as f32).round().max(1.0) / 4.0;
        let mut chart = whole.clone();
        let mut shown = chart.fold(folded);
        if is_too_large(&chart) {
            return None;
        }
        let Graph { items, arrows, bundles } = Graph::new(&mut chart);
        // Planned as a whole where it can be, so that folding one group does not shuffle the rest.
        let plan = if is_too_large(whole) {
            Plan::new(&items, &arrows, aspect)
        } else {
            let all = Graph::new(&mut whole.clone());
            shown.extend(whole.nodes.len()..all.items.len());
            Plan::new(&all.items, &all.arrows, aspect).keeping(&shown)
        };
        let (whole, tiles) = plan.tiles(&items, room);
        let routes = route::routes(&items, &tiles, whole, &arrows);

        let point = |[x, y]: Span| Point { x: x as f32 * PITCH, y: y as f32 * PITCH };
        let size = |span| Size { width: point(span).x, height: point(span).y };
        let rect = |tile: &Tile| Rect::new(point(tile.at).x, point(tile.at).y, size(tile.size));
        let lines = routes.into_iter().map(|corners| corners.into_iter().map(point).collect());
        Some(Self {
            size: size(whole),
            nodes: tiles.iter().map(rect).collect(),
            lines: bundles.into_iter().zip(lines).collect(),
            chart,
        })
    }
}

/// A chart as boxes, and the pairs of them that lines join.
struct Graph {
    items: Vec<Item>,
    arrows: Vec<[usize; 2]>,
    /// The links of each arrow.
    bundles: Vec<Vec<usize>>,
}

impl Graph {
    /// Gives the chart a node for any state, if it needs one.
    fn new(chart: &mut Chart) -> Self {
        let any_state = chart.nodes.len();
        if chart.links.iter().any(|link| link.from == Origin::AnyState) {
            let mut caption = Caption::default();
            caption.push(Role::FarEnd, "Any state");
            chart.nodes.push(Node { caption, ..Node::default() });
        }
        let mut bundles = parallel(chart);
        bundles.retain(|links| chart.links[links[0]].from != Origin::Start);
        let ends = |links: &Vec<usize>| {
            let link = &chart.links[links[0]];
            [link.from.node().unwrap_or(any_state), link.to]
        };
        let arrows: Vec<_> = bundles.iter().map(ends).collect();
        let lines = |id| arrows.as_flattened().iter().filter(|&&end| end == id).count();
        let items = chart.nodes.iter().enumerate().map(|(id, node)| item(node, lines(id)));
        Self { items: items.collect(), arrows, bundles }
    }
}

/// A state is larger where many `lines` meet it.
fn item(node: &Node, lines: usize) -> Item {
    let name = node.caption.without(Role::Detail).size();
    let lines = lines.min(MAX_LINES) as f32;
    let sign = if node.group.is_some() { FOLD_SIGN / 2.0 } else { 0.0 };
    let Size { width, height } = if node.is_frame {
        name.padded(sign + 4.0, 3.0)
    } else {
        name.padded(sign + 8.0, 6.0)
            .max(MIN_STATE)
            .max(Size { width: 5.0 * lines, height: 3.0 * lines })
    };
    // An even width has a track down its middle.
    let size = [2 * (width / PITCH / 2.0).ceil() as i32, (height / PITCH).ceil() as i32];
    Item { size, parent: node.parent, is_frame: node.is_frame, is_entry: node.is_entry }
}
