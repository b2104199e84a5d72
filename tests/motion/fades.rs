//! Crossfades, and interrupting them.

use bitanim::definition::source::{Source, Target};

use crate::actor::{Actor, assert_below, assert_near};
use crate::cast::{
    ARM, HEAD, Random, SLACK, TAIL, Y, clip, distance, looped, skeleton, swaying, track, turn,
};
use crate::reference::{Pose, angle};

const STATES: &str = r#"[
    (name: "A", clip: "a"), (name: "B", clip: "b"), (name: "C", clip: "c"), (name: "D", clip: "d"),
    (name: "Mix", blend_2d: (x: "x", y: "x", points: [
        (clip: "a", at: (-1, -1)), (clip: "b", at: (1, -1)), (clip: "c", at: (0, 1))])),
    (name: "Off"),
]"#;
const NAMES: [&str; 6] = ["A", "B", "C", "D", "Mix", "Off"];

fn three_layers(source: &Source) -> Actor {
    let text = format!(
        r#"(initial_state: "A", states: {STATES}, layers: [
            (name: "Top", mask: [(joint: "Spine", weight: 0.7)], initial_state: "Off", states: {STATES}),
            (name: "Add", blend: Additive, initial_state: "Off", states: {STATES})])"#
    );
    Actor::new(&text, source)
}

#[test]
fn a_fade_follows_its_curve_while_both_clocks_run() {
    let source = swaying();
    type Curve = fn(f64) -> f64;
    let curves: [(&str, Curve); 4] = [
        ("Linear", |p| p),
        ("SmoothStep", |p| p * p * (3.0 - 2.0 * p)),
        ("EaseIn", |p| p * p),
        ("EaseOut", |p| p * (2.0 - p)),
    ];
    for (name, curve) in curves {
        let text = format!(
            r#"(initial_state: "A", states: {STATES}, transitions: [
                (from: "A", to: "B", blend_duration: 0.5, curve: {name}, conditions: [Trigger(param: "go")])])"#
        );
        let mut actor = Actor::new(&text, &source);
        actor.ticks(0.7, 1).fire("go");
        let errors = (1..20).map(|tick| {
            let time = f64::from(tick) * 0.03;
            let (from, to) = (looped(&source, 0, 0.7 + time), looped(&source, 1, time));
            let expected = from.mix(&to, |_| curve((time / 0.5).min(1.0)));
            distance(&actor.ticks(0.03, 1).pose(), &expected)
        });
        assert_below("crossfade", errors.fold(0.0, f64::max), SLACK);
    }
}

#[test]
fn a_still_joint_does_not_dip_and_a_turn_takes_the_short_way() {
    let mut source = skeleton();
    for (name, sign) in [("left", 1.0), ("right", -1.0)] {
        let tracks = vec![
            track(Target::Translation(ARM), 1.0, |_| [0.0, 2.0, 0.0]),
            track(Target::Rotation(ARM), 1.0, |_| turn(Y, 1.0).map(|it| it * sign)),
            track(Target::Rotation(HEAD), 1.0, |_| turn(Y, 3.0 * sign)),
        ];
        source.clips.push(clip(name, tracks));
    }
    let text =
        r#"(initial_state: "L", states: [(name: "L", clip: "left"), (name: "R", clip: "right")])"#;
    let mut actor = Actor::new(text, &source);
    let start = actor.ticks(0.1, 1).pose();
    for state in ["R", "L"].repeat(10) {
        let pose = actor.play(state, 0.4).ticks(0.1, 1).pose();
        for joint in [ARM, TAIL] {
            assert_eq!(pose.joints[joint].translation, start.joints[joint].translation);
            assert!(angle(pose.joints[joint].rotation, start.joints[joint].rotation) < 1e-4);
        }
        assert!(angle(pose.joints[HEAD].rotation, turn(Y, std::f64::consts::PI)) < 0.15);
    }
}

#[test]
fn four_entries_are_kept_exactly() {
    let source = swaying();
    let mut actor = three_layers(&source);
    actor.tick(0.1);
    for state in ["B", "C", "D"] {
        actor.play(state, 0.4).tick(0.1);
    }
    let sample = |clip: usize| looped(&source, clip, 0.4 - 0.1 * clip as f64);
    let expected = (1..4).fold(sample(0), |older, clip| older.mix(&sample(clip), |_| 0.25));
    assert_below("four entries", distance(&actor.pose(), &expected), SLACK);
}

#[test]
fn endless_interruption_never_jumps() {
    let (mut actor, mut random) = (three_layers(&swaying()), Random(17));
    let (mut at_switch, mut between) = (0.0_f64, 0.0_f64);
    actor.tick(0.1);
    for _ in 0..300 {
        let mut last = actor.pose();
        for layer in ["Base", "Top", "Add"] {
            actor.play_in(layer, random.pick(&NAMES), random.between(0.3, 1.0) as f32);
        }
        at_switch = at_switch.max(distance(&actor.ticks(0.0, 1).pose(), &last));
        for _ in 0..random.pick(&[0, 1, 3, 10]) {
            let pose = actor.ticks(0.004, 1).pose();
            between = between.max(distance(&pose, &last));
            last = pose;
        }
    }
    assert_below("jump at an interruption", at_switch, 1e-5);
    assert_below("step in 4 ms of interruptions", between, 0.04);
}

#[test]
fn without_memory_the_oldest_entry_is_dropped_and_the_rest_renormalised() {
    let source = swaying();
    let mut actor = three_layers(&source).without_memory();
    actor.tick(0.1);
    for state in ["B", "C", "D", "A"].repeat(5) {
        actor.play(state, 0.4).tick(0.1);
        let playing = actor.playing();
        assert_near(playing.iter().map(|it| it.weight).sum(), 1.0, 1e-6);
        assert_near(playing.last().unwrap().weight, 0.25, 1e-6);

        let (mut expected, mut total) = (Pose::rest(&source), 0.0);
        for it in playing {
            total += it.weight;
            expected = expected.mix(&looped(&source, it.clip, it.time), |_| it.weight / total);
        }
        assert!(distance(&actor.pose(), &expected) < SLACK);
    }
    assert_eq!(actor.playing().len(), 4);
}

#[test]
fn the_rest_pose_never_flashes() {
    let source = swaying();
    let first = looped(&source, 0, 0.0);
    let mut actor = three_layers(&source);
    assert!(distance(&actor.pose(), &first) < SLACK, "before the first tick");
    for _ in 0..10 {
        assert!(distance(&actor.play("A", 0.2).ticks(1e-6, 1).pose(), &first) < SLACK);
    }
}
