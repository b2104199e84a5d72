//! How far a layer's current state has come: what clock conditions test, and when that will change.

use super::clock::Clock;
use super::mix::LayerMix;
use super::motion::Motion;
use crate::eval::words::fixed::{cycles, fixed, reaches};

/// The current entry's clock.
pub(crate) struct Progress {
    pub motion: Motion,
    pub time: i64,
    /// Since entry, in both directions and counting the offset.
    pub played: i64,
    /// Its signed move in the last tick.
    last_distance: i64,
}

/// A range of phases, as seen in the direction of play.
pub(crate) struct Window {
    /// How far the clock is past the end that play enters by.
    past_start: i64,
    width: i64,
    clock: Clock,
    /// Play will go on past the other end.
    is_leaving: bool,
}

impl Progress {
    #[inline]
    pub fn new(layer: &LayerMix) -> Self {
        let (motion, words) = (layer.motion(0), layer.words);
        let time = layer.time(0, &motion);
        let (played, last_distance) = match motion.is_driven {
            true => (time, time.wrapping_sub(words.entry(0).time)),
            false => (words.played(), words.last_distance()),
        };
        Self { motion, time, played, last_distance }
    }

    #[inline]
    pub fn cycles_played(&self) -> f32 {
        let clock = self.motion.clock;
        let cycles =
            if clock.has_phase() { self.played as f32 / clock.length.max(1) as f32 } else { 0.0 };
        if clock.looping { cycles } else { cycles.min(1.0) }
    }

    #[inline]
    pub fn has_played(&self, cycles: f32) -> bool {
        reaches(fixed(self.cycles_played()), fixed(cycles))
    }

    /// Edition 1's test: whether the last tick touched the range.
    pub fn passed(&self, range: [f32; 2]) -> bool {
        self.motion.clock.passed(self.time, self.last_distance, range)
    }

    /// The distance to the end that a clock which does not loop is heading for.
    pub fn to_end(&self) -> Option<i64> {
        let Motion { clock, speed, .. } = self.motion;
        (!clock.looping && clock.has_phase()).then(|| clock.along(self.time, speed >= 0.0))
    }

    /// Edition 2's view of a range, if the clock has phases.
    pub fn window(&self, [from, to]: [f32; 2]) -> Option<Window> {
        let Motion { clock, speed, is_driven, .. } = self.motion;
        let (start, end, backwards) = (clock.time_at(from), clock.time_at(to), speed < 0.0);
        let width = end.wrapping_sub(start).wrapping_add(if from > to { clock.length } else { 0 });
        let start = clock.along(if backwards { end } else { start }, backwards);
        let past_start = clock.along(self.time, backwards).wrapping_sub(start);
        // A loop that has only just begun has not come from the end of a cycle.
        let wraps = from > to || clock.looping && self.played > clock.slack();
        let wrapped = cycles(past_start.wrapping_add(clock.slack()), clock.length).1;
        clock.has_phase().then(|| Window {
            past_start: if wraps { wrapped.wrapping_sub(clock.slack()) } else { past_start },
            width,
            clock,
            is_leaving: speed != 0.0
                && !is_driven
                && width < clock.length
                && self.to_end() != Some(0),
        })
    }
}

impl Window {
    /// Ends included.
    pub fn is_inside(&self) -> bool {
        let slack = self.clock.slack();
        (-slack..=self.width.saturating_add(slack)).contains(&self.past_start)
    }

    /// From the end that play leaves by.
    pub fn is_outside(&self) -> bool {
        !self.is_inside()
            || self.is_leaving && self.past_start >= self.width.saturating_sub(self.clock.slack())
    }

    /// The distance until play next comes to the range's start, or to its end.
    pub fn distance_to(&self, end: bool) -> i64 {
        let distance = (if end { self.width } else { 0 }).wrapping_sub(self.past_start);
        if distance > self.clock.slack() {
            distance
        } else {
            distance.wrapping_add(self.clock.length)
        }
    }
}
