//! An animator's controls, and how they turn the joints. Metres and degrees.

use std::array;

use crate::math::{Turn, Vector, add, hermite, length, sub};
use crate::skeleton::{
    CHEST, HEAD, HEEL, HIPS, JOINTS, LEG_BONE, NECK, SIDES, SPINE, Side, TOE, offset,
};

/// The swing forwards, the spread sideways, the turn outwards about the vertical, the bend of the
/// elbow, and the tilt of the wrist that brings the sword into line with the forearm.
pub type Arm = [f32; 5];

/// A place on the floor (outwards and forwards), the lift off it, and the pitch. A foot rolls over
/// its toe or its heel, so one that keeps its place neither slides nor sinks.
pub type Foot = [f32; 4];

#[derive(Clone, Copy)]
pub struct Pose {
    /// How far forwards the root has gone. The feet do not go with it.
    pub travel: f32,
    /// From where they rest.
    pub hips: Vector,
    /// Pitch, yaw and roll.
    pub pelvis: Vector,
    /// Pitch, yaw and roll, on top of the pelvis's.
    pub torso: Vector,
    /// Pitch, yaw and roll in the world, so that the gaze holds while the body moves.
    pub gaze: Vector,
    /// Left, then right.
    pub arms: [Arm; 2],
    /// Left, then right.
    pub feet: [Foot; 2],
}

impl Pose {
    /// The pose at `phase` on a smooth curve through `keys`, whose phases run from 0 to 1.
    pub fn along(keys: &[(f32, Self)], phase: f32) -> Self {
        let mut pose = keys[0].1;
        for (index, control) in pose.controls().enumerate() {
            let read = |&(at, mut key): &(f32, Self)| Some((at, *key.controls().nth(index)?));
            *control = spline(&keys.iter().filter_map(read).collect::<Vec<_>>(), phase);
        }
        pose
    }

    fn controls(&mut self) -> impl Iterator<Item = &mut f32> {
        let Self { travel, hips, pelvis, torso, gaze, arms, feet } = self;
        let body = [hips, pelvis, torso, gaze].into_iter().flatten();
        body.chain(arms.as_flattened_mut()).chain(feet.as_flattened_mut()).chain([travel])
    }

    /// Each joint's rotation, relative to its parent.
    pub fn turns(&self) -> [Turn; JOINTS.len()] {
        let mut turns = [Turn::NONE; JOINTS.len()];
        let neck = sub(self.gaze, add(self.pelvis, self.torso));
        let half = |angles: Vector| Turn::from_angles(angles.map(|angle| angle / 2.0));
        turns[HIPS] = Turn::from_angles(self.pelvis);
        [turns[SPINE], turns[CHEST]] = [half(self.torso); 2];
        [turns[NECK], turns[HEAD]] = [half(neck); 2];
        for ((side, arm), foot) in SIDES.into_iter().zip(self.arms).zip(self.feet) {
            let [swing, spread, turn, elbow, wrist] = arm;
            let shoulder = Turn::from_angles([-swing, turn * side.outward, spread * side.outward]);
            let arm = [shoulder, Turn::pitch(-elbow), Turn::pitch(wrist)];
            turns[side.arm..][..3].copy_from_slice(&arm);
            turns[side.leg..][..3].copy_from_slice(&self.leg(side, foot));
        }
        turns
    }

    /// Two-bone inverse kinematics, with the knee to the front and a little out.
    fn leg(&self, side: Side, [outwards, forwards, lift, pitch]: Foot) -> [Turn; 3] {
        let (pelvis, sole) = (Turn::from_angles(self.pelvis), Turn::pitch(pitch));
        let pivot = if pitch > 0.0 { TOE } else { HEEL };
        let contact = [outwards * side.outward, lift, forwards + pivot[2] - self.travel];
        let hip = add(add(offset(HIPS), self.hips), pelvis.apply(offset(side.leg)));
        let reach @ [x, y, z] = sub(sub(contact, sole.apply(pivot)), hip);

        let bend = libm::acosf((length(reach) / (2.0 * LEG_BONE)).min(1.0)).to_degrees();
        let [sideways, backwards] = [(x, -y), (-z, length([x, y, 0.0]))]
            .map(|(opposite, adjacent)| libm::atan2f(opposite, adjacent).to_degrees());
        let splay = Turn::yaw(9.0 * side.outward);
        let thigh = Turn::roll(sideways) * Turn::pitch(backwards) * splay * Turn::pitch(-bend);
        let knee = Turn::pitch(2.0 * bend);
        [pelvis.inverse() * thigh, knee, (thigh * knee).inverse() * sole]
    }
}

/// A monotone cubic: it never overshoots, and between two equal keys it holds still.
fn spline(keys: &[(f32, f32)], at: f32) -> f32 {
    let index = keys[1..keys.len() - 1].partition_point(|&(start, _)| start <= at);
    let rate = |from: usize| match keys.get(from..).and_then(<[_]>::first_chunk) {
        Some([(t0, v0), (t1, v1)]) => (v1 - v0) / (t1 - t0),
        None => 0.0,
    };
    let [(start, from), (end, to)] = [keys[index], keys[index + 1]];
    let slopes = array::from_fn(|side| {
        let key = index + side;
        let (before, after) = (key.checked_sub(1).map_or(0.0, rate), rate(key));
        let level = before * after <= 0.0;
        if level { 0.0 } else { (end - start) * 2.0 * before * after / (before + after) }
    });
    hermite([from, to], slopes, (at - start) / (end - start))
}
