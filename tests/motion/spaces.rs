//! Layers in model space, and root motion by axis.

use std::f64::consts::TAU;

use bitanim::definition::source::{Source, Target};

use crate::actor::{Actor, assert_below, compile};
use crate::cast::{
    ARM, ARMATURE, HEAD, ROOT, SLACK, SPINE, X, Y, clip, looped, skeleton, swaying, track, turn,
};
use crate::reference::{NO_TURN, Pose, Quat, angle, conjugate, furthest, multiply, product, slerp};
use crate::stride::Stand;

/// A joint's rotation in model space.
fn facing(source: &Source, pose: &Pose, joint: usize) -> Quat {
    let parent = source.joints[joint].parent.map_or(NO_TURN, |it| facing(source, pose, it));
    multiply(parent, pose.joints[joint].rotation)
}

fn layered(layer: &str) -> String {
    format!(
        r#"(initial_state: "A", states: [(name: "A", clip: "a")], layers: [(name: "Aim", space: Model, {layer},
            mask: [(joint: "Spine"), (joint: "Head", weight: 0.5)], initial_state: "B",
            states: [(name: "B", clip: "b"), (name: "Off")])])"#
    )
}

#[test]
fn a_model_space_layer_blends_how_joints_face() {
    let source = swaying();
    for (blend, weight) in
        [("Override", 1.0), ("Override", 0.6), ("Additive", 1.0), ("Additive", 0.6)]
    {
        let mut actor =
            Actor::new(&layered(&format!("blend: {blend}, weight: {weight:?}")), &source);
        let (pose, first) = (actor.ticks(0.3, 1).pose(), looped(&source, 1, 0.0));
        let (below, own) = (looped(&source, 0, 0.3), looped(&source, 1, 0.3));
        for joint in 0..source.joints.len() {
            let strength = weight
                * [(SPINE, 1.0), (ARM, 1.0), (HEAD, 0.5)]
                    .iter()
                    .find(|it| it.0 == joint)
                    .map_or(0.0, |it| it.1);
            let [found, below, own, first] =
                [&pose, &below, &own, &first].map(|it| facing(&source, it, joint));
            let expected = match blend {
                "Override" => slerp(below, own, strength),
                _ => multiply(slerp(NO_TURN, multiply(own, conjugate(first)), strength), below),
            };
            assert_below("facing in a model-space layer", angle(found, expected), 2.0 * SLACK);
        }
        let local =
            layered(&format!("blend: {blend}, weight: {weight:?}")).replace("Model", "Local");
        let gap = Actor::new(&local, &source).ticks(0.3, 1).pose().gap(&pose);
        assert!(
            gap.radians > 0.05 && gap.translation.max(gap.scale).max(gap.morph) == 0.0,
            "{gap:?}"
        );
    }
}

#[test]
fn a_model_space_layer_fades_out_without_a_jump() {
    let source = swaying();
    for (blend, curve) in
        [("Override", "Linear"), ("Override", "Inertial"), ("Additive", "Inertial")]
    {
        let leave = format!(
            r#"blend: {blend}, transitions: [(from: "B", to: "Off", blend_duration: 0.5, curve: {curve}, conditions: [Trigger(param: "go")])]"#
        );
        let mut actor = Actor::new(&layered(&leave), &source);
        let mut last = actor.ticks(0.3, 1).pose();
        actor.fire("go");
        for _ in 0..60 {
            let pose = actor.ticks(0.01, 1).pose();
            assert_below("step of a model-space fade", pose.gap(&last).radians, 0.12);
            last = pose;
        }
        assert!(last.gap(&looped(&source, 0, 0.9)).radians < SLACK);
    }
}

/// A root that climbs a spiral and pitches, under a parent that is turned and scaled.
fn spiral() -> Source {
    let mut source = skeleton();
    let armature = &mut source.joints[ARMATURE];
    (armature.rotation, armature.scale) = (turn(X, -TAU / 4.0).map(|it| it as f32), [2.0; 3]);
    let (up, place) = ([0.0, 0.0, 1.0], |at: f64| [0.2 + 0.5 * at, -at * at, 0.1 + 0.3 * at]);
    let rotation = |at: f64| multiply(turn(up, 1.2 * at), turn(X, 0.3 * (TAU * at).sin()));
    for name in ["climb", "other"] {
        let tracks = vec![
            track(Target::Translation(ROOT), 1.0, place),
            track(Target::Rotation(ROOT), 1.0, rotation),
        ];
        source.clips.push(clip(name, tracks));
    }
    source
}

fn climbing(axes: &str, clips: &str) -> String {
    format!(
        r#"(root_motion: (joint: "Root", {axes}), clips: [{clips}], initial_state: "S", states: [(name: "S", clip: "climb")])"#
    )
}

#[test]
fn whatever_the_axes_following_the_travel_puts_every_joint_where_the_clip_had_it() {
    let source = spiral();
    for choice in 0..16 {
        let has = |bit: usize| choice >> bit & 1 != 0;
        let axes = ["X,", "Y,", "Z,", "Yaw,"].iter().enumerate().filter(|it| has(it.0));
        let axes: String = axes.map(|it| *it.1).collect();
        // A clip's own axes come before the definition's.
        let text = match choice % 2 {
            0 => climbing(&format!("axes: [{axes}]"), r#"(name: "other", root_axes: [Y])"#),
            _ => climbing("axes: [Z]", &format!(r#"(name: "climb", root_axes: [{axes}])"#)),
        };
        let (mut actor, mut stand) = (Actor::new(&text, &source), Stand::START);
        for _ in 0..7 {
            let moved = actor.tick(0.1);
            stand = stand.then(Stand {
                at: moved.translation.map(f64::from),
                facing: moved.rotation.map(f64::from),
            });
        }
        let (found, expected) =
            (actor.pose().model(&source), Pose::sample(&source, 0, 0.7).model(&source));
        for (found, expected) in found.iter().zip(&expected).skip(ROOT) {
            assert_below(
                "joint after travel by axis",
                furthest(&product(&stand.matrix(), found), expected),
                2.0 * SLACK,
            );
        }

        // In the world, the joint's first place has moved along those axes and no others.
        let first = Pose::sample(&source, 0, 0.0).model(&source)[ROOT];
        let carried = product(&stand.matrix(), &first);
        for axis in 0..3 {
            let wanted = if has(axis) { expected[ROOT] } else { first }[12 + axis];
            assert!((carried[12 + axis] - wanted).abs() < SLACK, "axis {axis} of [{axes}]");
        }
        assert!(angle(stand.facing, turn(Y, if has(3) { 0.84 } else { 0.0 })) < SLACK);
    }
}

#[test]
fn height_adds_up_over_wraps() {
    let mut actor = Actor::new(&climbing("axes: [Y]", ""), &spiral());
    assert!(furthest(&actor.tick(3.5).translation.map(f64::from), &[0.0, 2.1, 0.0]) < SLACK);
}

#[test]
fn only_a_machine_that_needs_it_has_the_section_that_the_first_release_refuses() {
    let has_section = |text: &str, source| {
        compile(text, Some(&source)).unwrap().windows(5).any(|it| it == b"SPAC\x01")
    };
    assert!(
        has_section(&climbing("axes: [Y]", ""), spiral())
            && has_section(&layered("weight: 1"), swaying())
    );
    assert!(!has_section(
        &climbing("axes: [Yaw, Z, X]", r#"(name: "climb", root_axes: [])"#),
        spiral()
    ));
}
