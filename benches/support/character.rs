//! Synthetic characters for benchmarks and tests.

#![allow(dead_code, reason = "each benchmark and test uses a part")]

use bitanim::definition::source::{Animation, Interpolation, Joint, Source, Target, Track};

/// Which tracks a character's clips have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Moving {
    /// Every rotation, and the root's translation.
    Rotations,
    /// Every rotation, translation and scale.
    Everything,
}

/// A seeded xorshift generator, the same on every target.
pub struct Random(pub u64);

impl Random {
    pub fn next(&mut self) -> u64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        self.0
    }

    pub fn below(&mut self, count: usize) -> usize {
        ((self.next() >> 8) % count as u64) as usize
    }

    pub fn between(&mut self, low: f32, high: f32) -> f32 {
        low + (high - low) * (self.next() >> 40) as f32 / (1 << 24) as f32
    }

    pub fn vector(&mut self, low: f32, high: f32) -> [f32; 3] {
        [(); 3].map(|()| self.between(low, high))
    }

    pub fn rotation(&mut self) -> [f32; 4] {
        turn(self.vector(-3.0, 3.0))
    }
}

/// The rotation about `vector` by its length in radians.
pub fn turn(vector: [f32; 3]) -> [f32; 4] {
    let angle = vector.iter().map(|it| it * it).sum::<f32>().sqrt().max(1e-9);
    let [x, y, z] = vector.map(|it| it / angle * libm::sinf(angle / 2.0));
    [x, y, z, libm::cosf(angle / 2.0)]
}

/// A skeleton of limbs four joints long, listed depth first as exporters do, with two looping
/// clips of 1 s and 0.8 s keyed at 30 Hz.
pub fn character(joints: usize, moving: Moving) -> Source {
    let mut random = Random(0x9E37_79B9_7F4A_7C15);
    let mut source = Source::default();
    for index in 0..joints {
        let mut joint = Joint::default();
        joint.name = format!("joint{index}");
        joint.node = index as u32;
        joint.parent = index
            .checked_sub(1)
            .map(|before| if index % 4 == 0 { index / 16 * 4 + 3 } else { before });
        joint.translation = random.vector(-0.3, 0.3);
        joint.rotation = turn(random.vector(-0.5, 0.5));
        source.joints.push(joint);
    }
    for (name, intervals) in [("walk", 30), ("run", 24)] {
        let mut clip = Animation::default();
        clip.name = name.into();
        for (index, joint) in source.joints.iter().enumerate() {
            let mut track =
                |target, centre, reach| sway(target, centre, reach, intervals, &mut random);
            clip.tracks.push(track(Target::Rotation(index), [0.2; 3], 0.5));
            if moving == Moving::Everything || index == 0 {
                clip.tracks.push(track(Target::Translation(index), joint.translation, 0.05));
            }
            if moving == Moving::Everything {
                clip.tracks.push(track(Target::Scale(index), [1.0; 3], 0.1));
            }
        }
        source.clips.push(clip);
    }
    source
}

/// One cycle of a sine wave on each axis, of random size and phase.
fn sway(
    target: Target,
    centre: [f32; 3],
    reach: f32,
    intervals: usize,
    random: &mut Random,
) -> Track {
    let (sizes, phases) = (random.vector(0.2 * reach, reach), random.vector(0.0, 6.0));
    let mut values = Vec::new();
    for key in 0..=intervals {
        let cycle = std::f32::consts::TAU * key as f32 / intervals as f32;
        let value = [0, 1, 2].map(|i| centre[i] + sizes[i] * libm::sinf(cycle + phases[i]));
        match target {
            Target::Rotation(_) => values.extend(turn(value)),
            _ => values.extend(value),
        }
    }
    let times = (0..=intervals).map(|key| key as f32 / 30.0).collect();
    Track::new(target, Interpolation::Linear, times, values)
}
