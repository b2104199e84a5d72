//! The other clips: one-shots on triggers, and loops on flags.

use super::draft::{Draft, EASY, QUICK, test};
use super::pool::{Pool, Take};
use super::root::travels;
use super::vocabulary::MAIN_ACTIONS;

/// A graph is for reading, so where there are more one-shots or loops than these, the lesser ones
/// share a state.
const MOST_ONE_SHOTS: usize = 6;
const MOST_LOOPS: usize = 3;
const MOST_OPTIONS: usize = 32;
/// A clip with no name can share no state.
const MOST_UNNAMED: usize = 24;

pub fn add_one_shots(pool: &mut Pool, draft: &mut Draft) {
    let fits = |take: &Take| !take.is_pose() && !take.loops();
    let size = pool.size;
    // Of "Roll" and "Roll_RM", the one that goes somewhere.
    let rank = |take: &Take, words| {
        (fits(take) && take.gist.has(words)).then(|| u8::from(!travels(take, size)))
    };
    let main: Vec<_> =
        MAIN_ACTIONS.iter().filter_map(|words| pool.take_best(|take| rank(take, words))).collect();
    let states = add_states(pool, draft, main, fits, (MOST_ONE_SHOTS, "gesture", false));
    if states.is_empty() {
        return;
    }

    let home = draft.home.clone();
    draft.remark(
        "Each plays once. Of the transitions that could be taken, the highest priority wins.",
    );
    for (stem, state) in &states {
        let trigger = draft.parameter("Trigger", stem, "");
        draft.transition([&home, state], QUICK, 2, &[&test("Trigger", &trigger)]);
    }
    let group =
        draft.group("actions", &states.into_iter().map(|(_, state)| state).collect::<Vec<_>>());
    draft.transition([&group, &home], EASY, 0, &["ClipFinished"]);
}

pub fn add_loops(pool: &mut Pool, draft: &mut Draft) {
    let fits = |take: &Take| !take.is_pose() && take.loops();
    let states = add_states(pool, draft, Vec::new(), fits, (MOST_LOOPS, "activity", true));
    let home = draft.home.clone();
    if !states.is_empty() {
        draft.remark("Each loops while its flag is set.");
    }
    for (stem, state) in &states {
        let flag = draft.parameter("Bool", stem, "");
        draft.transition([&home, state], EASY, 0, &[&test("BoolTrue", &flag)]);
        draft.transition([state, &home], EASY, 0, &[&test("BoolFalse", &flag)]);
    }
}

/// Gives a state to each of `own`, and to the clips that fit: one each if that makes no more than
/// `most`, and else one called `shared`. Each state's name comes after a stem for its parameter.
fn add_states(
    pool: &mut Pool,
    draft: &mut Draft,
    mut own: Vec<Take>,
    fits: impl Fn(&Take) -> bool,
    (most, shared, loops): (usize, &str, bool),
) -> Vec<(String, String)> {
    let mut lesser = pool.take_all(MOST_OPTIONS, |take| fits(take) && take.name().is_some());
    if own.len() + lesser.len() <= most {
        own.append(&mut lesser);
    }
    own.extend(pool.take_all(MOST_UNNAMED, |take| fits(take) && take.name().is_none()));
    let state = |take: Take| (take.stem(), draft.state(&take.stem(), take, loops));
    let mut states: Vec<_> = own.into_iter().map(state).collect();
    if !lesser.is_empty() {
        states.push((shared.to_owned(), draft.selection(shared, lesser, loops)));
    }
    states
}
