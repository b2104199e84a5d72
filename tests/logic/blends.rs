//! Nested blends, `select`, points with their own time, smoothing, and phases from parameters.

use bitanim::compile::Compiler;

use crate::support::{Player, parse};

const CLIPS: &str = r#"clips: [
    (name: "walk", duration: 1, events: [(name: "step", at: 0.25)]), (name: "run", duration: 0.6),
    (name: "limp", duration: 1.4), (name: "idle", duration: 4, events: [(name: "sigh", at: 0.5)])]"#;

fn text(state: &str, top: &str) -> String {
    format!(
        r#"({CLIPS}, initial_state: "S", states: [(name: "S", {state}), (name: "Off")], {top})"#
    )
}

fn line(param: &str, points: &str) -> String {
    format!(r#"blend_1d: (param: "{param}", points: [{points}])"#)
}

fn error(state: &str, top: &str) -> String {
    Compiler::new(&parse(&text(state, top))).compile().unwrap_err().to_string()
}

#[test]
fn nested_weights_multiply_and_share_a_phase() {
    let well = line("speed", r#"(clip: "walk", at: 1), (clip: "run", at: 5)"#);
    let state = line("harm", r#"(clip: "well", at: 0), (clip: "limp", at: 1)"#);
    let mut player =
        Player::from_ron(&text(&state, &format!(r#"blends: [(name: "well", {well})]"#)));
    player.set("speed", 2.0).set("harm", 0.2).tick(0.5);
    player.expect_clips(&[(0.5, 0.6), (0.3, 0.2), (0.7, 0.2)]);
}

#[test]
fn a_point_plays_its_clip_faster_or_backwards_with_its_events() {
    let state = line("x", r#"(clip: "walk", at: -1, speed: -1), (clip: "walk", at: 1, speed: 2)"#);
    let mut player = Player::from_ron(&text(&state, ""));
    assert_eq!(player.set("x", 1.0).count("step", 0.1, 10), 2);
    assert_eq!(player.set("x", -1.0).count("step", 0.1, 7), 0);
    player.expect_clips(&[(0.3, 1.0)]);
    assert_eq!(player.tick(0.1), "step*1");
}

#[test]
fn an_unsynced_clip_keeps_its_own_time_and_events() {
    let state = line("x", r#"(clip: "idle", at: 0, sync: false), (clip: "walk", at: 1)"#);
    let mut player = Player::from_ron(&text(&state, ""));
    assert_eq!(player.count("sigh", 0.25, 10), 1);
    assert_eq!(player.set("x", 0.5).count("step", 0.25, 10), 3);
    player.expect_clips(&[(1.0, 0.5), (0.5, 0.5)]);
    assert_eq!(player.count("sigh", 12.0, 1), 3);
}

#[test]
fn select_picks_on_entry_and_clamps() {
    let mut player =
        Player::from_ron(&text(r#"select: (param: "n", options: ["walk", "idle"])"#, ""));
    player.control().set_int("n", 7).unwrap();
    player.tick(1.0);
    player.control().set_int("n", -7).unwrap();
    assert_eq!(player.tick(1.5), "sigh*1");
    player.control().play("S", 1.0).unwrap();
    assert_eq!(player.tick(0.5), "-S +S step*1");
    player.expect_clips(&[(3.0, 0.5), (0.5, 0.5)]);
}

#[test]
fn a_smoothed_float_halves_its_gap_and_arrives() {
    let top = r#"parameters: [Float(name: "x", smoothing: 0.1)]"#;
    for ticks in [1, 7, 100] {
        let mut player = Player::from_ron(&text(r#"clip: "idle", speed_param: "x""#, top));
        player.set("x", 1.0).tick(0.0);
        player.set("x", 3.0).count("", 0.2 / ticks as f32, ticks);
        assert!((player.view().smoothed("x").unwrap() - 2.5).abs() < 1e-4);
        assert_eq!(player.view().float("x"), Ok(3.0));
        // The integral of the smoothed speed.
        player.expect_clips(&[(0.6 - 0.15 / std::f32::consts::LN_2, 1.0)]);
        player.count("", 0.8 / ticks as f32, ticks);
        assert_eq!(player.view().smoothed("x"), Ok(3.0));
    }
}

#[test]
fn a_parameter_is_the_phase_until_the_state_is_left() {
    let mut player = Player::from_ron(&text(r#"clip: "idle", phase_param: "pull""#, ""));
    for (pull, time) in [(-1.0, 0.0), (3.0, 4.0), (0.25, 1.0)] {
        assert_eq!(player.set("pull", pull).count("sigh", 3.0, 1), 0);
        player.expect_clips(&[(time, 1.0)]);
    }
    player.set("pull", 0.0).control().play("Off", 1.0).unwrap();
    player.tick(0.5);
    player.expect_clips(&[(1.0, 0.5)]);
}

#[test]
fn an_offset_from_a_parameter_wraps() {
    for seed in [0.25, 7.25, -0.75] {
        let mut player = Player::from_ron(&text(r#"clip: "idle", offset_param: "seed""#, ""));
        player.set("seed", seed).tick(0.5);
        player.expect_clips(&[(1.5, 1.0)]);
    }
}

#[test]
fn bad_trees_get_clear_errors() {
    let named = |name: &str, inner: &str| {
        format!(r#"(name: "{name}", select: (param: "n", options: ["{inner}"])),"#)
    };
    let of = |blends: String| error(r#"clip: "walk""#, &format!("blends: [{blends}]"));
    assert_eq!(
        of(named("a", "b") + &named("b", "a")),
        r#"error[bad-value]: blend "a" contains itself: "a" names "b" names "a" (at blends[1])"#
    );
    assert!(
        of(named("run", "walk"))
            .starts_with(r#"error[duplicate-name]: a clip is already named "run""#)
    );
    assert!(
        of(named("gaits", "gait"))
            .contains(r#"unknown clip or blend "gait"; did you mean "gaits"?"#)
    );

    let chain = |depth: u8| {
        (1..depth).map(|it| named(&it.to_string(), &(it - 1).to_string())).rev().collect::<String>()
            + &named("0", "walk")
    };
    let mut deepest = Player::from_ron(&text(r#"clip: "7""#, &format!("blends: [{}]", chain(8))));
    assert_eq!(deepest.tick(0.5), "+S step*1");
    assert!(of(chain(9)).contains("too many levels of nesting in blends: the limit is 8"));
    assert!(
        error(&line("x", r#"(clip: "7", at: 0)"#), &format!("blends: [{}]", chain(8)))
            .contains("levels of nesting")
    );

    assert!(
        error(&line("x", r#"(clip: "walk", at: 0, speed: 0)"#), "").contains("points[0].speed")
    );
    assert!(error(r#"select: (param: "n", options: [])"#, "").contains("at least one option"));
    assert!(error(r#"phase_param: "x""#, "").contains("plays nothing"));
}
