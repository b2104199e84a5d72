//! Rounds the frames of several lanes to whole steps, and packs them into bit fields.

use alloc::vec::Vec;
use core::array::from_fn;

use super::block::{Curve, rows};
use super::fit::Frames;
use super::keys::Value;
use super::polyline::Polyline;
use crate::pose::layout::Channel;
use crate::table::clips::{ALL_LANES, LANES};

/// The share of the tolerance that rounding to whole steps may use.
const ROUNDING_SHARE: f32 = 0.35;
/// Two fields this wide fill a word, so four always fit in a word and its spill.
const MAX_WIDTH: u32 = 16;

/// Where each component's bits go in a lane's frame: a 32-bit word, and a spill of up to four bytes.
#[derive(Clone, Copy)]
pub(super) struct Packing {
    channel: Channel,
    widths: [u32; 4],
    /// The components in the word.
    split: usize,
    spill_bytes: usize,
}

impl Packing {
    /// The smallest that holds `lines`, which are all packable. Bits to spare make the steps finer.
    pub fn of(channel: Channel, lines: &[&Polyline]) -> Self {
        let needs: Vec<_> = lines.iter().map(|line| widths(line)).collect();
        let mut best =
            Self::holding(channel, from_fn(|i| needs.iter().map(|it| it[i]).fold(0, u32::max)));
        while (1..MAX_WIDTH).contains(&best.widths.into_iter().fold(0, u32::max)) {
            let finer = Self::holding(channel, best.widths.map(|width| width + width.min(1)));
            if finer.spill_bytes > best.spill_bytes {
                break;
            }
            best = finer;
        }
        best
    }

    fn holding(channel: Channel, widths: [u32; 4]) -> Self {
        let bits = |widths: &[u32]| widths.iter().sum::<u32>() as usize;
        let split = (2..=4).rfind(|&split| bits(&widths[..split]) <= 32).unwrap_or(2);
        let spill_bytes = bits(&widths[split..]).div_ceil(8);
        Self { channel, widths, split, spill_bytes: if spill_bytes == 3 { 4 } else { spill_bytes } }
    }

    /// Of all lanes.
    pub fn frame_bytes(self) -> usize {
        (4 + self.spill_bytes) * LANES
    }

    fn shift(self, component: usize) -> u32 {
        self.widths[if component < self.split { 0 } else { self.split }..component].iter().sum()
    }

    /// The largest number in a field.
    fn top(self, component: usize) -> u32 {
        (1 << self.widths[component]) - 1
    }

    /// A number in its field's place. A field with no bits may lie just past the word's end.
    fn placed(self, component: usize, number: u32) -> u32 {
        number.unbounded_shl(self.shift(component))
    }

    /// The number that is stored as 0. The sampler reads a field that has bit 31 as signed.
    fn bias(self, component: usize) -> u32 {
        let top = self.top(component);
        if self.placed(component, top).cast_signed() < 0 { top / 2 + 1 } else { 0 }
    }

    /// The curve of `lines`. Other lanes hold still at their `bases`.
    pub fn pack(self, mut bases: [Value; LANES], lines: &[&Polyline], frames: Frames) -> Curve {
        let count = frames.moments.len();
        let mut words = alloc::vec![[0u32; LANES]; count + (count * self.spill_bytes).div_ceil(4)];
        let mut steps = [0.0f32; LANES];
        for line in lines {
            let values: Vec<_> =
                frames.moments.iter().map(|&moment| line.locate(moment).1).collect();
            let (low, ranges) = bounds(values.iter().copied());
            let fields = || (0..4).filter(|&i| self.widths[i] > 0);
            // A quiet lane spreads its small range over all the bits that a busy neighbour needs.
            let step = fields().map(|i| ranges[i] / self.top(i) as f32).fold(0.0, f32::max);
            steps[line.lane()] = step;
            bases[line.lane()] = from_fn(|i| low[i] + self.bias(i) as f32 * step);
            for (frame, value) in values.iter().enumerate() {
                for i in fields().filter(|_| step > 0.0) {
                    let number = (((value[i] - low[i]) / step + 0.5) as u32).min(self.top(i));
                    let byte = if i < self.split {
                        4 * frame
                    } else {
                        4 * count + frame * self.spill_bytes
                    };
                    words[byte / 4][line.lane()] |=
                        self.placed(i, number ^ self.bias(i)) << (byte % 4 * 8);
                }
            }
        }
        let masks = (0..4).map(|i| self.placed(i, self.top(i)));
        let units = (0..4).map(|i| (1.0 / (1u64 << self.shift(i)) as f32).to_bits());
        let after_bases = steps
            .map(f32::to_bits)
            .into_iter()
            .chain(masks)
            .chain(units)
            .chain(words.into_flattened());
        let mut values = rows(self.channel, bases);
        values.extend(after_bases.flat_map(u32::to_le_bytes));
        let (split, spill) = (self.split as u16, self.spill_bytes as u16);
        Curve { lane: ALL_LANES, split, spill, frames: Some(frames), values }
    }
}

pub(super) fn is_packable(line: &Polyline) -> bool {
    widths(line).iter().all(|&width| width <= MAX_WIDTH)
}

/// The bits that each component needs.
fn widths(line: &Polyline) -> [u32; 4] {
    let diagonal = libm::sqrtf(line.keys.channel.components() as f32);
    let step = 2.0 * ROUNDING_SHARE * line.tolerance / diagonal;
    let (_, ranges) = bounds(line.points.iter().map(|point| point.value));
    // A component that moves by far less than a step is left at its base.
    ranges.map(|range| u32::BITS - (libm::ceilf(range / step - 0.01) as u32).leading_zeros())
}

/// The least of each component, and how far above that it goes.
fn bounds(values: impl Iterator<Item = Value>) -> (Value, Value) {
    let (mut low, mut high) = ([f32::MAX; 4], [f32::MIN; 4]);
    for value in values {
        for i in 0..4 {
            (low[i], high[i]) = (low[i].min(value[i]), high[i].max(value[i]));
        }
    }
    (low, from_fn(|i| high[i] - low[i]))
}
