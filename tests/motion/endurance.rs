//! Long uptimes, and parameters that no game should send.

use crate::actor::{Actor, assert_below, assert_near};
use crate::cast::{Random, swaying};
use crate::stride::{Stand, arcs, rooted};

#[test]
fn time_is_as_fine_after_a_month() {
    let source = arcs();
    let space = r#"blend_1d: (param: "x", points: [(clip: "walk", at: 0), (clip: "run", at: 1)])"#;
    for motion in [r#"clip: "walk""#, space] {
        let clips = r#"clips: [(name: "walk", events: [(name: "step", at: 0.5)])]"#;
        let mut actor = Actor::new(&rooted(&format!(r#"(name: "S", {motion})"#), clips), &source);
        actor.ticks(3600.0, 24 * 30);
        assert_eq!(actor.count("step"), 3600 * 24 * 30);
        let errors = (1..=100).map(|tick| {
            let step = Stand::from(actor.tick(1e-4));
            assert!(step.gap(Stand::arc(1.5e-4, 0.0)) < 1e-6);
            (actor.playing()[0].time - f64::from(tick) * 1e-4).abs()
        });
        assert_below("clip time after a month", errors.fold(0.0, f64::max), 1e-7);
    }
}

const NAMES: [&str; 7] = ["S", "Once", "Back", "Line", "Shot", "Plane", "Off"];

fn graph() -> String {
    let line = r#"blend_1d: (param: "x", points: [(clip: "a", at: 0), (clip: "b", at: 1e-30), (clip: "spin", at: 1e9)])"#;
    let mut transitions = String::new();
    for (to, seconds) in NAMES.into_iter().zip(["0.3", "1e-30", "1e30", "0.3", "5", "0.01", "3e38"])
    {
        transitions += &format!(
            r#"(from: "*", to: "{to}", allow_self: true, curve: Inertial, blend_duration: {seconds},
                sync: true, conditions: [Trigger(param: "{to}")]),"#
        );
    }
    format!(
        r#"initial_state: "S", transitions: [{transitions}], states: [
            (name: "S", clip: "a", speed_param: "rate"),
            (name: "Once", clip: "lurch", looping: false, speed_param: "rate"),
            (name: "Back", clip: "spin", speed: -1e30, speed_param: "rate"),
            (name: "Line", {line}, speed_param: "rate"),
            (name: "Shot", {line}, speed_param: "rate", looping: false),
            (name: "Plane", speed_param: "rate", blend_2d: (x: "x", y: "y", points: [
                (clip: "veer", at: (0, 0)), (clip: "b", at: (1, 0)), (clip: "a", at: (-1e9, 1e9))])),
            (name: "Off")]"#
    )
}

#[test]
fn hostile_numbers_leave_everything_finite() {
    let mut source = swaying();
    source.clips.extend(arcs().clips);
    let text = format!(
        r#"(root_motion: (joint: "Root"), {0}, clips: [
            (name: "a", markers: [(name: "L", at: 0), (name: "R", at: 1)], events: [(name: "e", at: 1)]),
            (name: "b", markers: [(name: "L", at: 0.5), (name: "R", at: 0.5)], events: [(name: "e", at: 0)])],
          layers: [(name: "Top", weight_param: "y", {0}), (name: "Add", blend: Additive, {0})])"#,
        graph()
    );
    let sizes = [0.0, 1e-45, 1e-30, 1e-6, 0.016, 0.016, 0.1, 0.5, 1.0, 1.0, 1e9, 1e30, f32::MAX];
    let (mut actor, mut random) = (Actor::new(&text, &source), Random(37));
    for round in 0..2000 {
        let (layer, state) = (random.pick(&["Base", "Top", "Add"]), random.pick(&NAMES));
        match random.pick(&[0, 1, 1, 2, 2]) {
            0 => actor.fire(state),
            1 => actor.play_in(layer, state, random.pick(&sizes)),
            _ => actor.set(
                random.pick(&["x", "y", "rate"]),
                random.pick(&sizes) * random.pick(&[1.0, -1.0]),
            ),
        };
        let motion = actor.tick(random.pick(&sizes[..if round % 50 == 0 { 13 } else { 7 }]));
        let pose = actor.floats();
        let numbers = [&motion.translation[..], &motion.rotation, &pose].concat();
        assert!(numbers.iter().all(|it| it.is_finite()), "round {round}");
        for joint in 0..source.joints.len() {
            let rotation = actor.rig().clips().joint(&pose, joint).unwrap().rotation;
            assert_near(rotation.iter().map(|&it| f64::from(it * it)).sum(), 1.0, 1e-4);
        }
        for it in actor.playing() {
            let duration = actor.rig().clips().duration(it.clip).unwrap().into();
            assert!((0.0..=duration).contains(&it.time), "round {round}: {it:?}");
            assert!((0.0..=1.0).contains(&it.weight), "round {round}: {it:?}");
        }
        assert!(actor.fired.drain(..).all(|it| it.count > 0 && (0.0..=1.0).contains(&it.weight)));
    }
}
