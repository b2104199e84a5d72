//! How alike two humanoids' rigs are.

use super::by_name::namesakes;
use super::humanoid::{Body, Stance};
use super::math::{degrees_apart, degrees_between};
use super::parts::lineage;
use super::pose::Pose;

/// Whether the library's tracks mean the same on the character: its parts have the same names,
/// hierarchy, bones and axes. `follows` has the library's joint for each of the character's.
pub(super) fn is_one_skeleton(own: &Body, its: &Body, follows: &[Option<usize>]) -> bool {
    let [rest, other] = [own, its].map(|body| Pose::rest(&body.joints));
    // If either rests in a frame of some motion, only the bones can be compared.
    let are_neutral = own.is_neutral(&rest) && its.is_neutral(&other);
    let is_alike = |joint: usize| {
        let Some(from) = follows[joint] else { return false };
        let [mine, theirs] = [rest.locals[joint], other.locals[from]];
        let is_bone = joint > own.hips;
        // A pack's files are often from versions of its rig whose fingers differ a little.
        let is_finger = own.arms.iter().flat_map(|arm| &arm.fingers).any(|it| it.contains(&joint));
        let allowed = if is_bone && !is_finger { 0.01 } else { 0.05 } * own.leg_length(&rest);
        let matrix = rest.frame(own.joints[joint].parent).matrix;
        let shift = matrix.transform_vector3(mine.translation - theirs.translation).length();
        own.joints[joint].parent.map(|parent| follows[parent]) == its.joints[from].parent.map(Some)
            && mine.scale.distance(theirs.scale) < 0.01 * mine.scale.length()
            && (shift < allowed || !(is_bone || are_neutral))
            && (!are_neutral || degrees_apart(mine.rotation, theirs.rotation) < 1.0)
    };
    let offered = its.parts.named();
    let shared =
        own.parts.named().into_iter().filter(|(part, _)| offered.iter().any(|it| it.0 == *part));
    shared.flat_map(|(_, joint)| lineage(&own.joints, joint)).all(is_alike)
}

/// The library's rig in the character's neutral pose, if its bones have the same names and axes.
/// They may have other lengths.
pub(super) fn borrowed_pose(own: &Stance, its: &Body) -> Option<Pose> {
    let namesakes = namesakes(&its.joints, &own.body.joints, &[]);
    let pose = Pose::turned(&its.joints, |joint| Some(own.pose.rotation(namesakes[joint]?)));
    let agrees = |[from, to]: [usize; 2]| {
        namesakes[from].zip(namesakes[to]).is_some_and(|(start, end)| {
            degrees_between(pose.offset(from, to), own.pose.offset(start, end)) < 15.0
        })
    };
    let arms = its
        .arms
        .iter()
        .flat_map(|it| [[it.upper, it.lower], [it.lower, it.hand.unwrap_or(it.upper)]]);
    let legs = its.legs.iter().flat_map(|it| {
        [[it.upper, it.lower], [it.lower, it.foot], [it.foot, it.toes.unwrap_or(it.lower)]]
    });
    let across = [its.thighs(), its.shoulders()];
    (own.is_neutral && arms.chain(legs).chain(across).all(agrees)).then_some(pose)
}
