//! Writing a definition.

use std::{panic, thread};

use bitanim::definition::Definition;
use ron::ser::PrettyConfig;

use super::outline::Outline;
use super::read::dialect;

const WIDTH: usize = 100;
const INDENT: &str = "    ";

/// A definition as RON that [`DefinitionFile`](super::DefinitionFile) reads back unchanged.
///
/// Defaults are left out, and a state or a transition takes one line where it fits. A line break
/// or a tab in `source` does not read back, because a lone backslash there separates folders.
///
/// ```
/// # use bitanim_assets::{DefinitionFile, to_ron};
/// let text = br#"(initial_state: "Idle", states: [(name: "Idle", clip: Some("idle"), speed: 1)])"#;
/// let file = DefinitionFile::parse("hero.ron", text)?;
/// assert!(to_ron(file.definition()).contains("\n        (name: \"Idle\", clip: \"idle\"),\n"));
/// # Ok::<(), bitanim_assets::Diagnostic>(())
/// ```
pub fn to_ron(definition: &Definition) -> String {
    let one_line = PrettyConfig::new().compact_arrays(true).compact_structs(true);
    let flat = on_large_stack(|| dialect().to_string_pretty(definition, one_line.clone()));
    let flat = flat.expect("every field of a definition has a form in RON");
    let mut out = String::new();
    lay_out(&flat, &Outline::of(&flat), 0, &mut out);
    out + "\n"
}

/// Unoptimised, `ron` takes 17 KB of stack to write each level of a nested condition. Where there
/// are no threads, the caller's stack has to do.
fn on_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    let builder = thread::Builder::new().stack_size(16 << 20);
    thread::scope(|scope| match builder.spawn_scoped(scope, &work) {
        Ok(worker) => worker.join().unwrap_or_else(|cause| panic::resume_unwind(cause)),
        Err(_) => work(),
    })
}

/// Copies a value of `flat`, with a line for each child if it is long or near the top.
fn lay_out(flat: &str, value: &Outline, depth: usize, out: &mut String) {
    let start = |value: &Outline| value.key.as_ref().unwrap_or(&value.span).start;
    let text = &flat[start(value)..value.span.end];
    let too_long = text.chars().nth(WIDTH.saturating_sub(INDENT.len() * depth + 1)).is_some();
    let is_list = text.ends_with(']');
    let spread = too_long || depth == 0 || (depth == 1 && is_list);
    let (true, Some(first), Some(last)) = (spread, value.children.first(), value.children.last())
    else {
        return out.push_str(text);
    };
    out.push_str(&flat[start(value)..start(first)]);
    if !is_list && first.key.is_none() && value.children.len() == 1 {
        // `Any([` stays together.
        lay_out(flat, first, depth, out);
    } else {
        for child in &value.children {
            out.extend(["\n", &INDENT.repeat(depth + 1)]);
            lay_out(flat, child, depth + 1, out);
            out.push(',');
        }
        out.extend(["\n", &INDENT.repeat(depth)]);
    }
    out.push_str(&flat[last.span.end..value.span.end]);
}
