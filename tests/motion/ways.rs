//! A fade keeps its way round, on clips that spin and roll.

use std::f64::consts::{PI, TAU};

use bitanim::definition::source::{Source, Target};

use crate::actor::{Actor, assert_below};
use crate::cast::{ARM, HIPS, Random, X, Y, clip, skeleton, track, turn};
use crate::reference::{Pose, angle, multiply};

const STATES: &str = r#"[
    (name: "Stand", clip: "stand"), (name: "Spin", clip: "spin"), (name: "Roll", clip: "roll", looping: false),
    (name: "Lie", clip: "lie"), (name: "Off"),
    (name: "Mix", blend_1d: (param: "x", points: [(clip: "stand", at: 0), (clip: "lie", at: 1)])),
]"#;
const NAMES: [&str; 6] = ["Stand", "Spin", "Roll", "Lie", "Off", "Mix"];
/// Of a whole turn of `spin` and of `roll`.
const SECONDS: f64 = 1.5;

/// The hips only ever turn about Y, and the arm about whatever it likes.
fn acrobat() -> Source {
    let mut source = skeleton();
    source.joints[HIPS].rotation = [0.0, 0.0, 0.0, 1.0];
    let wobble = |phase: f64| turn([1.0, 1.0, 2.0], 0.3 * (TAU * phase).sin());
    for (name, from, by, axis) in
        [("stand", 0.0, 0.0, Y), ("spin", 0.0, TAU, Y), ("roll", 0.0, TAU, X), ("lie", 2.9, 0.0, X)]
    {
        let hips = track(Target::Rotation(HIPS), SECONDS, |phase| turn(Y, from + by * phase));
        let arm = |phase| multiply(turn(axis, from + by * phase), wobble(phase));
        source.clips.push(clip(name, vec![hips, track(Target::Rotation(ARM), SECONDS, arm)]));
    }
    source
}

fn definition(edition: u8, layer: &str) -> String {
    let jump = r#"(from: "Mix", to: "Spin", blend_duration: 0.2, conditions: [FloatGreaterThan(param: "x", threshold: 0.9)])"#;
    format!(
        r#"(edition: {edition}, initial_state: "Stand", states: {STATES}, transitions: [{jump}],
            layers: [(name: "Top", {layer} initial_state: "Off", states: {STATES})])"#
    )
}

fn assert_yaw(actor: &Actor, radians: f64) {
    let found = actor.pose().joints[HIPS].rotation;
    assert!(angle(found, turn(Y, radians)) < 0.01, "{found:?} is not {radians} rad");
}

/// A fade of a second, from `Spin` at that angle to `to`, which holds the hips at zero.
fn leaving_a_spin(actor: &Actor, layer: &str, radians: f64, to: &str) -> Actor {
    let mut actor = actor.clone();
    actor.ticks(0.0, 1).play_in(layer, "Spin", 0.0).tick((radians / TAU * SECONDS) as f32);
    actor.play_in(layer, to, 1.0);
    actor
}

/// The angle that far into such a fade, if the spin began it at `from` as seen by the shorter way.
fn kept(from: f64, seconds: f64) -> f64 {
    (from + TAU * seconds / SECONDS) * (1.0 - seconds)
}

#[test]
fn the_way_that_was_shorter_is_kept_at_any_rate_and_across_a_wrap() {
    let source = acrobat();
    for (layer, kind, to) in [
        ("Base", "", "Stand"),
        ("Base", "", "Off"),
        ("Base", "", "Mix"),
        ("Top", "", "Off"),
        ("Top", "blend: Additive,", "Off"),
        ("Top", "space: Model,", "Stand"),
    ] {
        let actor = Actor::new(&definition(2, kind), &source);
        // The second starts just past half a turn, and the last wraps at once.
        for (radians, shorter) in [(1.5, 1.5), (PI + 0.03, 0.03 - PI), (6.0, 6.0 - TAU)] {
            for ticks in [1, 3, 54] {
                let mut actor = leaving_a_spin(&actor, layer, radians, to);
                for tick in 1..=ticks {
                    actor.tick(0.9 / ticks as f32);
                    assert_yaw(&actor, kept(shorter, 0.9 * f64::from(tick) / f64::from(ticks)));
                }
            }
        }
    }
}

#[test]
fn a_start_just_short_of_half_a_turn_takes_the_short_way() {
    let actor = Actor::new(&definition(1, ""), &acrobat());
    let mut actor = leaving_a_spin(&actor, "Base", PI - 0.03, "Stand");
    assert_yaw(actor.ticks(0.1, 4), kept(PI - 0.03, 0.4));
}

#[test]
fn both_kinds_of_snapshot_and_a_reload_keep_the_way() {
    let source = acrobat();
    let blank = Actor::new(&definition(1, ""), &source);
    let mut actor = leaving_a_spin(&blank, "Base", 2.5, "Stand");
    actor.ticks(0.1, 3);

    let mut snapshot = vec![0; actor.rig().snapshot_len()];
    let length = actor.rig().save(&actor.instance, &actor.memory, &mut snapshot).unwrap();
    let mut restored = blank.clone();
    let (instance, memory) = (&mut restored.instance, &mut restored.memory);
    blank.rig().restore(instance, memory, &snapshot[..length], |loss| panic!("{loss:?}")).unwrap();

    let (changed, mut moved) = (Actor::new(&definition(2, "weight: 0.5,"), &source), actor.clone());
    let mut reloaded = changed.clone();
    moved.instance = bitanim::Instance::with_storage(actor.rig().machine(), vec![0; 999]).unwrap();
    actor.rig().restore(&mut moved.instance, &mut moved.memory, &snapshot[..length], drop).unwrap();
    changed.rig().reload(actor.rig(), &mut moved.instance, &mut moved.memory, drop).unwrap();
    (reloaded.instance, reloaded.memory) = (moved.instance, moved.memory);

    for tick in 3..9 {
        assert_eq!(restored.floats(), actor.floats());
        for actor in [&mut actor, &mut restored, &mut reloaded] {
            assert_yaw(actor, kept(2.5, 0.1 * f64::from(tick)));
            actor.tick(0.1);
        }
    }
}

#[test]
fn memory_of_the_first_releases_size_takes_the_shorter_way_of_the_moment() {
    let mut actor = Actor::new(&definition(1, ""), &acrobat());
    actor.memory.truncate(actor.rig().least_memory_len());
    let mut actor = leaving_a_spin(&actor, "Base", 2.5, "Stand");
    assert_yaw(actor.ticks(0.1, 4), kept(2.5 - TAU, 0.4));
}

/// The furthest that a joint turns in a tick, through a burst of random cancels.
fn worst_step(mut actor: Actor, random: &mut Random) -> f64 {
    const DT: f32 = 1.0 / 200.0;
    let layer = random.pick(&["Base", "Top"]);
    actor.set("x", 0.4).ticks(0.0, 1).play_in(layer, random.pick(&NAMES), 0.0);
    let (mut last, mut worst): (Pose, f64) =
        (actor.ticks(random.between(0.0, 1.4) as f32, 1).pose(), 0.0);
    // The fades are over in 0.35 s, which is too soon for their sides to drift a whole turn apart.
    for tick in 0..72 {
        if tick == 0 || tick < 30 && random.between(0.0, 1.0) < 0.12 {
            let machine = actor.rig().machine();
            match machine.name(actor.base().state()) {
                Some("Mix") => actor.set("x", 1.0),
                _ if layer == "Base" => actor.set("x", 0.4).play(random.pick(&NAMES), 0.2),
                _ => actor.play_in(layer, random.pick(&NAMES), 0.2),
            };
        }
        let pose = actor.ticks(DT, 1).pose();
        (worst, last) = (worst.max(pose.gap(&last).radians), pose);
    }
    worst
}

#[test]
fn under_random_cancels_no_joint_turns_much_further_than_its_clips_and_the_fade() {
    // A tick's share of a whole turn in the fade, and of a turn and a wobble in the clips.
    const ACCOUNTED_FOR: f64 = (TAU / 0.2 + 1.3 * TAU / SECONDS) / 200.0;
    let source = acrobat();
    let actors = [(1, ""), (2, ""), (2, "blend: Additive,")]
        .map(|(it, kind)| Actor::new(&definition(it, kind), &source));
    let worst = |actor: fn(Actor) -> Actor| {
        let mut random = Random(5);
        let steps = (0..90).map(|round| worst_step(actor(actors[round % 3].clone()), &mut random));
        steps.fold(0.0, f64::max)
    };
    assert_below("step among random cancels", worst(|actor| actor), 1.5 * ACCOUNTED_FOR);
    assert!(worst(Actor::without_memory) > 5.0 * ACCOUNTED_FOR, "these fades never would flip");
}
