//! Measures a baked clip against its source, through the sampler that hosts use.

use alloc::vec;
use alloc::vec::Vec;

use super::affine::Affine;
use super::keys::{Keys, Reader, Value, padded};
use super::polyline::{align, distance};
use super::skeleton::Skeleton;
use super::tolerance::largest;
use crate::Error;
use crate::pose::ClipSet;
use crate::pose::layout::Channel;

/// The largest differences found between baked clips and their source.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Deviation {
    /// Of a joint's position in model space, in the source's units. The others are local.
    pub distance: f32,
    /// Of a rotation, in degrees.
    pub degrees: f32,
    /// Of a translation, as a fraction of the largest translation component in the source.
    pub translation: f32,
    /// Of a scale, as a fraction of its largest component, or of 1 if that is more.
    pub scale: f32,
    /// Of a morph weight.
    pub morph: f32,
}

impl Deviation {
    pub(super) fn max(self, other: Self) -> Self {
        Self {
            distance: self.distance.max(other.distance),
            degrees: self.degrees.max(other.degrees),
            translation: self.translation.max(other.translation),
            scale: self.scale.max(other.scale),
            morph: self.morph.max(other.morph),
        }
    }
}

/// How far one clip is from its source.
pub(super) struct Measure {
    /// Its `translation` is still a distance.
    pub deviation: Deviation,
    /// For each joint, in model space.
    pub distances: Vec<f32>,
}

impl Measure {
    /// Compares the only clip of `clips` with `lanes`, at rising `times`.
    pub fn new(
        skeleton: &Skeleton,
        clips: &ClipSet,
        lanes: &[Keys],
        times: impl Iterator<Item = f32>,
    ) -> Result<Self, Error> {
        let joints = &skeleton.source.joints;
        let mut readers: Vec<_> = lanes.iter().copied().map(Reader::new).collect();
        let (mut exact, mut baked) = (skeleton.rest_joints.clone(), skeleton.rest_joints.clone());
        let (mut exact_model, mut baked_model) = (Vec::new(), Vec::new());
        let (mut pose, mut distances) = (vec![0.0; clips.pose_len()], vec![0.0f32; joints.len()]);
        let mut worst = [0.0f32; Channel::ALL.len()];
        for (sample, time) in times.enumerate() {
            clips.sample(&mut pose, 0, time)?;
            for (joint, local) in baked.iter_mut().enumerate() {
                *local = clips.joint(&pose, joint)?;
            }
            let weights = clips.morph_weights(&pose)?;
            for reader in &mut readers {
                let (Keys { channel, index, .. }, source) = (reader.keys, reader.at(time));
                let found = match channel {
                    Channel::Rotation => {
                        exact[index].rotation = source;
                        baked[index].rotation
                    }
                    Channel::Translation => {
                        exact[index].translation = vector(source);
                        padded(baked[index].translation)
                    }
                    Channel::Scale => {
                        exact[index].scale = vector(source);
                        padded(baked[index].scale)
                    }
                    Channel::Morph => [weights[index], 0.0, 0.0, 0.0],
                };
                worst[channel as usize] = worst[channel as usize].max(gap(channel, source, found));
            }
            if sample == 0 {
                readers.retain(|reader| !reader.keys.is_constant());
            }
            Affine::chain(joints, &exact, &mut exact_model);
            Affine::chain(joints, &baked, &mut baked_model);
            for ((far, exact), baked) in distances.iter_mut().zip(&exact_model).zip(&baked_model) {
                *far = far.max(exact.distance(baked));
            }
        }
        let [chord, translation, scale, morph] = worst;
        let degrees = (4.0 * libm::asinf(chord / 2.0)).to_degrees();
        let distance = largest(&distances);
        Ok(Self {
            deviation: Deviation { distance, degrees, translation, scale, morph },
            distances,
        })
    }
}

fn vector([x, y, z, _]: Value) -> [f32; 3] {
    [x, y, z]
}

fn gap(channel: Channel, source: Value, baked: Value) -> f32 {
    let apart = distance(source, align(channel, baked, source));
    if channel == Channel::Scale { apart / largest(&source).max(1.0) } else { apart }
}
