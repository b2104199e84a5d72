//! Puts the parts in order, and spells the whole file out.

use bitanim::definition::Definition;
use bitanim::pose::ClipSet;

use super::draft::{Draft, fill, indented, wrapped};
use super::pool::{Pool, Reference};
use super::{actions, locomotion, root, sequences};
use crate::measure::Gauge;

const HEADING: &str = "\
// A first machine, made from the measures and the names of the clips. Change it freely:
// `bitanim view` shows it moving, `check` finds mistakes, and `review` finds pops and sliding feet.
";

/// A definition for those files. `references` has one for each of `clips`, and at least one.
pub fn starter(
    source: &str,
    libraries: &[String],
    clips: &ClipSet,
    references: Vec<Reference>,
) -> String {
    let gauge = Gauge::new(clips);
    let (mut pool, mut draft) =
        (Pool::new(references, gauge.all(), gauge.size()), Draft::default());
    let parts = [
        locomotion::add,
        sequences::add_jump,
        sequences::add_loops,
        sequences::add_death,
        actions::add_one_shots,
        actions::add_loops,
    ];
    parts.iter().for_each(|add| add(&mut pool, &mut draft));
    let root_motion = root::add(clips, gauge.size(), &mut draft);

    let mut lines = vec![
        format!("edition: {},", Definition::LATEST_EDITION),
        "// Paths are relative to this file. `bitanim inspect` lists and measures what a file holds.".to_owned(),
        format!("source: {source:?},"),
    ];
    if !libraries.is_empty() {
        lines.extend(wrapped(
            "libraries: [",
            libraries.iter().map(|it| format!("(file: {it:?})")).collect(),
            "],",
        ));
    }
    lines.extend(root_motion.into_iter().flatten());
    lines.extend(draft.speed.iter().map(|speed| format!("ground_speed: {speed:?},")));
    lines.extend(list("parameters", &draft.parameters));
    lines.extend(list("clips", &notes(&draft)));
    lines.extend([String::new(), format!("initial_state: {:?},", draft.home)]);
    lines.extend(list("states", &[draft.states, unused(&pool)].concat()));
    lines.extend(list("groups", &draft.groups));
    lines.extend(list("transitions", &draft.transitions));
    format!("{HEADING}(\n{})\n", indented(&lines).map(|line| line + "\n").collect::<String>())
}

fn list(field: &str, lines: &[String]) -> Vec<String> {
    let whole = [format!("{field}: [")].into_iter().chain(indented(lines)).chain(["],".to_owned()]);
    whole.filter(|_| !lines.is_empty()).collect()
}

fn notes(draft: &Draft) -> Vec<String> {
    let has_steps = draft.notes.values().flatten().any(|line| line.starts_with("events"));
    let remark =
        "// Where each foot lands. Markers keep the gaits in step, and events tell the game.";
    let mut lines = Vec::from_iter(has_steps.then(|| remark.to_owned()));
    for name in draft.played.iter().filter_map(|take| take.name()) {
        if let Some(fields) = draft.notes.get(name) {
            lines.extend([format!("(name: {name:?},")].into_iter().chain(indented(fields)));
            let last = lines.pop().unwrap_or_default();
            lines.push(format!("{}),", last.trim_end_matches(',')));
        }
    }
    lines
}

fn unused(pool: &Pool) -> Vec<String> {
    let names = pool.iter().map(|take| match &take.reference {
        Reference::Name(name) => format!("{name:?}"),
        Reference::Index(index) => index.to_string(),
    });
    let mut words: Vec<_> = names.map(|name| name + ",").collect();
    let Some(last) = words.last_mut() else { return Vec::new() };
    last.pop();
    let words = ["No state plays these yet:".to_owned()].into_iter().chain(words);
    fill(words, 88).into_iter().map(|line| format!("// {line}")).collect()
}
