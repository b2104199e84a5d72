//! Rounds the frames of several lanes to whole steps, and packs them into bit fields.

use alloc::vec::Vec;
use core::array::from_fn;

use super::curve::{Curve, rows};
use super::fit::{FITTING_SHARE, miss};
use super::frames::Frames;
use super::keys::{Value, bounds};
use super::polyline::Polyline;
use crate::pose::layout::Channel;
use crate::table::clips::{ALL_LANES, CurveRecord, LANES};

/// The share of the tolerance that fitting and rounding to whole steps may use between them.
const STORING_SHARE: f32 = 0.92;
/// Components seldom all round badly at once, so steps this much coarser are worth trying.
const LUCK: f32 = 1.4;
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
    /// One that `lines` can seldom beat, whatever their frames. They are all packable.
    pub fn least(channel: Channel, lines: &[&Polyline]) -> Self {
        Self::within(channel, lines.iter().map(|&line| (line, STORING_SHARE)))
    }

    /// The smallest that holds `lines` at `frames`, with what those leave of the tolerance.
    pub fn new(channel: Channel, lines: &[&Polyline], frames: &Frames) -> Self {
        let left = |line| STORING_SHARE - miss(line, frames).unwrap_or(FITTING_SHARE);
        let shares: Vec<_> = lines.iter().map(|&line| (line, left(line))).collect();
        let sure = Self::within(channel, shares.iter().copied());
        let lucky = Self::within(channel, shares.iter().map(|&(line, share)| (line, share * LUCK)));
        let holds = |&(line, share): &(&Polyline, f32)| {
            let rounding = Rounding::new(lucky, line, frames);
            line.values(&frames.moments)
                .all(|value| line.tolerance.share(rounding.rounded(value), value) <= share)
        };
        if lucky.spill_bytes < sure.spill_bytes && shares.iter().all(holds) { lucky } else { sure }
    }

    /// The smallest in which no line can round by over its share. Spare bits make the steps finer.
    fn within<'l>(channel: Channel, shares: impl Iterator<Item = (&'l Polyline<'l>, f32)>) -> Self {
        let needs: Vec<_> = shares.map(|(line, share)| widths(line, share)).collect();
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
    pub fn pack(self, mut bases: [Value; LANES], lines: &[&Polyline], frames: &Frames) -> Curve {
        let count = frames.moments.len();
        let mut words = alloc::vec![[0u32; LANES]; count + (count * self.spill_bytes).div_ceil(4)];
        let mut steps = [0.0f32; LANES];
        for line in lines {
            let rounding = Rounding::new(self, line, frames);
            let Rounding { low, step, .. } = rounding;
            steps[line.lane()] = step;
            bases[line.lane()] = from_fn(|i| low[i] + self.bias(i) as f32 * step);
            for (frame, value) in line.values(&frames.moments).enumerate() {
                let numbers = rounding.numbers(value).into_iter().enumerate();
                for (i, number) in numbers.filter(|&(i, _)| self.widths[i] > 0) {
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
        let record = CurveRecord { lane: ALL_LANES, split, spill, ..CurveRecord::default() };
        Curve::moving(record, frames, values)
    }
}

/// The whole steps that one lane's values become.
struct Rounding {
    low: Value,
    step: f32,
    tops: [u32; 4],
}

impl Rounding {
    fn new(packing: Packing, line: &Polyline, frames: &Frames) -> Self {
        let (low, ranges) = bounds(line.values(&frames.moments));
        let tops = from_fn(|i| packing.top(i));
        // A quiet lane spreads its small range over all the bits that a busy neighbour needs.
        let steps = (0..4).filter(|&i| tops[i] > 0).map(|i| ranges[i] / tops[i] as f32);
        Self { low, step: steps.fold(0.0, f32::max), tops }
    }

    fn numbers(&self, value: Value) -> [u32; 4] {
        from_fn(|i| (((value[i] - self.low[i]) / self.step + 0.5) as u32).min(self.tops[i]))
    }

    fn rounded(&self, value: Value) -> Value {
        let numbers = self.numbers(value);
        from_fn(|i| self.low[i] + numbers[i] as f32 * self.step)
    }
}

pub(super) fn is_packable(line: &Polyline) -> bool {
    widths(line, STORING_SHARE - FITTING_SHARE).iter().all(|&width| width <= MAX_WIDTH)
}

/// The bits that each component needs. They share one step, and each may be out by half of it.
fn widths(line: &Polyline, share: f32) -> [u32; 4] {
    let half_steps = line.ranges.map(|range| if range > 0.0 { 0.5 } else { 0.0 });
    let step = share / line.tolerance.share(half_steps, [0.0; 4]);
    // A component that moves by far less than a step is left at its base.
    line.ranges.map(|range| u32::BITS - (libm::ceilf(range / step - 0.01) as u32).leading_zeros())
}
