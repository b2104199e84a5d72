//! The stretch of the timeline that a take plays, and the times at which its tracks get keys.

use bitanim::definition::source::{Interpolation, Target, Track};
use ufbx::{AnimCurve, AnimStack, ExtrapolationMode};

use super::load;

/// Where keys are far apart, a curve is sampled at least this often, and on every frame.
const SAMPLES_A_SECOND: f64 = 60.0;
/// A key that is closer than this to an end of the take is that end.
const INSTANT: f64 = 1e-6;

pub(super) struct Span {
    start: f64,
    end: f64,
    /// Samples a second.
    pub rate: f64,
}

impl Span {
    /// From the take's start to its end or, if it gives neither, from its first key to its last.
    pub fn of(take: &AnimStack, frame_rate: f64) -> Self {
        let (mut start, mut end) = (take.time_begin, take.time_end);
        if end < start || (start, end) == (0.0, 0.0) {
            let keyed =
                load::moving(take).flat_map(load::curves).map(|it| (it.min_time, it.max_time));
            (start, end) = keyed.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default();
        }
        let frame_rate = if (1.0..=1000.0).contains(&frame_rate) { frame_rate } else { 30.0 };
        Self { start, end, rate: frame_rate * (SAMPLES_A_SECOND / frame_rate).ceil() }
    }

    /// Whether the take plays a part of the curve that cycles, or runs on, beyond its keys.
    pub fn extrapolates(&self, curve: &AnimCurve) -> bool {
        let moves = |mode| mode != ExtrapolationMode::Constant;
        (moves(curve.pre_extrapolation.mode) && self.start + INSTANT < curve.min_time)
            || (moves(curve.post_extrapolation.mode) && curve.max_time < self.end - INSTANT)
    }

    pub fn sample_count(&self) -> u64 {
        ((self.end - self.start) * self.rate).ceil() as u64
    }

    /// Even steps through all of it.
    pub fn samples(&self) -> impl Iterator<Item = f64> {
        (0..self.sample_count()).map(|step| self.start + step as f64 / self.rate)
    }

    /// A track that starts at 0, with a key at each end and at those of `keys` that lie between.
    pub fn track<Value: IntoIterator<Item = f32>>(
        &self,
        target: Target,
        keys: impl IntoIterator<Item = f64>,
        value: impl Fn(f64) -> Value,
    ) -> Track {
        let Self { start, end, .. } = *self;
        let between = keys.into_iter().filter(|&at| start + INSTANT < at && at < end - INSTANT);
        let (mut times, mut values) = (Vec::new(), Vec::new());
        for time in [start].into_iter().chain(between).chain((start < end).then_some(end)) {
            times.push((time - start) as f32);
            values.extend(value(time));
        }
        // Exporters key every property on every frame, though most hold still.
        let width = values.len() / times.len();
        if times.len() > 2 && values[width..] == values[..values.len() - width] {
            (times, values) = (vec![0.0, (end - start) as f32], values[..2 * width].to_vec());
        }
        Track::new(target, Interpolation::Linear, times, values)
    }
}
