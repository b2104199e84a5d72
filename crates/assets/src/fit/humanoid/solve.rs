//! Poses the character as the library is posed, for one frame.

use glam::{DQuat, DVec3};

use super::bearings::{DOWN, outwards};
use super::links::Links;
use super::stance::Stance;
use crate::fit::math::{about, aim, slerp, twist};
use crate::fit::parts::lineage;
use crate::fit::pose::{Local, Pose};

/// What a frame asks of one of the character's joints, in the standard pose's space.
#[derive(Clone, Copy, Default)]
pub(super) struct Goal {
    pub bearing: Option<DQuat>,
    pub place: Option<DVec3>,
}

/// An arm or a leg, in either rig.
struct Limb<'a> {
    /// What it hangs from.
    base: usize,
    bones: [usize; 2],
    end: Option<usize>,
    twists: &'a [Vec<usize>; 2],
    /// The way that it points in the standard pose.
    along: DVec3,
}

fn limbs(stance: &Stance) -> impl Iterator<Item = Limb<'_>> {
    let body = &stance.body;
    let arms = body.arms.iter().enumerate().map(|(side, arm)| Limb {
        base: body.chest(),
        bones: [arm.upper, arm.lower],
        end: arm.hand,
        twists: &arm.twists,
        along: outwards(side),
    });
    arms.chain(body.legs.iter().map(|leg| Limb {
        base: body.hips,
        bones: [leg.upper, leg.lower],
        end: Some(leg.foot),
        twists: &leg.twists,
        along: DOWN,
    }))
}

pub(super) struct Solver<'a> {
    pub own: &'a Stance,
    pub its: &'a Stance,
    pub links: &'a Links,
}

impl Solver<'_> {
    /// The character's units for each of the library's.
    pub fn scale(&self) -> f64 {
        self.own.leg_length / self.its.leg_length
    }

    /// The bearing of every joint that follows the library, and the place of every part.
    pub fn goals(&self, pose: &Pose) -> Vec<Goal> {
        let offered = self.offered(pose);
        let mut goals = vec![Goal::default(); self.own.body.joints.len()];
        for link in &self.links.list {
            let [first, second] = link.from.map(|from| offered[from]);
            goals[link.joint].bearing = Some(slerp(first, second, link.share));
        }
        for (own, its) in limbs(self.own).zip(limbs(self.its)) {
            self.spread_twist(&own, !its.twists[1].is_empty(), &mut goals);
        }
        for &[from, joint] in &self.links.extras {
            goals[joint].bearing = Some(offered[from]);
        }
        for link in &self.links.list {
            let place = link.anchor.and_then(|anchor| self.hung(&goals, anchor, link.joint));
            goals[link.joint].place = Some(place.unwrap_or_default());
        }
        let shift = self.shift(pose, &goals);
        goals.iter_mut().flat_map(|goal| &mut goal.place).for_each(|place| *place += shift);
        goals
    }

    /// The library's bearings. A limb's follow its joints' places, which keys may move too.
    fn offered(&self, pose: &Pose) -> Vec<DQuat> {
        let mut offered: Vec<_> =
            (0..pose.locals.len()).map(|it| self.its.bearing(pose, it)).collect();
        for Limb { bones: [upper, lower], end, twists, along, .. } in limbs(self.its) {
            let bone = |from, to| self.its.place(pose, to) - self.its.place(pose, from);
            for &joint in twists[0].iter().chain([&upper]) {
                offered[joint] = aim(offered[joint], along, bone(upper, lower));
            }
            end.inspect(|&end| offered[lower] = aim(offered[lower], along, bone(lower, end)));
        }
        offered
    }

    /// Where a joint is, if it stays as it was built on its anchor.
    fn hung(&self, goals: &[Goal], anchor: usize, joint: usize) -> Option<DVec3> {
        Some(goals[anchor].place? + goals[anchor].bearing? * self.own.reach(anchor, joint))
    }

    /// A twist joint takes as much of the roll between two joints as it is far along the bone.
    fn spread_twist(&self, limb: &Limb, library_has_twists: bool, goals: &mut [Goal]) {
        let (own, [upper, lower]) = (self.own, limb.bones);
        let roll = |from: usize, to: usize| {
            let at_rest = own.bearing(&own.pose, from).inverse() * own.bearing(&own.pose, to);
            let now = goals[from].bearing?.inverse() * goals[to].bearing?;
            Some(twist(now, limb.along) - twist(at_rest, limb.along))
        };
        let at_base = roll(limb.base, upper).unwrap_or(0.0);
        let at_end = limb.end.and_then(|end| roll(lower, end)).unwrap_or(0.0);
        let mut turn = |joint: usize, bone: usize, radians: f64| {
            goals[joint].bearing = goals[bone].bearing.map(|it| it * about(limb.along, radians));
        };
        let share = |bone: usize, next: usize, joint: usize| {
            let whole = own.pose.offset(bone, next);
            own.pose.offset(bone, joint).dot(whole) / whole.length_squared().max(1e-30)
        };
        for (list, &joint) in (0..2).flat_map(|it| limb.twists[it].iter().map(move |j| (it, j))) {
            let is_in_chain = lineage(&own.body.joints, lower).any(|above| above == joint);
            match limb.end {
                Some(end) if list == 1 || share(upper, lower, joint) > 0.99 => {
                    turn(joint, lower, share(lower, end, joint).clamp(0.0, 1.0) * at_end);
                }
                _ if is_in_chain => {}
                _ => turn(joint, upper, (share(upper, lower, joint).max(0.0) - 1.0) * at_base),
            }
        }
        if library_has_twists && limb.twists[1].is_empty() {
            // The wrist would have to take it all, and wring the mesh.
            turn(lower, lower, at_end / 2.0);
        }
    }

    /// Takes the hips to their place: travel in proportion, and the lowest foot as far above the
    /// floor, in legs, as the library's is.
    fn shift(&self, pose: &Pose, goals: &[Goal]) -> DVec3 {
        let Self { own, its, .. } = *self;
        let own_place = |joint: usize| goals[joint].place.unwrap_or_default();
        let its_place = |joint: usize| its.place(pose, joint);
        let middle = |[a, b]: [DVec3; 2]| a.midpoint(b);
        let travel = (middle(its.body.thighs().map(its_place)) - its.origin) * self.scale();
        let level = own.origin + travel - middle(own.body.thighs().map(own_place));

        let has_toes = own.body.legs.iter().chain(&its.body.legs).all(|leg| leg.toes.is_some());
        let lift = (its.sole(has_toes, its_place) - its.origin.y) * self.scale();
        level.with_y(own.origin.y + lift - own.sole(has_toes, own_place))
    }

    /// Meets the goals from the top down. A joint keeps its own offset from its parent unless it is
    /// among those that `move`.
    pub fn pose(&self, goals: &[Goal], moves: &[bool]) -> Vec<Local> {
        let (own, joints) = (self.own, &self.own.body.joints);
        let mut pose = Pose { locals: Vec::new(), placed: Vec::new() };
        for (index, (joint, goal)) in joints.iter().zip(goals).enumerate() {
            let (parent, mut local) = (pose.frame(joint.parent), Local::at_rest(joint));
            if let Some(bearing) = goal.bearing {
                local.turn_to(own.heading * bearing * own.axes[index].inverse(), &parent);
            }
            if let Some(place) = goal.place.filter(|_| moves[index]) {
                local.move_to(own.heading * place, &parent);
            }
            pose.placed.push(parent.child(&local));
            pose.locals.push(local);
        }
        pose.locals
    }
}
