//! Large and real machines get a whole answer, and a hard one gets a note.

use std::fs;
use std::path::Path;

use bitanim::definition::{Code, Condition, Definition, State, Transition};

use crate::support::{assert_clean, check, only, parse};

const STATES: usize = 4_096;

fn name(index: usize) -> String {
    format!("S{}", index % STATES)
}

fn large(exits: impl Fn(usize) -> Vec<(Condition, usize)>) -> Definition {
    let mut builder = Definition::builder();
    for index in 0..STATES {
        builder = builder.state(State::new(name(index)));
        for (condition, to) in exits(index) {
            builder = builder.on(condition, name(to));
        }
    }
    builder.build()
}

#[test]
fn ladders_joined_by_triggers_are_checked_within_budget() {
    assert_clean(&large(|index| {
        let rung = (index % 256) as f32;
        let mut exits = vec![(Condition::trigger("jump"), index * 7 + 3)];
        exits.extend((rung < 255.0).then(|| (Condition::above("f", rung), index + 1)));
        exits.extend((rung > 0.0).then(|| (Condition::below("f", rung - 1.5), index - 1)));
        exits
    }));
}

#[test]
fn countless_paths_with_no_cycle_are_checked_within_budget() {
    let mut downhill = large(|index| {
        let onward = (index + 1..STATES).take(3);
        onward.map(|to| (Condition::flag((index * 2 + to) % 1_000), to)).collect()
    });
    downhill.transitions.reverse();
    assert_clean(&downhill);
}

#[test]
fn a_long_cycle_is_found() {
    let ring = large(|index| vec![(Condition::flag("next"), index + 1)]);
    assert!(only(&ring, "flicker at transitions[0]").contains("S7 and 4088 more follow"));
}

#[test]
fn a_dense_tangle_is_checked_within_budget() {
    let found = check(&large(|index| {
        let exit = |way: usize| {
            let flag = Condition::flag((index * 31 + way * 17) % 64);
            (flag & Condition::int_equals("way", way as i32), index * (2 * way + 1) + 1)
        };
        (0..3).map(exit).collect()
    }));
    assert!(!found.is_empty() && found.iter().all(|found| found.code == Code::Flicker));
}

/// Eleven pigeons do not fit in ten holes, which takes a search like ours for ever to see.
#[test]
fn a_hard_formula_gets_a_note_and_no_guess() {
    let sits = |pigeon, hole| Condition::flag(format!("{pigeon} in {hole}"));
    let mut transition = Transition::new("A", "B");
    for pigeon in 0..11 {
        transition = transition.when(Condition::any((0..10).map(|hole| sits(pigeon, hole))));
        for (other, hole) in (0..pigeon).flat_map(|other| (0..10).map(move |hole| (other, hole))) {
            transition = transition.when(!sits(pigeon, hole) | !sits(other, hole));
        }
    }
    let found = check(&Definition::builder().state("A").state("B").transition(transition).build());
    assert!(found[0].message.contains("`never-true` ran out of budget"));
    assert!(found.iter().all(|found| found.code == Code::Incomplete));
}

#[test]
#[ignore = "needs ../shared/scenarios"]
fn the_scenario_machines_are_sound_but_for_the_one_made_to_swap() {
    let scenarios = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/scenarios");
    let folders = fs::read_dir(scenarios).unwrap();
    for file in folders.flatten().flat_map(|folder| fs::read_dir(folder.path())).flatten() {
        let path = file.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "ron") {
            let found = check(&parse(&fs::read_to_string(&path).unwrap()));
            let swaps = if path.ends_with("fork.anim_fsm.ron") { 2 } else { 0 };
            let codes: Vec<_> = found.iter().map(|found| found.code).collect();
            assert_eq!(codes, vec![Code::Flicker; swaps], "{}: {found:#?}", path.display());
        }
    }
}
