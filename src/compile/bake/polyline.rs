//! A track of any kind as straight pieces, close enough to stand in for it.

use alloc::format;
use alloc::vec::Vec;

use super::error::BakeError;
use super::keys::{Keys, Value, bounds};
use super::tolerance::Tolerance;
use crate::definition::source::Interpolation;
use crate::pose::layout::Channel;
use crate::pose::quat;
use crate::table::clips::LANES;

/// The most keys in a track, and the most points in its polyline.
pub(super) const MAX_POINTS: usize = 1 << 23;

/// The share of the tolerance by which a polyline may miss its track.
const TRACING_SHARE: f32 = 0.05;
/// The share of the tolerance within which a track is taken not to move.
const STILL_SHARE: f32 = 0.1;

/// A time, and the side of any jump at that time.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) struct Moment {
    pub time: f32,
    pub after_jump: bool,
}

impl Moment {
    pub fn at(time: f32) -> Self {
        Self { time, after_jump: true }
    }
}

/// `moments` sorted, each once.
pub(super) fn in_order(mut moments: Vec<Moment>) -> Vec<Moment> {
    moments.sort_by(|a, b| a.time.total_cmp(&b.time).then(a.after_jump.cmp(&b.after_jump)));
    moments.dedup();
    moments
}

/// A place on a polyline, from which later ones are found without a search.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub moment: Moment,
    pub value: Value,
    /// The index of the first point after it.
    pub next: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Point {
    pub moment: Moment,
    pub value: Value,
}

/// Points from time 0 to the clip's end. Neighbouring rotations have the same sign.
pub(super) struct Polyline<'a> {
    pub keys: Keys<'a>,
    pub points: Vec<Point>,
    pub tolerance: Tolerance,
    /// How far each component moves.
    pub ranges: Value,
    /// Points this close show where a longer piece strays from a rotation's arc.
    longest_turn: f32,
}

impl<'a> Polyline<'a> {
    pub fn trace(keys: Keys<'a>, duration: f32, tolerance: Tolerance) -> Result<Self, BakeError> {
        // A chord `c` strays from its arc by `c³ / 62`, and a piece may span two.
        let longest_turn = libm::cbrtf(TRACING_SHARE * tolerance.least() * 62.0) / 2.0;
        let mut line = Self { keys, points: Vec::new(), tolerance, ranges: [0.0; 4], longest_turn };
        let times = &keys.track.times;
        let mut next = times.partition_point(|&time| time <= 0.0);
        line.points.push(Point { moment: Moment::at(0.0), value: keys.before_key(next, 0.0) });
        if keys.is_constant() {
            next = times.len();
        }
        while line.last().moment.time < duration {
            let time = times.get(next).copied().unwrap_or(duration);
            let later = next + times[next..].iter().take_while(|&&key| key == time).count();
            let before = keys.before_key(next, time);
            let may_jump = later > next + 1 || keys.track.interpolation == Interpolation::Step;
            let after = if may_jump { keys.before_key(later, time) } else { before };
            line.extend(next, Moment { time, after_jump: before == after }, before)?;
            if before != after {
                line.points.push(Point { moment: Moment::at(time), value: line.aligned(after) });
            }
            next = later;
        }
        line.ranges = bounds(line.points.iter().map(|point| point.value)).1;
        Ok(line)
    }

    pub fn lane(&self) -> usize {
        self.keys.index % LANES
    }

    fn last(&self) -> Point {
        self.points[self.points.len() - 1]
    }

    fn aligned(&self, value: Value) -> Value {
        align(self.keys.channel, value, self.last().value)
    }

    /// Adds a point, and as many before it as the track's bends need. They all lead up to `key`.
    fn extend(&mut self, key: usize, moment: Moment, value: Value) -> Result<(), BakeError> {
        let start = self.last().moment.time;
        let middle = start + (moment.time - start) / 2.0;
        if start < middle
            && middle < moment.time
            && !self.is_straight_to(key, moment.time, self.aligned(value))
        {
            self.extend(key, Moment::at(middle), self.keys.before_key(key, middle))?;
            return self.extend(key, moment, value);
        }
        if self.points.len() >= MAX_POINTS {
            return Err(BakeError::limit(format!(
                "it bends too often to follow with {MAX_POINTS} frames"
            )));
        }
        self.points.push(Point { moment, value: self.aligned(value) });
        Ok(())
    }

    fn is_straight_to(&self, key: usize, end: f32, to: Value) -> bool {
        let (channel, Point { moment: Moment { time: start, .. }, value: from }) =
            (self.keys.channel, self.last());
        if channel == Channel::Rotation && distance(from, to) > self.longest_turn {
            return false;
        }
        self.keys.track.interpolation != Interpolation::CubicSpline
            || [0.2, 0.5, 0.8].into_iter().all(|fraction| {
                let time = start + (end - start) * fraction;
                let straight = interpolate(channel, from, to, (time - start) / (end - start));
                let exact = align(channel, self.keys.before_key(key, time), straight);
                // A spline can swing far past its keys, where rounding alone exceeds the tolerance.
                let rounding = self.tolerance.share(straight, [0.0; 4]) * 4.0 * f32::EPSILON;
                self.tolerance.share(straight, exact) <= TRACING_SHARE + rounding
            })
    }

    pub fn start(&self) -> Spot {
        Spot { moment: self.points[0].moment, value: self.points[0].value, next: 1 }
    }

    /// The spot at `moment`, which is no earlier than `spot`.
    pub fn on(&self, spot: &Spot, moment: Moment) -> Spot {
        let passed = self.points[spot.next..].iter().take_while(|point| point.moment <= moment);
        let next = spot.next + passed.count();
        let Point { moment: Moment { time: start, .. }, mut value } = self.points[next - 1];
        if let Some(to) = self.points.get(next).filter(|_| start < moment.time) {
            let along = (moment.time - start) / (to.moment.time - start);
            value = interpolate(self.keys.channel, value, to.value, along);
        }
        Spot { moment, value, next }
    }

    /// Its value at each of some rising `moments`.
    pub fn values(&self, moments: &[Moment]) -> impl Iterator<Item = Value> {
        moments.iter().scan(self.start(), |spot, &moment| {
            *spot = self.on(spot, moment);
            Some(spot.value)
        })
    }

    /// Whether it never leaves `value` by enough to matter.
    pub fn stays_at(&self, value: Value) -> bool {
        let value = align(self.keys.channel, value, self.points[0].value);
        self.points.iter().all(|point| self.tolerance.share(point.value, value) <= STILL_SHARE)
    }
}

/// `value`, or for a rotation whichever of its two signs is nearer to `near`.
pub(super) fn align(channel: Channel, value: Value, near: Value) -> Value {
    if channel == Channel::Rotation && quat::dot(value, near) < 0.0 {
        value.map(|it| -it)
    } else {
        value
    }
}

/// What the sampler does between two frames.
pub(super) fn interpolate(channel: Channel, a: Value, b: Value, along: f32) -> Value {
    let lerp = |i: usize| a[i] + (b[i] - a[i]) * along;
    let value = [lerp(0), lerp(1), lerp(2), lerp(3)];
    if channel == Channel::Rotation { quat::normalize(value) } else { value }
}

pub(super) fn distance(a: Value, b: Value) -> f32 {
    let apart = [a[0] - b[0], a[1] - b[1], a[2] - b[2], a[3] - b[3]];
    libm::sqrtf(quat::dot(apart, apart))
}
