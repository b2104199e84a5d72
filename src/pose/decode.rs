//! The kernel that writes the blocks that a clip moves, and any others that are asked for.

use core::slice::Iter;

use super::ClipSet;
use super::backend::{Backend, Kernel};
use super::curve::{Curves, copy, write};
use super::layout::{Channel, Place, Row};
use super::strip::Strip;
use super::timeline::{CurveBytes, Found};
use crate::table::clips::{ALL_LANES, CurveRecord};
use crate::table::record::Record;

pub(super) struct Decode<'a> {
    pub clips: &'a ClipSet<'a>,
    pub curves: &'a Curves<'a>,
    pub strip: &'a Strip,
    /// From the strip's first row on.
    pub rows: &'a mut [Row],
    /// The blocks to write if they have curves.
    pub wanted: u64,
    /// The blocks to write in any case, and afterwards all that were written.
    pub written: u64,
}

impl Kernel for Decode<'_> {
    #[inline(always)]
    fn run<B: Backend>(&mut self, b: B) {
        let [rotations, translations, scales, morphs] = self.strip.counts;
        let (records, found) =
            (&mut self.curves.starting_at(self.strip.first.block).iter(), &mut Found::new());
        let mut written = self.channel::<B, 4>(b, (records, found), Channel::Rotation, rotations);
        if records.len() != 0 {
            // Scales follow translations, and are stored in the same way.
            written |= self.channel::<B, 3>(
                b,
                (records, found),
                Channel::Translation,
                translations + scales,
            );
        }
        if records.len() != 0 {
            written |= self.channel::<B, 1>(b, (records, found), Channel::Morph, morphs);
        }
        if self.written & !written != 0 {
            self.write_rest(b, self.written & !written);
        }
        self.written |= written;
    }
}

impl Decode<'_> {
    /// Writes the curves of that many blocks, from the strip's first of `channel` on.
    #[inline(always)]
    fn channel<B: Backend, const N: usize>(
        &mut self,
        b: B,
        (records, found): (&mut Iter<CurveBytes>, &mut Found),
        channel: Channel,
        count: usize,
    ) -> u64 {
        let (Place { block, row }, first) = (self.strip.place(channel), self.strip.first);
        let Some(rows) = self.rows.get_mut(row..row + count * N) else { return 0 };
        let (blocks, wanted) = (rows.as_chunks_mut::<N>().0, self.wanted >> (block % 64));
        let (curves, mut written) = (*self.curves, 0_u64);
        while let Some(curve) = records.as_slice().first() {
            let index =
                usize::from(CurveRecord::read(curve).block).wrapping_sub(first.block + block);
            let Some(out) = blocks.get_mut(index) else { break };
            records.next();
            if wanted >> (index % 64) & 1 == 0 {
                continue;
            }
            if CurveRecord::read(curve).lane != ALL_LANES && written >> (index % 64) & 1 == 0 {
                let rest = self.clips.rest().get(self.strip.first.row + row + index * N..);
                if let Some(rest) = rest.and_then(<[_]>::first_chunk) {
                    copy(b, rest, out);
                }
            }
            written |= 1 << (index % 64);
            write(b, curve, (&curves, found), 0..B::PARTS, out);
        }
        written << (block % 64)
    }

    #[inline(always)]
    fn write_rest<B: Backend>(&mut self, b: B, mut blocks: u64) -> Option<()> {
        let rest = self.clips.rest().get(self.strip.first.row..)?;
        // Blocks come in runs, and a run is one loop.
        while blocks != 0 {
            let past = blocks.wrapping_add(blocks & blocks.wrapping_neg());
            let row = |bits: u64| self.strip.row_of(bits.trailing_zeros() as usize);
            let rows = row(blocks)..row(past);
            for (out, rest) in self.rows.get_mut(rows.clone())?.iter_mut().zip(rest.get(rows)?) {
                copy(b, core::array::from_ref(rest), core::array::from_mut(out));
            }
            blocks &= past;
        }
        Some(())
    }
}
