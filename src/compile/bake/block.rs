//! Encodes one block of one clip: which lanes share packed frames, and which go alone.

use alloc::vec::Vec;

use super::fit::{Frames, Timing};
use super::keys::Value;
use super::packing::{Packing, is_packable};
use super::polyline::Polyline;
use crate::pose::layout::Channel;
use crate::table::clips::{ALL_LANES, LANES, ROW_BYTES};

/// What a single-lane curve's record and slower sampling are worth, in bytes.
const SINGLE_PENALTY: usize = 512;

/// A curve, before it has a place in the data.
pub(super) struct Curve {
    pub lane: u16,
    pub split: u16,
    pub spill: u16,
    /// None if it holds still.
    pub frames: Option<Frames>,
    pub values: Vec<u8>,
}

/// The curves that take a block from `rest` to `lines`, the packed one first.
pub(super) fn encode(
    channel: Channel,
    rest: [Value; LANES],
    lines: &[Polyline],
    timing: &Timing,
) -> Vec<Curve> {
    let mut bases = rest;
    let mut moving = Vec::new();
    for line in lines.iter().filter(|line| !line.stays_at(rest[line.lane()])) {
        if line.stays_at(line.points[0].value) {
            bases[line.lane()] = line.points[0].value;
        } else {
            moving.push((line, Frames::fit(&[line], timing, 4 * channel.components())));
        }
    }
    // The most awkward last, to be the first that leave the packed curve.
    moving.sort_by_key(|(line, frames)| (!is_packable(line), frames.moments.len()));
    let (shared, frames) = cheapest_split(channel, &moving, timing);
    let packed: Vec<_> = moving[..shared].iter().map(|(line, _)| *line).collect();
    let first = match frames {
        Some(frames) => Some(Packing::of(channel, &packed).pack(bases, &packed, frames)),
        None if bases == rest => None,
        None => Some(Curve {
            lane: ALL_LANES,
            split: 0,
            spill: 0,
            frames: None,
            values: rows(channel, bases),
        }),
    };
    first
        .into_iter()
        .chain(moving.drain(shared..).map(|(line, frames)| single(line, frames)))
        .collect()
}

/// How many of the first lanes to pack together, and their frames if there are any.
fn cheapest_split(
    channel: Channel,
    moving: &[(&Polyline, Frames)],
    timing: &Timing,
) -> (usize, Option<Frames>) {
    let alone = |from: usize| -> usize {
        let singles = moving[from..].iter();
        singles.map(|(_, frames)| SINGLE_PENALTY + frames.bytes(4 * channel.components())).sum()
    };
    let lines: Vec<_> =
        moving.iter().map(|(line, _)| *line).take_while(|line| is_packable(line)).collect();
    let (mut best, mut least) = ((0, None), alone(0));
    for shared in (2..=lines.len()).rev() {
        let frame_bytes = Packing::of(channel, &lines[..shared]).frame_bytes();
        let fixed = alone(shared) + (channel.components() + 2) * ROW_BYTES;
        // Together they need about as many frames as the busiest does alone, or more.
        if fixed + moving[shared - 1].1.moments.len() * frame_bytes < least {
            let frames = Frames::fit(&lines[..shared], timing, frame_bytes);
            let bytes = fixed + frames.bytes(frame_bytes);
            if bytes < least {
                (best, least) = ((shared, Some(frames)), bytes);
            }
        }
    }
    best
}

/// A block's values as the bytes of its rows.
pub(super) fn rows(channel: Channel, lanes: [Value; LANES]) -> Vec<u8> {
    let components = 0..channel.components();
    components.flat_map(|i| lanes.map(|value| value[i].to_le_bytes())).flatten().collect()
}

fn single(line: &Polyline, frames: Frames) -> Curve {
    let value = |&moment| line.locate(moment).1.into_iter().take(line.keys.channel.components());
    let values = frames.moments.iter().flat_map(value).flat_map(f32::to_le_bytes).collect();
    Curve { lane: line.lane() as u16, split: 0, spill: 0, frames: Some(frames), values }
}
