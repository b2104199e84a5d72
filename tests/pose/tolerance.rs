//! Baking holds joints in model space, and one track's range costs no other its precision.

use bitanim::compile::{BakedClips, bake, bake_within};
use bitanim::definition::source::{Animation, Interpolation, Joint, Source, Target, Track};

use crate::character::{Moving, character};
use crate::reference::Pose;

fn positions(pose: &Pose, source: &Source) -> Vec<glam::DVec3> {
    pose.model(source).iter().map(|matrix| glam::DVec3::from_slice(&matrix[12..])).collect()
}

/// The furthest that any joint is from its source, mostly between keys.
fn distance(source: &Source, baked: &BakedClips) -> f32 {
    let (clips, mut worst) = (baked.clip_set(), 0.0f64);
    let mut pose = vec![0.0; clips.pose_len()];
    for clip in 0..source.clips.len() {
        for time in (0..=97u8).map(|step| clips.duration(clip).unwrap() * f32::from(step) / 97.0) {
            clips.sample(&mut pose, clip, time).unwrap();
            let exact = positions(&Pose::sample(source, clip, time.into()), source);
            let found = positions(&Pose::read(&clips, &pose), source);
            worst = exact.iter().zip(found).map(|(a, b)| a.distance(b)).fold(worst, f64::max);
        }
    }
    worst as f32
}

fn assert_holds(source: &Source, baked: &BakedClips, tolerance: f32) {
    let (found, reported) = (distance(source, baked), baked.deviation().distance);
    assert!(found.max(reported) <= tolerance, "{found} or {reported} passes {tolerance}");
    assert!((0.7..1.1).contains(&(found / reported)), "{found} was reported as {reported}");
}

/// One limb of 24 joints, in which the errors of all add up at the end.
fn tail() -> Source {
    let mut source = character(24, Moving::Rotations);
    for (index, joint) in source.joints.iter_mut().enumerate() {
        (joint.parent, joint.rotation) = (index.checked_sub(1), [0.0, 0.0, 0.0, 1.0]);
        joint.translation = [0.0, 0.1, 0.0];
    }
    source
}

#[test]
fn the_default_is_a_thousandth_of_the_skeletons_size() {
    for scale in [0.01, 1.0, 100.0] {
        let mut source = tail();
        source.joints[0].scale = [scale; 3];
        let baked = bake(&source, |_, _| {}).unwrap();
        let tolerance = baked.tolerance().unwrap();
        assert!((tolerance / (2.3e-3 * scale) - 1.0).abs() < 1e-4, "{tolerance}");
        assert_holds(&source, &baked, tolerance);
    }
}

#[test]
fn a_looser_tolerance_takes_fewer_bytes_and_each_is_held() {
    let source = character(13, Moving::Everything);
    let bytes = [2e-5, 1e-3, 2e-2].map(|tolerance| {
        let baked = bake_within(&source, tolerance, |_, _| {}).unwrap();
        assert_holds(&source, &baked, tolerance);
        baked.blob().len()
    });
    assert!(bytes.is_sorted_by(|a, b| a > b), "{bytes:?}");
}

#[test]
fn a_tolerance_too_fine_for_floats_reports_what_was_reached() {
    let mut source = character(3, Moving::Rotations);
    source.clips.truncate(1);
    let reached = bake_within(&source, 1e-30, |_, _| {}).unwrap().deviation().distance;
    assert!((1e-9..1e-5).contains(&reached), "{reached}");
}

#[test]
fn a_tolerance_that_is_no_distance_is_refused() {
    for tolerance in [0.0, -1.0, f32::NAN, f32::INFINITY] {
        let error = bake_within(&Source::default(), tolerance, |_, _| {}).unwrap_err();
        assert!(error.to_string().starts_with(&format!("the tolerance is {tolerance},")));
    }
}

/// A minute at four keys a second, rising and falling by 4 cm.
fn bobbing(joint: usize, speed: f32) -> Track {
    let times: Vec<_> = (0..=240u8).map(|key| f32::from(key) / 4.0).collect();
    let value = |(key, time): (usize, &f32)| [0.0, [1.02, 0.98][key % 2], speed * time];
    let values = times.iter().enumerate().flat_map(value).collect();
    Track::new(Target::Translation(joint), Interpolation::Linear, times, values)
}

#[test]
fn far_travel_keeps_the_bob_of_its_own_track_and_of_others() {
    for (speed, bone) in [(3.0, 0.0), (3.0, 1.0), (300.0, 1.0)] {
        let mut source = Source::default();
        source.joints = vec![Joint::new("hips", None), Joint::new("prop", None)];
        source.joints[0].translation = [0.0, bone, 0.0];
        source.clips.push(Animation::new("run", vec![bobbing(0, speed), bobbing(1, 0.0)]));
        source.clips.push(Animation::new("tread", vec![bobbing(0, 0.0)]));
        let baked = bake(&source, |_, _| {}).unwrap();
        for (clip, joint) in [(0, 0), (0, 1), (1, 0)] {
            for (time, height) in [(2.25, 0.98), (2.5, 1.02), (59.75, 0.98)] {
                let [_, y, _] =
                    baked.clip_set().sample_joint(clip, time, joint).unwrap().translation;
                assert!((y - height).abs() < 5e-4, "{y} at {time} s and {speed} m/s");
            }
        }
    }
}
