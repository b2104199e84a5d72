//! The elements that every SVG drawing is made of.

use std::fmt::{self, Display, Formatter};

use super::chart::{Chart, Link, Origin};
use super::layout::{Point, Rect};
use super::text::{Caption, Role, list};

/// Opens the element of a state or a group, by which a page finds it.
pub fn open_node(f: &mut Formatter, chart: &Chart, id: usize) -> fmt::Result {
    let node = &chart.nodes[id];
    let is_initial = chart.links.first().is_some_and(|it| it.from == Origin::Start && it.to == id);
    let initial = if is_initial { " initial" } else { "" };
    match (node.group, &node.states[..]) {
        (Some(group), _) if node.is_frame => write!(f, r#"<g class="group" data-group="{group}">"#),
        (Some(group), states) => {
            write!(f, r#"<g class="folded" data-group="{group}" data-states="[{}]">"#, list(states))
        }
        (None, [state]) => {
            write!(
                f,
                r#"<g class="state{initial}" data-layer="{}" data-state="{state}">"#,
                chart.layer
            )
        }
        (None, _) => write!(f, r#"<g class="from-any">"#),
    }
}

/// Opens the element of a transition, or of the arrow to the initial state.
pub fn open_link(f: &mut Formatter, layer: usize, link: &Link) -> fmt::Result {
    let Some(index) = link.transition else { return write!(f, r#"<g class="start">"#) };
    let any = if link.from == Origin::AnyState { " from-any" } else { "" };
    let shared = if link.on_shared_edge { " shared" } else { "" };
    write!(
        f,
        r#"<g class="transition{any}{shared}" data-layer="{layer}" data-transition="{index}">"#
    )
}

pub fn write_tooltip(f: &mut Formatter, caption: &Caption) -> fmt::Result {
    write!(f, "<title>{}</title>", escaped(&caption.unabridged()))
}

/// A rectangle with its caption in the middle.
pub fn write_box(
    f: &mut Formatter,
    class: &str,
    rect: Rect,
    radius: f32,
    caption: &Caption,
) -> fmt::Result {
    write_rect(f, class, rect, radius)?;
    let Point { x, y } = rect.centre();
    write_text(f, caption, Point { x, y: y - caption.size().height / 2.0 }, "middle")
}

pub fn write_rect(f: &mut Formatter, class: &str, rect: Rect, radius: f32) -> fmt::Result {
    let Rect { x, y, width, height } = rect;
    write!(f, r#"<rect class="{class}" x="{x:.1}" y="{y:.1}" "#)?;
    write!(f, r#"width="{width:.1}" height="{height:.1}" rx="{radius}"/>"#)
}

pub fn write_text(f: &mut Formatter, caption: &Caption, top: Point, anchor: &str) -> fmt::Result {
    let Point { x, mut y } = top;
    for (role, line) in caption.lines() {
        let class = match role {
            Role::Name => "name",
            Role::Condition => "condition",
            Role::Detail => "detail",
            Role::SharedEdge => "edge",
            Role::FarEnd => "any",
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
