//! Blending, additive layers and model space, against a plain `f64` model.

use bitanim::Error;
use bitanim::compile::{BakedClips, bake};
use bitanim::definition::source::{Interpolation, Morph, Source, Target, Track};
use bitanim::pose::{ClipSet, Input, Mask, Matrix, Transform};

use crate::character::{Moving, Random, character, turn};
use crate::reference::{Gap, Pose, furthest, product};

/// What a blend itself may add to the error of its inputs.
const BLENDING: Gap = Gap { radians: 0.001, translation: 1e-5, scale: 1e-5, morph: 1e-5 };
const ROUNDING: Gap = Gap { radians: 1e-5, ..BLENDING };
/// More than one batch of blocks, and a last block that is not full.
const JOINTS: usize = 75;
const MORPH_JOINT: usize = 5;
const RUN: Input = Input::Clip { clip: 1, time: 0.37 };

fn source() -> Source {
    let mut source = character(JOINTS, Moving::Everything);
    source.morphs.push(Morph::new(MORPH_JOINT as u32, vec![0.5; 9]));
    let weights = (0..18).map(|index| (index * index % 7) as f32 / 7.0).collect();
    source.clips[1].tracks.push(Track::new(
        Target::Weights(0),
        Interpolation::Linear,
        vec![0.1, 0.7],
        weights,
    ));
    source
}

fn baked(source: &Source) -> BakedClips {
    bake(source, |_, _| {}).unwrap()
}

fn pose_of(clips: &ClipSet, input: Input) -> Vec<f32> {
    let mut pose = vec![f32::NAN; clips.pose_len()];
    clips.set(&mut pose, input).unwrap();
    pose
}

fn random_pose(clips: &ClipSet, random: &mut Random) -> Vec<f32> {
    let mut pose = pose_of(clips, Input::Rest);
    for joint in 0..clips.joint_count() {
        let (translation, scale) = (random.vector(-1.0, 1.0), random.vector(0.5, 1.5));
        clips
            .set_joint(
                &mut pose,
                joint,
                Transform { translation, rotation: random.rotation(), scale },
            )
            .unwrap();
    }
    clips.morph_weights_mut(&mut pose).unwrap().fill_with(|| random.between(0.0, 1.0));
    pose
}

/// Whole blocks of zeroes and ones, among odd weights.
fn random_mask(random: &mut Random) -> Vec<f32> {
    (0..JOINTS).map(|joint| [random.between(0.0, 1.0), 0.0, 1.0][joint / 17 % 3]).collect()
}

fn weigh(weight: f32, mask: Option<&[f32]>) -> impl Fn(Option<usize>) -> f64 {
    move |joint| f64::from(weight * mask.map_or(1.0, |mask| mask[joint.unwrap_or(MORPH_JOINT)]))
}

#[track_caller]
fn assert_near(clips: &ClipSet, pose: &[f32], expected: &Pose, limit: Gap) {
    let gap = expected.gap(&Pose::read(clips, pose));
    assert!(gap.within(limit), "{gap:?} passes {limit:?}");
}

#[test]
fn mixing_and_adding_follow_the_model_with_and_without_a_mask() {
    let (baked, mut random) = (baked(&source()), Random(1));
    let clips = baked.clip_set();
    for round in 0..200 {
        let [below, above, reference] = [(); 3].map(|()| random_pose(&clips, &mut random));
        let [exact_below, exact_above, exact_reference] =
            [&below, &above, &reference].map(|it| Pose::read(&clips, it));
        let (weight, weights) = (random.between(0.0, 1.0), random_mask(&mut random));
        let mask = (round % 2 == 0).then_some(&weights[..]);

        let mut pose = below.clone();
        clips.mix(&mut pose, Input::Pose(&above), weight, mask.map(Mask::new)).unwrap();
        assert_near(&clips, &pose, &exact_below.mix(&exact_above, weigh(weight, mask)), BLENDING);

        let (mut pose, mut difference) = (below, above);
        clips.subtract(&mut difference, Input::Pose(&reference)).unwrap();
        clips.add(&mut pose, Input::Pose(&difference), weight, mask.map(Mask::new)).unwrap();
        assert_near(
            &clips,
            &pose,
            &exact_below.add(&exact_above, &exact_reference, weigh(weight, mask)),
            BLENDING,
        );
    }
}

#[test]
fn a_mix_is_near_a_slerp_at_every_angle_and_weight_and_takes_the_short_way() {
    let baked = baked(&character(180, Moving::Rotations));
    let clips = baked.clip_set();
    let (from, mut to) = (pose_of(&clips, Input::Identity), pose_of(&clips, Input::Identity));
    for joint in 0..180 {
        let rotation = turn([0.0, (2.0 * joint as f32 + 0.1).to_radians(), 0.0]);
        clips.set_joint(&mut to, joint, Transform { rotation, ..Transform::IDENTITY }).unwrap();
    }
    for weight in (0..=200).map(|step| step as f32 / 200.0) {
        let mut pose = from.clone();
        clips.mix(&mut pose, Input::Pose(&to), weight, None).unwrap();
        let expected = Pose::read(&clips, &from).mix(&Pose::read(&clips, &to), |_| weight.into());
        assert_near(&clips, &pose, &expected, BLENDING);
    }
}

#[test]
fn weights_of_zero_and_one_and_equal_sides_are_exact() {
    let (baked, mut random) = (baked(&source()), Random(2));
    let clips = baked.clip_set();
    let (start, run) = (random_pose(&clips, &mut random), pose_of(&clips, RUN));
    let mixed = |from: &[f32], input, weight, mask| {
        let mut pose = from.to_vec();
        clips.mix(&mut pose, input, weight, mask).unwrap();
        pose
    };
    assert_eq!(mixed(&start, RUN, 0.0, None), start);
    assert_eq!(mixed(&start, RUN, 1.0, None), run);
    assert_eq!(mixed(&start, RUN, 7.0, None), run);
    assert_eq!(mixed(&run, RUN, 0.41, None), run);
    assert_eq!(mixed(&start, Input::Pose(&start), 0.41, None), start);

    let weights: Vec<_> =
        (0..JOINTS).map(|joint| [0.0, 1.0, f32::NAN, 9.0, -1.0, 1.0][joint % 6]).collect();
    let masked = mixed(&start, RUN, 1.0, Some(Mask::new(&weights)));
    for joint in 0..JOINTS {
        assert_eq!(clips.joint(&masked, joint), clips.joint([&start, &run][joint % 2], joint));
    }
}

#[test]
fn rotations_stay_at_unit_length_through_endless_blending() {
    let (baked, mut random) = (baked(&source()), Random(3));
    let clips = baked.clip_set();
    let mut pose = random_pose(&clips, &mut random);
    for _ in 0..1000 {
        let input = Input::Clip { clip: random.below(2), time: random.between(0.0, 1.0) };
        clips.mix(&mut pose, input, [1e-4, 0.01, 0.5][random.below(3)], None).unwrap();
    }
    for joint in 0..JOINTS {
        let square: f32 =
            clips.joint(&pose, joint).unwrap().rotation.iter().map(|it| it * it).sum();
        assert!((square - 1.0).abs() < 2e-5, "joint {joint}: {square}");
    }
}

#[test]
fn a_clip_gives_the_same_bits_fused_sampled_first_or_a_joint_at_a_time() {
    let (baked, mut random) = (baked(&source()), Random(4));
    let clips = baked.clip_set();
    let (run, weights) = (pose_of(&clips, RUN), random_mask(&mut random));
    for mask in [None, Some(Mask::new(&weights))] {
        let (mut fused, mut apart) = (pose_of(&clips, Input::Rest), pose_of(&clips, Input::Rest));
        clips.mix(&mut fused, RUN, 0.3, mask).unwrap();
        clips.mix(&mut apart, Input::Pose(&run), 0.3, mask).unwrap();
        assert_eq!(fused, apart);
    }
    for joint in 0..JOINTS {
        assert_eq!(clips.sample_joint(1, 0.37, joint), clips.joint(&run, joint));
    }
}

#[test]
fn a_joint_with_no_track_has_exactly_its_rest_value() {
    let mut source = source();
    source.clips[1].tracks.retain(|track| {
        ![Target::Rotation(2), Target::Translation(2), Target::Scale(2)].contains(&track.target)
    });
    let baked = baked(&source);
    let (clips, joint) = (baked.clip_set(), &source.joints[2]);
    let rest =
        Transform { translation: joint.translation, rotation: joint.rotation, scale: joint.scale };
    assert_eq!(clips.joint(&pose_of(&clips, RUN), 2), Ok(rest));
    assert_eq!(clips.rest_joint(2), Ok(rest));
}

#[test]
fn a_difference_over_its_own_reference_gives_back_the_clip() {
    let baked = baked(&source());
    let (clips, first_frame) = (baked.clip_set(), Input::Clip { clip: 1, time: 0.0 });
    let (mut difference, mut pose) = (pose_of(&clips, RUN), pose_of(&clips, first_frame));
    clips.subtract(&mut difference, first_frame).unwrap();
    clips.add(&mut pose, Input::Pose(&difference), 1.0, None).unwrap();
    assert_near(&clips, &pose, &Pose::read(&clips, &pose_of(&clips, RUN)), ROUNDING);

    let mut pose = pose_of(&clips, RUN);
    clips.add(&mut pose, Input::Identity, 0.7, None).unwrap();
    assert_eq!(pose, pose_of(&clips, RUN));
}

#[test]
fn a_reference_scale_of_zero_adds_nothing() {
    let baked = baked(&source());
    let clips = baked.clip_set();
    let (mut pose, mut reference) = (pose_of(&clips, RUN), pose_of(&clips, Input::Rest));
    clips
        .set_joint(&mut reference, 0, Transform { scale: [0.0; 3], ..Transform::IDENTITY })
        .unwrap();
    clips.subtract(&mut pose, Input::Pose(&reference)).unwrap();
    assert_eq!(clips.joint(&pose, 0).unwrap().scale, [1.0; 3]);
}

#[test]
fn model_and_skinning_matrices_follow_the_model_in_trees_chains_and_forests() {
    type Parent = fn(usize, &mut Random) -> Option<usize>;
    let shapes: [(usize, Parent); 3] = [
        (4096, |joint, random| (joint > 0).then(|| random.below(joint))),
        (4096, |joint, _| joint.checked_sub(1)),
        (13, |joint, _| (joint % 3 > 0).then(|| joint - 1)),
    ];
    for (joints, parent) in shapes {
        let (mut source, mut random) = (character(joints, Moving::Rotations), Random(5));
        source.clips.clear();
        for (index, joint) in source.joints.iter_mut().enumerate() {
            (joint.parent, joint.scale) = (parent(index, &mut random), random.vector(0.99, 1.01));
            joint.inverse_bind =
                (index % 2 == 1).then(|| [(); 16].map(|()| random.between(-1.0, 1.0)));
        }
        let baked = baked(&source);
        let clips = baked.clip_set();
        let pose = pose_of(&clips, Input::Rest);
        let (mut model, mut skinning) =
            (vec![[f32::NAN; 16]; joints], vec![[f32::NAN; 16]; joints]);
        clips.local_to_model(&pose, &mut model).unwrap();
        clips.skinning_matrices(&model, &mut skinning).unwrap();

        let expected = Pose::rest(&source).model(&source);
        let size = expected.iter().flatten().fold(1.0, |most, it| it.abs().max(most));
        let assert_near = |found: Matrix, expected: [f64; 16]| {
            assert!(
                furthest(&found.map(f64::from), &expected) < 5e-5 * size,
                "{found:?} is not {expected:?}"
            );
        };
        for (index, joint) in source.joints.iter().enumerate() {
            let bind = joint.inverse_bind.unwrap_or(Transform::IDENTITY.to_matrix());
            assert_near(model[index], expected[index]);
            assert_near(skinning[index], product(&expected[index], &bind.map(f64::from)));
        }
        assert_near(clips.model_transform(&pose, joints - 2).unwrap(), expected[joints - 2]);
    }
}

#[test]
fn misuse_is_refused_and_changes_nothing() {
    let (mine, theirs) = (baked(&source()), baked(&character(JOINTS + 20, Moving::Rotations)));
    let clips = mine.clip_set();
    let (mut pose, mut foreign) = (pose_of(&clips, RUN), pose_of(&theirs.clip_set(), RUN));
    let short = |needed, found| Err(Error::TooSmall { needed, found });

    assert_eq!(clips.sample(&mut pose[..9], 0, 0.0), short(clips.pose_len(), 9));
    assert_eq!(clips.mix(&mut pose, Input::Pose(&[]), 0.5, None), short(clips.pose_len(), 0));
    assert_eq!(clips.mix(&mut pose, RUN, 0.5, Some(Mask::new(&[1.0]))), short(JOINTS, 1));
    assert_eq!(clips.local_to_model(&pose, &mut [[0.0; 16]; 3]), short(JOINTS, 3));
    assert_eq!(clips.skinning_matrices(&[[0.0; 16]; JOINTS], &mut []), short(JOINTS, 0));
    assert_eq!(clips.set(&mut pose, Input::Pose(&foreign)), Err(Error::WrongSkeleton));
    assert_eq!(clips.mix(&mut foreign, RUN, 1.0, None), Err(Error::WrongSkeleton));
    assert_eq!(clips.joint(&vec![0.0; clips.pose_len()], 0), Err(Error::WrongSkeleton));
    assert_eq!(clips.sample(&mut pose, 2, 0.0), Err(Error::BadId));
    assert_eq!(clips.sample_joint(0, 0.0, JOINTS), Err(Error::BadId));
    assert_eq!(clips.model_transform(&pose, usize::MAX), Err(Error::BadId));
    assert_eq!(clips.sample(&mut pose, 0, f32::NAN), Err(Error::NotFinite));
    assert_eq!(clips.mix(&mut pose, Input::Rest, f32::INFINITY, None), Err(Error::NotFinite));
    let zero = Transform { rotation: [0.0; 4], ..Transform::IDENTITY };
    assert_eq!(clips.set_joint(&mut pose, 0, zero), Err(Error::NotFinite));
    assert_eq!(pose, pose_of(&clips, RUN));
}

#[test]
fn a_clip_set_describes_its_source_at_any_alignment() {
    let baked = baked(&source());
    let shifted = [&[0][..], baked.blob()].concat();
    let clips = ClipSet::load(&shifted[1..]).unwrap();
    assert_eq!(
        (clips.clip_count(), clips.clip_name(1), clips.clip_name(2)),
        (2, Some("run"), None)
    );
    assert_eq!((clips.find_clip("run"), clips.find_clip("joint1")), (Some(1), None));
    assert_eq!((clips.joint_name(7), clips.joint_name(JOINTS)), (Some("joint7"), None));
    assert_eq!((clips.find_joint("joint7"), clips.node(7)), (Some(7), Some(7)));
    assert_eq!((clips.parent(0), clips.parent(7)), (None, Some(6)));
    let morphs: Vec<_> = clips.morph_nodes().map(|it| (it.node, it.weights)).collect();
    assert_eq!(morphs, [(MORPH_JOINT as u32, 0..9)]);

    let mut storage = vec![7.0; clips.pose_len() + 2];
    clips.set(&mut storage[1..], RUN).unwrap();
    assert_eq!(storage, [&[7.0][..], &pose_of(&baked.clip_set(), RUN), &[7.0]].concat());
}

#[test]
fn loading_sampling_and_blending_allocate_nothing() {
    let baked = baked(&source());
    let (mut pose, weights) = (pose_of(&baked.clip_set(), Input::Rest), [0.5; JOINTS]);
    let (mut model, mut skinning) = ([[0.0; 16]; JOINTS], [[0.0; 16]; JOINTS]);
    let allocations = allocation_counter::measure(|| {
        let clips = ClipSet::load(baked.blob()).unwrap();
        clips.sample(&mut pose, 0, 0.2).unwrap();
        clips.mix(&mut pose, RUN, 0.5, None).unwrap();
        clips.subtract(&mut pose, Input::Rest).unwrap();
        clips.add(&mut pose, RUN, 0.5, Some(Mask::new(&weights))).unwrap();
        clips.sample_joint(0, 0.2, 9).unwrap();
        clips.local_to_model(&pose, &mut model).unwrap();
        clips.skinning_matrices(&model, &mut skinning).unwrap();
    });
    assert_eq!(allocations.count_total, 0);
}
