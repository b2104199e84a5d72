//! SVG that needs no script, font or other file, and can be inlined in a page many times.
//!
//! A state is a `g.state` with `data-layer` and `data-state`, and a transition a `g.transition` with
//! `data-layer` and `data-transition`. They count in the definition's order, from 0. Every colour is
//! a `--graph-*` variable of `style.css`, which a page can set on the whole or on one element.

use std::fmt::{self, Display, Formatter};

use bitanim::definition::Definition;

use super::chart::{Chart, Link, Origin, charts};
use super::figure::{Figure, GROUP_TITLE_PADDING};
use super::layout::{Point, Rect, Size};
use super::text::{Caption, Role};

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
    document(charts(definition))
}

/// One layer on its own, if there is such a layer. The base is 0.
pub fn layer_svg(definition: &Definition, layer: usize) -> Option<String> {
    charts(definition).nth(layer).map(|chart| document([chart]))
}

fn document(charts: impl IntoIterator<Item = Chart>) -> String {
    let figures: Vec<_> = charts.into_iter().map(Figure::new).collect();
    let (panels, Size { width, height }) = arrange(&figures);
    let layers = fmt::from_fn(|f| {
        figures.iter().zip(&panels).try_for_each(|(figure, &panel)| write_layer(f, figure, panel))
    });
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"bitanim-graph\" \
         viewBox=\"0 0 {width} {height}\" width=\"{width}\" height=\"{height}\">\n\
         <style>\n{}@supports (fill: var(--a)) {{\n{STYLE}}}\n</style>\n{layers}</svg>\n",
        without_variables(STYLE),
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
    let panel = |Figure { chart, layout }: &Figure| {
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
    let Figure { chart, layout } = figure;
    writeln!(f, r#"<g class="layer" data-layer="{}">"#, chart.layer)?;
    write_rect(f, "paper", panel, 10.0)?;
    write_text(f, &chart.title, Point { x: panel.x + MARGIN, y: panel.y + MARGIN }, "start")?;
    let x = panel.x + (panel.width - layout.size.width) / 2.0;
    let y = panel.y + MARGIN + chart.title.size().height;
    writeln!(f, r#"<g transform="translate({x:.1} {y:.1})">"#)?;
    let (groups, states): (Vec<_>, Vec<_>) =
        (0..chart.nodes.len()).partition(|&node| chart.nodes[node].is_group);
    for group in groups {
        write_group(f, &chart.nodes[group].caption, layout.nodes[group])?;
    }
    for (id, link) in chart.links.iter().enumerate() {
        write_link(f, chart.layer, link, layout.labels[id], &layout.lines[id])?;
    }
    for state in states {
        write_state(f, chart, state, layout.nodes[state])?;
    }
    writeln!(f, "</g></g>")
}

fn write_group(f: &mut Formatter, caption: &Caption, rect: Rect) -> fmt::Result {
    write!(f, r#"<g class="group">"#)?;
    write_rect(f, "box", rect, 12.0)?;
    write_text(f, caption, Point { x: rect.x + 14.0, y: rect.y + GROUP_TITLE_PADDING }, "start")?;
    writeln!(f, "</g>")
}

fn write_state(f: &mut Formatter, chart: &Chart, state: usize, rect: Rect) -> fmt::Result {
    let initial =
        chart.links.first().is_some_and(|link| link.from == Origin::Start && link.to == state);
    let class = if initial { "state initial" } else { "state" };
    write!(f, r#"<g class="{class}" data-layer="{}" data-state="{state}">"#, chart.layer)?;
    write_box(f, "box", rect, 9.0, &chart.nodes[state].caption)?;
    writeln!(f, "</g>")
}

fn write_link(
    f: &mut Formatter,
    layer: usize,
    link: &Link,
    label: Rect,
    line: &[Point],
) -> fmt::Result {
    if let Some(index) = link.transition {
        let any = if link.from == Origin::AnyState { " from-any" } else { "" };
        let shared = if link.on_shared_edge { " shared" } else { "" };
        write!(
            f,
            r#"<g class="transition{any}{shared}" data-layer="{layer}" data-transition="{index}">"#
        )?;
    } else {
        write!(f, r#"<g class="start">"#)?;
    }
    if link.from == Origin::Node(link.to) {
        write_line(f, &strand(line, -1.0))?;
        write_arrow(f, &strand(line, 1.0))?;
    } else {
        write_arrow(f, line)?;
    }
    if link.caption.is_empty() {
        write_rect(f, "head", label, label.width / 2.0)?;
    } else {
        write_box(f, "label", label, 5.0, &link.caption)?;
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

/// A rectangle with its caption in the middle, and in full as a tooltip.
fn write_box(
    f: &mut Formatter,
    class: &str,
    rect: Rect,
    radius: f32,
    caption: &Caption,
) -> fmt::Result {
    write!(f, "<title>{}</title>", escaped(&caption.unabridged()))?;
    write_rect(f, class, rect, radius)?;
    let Point { x, y } = rect.centre();
    write_text(f, caption, Point { x, y: y - caption.size().height / 2.0 }, "middle")
}

fn write_rect(f: &mut Formatter, class: &str, rect: Rect, radius: f32) -> fmt::Result {
    let Rect { x, y, width, height } = rect;
    write!(f, r#"<rect class="{class}" x="{x:.1}" y="{y:.1}" "#)?;
    write!(f, r#"width="{width:.1}" height="{height:.1}" rx="{radius}"/>"#)
}

fn write_text(f: &mut Formatter, caption: &Caption, top: Point, anchor: &str) -> fmt::Result {
    let Point { x, mut y } = top;
    for (role, line) in caption.lines() {
        let class = match role {
            Role::Name => "name",
            Role::Condition => "condition",
            Role::Detail => "detail",
            Role::SharedEdge => "edge",
            Role::AnyState => "any",
        };
        let size = role.font_size();
        write!(f, r#"<text class="{class}" x="{x:.1}" y="{:.1}" "#, y + size + 0.5)?;
        write!(f, r#"font-size="{size}" text-anchor="{anchor}">{}</text>"#, escaped(&line))?;
        y += role.line_height();
    }
    Ok(())
}

/// For an element's content. Users' text never goes in an attribute.
fn escaped(text: &str) -> impl Display {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
