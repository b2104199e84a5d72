//! Tables and trees as text.

use crate::console::{count, printable};

/// A tree is indented no further, so that a long chain's listing does not grow as its square.
const DEEPEST: usize = 24;
/// A longer cell pushes its own row out of line, and not every row.
const WIDEST: usize = 40;

/// A joint of a skeleton whose parents come before their children.
pub struct Joint<'a> {
    pub name: &'a str,
    pub node: u32,
    pub parent: Option<usize>,
}

/// A titled table, or nothing if it has no rows. A heading that starts with `>` aligns right,
/// and an empty column is left out.
pub fn table<const N: usize>(
    title: &str,
    headings: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> String {
    let top = headings.map(|heading| heading.trim_start_matches('>').to_owned());
    let rows: Vec<_> = [top].into_iter().chain(rows).collect();
    if rows.len() == 1 {
        return String::new();
    }
    let widths: [usize; N] = std::array::from_fn(|column| {
        rows.iter().map(|row| row[column].chars().count().min(WIDEST)).fold(0, usize::max)
    });
    let is_used = |&column: &usize| rows[1..].iter().any(|row| !row[column].is_empty());
    let columns: Vec<_> = (0..N).filter(is_used).collect();
    let lines = rows.iter().map(|row| {
        let cells = columns.iter().map(|&column| {
            let (cell, width) = (&row[column], widths[column]);
            if headings[column].starts_with('>') {
                format!("  {cell:>width$}")
            } else {
                format!("  {cell:width$}")
            }
        });
        format!("{}\n", cells.collect::<String>().trim_end())
    });
    format!("\n{title}\n{}", lines.collect::<String>())
}

/// A name as a cell.
pub fn label(name: &str) -> String {
    if name.is_empty() { "(unnamed)".to_owned() } else { printable(name) }
}

/// The joints as a tree, each with its index and its node in the file.
pub fn skeleton(joints: &[Joint]) -> String {
    let (mut roots, mut children) = (Vec::new(), vec![Vec::new(); joints.len()]);
    for (index, joint) in joints.iter().enumerate() {
        joint.parent.map_or(&mut roots, |parent| &mut children[parent]).push(index);
    }
    let mut rows = Vec::new();
    let mut pending: Vec<_> = roots.iter().rev().map(|&it| (it, String::new(), "", "")).collect();
    while let Some((index, trunk, branch, below)) = pending.pop() {
        let Joint { name, node, .. } = joints[index];
        rows.push([index.to_string(), node.to_string(), format!("{trunk}{branch}{}", label(name))]);
        let trunk = if trunk.chars().count() < 2 * DEEPEST { trunk + below } else { trunk };
        for (from_last, &child) in children[index].iter().rev().enumerate() {
            let (branch, below) = if from_last == 0 { ("└ ", "  ") } else { ("├ ", "│ ") };
            pending.push((child, trunk.clone(), branch, below));
        }
    }
    table(&count(joints.len(), "joint"), [">index", ">node", "name"], rows)
}

/// Each skin's name, and how many joints it has.
pub fn skin_table<'a>(skins: impl Iterator<Item = (&'a str, usize)>) -> String {
    let row = |(index, (name, joints)): (usize, (_, usize))| {
        [index.to_string(), label(name), joints.to_string()]
    };
    let rows: Vec<_> = skins.enumerate().map(row).collect();
    table(&count(rows.len(), "skin"), [">index", "name", ">joints"], rows)
}

/// Each rigid part or socket: its node, its name, and that of the joint it hangs from.
pub fn attachment_table<'a>(parts: impl Iterator<Item = (u32, &'a str, &'a str)>) -> String {
    let rows = parts.map(|(node, name, joint)| [node.to_string(), label(name), label(joint)]);
    let rows: Vec<_> = rows.collect();
    table(&count(rows.len(), "attached node"), [">node", "name", "hangs from"], rows)
}

/// The time at which a clip starts, unless that is 0.
pub fn first_key(seconds: f32) -> String {
    if seconds > 0.0 { format!("{seconds:.3}") } else { String::new() }
}
