//! Turns a distance in model space into how far each track may be from its source.

use alloc::vec::Vec;
use core::array::from_fn;

use super::keys::{Keys, Value, bounds};
use super::skeleton::Skeleton;
use crate::pose::layout::Channel;
use crate::pose::quat;

/// The default distance, as a share of the skeleton's size.
const DEFAULT_SHARE: f32 = 1e-3;
/// How many times the local bounds may grow with the distance: a leaf then turns by up to 5°.
const MOST_LOOSENESS: f32 = 25.0;
/// Finer than this share of a value, `f32` rounds as much as baking would.
const RESOLUTION: f32 = 8.0 * f32::EPSILON;

/// What the user asked for.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    /// How far a joint may move in model space.
    pub distance: Option<f32>,
    /// Scales the local bounds, which stand in for the mesh round a joint.
    looseness: f32,
}

impl Goal {
    pub fn new(size: Option<f32>, asked: Option<f32>) -> Self {
        let default = size.map(|size| size * DEFAULT_SHARE);
        let looseness = asked.zip(default).map_or(1.0, |(asked, default)| asked / default);
        Self { distance: asked.or(default), looseness: looseness.min(MOST_LOOSENESS) }
    }
}

/// How far a baked lane may be from its source: the inverse radii of an ellipsoid.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Tolerance(Value);

impl Tolerance {
    /// How much of it lies between two values.
    pub fn share(self, a: Value, b: Value) -> f32 {
        let part = |i: usize| (a[i] - b[i]) * self.0[i];
        let apart = [part(0), part(1), part(2), part(3)];
        libm::sqrtf(quat::dot(apart, apart))
    }

    /// Its shortest radius.
    pub fn least(self) -> f32 {
        1.0 / self.0.into_iter().fold(0.0, f32::max)
    }
}

/// The tolerances of one clip's lanes.
pub(super) struct Budget<'a> {
    skeleton: &'a Skeleton<'a>,
    looseness: f32,
    joints: Vec<Lever>,
}

/// What a joint's errors do in model space, at the most.
#[derive(Clone, Copy, Default)]
struct Lever {
    /// Its own largest scale and longest translation.
    scale: f32,
    length: f32,
    /// The product of the scales above it.
    outer_scale: f32,
    /// The longest way to a joint below it, in model space.
    reach: f32,
    /// How far each of its lanes may move a joint.
    allowance: f32,
}

impl<'a> Budget<'a> {
    pub fn new(skeleton: &'a Skeleton<'a>, goal: Goal, lanes: &[Keys]) -> Self {
        let parents = || skeleton.source.joints.iter().map(|joint| joint.parent).enumerate();
        let mut joints = own_sizes(skeleton, lanes);
        for (joint, parent) in parents() {
            let above = parent.map(|parent| joints[parent]);
            joints[joint].outer_scale = above.map_or(1.0, |it| it.outer_scale * it.scale);
            // Few errors come near their bounds, so each starts with the whole distance.
            joints[joint].allowance = goal.distance.unwrap_or(f32::INFINITY);
        }
        for (joint, parent) in parents().rev() {
            if let Some(parent) = parent {
                let Lever { length, outer_scale, reach, .. } = joints[joint];
                joints[parent].reach = joints[parent].reach.max(length * outer_scale + reach);
            }
        }
        Self { skeleton, looseness: goal.looseness, joints }
    }

    /// Asks more of each joint that was out by over `limit`, and of those above it.
    pub fn tighten(&mut self, distances: &[f32], limit: f32) {
        let mut worst = distances.to_vec();
        for (joint, source) in self.skeleton.source.joints.iter().enumerate().rev() {
            if worst[joint] > limit {
                self.joints[joint].allowance *= (0.8 * limit / worst[joint]).max(0.1);
            }
            if let Some(parent) = source.parent {
                worst[parent] = worst[parent].max(worst[joint]);
            }
        }
    }

    pub fn tolerance(&self, keys: &Keys) -> Tolerance {
        let radii = match keys.channel {
            Channel::Rotation => [self.rotation(self.joints[keys.index]); 4],
            Channel::Translation => self.translation(self.joints[keys.index], keys),
            Channel::Scale => [self.scale(self.joints[keys.index], keys); 4],
            Channel::Morph => [2e-3; 4],
        };
        Tolerance(radii.map(|radius| 1.0 / radius.max(1e-10)))
    }

    /// The chord between two unit quaternions is half the angle between their rotations.
    fn rotation(&self, joint: Lever) -> f32 {
        let angle = (0.2f32.to_radians() * self.looseness).min(joint.allowance / joint.reach);
        (angle / 2.0).max(RESOLUTION)
    }

    /// Each axis answers to its own travel and to the skeleton, so a long run keeps its bob.
    fn translation(&self, joint: Lever, keys: &Keys) -> Value {
        let (low, ranges) = bounds(keys.values());
        let sizes: Value = from_fn(|i| low[i].abs().max((low[i] + ranges[i]).abs()));
        let (most, bone) = (largest(&sizes), self.skeleton.rest_joints[keys.index].translation);
        let least = match self.skeleton.largest_translation {
            0.0 => most / 1000.0,
            longest => largest(&bone).min(most).max(longest / 8.0),
        };
        from_fn(|i| {
            let local = 5e-4 * self.looseness * ranges[i].min(sizes[i]).max(least);
            local.min(joint.allowance / joint.outer_scale).max(RESOLUTION * sizes[i])
        })
    }

    fn scale(&self, joint: Lever, keys: &Keys) -> f32 {
        let sizes = keys.values().flat_map(|[x, y, z, _]| [x, y, z]).map(f32::abs);
        let size = sizes.fold(f32::MAX, f32::min).max(joint.scale.min(1.0) / 16.0);
        let in_model = joint.allowance * joint.scale / joint.reach;
        (1e-3 * self.looseness * size).min(in_model).max(RESOLUTION * size)
    }
}

/// Levers with their `scale` and `length` alone, from the keys or else from the rest pose.
fn own_sizes(skeleton: &Skeleton, lanes: &[Keys]) -> Vec<Lever> {
    let length = |it: &[f32]| libm::sqrtf(it[0] * it[0] + it[1] * it[1] + it[2] * it[2]);
    let at_rest = skeleton.rest_joints.iter().map(|joint| Lever {
        scale: largest(&joint.scale),
        length: length(&joint.translation),
        ..Lever::default()
    });
    let mut joints: Vec<_> = at_rest.collect();
    for keys in lanes {
        let most = |size: fn(&[f32]) -> f32| keys.values().map(|it| size(&it)).fold(0.0, f32::max);
        match keys.channel {
            Channel::Scale => joints[keys.index].scale = most(largest),
            Channel::Translation => joints[keys.index].length = most(length),
            Channel::Rotation | Channel::Morph => {}
        }
    }
    joints
}

/// The size of the largest component.
pub(super) fn largest(components: &[f32]) -> f32 {
    components.iter().fold(0.0, |most, it| it.abs().max(most))
}
