//! What a state plays, at given values of the parameters.

use super::blend_space::{across_plane, along_line};
use super::clock::{Clock, LONGEST_STEP, ONE, Stride, cycles, fixed, float};
use super::markers::{carry, remap};
use crate::eval::words::values::Values;
use crate::table::machine::{Cue, NONE, State, StateFlags};
use crate::table::record::{Run, Table};
use crate::{ClipId, Machine};

/// The values of the parameters that a state's playback reads.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Inputs {
    /// The state's speed times its speed parameter.
    pub speed: f32,
    /// Where it is in its blend space.
    pub at: [f32; 2],
}

impl Inputs {
    pub fn read(machine: &Machine, state: &State, values: Values<&[u32]>) -> Self {
        let speed = state.speed * values.float_or(state.speed_parameter, 1.0);
        let at = machine.space_of(state).map_or([0.0; 2], |space| {
            [values.float_or(space.x, 0.0), values.float_or(space.y, 0.0)]
        });
        Self { speed, at }
    }
}

/// One clip of a motion.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Part {
    pub clip: u16,
    /// Above zero, within the state.
    pub weight: f32,
    /// The clip's own clock length.
    pub length: i64,
    point: u8,
    knots: Run,
}

/// A state's clock, and the clips that follow it.
pub(crate) struct Motion<'m> {
    machine: &'m Machine<'m>,
    pub clock: Clock,
    pub parts: heapless::Vec<Part, 3>,
    speed: f32,
    /// A clip's cues, or a blend space's points.
    contents: Run,
    /// In a blend space, its knots.
    space_knots: Option<Table<'m, i64>>,
}

impl<'m> Motion<'m> {
    pub fn new(machine: &'m Machine<'m>, state: &State, inputs: Inputs) -> Self {
        let tables = &machine.tables;
        let mut motion = Self {
            machine,
            clock: machine.clock_of(state),
            parts: heapless::Vec::new(),
            speed: inputs.speed,
            contents: Run::default(),
            space_knots: None,
        };
        if let Some(space) = machine.space_of(state) {
            let points = tables.points.slice(space.points);
            let weights = match space.y.is_some() {
                true => across_plane(points, tables.triangles.slice(space.triangles), inputs.at),
                false => along_line(points, inputs.at[0]),
            };
            for (point, weight) in weights.into_iter().filter(|&(_, weight)| weight > 0.0) {
                let (clip, knots) = (points.at(point).clip, points.at(point).knots);
                let length = machine.clip_length(clip);
                motion.parts.push(Part { clip, weight, length, point, knots }).ok();
            }
            motion.contents = space.points;
            motion.space_knots = Some(tables.knots.slice(space.knots));
        } else if state.motion != NONE {
            let (clip, length) = (state.motion, motion.clock.length);
            motion.parts.push(Part { clip, weight: 1.0, length, ..Part::default() }).ok();
            motion.contents = tables.clips.at(clip).cues;
        }
        motion
    }

    /// The clock's move from `time` in `dt` seconds.
    pub fn stride(&self, time: i64, dt: f32) -> Stride {
        let Some(knots) = self.space_knots else {
            return self.clock.stride(time, fixed(dt * self.speed));
        };
        let seconds = |part: &Part| part.weight * float(part.length);
        let cycle: f32 = self.parts.iter().map(seconds).sum();
        if cycle == 0.0 {
            return Clock { length: 0, ..self.clock }.stride(time, 0);
        }
        let step = fixed(dt * self.speed / cycle);
        if knots.is_empty() {
            return self.clock.stride(time, step);
        }

        // Each stretch between markers lasts the weighted mean of the clips' own stretches, so
        // time passes evenly over these knots, and not over the clock's.
        let even = |knot: usize| {
            let share = |part: &Part| {
                let own = self.machine.tables.knots.slice(part.knots);
                seconds(part) / cycle * float(own.at(knot).wrapping_sub(own.at(0_usize)))
            };
            let last = knot + 1 == knots.len();
            if last { ONE } else { fixed(self.parts.iter().map(share).sum()).min(ONE) }
        };
        let clock = |knot| knots.at(knot);
        let start = remap(time, knots.len(), &clock, &even);
        let back = |phase| remap(phase, knots.len(), &even, &clock);
        self.clock.stride(
            time,
            back(start.wrapping_add(step.clamp(-LONGEST_STEP, LONGEST_STEP)))
                .wrapping_sub(back(start)),
        )
    }

    /// Where a clip is at that time of the clock, which may be cycles outside the first: how many
    /// times the clip has wrapped, and its own time.
    pub fn place(&self, part: &Part, time: i64) -> (i64, i64) {
        let Some(knots) = self.space_knots else {
            return match self.clock.looping && self.clock.has_phase() && part.length > 0 {
                true => cycles(time, part.length),
                false => (0, time),
            };
        };
        let phase = carry(time, knots, self.machine.tables.knots.slice(part.knots));
        let (wraps, phase) =
            if self.clock.looping { (phase >> 32, phase & (ONE - 1)) } else { (0, phase) };
        (wraps, Clock { length: part.length, ..self.clock }.time_at(float(phase)))
    }

    /// A clip's own time while the clock shows `time`, which is within its first cycle.
    #[inline]
    pub fn clip_time(&self, part: &Part, time: i64) -> i64 {
        match self.space_knots {
            Some(_) => self.place(part, time).1,
            None => self.clock.shown(time),
        }
    }

    /// The point with the most weight, and the earlier one of two.
    pub fn heaviest(&self) -> u8 {
        let heavier = |best: Part, part: Part| if part.weight > best.weight { part } else { best };
        self.parts.iter().copied().reduce(heavier).map_or(0, |part| part.point)
    }

    /// The clip that fires events while that point leads, and its events on this clock.
    pub fn cues(&self, leader: u8) -> (u16, Table<'m, Cue>) {
        let tables = &self.machine.tables;
        let (clip, cues) = match self.space_knots {
            Some(_) => {
                let point = tables.points.slice(self.contents).at(leader);
                (point.clip, point.cues)
            }
            None => (self.parts.first().map_or(NONE, |part| part.clip), self.contents),
        };
        (clip, tables.cues.slice(cues))
    }
}

impl Machine<'_> {
    /// A state's clock. It does not depend on any parameter.
    #[inline]
    pub(crate) fn clock_of(&self, state: &State) -> Clock {
        let is_blend = state.flags.contains(StateFlags::BLEND);
        let length = if is_blend { ONE } else { self.clip_length(state.motion) };
        Clock { length, looping: state.flags.contains(StateFlags::LOOPING) }
    }

    fn clip_length(&self, clip: u16) -> i64 {
        self.duration(ClipId(clip)).map_or(Clock::ENDLESS, fixed)
    }

    /// The time in `to` that matches `time` in `from`: the same phase, or the same place between
    /// the same markers. There is none if `from` has no phase.
    pub(crate) fn synced_time(&self, from: &State, time: i64, to: &State) -> Option<i64> {
        let (source, target) = (self.clock_of(from), self.clock_of(to));
        if !source.has_phase() {
            return None;
        }
        let phase = fixed(source.shown(time) as f32 / source.length.max(1) as f32);
        let marked = |state: &State| {
            let clip = self.space_of(state).map_or(state.motion, |space| space.clock_clip);
            self.tables.clips.get(clip).filter(|clip| clip.gait != NONE)
        };
        let phase = match (marked(from), marked(to)) {
            (Some(from), Some(to)) if from.gait == to.gait => {
                let knots = self.tables.knots;
                carry(phase, knots.slice(from.knots), knots.slice(to.knots)) & (ONE - 1)
            }
            _ => phase,
        };
        Some(target.shown(target.time_at(float(phase))))
    }
}
