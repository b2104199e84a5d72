//! Encodes one block of one clip: which lanes share packed frames, and which go alone.

use alloc::vec::Vec;

use super::fit::Frames;
use super::keys::Value;
use super::polyline::Polyline;
use crate::pose::layout::Channel;
use crate::table::clips::{ALL_LANES, LANES, MAX_WIDTH, ROW_BYTES};

/// The share of the tolerance that rounding to whole steps may use.
const ROUNDING_SHARE: f32 = 0.35;
/// What a single-lane curve's record and slower sampling are worth, in bytes.
const SINGLE_PENALTY: usize = 96;

/// A curve, before it has a place in the data.
pub(super) struct Curve {
    pub lane: u16,
    pub widths: [u8; 4],
    /// None if it holds still.
    pub frames: Option<Frames>,
    pub values: Vec<u8>,
}

/// The curves that take a block from `rest` to `lines`, the packed one first.
pub(super) fn encode(
    channel: Channel,
    rest: [Value; LANES],
    lines: &[Polyline],
    duration: f32,
) -> Vec<Curve> {
    let mut bases = rest;
    let mut moving = Vec::new();
    for line in lines.iter().filter(|line| !line.stays_at(rest[lane(line)])) {
        if line.stays_at(line.points[0].value) {
            bases[lane(line)] = line.points[0].value;
        } else {
            moving.push((line, Frames::fit(&[line], duration, 4 * channel.components())));
        }
    }
    // The most awkward last, to be the first that leave the packed curve.
    moving.sort_by_key(|(line, frames)| (!is_packable(line), frames.moments.len()));
    let (shared, frames) = cheapest_split(channel, &moving, duration);
    let packed: Vec<_> = moving[..shared].iter().map(|(line, _)| *line).collect();
    let first = match frames {
        Some(frames) => Some(pack(channel, bases, &packed, frames)),
        None if bases == rest => None,
        None => Some(Curve {
            lane: ALL_LANES,
            widths: [0; 4],
            frames: None,
            values: rows(channel, bases),
        }),
    };
    first
        .into_iter()
        .chain(moving.drain(shared..).map(|(line, frames)| single(line, frames)))
        .collect()
}

fn lane(line: &Polyline) -> usize {
    line.keys.index % LANES
}

/// How many of the first lanes to pack together, and their frames if there are any.
fn cheapest_split(
    channel: Channel,
    moving: &[(&Polyline, Frames)],
    duration: f32,
) -> (usize, Option<Frames>) {
    let alone = |from: usize| -> usize {
        let singles = moving[from..].iter();
        singles.map(|(_, frames)| SINGLE_PENALTY + frames.bytes(4 * channel.components())).sum()
    };
    let lines: Vec<_> =
        moving.iter().map(|(line, _)| *line).take_while(|line| is_packable(line)).collect();
    let (mut best, mut least) = ((0, None), alone(0));
    for shared in (2..=lines.len()).rev() {
        let frame_bytes = widths(&lines[..shared]).iter().map(|&width| usize::from(width)).sum();
        let fixed = alone(shared) + (channel.components() + 1) * ROW_BYTES;
        // Together they need about as many frames as the busiest does alone, or more.
        if fixed + moving[shared - 1].1.moments.len() * frame_bytes < least {
            let frames = Frames::fit(&lines[..shared], duration, frame_bytes);
            let bytes = fixed + frames.bytes(frame_bytes);
            if bytes < least {
                (best, least) = ((shared, Some(frames)), bytes);
            }
        }
    }
    best
}

/// The least of each component, and how far above that it goes.
fn bounds(values: impl Iterator<Item = Value>) -> (Value, Value) {
    let (mut low, mut high) = ([f32::MAX; 4], [f32::MIN; 4]);
    for value in values {
        for i in 0..4 {
            (low[i], high[i]) = (low[i].min(value[i]), high[i].max(value[i]));
        }
    }
    (low, core::array::from_fn(|i| high[i] - low[i]))
}

/// The bits that each component needs, in the lane where it needs most.
fn widths(lines: &[&Polyline]) -> [u8; 4] {
    let mut widths = [0; 4];
    for line in lines {
        let diagonal = libm::sqrtf(line.keys.channel.components() as f32);
        let step = 2.0 * ROUNDING_SHARE * line.tolerance / diagonal;
        let (_, ranges) = bounds(line.points.iter().map(|point| point.value));
        for (width, range) in widths.iter_mut().zip(ranges) {
            // A component that moves by far less than a step is left at its base.
            let steps = libm::ceilf(range / step - 0.01) as u32;
            *width = (*width).max((u32::BITS - steps.leading_zeros()) as u8);
        }
    }
    widths
}

fn is_packable(line: &Polyline) -> bool {
    widths(&[line]).iter().all(|&width| u32::from(width) <= MAX_WIDTH)
}

/// A block's values as the bytes of its rows.
pub(super) fn rows(channel: Channel, lanes: [Value; LANES]) -> Vec<u8> {
    let components = 0..channel.components();
    components.flat_map(|i| lanes.map(|value| value[i].to_le_bytes())).flatten().collect()
}

fn pack(channel: Channel, mut bases: [Value; LANES], lines: &[&Polyline], frames: Frames) -> Curve {
    let widths = widths(lines);
    let tops = widths.map(|width| ((1u32 << width) - 1) as f32);
    let bits = frames.moments.len() * widths.iter().map(|&width| usize::from(width)).sum::<usize>();
    let mut words = alloc::vec![[0u32; LANES]; bits / 32 + 2];
    let mut steps = [0.0; LANES];
    for line in lines {
        let values: Vec<_> = frames.moments.iter().map(|&moment| line.locate(moment).1).collect();
        let (base, ranges) = bounds(values.iter().copied());
        // A quiet lane spreads its small range over all the bits that a busy neighbour needs.
        let step =
            (0..4).filter(|&i| widths[i] > 0).map(|i| ranges[i] / tops[i]).fold(0.0, f32::max);
        (bases[lane(line)], steps[lane(line)]) = (base, step);
        let mut bit = 0;
        for (i, value) in (0..4).flat_map(|i| values.iter().map(move |value| (i, value[i]))) {
            let number =
                if step > 0.0 { ((value - base[i]) / step + 0.5).min(tops[i]) } else { 0.0 };
            let shifted = (number as u64) << (bit % 32);
            words[bit / 32][lane(line)] |= shifted as u32;
            words[bit / 32 + 1][lane(line)] |= (shifted >> 32) as u32;
            bit += usize::from(widths[i]);
        }
    }
    let mut values = rows(channel, bases);
    values.extend(steps.iter().flat_map(|step| step.to_le_bytes()));
    values.extend(
        words[..bits.div_ceil(32)].as_flattened().iter().flat_map(|word| word.to_le_bytes()),
    );
    Curve { lane: ALL_LANES, widths, frames: Some(frames), values }
}

fn single(line: &Polyline, frames: Frames) -> Curve {
    let value = |&moment| line.locate(moment).1.into_iter().take(line.keys.channel.components());
    let values = frames.moments.iter().flat_map(value).flat_map(f32::to_le_bytes).collect();
    Curve { lane: lane(line) as u16, widths: [0; 4], frames: Some(frames), values }
}
