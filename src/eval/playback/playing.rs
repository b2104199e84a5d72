//! An entry as a flat list of clips: how fast its clock runs, and where each clip is.

use super::clock::{Clock, Stride};
use super::markers::{carry, remap};
use super::motion::{Motion, Plays};
use super::part::Part;
use crate::eval::words::fixed::{LONGEST_STEP, ONE, fixed, float};
use crate::table::record::Table;
use crate::{ClipId, Machine};

/// A moment of an entry. It may be cycles away from the first.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Position {
    /// On its clock.
    pub time: i64,
    /// The seconds that it has played, for clips that do not share its phase.
    pub own_time: i64,
}

/// An entry with its blends weighed.
#[derive(Clone, Copy)]
pub(crate) struct Playing<'p> {
    pub machine: &'p Machine<'p>,
    pub motion: Motion,
    pub position: Position,
    /// Its clips. With none, it plays nothing.
    pub parts: &'p [Part],
    /// Where markers align a blend's clips, its clock's phases at them.
    pub knots: Table<'p, i64>,
}

impl Playing<'_> {
    /// A clip's own time now.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn time_of(&self, part: &Part) -> i64 {
        match self.motion.plays {
            Plays::Clip(_) => part.clock().shown(self.position.time),
            _ => self.place_in_blend(part, self.position).1,
        }
    }

    /// Where a clip is at that position: how many times it has wrapped, and its own time.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn place(&self, part: &Part, at: Position) -> (i64, i64) {
        match self.motion.plays {
            Plays::Blend(_) => self.place_in_blend(part, at),
            _ => part.clock().wrap(at.time),
        }
    }

    /// Firmware would rather not have a copy of the simple case.
    #[inline(always)]
    fn place_in_blend(&self, part: &Part, at: Position) -> (i64, i64) {
        let is_simple = self.knots.is_empty() && !part.has_own_time && part.speed > 0.0;
        match is_simple && !cfg!(target_os = "none") {
            true => part.at_phase(at.time),
            false => (self.machine.linked.blend_place)(self, part, at),
        }
    }

    pub fn blend_place(&self, part: &Part, at: Position) -> (i64, i64) {
        if part.has_own_time {
            let (wraps, time) = part.clock().wrap(part.own_time(at.own_time, self.motion.speed));
            return (wraps, time.max(0).min(part.clock().length));
        }
        let phase = carry(at.time, self.knots, self.knots_of(part));
        part.at_phase(if part.speed < 0.0 { ONE.wrapping_sub(phase) } else { phase })
    }

    /// The clock's move in that many seconds at its own pace, if nothing stopped it.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn step(&self, seconds: f32) -> i64 {
        match self.motion.plays {
            _ if self.motion.is_driven => 0,
            Plays::Blend(_) => (self.machine.linked.blend_step)(self, seconds),
            _ => fixed(seconds * self.motion.speed),
        }
    }

    /// Where such a move takes the clock.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn stride(&self, step: i64) -> Stride {
        let (clock, time) = (self.motion.clock, self.position.time);
        let is_empty = matches!(self.motion.plays, Plays::Blend(space) if step == 0 && (self.machine.linked.blend_is_empty)(self, space));
        Clock { length: if is_empty { 0 } else { clock.length }, ..clock }.stride(time, step)
    }

    /// The seconds that a cycle takes at a speed of 1. Zero if its phase does not run.
    pub fn cycle(&self) -> f32 {
        match self.motion.plays {
            _ if self.motion.is_driven || !self.motion.clock.has_phase() => 0.0,
            Plays::Blend(_) => self.blend_cycle().0,
            _ => float(self.motion.clock.length),
        }
    }

    /// The weighted mean of the lengths that are lent, and their weighted sum.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn blend_cycle(&self) -> (f32, f32) {
        let (mut sum, mut lending, mut own_sum, mut all_lend) = (0.0, 0.0, 0.0, true);
        for part in self.parts {
            if part.has_own_time || part.clock().length == 0 {
                own_sum += part.lent_seconds();
                all_lend = false;
            } else {
                sum += part.lent_seconds();
                lending += part.weight;
            }
        }
        match lending > 0.0 {
            true => (if all_lend { sum } else { sum / lending }, sum),
            // A state that plays once must still come to an end.
            false => (if self.motion.clock.looping { 0.0 } else { own_sum }, 0.0),
        }
    }

    /// Whether a blend's cycle is over as soon as it starts, rather than standing still.
    pub fn is_empty(&self, space: u16) -> bool {
        let tables = &self.machine.tables;
        let has_length =
            |point| self.machine.duration(ClipId(tables.points.at(point).clip)) > Some(0.0);
        !self.motion.is_driven
            && self.blend_cycle().0 == 0.0
            && !(self.motion.clock.looping && tables.points_from(space).any(has_length))
    }

    pub fn blend_step(&self, seconds: f32) -> i64 {
        let (cycle, sum) = self.blend_cycle();
        if cycle == 0.0 {
            return 0;
        }
        let step = fixed(seconds * self.motion.speed / cycle);
        if self.knots.is_empty() || sum == 0.0 { step } else { self.marked_step(step, sum) }
    }

    /// Each stretch between markers lasts the weighted mean of the clips' own stretches, so time
    /// passes evenly over those means, and not over the clock's knots.
    #[inline(never)]
    fn marked_step(&self, step: i64, sum: f32) -> i64 {
        let knots = self.knots;
        let even = |knot: usize| {
            let share = |part: &Part| {
                let own = self.knots_of(part);
                part.lent_seconds() / sum * float(own.at(knot).wrapping_sub(own.at(0_usize)))
            };
            let lending = self.parts.iter().filter(|part| !part.has_own_time);
            match knot {
                0 => 0,
                _ if knot + 1 == knots.len() => ONE,
                _ => fixed(lending.map(share).sum()).min(ONE),
            }
        };
        let clock = |knot| knots.at(knot);
        let start = remap(self.position.time, knots.len(), &clock, &even);
        let back = |phase| remap(phase, knots.len(), &even, &clock);
        back(start.wrapping_add(step.clamp(-LONGEST_STEP, LONGEST_STEP))).wrapping_sub(back(start))
    }

    #[inline]
    fn knots_of(&self, part: &Part) -> Table<'_, i64> {
        let tables = &self.machine.tables;
        tables.knots.slice(tables.points.at(part.point as usize).knots)
    }
}
