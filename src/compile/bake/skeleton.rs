//! A source's joints and morph weights, as the lanes of a pose.

use alloc::vec::Vec;

use super::affine::Affine;
use super::keys::{Keys, Value, padded, without_dust};
use crate::definition::source::{Animation, Source};
use crate::pose::layout::{Channel, Layout};
use crate::pose::{Transform, quat};
use crate::table::clips::LANES;

/// What all the clips of a source have in common.
pub(super) struct Skeleton<'a> {
    pub source: &'a Source,
    pub layout: Layout,
    /// The index of each morph's first weight.
    pub first_weights: Vec<usize>,
    pub rest_joints: Vec<Transform>,
    rest_weights: Vec<f32>,
    /// The largest translation component at rest.
    pub largest_translation: f32,
}

impl<'a> Skeleton<'a> {
    pub fn new(source: &'a Source) -> Self {
        let (mut first_weights, mut rest_weights) = (Vec::new(), Vec::new());
        for morph in &source.morphs {
            first_weights.push(rest_weights.len());
            rest_weights.extend(&morph.weights);
        }
        let rest_joints = source.joints.iter().map(|joint| Transform {
            translation: joint.translation,
            rotation: quat::normalize(joint.rotation),
            scale: joint.scale,
        });
        let translations = source.joints.iter().flat_map(|joint| joint.translation);
        Self {
            source,
            layout: Layout::new(source.joints.len(), rest_weights.len()),
            first_weights,
            rest_joints: rest_joints.collect(),
            rest_weights,
            largest_translation: translations.map(f32::abs).fold(0.0, f32::max),
        }
    }

    /// The longest side of the box round the joints at rest, unless they are all at one point.
    pub fn size(&self) -> Option<f32> {
        let mut model = Vec::new();
        Affine::chain(&self.source.joints, &self.rest_joints, &mut model);
        let (mut side, mut furthest) = (0.0f64, 0.0f64);
        for axis in 0..3 {
            let along = model.iter().map(|joint| joint.position[axis]);
            let (low, high) = (along.clone().reduce(f64::min)?, along.reduce(f64::max)?);
            (side, furthest) = (side.max(high - low), furthest.max(high).max(-low));
        }
        // Less than this is an exporter's rounding.
        Some(side as f32).filter(|size| size.is_finite() && side > 1e-6 * furthest.max(1e-3))
    }

    /// A block at rest. Spare lanes hold the identity.
    pub fn rest(&self, channel: Channel, group: usize) -> [Value; LANES] {
        core::array::from_fn(|lane| {
            let index = group * LANES + lane;
            let joint = self.rest_joints.get(index).unwrap_or(&Transform::IDENTITY);
            match channel {
                Channel::Rotation => joint.rotation,
                Channel::Translation => padded(joint.translation),
                Channel::Scale => padded(joint.scale),
                Channel::Morph => {
                    [self.rest_weights.get(index).copied().unwrap_or(0.0), 0.0, 0.0, 0.0]
                }
            }
            .map(without_dust)
        })
    }

    /// The lanes that a clip has keys for, in the order of a pose.
    pub fn lanes<'c>(&self, clip: &'c Animation) -> Vec<Keys<'c>> {
        let of_track = |track| Keys::of(track, self.source, &self.first_weights);
        let mut lanes: Vec<_> = clip.tracks.iter().flat_map(of_track).collect();
        lanes.sort_by_key(|keys| (keys.channel as usize, keys.index));
        lanes
    }
}
