//! Markers line clips up, in blend spaces and in `sync` transitions.

use crate::actor::{Actor, assert_near};

const DURATIONS: [f64; 4] = [1.2, 0.7, 0.9, 0.5];

/// The run starts on the other foot, the limp has no markers, and the hop has others.
fn gaits(state: &str) -> Actor {
    Actor::without_clips(&format!(
        r#"(
        initial_state: "Gait",
        clips: [
            (name: "walk", duration: 1.2, markers: [(name: "L", at: 0.1), (name: "R", at: 0.5)],
                events: [(name: "L", at: 0.1), (name: "R", at: 0.5)]),
            (name: "run", duration: 0.7, markers: [(name: "R", at: 0.2), (name: "L", at: 0.55)],
                events: [(name: "R", at: 0.2), (name: "L", at: 0.55)]),
            (name: "limp", duration: 0.9),
            (name: "hop", duration: 0.5, markers: [(name: "both", at: 0.3)]),
        ],
        states: [
            (name: "Gait", {state}),
            (name: "Run", clip: "run"),
            (name: "Hop", clip: "hop"),
            (name: "Mix", blend_1d: (param: "x", points: [(clip: "run", at: 1), (clip: "walk", at: 0)])),
        ],
        transitions: [
            (from: "Gait", to: "Run", sync: true, blend_duration: 0.2, conditions: [Trigger(param: "run")]),
            (from: "Gait", to: "Hop", sync: true, blend_duration: 0.2, conditions: [Trigger(param: "hop")]),
            (from: "Gait", to: "Mix", sync: true, blend_duration: 0.2, conditions: [Trigger(param: "mix")]),
        ],
    )"#
    ))
}

const SPACE: &str = r#"blend_1d: (param: "x", points: [
    (clip: "limp", at: -1), (clip: "walk", at: 0), (clip: "run", at: 1), (clip: "hop", at: 2)])"#;

fn phases(actor: &Actor) -> Vec<f64> {
    actor.playing().iter().map(|it| it.time / DURATIONS[it.clip]).collect()
}

/// The run's phase at the same place between the same feet.
fn run_phase(walk: f64) -> f64 {
    let since_left = (walk - 0.1).rem_euclid(1.0);
    let run = match since_left < 0.4 {
        true => 0.55 + since_left / 0.4 * 0.65,
        false => 0.2 + (since_left - 0.4) / 0.6 * 0.35,
    };
    run.fract()
}

#[track_caller]
fn assert_phase(found: f64, expected: f64) {
    assert_near((found - expected + 0.5).rem_euclid(1.0), 0.5, 1e-4);
}

#[test]
fn gaits_of_different_lengths_keep_step_at_an_even_mix() {
    for speed in [1.0, -1.0] {
        let mut actor = gaits(&format!("speed: {speed:?}, {SPACE}"));
        actor.set("x", 0.5).tick(0.0);
        let start = phases(&actor)[0];
        for _ in 0..3 * 95 {
            let phases = phases(actor.ticks(0.01, 1));
            assert_phase(phases[1], run_phase(phases[0]));
        }
        assert_phase(phases(&actor)[0], start);
        assert_eq!((actor.count("L"), actor.count("R")), (3, 3));
    }
}

#[test]
fn a_clip_at_full_weight_plays_at_its_own_even_speed() {
    for (x, duration) in [(-1.0, 0.9), (0.0, 1.2), (1.0, 0.7), (2.0, 0.5)] {
        for dt in [0.013, 0.31, 2.9] {
            let mut actor = gaits(SPACE);
            let start = phases(actor.set("x", x).ticks(0.0, 1))[0];
            for tick in 1..200 {
                let found = phases(actor.ticks(dt as f32, 1))[0];
                assert_phase(found, start + f64::from(tick) * dt / duration);
            }
        }
    }
}

#[test]
fn a_clip_without_those_markers_shares_the_phase() {
    let mut actor = gaits(SPACE);
    actor.set("x", -0.5);
    for tick in 1..200 {
        let phases = phases(actor.ticks(0.01, 1));
        assert_phase(phases[0], phases[1]);
        assert_phase(phases[0], f64::from(tick) * 0.01 / 1.05);
    }
}

#[test]
fn feet_alternate_however_the_parameter_moves() {
    let mut actor = gaits(SPACE);
    for tick in 0..5000 {
        actor.set("x", 0.5 + 0.5 * (tick as f32 * 0.37).sin()).tick(0.016);
    }
    let feet = actor.take_names();
    assert!(feet.len() > 150 && feet.windows(2).all(|pair| pair[0] != pair[1]), "{feet:?}");
}

#[test]
fn sync_matches_markers_or_else_the_phase() {
    for source in [r#"clip: "walk""#, SPACE] {
        for seconds in [0.0, 0.12, 0.3, 0.6, 1.0, 1.19] {
            let mut actor = gaits(source);
            actor.tick(seconds as f32);
            let walk = seconds / 1.2;
            let after = |trigger, x| phases(actor.clone().fire(trigger).ticks(0.0, 1).set("x", x));
            assert_phase(after("run", 0.0)[1], run_phase(walk));
            assert_phase(after("hop", 0.0)[1], walk);
            assert_phase(after("mix", 0.0)[1], walk);
            assert_phase(*after("mix", 1.0).last().unwrap(), run_phase(walk));
        }
    }
}

#[test]
fn sync_from_a_finished_clip_starts_a_loop_afresh() {
    let mut actor = gaits(r#"clip: "limp", looping: false"#);
    actor.ticks(2.0, 1).fire("hop").tick(0.05);
    assert_near(actor.base().cycles_played().into(), 0.1, 1e-6);
}

fn one_shots(first: [f64; 2], second: [f64; 2]) -> Actor {
    let markers = |[up, down]: [f64; 2]| {
        let list = format!(r#"[(name: "up", at: {up:?}), (name: "down", at: {down:?})]"#);
        format!("markers: {list}, events: {list}")
    };
    Actor::without_clips(&format!(
        r#"(initial_state: "S",
            clips: [(name: "low", duration: 1.2, {}), (name: "high", duration: 0.7, {})],
            states: [(name: "S", looping: false,
                blend_1d: (param: "x", points: [(clip: "low", at: 0), (clip: "high", at: 1)]))])"#,
        markers(first),
        markers(second),
    ))
}

#[test]
fn clips_played_once_pass_their_markers_together() {
    let mut actor = one_shots([0.25, 0.5], [0.5, 0.9]);
    actor.set("x", 0.5);
    for (seconds, expected) in [(0.0, [0.0, 0.0]), (0.325, [0.25, 0.5]), (0.29, [0.5, 0.9])] {
        let found = phases(actor.ticks(seconds, 1));
        (0..2).for_each(|clip| assert_near(found[clip], expected[clip], 1e-5));
    }
}

#[test]
fn clips_played_once_run_from_start_to_end_wherever_their_markers_are() {
    let places = [[0.25, 0.5], [0.0, 0.6], [0.3, 1.0], [0.0, 1.0], [0.4, 0.4], [0.8, 0.2]];
    for (first, second) in places.into_iter().flat_map(|a| places.map(|b| (a, b))) {
        for (x, ticks) in [(0.0, 120), (0.5, 95), (1.0, 70)] {
            let mut actor = one_shots(first, second);
            let mut last = phases(actor.set("x", x).ticks(0.0, 1));
            for tick in 1..=ticks + 1 {
                assert!(tick > ticks || !actor.base().is_finished(), "{first:?} {second:?} {x}");
                let now = phases(actor.ticks(0.01, 1));
                let is_steady =
                    now.iter().zip(&last).all(|(now, last)| (0.0..0.05).contains(&(now - last)));
                assert!(is_steady, "{first:?} {second:?} {x}: {last:?} to {now:?}");
                last = now;
            }
            last.iter().for_each(|&phase| assert_near(phase, 1.0, 1e-6));
            assert!(actor.base().is_finished());
            assert_eq!((actor.count("up"), actor.count("down")), (1, 1));
        }
    }
}
