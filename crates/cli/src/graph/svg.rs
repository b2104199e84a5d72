//! SVG that needs no script, font or other file, and can be inlined in a page many times.
//!
//! A state is a `g.state` with `data-layer` and `data-state`, and a transition a `g.transition` with
//! `data-layer` and `data-transition`. They count in the definition's order, from 0. Transitions
//! with the same ends share a `g.arrow`, in which the first has the line. Every colour is
//! a `--graph-*` variable of `style.css`, which a page can set on the whole or on one element.

use std::fmt::{self, Display, Formatter};

use bitanim::definition::Definition;
use serde::Deserialize;

use super::chart::{Chart, charts};
use super::figure::{Figure, GROUP_TITLE_PADDING, label_size};
use super::layout::{Arrow, Point, Rect, Size};
use super::map::{Map, write_map};
use super::shapes::{open_link, open_node, write_box, write_rect, write_text, write_tooltip};

const STYLE: &str = include_str!("style.css");
/// Inside a layer's panel, and between panels.
const MARGIN: f32 = 16.0;
/// Panels stand side by side until a row is this wide.
const PAGE_WIDTH: f32 = 1400.0;
const ARROW: Size = Size { width: 8.0, height: 8.0 };
/// Between the two strands of a self-transition.
const LOOP_AT_LABEL: f32 = 44.0;
const LOOP_AT_STATE: f32 = 14.0;

/// Every layer in one picture.
pub fn svg(definition: &Definition) -> String {
    let plain = without_variables(STYLE);
    let style = format!("<style>\n{plain}@supports (fill: var(--a)) {{\n{STYLE}}}\n</style>\n");
    panels(charts(definition), &style)
}

/// How the viewer wants one layer drawn.
#[derive(Deserialize)]
pub struct Drawing {
    /// The base is 0.
    pub layer: usize,
    /// The groups to draw as one box each.
    pub folded: Vec<String>,
    /// For a map, its panel's width and height. With none, every label is drawn.
    pub map: Option<[f32; 2]>,
}

/// One layer on its own, if there is such a layer. The page brings the style.
pub fn layer_svg(definition: &Definition, drawing: &Drawing) -> Option<String> {
    let mut chart = charts(definition).nth(drawing.layer)?;
    let map = drawing.map.and_then(|panel| Map::new(&chart, &drawing.folded, panel));
    Some(if let Some(map) = map {
        document("bitanim-graph map", map.size, fmt::from_fn(|f| write_map(f, &map)))
    } else {
        chart.fold(&drawing.folded);
        panels([chart], "")
    })
}

fn panels(charts: impl IntoIterator<Item = Chart>, style: &str) -> String {
    let figures: Vec<_> = charts.into_iter().map(Figure::new).collect();
    let (panels, size) = arrange(&figures);
    let layers = fmt::from_fn(|f| {
        figures.iter().zip(&panels).try_for_each(|(figure, &panel)| write_layer(f, figure, panel))
    });
    document("bitanim-graph", size, format_args!("{style}{layers}"))
}

fn document(class: &str, Size { width, height }: Size, content: impl Display) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"{class}\" \
         viewBox=\"0 0 {width} {height}\" width=\"{width}\" height=\"{height}\">\n{content}</svg>\n",
    )
}

/// The defaults alone, for editors and converters that know no CSS variables.
fn without_variables(style: &str) -> String {
    let mut pieces = style.split("var(");
    let first = pieces.next().unwrap_or_default().to_owned();
    let defaults = pieces.filter_map(|piece| piece.split_once(", "));
    defaults.fold(first, |out, (_, rest)| out + &rest.replacen(')', "", 1))
}

/// Each layer's panel, and the size of the whole.
fn arrange(figures: &[Figure]) -> (Vec<Rect>, Size) {
    // The half pixel keeps a panel's border sharp and inside the picture.
    let (mut x, mut y, mut page) = (0.5, 0.5, Size::default());
    let panel = |Figure { chart, layout, .. }: &Figure| {
        let title = chart.title.size();
        let width = layout.size.width.max(title.width).ceil();
        let size = Size { width, height: (layout.size.height + title.height).ceil() };
        let size = size.padded(MARGIN, MARGIN);
        if x > 1.0 && x + size.width > PAGE_WIDTH.max(page.width) {
            (x, y) = (0.5, page.height + MARGIN + 0.5);
        }
        let rect = Rect::new(x, y, size);
        page = page.max(Size { width: x + size.width + 0.5, height: y + size.height + 0.5 });
        x += size.width + MARGIN;
        rect
    };
    (figures.iter().map(panel).collect(), page)
}

fn write_layer(f: &mut Formatter, figure: &Figure, panel: Rect) -> fmt::Result {
    let Figure { chart, layout, .. } = figure;
    writeln!(f, r#"<g class="layer" data-layer="{}">"#, chart.layer)?;
    write_rect(f, "paper", panel, 10.0)?;
    write_text(f, &chart.title, Point { x: panel.x + MARGIN, y: panel.y + MARGIN }, "start")?;
    let x = panel.x + (panel.width - layout.size.width) / 2.0;
    let y = panel.y + MARGIN + chart.title.size().height;
    writeln!(f, r#"<g transform="translate({x:.1} {y:.1})">"#)?;
    let (frames, boxes): (Vec<_>, Vec<_>) =
        (0..chart.nodes.len()).partition(|&node| chart.nodes[node].is_frame);
    for node in frames {
        let rect = layout.nodes[node];
        let corner = Point { x: rect.x + 14.0, y: rect.y + GROUP_TITLE_PADDING };
        open_node(f, chart, node)?;
        write_rect(f, "box", rect, 12.0)?;
        write_text(f, &chart.nodes[node].caption, corner, "start")?;
        writeln!(f, "</g>")?;
    }
    (0..figure.bundles.len()).try_for_each(|bundle| write_bundle(f, figure, bundle))?;
    for node in boxes {
        open_node(f, chart, node)?;
        write_tooltip(f, &chart.nodes[node].caption)?;
        write_box(f, "box", layout.nodes[node], 9.0, &chart.nodes[node].caption)?;
        writeln!(f, "</g>")?;
    }
    writeln!(f, "</g></g>")
}

fn write_bundle(f: &mut Formatter, figure: &Figure, id: usize) -> fmt::Result {
    let Figure { chart, bundles, layout } = figure;
    let (mut label, line) = (layout.labels[id], &layout.lines[id]);
    f.write_str(r#"<g class="arrow">"#)?;
    for (index, link) in bundles[id].links.iter().map(|&link| &chart.links[link]).enumerate() {
        open_link(f, chart.layer, link)?;
        match (index, bundles[id].arrow) {
            (0, Arrow::Loop(_)) => {
                write_line(f, &strand(line, -1.0))?;
                write_arrow(f, &strand(line, 1.0))?;
            }
            (0, _) => write_arrow(f, line)?,
            _ => {}
        }
        label.height = label_size(link).height;
        if link.caption.is_empty() {
            write_rect(f, "head", label, label.width / 2.0)?;
        } else {
            write_tooltip(f, &link.caption)?;
            write_box(f, "label", label, 5.0, &link.caption)?;
        }
        label.y += label.height;
        f.write_str("</g>")?;
    }
    writeln!(f, "</g>")
}

/// One side of a self-transition's loop, from its label down to its state.
fn strand(line: &[Point], side: f32) -> Vec<Point> {
    let shifted = |(index, point): (usize, &Point)| {
        let width = if index < line.len() / 2 { LOOP_AT_LABEL } else { LOOP_AT_STATE };
        Point { x: point.x + side * width / 2.0, y: point.y }
    };
    line.iter().enumerate().map(shifted).collect()
}

fn write_arrow(f: &mut Formatter, line: &[Point]) -> fmt::Result {
    let (Some(first), Some(tip)) = (line.first(), line.last()) else { return Ok(()) };
    let back = ARROW.height.copysign(first.y - tip.y);
    // The line stops inside the head, so that it does not blunt the tip.
    let base = tip.y + back / 2.0;
    let stop = |point: &Point| Point {
        y: if back < 0.0 { point.y.min(base) } else { point.y.max(base) },
        ..*point
    };
    write_line(f, &line.iter().map(stop).collect::<Vec<_>>())?;
    let (x, y, width) = (tip.x, tip.y, ARROW.width);
    write!(f, r#"<path class="head" d="M{x:.1} {y:.1}l{} {back}h{width}z"/>"#, -width / 2.0)
}

fn write_line(f: &mut Formatter, line: &[Point]) -> fmt::Result {
    let Some(first) = line.first() else { return Ok(()) };
    write!(f, r#"<path class="line" d="M{:.1} {:.1}"#, first.x, first.y)?;
    let mut x = first.x;
    let runs: Vec<_> = line.chunk_by(|a, b| (a.x - b.x).abs() < 0.05).collect();
    for (index, run) in runs.iter().enumerate() {
        let end = run[run.len() - 1];
        write!(f, "V{:.1}", end.y)?;
        if let Some(next) = runs.get(index + 1).map(|run| run[0]) {
            let (middle, to) = (f32::midpoint(end.y, next.y), next.x);
            write!(f, "C{x:.1} {middle:.1} {to:.1} {middle:.1} {to:.1} {:.1}", next.y)?;
            x = to;
        }
    }
    f.write_str("\"/>")
}
