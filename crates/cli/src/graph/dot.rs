//! The DOT language of Graphviz.

use std::fmt::{self, Formatter};

use bitanim::definition::Definition;

use super::chart::{Chart, Link, Origin, Step, charts};
use super::text::Caption;

const HEADER: &str = r##"digraph bitanim {
  graph [compound=true, nodesep=0.6]
  graph [fontname=Helvetica, labeljust=l, style=rounded, color="#c3cad6"]
  node [shape=box, style="rounded,filled", fillcolor="#eef3ff", color="#6b86c5", fontname=Helvetica]
  edge [color="#7b8698", fontname=Helvetica, fontsize=11]
"##;

/// Every layer as a cluster of one Graphviz graph.
pub fn dot(definition: &Definition) -> String {
    let layers = fmt::from_fn(|f| charts(definition).try_for_each(|chart| write_layer(f, &chart)));
    format!("{HEADER}{layers}}}\n")
}

fn write_layer(f: &mut Formatter, chart: &Chart) -> fmt::Result {
    let layer = chart.layer;
    writeln!(f, "  subgraph cluster_l{layer} {{\n    label={}", quoted(&chart.title))?;
    writeln!(f, "    l{layer}start [shape=point, width=0.15]")?;
    if chart.links.iter().any(|link| link.from == Origin::AnyState) {
        writeln!(f, r##"    l{layer}any [label="Any state", shape=oval, fillcolor="#e3f6f1"]"##)?;
    }
    chart.outline().iter().try_for_each(|(indent, step)| write_step(f, indent, step))?;
    chart.links.iter().try_for_each(|link| write_link(f, chart, link))?;
    writeln!(f, "  }}")
}

fn write_step(f: &mut Formatter, indent: &str, step: &Step) -> fmt::Result {
    match step {
        Step::State(id, caption) => writeln!(f, "{indent}{id} [label={}]", quoted(caption)),
        Step::OpenGroup(id, caption) => {
            writeln!(f, "{indent}subgraph cluster_{id} {{\n{indent}  label={}", quoted(caption))?;
            // An edge cannot end at a cluster, only at a node inside it.
            writeln!(f, "{indent}  {id} [shape=point]")
        }
        Step::CloseGroup => writeln!(f, "{indent}}}"),
    }
}

fn write_link(f: &mut Formatter, chart: &Chart, link: &Link) -> fmt::Result {
    let to = Origin::Node(link.to);
    write!(f, "    {} -> {} [label={}", chart.id(link.from), chart.id(to), quoted(&link.caption))?;
    for (clip, end, other) in [("ltail", link.from, to), ("lhead", to, link.from)] {
        if let Some(group) = end.node().filter(|&node| chart.nodes[node].is_frame)
            && other.node().is_none_or(|other| chart.ancestry(other).all(|outer| outer != group))
        {
            write!(f, ", {clip}=cluster_{}", chart.id(end))?;
        }
    }
    if link.on_shared_edge {
        f.write_str(r##", color="#9350d0", penwidth=2"##)?;
    }
    writeln!(f, "]")
}

/// Graphviz reads both backslash escapes and HTML entities in a label.
fn quoted(caption: &Caption) -> String {
    let escape = |line: &str| line.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
    let lines: Vec<_> = caption.lines().map(|(_, line)| escape(&line)).collect();
    format!("\"{}\"", lines.join(r"\n"))
}
