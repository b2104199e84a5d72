//! A stride as the parts of cycles that it covers, for finding the events that it passes.
//!
//! Distances here count from the cycle's start in the direction of play.

use super::clock::{Clock, Stride};
use crate::eval::words::fixed::cycles;

/// From `from` up to, but not including, `to`.
#[derive(Clone, Copy)]
pub(super) struct Lap {
    pub from: i64,
    pub to: i64,
    /// The distance from where the stride began to this cycle's start.
    pub origin: i64,
    /// It starts a cycle that the stride did not begin in.
    pub is_new: bool,
    /// The cycle's length, if this lap stands for all that are left.
    pub repeats: Option<i64>,
}

impl Lap {
    /// How many times it passes a place that it passes at all.
    pub fn count(&self, at: i64) -> u32 {
        let more = |length| cycles(self.to.wrapping_sub(1).wrapping_sub(at), length).0;
        u32::try_from(self.repeats.map_or(0, more)).unwrap_or(u32::MAX).saturating_add(1)
    }
}

/// How to cut a stride into laps.
#[derive(Clone, Copy)]
pub(super) struct Course {
    pub clock: Clock,
    pub stride: Stride,
    /// The clock had not moved before.
    pub fresh: bool,
    /// How far a place must be passed to count as passed.
    pub slack: i64,
    /// New cycles that get a lap each, before one lap stands for the rest.
    pub single_laps: u8,
}

impl Course {
    pub fn run(self, visit: &mut dyn FnMut(Lap)) {
        let Self { clock, stride, fresh, slack, single_laps } = self;
        let start = clock.along(stride.from, stride.backwards);
        let mut lap = Lap {
            from: 0,
            to: i64::MAX,
            origin: start.wrapping_neg(),
            is_new: false,
            repeats: None,
        };
        if stride.distance == Stride::EMPTY_CYCLE {
            return if fresh {
                visit(lap)
            };
        }

        let (length, distance) = (clock.length, stride.distance.saturating_abs());
        lap.from = start.wrapping_sub(slack);
        // On the wrap, a new entry has a cycle ahead of it. Any other has yet to fire the last one's end.
        if clock.looping && fresh && start == length {
            (lap.from, lap.origin) = (-slack, 0);
        } else if clock.looping && !fresh && lap.from <= 0 {
            (lap.from, lap.origin) =
                (lap.from.wrapping_add(length), lap.origin.wrapping_sub(length));
        }
        let arrived = stride.at_end && (distance > 0 || fresh);
        lap.to = if arrived { i64::MAX } else { lap.from.saturating_add(distance) };
        if distance > 0 || arrived {
            visit(lap);
        }

        for done in 0..=single_laps {
            if !clock.looping || lap.to <= length {
                break;
            }
            let (to, origin) = (lap.to - length, lap.origin.wrapping_add(length));
            lap = Lap {
                from: 0,
                to,
                origin,
                is_new: true,
                repeats: (done == single_laps).then_some(length),
            };
            visit(lap);
        }
    }
}
