//! Each clip event fires once a cycle.

use crate::actor::{Actor, assert_near};
use crate::cast::Random;

const EVENTS: [(&str, f64); 3] = [("first", 0.0), ("middle", 0.375), ("last", 1.0)];
const LIST: &str =
    r#"[(name: "last", at: 1), (name: "first", at: 0), (name: "middle", at: 0.375)]"#;
const CLIP: &str = r#"clip: "c""#;
const SPACE: &str = r#"blend_1d: (param: "x", points: [(clip: "c", at: -1), (clip: "d", at: 1)])"#;

fn player(duration: f32, state: &str) -> Actor {
    Actor::without_clips(&format!(
        r#"(initial_state: "S",
            clips: [(name: "c", duration: {duration:?}, events: {LIST}),
                    (name: "d", duration: {duration:?}, events: {LIST})],
            states: [(name: "S", {state}), (name: "Off")],
            transitions: [(from: "Off", to: "S", offset: 0.5, conditions: [Trigger(param: "seek")])])"#
    ))
}

/// Frame counts at common rates, and a few odd ones.
fn durations() -> impl Iterator<Item = f32> {
    let frames = (1..=40).flat_map(|frames| [24.0, 30.0].map(|rate| frames as f32 / rate));
    frames.chain([0.001, 0.7, 3.3333, 61.7])
}

#[test]
fn a_loop_fires_each_event_once_a_cycle_at_any_dt() {
    let mut random = Random(11);
    for (duration, motion) in durations().flat_map(|it| [(it, CLIP), (it, SPACE)]) {
        for speed in [1.0, -1.0] {
            let start = player(duration, &format!("{motion}, speed: {speed:?}"));
            let odd = random.between(0.01, 3.0) as f32 * duration;
            for dt in [1.0 / 60.0, 1.0 / 30.0, duration, duration / 4.0, duration * 100.0, odd] {
                let mut actor = start.clone();
                for tick in 1..=24 {
                    actor.tick(dt);
                    let cycles = f64::from(tick) * f64::from(dt) / f64::from(duration);
                    for (name, at) in EVENTS {
                        // An event within rounding of the tick's end may fall on either side.
                        let ahead = cycles - if speed < 0.0 { 1.0 - at } else { at };
                        let [least, most] =
                            [-1e-6, 1e-6].map(|it| (ahead + it * cycles).ceil() as u64);
                        let found = actor.count(name);
                        assert!((least..=most).contains(&found), "{name} {duration} {dt} {speed}");
                    }
                }
            }
        }
    }
}

#[test]
fn a_tick_holds_its_start_and_not_its_end() {
    let forwards: [&[&str]; 5] = [&["first"], &[], &[], &["middle"], &["last", "first"]];
    let backwards: [&[&str]; 5] = [&["last"], &[], &[], &["middle"], &["first", "last"]];
    for motion in [CLIP, SPACE] {
        for (speed, expected, dts) in
            [(1, forwards, [1, 1, 1, 5, 1]), (-1, backwards, [1, 2, 2, 3, 1])]
        {
            let mut actor = player(2.0, &format!("{motion}, speed: {speed}"));
            assert!(actor.ticks(0.0, 1).fired.is_empty());
            for (names, eighths) in expected.into_iter().zip(dts) {
                assert_eq!(actor.ticks(eighths as f32 / 4.0, 1).take_names(), names);
            }
        }
    }
}

#[test]
fn a_clip_played_once_fires_its_first_and_last_frames_once() {
    for (duration, motion) in durations().flat_map(|it| [(it, CLIP), (it, SPACE)]) {
        for (speed, names) in [(1, ["first", "middle", "last"]), (-1, ["last", "middle", "first"])]
        {
            let start = player(duration, &format!("{motion}, speed: {speed}, looping: false"));
            for dt in [1.0 / 60.0, 1.0 / 24.0, duration, duration / 3.0, 1e30] {
                let mut actor = start.clone();
                actor.ticks(dt, (duration / dt) as usize + 3);
                assert!(actor.fired.iter().all(|it| it.count == 1));
                assert_eq!(actor.take_names(), names, "{duration} {dt}");
            }
        }
    }
}

#[test]
fn restarting_and_seeking_fire_nothing_that_was_skipped() {
    for motion in [CLIP, SPACE] {
        let mut actor = player(1.0, motion);
        assert_eq!(actor.ticks(0.25, 1).take_names(), ["first"]);
        assert_eq!(actor.play("S", 0.0).ticks(0.25, 1).take_names(), ["first"]);
        actor.play("Off", 0.0).tick(0.25);
        assert!(actor.fire("seek").ticks(0.25, 2).fired.is_empty());
        assert_eq!(actor.ticks(0.25, 1).take_names(), ["last", "first"]);
    }
}

#[test]
fn turning_back_passes_an_event_again() {
    let mut actor = player(1.0, r#"clip: "c", speed_param: "rate""#);
    for (rate, names) in [
        (1.0, &["first", "middle"][..]),
        (0.0, &[]),
        (-0.5, &["middle"]),
        (-1.0, &["first", "last"]),
        (1.0, &["last", "first"]),
    ] {
        assert_eq!(actor.set("rate", rate).ticks(0.5, 1).take_names(), names);
    }
}

#[test]
fn a_fading_clip_fires_with_its_weight_until_it_is_dropped() {
    let mut actor = player(1.0, CLIP);
    actor.ticks(0.25, 1).fired.clear();
    actor.play("Off", 0.8).ticks(0.2, 10);
    assert_eq!(actor.fired.len(), 1);
    assert_near(actor.fired[0].weight.into(), 0.75, 1e-6);
}

#[test]
fn the_heaviest_clip_of_a_blend_fires_for_them_all() {
    let mut actor = player(1.0, SPACE);
    for (x, dt, expected) in [
        (0.0, 0.25, &[("first", 0)][..]),
        (1.0, 0.5, &[("middle", 1)]),
        (0.2, 0.5, &[("last", 1), ("first", 1)]),
        (-1.0, 0.5, &[("middle", 0)]),
    ] {
        actor.set("x", x).tick(dt);
        let found: Vec<_> = actor.fired.iter().map(|it| (it.name.as_str(), it.clip)).collect();
        assert_eq!(found, expected);
        actor.fired.clear();
    }
}

#[test]
fn a_moving_parameter_fires_no_burst() {
    let text = r#"(initial_state: "S",
        clips: [(name: "walk", duration: 1.0, events: [(name: "foot", at: 0.1)]),
                (name: "run", duration: 0.5, events: [(name: "foot", at: 0.9)])],
        states: [(name: "S", blend_1d: (param: "x", points: [(clip: "walk", at: 0), (clip: "run", at: 1)]))])"#;
    let (mut actor, mut random, mut cycles) = (Actor::without_clips(text), Random(13), 0.0_f64);
    for _ in 0..5000 {
        let x = random.between(0.0, 1.0);
        actor.set("x", x as f32).tick(0.02);
        cycles += 0.02 / (1.0 - 0.5 * x);
        let (done, found) = (cycles as u64, actor.count("foot"));
        assert!(found == done || found == done + 1, "{found} in {cycles}");
        assert!(cycles.fract() < 0.91 || found == done + 1);
    }
}

#[test]
fn a_zero_length_clip_stays_at_zero_and_fires_once() {
    for motion in [CLIP, SPACE] {
        for more in ["looping: true", "looping: false", "speed: -1"] {
            let mut actor = player(0.0, &format!("{motion}, {more}"));
            assert!(actor.ticks(0.1, 1).base().has_played(1.0), "{motion} {more}");
            assert!(actor.ticks(0.1, 9).playing().iter().all(|it| it.time == 0.0));
            assert_eq!(EVENTS.map(|(name, _)| actor.count(name)), [1; 3]);
        }
    }
}
