//! A pose as the page draws it.

use bitanim::pose::ClipSet;
use bitanim::{Error, RootMotion};
use glam::Vec3;
use serde::Serialize;

use super::scene::PackedScene;

/// The share of the way to the feet that the floor comes in a tick with no rise or fall.
const FLOOR_FOLLOWS: f64 = 0.08;

#[derive(Serialize)]
pub struct Pose {
    joints: Vec<[f32; 16]>,
    /// What moves the meshes' vertices.
    bones: Vec<[f32; 16]>,
    morphs: Vec<f32>,
    pub place: Place,
}

impl Pose {
    pub fn new(
        clips: &ClipSet,
        scene: &PackedScene,
        local: &[f32],
        place: Place,
    ) -> Result<Self, Error> {
        let mut joints = vec![[0.0; 16]; clips.joint_count()];
        clips.local_to_model(local, &mut joints)?;
        let mut bones = Vec::new();
        scene
            .bindings
            .iter()
            .try_for_each(|binding| binding.add_bones(clips, &joints, &mut bones))?;
        Ok(Self { joints, bones, morphs: clips.morph_weights(local)?.to_vec(), place })
    }

    pub fn position(&self, joint: usize) -> Option<Vec3> {
        self.joints.get(joint).map(|matrix| Vec3::from_slice(&matrix[12..]))
    }
}

/// Where root motion has led.
#[derive(Clone, Copy, Default, Serialize)]
pub struct Place {
    x: f64,
    y: f64,
    z: f64,
    yaw: f64,
    /// The floor's height. It stays behind during a climb, and then comes up to the feet.
    floor: f64,
}

impl Place {
    pub fn at(Vec3 { x, z, .. }: Vec3) -> Self {
        Self { x: x.into(), z: z.into(), ..Self::default() }
    }

    pub fn follow(&mut self, motion: RootMotion) {
        let ([x, rise, z], [_, y, _, w]) =
            (motion.translation.map(f64::from), motion.rotation.map(f64::from));
        let (sine, cosine) = self.yaw.sin_cos();
        self.x += x * cosine + z * sine;
        self.y += rise;
        self.z += z * cosine - x * sine;
        self.yaw += 2.0 * y.atan2(w);
        if rise == 0.0 {
            self.floor += (self.y - self.floor) * FLOOR_FOLLOWS;
        }
    }
}
