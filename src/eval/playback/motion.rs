//! What an entry plays, and the clock that it runs on.

use super::clock::Clock;
use super::markers::{carry, carry_once};
use super::tree::Inputs;
use crate::eval::words::fixed::{ONE, fixed, float};
use crate::limits::BLEND_DEPTH;
use crate::table::machine::{Clip, ForkFlags, NONE, State, StateFlags, Tables};
use crate::{ClipId, Machine};

/// What a state plays, once any `select` at its top has picked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Plays {
    Nothing,
    Clip(u16),
    /// The tree under that space.
    Blend(u16),
}

/// An entry's clip or blend, its clock and its rate. None of these needs the blend's weights.
#[derive(Clone, Copy)]
pub(crate) struct Motion {
    pub plays: Plays,
    pub clock: Clock,
    /// The state's speed times its speed parameter.
    pub speed: f32,
    /// A parameter sets its phase, so its clock never runs.
    pub is_driven: bool,
}

impl Motion {
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn new(machine: &Machine, state: &State, inputs: &Inputs) -> Self {
        let plays = match state.motion {
            NONE => Plays::Nothing,
            clip if !state.flags.contains(StateFlags::BLEND) => Plays::Clip(clip),
            space if state.flags.contains(StateFlags::SELECT) => {
                (machine.linked.picked)(&machine.tables, space, inputs)
            }
            space => Plays::Blend(space),
        };
        let length = match plays {
            Plays::Nothing => Clock::ENDLESS,
            Plays::Clip(clip) => machine.duration(ClipId(clip)).map_or(Clock::ENDLESS, fixed),
            Plays::Blend(_) => ONE,
        };
        let is_driven = state.flags.contains(StateFlags::DRIVEN);
        Self {
            plays,
            clock: Clock {
                length,
                looping: state.flags.contains(StateFlags::LOOPING) && !is_driven,
            },
            speed: state.speed * inputs.values.float_or(state.speed_parameter, 1.0),
            is_driven,
        }
    }

    /// The time of `other`'s clock that matches `time` of this one's: the same phase, or the same
    /// place between the same markers. Either may lie outside the first cycle.
    pub fn carry_to(&self, other: &Self, tables: &Tables, time: i64) -> i64 {
        let (wraps, time) = self.clock.wrap(time);
        let phase = self.clock.phase_at(time);
        let phase = match (self.marked_clip(tables), other.marked_clip(tables)) {
            (Some(from), Some(to)) if from.gait == to.gait => {
                let carry =
                    if self.clock.looping || other.clock.looping { carry } else { carry_once };
                carry(phase, tables.knots.slice(from.knots), tables.knots.slice(to.knots))
            }
            _ => phase,
        };
        let whole_cycles = wraps.wrapping_add(phase >> 32).wrapping_mul(other.clock.length);
        whole_cycles.wrapping_add(other.clock.time_at(float(phase & (ONE - 1))))
    }

    /// The clip whose phase the clock is, if it has markers.
    fn marked_clip(&self, tables: &Tables) -> Option<Clip> {
        let clip = match self.plays {
            Plays::Nothing => NONE,
            Plays::Clip(clip) => clip,
            Plays::Blend(space) => tables.spaces.at(space).clock_clip,
        };
        tables.clips.get(clip).filter(|clip| clip.gait != NONE)
    }
}

/// What is picked at the top of a state plays as if the state had named it.
pub(crate) fn picked(tables: &Tables, mut space: u16, inputs: &Inputs) -> Plays {
    for _ in 0..BLEND_DEPTH {
        let fork = tables.fork(space);
        if !fork.flags.contains(ForkFlags::SELECT) {
            break;
        }
        let point = inputs.pick(&tables.spaces.at(space), &fork);
        space = tables.branch(point).space;
        if space == NONE {
            return Plays::Clip(tables.points.at(point).clip);
        }
    }
    Plays::Blend(space)
}
