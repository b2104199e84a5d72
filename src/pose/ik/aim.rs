//! Turns each joint of a chain by its share of what is left, until the last one points at a target.

use core::f32::consts::PI;

use super::space::{Space, check_finite, turn_joint};
use super::vector::{Rotation, Vector};
use crate::Error;
use crate::pose::{ClipSet, Transform, quat};

/// A head, or a hand with a gun, and the joints that turn it to a target.
///
/// ```
/// use bitanim::pose::{ClipSet, ik::Aim};
///
/// fn look(clips: &ClipSet, pose: &mut [f32], [chest, neck, head]: [usize; 3]) -> Result<(), bitanim::Error> {
///     let chain = [(chest, 0.2), (neck, 0.3), (head, 0.5)];
///     let mut gaze = Aim::new(&chain, clips.rest_axis(head, [0.0, 0.0, 1.0])?);
///     gaze.limit = 80f32.to_radians();
///     gaze.point_at(clips, pose, [2.0, 1.5, 3.0])?;
///     Ok(())
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Aim<'a> {
    /// Joints from the top down, each with its share of the turn. Shares need not sum to 1, and
    /// joints may be skipped. The last is the one that aims, even if its share is 0.
    pub chain: &'a [(usize, f32)],
    /// The way that the last joint points, in its own space: see [`ClipSet::rest_axis`].
    pub forward: [f32; 3],
    /// Where it points from, such as the eyes, in the same space. At first, its origin.
    pub origin: [f32; 3],
    /// How far, in radians, the aim may turn from where the pose has it. At first, half a turn.
    pub limit: f32,
    /// How much of the turn is made, from 0 to 1. At first 1.
    pub weight: f32,
}

impl<'a> Aim<'a> {
    /// An aim with no limit.
    pub fn new(chain: &'a [(usize, f32)], forward: [f32; 3]) -> Self {
        Self { chain, forward, origin: [0.0; 3], limit: PI, weight: 1.0 }
    }

    /// Turns the chain towards `target`, and says whether the target is within the limit.
    /// Joints that are not one below another are [`Error::BadId`].
    pub fn point_at(
        &self,
        clips: &ClipSet,
        pose: &mut [f32],
        target: [f32; 3],
    ) -> Result<bool, Error> {
        let last = self.check(clips, pose, target)?;
        let ray_in = |pose: &[f32], ancestor| {
            let space = Space::between(clips, &|it| clips.joint(pose, it), ancestor, Some(last))?;
            Ok((space.point(Vector(self.origin)), space.vector(Vector(self.forward)).unit()))
        };
        let (origin, Some(posed)) = ray_in(pose, None)? else { return Ok(false) };
        let (target, limit) = (Vector(target), half_angle(self.limit));
        let is_within = (target - origin).unit().is_some_and(|to| !passes(posed, to, limit));

        let mut links = self.chain;
        while let [(joint, share), below @ ..] = links {
            let left: f32 = links.iter().map(|(_, share)| share.max(0.0)).sum();
            links = below;
            let above = clips.parent(*joint);
            let parent = Space::between(clips, &|it| clips.joint(pose, it), None, above)?;
            let (origin, direction) = ray_in(pose, above)?;
            // Each turn moves the origin, from which the limit is judged.
            let goal = self.restrain(parent.point(origin), posed, target, limit);
            let pivot = Vector(clips.joint(pose, *joint)?.translation);
            let turn = goal.and_then(|goal| {
                let (goal, direction) = (parent.inner_point(goal)?, direction?);
                let swing = direction.swing((goal - origin).unit()?, direction.any_side());
                if *share < left {
                    return Some(swing);
                }
                // The last to turn also makes up for how far its turn moves the origin.
                let rest =
                    hit((origin - pivot).turned(swing), direction.turned(swing), goal - pivot);
                Some(quat::multiply(rest?, swing))
            });
            if let Some(turn) = turn.filter(|_| *share > 0.0 && self.weight > 0.0) {
                turn_joint(clips, pose, *joint, turn, share / left)?;
            }
        }
        Ok(is_within)
    }

    /// The joint that aims.
    fn check(&self, clips: &ClipSet, pose: &[f32], target: [f32; 3]) -> Result<usize, Error> {
        check_finite(&[&target, &self.forward, &self.origin, &[self.limit, self.weight]])?;
        let mut last = None;
        for &(joint, share) in self.chain {
            check_finite(&[&[share]])?;
            Space::between(clips, &|it| clips.joint(pose, it), last, clips.parent(joint))?;
            last = Some(joint);
        }
        last.ok_or(Error::BadId)
    }

    /// `target`, brought round `origin` towards the `posed` direction by the limit and the weight.
    fn restrain(
        &self,
        origin: Vector,
        posed: Vector,
        target: Vector,
        limit: HalfAngle,
    ) -> Option<Vector> {
        let to = (target - origin).unit()?;
        let side = to.side_of(posed).unwrap_or(posed.any_side());
        let turn = if passes(posed, to, limit) {
            posed.cross(side).rotation(limit.sine, limit.cosine)
        } else {
            posed.swing(to, side)
        };
        let turn = quat::mix(Transform::IDENTITY.rotation, turn, self.weight.max(0.0));
        Some(origin + posed.turned(turn) * (target - origin).dot(to))
    }
}

/// The rotation about the pivot, at zero, that takes a ray through `target`, or as near as it goes.
fn hit(origin: Vector, direction: Vector, target: Vector) -> Option<Rotation> {
    let to = target.unit()?;
    // In units of the target's distance, the ray's last point at that distance from the pivot.
    let origin = origin * (1.0 / target.dot(to));
    let miss = origin.beside(direction);
    let along = libm::sqrtf((1.0 - miss.dot(miss)).max(0.0)).max(origin.dot(direction));
    let from = (miss + direction * along).unit()?;
    Some(from.swing(to, from.any_side()))
}

#[derive(Clone, Copy)]
struct HalfAngle {
    sine: f32,
    cosine: f32,
}

/// By Taylor's series, since a platform's sine would not give the same bits everywhere.
fn half_angle(angle: f32) -> HalfAngle {
    let sine = |x: f32| {
        let terms = [110.0, 72.0, 42.0, 20.0, 6.0].into_iter();
        x * terms.fold(1.0, |sum, divisor| 1.0 - x * x / divisor * sum)
    };
    let half = angle.clamp(0.0, PI) / 2.0;
    HalfAngle { sine: sine(half), cosine: sine(PI / 2.0 - half) }
}

/// Whether two unit vectors are further apart than the limit.
fn passes(from: Vector, to: Vector, limit: HalfAngle) -> bool {
    (to - from).length() * limit.cosine > (to + from).length() * limit.sine
}
