//! Reads from a pose how far each part is turned from the standard pose.

use glam::{DQuat, DVec3};

use super::body::Body;
use crate::fit::math::{
    about, aim, degrees_apart, degrees_between, nearest_axis, roll, slerp, square_turns, upright,
};
use crate::fit::pose::Pose;

/// The way that an arm points in the standard pose.
pub(super) fn outwards(side: usize) -> DVec3 {
    [DVec3::X, DVec3::NEG_X][side]
}

/// The way that a leg does.
pub(super) const DOWN: DVec3 = DVec3::NEG_Y;

/// Each joint's bearing in `pose`. A joint that is no part has its parent's.
pub(super) fn bearings(body: &Body, pose: &Pose, is_neutral: bool) -> Vec<DQuat> {
    let mut reader = Reader { body, pose, is_neutral, found: vec![None; body.joints.len()] };
    let [hips, chest] = if is_neutral { reader.straight_trunk() } else { reader.bent_trunk() };
    for side in 0..2 {
        reader.arm(side, chest);
        reader.leg(side, hips);
    }
    let mut all: Vec<DQuat> = Vec::new();
    for (found, joint) in reader.found.into_iter().zip(&body.joints) {
        all.push(found.or(joint.parent.map(|parent| all[parent])).unwrap_or(hips));
    }
    all
}

/// The bearing of a foot that is flat, for a body whose bearing is `standing`.
pub(super) fn flat_foot(body: &Body, pose: &Pose, side: usize, standing: DQuat) -> DQuat {
    let leg = &body.legs[side];
    let Some(toes) = leg.toes.or(body.tips[leg.foot]) else { return standing };
    let ahead = pose.offset(leg.foot, toes);
    // Toes that are nearly under the ankle say nothing of its heading.
    let is_telling = degrees_between(ahead, standing * DOWN) > 20.0;
    let heading = if is_telling { roll(standing, DVec3::Y, DVec3::Z, ahead) } else { 0.0 };
    standing * about(DVec3::Y, heading)
}

struct Reader<'a> {
    body: &'a Body,
    pose: &'a Pose,
    is_neutral: bool,
    found: Vec<Option<DQuat>>,
}

impl Reader<'_> {
    /// Each rig keeps the curve that its spine was built with. Gives the hips' and the chest's.
    fn straight_trunk(&mut self) -> [DQuat; 2] {
        let standing = self.body.standing_bearing(self.pose);
        for joint in self.trunk() {
            self.found[joint] = Some(standing);
        }
        [standing; 2]
    }

    /// In a frame of some motion, the bones give a guess. Most rigs' joints have axes that are
    /// square to the body, and those make it exact.
    fn bent_trunk(&mut self) -> [DQuat; 2] {
        let Self { body, pose, .. } = *self;
        let (trunk, back) = (self.trunk(), body.back(pose));
        let ends = [body.left(pose), body.left_at_chest(pose)].map(|left| upright(back, left));
        let left_in_hips = pose.rotation(body.hips).inverse() * body.left(pose);
        let is_square = degrees_between(left_in_hips, nearest_axis(left_in_hips)) < 3.0;
        let mut bearing = ends[0];
        for (at, &joint) in trunk.iter().enumerate() {
            if at <= body.parts.spine.len() {
                bearing = slerp(ends[0], ends[1], at as f64 / body.parts.spine.len().max(1) as f64);
            }
            let onwards = trunk[at + 1..].iter().chain(&body.tips[joint]);
            let mut bones = onwards.map(|&next| pose.offset(joint, next));
            if let Some(bone) = bones.find(|bone| bone.length() > 0.1 * back.length()) {
                bearing = aim(bearing, DVec3::Y, bone);
            }
            let rotation = pose.rotation(joint);
            let square = rotation * square_turns(rotation.inverse() * bearing)[0];
            if is_square && degrees_apart(square, bearing) < 50.0 {
                bearing = square;
            }
            self.found[joint] = Some(bearing);
        }
        [body.hips, body.chest()].map(|joint| self.found[joint].unwrap_or(bearing))
    }

    fn trunk(&self) -> Vec<usize> {
        let parts = &self.body.parts;
        [parts.hips.as_slice(), &parts.spine, &parts.neck, parts.head.as_slice()].concat()
    }

    /// The bearings of two bones whose joint bends towards `bend`.
    fn limb(
        &mut self,
        bones: [usize; 2],
        end: Option<usize>,
        from: DQuat,
        axes: [DVec3; 2],
    ) -> DQuat {
        let ([upper, lower], [along, bend]) = (bones, axes);
        let first = self.pose.offset(upper, lower);
        let second = end.map_or(first, |end| self.pose.offset(lower, end));
        let mut bearing = aim(from, along, first);
        // A joint that is clearly bent shows which way its hinge lies.
        let trust = ((degrees_between(first, second) - 10.0) / 15.0).clamp(0.0, 1.0);
        let turn = roll(bearing, along, bend, second);
        if !self.is_neutral || turn.abs() < 90.0_f64.to_radians() {
            bearing *= about(along, trust * turn);
        }
        self.found[upper] = Some(bearing);
        *self.found[lower].insert(aim(bearing, along, second))
    }

    fn arm(&mut self, side: usize, chest: DQuat) {
        let Self { body, pose, .. } = *self;
        let (arm, along) = (&body.arms[side], outwards(side));
        arm.shoulder.inspect(|&joint| self.found[joint] = Some(chest));
        let knuckles: Vec<_> =
            arm.fingers[1..].iter().filter_map(|it| it.first()).copied().collect();
        let wrist = arm.hand.or(knuckles.first().copied()).or(body.tips[arm.lower]);
        let mut bearing = self.limb([arm.upper, arm.lower], wrist, chest, [along, DVec3::Z]);
        if let Some(hand) = arm.hand {
            let forearm = pose.offset(arm.lower, hand);
            let to_knuckles = knuckles.iter().map(|&it| pose.offset(hand, it)).reduce(|a, b| a + b);
            let bone = to_knuckles.unwrap_or_else(|| self.last_bone(arm.lower, hand));
            bearing = aim(bearing, along, bone);
            if let [index, .., little] = knuckles[..] {
                bearing *= about(along, roll(bearing, along, DVec3::Z, pose.offset(little, index)));
            }
            self.found[hand] = Some(bearing);
            if self.is_neutral {
                // The mesh was bound with no twist at the wrist, whichever way the palm faces.
                self.found[arm.lower] = Some(aim(bearing, along, forearm));
            }
        }
        let thumb = (along + DVec3::new(0.0, -0.4, 0.8)).normalize();
        for (finger, joints) in arm.fingers.iter().enumerate() {
            let (mut bearing, mut before) = (bearing, arm.hand.unwrap_or(arm.lower));
            for (at, &joint) in joints.iter().enumerate() {
                let next = joints.get(at + 1).map(|&next| pose.offset(joint, next));
                let bone = next.unwrap_or_else(|| self.last_bone(before, joint));
                bearing = aim(bearing, if finger == 0 { thumb } else { along }, bone);
                (self.found[joint], before) = (Some(bearing), joint);
            }
        }
    }

    /// The direction of a bone that may have no joint at its end. It then runs along the same axis
    /// of its joint as the bone before it does, if that is an axis and a likely way.
    fn last_bone(&self, before: usize, joint: usize) -> DVec3 {
        let Self { body, pose, .. } = *self;
        let previous = pose.offset(before, joint);
        let to_tip = body.tips[joint].map(|tip| pose.offset(joint, tip));
        let local = pose.rotation(before).inverse() * previous;
        let along_axis = (degrees_between(local, nearest_axis(local)) < 2.0)
            .then(|| pose.rotation(joint) * local);
        let limit = if self.is_neutral { 45.0 } else { 80.0 };
        let is_likely = |bone: &DVec3| {
            bone.length() > 0.01 * previous.length() && degrees_between(*bone, previous) < limit
        };
        to_tip.into_iter().chain(along_axis).find(is_likely).unwrap_or(previous)
    }

    fn leg(&mut self, side: usize, hips: DQuat) {
        let Self { body, pose, .. } = *self;
        let leg = &body.legs[side];
        let shin = self.limb([leg.upper, leg.lower], Some(leg.foot), hips, [DOWN, DVec3::NEG_Z]);
        // Legs that are spread wide, as in some mocap skeletons, were turned with their feet.
        let is_spread = (hips.inverse() * shin * DOWN).x.abs() > 0.26;
        let is_flat = self.is_neutral && !is_spread;
        self.found[leg.foot] = Some(flat_foot(body, pose, side, if is_flat { hips } else { shin }));
    }
}
