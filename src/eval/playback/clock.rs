//! How a state's time runs. The unit is the second, except in a blend, whose clock counts cycles.

use crate::eval::words::fixed::{LONGEST_STEP, SLACK_BITS, cycles, fixed, reaches, whole};
use crate::table::machine::State;

/// A cycle, and what happens at its ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Clock {
    /// One cycle, or [`Self::ENDLESS`].
    pub length: i64,
    pub looping: bool,
}

/// One tick's move of a clock.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stride {
    pub from: i64,
    pub to: i64,
    /// The signed distance played, which may be many cycles.
    pub distance: i64,
    pub backwards: bool,
    /// A clock that does not loop is at the end that it was heading for.
    pub at_end: bool,
}

impl Stride {
    /// The distance of any stride over a cycle that takes no time.
    pub const EMPTY_CYCLE: i64 = i64::MAX;
}

impl Clock {
    /// The length of a clock that has no phase and just counts.
    pub const ENDLESS: i64 = i64::MAX;

    pub fn has_phase(self) -> bool {
        self.length != Self::ENDLESS
    }

    /// The time at that phase, or zero if there are no phases.
    pub fn time_at(self, phase: f32) -> i64 {
        if self.has_phase() { whole(phase * self.length as f32) } else { 0 }
    }

    /// The phase at a time of the first cycle, in fixed point.
    pub fn phase_at(self, time: i64) -> i64 {
        fixed(time as f32 / self.length.max(1) as f32)
    }

    /// How far short of a phase still counts as being there.
    #[inline]
    pub fn slack(self) -> i64 {
        self.length >> SLACK_BITS
    }

    /// A time as a distance from where play in that direction starts, or the reverse.
    #[inline]
    pub fn along(self, time: i64, backwards: bool) -> i64 {
        if backwards { self.length.wrapping_sub(time) } else { time }
    }

    /// How many times a loop has wrapped at a time that may be cycles away, and the time that is left.
    #[inline]
    pub fn wrap(self, time: i64) -> (i64, i64) {
        let wraps = self.looping && self.has_phase() && !(0..self.length).contains(&time);
        if wraps { cycles(time, self.length) } else { (0, time) }
    }

    /// A time as hosts see it. A loop entered backwards waits at its length, which shows as zero.
    #[inline]
    pub fn shown(self, time: i64) -> i64 {
        if self.looping && time == self.length { 0 } else { time }
    }

    /// The time below which playing forwards needs nothing but adding.
    #[cfg(feature = "alloc")]
    pub fn clear_until(length: i64) -> u64 {
        (length - (length >> SLACK_BITS)).cast_unsigned()
    }

    #[inline]
    pub fn stride(self, from: i64, step: i64) -> Stride {
        let (distance, backwards) = (step.clamp(-LONGEST_STEP, LONGEST_STEP), step < 0);
        let to = from.saturating_add(distance);
        let free = Stride { from, to, distance, backwards, at_end: false };
        if !self.has_phase() {
            return free;
        }
        if self.length == 0 {
            return Stride {
                to: from,
                distance: Stride::EMPTY_CYCLE,
                at_end: !self.looping,
                ..free
            };
        }
        if distance == 0 {
            return free;
        }
        if self.looping {
            let wraps = !(0..self.length).contains(&to);
            return if wraps { Stride { to: cycles(to, self.length).1, ..free } } else { free };
        }
        let (end, travelled) =
            if backwards { (0, self.length.wrapping_sub(to)) } else { (self.length, to) };
        if reaches(travelled, self.length) {
            Stride { to: end, distance: end.wrapping_sub(from), at_end: true, ..free }
        } else {
            free
        }
    }

    /// Edition 1's `PhaseBetween`: whether the move of `distance` that ended at `time` touched the closed range of phases.
    pub fn passed(self, time: i64, distance: i64, [from, to]: [f32; 2]) -> bool {
        if !self.has_phase() {
            return false;
        }
        let slack = self.slack();
        let (start, end) =
            (self.time_at(from).saturating_sub(slack), self.time_at(to).saturating_add(slack));
        let touches = |low: i64, high: i64| match from <= to {
            true => start <= high && low <= end,
            false => start <= high || low <= end,
        };
        let before = time.saturating_sub(distance);
        let (low, high) = (before.min(time), before.max(time));
        let wrapped = high > self.length - if distance > 0 { slack } else { 0 };
        touches(low.max(0), high.min(self.length))
            || self.looping && low < 0 && touches(low + self.length, self.length)
            || self.looping && wrapped && touches(0, high - self.length)
    }
}

/// The move of a state's clock in `dt` seconds, if it needs nothing but adding.
#[cfg_attr(not(target_os = "none"), inline(always))]
pub(crate) fn clear_step(state: &State, time: i64, dt: f32) -> Option<i64> {
    let step = fixed(dt * state.speed);
    (time.wrapping_add(step).cast_unsigned() < state.clear_until).then_some(step)
}
