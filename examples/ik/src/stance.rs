//! The IK: feet on the ground, hips low enough for both, and eyes on a target.

use bitanim::Error;
use bitanim::pose::ClipSet;
use bitanim::pose::ik::{Aim, TwoBone};
use glam::{Quat, Vec3};

/// What a game's ray cast would find under a foot, in model space.
pub struct Ground {
    pub point: Vec3,
    pub normal: Vec3,
}

/// The joints that the jobs work on, looked up once.
pub struct Body {
    hips: usize,
    pub legs: [TwoBone; 2],
    spine: [(usize, f32); 3],
    /// In the head's own space.
    face: [f32; 3],
}

impl Body {
    pub fn new(clips: &ClipSet) -> Result<Self, Error> {
        let joint = |name: &str| clips.find_joint(name).ok_or(Error::BadId);
        let leg = |side| {
            let part = |part| joint(&format!("{side}{part}"));
            Ok(TwoBone::new(part("Leg")?, part("Shin")?, part("Foot")?))
        };
        let head = joint("Head")?;
        Ok(Self {
            hips: joint("Hips")?,
            legs: [leg("Left")?, leg("Right")?],
            spine: [(joint("Chest")?, 0.25), (joint("Neck")?, 0.3), (head, 0.45)],
            face: clips.rest_axis(head, Vec3::Z.into())?,
        })
    }

    /// Moves each foot from the flat floor of the clip to the ground under it. A foot that the clip
    /// has lifted stays lifted by as much.
    pub fn plant(
        &self,
        clips: &ClipSet,
        pose: &mut [f32],
        ground_under: impl Fn(Vec3) -> Ground,
    ) -> Result<(), Error> {
        let (mut feet, mut drop) = ([(Vec3::ZERO, Quat::IDENTITY); 2], 0.0f32);
        for (leg, foot) in self.legs.iter().zip(&mut feet) {
            let ankle = Vec3::from(clips.model_position(pose, leg.end)?);
            let facing = Quat::from_array(clips.model_rotation(pose, leg.end)?);
            let Ground { point, normal } = ground_under(ankle);
            let target = point + normal * ankle.y;
            *foot = (target, Quat::from_rotation_arc(Vec3::Y, normal) * facing);
            drop = drop.max(ankle.y - target.y);
        }
        // A leg can bend, but not stretch, so the hips go down with the lower foot.
        let hips = Vec3::from(clips.model_position(pose, self.hips)?);
        clips.set_model_position(pose, self.hips, (hips - Vec3::Y * drop).into())?;

        for (mut leg, (target, facing)) in self.legs.into_iter().zip(feet) {
            leg.pole = Some((target + Vec3::new(0.0, 0.5, 2.0)).into());
            leg.reach(clips, pose, target.into())?;
            clips.set_model_rotation(pose, leg.end, facing.into())?;
        }
        Ok(())
    }

    pub fn gaze(&self) -> Aim<'_> {
        let mut gaze = Aim::new(&self.spine, self.face);
        gaze.origin = [0.0, 0.14, 0.1];
        gaze.limit = 80f32.to_radians();
        gaze
    }
}
