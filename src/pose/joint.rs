//! One joint, or the morph weights, of a pose or a clip.

use super::backend::{Backend, Scalar};
use super::curve::{Curves, copy, write};
use super::layout::{Channel, Layout, Row};
use super::timeline::Found;
use super::{ClipSet, quat};
use crate::Error;
use crate::table::clips::{CurveRecord, LANES};
use crate::table::record::Record;

/// A joint relative to its parent: scaled, then rotated, then translated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transform {
    /// In the parent's space.
    pub translation: [f32; 3],
    /// A unit quaternion: x, y, z, w.
    pub rotation: [f32; 4],
    /// Along the joint's own axes.
    pub scale: [f32; 3],
}

impl Transform {
    /// The transform that changes nothing.
    pub const IDENTITY: Self =
        Self { translation: [0.0; 3], rotation: [0.0, 0.0, 0.0, 1.0], scale: [1.0; 3] };
}

impl Default for Transform {
    fn default() -> Self {
        Self::IDENTITY
    }
}

impl ClipSet<'_> {
    /// A joint's local transform in `pose`.
    pub fn joint(&self, pose: &[f32], joint: usize) -> Result<Transform, Error> {
        let (rows, layout) = (self.rows(pose)?, self.layout);
        self.check_joint(joint)?;
        Ok(Transform {
            translation: read(rows, layout, Channel::Translation, joint),
            rotation: read(rows, layout, Channel::Rotation, joint),
            scale: read(rows, layout, Channel::Scale, joint),
        })
    }

    /// Replaces a joint's local transform: for IK, or to hand in a pose sampled elsewhere.
    /// The rotation is normalised, and a zero one is refused as [`Error::NotFinite`].
    pub fn set_joint(&self, pose: &mut [f32], joint: usize, local: Transform) -> Result<(), Error> {
        let rows = self.rows_mut(pose)?;
        self.check_joint(joint)?;
        let rotation = quat::normalize(local.rotation);
        let is_finite = local.translation.iter().chain(&local.scale).all(|value| value.is_finite());
        if !(is_finite && quat::dot(rotation, rotation).is_normal()) {
            return Err(Error::NotFinite);
        }
        for (channel, values) in
            Channel::ALL.into_iter().zip([&rotation[..], &local.translation, &local.scale])
        {
            let block = rows.iter_mut().skip(self.layout.place(channel, joint / LANES).row);
            block.zip(values).for_each(|(row, &value)| row[joint % LANES] = value);
        }
        Ok(())
    }

    /// A joint's local transform at rest.
    pub fn rest_joint(&self, joint: usize) -> Result<Transform, Error> {
        self.decode_joint(Curves::NONE, joint)
    }

    /// One joint of a clip at `time` seconds: the same bits as in a whole sampled pose.
    pub fn sample_joint(&self, clip: usize, time: f32, joint: usize) -> Result<Transform, Error> {
        self.decode_joint(self.curves(clip, time)?, joint)
    }

    /// All the morph weights of `pose`. [`morph_nodes`](Self::morph_nodes) says whose they are.
    pub fn morph_weights<'p>(&self, pose: &'p [f32]) -> Result<&'p [f32], Error> {
        let rows = self.rows(pose)?.get(self.layout.place(Channel::Morph, 0).row..);
        Ok(rows
            .and_then(|rows| rows.as_flattened().get(..self.morph_weight_count()))
            .unwrap_or_default())
    }

    /// The same weights, to change.
    pub fn morph_weights_mut<'p>(&self, pose: &'p mut [f32]) -> Result<&'p mut [f32], Error> {
        let rows = self.rows_mut(pose)?.get_mut(self.layout.place(Channel::Morph, 0).row..);
        let weights = rows.unwrap_or_default().as_flattened_mut();
        Ok(weights.get_mut(..self.morph_weight_count()).unwrap_or_default())
    }

    fn check_joint(&self, joint: usize) -> Result<(), Error> {
        if joint < self.joint_count() { Ok(()) } else { Err(Error::BadId) }
    }

    fn decode_joint(&self, curves: Curves, joint: usize) -> Result<Transform, Error> {
        self.check_joint(joint)?;
        Ok(Transform {
            rotation: self.decode(&curves, Channel::Rotation, joint),
            translation: self.decode(&curves, Channel::Translation, joint),
            scale: self.decode(&curves, Channel::Scale, joint),
        })
    }

    #[inline(never)]
    fn decode<const N: usize>(&self, curves: &Curves, channel: Channel, index: usize) -> [f32; N] {
        let (place, lane) = (self.layout.place(channel, index / LANES), index % LANES);
        let mut block = [[0.0; LANES]; N];
        if let Some(rest) = self.rest().get(place.row..).and_then(<[_]>::first_chunk) {
            copy(Scalar, rest, &mut block);
        }
        let (mut found, later) = (Found::new(), curves.starting_at(place.block).iter());
        for curve in later.take_while(|it| usize::from(CurveRecord::read(*it).block) == place.block)
        {
            write(Scalar, curve, (curves, &mut found), lane..lane + 1, &mut block);
        }
        Scalar.load_block(&block, lane)
    }
}

fn read<const N: usize>(rows: &[Row], layout: Layout, channel: Channel, joint: usize) -> [f32; N] {
    let block = rows.get(layout.place(channel, joint / LANES).row..).and_then(<[Row]>::first_chunk);
    block.map_or([0.0; N], |block| Scalar.load_block(block, joint))
}
