//! How a rig stands: its joints' axes, its facing, its size and its floor.

use bitanim::definition::source::Animation;
use glam::{DQuat, DVec3};

use super::bearings::{bearings, flat_foot};
use super::body::Body;
use crate::fit::math::{degrees_between, snap, upright};
use crate::fit::pose::Pose;

#[derive(Debug)]
pub(in crate::fit) struct Stance {
    pub body: Body,
    /// The pose that the axes were read from: a neutral one, if any is known.
    pub pose: Pose,
    pub is_neutral: bool,
    /// A joint's rotation in model space, times this, is its bearing.
    pub axes: Vec<DQuat>,
    /// From the standard pose's space to the model's.
    pub heading: DQuat,
    pub leg_length: f64,
    /// Under the hips, as high as the ankles are when it stands, in the standard pose's space.
    pub origin: DVec3,
}

/// The moments at which one clip has a foot down.
struct Footing {
    /// The height that [`Stance::sole`] is seldom under.
    ankle: f64,
    /// Whether the body is then over that ankle, on a leg that is nearly straight.
    stands: bool,
    /// Whether a foot is about that low for half of the time.
    is_steady: bool,
    /// For each side, the pose in which the foot is lowest, and so most likely flat.
    flat: [Pose; 2],
}

impl Stance {
    /// The character's. Its floor is where it stands at rest. `clips` are only read if it does not.
    pub fn of_character(body: Body, clips: impl Iterator<Item = Animation>) -> Self {
        let rest = Pose::rest(&body.joints);
        if body.is_neutral(&rest) {
            return Self::in_pose(body, rest, true);
        }
        Self::of_library(body, None, clips)
    }

    /// A library's, from a few of its clips. `borrowed` is its rig in the character's rest pose.
    pub fn of_library(
        body: Body,
        borrowed: Option<Pose>,
        clips: impl Iterator<Item = Animation>,
    ) -> Self {
        let clips: Vec<_> = clips.map(|clip| glimpses(&body, &clip)).collect();
        let rest = Pose::rest(&body.joints);
        let first = clips.first().map_or(&rest, |poses| &poses[0]).clone();
        let known = [Some(rest.clone()), Some(Pose::bound(&body.joints)), borrowed];
        let starts = clips.iter().map(|poses| poses[0].clone());
        let neutral = known.into_iter().flatten().chain(starts).find(|pose| body.is_neutral(pose));
        let is_neutral = neutral.is_some();
        let mut stance = Self::in_pose(body, neutral.unwrap_or_else(|| first.clone()), is_neutral);

        // Clips may key an armature's axes and units, so that the rest pose is never seen.
        let body = &stance.body;
        let (up, length) = (body.standing_bearing(&rest) * DVec3::Y, body.leg_length(&first));
        let mean_up: DVec3 = clips.iter().flatten().map(|pose| body.up(pose)).sum();
        let is_rescaled = length > 0.0 && !(0.5..2.0).contains(&(length / body.leg_length(&rest)));
        let rest_holds = body.is_neutral(&rest) && mean_up.dot(up) >= mean_up.y && !is_rescaled;
        stance.leg_length = if is_rescaled { length } else { body.leg_length(&rest) };
        stance.heading =
            if rest_holds { body.standing_bearing(&rest) } else { usual_heading(body, &first) };
        stance.origin = stance.under_hips(&rest);
        if !rest_holds {
            (stance.origin.x, stance.origin.z) = (0.0, 0.0);
        }

        let mut footings: Vec<_> = clips.into_iter().map(|poses| stance.footing(poses)).collect();
        footings.sort_by(|a, b| a.ankle.total_cmp(&b.ankle));
        if let Some(usual) = footings.get(footings.len().saturating_sub(1) / 2) {
            stance.find_floor(usual, rest_holds.then_some(&rest));
        }
        stance
    }

    fn in_pose(body: Body, pose: Pose, is_neutral: bool) -> Self {
        let bearings = bearings(&body, &pose, is_neutral).into_iter().enumerate();
        let axes = bearings.map(|(joint, it)| pose.rotation(joint).inverse() * it).collect();
        let (heading, leg_length) = (body.standing_bearing(&pose), body.leg_length(&pose));
        let origin = DVec3::ZERO;
        let stance = Self { body, pose, is_neutral, axes, heading, leg_length, origin };
        Self { origin: stance.under_hips(&stance.pose), ..stance }
    }

    /// A joint's place in the standard pose's space.
    pub fn place(&self, pose: &Pose, joint: usize) -> DVec3 {
        self.heading.inverse() * pose.position(joint)
    }

    pub fn bearing(&self, pose: &Pose, joint: usize) -> DQuat {
        self.heading.inverse() * pose.rotation(joint) * self.axes[joint]
    }

    /// From one joint to another in the standard pose.
    pub fn reach(&self, from: usize, to: usize) -> DVec3 {
        let scale = self.leg_length / self.body.leg_length(&self.pose);
        (self.pose.rotation(from) * self.axes[from]).inverse() * self.pose.offset(from, to) * scale
    }

    /// How high an ankle would be if the lowest part of either foot were that of a flat foot.
    pub fn sole(&self, with_toes: bool, place: impl Fn(usize) -> DVec3) -> f64 {
        let heights = self.body.legs.iter().flat_map(|leg| {
            let toes = leg.toes.filter(|_| with_toes);
            let toes = toes.map(|toes| place(toes).y - self.reach(leg.foot, toes).y);
            toes.into_iter().chain([place(leg.foot).y])
        });
        heights.fold(f64::INFINITY, f64::min)
    }

    fn lower_ankle(&self, pose: &Pose) -> f64 {
        let [left, right] = self.body.feet().map(|foot| self.place(pose, foot).y);
        left.min(right)
    }

    fn under_hips(&self, pose: &Pose) -> DVec3 {
        (self.heading.inverse() * pose.midpoint(self.body.thighs())).with_y(self.lower_ankle(pose))
    }

    fn footing(&self, mut poses: Vec<Pose>) -> Footing {
        let sole = |pose: &Pose| self.sole(self.is_neutral, |joint| self.place(pose, joint));
        poses.sort_by(|a, b| sole(a).total_cmp(&sole(b)));
        let down = &poses[poses.len() / 10];
        let hips = self.heading.inverse() * down.midpoint(self.body.thighs());
        let flat = self.body.legs.each_ref().map(|leg| {
            let joints = [leg.foot, leg.toes.or(self.body.tips[leg.foot]).unwrap_or(leg.foot)];
            // The toes stay down while the heel rises, and the heel while they fall.
            let height = |pose: &Pose| joints.map(|it| self.place(pose, it).y).iter().sum::<f64>();
            poses.iter().min_by(|a, b| height(a).total_cmp(&height(b))).unwrap_or(down).clone()
        });
        let ankle = sole(down);
        let stands = hips.y - ankle > 0.8 * self.leg_length;
        let is_steady = sole(&poses[poses.len() / 2]) - ankle < 0.05 * self.leg_length;
        Footing { ankle, stands, is_steady, flat }
    }

    /// `rest` is the rest pose, if it stands as the clips do.
    fn find_floor(&mut self, usual: &Footing, rest: Option<&Pose>) {
        let leg = self.leg_length;
        let is_on_floor = rest.is_some_and(|rest| {
            let Some(toe) = self.lowest_toe(rest) else {
                return (0.0..0.16 * leg).contains(&self.origin.y);
            };
            (-0.04 * leg..0.1 * leg).contains(&toe)
        });
        // A capture's floor is seldom quite its skeleton's. A clip that is far above it is meant so.
        let gap = (usual.ankle - self.origin.y) / leg;
        let is_off = gap < -0.1 || (usual.is_steady && gap.abs() > 0.015 && gap < 0.12);
        if is_on_floor && !(usual.stands && is_off) {
            return;
        }
        // Clips that only fly or swim have no footing, and the floor is then at zero.
        let is_grounded = usual.stands || (-0.1 * leg..0.45 * leg).contains(&usual.ankle);
        self.origin.y = if is_grounded { usual.ankle } else { 0.1 * leg };
        if is_grounded && !self.is_neutral {
            for (side, pose) in usual.flat.iter().enumerate() {
                let standing = upright(self.heading * DVec3::Y, self.body.left(pose));
                let (flat, leg) =
                    (flat_foot(&self.body, pose, side, standing), &self.body.legs[side]);
                for joint in [leg.foot].into_iter().chain(leg.toes) {
                    self.axes[joint] = pose.rotation(joint).inverse() * flat;
                }
            }
        }
    }

    /// The height of the lowest joint past the ankles, if there is one.
    fn lowest_toe(&self, pose: &Pose) -> Option<f64> {
        let tips = &self.body.tips;
        let past = self.body.legs.iter().flat_map(|leg| {
            [leg.toes, tips[leg.foot], leg.toes.and_then(|toes| tips[toes])].into_iter().flatten()
        });
        past.map(|joint| self.place(pose, joint).y).reduce(f64::min)
    }
}

/// Poses spread over a clip, from its first.
fn glimpses(body: &Body, clip: &Animation) -> Vec<Pose> {
    let (start, seconds) = (clip.start(), clip.duration() - clip.start());
    let steps = ((seconds * 30.0) as usize).clamp(1, 120);
    let time = |step: usize| start + seconds * step as f32 / steps as f32;
    (0..=steps).map(|step| Pose::at(&body.joints, clip, time(step))).collect()
}

/// Upright, and along an axis. Hips swing far in a fighting stance, so files that face along X,
/// which are rare, have to be plain about it.
fn usual_heading(body: &Body, pose: &Pose) -> DQuat {
    let left = body.left(pose).with_y(0.0);
    let is_sideways = degrees_between(left.abs(), DVec3::Z) < 20.0;
    upright(DVec3::Y, snap(if is_sideways { left } else { left.with_z(0.0) }, 90.0))
}
