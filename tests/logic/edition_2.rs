//! Instants, passing through, and the rest of edition 2, each with its right answer.

use bitanim::Event;
use bitanim::compile::Compiler;

use crate::support::{Player, parse};

const RATES: [u16; 6] = [1, 7, 20, 30, 60, 144];

fn machine(clips: &str, states: &str, transitions: &str) -> Player {
    Player::from_ron(&format!(
        r#"(edition: 2, clips: [{clips}], initial_state: "A", states: [{states}], transitions: [{transitions}])"#
    ))
}

fn frames(player: &mut Player, dt: f32, ticks: usize) -> Vec<u16> {
    let frame = |_| {
        player.tick(dt);
        player.base().clips().last().unwrap().frame().unwrap()
    };
    (0..ticks).map(frame).collect()
}

#[test]
fn chained_one_shots_lose_no_beat() {
    for rate in RATES {
        let mut player = machine(
            r#"(name: "c", duration: 0.21, events: [(name: "beat", at: 0)])"#,
            r#"(name: "A", clip: "c", looping: false)"#,
            r#"(from: "A", to: "A", conditions: [ClipFinished])"#,
        );
        assert_eq!(
            player.count("beat", 1.0 / f32::from(rate), 41 * u32::from(rate)),
            196,
            "{rate} Hz"
        );
        player.expect_clips(&[(0.05, 1.0)]);
    }
}

#[test]
fn a_loop_that_leaves_at_its_end_does_not_begin_again() {
    for (rate, cycles) in RATES.into_iter().flat_map(|rate| [(rate, 1), (rate, 20)]) {
        let mut player = machine(
            r#"(name: "c", duration: 0.5, events: [(name: "step", at: 0)])"#,
            r#"(name: "A", clip: "c"), (name: "B")"#,
            &format!(r#"(from: "A", to: "B", conditions: [PlayedAtLeast(cycles: {cycles})])"#),
        );
        assert_eq!(
            player.count("step", 1.0 / f32::from(rate), 11 * u32::from(rate)),
            cycles,
            "{rate} Hz"
        );
    }
}

#[test]
fn every_frame_of_a_jab_shows_once() {
    for (speed, shown) in [(1, [0, 1, 2, 3, 4, 5, 0]), (-1, [5, 4, 3, 2, 1, 0, 5])] {
        let state = format!(r#"(name: "A", clip: "jab", speed: {speed})"#);
        let mut player = machine(r#"(name: "jab", duration: 0.1, frames: 6)"#, &state, "");
        assert_eq!(frames(&mut player, 0.0, 1), shown[..1]);
        assert_eq!(frames(&mut player, 1.0 / 60.0, 7), shown);
    }
    let mut player = machine(
        r#"(name: "c", frame_durations: [0.1, 0.3, 0.1])"#,
        r#"(name: "A", clip: "c")"#,
        "",
    );
    assert_eq!(frames(&mut player, 0.1, 6), [0, 1, 1, 1, 2, 0]);
}

#[test]
fn a_state_that_only_chooses_never_shows() {
    let mut player = machine(
        r#"(name: "c", duration: 1)"#,
        r#"(name: "A"), (name: "Idle", clip: "c"), (name: "Jab", clip: "c", looping: false)"#,
        r#"(from: "A", to: "Idle", offset: 0.5),
        (from: "Idle", to: "Jab", priority: 1, conditions: [Trigger(param: "jab")]),
        (from: "Jab", to: "A", blend_duration: 0.4, interruptible: false, conditions: [ClipFinished])"#,
    );
    assert_eq!(player.tick(0.1), "+A -A +Idle");
    player.expect_clips(&[(0.6, 1.0)]);

    let mut taken = Vec::new();
    let mut listen = |event| {
        if let Event::Enter { transition, .. } = event {
            taken.push(transition);
        }
    };
    player.fire("jab");
    player.instance.tick(player.shared.machine(), 1.1, &mut listen).unwrap();
    assert_eq!(taken, [Some(1), Some(2), Some(0)]);
    player.expect_clips(&[(1.0, 0.75), (0.6, 0.25)]);
}

#[test]
fn a_buffered_press_is_used_as_its_window_opens_unless_it_has_run_out() {
    for (pressed, state, time) in [(0.1, "A", 0.8), (0.2, "B", 0.35)] {
        let mut player = Player::from_ron(
            r#"(edition: 2, parameters: [Trigger(name: "go", lifetime: Seconds(0.3))], clips: [(name: "c", duration: 1)],
            initial_state: "A", states: [(name: "A", clip: "c"), (name: "B", clip: "c")],
            transitions: [(from: "A", to: "B", conditions: [Trigger(param: "go"), PhaseBetween(from: 0.45, to: 0.45)])])"#,
        );
        player.tick(pressed);
        player.fire("go").tick(0.8 - pressed);
        assert_eq!(player.state(), state);
        player.expect_clips(&[(time, 1.0)]);
    }
}

#[test]
fn sync_holds_through_the_fade_at_the_mean_cycle() {
    for rate in RATES {
        let mut player = machine(
            r#"(name: "walk", duration: 2), (name: "run", duration: 1)"#,
            r#"(name: "A", clip: "walk"), (name: "B", clip: "run")"#,
            r#"(from: "A", to: "B", sync: true, blend_duration: 2, conditions: [Trigger(param: "go")])"#,
        );
        player.tick(0.0);
        player.fire("go").count("", 1.0 / f32::from(rate), rate.into());
        // The integral of 1 / (2 - t / 2) over the first second.
        let phase = 2.0 * (2.0_f32 / 1.5).ln();
        player.expect_clips(&[(2.0 * phase, 0.5), (phase, 0.5)]);
    }
}

#[test]
fn a_rate_that_is_negative_at_entry_starts_at_the_end() {
    let mut player = machine(
        r#"(name: "c", duration: 1)"#,
        r#"(name: "A", clip: "c", looping: false, speed_param: "rate")"#,
        "",
    );
    player.set("rate", -1.0).tick(0.3);
    player.expect_clips(&[(0.7, 1.0)]);
}

#[test]
fn an_unknown_edition_is_an_error() {
    for (edition, hint) in [(0, "there is no edition 0"), (3, "needs a newer bitanim")] {
        let definition =
            parse(&format!(r#"(edition: {edition}, initial_state: "A", states: [(name: "A")])"#));
        let error = Compiler::new(&definition).compile().unwrap_err().to_string();
        assert!(error.contains(hint) && error.ends_with("(at edition)"), "{error}");
    }
}
