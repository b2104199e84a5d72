//! A pose that is read from a blob.

use super::backend::{Backend, Scalar};
use super::blocks::Blocks;
use super::curve::Curves;
use super::layout::{Channel, Layout, Row};
use super::quat::multiply;
use crate::table::clips::LANES;

/// What a pose holds in the blocks that nothing has moved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Base {
    Rest,
    /// The difference that adds nothing.
    Identity,
}

/// Some curves at one time, over a base.
#[derive(Clone, Copy)]
pub(crate) struct Frame<'a> {
    pub(super) curves: Curves<'a>,
    pub pin: Option<Pin>,
    pub(super) reference: Option<Reference<'a>>,
}

/// What a frame is the difference from.
#[derive(Clone, Copy)]
pub(crate) struct Reference<'a> {
    pub curves: Curves<'a>,
    /// It is a frame of the same clip, so only the blocks that move can differ.
    pub is_own: bool,
}

/// Holds one joint of a clip in place, while its travel goes to the character.
#[derive(Clone, Copy)]
pub(crate) struct Pin {
    pub joint: usize,
    /// Applied after the joint's own rotation.
    pub turn: [f32; 4],
    /// Replaces the joint's own.
    pub translation: [f32; 3],
}

impl<'a> Frame<'a> {
    #[inline(always)]
    pub fn of(curves: Curves<'a>) -> Self {
        Self { curves, pin: None, reference: None }
    }

    #[inline(always)]
    pub fn still(base: Base) -> Self {
        match base {
            Base::Rest => Self::of(Curves::NONE),
            Base::Identity => {
                Self::difference(Curves::NONE, Reference { curves: Curves::NONE, is_own: true })
            }
        }
    }

    #[inline(always)]
    pub fn difference(curves: Curves<'a>, reference: Reference<'a>) -> Self {
        Self { curves, pin: None, reference: Some(reference) }
    }

    #[inline(always)]
    pub(super) fn base(&self) -> Base {
        if self.reference.is_some() { Base::Identity } else { Base::Rest }
    }
}

impl Pin {
    /// The blocks that it changes.
    #[inline]
    pub(super) fn blocks(&self, layout: Layout) -> Blocks {
        let of = |channel| Blocks::only(layout.place(channel, self.joint / LANES).block);
        of(Channel::Rotation) | of(Channel::Translation)
    }

    /// Changes those of them that lie in `rows`, which start at a pose's `first_row`.
    #[inline]
    pub(super) fn hold(&self, layout: Layout, first_row: usize, rows: &mut [Row]) {
        let row = |channel| layout.place(channel, self.joint / LANES).row.wrapping_sub(first_row);
        if let Some(block) = rows.get_mut(row(Channel::Rotation)..).and_then(<[_]>::first_chunk_mut)
        {
            let turned = multiply(self.turn, Scalar.load_block(block, self.joint));
            Scalar.store_block(turned, block, self.joint);
        }
        if let Some(block) =
            rows.get_mut(row(Channel::Translation)..).and_then(<[_]>::first_chunk_mut)
        {
            Scalar.store_block(self.translation, block, self.joint);
        }
    }
}
