//! Override and additive layers, and what a host does with the pose.

use bitanim::definition::source::Source;
use bitanim::pose::Transform;

use crate::actor::{Actor, assert_below};
use crate::cast::{ARM, HEAD, SLACK, SPINE, X, distance, looped, swaying, turn};
use crate::reference::{Pose, furthest};

const MASK: &str = r#"mask: [(joint: "Head", weight: 0.25), (joint: "Spine", weight: 0.8)]"#;

fn mask(joint: Option<usize>) -> f64 {
    match joint {
        Some(SPINE | ARM) => 0.8,
        Some(HEAD) | None => 0.25,
        Some(_) => 0.0,
    }
}

fn layered(source: &Source, layer: &str, state: &str) -> Actor {
    let text = format!(
        r#"(initial_state: "A", states: [(name: "A", clip: "a"), (name: "Off"), (name: "Held", clip: "d", speed: 0)],
            layers: [(name: "Top", {layer}, initial_state: "B", states: [
                (name: "B", clip: "b", {state}), (name: "C", clip: "c"), (name: "Off")])])"#
    );
    Actor::new(&text, source)
}

/// The worst error over two seconds or so.
fn follow(actor: &mut Actor, expected: impl Fn(f64) -> Pose) -> f64 {
    let errors = (1..30)
        .map(|tick| distance(&actor.ticks(0.07, 1).pose(), &expected(f64::from(tick) * 0.07)));
    errors.fold(0.0, f64::max)
}

#[test]
fn an_override_layer_blends_by_weight_times_mask() {
    let source = swaying();
    for (parameter, weight) in [(-1.0, 0.0), (0.6, 0.3), (2.0, 1.0), (1e30, 1.0)] {
        for is_masked in [false, true] {
            let layer = format!(
                r#"weight_param: "w", {} weight: 0.5"#,
                if is_masked { format!("{MASK},") } else { String::new() }
            );
            let error = follow(layered(&source, &layer, "").set("w", parameter), |time| {
                let weigh = |joint| weight * if is_masked { mask(joint) } else { 1.0 };
                looped(&source, 0, time).mix(&looped(&source, 1, time), weigh)
            });
            assert_below("override layer", error, SLACK);
        }
    }
}

#[test]
fn an_additive_layer_adds_its_difference_from_the_reference() {
    let source = swaying();
    for (state, reference) in [("", 1), (r#"reference: "d""#, 3)] {
        let mut actor = layered(&source, &format!("blend: Additive, weight: 0.7, {MASK}"), state);
        let error = follow(&mut actor, |time| {
            let (sample, zero) = (looped(&source, 1, time), looped(&source, reference, 0.0));
            looped(&source, 0, time).add(&sample, &zero, |joint| 0.7 * mask(joint))
        });
        assert_below("additive layer", error, SLACK);
    }
}

#[test]
fn an_additive_layer_over_its_reference_gives_back_the_clip() {
    let source = swaying();
    let mut actor = layered(&source, "blend: Additive", r#"reference: "d""#);
    let error = follow(actor.play("Held", 0.0), |time| looped(&source, 1, time));
    assert_below("additive over its reference", error, SLACK);
}

#[test]
fn a_logic_only_state_shows_what_is_below() {
    let source = swaying();
    let fade = |time: f64| (time / 1.5).min(1.0);
    for is_additive in [false, true] {
        let blend = if is_additive { "Additive" } else { "Override" };
        let mut actor = layered(&source, &format!("blend: {blend}, {MASK}"), "");
        actor.play("Off", 1.5).play_in("Top", "Off", 3.0);
        let error = follow(&mut actor, |time| {
            let below = looped(&source, 0, time).mix(&Pose::rest(&source), |_| fade(time));
            let (top, weigh) = (looped(&source, 1, time), |at| mask(at) * (1.0 - time / 3.0));
            match is_additive {
                true => below.add(&top, &looped(&source, 1, 0.0), weigh),
                false => below.mix(&top, weigh),
            }
        });
        assert_below("logic-only fade", error, SLACK);
        assert!(distance(&actor.ticks(1.0, 1).pose(), &Pose::rest(&source)) < 1e-6);
    }
}

#[test]
fn an_additive_fade_mixes_the_two_differences() {
    let source = swaying();
    let mut actor = layered(&source, "blend: Additive", "");
    let error = follow(actor.play_in("Top", "C", 2.5), |time| {
        let below = looped(&source, 0, time);
        let with =
            |clip| below.add(&looped(&source, clip, time), &looped(&source, clip, 0.0), |_| 1.0);
        with(1).mix(&with(2), |_| time / 2.5)
    });
    assert_below("additive fade", error, SLACK);
}

#[test]
fn a_joint_changed_after_blending_carries_its_children_and_attachments() {
    let source = swaying();
    let mut actor = layered(&source, MASK, "");
    let (mut pose, mut expected) = (actor.ticks(0.3, 1).floats(), actor.pose());
    let (clips, untouched) = (actor.rig().clips(), pose.clone());

    let rotation = turn(X, 1.0).map(|it| it as f32);
    let aimed = Transform { rotation, ..clips.joint(&pose, SPINE).unwrap() };
    clips.set_joint(&mut pose, SPINE, aimed).unwrap();
    expected.joints[SPINE].rotation = turn(X, 1.0);

    let mut model = vec![[0.0; 16]; clips.joint_count()];
    clips.local_to_model(&pose, &mut model).unwrap();
    for (joint, expected) in expected.model(&source).iter().enumerate() {
        for found in [model[joint], clips.model_transform(&pose, joint).unwrap()] {
            assert!(furthest(&found.map(f64::from), expected) < 1e-5);
        }
    }
    assert_eq!(actor.floats(), untouched);
}
