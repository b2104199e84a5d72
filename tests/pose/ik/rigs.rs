//! Chains of joints to try the jobs on.

use bitanim::compile::{BakedClips, bake};
use bitanim::definition::source::{Joint, Source};
use bitanim::pose::{ClipSet, Input};
use glam::{Mat4, Vec3};

use crate::character::Random;

/// A skeleton, and a pose of it that starts at rest.
pub struct Puppet {
    baked: BakedClips,
    pub pose: Vec<f32>,
}

impl Puppet {
    /// One joint below another, each changed by `shape`.
    pub fn chain(count: usize, mut shape: impl FnMut(usize, &mut Joint)) -> Self {
        let mut source = Source::default();
        for index in 0..count {
            source.joints.push(Joint::new("", index.checked_sub(1)));
            shape(index, &mut source.joints[index]);
        }
        let baked = bake(&source, |_, _| {}).unwrap();
        let mut pose = vec![0.0; baked.clip_set().pose_len()];
        baked.clip_set().set(&mut pose, Input::Rest).unwrap();
        Self { baked, pose }
    }

    /// Six joints with any axes. The root has any unit, and joints may be mirrored. Those that are
    /// `squashed` have an uneven scale.
    pub fn random(random: &mut Random, squashed: &[usize]) -> Self {
        Self::chain(6, |index, joint| {
            joint.rotation = random.rotation();
            joint.translation = (direction(random) * random.between(0.2, 0.5)).into();
            let size = if index == 0 { [0.01, 1.0, 100.0][random.below(3)] } else { 1.0 };
            joint.translation = joint.translation.map(|it| it * size);
            for scale in &mut joint.scale {
                *scale = if random.below(6) == 0 { -size } else { size };
                *scale *= if squashed.contains(&index) { random.between(0.6, 1.6) } else { 1.0 };
            }
        })
    }

    /// A leg that hangs from the origin, with its knee that far forward, along Z.
    pub fn leg(knee: f32) -> Self {
        let bones = [[0.0; 3], [0.0, -0.5, knee], [0.0, -0.5, -knee]];
        Self::chain(3, |index, joint| joint.translation = bones[index])
    }

    pub fn parts(&mut self) -> (ClipSet<'_>, &mut [f32]) {
        (self.baked.clip_set(), &mut self.pose)
    }

    pub fn matrix(&self, joint: usize) -> Mat4 {
        Mat4::from_cols_array(&self.baked.clip_set().model_transform(&self.pose, joint).unwrap())
    }

    pub fn position(&self, joint: usize) -> Vec3 {
        self.matrix(joint).w_axis.truncate()
    }
}

pub fn direction(random: &mut Random) -> Vec3 {
    Vec3::from(random.vector(-1.0, 1.0)).normalize()
}

/// A generator for each of `count` cases.
pub fn cases(count: u64) -> impl Iterator<Item = Random> {
    (1..=count).map(|seed| Random(seed.wrapping_mul(0x9E37_79B9_7F4A_7C15)))
}

/// In radians, and unlike an arc cosine, good for small angles.
pub fn angle(a: Vec3, b: Vec3) -> f32 {
    a.cross(b).length().atan2(a.dot(b))
}
