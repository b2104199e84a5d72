//! Inertial transitions keep the pose and its velocity.

use bitanim::definition::source::{Interpolation, Source, Target, Track};

use crate::actor::{Actor, assert_below};
use crate::cast::{ARM, Random, SLACK, X, clip, distance, looped, skeleton, swaying, track, turn};
use crate::reference::Pose;

const NAMES: [&str; 5] = ["A", "B", "C", "Mix", "Off"];
const LAYERS: [&str; 3] = ["Base", "Top", "Add"];
const SECONDS: f32 = 0.5;

/// A layer in which the trigger `<layer><state>` goes to that state by an inertial transition.
fn graph(layer: &str, initial: &str) -> String {
    let transitions = NAMES.map(|to| {
        format!(
            r#"(from: "*", to: "{to}", allow_self: true, curve: Inertial, blend_duration: {SECONDS},
                conditions: [Trigger(param: "{layer}{to}")])"#
        )
    });
    format!(
        r#"initial_state: "{initial}", transitions: [{}], states: [
            (name: "A", clip: "a"), (name: "B", clip: "b"), (name: "C", clip: "c", speed: -1), (name: "Off"),
            (name: "Mix", blend_1d: (param: "x", points: [(clip: "a", at: 0), (clip: "c", at: 1)]))]"#,
        transitions.join(","),
    )
}

fn actor(source: &Source) -> Actor {
    let text = format!(
        r#"({}, layers: [(name: "Top", mask: [(joint: "Spine", weight: 0.7)], {}),
                        (name: "Add", blend: Additive, {})])"#,
        graph("Base", "A"),
        graph("Top", "Off"),
        graph("Add", "Off"),
    );
    Actor::new(&text, source)
}

/// How far the pose jumps, and how much its velocity does, against a twin that is left alone.
fn jolt(actor: &mut Actor, switch: impl FnOnce(&mut Actor)) -> (f64, f64) {
    let mut twin = actor.clone();
    switch(actor);
    let jump = distance(&actor.ticks(0.0, 1).pose(), &twin.pose());
    (jump, distance(&actor.ticks(0.0005, 1).pose(), &twin.ticks(0.0005, 1).pose()) / 0.0005)
}

/// The fastest that any channel moves until the decay is over, in units a second.
fn top_speed(actor: &mut Actor) -> f64 {
    let mut last = actor.pose();
    let steps = (0..260).map(|_| {
        let pose = actor.ticks(0.002, 1).pose();
        distance(&std::mem::replace(&mut last, pose), &last) / 0.002
    });
    steps.fold(0.0, f64::max)
}

#[test]
fn pose_and_velocity_carry_on_from_every_state_to_every_other() {
    let (start, mut worst) = (actor(&swaying()), (0.0_f64, 0.0_f64));
    for layer in LAYERS {
        for (from, to) in NAMES.into_iter().flat_map(|from| NAMES.map(|to| (from, to))) {
            let mut actor = start.clone();
            actor.set("x", 0.4).play_in(layer, from, 0.0).tick(0.337);
            let mut cut = actor.clone();
            let (jump, kick) = jolt(&mut actor, |it| _ = it.fire(&format!("{layer}{to}")));
            worst = (worst.0.max(jump), worst.1.max(kick));

            cut.play_in(layer, to, 0.0).tick(0.0005);
            let [late, cut] = [actor, cut].map(|mut it| it.ticks(SECONDS - 0.002, 1).pose());
            assert!(distance(&late, &cut) < 2e-4, "{layer}: {from} to {to} has not settled");
        }
    }
    assert_below("inertial jump", worst.0, 1e-5);
    assert_below("inertial change of velocity", worst.1, 0.1);
}

#[test]
fn a_crossfade_does_change_the_velocity() {
    let (jump, kick) = jolt(actor(&swaying()).ticks(0.337, 1), |it| _ = it.play("B", SECONDS));
    assert!(jump < 1e-5 && kick > 1.0, "{jump} {kick}");
}

#[test]
fn only_the_destination_plays() {
    let source = swaying();
    let mut actor = actor(&source);
    actor.ticks(0.3, 1).fire("BaseB").tick(0.1);
    assert!(actor.playing().iter().map(|it| (it.clip, it.weight)).eq([(1, 1.0)]));
    assert!(distance(&actor.pose(), &looped(&source, 1, 0.1)) > 0.1);
    assert!(distance(&actor.ticks(0.4, 1).pose(), &looped(&source, 1, 0.5)) < SLACK);
}

#[test]
fn it_interrupts_and_is_interrupted_without_a_jump() {
    let (mut actor, mut random) = (actor(&swaying()), Random(19));
    let (mut worst_jump, mut kicks) = (0.0_f64, Vec::new());
    actor.set("x", 0.6).tick(0.1);
    for _ in 0..600 {
        let is_inertial = random.between(0.0, 1.0) < 0.25;
        let (jump, kick) = jolt(&mut actor, |actor| {
            for layer in &LAYERS[random.pick(&[0, 0, 1, 2])..] {
                match (is_inertial, random.pick(&NAMES)) {
                    (true, to) => actor.fire(&format!("{layer}{to}")),
                    (false, to) => actor.play_in(layer, to, 0.6),
                };
            }
        });
        worst_jump = worst_jump.max(jump);
        kicks.extend(is_inertial.then_some(kick));
        actor.tick(random.between(0.0, 0.1) as f32);
    }
    assert_below("jump among interruptions", worst_jump, 2e-5);
    // A key within the next few milliseconds is itself a change of velocity, which blurs the measure.
    assert_below(
        "change of velocity among interruptions",
        kicks.into_iter().fold(0.0, f64::max),
        0.3,
    );
}

#[test]
fn a_cut_drops_the_offset_and_so_does_having_no_memory() {
    let source = swaying();
    let (mut cut, mut forgetful) = (actor(&source), actor(&source).without_memory());
    cut.ticks(0.3, 1).fire("BaseC").ticks(0.1, 1).play("B", 0.0);
    forgetful.ticks(0.3, 1).fire("BaseB");
    for mut actor in [cut, forgetful] {
        assert!(distance(&actor.ticks(0.1, 1).pose(), &looped(&source, 1, 0.1)) < SLACK);
    }
}

#[test]
fn it_starts_from_what_was_shown_when_the_parameter_jumps_too() {
    let mut actor = actor(&swaying());
    actor.play("Mix", 0.0).set("x", 0.9).tick(0.337);
    let (jump, kick) = jolt(&mut actor, |it| _ = it.set("x", 0.0).fire("BaseB"));
    assert!(jump < 1e-5 && kick < 0.1, "{jump} {kick}");
}

/// Clips `a` and `b` have only these tracks.
fn pair(a: Track, b: Track) -> Actor {
    let mut source = skeleton();
    source.clips = vec![clip("c", vec![a.clone()]), clip("a", vec![a]), clip("b", vec![b])];
    actor(&source)
}

#[test]
fn a_step_or_a_seam_is_not_taken_for_a_velocity() {
    let target = Target::Translation(ARM);
    let values = [[0.0; 3], [1.0; 3], [1.0; 3]].concat();
    let stepped = Track::new(target, Interpolation::Step, vec![0.0, 0.5, 1.0], values);
    let ramp = track(target, 0.5, |phase| [phase; 3]);
    for source in [stepped, ramp] {
        let start = pair(source, track(target, 1.0, |_| [0.5; 3]));
        for early in 0..24 {
            let mut actor = start.clone();
            let before = actor.ticks(0.5 - early as f32 * 0.00025, 1).pose();
            assert!(distance(&actor.fire("BaseB").ticks(0.0, 1).pose(), &before) < 1e-5);
            assert!(top_speed(&mut actor) < 2.5, "{early}");
        }
    }
}

#[test]
fn an_offset_that_swings_past_half_a_turn_does_not_flip() {
    let target = Target::Rotation(ARM);
    let spin = track(target, 1.0, |phase| turn(X, phase * std::f64::consts::TAU));
    let start = pair(spin, track(target, 1.0, |_| turn(X, 0.0)));
    for hundredths in 30..70 {
        let mut actor = start.clone();
        actor.tick(hundredths as f32 / 100.0);
        let (jump, kick) = jolt(&mut actor, |it| _ = it.fire("BaseB"));
        let speed = top_speed(&mut actor);
        assert!(jump < 1e-5 && kick < 0.1 && speed < 15.0, "{hundredths}: {jump} {kick} {speed}");
    }
}

#[test]
fn a_scale_may_come_from_or_go_to_zero() {
    let scale = |from: f64, to: f64| {
        track(Target::Scale(ARM), 1.0, |phase| [from + (to - from) * phase; 3])
    };
    for (a, b) in [((1.0, 1.0), (0.0, 0.0)), ((1.0, 1.0), (0.01, 1.0)), ((0.0, 0.0), (1.0, 1.0))] {
        let mut actor = pair(scale(a.0, a.1), scale(b.0, b.1));
        let (jump, kick) = jolt(actor.ticks(0.3, 1), |it| _ = it.fire("BaseB"));
        let speed = top_speed(&mut actor);
        assert!(jump < 1e-5 && kick < 0.1 && speed < 3.5, "{a:?} {b:?}: {jump} {kick} {speed}");
    }
}

#[test]
fn a_copy_of_instance_and_memory_replays_the_same_bits() {
    let source = swaying();
    let run = |actor: &mut Actor, seed| -> Vec<Pose> {
        let mut random = Random(seed);
        let poses = (0..100).map(|_| {
            let (layer, to) = (random.pick(&LAYERS), random.pick(&NAMES));
            match random.pick(&[true, false, false, false]) {
                true => actor.fire(&format!("{layer}{to}")),
                false => actor.play_in(layer, to, 0.6),
            };
            actor.set("x", random.between(0.0, 1.0) as f32).ticks(0.02, 1).pose()
        });
        poses.collect()
    };
    let (mut original, mut other) = (actor(&source), actor(&source));
    run(&mut original, 23);
    run(&mut other, 29);
    (other.instance, other.memory) = (original.instance.clone(), original.memory.clone());
    assert!(run(&mut original, 31) == run(&mut other, 31));
    assert!(original.instance == other.instance && original.memory == other.memory);
}
