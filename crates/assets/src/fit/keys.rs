//! Reads a track between its keys, as glTF defines it.

use bitanim::definition::source::{Interpolation, Target, Track};
use glam::{DQuat, DVec3};

use super::math::slerp;

/// How many numbers a value has.
pub(super) fn width(track: &Track) -> usize {
    let parts = if track.interpolation == Interpolation::CubicSpline { 3 } else { 1 };
    track.values.len().checked_div(track.times.len() * parts).unwrap_or(0)
}

/// A moment of a track: the keys on either side, which are the same beyond its ends.
pub(super) struct Moment<'a> {
    track: &'a Track,
    width: usize,
    keys: [usize; 2],
    seconds: f64,
    share: f64,
}

impl<'a> Moment<'a> {
    /// At a jump, the moment is just after it. The track has keys.
    pub fn new(track: &'a Track, time: f32) -> Self {
        Self::before_key(track, track.times.partition_point(|&key| key <= time), time)
    }

    /// At a jump, the moment is just before it.
    pub fn approaching(track: &'a Track, time: f32) -> Self {
        Self::before_key(track, track.times.partition_point(|&key| key < time), time)
    }

    fn before_key(track: &'a Track, next: usize, time: f32) -> Self {
        let keys = [next.saturating_sub(1), next.min(track.times.len() - 1)];
        let [from, to] = keys.map(|key| f64::from(track.times[key]));
        let moves = to > from && track.interpolation != Interpolation::Step;
        let share = if moves { (f64::from(time) - from) / (to - from) } else { 0.0 };
        Self { track, width: width(track), keys, seconds: to - from, share }
    }

    pub fn vector(&self) -> DVec3 {
        DVec3::from_array([0, 1, 2].map(|lane| self.lane(lane)))
    }

    pub fn rotation(&self) -> DQuat {
        if self.track.interpolation == Interpolation::CubicSpline {
            return unit([0, 1, 2, 3].map(|lane| self.lane(lane)));
        }
        let [from, to] = self.keys.map(|key| unit([0, 1, 2, 3].map(|lane| self.part(key, lane))));
        slerp(from, to, self.share)
    }

    /// The value, as a key would hold it.
    pub fn value(&self) -> Vec<f32> {
        match (self.track.target, self.track.interpolation) {
            (Target::Rotation(_), Interpolation::Linear) => {
                self.rotation().as_quat().to_array().into()
            }
            _ => (0..self.width).map(|lane| self.lane(lane) as f32).collect(),
        }
    }

    /// How fast a spline's value changes, each second.
    pub fn slope(&self) -> Vec<f32> {
        let (t, u) = (self.share, 1.0 - self.share);
        let slope = |lane| {
            let [from, leaving, arriving, to] = self.spline(lane);
            6.0 * t * u * (to - from) / self.seconds
                + leaving * u * (1.0 - 3.0 * t)
                + arriving * t * (3.0 * t - 2.0)
        };
        (0..self.width)
            .map(|lane| if self.seconds > 0.0 { slope(lane) as f32 } else { 0.0 })
            .collect()
    }

    /// One number of the value, for any track but a linear rotation.
    fn lane(&self, lane: usize) -> f64 {
        let t = self.share;
        if self.track.interpolation != Interpolation::CubicSpline {
            let [from, to] = self.keys.map(|key| self.part(key, lane));
            return from + (to - from) * t;
        }
        let ([from, leaving, arriving, to], u) = (self.spline(lane), 1.0 - t);
        from + (to - from) * t * t * (3.0 - 2.0 * t)
            + self.seconds * t * u * (leaving * u - arriving * t)
    }

    fn spline(&self, lane: usize) -> [f64; 4] {
        let [from, to] = self.keys.map(|key| 3 * key);
        [from + 1, from + 2, to, to + 1].map(|part| self.part(part, lane))
    }

    /// A number of a value or a tangent.
    fn part(&self, part: usize, lane: usize) -> f64 {
        self.track.values[part * self.width + lane].into()
    }
}

/// A quaternion of any length as a rotation. Zero, which baking refuses, is no turn.
pub(super) fn unit(parts: [f64; 4]) -> DQuat {
    let rotation = DQuat::from_array(parts);
    if rotation.length_squared() > 1e-24 { rotation.normalize() } else { DQuat::IDENTITY }
}
