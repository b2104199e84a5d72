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
    /// The components of a whole value or tangent.
    stride: usize,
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
        let stride = count * channel.components();
        (0..count).map(move |offset| Self { track, channel, index: first + offset, offset, stride })
    }

    /// Each key's value, without tangents, as it was written.
    pub fn values(&self) -> impl Iterator<Item = Value> {
        (0..self.track.times.len()).map(|key| self.value(key).map(|it| it as f32))
    }

    /// Whether it has one value throughout, as most tracks of a whole-body export do.
    pub fn is_constant(&self) -> bool {
        let first = self.value(0);
        self.track.interpolation != Interpolation::CubicSpline
            && (1..self.track.times.len()).all(|key| self.value(key) == first)
    }

    /// The value at a `time` that lies between the key `next` and the one before it.
    pub fn before_key(&self, next: usize, time: f32) -> Value {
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
        let [x, y, z, w] = match self.channel {
            // A spline from q to -q passes through zero, and is the same rotation on both sides.
            Channel::Rotation => unit(exact).or_else(|| unit(from)).unwrap_or(from),
            _ => exact,
        };
        let short = |component: f64| without_dust(component as f32);
        [short(x), short(y), short(z), short(w)]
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
        let values = &self.track.values[index * self.stride + self.offset..];
        let at = |component: usize| f64::from(values[component]);
        match self.channel {
            Channel::Rotation => [at(0), at(1), at(2), at(3)],
            Channel::Translation | Channel::Scale => [at(0), at(1), at(2), 0.0],
            Channel::Morph => [at(0), 0.0, 0.0, 0.0],
        }
    }
}

/// Reads a lane at times that never fall, without searching its keys.
pub(super) struct Reader<'a> {
    pub keys: Keys<'a>,
    next: usize,
}

impl<'a> Reader<'a> {
    pub fn new(keys: Keys<'a>) -> Self {
        Self { keys, next: 0 }
    }

    /// The value at `time`. At a jump, that is the one after it.
    pub fn at(&mut self, time: f32) -> Value {
        let later = self.keys.track.times[self.next..].iter();
        self.next += later.take_while(|&&key| key <= time).count();
        self.keys.before_key(self.next, time)
    }
}

pub(super) fn padded([x, y, z]: [f32; 3]) -> Value {
    [x, y, z, 0.0]
}

/// Exporters leave values like 1e-20 where they mean 0. Their squares are subnormal, and slow.
pub(super) fn without_dust(value: f32) -> f32 {
    if value.abs() < 1e-12 { 0.0 } else { value }
}

/// Each key's value, without tangents. The track has keys and components.
pub(super) fn key_values(track: &Track) -> impl Iterator<Item = &[f32]> {
    let (skip, step) =
        if track.interpolation == Interpolation::CubicSpline { (1, 3) } else { (0, 1) };
    track.values.chunks(track.values.len() / (track.times.len() * step)).skip(skip).step_by(step)
}

/// The least of each component, and how far above that it goes.
pub(super) fn bounds(values: impl Iterator<Item = Value>) -> (Value, Value) {
    let (mut low, mut high) = ([f32::MAX; 4], [f32::MIN; 4]);
    for value in values {
        for i in 0..4 {
            (low[i], high[i]) = (low[i].min(value[i]), high[i].max(value[i]));
        }
    }
    (low, from_fn(|i| high[i] - low[i]))
}

fn dot(a: Exact, b: Exact) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]
}

fn unit(q: Exact) -> Option<Exact> {
    let length = libm::sqrt(dot(q, q));
    (length > 1e-12).then(|| [q[0] / length, q[1] / length, q[2] / length, q[3] / length])
}

/// Not yet normalised.
fn slerp(from: Exact, to: Exact, t: f64) -> Exact {
    let cosine = dot(from, to);
    let gap = 1.0 - cosine.abs();
    let (a, b) = if gap < 0.01 {
        // For most keys, these series for the angle's square and the sine are within 1e-8.
        let square = gap * (2.0 + gap * (1.0 / 3.0 + gap * (4.0 / 45.0)));
        let sine = |t: f64| t * (1.0 - t * t * square * (1.0 / 6.0 - t * t * square / 120.0));
        (sine(1.0 - t), sine(t))
    } else {
        let angle = libm::acos(cosine.abs());
        (libm::sin(angle * (1.0 - t)), libm::sin(angle * t))
    };
    let b = if cosine < 0.0 { -b } else { b };
    from_fn(|i| from[i] * a + to[i] * b)
}
