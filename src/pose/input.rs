//! The second operand of a blend.

use super::ClipSet;
use super::backend::Backend;
use super::layout::{Place, Row};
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
    #[inline]
    pub fn new(clips: &ClipSet<'a>, input: Input<'a>) -> Result<Self, Error> {
        Ok(match input {
            Input::Rest => Self::Baked(clips.rest_sampler()),
            Input::Identity => Self::Identity,
            Input::Pose(pose) => Self::Pose(clips.rows(pose)?),
            Input::Clip { clip, time } => Self::Baked(clips.sampler(clip, time)?),
        })
    }

    /// Blocks must be read in rising order.
    #[inline(always)]
    pub fn block<B: Backend, const N: usize>(&mut self, b: B, place: Place, out: &mut [Row; N]) {
        match self {
            Self::Baked(sampler) => sampler.block(b, place, 0..B::PARTS, out),
            Self::Pose(rows) => {
                if let Some(block) = rows.get(place.row..).and_then(<[Row]>::first_chunk) {
                    *out = *block;
                }
            }
            Self::Identity => {
                for (component, row) in out.iter_mut().enumerate() {
                    *row = [place.channel.identity(component); LANES];
                }
            }
        }
    }
}
