//! The cost of each pose operation for one character, beside `glam`'s slerp.

#[path = "support/character.rs"]
mod character;

use bitanim::compile::bake;
use bitanim::pose::{ClipSet, Input, Mask, Matrix};
use character::{Moving, Random, character};
use divan::{Bencher, black_box};

type Character = (usize, Moving);
const CHARACTERS: [Character; 3] =
    [(64, Moving::Rotations), (64, Moving::Everything), (256, Moving::Rotations)];

fn main() {
    divan::main();
}

/// What an operation has to work with.
struct Stage<'a> {
    clips: ClipSet<'a>,
    pose: Vec<f32>,
    other: Vec<f32>,
    model: Vec<Matrix>,
    /// Random, and new for each call.
    time: f32,
}

fn measure(bencher: Bencher, (joints, moving): Character, mut operation: impl FnMut(&mut Stage)) {
    let baked = bake(&character(joints, moving), |_, _| {}).unwrap();
    let (clips, mut random) = (baked.clip_set(), Random(1));
    let [pose, other] = [0, 1].map(|clip| {
        let mut pose = vec![0.0; clips.pose_len()];
        clips.sample(&mut pose, clip, 0.3).unwrap();
        pose
    });
    let mut stage = Stage { clips, pose, other, model: vec![[0.0; 16]; joints], time: 0.0 };
    bencher.bench_local(|| {
        stage.time = random.between(0.0, 0.8);
        operation(black_box(&mut stage));
    });
}

#[divan::bench(args = CHARACTERS)]
fn sample(bencher: Bencher, character: Character) {
    measure(bencher, character, |it| it.clips.sample(&mut it.pose, 0, it.time).unwrap());
}

#[divan::bench(args = CHARACTERS)]
fn blend(bencher: Bencher, character: Character) {
    measure(bencher, character, |it| {
        it.clips.mix(&mut it.pose, Input::Pose(&it.other), 0.4, None).unwrap()
    });
}

#[divan::bench(args = CHARACTERS)]
fn sample_and_blend_half_the_joints(bencher: Bencher, character: Character) {
    let weights: Vec<_> =
        (0..character.0).map(|joint| f32::from(joint < character.0 / 2)).collect();
    measure(bencher, character, |it| {
        let input = Input::Clip { clip: 1, time: it.time };
        it.clips.mix(&mut it.pose, input, 0.4, Some(Mask::new(&weights))).unwrap();
    });
}

#[divan::bench(args = CHARACTERS)]
fn local_to_model(bencher: Bencher, character: Character) {
    measure(bencher, character, |it| it.clips.local_to_model(&it.pose, &mut it.model).unwrap());
}

#[divan::bench(args = CHARACTERS)]
fn two_samples_a_blend_and_local_to_model(bencher: Bencher, character: Character) {
    measure(bencher, character, |it| {
        it.clips.sample(&mut it.pose, 0, it.time).unwrap();
        it.clips.mix(&mut it.pose, Input::Clip { clip: 1, time: it.time }, 0.4, None).unwrap();
        it.clips.local_to_model(&it.pose, &mut it.model).unwrap();
    });
}

/// Rotations alone, where `blend` also mixes translations and scales.
#[divan::bench(args = [64, 256])]
fn glam_slerp(bencher: Bencher, joints: usize) {
    let mut random = Random(1);
    let pairs: Vec<_> =
        (0..joints).map(|_| [(); 2].map(|()| glam::Quat::from_array(random.rotation()))).collect();
    let mut mixed = vec![glam::Quat::IDENTITY; joints];
    bencher.bench_local(|| {
        for (out, [from, to]) in black_box(&mut mixed).iter_mut().zip(black_box(&pairs)) {
            *out = from.slerp(*to, black_box(0.4));
        }
    });
}
