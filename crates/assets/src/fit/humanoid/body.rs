//! A rig that has all that a humanoid needs.

use std::collections::BTreeMap;

use bitanim::definition::source::Joint;
use glam::{DQuat, DVec3};

use crate::fit::math::{degrees_between, snap, upright};
use crate::fit::parts::{Arm, Kind, Leg, Parts, Tree};
use crate::fit::pose::Pose;

#[derive(Clone, Debug)]
pub(in crate::fit) struct Body {
    pub joints: Vec<Joint>,
    pub parts: Parts,
    pub hips: usize,
    pub arms: [Arm; 2],
    pub legs: [Leg; 2],
    /// For each joint, the child that marks where its bone ends.
    pub tips: Vec<Option<usize>>,
    /// Each hand's last joint, in a rig that has both a wrist and a hand.
    pub palms: [Option<usize>; 2],
}

impl Body {
    /// An error says why the rig is no humanoid.
    pub fn new(joints: &[Joint], known: &BTreeMap<String, usize>) -> Result<Self, String> {
        let parts = Parts::recognise(joints, known);
        let (Some(hips), [Some(left_arm), Some(right_arm)], [Some(left_leg), Some(right_leg)]) =
            (parts.hips, parts.arms.clone(), parts.legs.clone())
        else {
            return Err(lacks(&parts));
        };
        let tree = Tree::new(joints, known);
        let tip = |joint: usize| {
            let continues = |&child: &usize| {
                let [own, its] = [joint, child].map(|it| &tree.labels[it]);
                its.is_tip || (its.bone().is_some() && its.bone() == own.bone())
            };
            tree.children[joint].iter().copied().find(continues)
        };
        let (arms, tips) = ([left_arm, right_arm], tree.all().map(tip).collect::<Vec<_>>());
        let palms = [0, 1].map(|side| {
            tips[arms[side].hand?].filter(|&palm| tree.is(palm, Some(side), &[Kind::Hand]))
        });
        let (joints, legs) = (joints.to_vec(), [left_leg, right_leg]);
        let body = Self { joints, parts, hips, arms, legs, tips, palms };
        let rest = Pose::rest(&body.joints);
        if !body.leg_length(&rest).is_normal() {
            Err("its legs have no length".to_owned())
        } else if body.is_on_all_fours(&rest) {
            Err("it stands on four legs".to_owned())
        } else {
            Ok(body)
        }
    }

    pub fn thighs(&self) -> [usize; 2] {
        self.legs.each_ref().map(|leg| leg.upper)
    }

    pub fn feet(&self) -> [usize; 2] {
        self.legs.each_ref().map(|leg| leg.foot)
    }

    pub fn shoulders(&self) -> [usize; 2] {
        self.arms.each_ref().map(|arm| arm.upper)
    }

    pub fn twists(&self) -> impl Iterator<Item = usize> {
        let arms = self.arms.iter().flat_map(|arm| &arm.twists);
        arms.chain(self.legs.iter().flat_map(|leg| &leg.twists)).flatten().copied()
    }

    /// The joint that the arms and the neck hang from.
    pub fn chest(&self) -> usize {
        self.parts.spine.last().copied().unwrap_or(self.hips)
    }

    /// From hip to knee to ankle.
    pub fn leg_length(&self, pose: &Pose) -> f64 {
        let length = |leg: &Leg| {
            pose.offset(leg.upper, leg.lower).length() + pose.offset(leg.lower, leg.foot).length()
        };
        length(&self.legs[0]).midpoint(length(&self.legs[1]))
    }

    /// From the right hip to the left.
    pub fn left(&self, pose: &Pose) -> DVec3 {
        pose.offset(self.legs[1].upper, self.legs[0].upper)
    }

    /// From the right shoulder to the left.
    pub fn left_at_chest(&self, pose: &Pose) -> DVec3 {
        pose.offset(self.arms[1].upper, self.arms[0].upper)
    }

    /// From the ankles to the shoulders.
    pub fn up(&self, pose: &Pose) -> DVec3 {
        pose.midpoint(self.shoulders()) - pose.midpoint(self.feet())
    }

    /// From the hips to the shoulders.
    pub fn back(&self, pose: &Pose) -> DVec3 {
        pose.midpoint(self.shoulders()) - pose.midpoint(self.thighs())
    }

    /// How the body is turned, in a pose where it stands.
    pub fn standing_bearing(&self, pose: &Pose) -> DQuat {
        upright(snap(self.up(pose), 15.0), snap(self.left(pose), 3.0))
    }

    /// Whether it stands straight with both sides alike, as a rig is built: in a T, in an A, or
    /// with its arms down.
    pub fn is_neutral(&self, pose: &Pose) -> bool {
        let (left, middle) = (self.left(pose).normalize_or_zero(), pose.midpoint(self.thighs()));
        let is_even = |[a, b]: [usize; 2]| {
            let [a, b] = [a, b].map(|joint| pose.position(joint) - middle);
            a.distance(b - 2.0 * b.dot(left) * left) < 0.08 * self.leg_length(pose)
        };
        let [arm, other] = &self.arms;
        let hands = arm.hand.zip(other.hand).map(<[usize; 2]>::from);
        let knees = self.legs.each_ref().map(|leg| leg.lower);
        let pairs = [self.shoulders(), [arm.lower, other.lower], knees, self.feet()];
        let legs = middle - pose.midpoint(self.feet());
        pairs.into_iter().chain(hands).all(is_even)
            && legs.length() > 0.85 * self.leg_length(pose)
            && degrees_between(legs, self.back(pose)) < 20.0
    }

    fn is_on_all_fours(&self, pose: &Pose) -> bool {
        let hangs = |from, to| degrees_between(pose.offset(from, to), DVec3::NEG_Y) < 35.0;
        (55.0..115.0).contains(&degrees_between(self.back(pose), DVec3::Y))
            && self.legs.iter().all(|leg| hangs(leg.upper, leg.foot))
            && self.arms.iter().all(|arm| hangs(arm.upper, arm.hand.unwrap_or(arm.lower)))
    }
}

fn lacks(parts: &Parts) -> String {
    let needs = [
        ("hips", parts.hips.is_some()),
        ("left arm", parts.arms[0].is_some()),
        ("right arm", parts.arms[1].is_some()),
        ("left leg", parts.legs[0].is_some()),
        ("right leg", parts.legs[1].is_some()),
    ];
    let missing: Vec<_> = needs.iter().filter(|(_, has)| !has).map(|&(name, _)| name).collect();
    format!("its joints' names show no {}", missing.join(", no "))
}
