//! Walking, running and stepping aside, on the spot. The left foot lands at phase 0, and the right at 0.5.

use crate::math::{cosine, ease, hermite, sine};
use crate::pose::{Foot, Pose};
use crate::skeleton::SIDES;

pub struct Gait {
    pub seconds: f32,
    /// The floor passes under a planted foot at this many metres a second.
    pub speed: f32,
    /// The part of the cycle that a foot spends on the floor.
    pub stance: f32,
    /// How far ahead a foot lands.
    reach: f32,
    lift: f32,
    /// A foot's pitch as it lands and as it leaves.
    roll: [f32; 2],
    /// The hips' mean drop, and their rise above that in the middle of a stance.
    bounce: [f32; 2],
    lean: f32,
    twist: f32,
    arm_swing: f32,
    elbow: f32,
}

pub const WALK: Gait = Gait {
    seconds: 1.0,
    speed: 1.4,
    stance: 0.6,
    reach: 0.34,
    lift: 0.05,
    roll: [-20.0, 48.0],
    bounce: [0.034, 0.022],
    lean: 3.0,
    twist: 7.0,
    arm_swing: 24.0,
    elbow: 22.0,
};

pub const RUN: Gait = Gait {
    seconds: 0.7,
    speed: 4.0,
    stance: 0.3,
    reach: 0.27,
    lift: 0.3,
    roll: [-8.0, 58.0],
    bounce: [0.055, -0.04],
    lean: 14.0,
    twist: 11.0,
    arm_swing: 46.0,
    elbow: 82.0,
};

/// Played backwards, so that the toe lands first.
pub const BACKPEDAL: Gait =
    Gait { speed: 1.0, reach: 0.22, roll: [-8.0, 30.0], lean: 6.0, arm_swing: 16.0, ..WALK };

/// Played across the body, in steps so short that the feet never cross.
pub const SIDESTEP: Gait = Gait {
    seconds: 0.8,
    speed: 0.6,
    stance: 0.6,
    reach: 0.144,
    lift: 0.07,
    roll: [0.0; 2],
    bounce: [0.06, 0.008],
    lean: 6.0,
    twist: 0.0,
    arm_swing: 0.0,
    elbow: 35.0,
};

impl Gait {
    pub fn backwards(&self, phase: f32) -> Pose {
        self.pose(1.0 + self.stance - phase)
    }

    /// Towards the character's left if `heading` is 1, and its right if -1.
    pub fn sideways(&self, heading: f32, phase: f32) -> Pose {
        const OUTWARDS: f32 = 0.21;
        let mut pose = self.pose(phase);
        for (foot, side) in pose.feet.iter_mut().zip(SIDES) {
            let [_, along, lift, _] = *foot;
            *foot = [OUTWARDS + along * heading * side.outward, 0.0, lift, 0.0];
        }
        pose
    }

    pub fn pose(&self, phase: f32) -> Pose {
        let [drop, rise] = self.bounce;
        let from_mid_stance = phase - self.stance / 2.0;
        let (left_ahead, on_left) = (-sine(from_mid_stance + 0.05), cosine(from_mid_stance));
        let arm = |ahead: f32, wrist| {
            [self.arm_swing * (ahead - 0.15), 9.0, -6.0, self.elbow + 12.0 * ahead, wrist]
        };
        Pose {
            travel: 0.0,
            hips: [0.016 * on_left, rise * cosine(2.0 * from_mid_stance) - drop, 0.0],
            pelvis: [self.lean / 2.0, -self.twist * left_ahead, 2.0 * on_left],
            torso: [self.lean / 2.0, 2.2 * self.twist * left_ahead, -3.0 * on_left],
            gaze: [self.lean / 3.0, 0.0, 0.0],
            arms: [arm(-left_ahead, 0.0), arm(0.8 * left_ahead, 45.0)],
            feet: [phase, phase + 0.5].map(|phase| self.foot(phase % 1.0)),
        }
    }

    fn foot(&self, phase: f32) -> Foot {
        const OUTWARDS: f32 = 0.08;
        let (stride, [landing, leaving]) = (self.speed * self.seconds, self.roll);
        if phase < self.stance {
            let t = phase / self.stance;
            let pitch = landing * (1.0 - ease(0.0, 0.25, t)) + leaving * ease(0.45, 1.1, t);
            return [OUTWARDS, self.reach - stride * phase, 0.0, pitch];
        }
        let t = (phase - self.stance) / (1.0 - self.stance);
        let floor = -stride * (1.0 - self.stance);
        let ends = [self.reach - stride * self.stance, self.reach];
        let forwards = hermite(ends, [0.6 * floor, 0.5 * floor], t);
        // The heel kicks up early in the swing.
        let lift = self.lift * sine((t + 0.45 * t * (1.0 - t)) / 2.0);
        let pitch = hermite([leaving * ease(0.45, 1.1, 1.0), landing], [500.0 * self.lift, 0.0], t);
        [OUTWARDS, forwards, lift, pitch]
    }
}
