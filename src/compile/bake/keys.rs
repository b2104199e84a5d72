//! Evaluates a source track as glTF defines it, in `f64`.

use core::array::from_fn;

use crate::definition::source::{Interpolation, Source, Target, Track};
use crate::pose::layout::Channel;

/// A value of any channel. The components that it lacks are zero.
pub(super) type Value = [f32; 4];
type Exact = [f64; 4];

/// The keys that move one lane: a whole track, or one weight of a morph track.
#[derive(Clone, Copy)]
pub(super) struct Keys<'a> {
    pub track: &'a Track,
    pub channel: Channel,
    /// The joint, or the morph weight among all of them.
    pub index: usize,
    /// Its first component within a key's value.
    offset: usize,
}

impl<'a> Keys<'a> {
    /// The lanes that `track` moves. `first_weights` has the index of each morph's first weight.
    pub fn of(
        track: &'a Track,
        source: &Source,
        first_weights: &[usize],
    ) -> impl Iterator<Item = Self> + use<'a> {
        let (channel, first, count) = match track.target {
            Target::Rotation(joint) => (Channel::Rotation, joint, 1),
            Target::Translation(joint) => (Channel::Translation, joint, 1),
            Target::Scale(joint) => (Channel::Scale, joint, 1),
            Target::Weights(morph) => {
                (Channel::Morph, first_weights[morph], source.morphs[morph].weights.len())
            }
        };
        (0..count).map(move |offset| Self { track, channel, index: first + offset, offset })
    }

    /// The value at `time`. At a jump, that is the one after it.
    pub fn at(&self, time: f32) -> Value {
        self.before_key(self.track.times.partition_point(|&key| key <= time), time)
    }

    /// The value that is approached as time rises to `time`.
    pub fn approaching(&self, time: f32) -> Value {
        self.before_key(self.track.times.partition_point(|&key| key < time), time)
    }

    /// The value at a `time` that lies between the key `next` and the one before it.
    fn before_key(&self, next: usize, time: f32) -> Value {
        let times = &self.track.times;
        let key = next.saturating_sub(1);
        let from = self.value(key);
        let exact = if next == 0
            || next == times.len()
            || self.track.interpolation == Interpolation::Step
        {
            from
        } else if time == times[next] {
            self.value(next)
        } else if time == times[key] {
            from
        } else {
            let span = f64::from(times[next]) - f64::from(times[key]);
            self.between(key, span, (f64::from(time) - f64::from(times[key])) / span)
        };
        match self.channel {
            // A spline from q to -q passes through zero, and is the same rotation on both sides.
            Channel::Rotation => unit(exact).or_else(|| unit(from)).unwrap_or(from),
            _ => exact,
        }
        .map(|component| without_dust(component as f32))
    }

    fn between(&self, key: usize, span: f64, t: f64) -> Exact {
        let (from, to) = (self.value(key), self.value(key + 1));
        if self.track.interpolation == Interpolation::CubicSpline {
            let (leaving, arriving) = (self.part(3 * key + 2), self.part(3 * key + 3));
            let (ease, u) = (t * t * (3.0 - 2.0 * t), 1.0 - t);
            from_fn(|i| {
                from[i]
                    + (to[i] - from[i]) * ease
                    + span * t * u * (leaving[i] * u - arriving[i] * t)
            })
        } else if self.channel == Channel::Rotation {
            slerp(unit(from).unwrap_or(from), unit(to).unwrap_or(to), t)
        } else {
            from_fn(|i| from[i] + (to[i] - from[i]) * t)
        }
    }

    fn value(&self, key: usize) -> Exact {
        self.part(if self.track.interpolation == Interpolation::CubicSpline {
            3 * key + 1
        } else {
            key
        })
    }

    /// A value or a tangent.
    fn part(&self, index: usize) -> Exact {
        let start = index * part_len(self.track) + self.offset;
        let mut part = [0.0; 4];
        for (out, &value) in
            part.iter_mut().zip(&self.track.values[start..][..self.channel.components()])
        {
            *out = value.into();
        }
        part
    }
}

/// Exporters leave values like 1e-20 where they mean 0. Their squares are subnormal, and slow.
pub(super) fn without_dust(value: f32) -> f32 {
    if value.abs() < 1e-12 { 0.0 } else { value }
}

fn part_len(track: &Track) -> usize {
    let parts = if track.interpolation == Interpolation::CubicSpline { 3 } else { 1 };
    track.values.len() / (track.times.len() * parts)
}

/// Each key's value, without tangents. The track has keys and components.
pub(super) fn key_values(track: &Track) -> impl Iterator<Item = &[f32]> {
    let (skip, step) =
        if track.interpolation == Interpolation::CubicSpline { (1, 3) } else { (0, 1) };
    track.values.chunks(part_len(track)).skip(skip).step_by(step)
}

fn dot(a: Exact, b: Exact) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]
}

fn unit(q: Exact) -> Option<Exact> {
    let length = libm::sqrt(dot(q, q));
    (length > 1e-12).then(|| q.map(|component| component / length))
}

/// Not yet normalised.
fn slerp(from: Exact, to: Exact, t: f64) -> Exact {
    let cosine = dot(from, to);
    let angle = libm::acos(cosine.abs().min(1.0));
    let (a, b) = if angle < 1e-4 {
        (1.0 - t, t)
    } else {
        (libm::sin(angle * (1.0 - t)), libm::sin(angle * t))
    };
    let b = if cosine < 0.0 { -b } else { b };
    from_fn(|i| from[i] * a + to[i] * b)
}
