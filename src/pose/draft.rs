//! A pose while it is being blended, which holds only the blocks that something has moved.

use super::ClipSet;
use super::backend::{Widest, dispatch};
use super::blocks::{Blocks, Strip};
use super::combine::{Combine, Operation, Reach};
use super::layout::{Aligned, Channel, Row};
use super::sample::{Base, Fill, Frame, Sample};
use super::way::{Align, TakeBearings};
use crate::Error;
use crate::table::clips::LANES;

pub(crate) struct Draft<'p> {
    pub(super) clips: &'p ClipSet<'p>,
    rows: &'p mut [Row],
    moved: Blocks,
    base: Base,
}

impl<'p> Draft<'p> {
    /// The rest pose, in any storage. That is a pose once the draft is [finished](Self::finish).
    #[inline]
    pub fn new(clips: &'p ClipSet<'p>, storage: &'p mut [f32]) -> Result<Self, Error> {
        Ok(Self { clips, rows: clips.claim(storage)?, moved: Self::none(clips), base: Base::Rest })
    }

    /// The same, in a pose's room that will never be read as one.
    #[inline]
    pub fn spare(clips: &'p ClipSet<'p>, storage: &'p mut [f32]) -> Self {
        let rows = storage.get_mut(LANES..).unwrap_or_default().as_chunks_mut().0;
        Self { clips, rows, moved: Self::none(clips), base: Base::Rest }
    }

    /// Blocks that the skeleton lacks count as moved, so that they are never missing.
    #[inline(always)]
    fn none(clips: &ClipSet) -> Blocks {
        !Blocks::before(clips.layout.blocks())
    }

    /// Goes on from a whole pose.
    #[inline]
    pub fn resume(clips: &'p ClipSet<'p>, pose: &'p mut [f32]) -> Result<Self, Error> {
        Ok(Self { clips, rows: clips.rows_mut(pose)?, moved: Blocks::ALL, base: Base::Rest })
    }

    /// Starts again.
    #[inline]
    pub fn clear(&mut self, base: Base) {
        (self.moved, self.base) = (Self::none(self.clips), base);
    }

    /// Becomes a copy of a whole pose.
    pub fn copy(&mut self, pose: &[f32]) -> Result<(), Error> {
        self.rows.iter_mut().zip(self.clips.rows(pose)?).for_each(|(to, from)| *to = *from);
        self.moved = Blocks::ALL;
        Ok(())
    }

    /// Copies it to any storage, as a whole pose.
    pub fn store(&mut self, pose: &mut [f32]) -> Result<(), Error> {
        self.clips.claim(pose)?.iter_mut().zip(self.finish()).for_each(|(to, from)| *to = *from);
        Ok(())
    }

    /// Becomes `frame`, in the `wanted` blocks.
    #[inline]
    pub fn sample(&mut self, frame: &Frame, wanted: Blocks) {
        let (clips, layout) = (self.clips, self.clips.layout);
        (self.moved, self.base) = (Self::none(clips) | Blocks::TAIL, frame.base);
        for strip in Strip::all(layout, Strip::LONGEST) {
            let (wanted, written) = (strip.bits(wanted), strip.bits(Blocks::TAIL));
            let mut sample =
                Sample { clips, frame, strip, rows: self.rows_of(strip), wanted, written };
            dispatch(&mut sample);
            self.moved = strip.blocks(sample.written) | self.moved;
        }
    }

    /// Blends with `frame`, which is decoded into the storage of `room`, or else on the stack.
    /// Unless this is a whole pose, or the frame is added, they have the same base.
    #[inline]
    pub fn blend_frame(
        &mut self,
        operation: Operation,
        frame: &Frame,
        reach: &Reach,
        room: Option<&mut Draft>,
    ) {
        match room {
            Some(room) => self.blend_through(operation, frame, reach, room.rows),
            None => self.blend_on_stack(operation, frame, reach),
        }
    }

    #[inline(never)]
    fn blend_on_stack(&mut self, operation: Operation, frame: &Frame, reach: &Reach) {
        // A small processor gains little from long strips, and would rather have the stack.
        const ROWS: usize = if cfg!(feature = "simd") { 80 } else { 8 };
        let mut room = Aligned([[0.0; LANES]; ROWS]);
        self.blend_through(operation, frame, reach, &mut room.0);
    }

    fn blend_through(
        &mut self,
        operation: Operation,
        frame: &Frame,
        reach: &Reach,
        room: &mut [Row],
    ) {
        let (clips, layout) = (self.clips, self.clips.layout);
        let due = match operation {
            Operation::Add if frame.base == Base::Identity => return,
            Operation::Add => reach.wanted,
            _ => reach.wanted & self.moved,
        };
        let len = if room.len() < layout.rows() { room.len() / 4 } else { Strip::LONGEST };
        for strip in Strip::all(layout, len) {
            let (wanted, written) = (strip.bits(reach.wanted), strip.bits(due | Blocks::TAIL));
            let mut sample = Sample { clips, frame, strip, rows: room, wanted, written };
            dispatch(&mut sample);
            let changed = sample.written;
            self.fill(strip.blocks(changed) | Blocks::TAIL);
            let rows = self.rows_of(strip);
            let others = room.get(..rows.len()).unwrap_or(room);
            Combine { clips, operation, reach, strip, rows, others, changed }.run_with(Widest);
        }
        self.settle(operation);
    }

    /// Blends with `other`, on the same terms as [`Self::blend_frame`].
    #[inline]
    pub fn blend(&mut self, operation: Operation, other: &mut Draft, reach: &Reach) {
        match operation {
            Operation::Set => self.clear(other.base),
            Operation::Add => {}
            Operation::Mix | Operation::Subtract => other.fill(self.moved & reach.wanted),
        }
        self.blend_rows(operation, other.rows, other.moved, reach);
    }

    /// Blends with the rows of a whole pose, in those of its blocks that have `moved`.
    pub fn blend_rows(
        &mut self,
        operation: Operation,
        others: &[Row],
        moved: Blocks,
        reach: &Reach,
    ) {
        let (clips, changed) = (self.clips, moved & reach.wanted);
        if operation == Operation::Set {
            self.moved = self.moved | changed;
        }
        self.fill(changed);
        for strip in Strip::all(clips.layout, Strip::LONGEST) {
            let others = others.get(clips.layout.row_of(strip.first)..).unwrap_or_default();
            let (rows, changed) = (self.rows_of(strip), strip.bits(changed));
            Combine { clips, operation, reach, strip, rows, others, changed }.run_with(Widest);
        }
        self.settle(operation);
    }

    #[inline(always)]
    fn settle(&mut self, operation: Operation) {
        if operation == Operation::Subtract {
            self.base = Base::Identity;
        }
    }

    /// Gives each rotation the sign that is nearer to its bearing, if there are any.
    #[inline]
    pub fn align(&mut self, bearings: &[Row]) {
        if !bearings.is_empty() {
            dispatch(&mut Align { blocks: self.rotations(), bearings });
        }
    }

    /// Takes its rotations' bearings. Where there were none, they get the signs nearer to `near`.
    pub fn take_bearings(&mut self, bearings: &mut [Row], near: &mut Draft) {
        let near = matches!(bearings, [[0.0, ..], ..]).then(|| &*near.rotations());
        dispatch(&mut TakeBearings { blocks: self.rotations(), near, bearings });
    }

    /// All the blocks of rotations.
    #[inline]
    pub(super) fn rotations(&mut self) -> &mut [[Row; 4]] {
        let layout = self.clips.layout;
        self.fill(Blocks::before(layout.groups(Channel::Rotation)));
        layout.rows_of(Channel::Rotation, self.rows).as_chunks_mut().0
    }

    /// Makes the storage a whole pose, and gives its rows.
    #[inline]
    pub fn finish(&mut self) -> &mut [Row] {
        self.fill(Blocks::ALL);
        self.rows
    }

    /// Writes those of `blocks` that nothing has moved.
    #[inline(always)]
    fn fill(&mut self, blocks: Blocks) {
        let missing = blocks & !self.moved;
        if missing != Blocks::NONE {
            self.write_base(missing);
        }
    }

    fn write_base(&mut self, blocks: Blocks) {
        let Self { clips, base, .. } = *self;
        self.moved = self.moved | blocks;
        for strip in Strip::all(clips.layout, Strip::LONGEST) {
            dispatch(&mut Fill {
                clips,
                base,
                strip,
                rows: self.rows_of(strip),
                blocks: strip.bits(blocks),
            });
        }
    }

    #[inline(always)]
    fn rows_of(&mut self, strip: Strip) -> &mut [Row] {
        self.rows.get_mut(self.clips.layout.row_of(strip.first)..).unwrap_or_default()
    }
}
