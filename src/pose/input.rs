//! The second operand of a blend.

use super::ClipSet;
use super::backend::Backend;
use super::layout::{Channel, Layout, Place, Row};
use super::sample::Sampler;
use crate::Error;
use crate::table::clips::LANES;

/// A pose to read. A clip is sampled as it is used, so it needs no buffer of its own.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Input<'a> {
    /// The skeleton's rest pose.
    Rest,
    /// No rotation, translation or morph weight, and a scale of 1: the difference that adds nothing.
    Identity,
    /// A pose of the same skeleton.
    Pose(&'a [f32]),
    /// A clip at one time.
    Clip {
        /// The clip's index.
        clip: usize,
        /// Seconds. A time outside the clip gives its nearer end.
        time: f32,
    },
}

/// An [`Input`] that has been checked.
pub(super) enum Reader<'a> {
    Identity,
    Pose(&'a [Row]),
    Baked(Sampler<'a>),
}

impl<'a> Reader<'a> {
    #[inline(always)]
    pub fn new(clips: &ClipSet<'a>, input: Input<'a>) -> Result<Self, Error> {
        Ok(match input {
            Input::Rest => Self::Baked(clips.rest_sampler()),
            Input::Identity => Self::Identity,
            Input::Pose(pose) => Self::Pose(clips.rows(pose)?),
            Input::Clip { clip, time } => Self::Baked(clips.sampler(clip, time)?),
        })
    }

    /// Writes the whole pose to `rows`.
    #[inline(always)]
    pub fn write_all<B: Backend>(&self, b: B, layout: Layout, rows: &mut [Row]) {
        match *self {
            Self::Identity => {
                for channel in Channel::ALL {
                    identity(channel, layout.rows_of(channel, rows));
                }
            }
            Self::Pose(from) => rows.iter_mut().zip(from).for_each(|(row, from)| *row = *from),
            Self::Baked(sampler) => _ = sampler.write_all(b, layout, rows),
        }
    }

    /// As many blocks as `scratch` holds, from `first` on. Calls must go through the pose in order.
    /// A block for which `is_wanted` is false may hold anything.
    #[inline(always)]
    pub fn read<'s, B: Backend, const N: usize>(
        &mut self,
        b: B,
        first: Place,
        scratch: &'s mut [[Row; N]],
        is_wanted: impl Fn(usize) -> bool,
    ) -> &'s [[Row; N]]
    where
        'a: 's,
    {
        match self {
            Self::Identity => identity(first.channel, scratch.as_flattened_mut()),
            Self::Pose(rows) => return rows.get(first.row..).unwrap_or_default().as_chunks().0,
            Self::Baked(sampler) => {
                sampler.copy_rest(b, first.row, scratch.as_flattened_mut());
                sampler.write_curves(b, first, scratch, 0..B::PARTS, is_wanted);
            }
        }
        scratch
    }
}

fn identity(channel: Channel, rows: &mut [Row]) {
    for (row, component) in rows.iter_mut().zip((0..channel.components()).cycle()) {
        *row = [channel.identity(component); LANES];
    }
}
