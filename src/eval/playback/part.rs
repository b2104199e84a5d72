//! One clip of an entry, with all that playing it needs looked up once.

use super::clock::Clock;
use super::shares::Share;
use crate::eval::words::fixed::{ONE, fixed, float};
use crate::limits::WEIGHTED_CLIPS;
use crate::table::machine::BranchFlags;
use crate::{ClipId, Machine};

/// Room for an entry's clips.
pub(crate) type Parts = heapless::Vec<Part, WEIGHTED_CLIPS>;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Part {
    pub clip: u16,
    /// In a blend, its point's index in the machine.
    pub point: u32,
    /// Above zero. An entry's weights sum to 1.
    pub weight: f32,
    /// Its point's, or 1.
    pub speed: f32,
    /// Where its phase 0 lies on the timeline that is sampled.
    start: f32,
    length: i64,
    looping: bool,
    pub has_own_time: bool,
}

impl Part {
    /// The clip of a state that has that clock and plays nothing else.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn lone(machine: &Machine, clip: u16, Clock { length, looping }: Clock) -> Self {
        let start = machine.tables.playback.timings.get(clip).map_or(0.0, |timing| timing.start);
        Self {
            clip,
            point: 0,
            weight: 1.0,
            speed: 1.0,
            start,
            length,
            looping,
            has_own_time: false,
        }
    }

    #[inline]
    pub fn of_point(machine: &Machine, Share { point, weight }: Share, looping: bool) -> Self {
        let (branch, clip) =
            (machine.tables.branch(point as usize), machine.tables.points.at(point as usize).clip);
        let length = machine.duration(ClipId(clip)).map_or(0, fixed);
        Self {
            point,
            weight,
            speed: branch.speed,
            has_own_time: branch.flags.contains(BranchFlags::OWN_TIME),
            ..Self::lone(machine, clip, Clock { length, looping })
        }
    }

    /// The clip's own clock.
    #[inline(always)]
    pub fn clock(&self) -> Clock {
        Clock { length: self.length, looping: self.looping }
    }

    /// Its own time as the seconds at which to sample it.
    #[inline(always)]
    pub fn seconds(&self, time: i64) -> f32 {
        float(time) + self.start
    }

    /// At a phase that may be cycles away: how many times it has wrapped, and its own time.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn at_phase(&self, phase: i64) -> (i64, i64) {
        let (wraps, phase) =
            if self.looping { (phase >> 32, phase & (ONE - 1)) } else { (0, phase) };
        (wraps, self.clock().time_at(float(phase)))
    }

    /// The seconds that it adds to its entry's cycle.
    #[inline]
    pub fn lent_seconds(&self) -> f32 {
        self.weight * (float(self.length) / self.speed.abs())
    }

    /// How far a clip on its own time moves while its entry plays that many seconds.
    pub fn scaled(&self, played: i64) -> i64 {
        ((i128::from(played) * i128::from(fixed(self.speed))) >> 32) as i64
    }

    /// Such a clip's time, before it wraps or stops.
    pub fn own_time(&self, played: i64, state_speed: f32) -> i64 {
        let time = self.scaled(played);
        let from_the_end = time < 0 || time == 0 && self.speed * state_speed < 0.0;
        if from_the_end { time.wrapping_add(self.length) } else { time }
    }
}
