//! The root motion of one clip.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use bitanim::definition::source::{Source, Target};

use crate::actor::{Actor, assert_below};
use crate::cast::{ARM, ARMATURE, ROOT, SLACK, X, Y, clip, skeleton, track, turn};
use crate::reference::{NO_TURN, Pose, Quat, conjugate, furthest, multiply, product, rotate};
use crate::stride::{ARCS, Stand, arcs, rooted, travelling, walk};

fn playing(source: &Source, state: &str) -> Actor {
    Actor::new(&rooted(&format!(r#"(name: "S", {state})"#), ""), source)
}

#[test]
fn the_total_is_the_same_at_any_dt_in_both_directions() {
    let (source, mut worst, mut spread) = (arcs(), 0.0_f64, 0.0_f64);
    for (name, seconds, length, yaw) in ARCS {
        for speed in [1.0, -1.0, 2.5] {
            let actor = playing(&source, &format!(r#"clip: "{name}", speed: {speed:?}"#));
            let cycles = 7.3 * speed / seconds;
            let totals = [1, 2, 7, 73, 438, 1752].map(|ticks| walk(&actor, 7.3, ticks));
            for total in totals {
                worst = worst.max(total.gap(Stand::arc(length * cycles, yaw * cycles)));
                spread = spread.max(total.gap(totals[0]));
            }
        }
    }
    assert_below("one clip's travel against its source", worst, 2e-3);
    assert_below("one clip's travel between tick rates", spread, 2e-4);
}

#[test]
fn no_tick_jumps_at_the_wrap() {
    let source = arcs();
    for (name, seconds, length, yaw) in ARCS {
        for speed in [1.0, -1.0] {
            let mut actor = playing(&source, &format!(r#"clip: "{name}", speed: {speed:?}"#));
            let cycles = speed / 64.0 / seconds;
            for _ in 0..200 {
                let step = Stand::from(actor.tick(1.0 / 64.0));
                assert!(step.gap(Stand::arc(length * cycles, yaw * cycles)) < SLACK, "{name}");
            }
        }
    }
}

#[test]
fn a_huge_tick_covers_every_cycle() {
    let total = walk(&playing(&arcs(), r#"clip: "run""#), 1e6, 1);
    assert!(total.gap(Stand::arc(4e6, 0.0)) < 4e6 * 1e-4, "{total:?}");
}

#[test]
fn a_clip_played_once_travels_once() {
    let source = arcs();
    for (speed, ticks) in [(1.0, 1), (1.0, 100), (-1.0, 1), (-1.0, 100)] {
        let actor = playing(&source, &format!(r#"clip: "spin", looping: false, speed: {speed:?}"#));
        assert!(walk(&actor, 3.0, ticks).gap(Stand::arc(speed, -4.5 * speed)) < 1e-3);
    }
}

#[test]
fn restarting_and_a_zero_length_clip_go_nowhere() {
    let mut source = arcs();
    let mut still = travelling("still", 0.0, |_| Stand::arc(1.0, 1.0));
    for track in &mut still.tracks {
        track.values.truncate(track.values.len() / track.times.len());
        track.times.truncate(1);
    }
    source.clips.push(still);
    let states = r#"(name: "S", clip: "walk"), (name: "Still", clip: "still")"#;
    let mut actor = Actor::new(&rooted(states, ""), &source);
    actor.ticks(0.7, 1).play("S", 0.0);
    assert!(walk(&actor, 0.1, 1).gap(Stand::arc(0.15, 0.0)) < 1e-4);
    assert_eq!(walk(actor.play("Still", 0.0), 1.0, 3).gap(Stand::START), 0.0);
}

#[derive(Clone, Copy, Debug)]
struct Parent {
    at: [f64; 3],
    rotation: Quat,
    scale: [f64; 3],
}

fn parents() -> [Parent; 6] {
    let plain = Parent { at: [0.0; 3], rotation: NO_TURN, scale: [1.0; 3] };
    let askew = turn([1.0, 2.0, 3.0], 2.0);
    [
        plain,
        Parent { rotation: turn(X, -FRAC_PI_2), scale: [0.01; 3], ..plain },
        Parent { rotation: turn(X, PI), ..plain },
        Parent { scale: [-1.0, 1.0, 1.0], ..plain },
        Parent { at: [1.0, 0.5, -2.0], rotation: askew, scale: [2.0; 3] },
        Parent { at: [1.0, 0.5, -2.0], rotation: askew, scale: [2.0, -2.0, 2.0] },
    ]
}

/// A root that starts off-centre and askew, then in model space bobs, nods and follows an arc.
fn under(parent: Parent, is_keyed: bool) -> Source {
    let Parent { at, rotation, scale } = parent;
    let to_local = |vector| {
        let turned = rotate(conjugate(rotation), vector);
        [0, 1, 2].map(|axis| turned[axis] / scale[axis])
    };
    let handedness = scale.iter().product::<f64>().signum();
    let mut tracks = vec![
        track(Target::Translation(ROOT), 1.0, |phase| {
            let over = Stand { at: [0.3, 1.0 + 0.2 * (TAU * phase).sin(), -0.4], facing: NO_TURN };
            let place = Stand::arc(2.0 * phase, 4.0 * phase).then(over).at;
            to_local([0, 1, 2].map(|axis| place[axis] - at[axis]))
        }),
        track(Target::Rotation(ROOT), 1.0, |phase| {
            let yaw = turn(to_local(Y), handedness * 4.0 * phase);
            let nod = turn(to_local(X), 0.5 * (TAU * phase).sin());
            multiply(multiply(yaw, nod), turn([3.0, 1.0, 2.0], 1.5))
        }),
    ];
    let mut source = skeleton();
    if is_keyed {
        tracks.push(track(Target::Translation(ARMATURE), 1.0, |_| at));
        tracks.push(track(Target::Rotation(ARMATURE), 1.0, |_| rotation));
        tracks.push(track(Target::Scale(ARMATURE), 1.0, |_| scale));
    } else {
        let joint = &mut source.joints[ARMATURE];
        joint.rotation = rotation.map(|it| it as f32);
        [joint.translation, joint.scale] = [at, scale].map(|it| it.map(|it| it as f32));
    }
    let idle = track(Target::Scale(ARM), 1.0, |_| [1.0; 3]);
    source.clips = vec![clip("idle", vec![idle]), clip("go", tracks)];
    source
}

#[test]
fn travel_and_pose_give_back_the_clip_under_any_parent() {
    let mut worst = [0.0_f64; 3];
    for (parent, is_keyed) in parents().into_iter().flat_map(|it| [(it, false), (it, true)]) {
        let source = under(parent, is_keyed);
        let (mut actor, mut stand) = (playing(&source, r#"clip: "go""#), Stand::START);
        for tick in 1..75 {
            let time = f64::from(tick) / 30.0;
            stand = stand.then(actor.tick(1.0 / 30.0).into());
            let model = actor.pose().model(&source);
            let cycles = Stand::arc(2.0 * time.floor(), 4.0 * time.floor());
            let expected = Pose::sample(&source, 1, time.fract()).model(&source)[ARM];
            let errors = [
                stand.gap(Stand::arc(2.0 * time, 4.0 * time)),
                furthest(&[model[ROOT][12], model[ROOT][14]], &[0.3, -0.4]),
                furthest(
                    &product(&stand.matrix(), &model[ARM]),
                    &product(&cycles.matrix(), &expected),
                ),
            ];
            assert!(errors.iter().all(|&it| it < 2e-3), "{parent:?} {is_keyed} {tick}: {errors:?}");
            worst = [0, 1, 2].map(|index| worst[index].max(errors[index]));
        }
    }
    assert_below("travel under a parent", worst[0], 1e-3);
    assert_below("level drift left in the pose", worst[1], 1e-4);
    assert_below("travel and pose against the clip", worst[2], 2e-3);
}

#[test]
fn a_somersault_stays_in_the_pose() {
    let mut source = skeleton();
    let path = |phase: f64| Stand { at: [0.0, 0.0, 3.0 * phase], facing: turn(X, TAU * phase) };
    source.clips.push(travelling("roll", 1.0, path));
    source.joints[ROOT].rotation = turn(Y, 0.5).map(|it| it as f32);
    let mut actor = playing(&source, r#"clip: "roll""#);
    for _ in 0..150 {
        assert!(Stand::from(actor.tick(1.0 / 60.0)).gap(Stand::arc(0.05, 0.0)) < 1e-3);
    }
}
