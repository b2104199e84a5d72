//! A skeleton and clips of arbitrary numbers, chosen to reach every kind of track and key.

use bitanim::definition::source::{
    Animation, Attachment, Interpolation, Joint, Morph, Skin, Source, Target, Track,
};

/// Not a whole number of vectors at any width.
const JOINTS: usize = 19;
const MORPH_WEIGHTS: usize = 3;
/// Some of the joints, in an order of its own.
const SKIN: [usize; 5] = [9, 2, 18, 0, 7];

pub fn source() -> Source {
    use Interpolation::{CubicSpline, Linear, Step};

    let mut source = Source::default();
    source.joints = (0..JOINTS).map(joint).collect();
    let mut face = Morph::default();
    (face.node, face.weights) = (JOINTS as u32, vec![0.0; MORPH_WEIGHTS]);
    source.morphs.push(face);

    let binds = (0..SKIN.len()).map(|joint| affine(JOINTS + joint)).collect();
    source.skins.push(Skin::new("sleeve", SKIN.into(), binds));
    source.attachments.push(Attachment::new("socket", 40, Some(12), affine(2 * JOINTS)));

    let even = |seconds: f32| [0.0, 0.25, 0.5, 0.75, 1.0].map(|phase| phase * seconds).to_vec();
    let clips = [
        ("idle", Linear, even(2.0), [0.0, 0.0, 0.0]),
        ("walk", Linear, even(1.1), [0.0, 1.5, 0.0]),
        ("run", Linear, even(0.7), [0.0, 3.1, 0.02]),
        ("side", Linear, even(0.9), [1.2, 0.1, 0.0]),
        ("turn", Linear, even(1.3), [0.4, 0.9, 0.8]),
        ("hop", CubicSpline, even(0.6), [0.0, 0.7, -0.2]),
        ("wave", Linear, vec![0.0, 0.07, 0.31, 0.33, 0.8], [0.0; 3]),
        ("jerk", Step, vec![0.0, 0.1, 0.35, 0.5], [0.0; 3]),
        ("still", Linear, vec![0.0], [0.0; 3]),
        ("climb", Linear, vec![0.04, 0.3, 0.84], [0.1, 0.3, 0.1]),
        ("blink", Step, vec![0.0, 0.4], [0.2, 0.0, 0.0]),
    ];
    for (seed, (name, interpolation, times, travel)) in clips.into_iter().enumerate() {
        let mut clip = Animation::default();
        clip.name = name.into();
        clip.tracks.extend(root_tracks(&times, travel));
        clip.tracks.extend(targets(seed).map(|target| track(seed, target, interpolation, &times)));
        source.clips.push(clip);
    }
    source
}

/// Three limbs of six joints, on a root.
fn joint(index: usize) -> Joint {
    let mut joint = Joint::default();
    (joint.name, joint.node) = (format!("joint{index}"), index as u32);
    if index > 0 {
        joint.parent = Some(if index % 6 == 1 { 0 } else { index - 1 });
        joint.translation = [0, 1, 2].map(|axis| 0.3 * noise([index, axis]));
    }
    joint.inverse_bind = Some(affine(index));
    joint
}

fn affine(seed: usize) -> [f32; 16] {
    let mut matrix = std::array::from_fn(|at| noise([seed, at, 1]));
    [matrix[3], matrix[7], matrix[11], matrix[15]] = [0.0, 0.0, 0.0, 1.0];
    matrix
}

/// Each clip moves a different part of the puppet, and leaves the rest at rest.
fn targets(seed: usize) -> impl Iterator<Item = Target> {
    let every = move |step| (1..JOINTS).filter(move |joint| (joint + seed).is_multiple_of(step));
    let rotations = (1..JOINTS).filter(move |joint| !(joint + seed).is_multiple_of(5));
    (rotations.map(Target::Rotation))
        .chain(every(3).map(Target::Translation))
        .chain(every(7).map(Target::Scale))
        .chain([Target::Weights(0)])
}

fn track(seed: usize, target: Target, interpolation: Interpolation, times: &[f32]) -> Track {
    let mut values = Vec::new();
    for key in 0..times.len() {
        let value = |joint, middle, reach| {
            (0..3).map(move |axis| middle + reach * noise([seed, joint, key, axis]))
        };
        let value: Vec<f32> = match target {
            // Far from rest, so that blends meet both signs of the dot product.
            Target::Rotation(joint) => {
                let bend = value(joint, 1.2 * noise([seed, joint]), 0.15);
                unit(bend.chain([0.5]).collect())
            }
            Target::Translation(joint) => value(joint, 0.0, 0.2).collect(),
            Target::Scale(joint) => value(joint, 1.0, 0.1).collect(),
            _ => value(JOINTS, 0.5, 0.4).collect(),
        };
        let tangent =
            vec![0.1; if interpolation == Interpolation::CubicSpline { value.len() } else { 0 }];
        values.extend([&tangent[..], &value, &tangent].concat());
    }
    Track::new(target, interpolation, times.to_vec(), values)
}

/// The root ends up at `x` and `z`, turned by an angle whose half has the tangent `turn`.
fn root_tracks(times: &[f32], [x, z, turn]: [f32; 3]) -> [Track; 2] {
    let phases = (0..times.len()).map(|key| key as f32 / (times.len() - 1).max(1) as f32);
    let places = phases.clone().flat_map(|phase| [x * phase * phase, 0.1 * phase, z * phase]);
    let turns = phases.flat_map(|phase| unit(vec![0.05, turn * phase, 0.0, 1.0]));
    [
        Track::new(Target::Translation(0), Interpolation::Linear, times.into(), places.collect()),
        Track::new(Target::Rotation(0), Interpolation::Linear, times.into(), turns.collect()),
    ]
}

fn unit(vector: Vec<f32>) -> Vec<f32> {
    let length = vector.iter().map(|part| part * part).sum::<f32>().sqrt();
    vector.into_iter().map(|part| part / length).collect()
}

/// A number from -1 to 1 that depends only on `keys`.
fn noise<const N: usize>(keys: [usize; N]) -> f32 {
    let mixed = keys.into_iter().fold(1_u32, |mixed, key| {
        (mixed ^ mixed >> 15).wrapping_add(key as u32).wrapping_mul(0x9E37_79B1)
    });
    (mixed >> 16) as f32 / 32_768.0 - 1.0
}
