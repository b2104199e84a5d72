//! A plain, slow `f64` model of sampling, blending and model space, to test the real one against.

#![allow(dead_code, reason = "each test uses a part")]

use std::array::from_fn;

use bitanim::definition::source::{Interpolation, Source, Target, Track};
use bitanim::pose::{ClipSet, Transform};

pub type Quat = [f64; 4];
pub const NO_TURN: Quat = [0.0, 0.0, 0.0, 1.0];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Local {
    pub translation: [f64; 3],
    pub rotation: Quat,
    pub scale: [f64; 3],
}

impl From<Transform> for Local {
    fn from(it: Transform) -> Self {
        Self {
            translation: it.translation.map(f64::from),
            rotation: unit(it.rotation.map(f64::from)),
            scale: it.scale.map(f64::from),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Pose {
    pub joints: Vec<Local>,
    pub morphs: Vec<f64>,
}

/// The largest differences between two poses.
#[derive(Clone, Copy, Debug, Default)]
pub struct Gap {
    pub radians: f64,
    pub translation: f64,
    /// Relative, where the scale is above 1.
    pub scale: f64,
    pub morph: f64,
}

impl Gap {
    /// What baking promises for `source`.
    pub fn baking(source: &Source) -> Self {
        let mut largest =
            source.joints.iter().flat_map(|it| it.translation).map(f32::abs).fold(1e-6, f32::max);
        for track in source.clips.iter().flat_map(|clip| &clip.tracks) {
            if let Target::Translation(_) = track.target {
                let keys = (0..track.times.len()).flat_map(|key| part(track, key, 1));
                largest = keys.fold(largest, |most, it| most.max(it.abs() as f32));
            }
        }
        Self {
            radians: 0.2f64.to_radians(),
            translation: 5e-4 * f64::from(largest),
            scale: 1e-3,
            morph: 2e-3,
        }
    }

    pub fn within(self, limit: Self) -> bool {
        self.radians <= limit.radians
            && self.translation <= limit.translation
            && self.scale <= limit.scale
            && self.morph <= limit.morph
    }
}

impl Pose {
    pub fn rest(source: &Source) -> Self {
        let joints = source.joints.iter();
        let local = joints.map(|it| Transform {
            translation: it.translation,
            rotation: it.rotation,
            scale: it.scale,
        });
        let morphs = source.morphs.iter().flat_map(|it| &it.weights).map(|&it| it.into());
        Self { joints: local.map(Local::from).collect(), morphs: morphs.collect() }
    }

    pub fn sample(source: &Source, clip: usize, time: f64) -> Self {
        let mut pose = Self::rest(source);
        for track in &source.clips[clip].tracks {
            let value = evaluate(track, time);
            match track.target {
                Target::Translation(joint) => {
                    pose.joints[joint].translation.copy_from_slice(&value)
                }
                Target::Rotation(joint) => {
                    pose.joints[joint].rotation = unit(from_fn(|i| value[i]))
                }
                Target::Scale(joint) => pose.joints[joint].scale.copy_from_slice(&value),
                Target::Weights(morph) => {
                    let start = source.morphs[..morph].iter().map(|it| it.weights.len()).sum();
                    pose.morphs[start..][..value.len()].copy_from_slice(&value);
                }
                other => panic!("unknown target {other:?}"),
            }
        }
        pose
    }

    /// What the library holds in `pose`.
    pub fn read(clips: &ClipSet, pose: &[f32]) -> Self {
        Self {
            joints: (0..clips.joint_count())
                .map(|joint| clips.joint(pose, joint).unwrap().into())
                .collect(),
            morphs: clips.morph_weights(pose).unwrap().iter().map(|&it| it.into()).collect(),
        }
    }

    /// `weight` is given a joint's index, or `None` for morph weights.
    pub fn mix(&self, other: &Self, weight: impl Fn(Option<usize>) -> f64) -> Self {
        let joints = self.joints.iter().zip(&other.joints).enumerate().map(|(joint, (a, b))| {
            let weight = weight(Some(joint));
            Local {
                translation: from_fn(|i| lerp(a.translation[i], b.translation[i], weight)),
                rotation: slerp(a.rotation, b.rotation, weight),
                scale: from_fn(|i| lerp(a.scale[i], b.scale[i], weight)),
            }
        });
        let morphs = self.morphs.iter().zip(&other.morphs).map(|(&a, &b)| lerp(a, b, weight(None)));
        Self { joints: joints.collect(), morphs: morphs.collect() }
    }

    /// This pose with `sample`'s difference from `reference` laid over it.
    pub fn add(
        &self,
        sample: &Self,
        reference: &Self,
        weight: impl Fn(Option<usize>) -> f64,
    ) -> Self {
        let joints = (0..self.joints.len()).map(|joint| {
            let [below, to, from] = [self, sample, reference].map(|pose| pose.joints[joint]);
            let (turn, weight) =
                (multiply(conjugate(from.rotation), to.rotation), weight(Some(joint)));
            Local {
                translation: from_fn(|i| {
                    below.translation[i] + (to.translation[i] - from.translation[i]) * weight
                }),
                rotation: multiply(below.rotation, slerp(NO_TURN, turn, weight)),
                scale: from_fn(|i| below.scale[i] * lerp(1.0, to.scale[i] / from.scale[i], weight)),
            }
        });
        let morph =
            |i: usize| self.morphs[i] + (sample.morphs[i] - reference.morphs[i]) * weight(None);
        Self { joints: joints.collect(), morphs: (0..self.morphs.len()).map(morph).collect() }
    }

    /// Column-major model-space matrices.
    pub fn model(&self, source: &Source) -> Vec<[f64; 16]> {
        let mut model: Vec<[f64; 16]> = Vec::new();
        for (local, joint) in self.joints.iter().zip(&source.joints) {
            let mut matrix = [0.0; 16];
            for axis in 0..3 {
                let scaled = from_fn(|i| if i == axis { local.scale[i] } else { 0.0 });
                matrix[4 * axis..][..3].copy_from_slice(&rotate(local.rotation, scaled));
            }
            matrix[12..15].copy_from_slice(&local.translation);
            matrix[15] = 1.0;
            model.push(joint.parent.map_or(matrix, |parent| product(&model[parent], &matrix)));
        }
        model
    }

    /// A NaN on either side makes the gap infinite.
    pub fn gap(&self, other: &Self) -> Gap {
        assert_eq!(
            (self.joints.len(), self.morphs.len()),
            (other.joints.len(), other.morphs.len())
        );
        let mut gap = Gap { morph: furthest(&self.morphs, &other.morphs), ..Gap::default() };
        for (a, b) in self.joints.iter().zip(&other.joints) {
            let size = a.scale.iter().fold(1.0, |most, it| it.abs().max(most));
            gap.radians = worse(gap.radians, angle(a.rotation, b.rotation));
            gap.translation = worse(gap.translation, furthest(&a.translation, &b.translation));
            gap.scale = worse(gap.scale, furthest(&a.scale, &b.scale) / size);
        }
        gap
    }
}

fn worse(worst: f64, found: f64) -> f64 {
    if found.is_nan() { f64::INFINITY } else { worst.max(found) }
}

/// The largest difference between like components.
pub fn furthest(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, worse)
}

/// A key's in-tangent (0), value (1) or out-tangent (2).
fn part(track: &Track, key: usize, which: usize) -> Vec<f64> {
    let values = track.values.chunks(track.values.len() / track.times.len()).nth(key).unwrap();
    let cubic = track.interpolation == Interpolation::CubicSpline;
    let values = if cubic { values.chunks(values.len() / 3).nth(which).unwrap() } else { values };
    values.iter().map(|&it| it.into()).collect()
}

fn evaluate(track: &Track, time: f64) -> Vec<f64> {
    let next = track.times.partition_point(|&key| f64::from(key) <= time);
    let from = part(track, next.saturating_sub(1), 1);
    if next == 0 || next == track.times.len() || track.interpolation == Interpolation::Step {
        return from;
    }
    let (to, start) = (part(track, next, 1), f64::from(track.times[next - 1]));
    let span = f64::from(track.times[next]) - start;
    let t = (time - start) / span;
    if track.interpolation == Interpolation::CubicSpline {
        let (leaving, arriving) = (part(track, next - 1, 2), part(track, next, 0));
        let (t2, t3) = (t * t, t * t * t);
        let hermite = |i: usize| {
            (2.0 * t3 - 3.0 * t2 + 1.0) * from[i]
                + span * (t3 - 2.0 * t2 + t) * leaving[i]
                + (3.0 * t2 - 2.0 * t3) * to[i]
                + span * (t3 - t2) * arriving[i]
        };
        (0..from.len()).map(hermite).collect()
    } else if let Target::Rotation(_) = track.target {
        slerp(unit(from_fn(|i| from[i])), unit(from_fn(|i| to[i])), t).to_vec()
    } else {
        from.iter().zip(to).map(|(&from, to)| lerp(from, to, t)).collect()
    }
}

pub fn lerp(from: f64, to: f64, weight: f64) -> f64 {
    from + (to - from) * weight
}

pub fn unit(q: Quat) -> Quat {
    let length = q.iter().map(|it| it * it).sum::<f64>().sqrt();
    q.map(|it| it / length)
}

pub fn conjugate([x, y, z, w]: Quat) -> Quat {
    [-x, -y, -z, w]
}

pub fn multiply(a: Quat, b: Quat) -> Quat {
    let vector = |i: usize| {
        let (j, k) = ((i + 1) % 3, (i + 2) % 3);
        a[3] * b[i] + b[3] * a[i] + a[j] * b[k] - a[k] * b[j]
    };
    [vector(0), vector(1), vector(2), a[3] * b[3] - (0..3).map(|i| a[i] * b[i]).sum::<f64>()]
}

pub fn rotate(q: Quat, vector: [f64; 3]) -> [f64; 3] {
    let turned = multiply(q, multiply([vector[0], vector[1], vector[2], 0.0], conjugate(q)));
    from_fn(|i| turned[i])
}

/// The angle between two rotations, from 0 to π.
pub fn angle(a: Quat, b: Quat) -> f64 {
    let [x, y, z, w] = multiply(conjugate(a), b);
    2.0 * x.hypot(y).hypot(z).atan2(w.abs())
}

/// By the shorter arc.
pub fn slerp(from: Quat, to: Quat, weight: f64) -> Quat {
    let ([x, y, z, w], half) = (multiply(conjugate(from), to), angle(from, to) / 2.0);
    if half < 1e-12 {
        return from;
    }
    let factor = (half * weight).sin() / half.sin() * w.signum();
    multiply(from, [x * factor, y * factor, z * factor, (half * weight).cos()])
}

pub fn product(a: &[f64; 16], b: &[f64; 16]) -> [f64; 16] {
    from_fn(|i| (0..4).map(|k| a[4 * k + i % 4] * b[i / 4 * 4 + k]).sum())
}
