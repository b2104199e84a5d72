//! Mermaid text. It is a flowchart, since a state diagram cannot join states of different groups.

use std::fmt::{self, Formatter, Write};

use bitanim::definition::Definition;

use super::chart::{Chart, Origin, Step, charts};
use super::text::Caption;

/// Every layer as a subgraph of one Mermaid flowchart.
pub fn mermaid(definition: &Definition) -> String {
    let layers = fmt::from_fn(|f| charts(definition).try_for_each(|chart| write_layer(f, &chart)));
    format!("flowchart TB\n{layers}")
}

fn write_layer(f: &mut Formatter, chart: &Chart) -> fmt::Result {
    writeln!(f, "  subgraph l{} [{}]", chart.layer, quoted(&chart.title, " · "))?;
    writeln!(f, "    direction TB\n    {}((start))", chart.id(Origin::Start))?;
    if chart.links.iter().any(|link| link.from == Origin::AnyState) {
        writeln!(f, "    {}([Any state])", chart.id(Origin::AnyState))?;
    }
    for (indent, step) in chart.outline() {
        match step {
            Step::State(id, caption) => writeln!(f, "{indent}{id}({})", quoted(caption, "<br>"))?,
            Step::OpenGroup(id, caption) => {
                writeln!(f, "{indent}subgraph {id} [{}]", quoted(caption, " · "))?
            }
            Step::CloseGroup => writeln!(f, "{indent}end")?,
        }
    }
    writeln!(f, "  end")?;
    for link in &chart.links {
        let arrow = if link.on_shared_edge { "==>" } else { "-->" };
        write!(f, "  {} {arrow}", chart.id(link.from))?;
        if link.transition.is_some() {
            write!(f, "|{}|", quoted(&link.caption, "<br>"))?;
        }
        writeln!(f, " {}", chart.id(Origin::Node(link.to)))?;
    }
    Ok(())
}

fn quoted(caption: &Caption, between_lines: &str) -> String {
    let lines: Vec<_> = caption.lines().map(|(_, line)| escape(&line)).collect();
    let text = lines.join(between_lines);
    // An empty string does not parse.
    format!("\"{}\"", if text.trim().is_empty() { "#32;" } else { &text })
}

/// Mermaid finds HTML, Markdown, maths and icons even in quotes, so punctuation becomes entities.
fn escape(line: &str) -> String {
    let chars: Vec<_> = line.chars().collect();
    let is_word = |at: usize| chars.get(at).is_some_and(|c| c.is_alphanumeric());
    let mut out = String::new();
    for (at, &c) in chars.iter().enumerate() {
        let inside_word = matches!(c, '.' | '_') && is_word(at.wrapping_sub(1)) && is_word(at + 1);
        if c.is_ascii_punctuation() && c != ',' && !inside_word {
            let _ = write!(out, "#{};", u32::from(c));
        } else {
            out.push(c);
        }
    }
    // Its lexer takes any line that has `direction TB` in it for that statement.
    out.replace("direction", "directio#110;")
}
