//! The kernel that writes a clip at one time: the blocks that it moves, and any others asked for.

use super::ClipSet;
use super::backend::{Backend, Kernel, RowBytes, Scalar};
use super::blocks::Strip;
use super::curve::{Curves, Reader, copy};
use super::layout::{Channel, Row};
use super::quat::multiply;
use crate::table::clips::LANES;

/// What a pose holds in the blocks that nothing has moved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Base {
    Rest,
    /// The difference that adds nothing.
    Identity,
}

/// A pose that is read from a blob: some curves at one time, over a base.
#[derive(Clone, Copy)]
pub(crate) struct Frame<'a> {
    pub curves: Curves<'a>,
    pub base: Base,
    pub pin: Option<&'a Pin>,
}

impl<'a> Frame<'a> {
    #[inline(always)]
    pub fn of(curves: Curves<'a>) -> Self {
        Self { curves, base: Base::Rest, pin: None }
    }

    #[inline(always)]
    pub fn still(base: Base) -> Self {
        Self { curves: Curves::NONE, base, pin: None }
    }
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

pub(super) struct Sample<'a> {
    pub clips: &'a ClipSet<'a>,
    pub frame: &'a Frame<'a>,
    pub strip: Strip,
    /// From the strip's first row on.
    pub rows: &'a mut [Row],
    /// The blocks to write, if the clip moves them.
    pub wanted: u64,
    /// The blocks to write in any case, and afterwards those that were written.
    pub written: u64,
}

impl Kernel for Sample<'_> {
    #[inline(always)]
    fn run<B: Backend>(&mut self, b: B) {
        let Self { clips, frame, strip, wanted, .. } = *self;
        let (layout, mut reader) = (clips.layout, frame.curves.starting_at(strip.first));
        let vectors = layout.place(Channel::Translation, 0).block;
        let mut written = self.decode::<B, 4>(b, &mut reader, Channel::Rotation, vectors);
        if !reader.is_done() {
            // Scales follow translations, and are stored in the same way.
            written |= self.decode::<B, 3>(b, &mut reader, Channel::Translation, 3 * vectors);
        }
        if !reader.is_done() {
            written |= self.decode::<B, 1>(b, &mut reader, Channel::Morph, strip.end);
        }

        let mut due = self.written;
        if let Some(pin) = frame.pin {
            let group = pin.joint / LANES;
            let bit = |block: usize| strip.before(block + 1) - strip.before(block);
            due |= (bit(group) | bit(vectors + group)) & wanted;
        }
        self.written = due | written;
        if due & !written != 0 {
            Fill { clips, base: frame.base, strip, rows: self.rows, blocks: due & !written }.run(b);
        }
        if let Some(pin) = frame.pin {
            self.pin(pin);
        }
    }
}

impl Sample<'_> {
    /// Decodes the strip's blocks from the first of `channel` up to `end`.
    #[inline(always)]
    fn decode<B: Backend, const N: usize>(
        &mut self,
        b: B,
        reader: &mut Reader,
        channel: Channel,
        end: usize,
    ) -> u64 {
        let Self { clips, strip, wanted, .. } = *self;
        let first = clips.layout.place(channel, 0).block.max(strip.first);
        let (row, count) = (clips.layout.row_of(first), end.min(strip.end).saturating_sub(first));
        let (start, place) = (row - clips.layout.row_of(strip.first), (first - strip.first) % 64);
        let Some(out) = self.rows.get_mut(start..start + count * N) else { return 0 };
        let rest = clips.rest().get(row..).unwrap_or_default();
        reader.write::<B, N>(b, (first, wanted >> place), rest, out.as_chunks_mut().0, 0..B::PARTS)
            << place
    }

    #[inline(always)]
    fn pin(&mut self, pin: &Pin) {
        if let Some(block) = self.block(Channel::Rotation, pin.joint) {
            Scalar.store_block(
                multiply(pin.turn, Scalar.load_block(block, pin.joint)),
                block,
                pin.joint,
            );
        }
        if let Some(block) = self.block(Channel::Translation, pin.joint) {
            Scalar.store_block(pin.translation, block, pin.joint);
        }
    }

    /// A joint's block, if it lies in the rows.
    #[inline(always)]
    fn block<const N: usize>(&mut self, channel: Channel, joint: usize) -> Option<&mut [Row; N]> {
        let layout = self.clips.layout;
        let place = layout.place(channel, joint / LANES);
        let row = place.row.checked_sub(layout.row_of(self.strip.first))?;
        self.rows.get_mut(row..).filter(|_| place.block < self.strip.end)?.first_chunk_mut()
    }
}

/// Writes some blocks of a base.
pub(super) struct Fill<'a> {
    pub clips: &'a ClipSet<'a>,
    pub base: Base,
    pub strip: Strip,
    /// From the strip's first row on.
    pub rows: &'a mut [Row],
    pub blocks: u64,
}

impl Kernel for Fill<'_> {
    #[cfg_attr(feature = "simd", inline(always))]
    fn run<B: Backend>(&mut self, b: B) {
        let (layout, mut blocks) = (self.clips.layout, self.blocks);
        let first_row = layout.row_of(self.strip.first);
        // Blocks come in runs, and a run is one loop.
        while blocks != 0 {
            let past = blocks.wrapping_add(blocks & blocks.wrapping_neg());
            let row = |bits: u64| layout.row_of(self.strip.first + bits.trailing_zeros() as usize);
            let (start, end) = (row(blocks), row(past));
            blocks &= past;
            let Some(out) = self.rows.get_mut(start - first_row..end - first_row) else { return };
            if self.base == Base::Rest {
                let rest: &[RowBytes] = self.clips.rest().get(start..end).unwrap_or_default();
                copy(b, rest, out);
            } else {
                for (index, out) in out.iter_mut().enumerate() {
                    *out = [layout.identity(start + index); LANES];
                }
            }
        }
    }
}
