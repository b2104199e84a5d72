//! Encodes one block of one clip: which lanes share packed frames, and which go alone.

use alloc::vec::Vec;

use super::curve::Curve;
use super::fit::{Timing, fewest};
use super::frames::Frames;
use super::keys::Value;
use super::packing::{Packing, is_packable};
use super::polyline::Polyline;
use crate::pose::layout::Channel;
use crate::table::clips::{CurveRecord, LANES, ROW_BYTES};

/// What a single-lane curve's record and slower sampling are worth, in bytes.
const SINGLE_PENALTY: usize = 640;
/// It also counts as longer by one part in this many, so that long clips are not split either.
const SINGLE_SURCHARGE: usize = 8;

/// The curves of a block, the packed one first.
#[derive(Default)]
pub(super) struct Block {
    pub curves: Vec<Curve>,
    /// The frames of those that are uneven.
    pub uneven: Vec<Frames>,
}

/// A lane that moves, and the fewest frames that would follow it alone.
struct Lane<'a> {
    line: &'a Polyline<'a>,
    is_packable: bool,
    fewest: Frames,
}

/// How the first `lanes` could be packed together.
struct Packed {
    lanes: usize,
    frames: Frames,
    packing: Packing,
}

impl Block {
    /// The curves that take a block from `rest` to `lines`.
    pub fn new(
        channel: Channel,
        rest: [Value; LANES],
        lines: &[Polyline],
        timing: &Timing,
    ) -> Self {
        let (mut bases, mut moving) = (rest, Vec::new());
        for line in lines.iter().filter(|line| !line.stays_at(rest[line.lane()])) {
            if line.stays_at(line.points[0].value) {
                bases[line.lane()] = line.points[0].value;
            } else {
                moving.push(Lane { line, is_packable: is_packable(line), fewest: fewest(&[line]) });
            }
        }
        // The most awkward last, to be the first that leave the packed curve.
        moving.sort_by_key(|lane| (!lane.is_packable, lane.fewest.moments.len()));

        let mut block = Self::default();
        if let Some(Packed { lanes, frames, packing }) = cheapest_split(channel, &moving, timing) {
            let lines: Vec<_> = moving.drain(..lanes).map(|lane| lane.line).collect();
            block.push(packing.pack(bases, &lines, &frames), frames);
        } else if bases != rest {
            block.curves.push(Curve::still(channel, bases));
        }
        for Lane { line, fewest, .. } in moving {
            let frames = timing.fit(&[line], &fewest, 4 * channel.components());
            block.push(single(line, &frames), frames);
        }
        block
    }

    fn push(&mut self, curve: Curve, frames: Frames) {
        self.curves.push(curve);
        self.uneven.extend((!frames.is_even).then_some(frames));
    }
}

/// The cheapest way to pack some of the first lanes, unless they are all cheaper alone.
fn cheapest_split(channel: Channel, moving: &[Lane], timing: &Timing) -> Option<Packed> {
    let alone = |from: usize| -> usize {
        let singles = moving[from..].iter();
        let bytes = singles.map(|lane| lane.fewest.bytes(4 * channel.components()));
        bytes.map(|bytes| SINGLE_PENALTY + bytes + bytes / SINGLE_SURCHARGE).sum()
    };
    let lines: Vec<_> = moving.iter().filter(|it| it.is_packable).map(|it| it.line).collect();
    let (mut best, mut least) = (None, alone(0));
    for lanes in (2..=lines.len()).rev() {
        let (lines, busiest) = (&lines[..lanes], &moving[lanes - 1].fewest);
        let fixed = alone(lanes) + (channel.components() + 2) * ROW_BYTES;
        let frame_bytes = Packing::least(channel, lines).frame_bytes();
        if fixed + busiest.moments.len() * frame_bytes < least {
            let frames = timing.fit(lines, busiest, frame_bytes);
            let packing = Packing::new(channel, lines, &frames);
            let bytes = fixed + frames.bytes(packing.frame_bytes());
            if bytes < least {
                (best, least) = (Some(Packed { lanes, frames, packing }), bytes);
            }
        }
    }
    best
}

fn single(line: &Polyline, frames: &Frames) -> Curve {
    let components = line.keys.channel.components();
    let floats = line.values(&frames.moments).flat_map(|value| value.into_iter().take(components));
    let record = CurveRecord { lane: line.lane() as u16, ..CurveRecord::default() };
    Curve::moving(record, frames, floats.flat_map(f32::to_le_bytes).collect())
}
