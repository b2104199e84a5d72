//! A small skeleton, and clips made from formulas.

use std::array::from_fn;
use std::f64::consts::TAU;

use bitanim::definition::source::{Animation, Interpolation, Joint, Morph, Source, Target, Track};

use crate::reference::{Gap, Pose, Quat, multiply};

pub const ARMATURE: usize = 0;
pub const ROOT: usize = 1;
pub const HIPS: usize = 2;
pub const SPINE: usize = 3;
/// It has the morph weights.
pub const HEAD: usize = 4;
pub const ARM: usize = 5;
/// No swaying clip animates it.
pub const TAIL: usize = 6;

pub const X: [f64; 3] = [1.0, 0.0, 0.0];
pub const Y: [f64; 3] = [0.0, 1.0, 0.0];

/// The clips of [`swaying`], and their durations.
pub const SWAYS: [(&str, f64); 4] = [("a", 1.0), ("b", 0.8), ("c", 1.3), ("d", 0.6)];

/// What baking (0.2°) and one blend (0.001) may cost a pose.
pub const SLACK: f64 = 4.5e-3;

/// A xorshift generator.
pub struct Random(pub u64);

impl Random {
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        let bits = self.0.wrapping_mul(0x2545_f491_4f6c_dd1d) >> 11;
        low + (high - low) * (bits as f64 / (1_u64 << 53) as f64)
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.between(0.0, choices.len() as f64) as usize]
    }

    fn vector(&mut self, size: f64) -> [f64; 3] {
        from_fn(|_| self.between(-size, size))
    }
}

pub fn turn(axis: [f64; 3], radians: f64) -> Quat {
    let factor = (radians / 2.0).sin() / axis[0].hypot(axis[1]).hypot(axis[2]);
    [axis[0] * factor, axis[1] * factor, axis[2] * factor, (radians / 2.0).cos()]
}

pub fn skeleton() -> Source {
    let mut source = Source::default();
    let names = ["Armature", "Root", "Hips", "Spine", "Head", "Arm", "Tail"];
    let parents = [ARMATURE, ARMATURE, ROOT, HIPS, SPINE, SPINE, HIPS];
    for (index, (name, parent)) in names.into_iter().zip(parents).enumerate() {
        let mut joint = Joint::default();
        (joint.name, joint.node) = (name.into(), index as u32);
        joint.parent = (index != ARMATURE).then_some(parent);
        if index >= HIPS {
            joint.translation = [0.1, 0.5, 0.0];
            joint.rotation = turn([1.0, 2.0, 3.0], 0.1 * index as f64).map(|it| it as f32);
        }
        source.joints.push(joint);
    }
    source.morphs.push(Morph::new(HEAD as u32, vec![0.25, 0.0]));
    source
}

pub fn clip(name: &str, tracks: Vec<Track>) -> Animation {
    Animation::new(name, tracks)
}

/// Sixty-one even keys of a function of the phase.
pub fn track<const N: usize>(
    target: Target,
    seconds: f64,
    value: impl Fn(f64) -> [f64; N],
) -> Track {
    let phases = (0..=60).map(|key| f64::from(key) / 60.0);
    let times = phases.clone().map(|phase| (phase * seconds) as f32).collect();
    let values = phases.flat_map(value).map(|it| it as f32).collect();
    Track::new(target, Interpolation::Linear, times, values)
}

/// Seamless loops, in which every channel from the hips up swings about a value of its own.
pub fn swaying() -> Source {
    let (mut source, mut random) = (skeleton(), Random(7));
    for (name, seconds) in SWAYS {
        let mut tracks = Vec::new();
        for joint in [HIPS, SPINE, HEAD, ARM] {
            let [lean, axis, centre, reach, swell] = from_fn(|_| random.vector(0.3));
            let lag = random.between(0.0, TAU);
            let wave = |phase: f64| (TAU * phase + lag).sin();
            tracks.extend([
                track(Target::Rotation(joint), seconds, |phase| {
                    multiply(turn(lean, 0.7), turn(axis, 0.4 * wave(phase)))
                }),
                track::<3>(Target::Translation(joint), seconds, |phase| {
                    from_fn(|i| centre[i] + reach[i] * wave(phase))
                }),
                track(Target::Scale(joint), seconds, |phase| {
                    swell.map(|it| 1.0 + it * (1.0 + 0.5 * wave(phase)))
                }),
            ]);
        }
        let level = random.between(0.3, 0.7);
        let weights = |phase: f64| [level + 0.3 * (TAU * phase).sin(), 1.0 - level];
        tracks.push(track(Target::Weights(0), seconds, weights));
        source.clips.push(clip(name, tracks));
    }
    source
}

/// A looping clip of [`swaying`], that many seconds after it began.
pub fn looped(source: &Source, clip: usize, seconds: f64) -> Pose {
    Pose::sample(source, clip, seconds.rem_euclid(SWAYS[clip].1))
}

/// The largest difference in any channel. Here, all of them are of about the same size.
pub fn distance(a: &Pose, b: &Pose) -> f64 {
    let Gap { radians, translation, scale, morph } = a.gap(b);
    radians.max(translation).max(scale).max(morph)
}
