//! What takes several states, or has no way back: a jump, a loop with a way in and out, a death.

use super::draft::{Draft, EASY, QUICK, test};
use super::pool::{Pool, Take};
use super::vocabulary::{AIR, DEATH, END, JUMP, LAND, MIDDLE, START};

const FINISHED: &str = "ClipFinished";
/// More would crowd the graph, and their clips are still played one by one.
const MOST_SEQUENCES: usize = 2;
const MOST_DEATHS: usize = 8;

/// A jump whose time in the air the game decides, if there are clips for its parts.
pub fn add_jump(pool: &mut Pool, draft: &mut Draft) {
    let part = |take: &Take, words| take.gist.has(JUMP) && take.words.has(words);
    let is_air = |take: &Take| {
        (part(take, MIDDLE) || take.gist.has(AIR)) && !take.gist.has(LAND) && !take.gist.has(DEATH)
    };
    let start = pool.take(|take| part(take, START) || part(take, "up"));
    let air = pool.take(|take| is_air(take) && take.closes());
    let land = pool.take(|take| take.gist.has(LAND) || part(take, END));
    if air.is_none() && (start.is_none() || land.is_none()) {
        return [start, land].into_iter().flatten().for_each(|take| pool.put_back(take));
    }

    let parts = [("jump_start", start, false), ("airborne", air, true), ("jump_land", land, false)];
    let states = parts.map(|(stem, take, loops)| Some(draft.state(stem, take?, loops)));
    draft.group("jumping", &Vec::from_iter(states.iter().flatten().cloned()));
    let ([start, air, land], home) = (states, draft.home.clone());
    let remark = "The game clears this as the character leaves the ground, and sets it on landing.";
    let grounded = draft.explained("Bool", "grounded", ", default: true", remark);
    let (is_down, is_up) = (test("BoolTrue", &grounded), test("BoolFalse", &grounded));

    draft.remark("A jump or a fall lasts until the game says that the character is grounded.");
    let after_air = land.as_ref().unwrap_or(&home);
    if let Some(start) = &start {
        let jump = draft.parameter("Trigger", "jump", ", lifetime: Seconds(0.2)");
        draft.transition([&home, start], QUICK, 3, &[&test("Trigger", &jump)]);
        if let Some(air) = &air {
            draft.transition([start, air], EASY, 0, &[FINISHED]);
            draft.transition([start, air], EASY, 0, &[&is_up, "InStateFor(seconds: 0.3)"]);
        } else {
            draft.transition([start, after_air], QUICK, 0, &[FINISHED, &is_down]);
        }
    }
    if let Some(air) = &air {
        draft.transition([&home, air], EASY, 0, &[&is_up]);
        draft.transition([air, after_air], QUICK, 0, &[&is_down]);
    }
    if let Some(land) = &land {
        draft.transition([land, &home], EASY, 0, &[FINISHED]);
        if let Some(speed) = &draft.speed {
            let is_moving = format!("FloatGreaterThan(param: {speed:?}, threshold: 0.1)");
            draft.transition([land, &home], EASY, 0, &[&is_moving, "PlayedAtLeast(cycles: 0.3)"]);
        }
    }
}

pub fn add_death(pool: &mut Pool, draft: &mut Draft) {
    let dies = |take: &Take| take.gist.has(DEATH) && !take.is_pose() && !take.words.has(MIDDLE);
    let mut deaths = pool.take_all(MOST_DEATHS, dies);
    let state = match deaths.len() {
        0 => return,
        1 => draft.state("death", deaths.remove(0), false),
        _ => draft.selection("death", deaths, false),
    };
    let trigger = draft.parameter("Trigger", "death", "");
    draft.remark(
        "Death comes from any state, and nothing leads out of it. To revive, `play` a state.",
    );
    draft.transition(["*", &state], QUICK, 9, &[&test("Trigger", &trigger)]);
}

/// Loops that have a clip to lead into them and one to lead out, such as sitting.
pub fn add_loops(pool: &mut Pool, draft: &mut Draft) {
    let subject = |take: &Take| take.gist.without(START).without(MIDDLE).without(END);
    let has = |pool: &Pool, it: &_, fits: &dyn Fn(&Take) -> bool| {
        pool.iter().any(|take| subject(take) == *it && !take.is_pose() && fits(take))
    };
    let is_middle = |take: &Take| take.closes() && !take.gist.has(START) && !take.gist.has(END);
    for count in 0..MOST_SEQUENCES {
        let starts =
            pool.iter().filter(|take| take.gist.has(START) && !take.is_pose()).map(subject);
        let is_whole =
            |it: &_| has(pool, it, &is_middle) && has(pool, it, &|take| take.gist.has(END));
        let Some(it) = starts.filter(|it| !it.0.is_empty()).find(is_whole) else { return };
        let tests: [&dyn Fn(&Take) -> bool; 3] =
            [&|take| take.gist.has(START), &is_middle, &|take| take.gist.has(END)];
        let takes = tests.map(|fits| pool.take(|take| subject(take) == it && fits(take)));
        let [Some(start), Some(middle), Some(end)] = takes else {
            return takes.into_iter().flatten().for_each(|take| pool.put_back(take));
        };

        let (stem, home) = (it.0.join("_"), draft.home.clone());
        let parts = [("start", start, false), ("loop", middle, true), ("end", end, false)];
        let states =
            parts.map(|(part, take, loops)| draft.state(&format!("{stem}_{part}"), take, loops));
        draft.group(&stem, &states);
        let ([start, middle, end], flag) = (states, draft.parameter("Bool", &stem, ""));
        if count == 0 {
            draft.remark("One clip leads in, one loops while the flag is set, and one leads out.");
        }
        draft.transition([&home, &start], EASY, 0, &[&test("BoolTrue", &flag)]);
        draft.transition([&start, &middle], QUICK, 0, &[FINISHED]);
        draft.transition([&middle, &end], QUICK, 0, &[&test("BoolFalse", &flag)]);
        draft.transition([&end, &home], EASY, 0, &[FINISHED]);
    }
}
