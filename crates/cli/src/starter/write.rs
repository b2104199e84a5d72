//! The starter's text. It is written line by line, because its comments are half of its use.

use super::guess::{Cast, GAITS, MOST_STATES, ONE_SHOTS, Part, SPEED, cast};

/// The speeds at which each gait gives way to the next, and at which it takes over again.
const THRESHOLDS: [(f32, f32); 2] = [(0.2, 0.1), (3.0, 2.5)];

/// A definition that plays those clips, of which there is at least one, from the file `source`.
pub fn starter(source: &str, clips: &[&str]) -> String {
    let cast = cast(clips);
    let lists = [
        list("parameters", parameters(&cast)),
        format!("\n    initial_state: {:?},\n", cast.gaits[0].state),
        list("states", states(&cast, clips)),
        list("groups", groups(&cast)),
        list("transitions", transitions(&cast)),
    ];
    format!(
        "// A first machine, guessed from the names of the clips. Change it freely: `bitanim check`\n\
         // finds mistakes, `bitanim view` shows it moving, and `bitanim graph` draws it.\n\
         (\n    // The skeleton and clips, relative to this file. `bitanim inspect` lists them.\n    \
         source: {source:?},\n{})\n",
        lists.concat()
    )
}

fn list(field: &str, lines: Vec<String>) -> String {
    let body: String = lines.iter().map(|line| format!("        {line}\n")).collect();
    if lines.is_empty() { body } else { format!("    {field}: [\n{body}    ],\n") }
}

/// Lines under a comment, or nothing if there are none.
fn noted(comment: &str, lines: impl IntoIterator<Item = String>) -> Vec<String> {
    let lines: Vec<_> = [format!("// {comment}")].into_iter().chain(lines).collect();
    if lines.len() == 1 { Vec::new() } else { lines }
}

fn parameters(cast: &Cast) -> Vec<String> {
    let declare = |kind, name: &str| format!("{kind}(name: {name:?}),");
    let speed = (cast.gaits.len() > 1).then(|| declare("Float", SPEED));
    let triggers = cast.one_shots.iter().map(|part| declare("Trigger", &part.parameter));
    let flags = cast.loops.iter().map(|part| declare("Bool", &part.parameter));
    let lines = [
        noted("How fast the character moves. In a script: `set speed 1.5`.", speed),
        noted("Each plays a clip once. In a script: `fire NAME`.", triggers),
        noted("Each loops a clip while it is true. In a script: `set NAME true`.", flags),
    ];
    lines.concat()
}

fn states(cast: &Cast, clips: &[&str]) -> Vec<String> {
    let state = |part: &Part, more: &str| {
        let name = clips[part.clip];
        let is_named = !name.is_empty() && clips.iter().filter(|&&it| it == name).count() == 1;
        let clip =
            if is_named { format!("clip: {name:?}") } else { format!("clip_index: {}", part.clip) };
        format!("(name: {:?}, {clip}{more}),", part.state)
    };
    let mut lines = [
        noted("A state loops unless it says otherwise.", cast.gaits.iter().map(|it| state(it, ""))),
        cast.one_shots.iter().map(|part| state(part, ", looping: false")).collect(),
        cast.loops.iter().map(|part| state(part, "")).collect(),
    ]
    .concat();
    if clips.len() > MOST_STATES {
        lines.push(format!("// Clips with no state yet: {}.", clips.len() - MOST_STATES));
    }
    lines
}

fn groups(cast: &Cast) -> Vec<String> {
    let group = |name: &str, parts: &[Part]| {
        let members: Vec<_> = parts.iter().map(|part| format!("{:?},", part.state)).collect();
        let rows = members.chunks(4).map(|row| format!("    {}", row.join(" ")));
        let top = format!("(name: {name:?}, states: [");
        [top].into_iter().chain(rows).chain(["]),".to_owned()]).collect::<Vec<_>>()
    };
    let mut lines = Vec::new();
    if !cast.one_shots.is_empty() || !cast.loops.is_empty() {
        lines.extend(group(GAITS, &cast.gaits));
    }
    if !cast.one_shots.is_empty() {
        lines.extend(group(ONE_SHOTS, &cast.one_shots));
    }
    noted("As `from`, a group means each of its states. As `to`, it means the first.", lines)
}

fn transitions(cast: &Cast) -> Vec<String> {
    let speed = |test, threshold| format!("{test}(param: {SPEED:?}, threshold: {threshold:?})");
    let gaits = cast.gaits.windows(2).zip(THRESHOLDS).flat_map(|(pair, (up, down))| {
        let (slow, fast) = (&pair[0].state, &pair[1].state);
        let faster = transition(slow, fast, 0, speed("FloatGreaterThan", up));
        [faster, transition(fast, slow, 0, speed("FloatLessThan", down))].concat()
    });
    let test = |test, part: &Part| format!("{test}(param: {:?})", part.parameter);
    let one_shots = cast.one_shots.iter();
    let starts = one_shots.flat_map(|it| transition(GAITS, &it.state, 2, test("Trigger", it)));
    let end = transition(ONE_SHOTS, GAITS, 0, "ClipFinished".to_owned());
    let end = end.into_iter().filter(|_| !cast.one_shots.is_empty());
    let loops = cast.loops.iter().flat_map(|part| {
        let start = transition(GAITS, &part.state, 1, test("BoolTrue", part));
        [start, transition(&part.state, GAITS, 0, test("BoolFalse", part))].concat()
    });
    let lines = [
        noted("The way down is at a lower speed, so that a borderline one cannot flicker.", gaits),
        noted("Of the transitions that could be taken, the highest priority wins.", starts),
        noted("A clip that does not loop finishes by itself.", end),
        noted("A looping state needs a way out as well as a way in.", loops),
    ];
    lines.concat()
}

fn transition(from: &str, to: &str, priority: u8, condition: String) -> [String; 2] {
    let priority = if priority == 0 { String::new() } else { format!(" priority: {priority},") };
    [
        format!("(from: {from:?}, to: {to:?}, blend_duration: 0.2,{priority}"),
        format!("    conditions: [{condition}]),"),
    ]
}
