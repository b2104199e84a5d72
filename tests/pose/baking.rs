//! Baked clips stay within their tolerance at any time, stay small, and bad sources are refused.

use bitanim::compile::{BakedClips, Baker, bake};
use bitanim::definition::source::Interpolation::{CubicSpline, Linear, Step};
use bitanim::definition::source::{Animation, Interpolation, Morph, Source, Target, Track};

use crate::character::{Moving, Random, character, turn};
use crate::reference::{Gap, Pose};

fn with_tracks(joints: usize, tracks: Vec<Track>) -> Source {
    let mut source = character(joints, Moving::Rotations);
    source.morphs.push(Morph::new(0, vec![0.25; 11]));
    source.clips = vec![Animation::new("", tracks)];
    source
}

/// Compares at random times, and on and beside a sample of the keys.
fn assert_close(source: &Source, samples: usize) -> BakedClips {
    let baked = bake(source, |_, _| {}).unwrap();
    let (clips, limit, mut random) = (baked.clip_set(), Gap::baking(source), Random(7));
    let mut pose = vec![0.0; clips.pose_len()];
    for (index, clip) in source.clips.iter().enumerate() {
        let keys: Vec<f32> =
            clip.tracks.iter().flat_map(|it| it.times.clone()).chain([0.0]).collect();
        let duration = keys.iter().copied().fold(0.0, f32::max);
        assert_eq!(clips.duration(index), Some(duration));
        for _ in 0..samples {
            let key = keys[random.below(keys.len())];
            let anywhere = [random.between(0.0, duration), random.between(0.0, duration * 1.1)];
            for time in [key, key.next_down().max(0.0), key.next_up()].into_iter().chain(anywhere) {
                clips.sample(&mut pose, index, time).unwrap();
                let gap = Pose::sample(source, index, time.into()).gap(&Pose::read(&clips, &pose));
                assert!(gap.within(limit), "clip {index} at {time} s: {gap:?} passes {limit:?}");
            }
        }
    }
    baked
}

fn random_track(target: Target, interpolation: Interpolation, random: &mut Random) -> Track {
    let (keys, is_even, reach) =
        (1 + random.below(12), random.below(2) == 0, [0.01, 0.2, 3.0][random.below(3)]);
    let mut time = if is_even { 0.0 } else { random.between(0.0, 0.3) };
    let (mut times, mut values) = (Vec::new(), Vec::new());
    for _ in 0..keys {
        times.push(time);
        time += if is_even { 0.125 } else { [0.0, 1e-4, 0.05, 0.7][random.below(4)] };
        let value = match target {
            Target::Rotation(_) => {
                let sign =
                    if interpolation != CubicSpline && random.below(3) == 0 { -1.0 } else { 1.0 };
                turn(random.vector(-reach, reach)).map(|it| it * sign).to_vec()
            }
            Target::Weights(_) => (0..11).map(|_| random.between(0.0, reach)).collect(),
            _ => random.vector(1.0 - reach, 1.0 + reach).to_vec(),
        };
        let tangent = |random: &mut Random| match interpolation {
            CubicSpline => value.iter().map(|_| random.between(-reach, reach)).collect(),
            _ => Vec::new(),
        };
        values.extend([tangent(random), value.clone(), tangent(random)].concat());
    }
    Track::new(target, interpolation, times, values)
}

#[test]
fn random_tracks_of_every_kind_hold_the_tolerance() {
    for seed in 1..=48 {
        let mut random = Random(seed * 0x1234_5679);
        let joints = 1 + random.below(11);
        let of_joint =
            |joint| [Target::Rotation(joint), Target::Translation(joint), Target::Scale(joint)];
        let mut tracks = Vec::new();
        for target in (0..joints).flat_map(of_joint).chain([Target::Weights(0)]) {
            let kind = if seed % 4 == 3 { random.below(3) } else { seed as usize % 4 };
            if random.below(5) > 0 {
                tracks.push(random_track(target, [Step, Linear, CubicSpline][kind], &mut random));
            }
        }
        assert_close(&with_tracks(joints, tracks), 40);
    }
}

#[test]
fn smooth_characters_hold_the_tolerance_and_report_their_deviation() {
    let source = character(21, Moving::Everything);
    let deviation = assert_close(&source, 60).deviation();
    assert!((0.01..0.2).contains(&deviation.degrees), "{deviation:?}");
    assert!((1e-6..5e-4).contains(&deviation.translation), "{deviation:?}");
    assert!((1e-5..1e-3).contains(&deviation.scale), "{deviation:?}");
}

#[test]
fn four_thousand_joints_bake() {
    assert_close(&character(4096, Moving::Rotations), 1);
}

#[test]
fn clips_with_no_length_no_tracks_or_no_joints_are_still() {
    let key = Track::new(
        Target::Translation(1),
        Linear,
        vec![0.0, 0.0],
        vec![1.0, 2.0, 3.0, 4.0, 5.0, 6.0],
    );
    assert_close(&with_tracks(2, vec![key]), 2);
    assert_close(&with_tracks(2, Vec::new()), 2);
    assert_close(&with_tracks(0, Vec::new()), 2);
    assert_close(&Source::default(), 2);
}

#[test]
fn the_longest_clip_with_crowded_keys_is_small_and_close() {
    let times = vec![0.0, 1e-30, 1e-6, 2e-6, 0.01, 65_535.0, 65_535.004, 65_536.0];
    let mut random = Random(3);
    let mut track = |joint| {
        let values = times.iter().flat_map(|_| random.rotation()).collect();
        Track::new(Target::Rotation(joint), Linear, times.clone(), values)
    };
    let baked = assert_close(&with_tracks(3, (0..3).map(&mut track).collect()), 100);
    assert!(baked.reports()[0].bytes < 4096, "{:?}", baked.reports());
}

#[test]
fn a_long_evenly_keyed_clip_is_close_at_its_end() {
    let mut random = Random(5);
    let times: Vec<f32> = (0..30_000).map(|key| key as f32 * 1.7).collect();
    let values = times.iter().flat_map(|_| random.vector(-1.0, 1.0)).collect();
    assert_close(
        &with_tracks(1, vec![Track::new(Target::Translation(0), Linear, times, values)]),
        400,
    );
}

#[test]
fn a_spline_along_a_long_chord_stays_at_unit_length() {
    let (from, to) = (turn([0.0; 3]), turn([0.0, 3.0, 0.0]));
    let slope = [0, 1, 2, 3].map(|i| to[i] - from[i]);
    let values = [slope, from, slope, slope, to, slope].concat();
    let track = Track::new(Target::Rotation(0), CubicSpline, vec![0.0, 1.0], values);
    let baked = assert_close(&with_tracks(1, vec![track]), 20);
    for time in (0..20).map(|step| step as f32 / 20.0) {
        let rotation = baked.clip_set().sample_joint(0, time, 0).unwrap().rotation;
        assert!(
            (rotation.iter().map(|it| it * it).sum::<f32>() - 1.0).abs() < 5e-6,
            "{rotation:?}"
        );
    }
}

#[test]
fn a_scale_from_tiny_to_huge_is_close_throughout() {
    let values =
        [0.001, 1.0, 5000.0, 0.5, 0.0].into_iter().flat_map(|size| [size; 3]).collect::<Vec<_>>();
    let track = |joint| {
        Track::new(Target::Scale(joint), Linear, vec![0.0, 1.0, 2.0, 3.0, 4.0], values.clone())
    };
    assert_close(&with_tracks(8, (0..8).map(track).collect()), 100);
}

#[test]
fn tracks_that_stay_at_rest_cost_nothing() {
    let mut source = with_tracks(9, Vec::new());
    let empty = bake(&source, |_, _| {}).unwrap().blob().len();
    for (index, joint) in source.joints.iter().enumerate() {
        let values = [joint.rotation, joint.rotation.map(|it| -it)].concat();
        source.clips[0].tracks.push(Track::new(
            Target::Rotation(index),
            Linear,
            vec![0.0, 1.0],
            values,
        ));
    }
    assert_eq!(assert_close(&source, 2).blob().len(), empty);
}

#[test]
fn one_awkward_track_does_not_inflate_its_neighbours() {
    let bytes = |source: &Source| assert_close(source, 20).reports()[0].bytes;
    let mut random = Random(11);
    let times: Vec<f32> = (0..=500).map(|key| key as f32 / 500.0).collect();
    let values = times.iter().flat_map(|_| turn(random.vector(-0.1, 0.1))).collect();
    let awkward = Track::new(Target::Rotation(3), Step, times, values);

    let mut source = character(16, Moving::Rotations);
    let apart = bytes(&source) + bytes(&with_tracks(16, vec![awkward.clone()]));
    source.clips[0].tracks.retain(|track| track.target != awkward.target);
    source.clips[0].tracks.push(awkward);
    assert!(bytes(&source) <= apart);
}

#[test]
fn progress_counts_clips_and_the_bytes_repeat() {
    let (source, mut calls) = (character(9, Moving::Everything), Vec::new());
    let baked = bake(&source, |done, total| calls.push((done, total))).unwrap();
    assert_eq!(calls, [(0, 2), (1, 2), (2, 2)]);
    assert_eq!(baked, bake(&source, |_, _| {}).unwrap());
}

#[test]
fn clips_baked_apart_assemble_into_the_same_bytes() {
    let mut rig = character(9, Moving::Everything);
    rig.clips.push(rig.clips[0].clone());
    let whole = bake(&rig, |_, _| {}).unwrap();
    let clips = std::mem::take(&mut rig.clips);
    let baker = Baker::new(&rig, None).unwrap();
    let parts: Vec<_> = std::thread::scope(|scope| {
        let threads: Vec<_> = clips.iter().map(|it| scope.spawn(|| baker.clip(0, it))).collect();
        threads.into_iter().map(|thread| thread.join().unwrap().unwrap()).collect()
    });
    assert_eq!(baker.assemble(clips.iter().map(|it| &*it.name).zip(&parts)), Ok(whole));
}

#[test]
fn a_bad_source_is_refused_with_its_place_and_cause() {
    type Spoil = fn(&mut Source);
    let cases: [(Spoil, &str, bool); 12] = [
        (|it| it.joints[1].parent = Some(1), "joint 1 (\"joint1\"): its parent", false),
        (|it| it.joints[0].scale[1] = f32::NAN, "a scale component is NaN", false),
        (|it| it.joints[0].rotation = [0.0; 4], "zero quaternion", false),
        (
            |it| it.clips[1].tracks[0].values[5] = f32::INFINITY,
            "clip 1 (\"run\"), rotation of joint 0",
            false,
        ),
        (|it| it.clips[0].tracks[0].values[..4].fill(0.0), "a key is a zero quaternion", false),
        (
            |it| it.clips[0].tracks[0].values.truncate(9),
            "31 keys need 124 values, and there are 9",
            false,
        ),
        (|it| it.clips[0].tracks[0].times[2] = 0.0, "key 2 is at 0 s", false),
        (|it| it.clips[0].tracks[0].times.clear(), "no keys", false),
        (|it| it.clips[0].tracks[0].target = Target::Weights(0), "no such target", false),
        (|it| it.clips[0].tracks[2].target = Target::Rotation(0), "two tracks", false),
        (|it| it.clips[0].tracks[0].times[30] = 1e9, "the limit is 65536 s", true),
        (|it| it.joints.resize(40_000, Default::default()), "40000 joints", true),
    ];
    for (spoil, expected, is_limit) in cases {
        let mut source = character(2, Moving::Rotations);
        spoil(&mut source);
        let error = bake(&source, |_, _| {}).unwrap_err();
        assert!(error.to_string().contains(expected), "{error} lacks {expected}");
        assert_eq!(error.is_limit(), is_limit, "{error}");
    }
}

#[test]
#[ignore = "needs real characters in ../shared/data"]
fn real_characters_hold_the_tolerance() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data");
    for file in ["Fox.glb", "RobotExpressive.glb", "InterpolationTest.glb", "AnimatedMorphCube.glb"]
    {
        assert_close(&bitanim_assets::Character::read(folder.join(file)).unwrap().source, 10);
    }
}
