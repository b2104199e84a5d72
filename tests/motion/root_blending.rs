//! Root motion through fades, blend spaces and layers.

use crate::actor::{Actor, assert_below};
use crate::cast::{ROOT, SLACK, distance};
use crate::reference::Pose;
use crate::stride::{Stand, arcs, rooted, walk};

const TICKS: [u32; 6] = [1, 3, 20, 120, 240, 960];

/// The furthest that any tick rate ends from `expected`, after four seconds.
fn miss(actor: &Actor, expected: Stand) -> f64 {
    TICKS.map(|ticks| walk(actor, 4.0, ticks).gap(expected)).into_iter().fold(0.0, f64::max)
}

fn spread(actor: &Actor) -> f64 {
    miss(actor, walk(actor, 4.0, 240))
}

fn space([a, b]: [&str; 2], state: &str, more: &str) -> Actor {
    let state = format!(
        r#"(name: "S", {state} blend_1d: (param: "x", points: [(clip: "{a}", at: 0), (clip: "{b}", at: 1)]))"#
    );
    let mut actor = Actor::new(&rooted(&state, more), &arcs());
    actor.set("x", 0.5);
    actor
}

fn layered(layer: &str, state: &str) -> Actor {
    let layers = format!(
        r#"layers: [(name: "Top", {layer}, initial_state: "T", states: [(name: "T", {state})])]"#
    );
    Actor::new(&rooted(r#"(name: "S", clip: "walk")"#, &layers), &arcs())
}

#[test]
fn a_fade_moves_by_its_mean_weight() {
    let source = arcs();
    let means = [
        ("Linear", 0.5),
        ("SmoothStep", 0.5),
        ("EaseIn", 1.0 / 3.0),
        ("EaseOut", 2.0 / 3.0),
        ("Inertial", 1.0),
    ];
    for (curve, mean) in means {
        for (to, speed) in [(r#"clip: "run""#, 4.0), ("", 0.0)] {
            let transitions = format!(
                r#"transitions: [(from: "S", to: "T", blend_duration: 0.7, curve: {curve})]"#
            );
            let states = format!(r#"(name: "S", clip: "walk"), (name: "T", {to})"#);
            let actor = Actor::new(&rooted(&states, &transitions), &source);
            let length = 4.0 * speed + 0.7 * (1.0 - mean) * (1.5 - speed);
            assert_below("travel through a fade", miss(&actor, Stand::arc(length, 0.0)), 2e-4);
        }
    }
}

#[test]
fn endless_interruption_keeps_the_speed_and_the_root_in_place() {
    let source = arcs();
    let mut actor = Actor::new(&rooted(r#"(name: "S", clip: "veer")"#, ""), &source);
    for _ in 0..40 {
        let step = Stand::from(actor.play("S", 0.5).tick(0.05));
        assert!(step.gap(Stand::arc(0.075, 0.05)) < SLACK);
        assert!(distance(&actor.pose(), &Pose::rest(&source)) < 1e-4);
    }
}

#[test]
fn a_blend_space_covers_the_mean_distance_in_the_mean_time() {
    for (state, sign) in [("", 1.0), ("speed: -1,", -1.0)] {
        for (clips, seconds, length, yaw) in [
            (["walk", "run"], 0.75, 1.75, 0.0),
            (["walk", "veer"], 1.0, 1.5, 0.5),
            (["stand", "spin"], 0.875, 0.5, -2.25),
        ] {
            let (actor, cycles) = (space(clips, state, ""), sign * 4.0 / seconds);
            let expected = Stand::arc(length * cycles, yaw * cycles);
            assert_below("blend space against an arc", miss(&actor, expected), 5e-3);
            assert_below("blend space between tick rates", spread(&actor), 1e-4);
        }
    }
}

#[test]
fn markers_and_uneven_clips_keep_the_total() {
    let clips = r#"clips: [(name: "veer", markers: [(name: "L", at: 0.1), (name: "R", at: 0.5)]),
                           (name: "lurch", markers: [(name: "R", at: 0.2), (name: "L", at: 0.55)])]"#;
    for state in ["", "speed: -1.5,", "looping: false,"] {
        let actor = space(["veer", "lurch"], state, clips);
        assert_below("marked blend space between tick rates", spread(&actor), 1e-4);
    }
    let once = space(["walk", "run"], "looping: false,", "");
    assert!(miss(&once, Stand::arc(1.75, 0.0)) < 1e-4);
}

#[test]
fn an_override_layer_takes_its_share() {
    for (layer, state, speed) in [
        ("weight: 1", r#"clip: "run""#, 4.0),
        ("weight: 0.2", r#"clip: "run""#, 2.0),
        (r#"weight: 0.5, mask: [(joint: "Armature", weight: 0.4)]"#, r#"clip: "run""#, 2.0),
        (r#"mask: [(joint: "Hips")]"#, r#"clip: "run""#, 1.5),
        ("weight: 1", r#"clip: "stand""#, 0.0),
        ("weight: 1", "", 1.5),
        ("blend: Additive", r#"clip: "stand""#, 1.5),
    ] {
        let mut actor = layered(layer, state);
        assert_below("travel through a layer", miss(&actor, Stand::arc(4.0 * speed, 0.0)), 2e-4);
        assert_eq!(actor.ticks(0.3, 1).pose().joints[ROOT].translation, [0.0; 3]);
    }
}

#[test]
fn a_turning_layer_at_part_weight_bends_the_path() {
    let actor = layered("weight: 0.5", r#"clip: "veer""#);
    assert_below("turning layer against an arc", miss(&actor, Stand::arc(6.0, 2.0)), 1e-3);
    for clip in ["spin", "lurch"] {
        let actor = layered("weight: 0.5", &format!(r#"clip: "{clip}""#));
        assert_below("turning layer between tick rates", spread(&actor), 1e-3);
    }
}
