//! How far each joint turns and moves in one tick, and whether that is too far.

use bitanim::pose::{ClipSet, Transform};
use glam::{Quat, Vec3};

use super::anatomy::Anatomy;

/// Jerks are judged at 60 Hz.
pub const TICK: f32 = 1.0 / 60.0;
/// A move counts as the turn that would carry the end of a limb as far. This is that limb's
/// length, as a share of the skeleton's size: about a thigh.
const LIMB: f32 = 0.25;

/// Compares poses of one skeleton.
pub struct Ruler<'a> {
    clips: ClipSet<'a>,
    /// For each joint, the model-space length of one unit of its translation.
    units: Vec<f32>,
    limb: f32,
}

/// For each joint, a turn in degrees and a move in model-space units, both relative to its parent.
#[derive(Clone)]
pub struct Jolts(Vec<[f32; 2]>);

/// A joint that goes further in one tick than is usual for it.
#[derive(Clone, Copy, Debug)]
pub struct Excess {
    pub joint: usize,
    /// Whether it moves. If not, it turns.
    pub is_move: bool,
    /// How far it goes, in model-space units or in degrees.
    pub amount: f32,
    /// How far it goes otherwise.
    pub usual: f32,
    /// The difference, as a turn.
    pub degrees: f32,
}

impl<'a> Ruler<'a> {
    pub fn new(clips: &ClipSet<'a>) -> Self {
        let anatomy = Anatomy::new(clips);
        let units = (0..clips.joint_count()).map(|joint| anatomy.unit(joint)).collect();
        Self { clips: *clips, units, limb: LIMB * anatomy.size }
    }

    /// The joints of a pose of this skeleton.
    pub fn read(&self, pose: &[f32]) -> Vec<Transform> {
        let joint = |joint| self.clips.joint(pose, joint).expect("the pose is of this skeleton");
        (0..self.units.len()).map(joint).collect()
    }

    /// No joint goes anywhere.
    pub fn stillness(&self) -> Jolts {
        Jolts(vec![[0.0; 2]; self.units.len()])
    }

    pub fn between(&self, before: &[Transform], after: &[Transform]) -> Jolts {
        let jolt = |((from, to), unit): ((&Transform, &Transform), &f32)| {
            if from == to {
                return [0.0; 2];
            }
            // The chord between two rotations keeps small angles, which their dot product loses.
            let (a, b) = (Quat::from_array(from.rotation), Quat::from_array(to.rotation));
            let chord = if a.dot(b) < 0.0 { a + b } else { a - b }.length();
            let distance = Vec3::from(from.translation).distance(to.translation.into());
            [4.0 * (chord / 2.0).asin().to_degrees(), distance * unit]
        };
        Jolts(before.iter().zip(after).zip(&self.units).map(jolt).collect())
    }

    /// The joint that goes furthest past what is `usual`, if that is by over `degrees`.
    pub fn excess(&self, jolts: &Jolts, usual: &Jolts, degrees: f32) -> Option<Excess> {
        let (mut worst, mut bar) = (None, degrees);
        for (joint, (jolt, usual)) in jolts.0.iter().zip(&usual.0).enumerate() {
            for (is_move, scale) in [(false, 1.0), (true, self.limb.recip().to_degrees())] {
                let (amount, usual) = (jolt[usize::from(is_move)], usual[usize::from(is_move)]);
                let degrees = (amount - usual) * scale;
                if degrees > bar {
                    (worst, bar) =
                        (Some(Excess { joint, is_move, amount, usual, degrees }), degrees);
                }
            }
        }
        worst
    }
}

impl Jolts {
    /// Keeps the larger of each.
    pub fn widen(&mut self, other: &Self) {
        let pairs = self.0.as_flattened_mut().iter_mut().zip(other.0.as_flattened());
        pairs.for_each(|(own, other)| *own = own.max(*other));
    }

    pub fn ignore(&mut self, joint: usize) {
        self.0[joint] = [0.0; 2];
    }
}
