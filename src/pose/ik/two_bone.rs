//! Bends a limb until its tip is as far off as the target, then swings it there.

use super::space::{Space, check_finite, turn_joint};
use super::vector::{Rotation, Vector};
use crate::Error;
use crate::pose::{ClipSet, Transform, quat};

/// Below this sine of its bend, a limb is too straight to be sure which way it bends.
const NEARLY_STRAIGHT: f32 = 0.2;
/// Halvings of the range of a bend, one for each bit of an `f32`.
const HALVINGS: usize = 24;

/// An arm or a leg, whose end can be put on a target. It turns `upper` and `middle`, and no other.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TwoBone {
    /// The shoulder or the hip.
    pub upper: usize,
    /// The elbow or the knee, anywhere below `upper`: twist joints may lie between.
    pub middle: usize,
    /// The wrist or the ankle, anywhere below `middle`. In a rig that has none, `middle` again.
    pub end: usize,
    /// The point that goes to the target, in the space of `end`. At first, its origin.
    pub tip: [f32; 3],
    /// A point in model space for `middle` to point towards. With none, it points as in the pose.
    pub pole: Option<[f32; 3]>,
    /// The last share of the limb's length, over which it eases towards straight and lags behind
    /// the target, so that the knee does not snap. At first 0, and 0.03 suits a leg.
    pub softness: f32,
    /// How much of the change is made, from 0 to 1. At first 1.
    pub weight: f32,
}

impl TwoBone {
    /// The limb with those joints.
    pub fn new(upper: usize, middle: usize, end: usize) -> Self {
        Self { upper, middle, end, tip: [0.0; 3], pole: None, softness: 0.0, weight: 1.0 }
    }

    /// Brings the tip to `target`, or as near as it goes, and says whether the target is in reach.
    /// Joints that are not one below another are [`Error::BadId`].
    pub fn reach(
        &self,
        clips: &ClipSet,
        pose: &mut [f32],
        target: [f32; 3],
    ) -> Result<bool, Error> {
        let pole = self.pole.as_slice().as_flattened();
        check_finite(&[&target, pole, &self.tip, &[self.softness, self.weight]])?;
        let local = |joint| clips.joint(pose, joint);
        let limb = Limb::new(self, clips, &local)?;
        let parent = Space::between(clips, &local, None, clips.parent(self.upper))?;
        let from_root = |point| Some(parent.inner_point(Vector(point))? - limb.root);
        let Some(target) = from_root(target) else { return Ok(false) };
        let pole = self.pole.and_then(from_root);

        let hinge = limb.hinge(|straight| {
            // A knee that points at the pole has its shin go the other way.
            let away =
                pole.and_then(|pole| limb.space.inner_vector(pole * -1.0)?.side_of(straight));
            away.or_else(|| {
                let at_rest = Limb::new(self, clips, &|joint| clips.rest_joint(joint)).ok()?;
                at_rest.lower.side_of(straight)
            })
        });
        let (shortest, longest) = (hinge.tip(1.0).length(), hinge.tip(0.0).length());
        let bend = hinge.bend_for(soften(target.length(), longest, self.softness));
        let swing = hinge.swing(bend, target, pole);
        turn_joint(clips, pose, self.middle, hinge.turn(bend), self.weight)?;
        turn_joint(clips, pose, self.upper, swing, self.weight)?;
        Ok((shortest..=longest).contains(&target.length()))
    }
}

/// A limb as a pose has it.
#[derive(Clone, Copy)]
struct Limb {
    /// The upper joint, in its parent's space.
    root: Vector,
    /// From there to the middle joint.
    upper: Vector,
    /// The space that the middle joint turns in, within that same one.
    space: Space,
    /// From the middle joint to the tip, in `space`.
    lower: Vector,
}

impl Limb {
    fn new(
        job: &TwoBone,
        clips: &ClipSet,
        local: &dyn Fn(usize) -> Result<Transform, Error>,
    ) -> Result<Self, Error> {
        let between = |ancestor, joint| Space::between(clips, local, Some(ancestor), joint);
        let (upper, middle) = (Space::from(local(job.upper)?), Space::from(local(job.middle)?));
        let space = upper.times(between(job.upper, clips.parent(job.middle))?);
        Ok(Self {
            root: upper.origin,
            upper: space.point(middle.origin) - upper.origin,
            space,
            lower: middle.vector(between(job.middle, Some(job.end))?.point(Vector(job.tip))),
        })
    }

    /// The plane that it is bent in. The straighter it is, the more it heeds `hint`, which gives
    /// the side of the upper bone that the lower one should go to.
    fn hinge(self, hint: impl FnOnce(Vector) -> Option<Vector>) -> Hinge {
        let (upper, lower) = (self.space.inner_vector(self.upper), self.lower.unit());
        let straight = upper.and_then(Vector::unit).or(lower).unwrap_or(Vector([0.0, 1.0, 0.0]));
        let mut side = lower.unwrap_or(straight).beside(straight);
        let doubt = NEARLY_STRAIGHT - side.length();
        if doubt > 0.0 {
            side = side + hint(straight).unwrap_or(straight.any_side()) * (2.0 * doubt);
        }
        Hinge { limb: self, straight, side: side.side_of(straight).unwrap_or(straight.any_side()) }
    }
}

/// A limb that can bend. A *bend* runs from 0, straight, to 1, folded: the sine and the cosine of
/// half its angle are as `bend` to `1 - bend`.
struct Hinge {
    limb: Limb,
    /// The lower bone's direction when the limb is straight, and when it is bent square.
    straight: Vector,
    side: Vector,
}

impl Hinge {
    /// From the upper joint to the tip.
    fn tip(&self, bend: f32) -> Vector {
        let (sine, cosine) = (bend, 1.0 - bend);
        let along = self.straight * (cosine - sine) + self.side * (2.0 * sine * cosine);
        let length = self.limb.lower.length() / (sine * sine + cosine * cosine);
        self.limb.upper + self.limb.space.vector(along * length)
    }

    /// The law of cosines would miss where the upper joint is scaled unevenly, so this bisects.
    fn bend_for(&self, distance: f32) -> f32 {
        let (mut bend, mut step) = (0.0, 0.5);
        for _ in 0..HALVINGS {
            let tip = self.tip(bend + step);
            if tip.dot(tip) > distance * distance {
                bend += step;
            }
            step *= 0.5;
        }
        bend
    }

    /// What the middle joint must turn by.
    fn turn(&self, bend: f32) -> Rotation {
        let Some(lower) = self.limb.lower.unit() else { return Transform::IDENTITY.rotation };
        let straighten = quat::conjugate(self.straight.swing(lower, self.side));
        quat::multiply(self.straight.cross(self.side).rotation(bend, 1.0 - bend), straighten)
    }

    /// What the upper joint must then turn by.
    fn swing(&self, bend: f32, target: Vector, pole: Option<Vector>) -> Rotation {
        let [straight, side] = [self.straight, self.side].map(|it| self.limb.space.vector(it));
        let Some(from) = self.tip(bend).unit().or(side.unit()) else {
            return Transform::IDENTITY.rotation;
        };
        let to = target.unit().unwrap_or(from);
        // By way of the plane's normal, which a straight limb still has.
        let knee = from.cross(straight.cross(side)).side_of(from).unwrap_or(from.any_side());
        let swing = from.swing(to, knee);
        match pole.and_then(|pole| pole.side_of(to)) {
            Some(pole) => quat::multiply(to.twist(knee.turned(swing), pole), swing),
            None => swing,
        }
    }
}

/// `distance` until the last share of `longest`, and from there ever nearer to `longest`.
fn soften(distance: f32, longest: f32, softness: f32) -> f32 {
    let soft = longest * softness.clamp(0.0, 1.0);
    let past = distance - (longest - soft);
    if soft > 0.0 && past > 0.0 {
        let ratio = soft / past;
        (longest - soft) + soft / libm::sqrtf(1.0 + ratio * ratio)
    } else {
        distance
    }
}
