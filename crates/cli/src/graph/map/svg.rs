//! A map as SVG. Its states and transitions are marked as in the full drawing.
//!
//! Each `g.arrow` has a `g.tag`, in the same order. It is drawn around the origin, for the page to
//! place along the corners of its line, or to hide.

use std::fmt::{self, Formatter};

use super::Map;
use crate::graph::layout::{Point, Rect};
use crate::graph::shapes::{
    open_link, open_node, write_box, write_rect, write_text, write_tooltip,
};
use crate::graph::text::{Caption, Role, list};

const CORNER: f32 = 6.0;
const ARROW: f32 = 7.0;

pub fn write_map(f: &mut Formatter, Map { chart, nodes, lines, .. }: &Map) -> fmt::Result {
    let (frames, boxes): (Vec<_>, Vec<_>) =
        (0..nodes.len()).partition(|&it| chart.nodes[it].is_frame);
    let name = |node: usize| chart.nodes[node].caption.without(Role::Detail);
    for node in frames {
        let rect = nodes[node];
        open_node(f, chart, node)?;
        write_rect(f, "box", rect, 10.0)?;
        write_text(f, &name(node), Point { x: rect.x + 9.0, y: rect.y + 4.0 }, "start")?;
        writeln!(f, "</g>")?;
    }
    for (links, corners) in lines {
        let links = || links.iter().map(|&link| &chart.links[link]);
        f.write_str(r#"<g class="arrow">"#)?;
        write_tooltip(f, &Caption::any_of(links().map(|link| link.caption.clone())))?;
        for (index, link) in links().enumerate() {
            open_link(f, chart.layer, link)?;
            write_arrow(f, if index == 0 { corners } else { &[] })?;
            f.write_str("</g>")?;
        }
        writeln!(f, "</g>")?;
    }
    for node in boxes {
        open_node(f, chart, node)?;
        write_tooltip(f, &chart.nodes[node].caption)?;
        write_box(f, "box", nodes[node], 8.0, &name(node))?;
        writeln!(f, "</g>")?;
    }
    for (links, corners) in lines {
        let links = || links.iter().map(|&link| &chart.links[link]);
        let caption = Caption::any_of(links().map(|link| link.caption.without(Role::Detail)));
        let size = caption.size().padded(5.0, 1.0);
        let corners = list(corners.iter().map(|Point { x, y }| format!("[{x}, {y}]")));
        write!(f, r#"<g class="tag" data-corners="[{corners}]">"#)?;
        write_box(
            f,
            "label",
            Rect::new(-size.width / 2.0, -size.height / 2.0, size),
            5.0,
            &caption,
        )?;
        writeln!(f, "</g>")?;
    }
    Ok(())
}

fn write_arrow(f: &mut Formatter, corners: &[Point]) -> fmt::Result {
    let (Some(first), Some(&[last, tip])) = (corners.first(), corners.last_chunk()) else {
        return Ok(());
    };
    write!(f, r#"<path class="line" d="M{} {}"#, first.x, first.y)?;
    for &[before, corner, after] in corners.array_windows() {
        let [a, b] = [before, after].map(|end| towards(corner, end, CORNER));
        write!(f, "L{} {}Q{} {} {} {}", a.x, a.y, corner.x, corner.y, b.x, b.y)?;
    }
    // The line stops inside the head, so that it does not blunt the tip.
    let stop = towards(tip, last, ARROW / 2.0);
    let (dx, dy) = (2.0 * (stop.x - tip.x), 2.0 * (stop.y - tip.y));
    write!(f, r#"L{} {}"/><path class="head" d="M{} {}"#, stop.x, stop.y, tip.x, tip.y)?;
    write!(f, r#"l{} {}l{} {}z"/>"#, dx - dy / 2.0, dy + dx / 2.0, dy, -dx)
}

/// That far along a level or upright line, but no more than half way.
fn towards(from: Point, to: Point, distance: f32) -> Point {
    let step = |from: f32, to: f32| from + ((to - from) / 2.0).clamp(-distance, distance);
    Point { x: step(from.x, to.x), y: step(from.y, to.y) }
}
