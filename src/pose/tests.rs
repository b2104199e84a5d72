//! What only the crate can reach: each back end by name, and clip sections behind the checksum.

use alloc::vec;
use alloc::vec::Vec;

use super::backend::{Kernel, Scalar};
use super::blocks::Blocks;
use super::clip_set::Sections;
use super::combine::{Combine, Reach};
use super::decode::Decode;
use super::model::LocalToModel;
use super::palette::Skinning;
use super::runner::Runner;
use super::strip::Strip;
use super::way::{Align, bearing};
use super::{ClipSet, Input, Mask, Operation};
use crate::compile::{BakedClips, bake};
use crate::definition::source::{Animation, Interpolation, Joint, Morph, Source, Target, Track};
use crate::table::blob::{self, CLIPS, CLIPS_TEXT, Section};
use crate::table::clips::CurveRecord;
use crate::table::record::Table;

/// Still, single and packed curves of several widths, on even and uneven frames.
fn baked(joints: usize) -> BakedClips {
    let mut random = fastrand::Rng::with_seed(1);
    let mut source = Source::default();
    source.morphs.push(Morph { node: 1, weights: vec![0.5; 3] });
    source.joints.extend((0..joints).map(|joint| Joint {
        node: joint as u32,
        parent: (joint > 0).then(|| random.usize(joint / 2..joint)),
        inverse_bind: Some([(); 16].map(|()| random.f32())),
        ..Joint::default()
    }));
    for (interpolation, times) in
        [(Interpolation::Linear, [0.0, 0.5, 1.0]), (Interpolation::Step, [0.1, 0.2, 0.9])]
    {
        let of_joint = |it| {
            [
                (Target::Rotation(it), 4, it),
                (Target::Translation(it), 3, it),
                (Target::Scale(it), 3, it),
            ]
        };
        let tracks = (0..joints).flat_map(of_joint).chain([(Target::Weights(0), 3, 0)]).map(
            |(target, len, joint)| {
                let reach =
                    [0.05, 0.0, 0.4, 1.5][joint / 8 % 4] + if joint % 16 == 9 { 0.2 } else { 0.0 };
                let values = (0..3 * len).map(|_| 0.5 + reach * (random.f32() - 0.5)).collect();
                Track::new(target, interpolation, times.to_vec(), values)
            },
        );
        source.clips.push(Animation { tracks: tracks.collect(), ..Animation::default() });
    }
    bake(&source, |_, _| {}).unwrap()
}

impl Runner for Scalar {
    fn run(self, kernel: &mut impl Kernel) {
        kernel.run(self);
    }
}

#[cfg(feature = "simd")]
impl<S: super::simd::Vectors> Runner for S {
    fn run(self, kernel: &mut impl Kernel) {
        super::simd::run_on(self, kernel);
    }
}

/// Every bit that the kernels give for a run of blends.
fn bits(clips: &ClipSet, runner: impl Runner) -> Vec<u32> {
    let (mut random, joints, mut bits) =
        (fastrand::Rng::with_seed(2), clips.joint_count(), Vec::new());
    let mut pose = vec![0.0; clips.pose_len()];
    let (model, skinning) = (&mut vec![[0.0; 16]; joints], &mut vec![[0.0; 16]; joints]);
    let weights: Vec<_> =
        (0..joints).map(|joint| [random.f32(), 0.0, 1.0][joint / 9 % 3]).collect();
    let (mask, rows3x4) = (Mask::new(&weights), &mut vec![[0.0; 12]; joints]);
    let (strip, blank) = (&Strip::whole(clips.layout), vec![[0.0; 8]; clips.layout.rows()]);
    let (blocks, others, references) =
        (strip.bits(Blocks::ALL), &mut blank.clone(), &mut blank.clone());
    for round in 0..21 {
        let (rows, weight) = (clips.claim(&mut pose).unwrap(), random.f32());
        let mut any_bearing =
            |_| bearing(super::quat::normalize([(); 4].map(|()| random.f32() - 0.5)));
        let bearings: Vec<_> =
            (0..joints / 8).map(|_| core::array::from_fn(&mut any_bearing)).collect();
        let mut sample = |rows: &mut _| {
            let curves = &clips.curves(random.usize(..2), random.f32()).unwrap();
            runner.run(&mut Decode { clips, curves, strip, rows, wanted: blocks, written: blocks });
        };
        sample(rows);
        runner.run(&mut Align { blocks: rows.as_chunks_mut().0, bearings: &bearings[1..] });
        let (mask, bearings) = [(None, &[][..]), (Some(&mask), &[]), (None, &bearings)][round % 3];
        let reach = &Reach { wanted: Blocks::ALL, weight, mask, bearings };
        for operation in [Operation::Mix, Operation::Subtract, Operation::Add] {
            sample(others);
            Combine { clips, operation, reach, strip, blocks, rows, others, references: None }
                .run_with(runner);
        }
        sample(references);
        let (operation, references) = (Operation::Add, Some(&references[..]));
        Combine { clips, operation, reach, strip, blocks, rows, others, references }
            .run_with(runner);
        runner.run(&mut LocalToModel { clips, rows, left_out: &[], model });
        runner.run(&mut Skinning { palette: &clips.palette(), model, out: skinning });
        runner.run(&mut Skinning { palette: &clips.palette(), model, out: rows3x4 });
        let matrices = [model.as_flattened(), skinning.as_flattened(), rows3x4.as_flattened()];
        let floats = pose.iter().chain(matrices.into_iter().flatten());
        bits.extend(floats.inspect(|it| assert!(it.is_finite())).map(|it| it.to_bits()));
    }
    bits
}

#[test]
#[cfg(feature = "simd")]
fn every_back_end_of_this_processor_gives_the_scalar_bits() {
    use fearless_simd::Level;

    let baked = baked(75);
    let (clips, level) = (baked.clip_set(), Level::try_detect().unwrap_or(Level::baseline()));
    let found = [
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        level.as_sse2().map(|sse2| bits(&clips, sse2)),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        level.as_avx2().map(|avx2| bits(&clips, avx2)),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        level.as_avx512().map(|avx512| bits(&clips, avx512)),
        #[cfg(target_arch = "aarch64")]
        level.as_neon().map(|neon| bits(&clips, neon)),
        #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
        level.as_wasm_simd128().map(|simd128| bits(&clips, simd128)),
    ];
    let expected = bits(&clips, Scalar);
    assert!(found.into_iter().flatten().all(|bits: Vec<u32>| bits == expected));
}

/// Builds with and without `simd`, on any target, must all arrive here.
#[test]
fn every_build_gives_the_same_bits() {
    let bytes: Vec<_> =
        bits(&baked(75).clip_set(), Scalar).into_iter().flat_map(u32::to_le_bytes).collect();
    assert_eq!(blob::crc32(&bytes), 0x9A37_971C);
}

#[test]
fn a_crossfade_gives_the_bits_of_a_mix_with_a_full_mask() {
    let baked = baked(75);
    let (clips, ones) = (baked.clip_set(), [1.0; 75]);
    let mut other = vec![0.0; clips.pose_len()];
    clips.sample(&mut other, 1, 0.5).unwrap();
    for input in [Input::Rest, Input::Pose(&other), Input::Clip { clip: 1, time: 0.15 }] {
        let [plain, masked] = [None, Some(Mask::new(&ones))].map(|mask| {
            let mut pose = vec![0.0; clips.pose_len()];
            clips.sample(&mut pose, 0, 0.7).unwrap();
            clips.mix(&mut pose, input, 0.3, mask).unwrap();
            pose.into_iter().map(f32::to_bits).collect::<Vec<_>>()
        });
        assert_eq!(plain, masked);
    }
}

#[test]
fn links_follow_limbs_even_if_joints_are_listed_by_depth() {
    let mut source = Source::default();
    let parents = [None, Some(0), Some(0), None, Some(1), Some(2), Some(4)];
    source.joints.extend(parents.map(|parent| Joint { parent, ..Joint::default() }));
    let baked = bake(&source, |_, _| {}).unwrap();
    let order: Vec<_> = baked.clip_set().tables.links.iter().map(|link| link.joint).collect();
    assert_eq!(order, [0, 1, 4, 6, 2, 5, 3]);
}

#[test]
fn curves_with_nearly_the_same_uneven_frames_share_them() {
    let track = |(joint, times): (usize, [f32; 4])| {
        let values = [0.0, 1.0, -1.0, 0.5].into_iter().flat_map(|it| [it; 3]).collect();
        Track::new(Target::Translation(8 * joint), Interpolation::Linear, times.to_vec(), values)
    };
    let times = [[0.0, 0.1, 0.457, 1.0], [0.0, 0.1, 0.713, 1.0]];
    let mut source = Source { joints: vec![Joint::default(); 9], ..Source::default() };
    let tracks = times.into_iter().enumerate().map(track).collect();
    source.clips.push(Animation { tracks, ..Animation::default() });
    let baked = bake(&source, |_, _| {}).unwrap();
    let curves = Table::<CurveRecord>::new(baked.clip_set().tables.curves);
    let found: Vec<_> = curves.iter().map(|curve| (curve.frames, curve.times)).collect();
    assert_eq!(found, [(5, found[0].1); 2]);
}

#[test]
fn keys_that_start_late_or_were_thinned_get_even_frames() {
    for (late, step) in [(1.0 / 24.0, 1.0 / 24.0), (0.1, 1.0 / 30.0), (1.0 / 60.0, 1.0 / 30.0)] {
        let keys = (0..12u8).filter(|key| ![3, 7].contains(key));
        let times = keys.clone().map(|key| late + f32::from(key) * step).collect();
        let values = keys.flat_map(|key| [f32::from(key * key % 7); 3]).collect();
        let track = Track::new(Target::Translation(0), Interpolation::Linear, times, values);
        let mut source = Source { joints: vec![Joint::default()], ..Source::default() };
        source.clips.push(Animation::new("", vec![track]));
        let baked = bake(&source, |_, _| {}).unwrap();
        let curve = Table::<CurveRecord>::new(baked.clip_set().tables.curves).at(0_usize);
        assert_eq!(curve.times, crate::table::clips::EVEN, "from {late} s");
    }
}

#[test]
fn names_are_found_after_their_text_is_stripped() {
    let mut source = Source::default();
    source.joints.push(Joint { name: "hips".into(), ..Joint::default() });
    let baked = bake(&source, |_, _| {}).unwrap();
    let stripped =
        ClipSet::from_sections(Sections { text: None, ..baked.clip_set().sections() }).unwrap();
    assert_eq!((stripped.find_joint("hips"), stripped.joint_name(0)), (Some(0), None));
    assert_eq!(stripped.fingerprint(), baked.clip_set().fingerprint());
}

#[test]
fn an_altered_section_with_a_right_checksum_is_refused_or_harmless() {
    let (baked, mut random) = (baked(11), fastrand::Rng::with_seed(3));
    let Sections { clips: section, text, .. } = baked.clip_set().sections();
    let curves = baked.clip_set().tables.curves;
    let curves_start = curves.as_ptr().addr() - section.as_ptr().addr();
    let (mut refused, mut loaded) = (0, 0);
    for round in 0..1500 {
        let mut bytes = section.to_vec();
        for _ in 0..random.usize(1..4) {
            let at = if round % 2 == 0 {
                random.usize(..bytes.len())
            } else {
                curves_start + random.usize(..curves.len())
            };
            let run = bytes.iter_mut().skip(at).take(random.usize(1..5));
            run.for_each(|byte| *byte = [0, 1, 0x7F, 0xFF, random.u8(..)][random.usize(..5)]);
        }
        let blob = blob::write(&[
            Section { tag: CLIPS, required: true, bytes: &bytes },
            Section { tag: CLIPS_TEXT, required: false, bytes: text.unwrap() },
        ]);
        match ClipSet::load(&blob) {
            Ok(clips) => {
                exercise(&clips, random.f32() * 1.2);
                loaded += 1;
            }
            Err(_) => refused += 1,
        }
    }
    assert!(refused > 100 && loaded > 100, "{refused} refused, {loaded} loaded");
}

fn exercise(clips: &ClipSet, time: f32) {
    let joints = clips.joint_count();
    let (mut pose, weights) = (vec![0.0; clips.pose_len()], vec![0.5; joints]);
    let (mut model, mut skinning) = (vec![[0.0; 16]; joints], vec![[0.0; 16]; joints]);
    for clip in 0..clips.clip_count() {
        clips.sample(&mut pose, clip, time).unwrap();
        clips.add(&mut pose, Input::Clip { clip, time }, 0.5, Some(Mask::new(&weights))).unwrap();
        clips.sample_joint(clip, time, joints - 1).unwrap();
    }
    clips.local_to_model(&pose, &mut model).unwrap();
    clips.skinning_matrices(&model, &mut skinning).unwrap();
    clips.model_transform(&pose, joints - 1).unwrap();
    let weights = clips.morph_weights(&pose).unwrap();
    assert!(clips.morph_nodes().all(|morph| weights.get(morph.weights).is_some()));
}
