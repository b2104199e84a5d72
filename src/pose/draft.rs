//! A pose while it is being blended, which knows the blocks that something has moved.

use super::ClipSet;
use super::blocks::Blocks;
use super::combine::{Combine, Reach};
use super::curve::Curves;
use super::decode::Decode;
use super::frame::{Base, Frame, Reference};
use super::layout::{Aligned, Channel, Row};
use super::operation::Operation;
use super::runner::{Widest, dispatch};
use super::strip::Strip;
use super::way::{Align, TakeBearings};
use crate::Error;
use crate::table::clips::LANES;

/// Rows to work in. There may be few, or none.
#[derive(Default)]
pub(crate) struct Room<'r>(&'r mut [Row]);

impl<'r> Room<'r> {
    #[inline]
    pub fn new(floats: &'r mut [f32]) -> Self {
        Self(floats.as_chunks_mut().0)
    }

    /// Takes a pose from it. One too many is empty, and nothing is written to it.
    #[inline]
    pub fn draft(&mut self, clips: &'r ClipSet<'r>) -> Draft<'r> {
        Draft::of(clips, self.0.split_off_mut(..clips.layout.rows()).unwrap_or_default())
    }

    /// What is left, for a while.
    #[inline]
    pub fn lend(&mut self) -> Room<'_> {
        Room(self.0)
    }
}

pub(crate) struct Draft<'p> {
    pub(super) clips: &'p ClipSet<'p>,
    rows: &'p mut [Row],
    /// The others hold the base.
    moved: Blocks,
    base: Base,
}

impl<'p> Draft<'p> {
    /// Makes any storage a pose, which must be cleared, sampled or copied to before it is read.
    #[inline]
    pub fn new(clips: &'p ClipSet<'p>, storage: &'p mut [f32]) -> Result<Self, Error> {
        Ok(Self::of(clips, clips.claim(storage)?))
    }

    /// Goes on from a whole pose.
    #[inline]
    pub fn resume(clips: &'p ClipSet<'p>, pose: &'p mut [f32]) -> Result<Self, Error> {
        Ok(Self::of(clips, clips.rows_mut(pose)?))
    }

    #[inline(always)]
    fn of(clips: &'p ClipSet<'p>, rows: &'p mut [Row]) -> Self {
        Self { clips, rows, moved: Blocks::ALL, base: Base::Rest }
    }

    /// Starts again.
    #[inline]
    pub fn clear(&mut self, base: Base) {
        if (self.moved, self.base) != (Blocks::NONE, base) {
            (self.moved, self.base) = (Blocks::NONE, base);
            self.write_base();
        }
    }

    fn write_base(&mut self) {
        if self.base == Base::Rest {
            return read_floats(self.clips.tables.rest.as_chunks().0, self.rows.as_flattened_mut());
        }
        for channel in Channel::ALL {
            let mut rows = self.clips.layout.rows_of(channel, self.rows);
            while let Some(block) = rows.split_off_mut(..channel.components()) {
                channel.write_identity(block);
            }
        }
    }

    /// Becomes a copy of a whole pose.
    pub fn copy(&mut self, pose: &[f32]) -> Result<(), Error> {
        self.rows.iter_mut().zip(self.clips.rows(pose)?).for_each(|(to, from)| *to = *from);
        self.moved = Blocks::ALL;
        Ok(())
    }

    /// Copies it to any storage, as a whole pose.
    pub fn store(&self, pose: &mut [f32]) -> Result<(), Error> {
        self.clips.claim(pose)?.iter_mut().zip(&*self.rows).for_each(|(to, from)| *to = *from);
        Ok(())
    }

    /// Becomes `frame`, in the `wanted` blocks.
    #[inline(always)]
    pub fn sample(&mut self, frame: &Frame, wanted: Blocks, room: Room) {
        self.blend_frame(Operation::Set, frame, &Reach::whole(wanted), room);
    }

    /// Blends with `frame`. Unless this is a whole pose, or the frame is set or added, they have
    /// the same base.
    #[inline]
    pub fn blend_frame(&mut self, operation: Operation, frame: &Frame, reach: &Reach, room: Room) {
        let due = self.begin(operation, frame.base());
        if operation == Operation::Set && frame.reference.is_none() {
            self.write(frame, reach.wanted);
        } else if room.0.len() < 8 {
            self.blend_on_stack(operation, frame, (reach, due));
        } else {
            self.blend_through(operation, frame, (reach, due), room.0);
        }
    }

    /// Writes a frame over its base.
    fn write(&mut self, frame: &Frame, wanted: Blocks) {
        let (clips, layout) = (self.clips, self.clips.layout);
        Strip::cover(
            layout,
            usize::MAX,
            #[cfg_attr(feature = "simd", inline(always))]
            |strip| {
                let rows = self.rows.get_mut(strip.first.row..).unwrap_or_default();
                let written = decode(clips, &frame.curves, (strip, rows), [strip.bits(wanted), 0]);
                self.moved = self.moved | strip.blocks(written);
            },
        );
        if let Some(pin) = &frame.pin {
            self.moved = self.moved | pin.blocks(layout);
            pin.hold(layout, 0, self.rows);
        }
    }

    #[inline(never)]
    fn blend_on_stack(&mut self, operation: Operation, frame: &Frame, reach: (&Reach, Blocks)) {
        // A small processor gains little from long strips, and would rather have the stack.
        const ROWS: usize = if cfg!(feature = "simd") { 80 } else { 8 };
        self.blend_through(operation, frame, reach, &mut Aligned([[0.0; LANES]; ROWS]).0);
    }

    /// Decodes a frame, and any reference, into `room`, as much at a time as fits.
    #[inline(never)]
    fn blend_through(
        &mut self,
        operation: Operation,
        frame: &Frame,
        (reach, mut due): (&Reach, Blocks),
        room: &mut [Row],
    ) {
        let (clips, layout, mut wanted) = (self.clips, self.clips.layout, reach.wanted);
        match (&frame.pin, &frame.reference) {
            (Some(pin), _) => due = due | pin.blocks(layout),
            (_, Some(Reference { is_own: true, .. })) => {
                wanted = wanted & (frame.curves.blocks(2) | due)
            }
            (_, Some(reference)) => due = due | reference.curves.blocks(0),
            _ => {}
        }
        let len = if frame.reference.is_some() { room.len() / 2 } else { room.len() };
        let (others, references) = room.split_at_mut_checked(len).unwrap_or_default();
        Strip::cover(
            layout,
            len,
            #[cfg_attr(feature = "simd", inline(always))]
            |strip| {
                let asked = [strip.bits(wanted), strip.bits(due & wanted)];
                let blocks = decode(clips, &frame.curves, (strip, others), asked);
                if let Some(pin) = &frame.pin {
                    pin.hold(layout, strip.first.row, others);
                }
                let references = frame.reference.as_ref().map(|reference| {
                    decode(clips, &reference.curves, (strip, references), [blocks; 2]);
                    &*references
                });
                let rows = self.rows.get_mut(strip.first.row..).unwrap_or_default();
                Combine { clips, operation, reach, strip, blocks, rows, others, references }
                    .run_with(Widest);
                self.moved = self.moved | strip.blocks(blocks);
            },
        );
    }

    /// Blends with `other`, on the same terms as [`Self::blend_frame`].
    #[inline]
    pub fn blend(&mut self, operation: Operation, other: &Draft, reach: &Reach) {
        let due = self.begin(operation, other.base) | other.moved;
        self.blend_rows(operation, other.rows, due, reach);
    }

    /// Blends with the rows of a whole pose, in the blocks that are `due`.
    pub fn blend_rows(&mut self, operation: Operation, others: &[Row], due: Blocks, reach: &Reach) {
        let (clips, due) = (self.clips, due & reach.wanted);
        Strip::cover(
            clips.layout,
            usize::MAX,
            #[cfg_attr(feature = "simd", inline(always))]
            |strip| {
                let rows = self.rows.get_mut(strip.first.row..).unwrap_or_default();
                let (others, blocks) =
                    (others.get(strip.first.row..).unwrap_or_default(), strip.bits(due));
                Combine { clips, operation, reach, strip, blocks, rows, others, references: None }
                    .run_with(Widest);
            },
        );
        self.moved = self.moved | due;
    }

    /// Readies it for a blend, and gives the blocks that a source of that base changes in any case.
    #[inline(always)]
    fn begin(&mut self, operation: Operation, base: Base) -> Blocks {
        match operation {
            Operation::Set => self.clear(base),
            Operation::Subtract => (self.moved, self.base) = (Blocks::ALL, Base::Identity),
            Operation::Add if base == Base::Identity => return Blocks::NONE,
            Operation::Add => return Blocks::ALL,
            Operation::Mix => {}
        }
        self.moved
    }

    /// Gives each rotation the sign that is nearer to its bearing, if there are any.
    #[inline]
    pub fn align(&mut self, bearings: &[Row]) {
        if !bearings.is_empty() {
            dispatch(&mut Align { blocks: self.rotations(), bearings });
        }
    }

    /// Takes its rotations' bearings. Where there were none, they get the signs nearer to `near`.
    pub fn take_bearings(&mut self, bearings: &mut [Row], as_signs: bool, near: &mut Draft) {
        let near = matches!(bearings, [[0.0, ..], ..]).then(|| &*near.rotations());
        dispatch(&mut TakeBearings { blocks: self.rotations(), near, bearings, as_signs });
    }

    /// All the blocks of rotations, to change.
    #[inline]
    pub(super) fn rotations(&mut self) -> &mut [[Row; 4]] {
        self.moved = self.moved | Blocks::rotations(self.clips);
        self.clips.layout.rows_of(Channel::Rotation, self.rows).as_chunks_mut().0
    }

    /// All its rows, to change.
    #[inline]
    pub fn rows(&mut self) -> &mut [Row] {
        self.moved = Blocks::ALL;
        self.rows
    }
}

/// Runs [`Decode`], and gives the blocks that it wrote.
#[inline(always)]
fn decode(
    clips: &ClipSet,
    curves: &Curves,
    (strip, rows): (&Strip, &mut [Row]),
    [wanted, due]: [u64; 2],
) -> u64 {
    let mut decode = Decode { clips, curves, strip, rows, wanted, written: due };
    dispatch(&mut decode);
    decode.written
}

/// On its own, so that the optimiser sees that the two do not overlap, and calls `memcpy`.
#[inline(never)]
fn read_floats(bytes: &[[u8; 4]], floats: &mut [f32]) {
    floats.iter_mut().zip(bytes).for_each(|(float, &bytes)| *float = f32::from_le_bytes(bytes));
}
