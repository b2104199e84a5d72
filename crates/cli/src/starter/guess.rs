//! What each clip is probably for, going by its name.

use std::collections::BTreeSet;

use heck::{ToSnakeCase, ToUpperCamelCase};

/// A starter is for reading, so clips past these are left to the author.
pub const MOST_STATES: usize = 100;
pub const SPEED: &str = "speed";
pub const GAITS: &str = "Locomotion";
pub const ONE_SHOTS: &str = "OneShots";

/// Words for each gait, the most telling first.
const IDLE: &str = "idle stand standing survey breathe breathing rest static";
const WALK: &str = "walk walking";
const RUN: &str = "run running jog jogging sprint";
const ONCE: &str = "attack bite cast dash death die dodge draw enter exit fire hit hurt interact \
    jump kick land no pick punch reload roll shoot sit sitting slash stab standing start stop swing \
    throw thumbs wave yes";

/// A clip, and the names of the state that plays it and of the parameter that asks for it.
pub struct Part {
    pub clip: usize,
    pub state: String,
    pub parameter: String,
}

/// The clips, by use.
pub struct Cast {
    /// From the slowest up. The first is the initial state, so there always is one.
    pub gaits: Vec<Part>,
    /// Each plays once, on a trigger.
    pub one_shots: Vec<Part>,
    /// Each loops while a flag is set.
    pub loops: Vec<Part>,
}

/// Casts one or more clips.
pub fn cast(clips: &[&str]) -> Cast {
    let words: Vec<_> = clips.iter().map(|name| words(name)).collect();
    let has = |clip: usize, word: &str| words[clip].split('_').any(|it| it == word);
    let plays_once = |clip| !has(clip, "loop") && ONCE.split(' ').any(|word| has(clip, word));
    let mut rest: Vec<_> = (0..clips.len()).collect();
    let mut take = |hints: &str| {
        // Of "Walk" and "Walk_Backwards", the shorter is the plain one.
        let clip = hints.split(' ').find_map(|word| {
            let fits =
                |&clip: &usize| has(clip, word) && (words[clip] == word || !plays_once(clip));
            rest.iter().copied().filter(fits).min_by_key(|&clip| words[clip].len())
        })?;
        rest.retain(|&other| other != clip);
        Some(clip)
    };
    let mut gaits: Vec<_> = [IDLE, WALK, RUN].into_iter().filter_map(&mut take).collect();
    if gaits.is_empty() {
        gaits.push(rest.remove(rest.iter().position(|&clip| !plays_once(clip)).unwrap_or(0)));
    }
    rest.truncate(MOST_STATES - gaits.len());
    let (one_shots, loops) = rest.into_iter().partition(|&clip| plays_once(clip));

    let mut taken = BTreeSet::from([SPEED, GAITS, ONE_SHOTS].map(str::to_owned));
    let mut parts = |clips: Vec<usize>| -> Vec<Part> {
        clips.into_iter().map(|clip| part(clip, &words[clip], &mut taken)).collect()
    };
    Cast { gaits: parts(gaits), one_shots: parts(one_shots), loops: parts(loops) }
}

/// In snake case, without the armature's name that Blender puts first, and with numbers apart.
fn words(name: &str) -> String {
    let name = name.rsplit('|').next().unwrap_or(name);
    let letters = name.trim_end_matches(|c: char| c.is_ascii_digit());
    format!("{letters} {}", &name[letters.len()..]).to_snake_case()
}

fn part(clip: usize, words: &str, taken: &mut BTreeSet<String>) -> Part {
    let mut parameter = match words.strip_suffix("_loop").unwrap_or(words) {
        "" => format!("clip_{clip}"),
        words => words.to_owned(),
    };
    while taken.contains(&parameter) || taken.contains(&parameter.to_upper_camel_case()) {
        parameter += &format!("_{clip}");
    }
    let state = parameter.to_upper_camel_case();
    taken.extend([parameter.clone(), state.clone()]);
    Part { clip, state, parameter }
}
