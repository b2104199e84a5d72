//! A track of any kind as straight pieces, close enough to stand in for it.

use alloc::format;
use alloc::vec::Vec;

use super::error::BakeError;
use super::keys::{Keys, Value};
use crate::definition::source::Interpolation;
use crate::pose::layout::Channel;
use crate::pose::quat;
use crate::table::clips::LANES;

/// The most keys in a track, and the most points in its polyline.
pub(super) const MAX_POINTS: usize = 1 << 23;

/// The share of the tolerance by which a polyline may miss its track.
const TRACING_SHARE: f32 = 0.05;
/// The share of the tolerance within which a track is taken not to move.
const STILL_SHARE: f32 = 0.01;
/// The chord of 8° of rotation. Points this close show where a longer piece strays from the arc.
const LONGEST_TURN: f32 = 0.07;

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

#[derive(Clone, Copy)]
pub(super) struct Point {
    pub moment: Moment,
    pub value: Value,
}

/// Points from time 0 to the clip's end. Neighbouring rotations have the same sign.
pub(super) struct Polyline<'a> {
    pub keys: Keys<'a>,
    pub points: Vec<Point>,
    /// How far, as a [`distance`], the baked track may be from the source.
    pub tolerance: f32,
}

impl<'a> Polyline<'a> {
    /// `largest_translation` is over the whole source.
    pub fn trace(
        keys: Keys<'a>,
        duration: f32,
        largest_translation: f32,
    ) -> Result<Self, BakeError> {
        let start = Point { moment: Moment::at(0.0), value: keys.at(0.0) };
        let tolerance = tolerance(&keys, largest_translation);
        let mut line = Self { keys, points: alloc::vec![start], tolerance };
        for &time in keys.track.times.iter().chain([&duration]) {
            if time > line.last().moment.time {
                let (before, after) = (keys.approaching(time), keys.at(time));
                line.extend(Moment { time, after_jump: before == after }, before)?;
                if before != after {
                    line.points
                        .push(Point { moment: Moment::at(time), value: line.aligned(after) });
                }
            }
        }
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

    /// Adds a point, and as many before it as the track's bends need. No key lies in between.
    fn extend(&mut self, moment: Moment, value: Value) -> Result<(), BakeError> {
        let start = self.last().moment.time;
        let middle = start + (moment.time - start) / 2.0;
        if start < middle
            && middle < moment.time
            && !self.is_straight_to(moment.time, self.aligned(value))
        {
            self.extend(Moment::at(middle), self.keys.at(middle))?;
            return self.extend(moment, value);
        }
        if self.points.len() >= MAX_POINTS {
            return Err(BakeError::limit(format!(
                "it bends too often to follow with {MAX_POINTS} frames"
            )));
        }
        self.points.push(Point { moment, value: self.aligned(value) });
        Ok(())
    }

    fn is_straight_to(&self, end: f32, to: Value) -> bool {
        let (channel, Point { moment: Moment { time: start, .. }, value: from }) =
            (self.keys.channel, self.last());
        if channel == Channel::Rotation && distance(from, to) > LONGEST_TURN {
            return false;
        }
        self.keys.track.interpolation != Interpolation::CubicSpline
            || [0.2, 0.5, 0.8].into_iter().all(|fraction| {
                let time = start + (end - start) * fraction;
                let straight = interpolate(channel, from, to, (time - start) / (end - start));
                // A spline can swing far past its keys, where rounding alone exceeds the tolerance.
                let rounding = distance(straight, [0.0; 4]) * 4.0 * f32::EPSILON;
                let miss = distance(straight, align(channel, self.keys.at(time), straight));
                miss <= self.tolerance * TRACING_SHARE + rounding
            })
    }

    /// The index of the first point after `moment`, and the value at `moment`.
    pub fn locate(&self, moment: Moment) -> (usize, Value) {
        let next = self.points.partition_point(|point| point.moment <= moment);
        let from = self.points[next - 1];
        let Some(to) = self.points.get(next).filter(|_| from.moment.time < moment.time) else {
            return (next, from.value);
        };
        let along = (moment.time - from.moment.time) / (to.moment.time - from.moment.time);
        (next, interpolate(self.keys.channel, from.value, to.value, along))
    }

    /// Whether it never leaves `value`, but for an exporter's rounding.
    pub fn stays_at(&self, value: Value) -> bool {
        let value = align(self.keys.channel, value, self.points[0].value);
        self.points.iter().all(|point| distance(point.value, value) <= self.tolerance * STILL_SHARE)
    }
}

fn tolerance(keys: &Keys, largest_translation: f32) -> f32 {
    if keys.channel == Channel::Rotation {
        // The chord between two unit quaternions is half the angle between their rotations.
        return 0.2f32.to_radians() / 2.0;
    }
    let (mut least, mut most) = (f32::MAX, 0.0f32);
    for value in keys.track.times.iter().flat_map(|&time| [keys.approaching(time), keys.at(time)]) {
        for size in value[..keys.channel.components()].iter().map(|component| component.abs()) {
            (least, most) = (least.min(size), most.max(size));
        }
    }
    let allowed = match keys.channel {
        // A finger is held to its own size, not to how far the root travels.
        Channel::Translation => 5e-4 * most.max(largest_translation / 8.0),
        Channel::Scale => 1e-3 * least.max(most.min(1.0) / 16.0),
        _ => 2e-3,
    };
    allowed.max(1e-10)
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
