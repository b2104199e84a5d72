//! Clocks count in 32.32 fixed point, so they are as fine after a year as after a second.
//!
//! The unit is the second, except in a blend space, whose clock counts cycles.

/// One second, or one cycle.
pub(crate) const ONE: i64 = 1 << 32;

/// How far short of a goal still reaches it, as a power of two of the goal. Fifty ticks of
/// `0.01_f32` come to a little under half a second, and nobody wants a fifty-first.
const SLACK_BITS: u32 = 21;

/// A tick plays no more than this, about 34 years, so that adding a clock's time cannot overflow.
pub(crate) const LONGEST_STEP: i64 = 1 << 62;

/// The number in fixed point, or the nearest that fits.
#[inline(always)]
pub(crate) fn fixed(number: f32) -> i64 {
    whole(number * ONE as f32)
}

/// The cast, which is a long one on a 32-bit processor.
#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline(always))]
pub(crate) fn whole(number: f32) -> i64 {
    number as i64
}

/// Whole cycles of that length, rounded down, and what is left. With no length, all is left.
#[inline]
pub(crate) fn cycles(time: i64, length: i64) -> (i64, i64) {
    // Unsigned, because signed division is a second routine in firmware, and can panic.
    let mirror = time >> 63;
    let whole = (time ^ mirror).cast_unsigned().checked_div(length.cast_unsigned());
    let whole = whole.map_or(0, |whole| whole.cast_signed() ^ mirror);
    (whole, time.wrapping_sub(whole.wrapping_mul(length)))
}

#[inline]
pub(crate) fn float(fixed: i64) -> f32 {
    fixed as f32 / ONE as f32
}

/// Whether `count` has come to `goal`, give or take rounding.
#[inline]
pub(crate) fn reaches(count: i64, goal: i64) -> bool {
    count >= goal - (goal >> SLACK_BITS)
}

/// How a state's time runs.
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

    /// Whether the move of `distance` that ended at `time` touched the closed range of phases.
    pub fn passed(self, time: i64, distance: i64, [from, to]: [f32; 2]) -> bool {
        if !self.has_phase() {
            return false;
        }
        let slack = self.length >> SLACK_BITS;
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
