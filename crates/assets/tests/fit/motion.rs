//! One motion that any generated rig can perform, which is then the right answer for that rig.

use std::f32::consts::TAU;

use bitanim::definition::source::{Animation, Interpolation, Target, Track};
use glam::{Quat, Vec3};

use crate::rig::{Rig, lineage};

/// A second of striding, waving and looking about.
#[derive(Clone, Copy, Default)]
pub struct Motion {
    /// Metres that it goes forwards, on legs of the usual length.
    pub travel: f32,
    /// Metres that it stays above the floor.
    pub height: f32,
    /// Whether the left does what the right did.
    pub is_mirrored: bool,
}

impl Motion {
    /// How far a role is turned from its parent, in the axes of the T-pose.
    fn bend(self, role: &str, time: f32) -> Quat {
        let is_right = role.starts_with("Right");
        let lags = is_right != self.is_mirrored;
        let wave = (TAU * time + if lags { 3.0 } else { 1.0 }).sin();
        let sway = (TAU * time).cos() * if self.is_mirrored { -1.0 } else { 1.0 };
        let stride = if lags { wave.max(0.0) } else { 0.0 };
        let [x, y, z] = match role.trim_start_matches("Left").trim_start_matches("Right") {
            "Hips" => [0.0, 0.2 * sway, 0.0],
            "Spine" | "Chest" | "UpperChest" => [0.1, -0.1 * sway, 0.05 * sway],
            "Head" => [-0.2, 0.4 * sway, 0.0],
            "UpperArm" => [0.2, 0.6 * wave, -1.0],
            "LowerArm" => [0.0, -0.9 - 0.3 * wave, 0.0],
            "Hand" => [0.8 * wave, 0.0, -0.3],
            "Twist" => [0.4 * wave, 0.0, 0.0],
            "IndexProximal" | "IndexIntermediate" | "MiddleProximal" => [0.0, 0.0, -0.6],
            "UpperLeg" => [-0.9 * stride - 0.2, 0.0, 0.0],
            "LowerLeg" => [1.2 * stride + 0.4, 0.0, 0.0],
            "Foot" => [-0.3 * stride - 0.2, 0.0, 0.0],
            _ => [0.0; 3],
        };
        let bend = Quat::from_rotation_z(z) * Quat::from_rotation_y(y) * Quat::from_rotation_x(x);
        if is_right { Quat::from_xyzw(bend.x, -bend.y, -bend.z, bend.w) } else { bend }
    }

    fn rotation(self, rig: &Rig, joint: Option<usize>, time: f32) -> Quat {
        joint.map_or(Quat::IDENTITY, |joint| {
            let bends = lineage(&rig.roles[joint]).into_iter().rev().map(|it| self.bend(&it, time));
            rig.style.turn * bends.product::<Quat>() * rig.axes[joint]
        })
    }

    /// The rig's first joint carries the travel.
    pub fn performed_by(self, rig: &Rig, name: &str) -> Animation {
        let times: Vec<_> = (0..=20).map(|key| key as f32 / 20.0).collect();
        let track = |target, value: &dyn Fn(f32) -> Vec<f32>| {
            let values = times.iter().flat_map(|&time| value(time)).collect();
            Track::new(target, Interpolation::Linear, times.clone(), values)
        };
        let joints = rig.source.joints.iter().enumerate();
        let turns = joints.map(|(index, joint)| {
            track(Target::Rotation(index), &|time| {
                let [above, own] =
                    [joint.parent, Some(index)].map(|it| self.rotation(rig, it, time));
                (above.inverse() * own).to_array().into()
            })
        });
        // The standing leg is a little bent, which lowers the hips.
        let rise = self.height - 0.83 * (1.0 - 0.2_f32.cos());
        let travel = track(Target::Translation(0), &|time| {
            let shift = Vec3::new(0.0, rise, self.travel * time) * rig.style.legs * rig.style.unit;
            (Vec3::from(rig.source.joints[0].translation) + rig.style.turn * shift)
                .to_array()
                .into()
        });
        Animation::new(name, turns.chain([travel]).collect())
    }
}

/// Makes the clip's first frame the rest pose, as files that hold only clips often have it.
pub fn rest_in_first_frame(rig: &mut Rig, clip: &Animation) {
    for Track { target, values, .. } in &clip.tracks {
        match *target {
            Target::Rotation(at) => rig.source.joints[at].rotation.copy_from_slice(&values[..4]),
            Target::Translation(at) => {
                rig.source.joints[at].translation.copy_from_slice(&values[..3])
            }
            _ => {}
        }
    }
}
