//! The mix: a layer's entries, each as a list of clips with their times and weights.

use super::clock::{Clock, Stride};
use super::motion::{Motion, Plays};
use super::part::{Part, Parts};
use super::playing::{Playing, Position};
use super::ties::{Member, Tie};
use super::tree::Inputs;
use crate::Machine;
use crate::eval::words::extras::of_entry;
use crate::eval::words::fixed::fixed;
use crate::eval::words::layer::{LayerState, LayerWords};
use crate::eval::words::values::Values;
use crate::limits::FADE_ENTRIES;
use crate::table::record::Table;

/// One layer of an instance, as playback sees it. Entries go by *age*, from 0 for the current one.
#[derive(Clone, Copy)]
pub(crate) struct LayerMix<'i> {
    pub machine: &'i Machine<'i>,
    pub values: Values<&'i [u32]>,
    pub index: usize,
    pub words: LayerState<&'i LayerWords>,
    /// Its entries' held words, if it has any.
    pub held: &'i [u32],
    /// Each entry's speed, for a layer that is seen as it last showed, whatever its parameters have
    /// become since.
    pub past_speeds: Option<&'i [f32; FADE_ENTRIES]>,
}

impl<'i> LayerMix<'i> {
    /// How much of the layer shows: its weight times its weight parameter.
    #[inline]
    pub fn weight(&self) -> f32 {
        let layer = self.machine.tables.layers.at(self.index);
        (layer.weight * self.values.float_or(layer.weight_parameter, 1.0)).clamp(0.0, 1.0)
    }

    /// The ages of its entries, oldest first.
    #[inline]
    pub fn ages(&self) -> impl Iterator<Item = usize> + use<> {
        (0..self.words.older_count() + 1).rev()
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn inputs(&self, age: usize) -> Inputs<'i> {
        let is_live = age == 0 && self.past_speeds.is_none();
        Inputs { values: self.values, held: of_entry(self.held, age), is_live }
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn motion(&self, age: usize) -> Motion {
        let state = self.machine.tables.states.at(self.words.entry(age).state);
        let motion = Motion::new(self.machine, &state, &self.inputs(age));
        let speed = self.past_speeds.map_or(motion.speed, |speeds| speeds[age % FADE_ENTRIES]);
        Motion { speed, ..motion }
    }

    /// The time of an entry's clock.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn time(&self, age: usize, motion: &Motion) -> i64 {
        let entry = self.words.entry(age);
        if motion.is_driven && self.inputs(age).is_live {
            return (self.machine.linked.driven_time)(self, entry.state, motion.clock);
        }
        entry.time
    }

    /// The time at which a state's `phase_param` holds its clock.
    pub fn driven_time(&self, state: u16, clock: Clock) -> i64 {
        let phase = self.values.float(self.machine.tables.playback.drivers.at(state).phase);
        // A float's rounding must not carry the time past the clock's length, or keep it short.
        match phase < 1.0 || !clock.has_phase() {
            true => clock.time_at(phase.max(0.0)).min(clock.length),
            false => clock.length,
        }
    }

    /// An entry with its blends weighed. The list of its clips goes in `parts`.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn playing<'p>(&self, age: usize, parts: &'p mut Parts) -> Playing<'p>
    where
        'i: 'p,
    {
        let playing = self.list(age, parts);
        Playing { parts, ..playing }
    }

    /// The same, without the loan of that list.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn list(&self, age: usize, parts: &mut Parts) -> Playing<'i> {
        let (machine, motion, mut knots) = (self.machine, self.motion(age), Table::default());
        let mut position = Position { time: self.time(age, &motion), own_time: 0 };
        parts.clear();
        match motion.plays {
            Plays::Nothing => {}
            Plays::Clip(clip) => _ = parts.push(Part::lone(machine, clip, motion.clock)),
            Plays::Blend(space) => {
                let inputs = self.inputs(age);
                position.own_time = machine.extras.own_time(inputs.held);
                knots =
                    (machine.linked.weigh)(machine, space, &inputs, motion.clock.looping, parts);
            }
        }
        Playing { machine, motion, position, parts: &[], knots }
    }

    /// The clip of an entry that plays no blend, and the seconds at which to sample it.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn lone_clip(&self, age: usize) -> Option<(u16, f32)> {
        let motion = self.motion(age);
        let Plays::Clip(clip) = motion.plays else { return None };
        let time = motion.clock.shown(self.time(age, &motion));
        Some((clip, Part::lone(self.machine, clip, motion.clock).seconds(time)))
    }

    /// An entry's move in the next `seconds`, if nothing stopped its clock.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn step(&self, age: usize, playing: &Playing, seconds: f32) -> i64 {
        let is_tied =
            self.words.older_count() > 0 && (self.is_tied(age) || age > 0 && self.is_tied(age - 1));
        if is_tied {
            (self.machine.linked.tied_step)(self, age, playing, seconds)
        } else {
            playing.step(seconds)
        }
    }

    /// Where an entry will be in `seconds`, counting whole cycles. A driven entry stays put.
    #[inline]
    pub fn position_after(&self, age: usize, playing: &Playing, seconds: f32) -> Position {
        let Position { time, own_time } = playing.position;
        let distance = match playing.stride(self.step(age, playing, seconds)).distance {
            Stride::EMPTY_CYCLE => 0,
            distance => distance,
        };
        let own_step =
            if playing.motion.is_driven { 0 } else { fixed(seconds * playing.motion.speed) };
        Position { time: time.saturating_add(distance), own_time: own_time.wrapping_add(own_step) }
    }

    /// How long an entry takes to play that distance, if that is within `seconds`.
    pub fn seconds_to_play(
        &self,
        age: usize,
        playing: &Playing,
        distance: i64,
        seconds: f32,
    ) -> Option<f32> {
        /// Halving alone narrows the longest tick to a float's precision in half as many.
        const MOST_GUESSES: usize = 320;
        let short_by =
            |seconds| distance.saturating_sub(self.step(age, playing, seconds).saturating_abs());
        let (mut early, mut late) = ((0.0, distance), (seconds, short_by(seconds)));
        if late.1 > 0 {
            return None;
        }
        // At a steady pace the first guess is right. Markers and fades only bend the line.
        for guess in 0..MOST_GUESSES {
            let along = if guess % 2 == 0 {
                early.1 as f32 / (early.1 as f32 - late.1 as f32)
            } else {
                0.5
            };
            let seconds = early.0 + (late.0 - early.0) * along;
            if guess % 2 == 1 && !(early.0 < seconds && seconds < late.0) {
                break;
            }
            match short_by(seconds) {
                short if short.unsigned_abs() <= (distance >> 23).cast_unsigned() => {
                    return Some(seconds);
                }
                short if short > 0 => early = (seconds, short),
                short => late = (seconds, short),
            }
        }
        Some(late.0)
    }

    fn is_tied(&self, age: usize) -> bool {
        age < self.words.older_count() && self.words.entry(age).tied
    }

    /// The newest of some tied entries keeps their time, and the others follow its phase.
    pub fn tied_step(&self, age: usize, playing: &Playing, seconds: f32) -> i64 {
        let first = (0..age).rev().take_while(|&newer| self.is_tied(newer)).last().unwrap_or(age);
        let last = (age..FADE_ENTRIES).find(|&older| !self.is_tied(older)).unwrap_or(age);
        let mut parts = Parts::new();
        let mut tie = Tie { fade: self.words.fade(), members: heapless::Vec::new() };
        for age in first..last + 1 {
            let member = self.playing(age, &mut parts);
            let (cycle, speed) = (member.cycle(), member.motion.speed.abs());
            let share = (age > 0).then(|| self.words.entry(age).share);
            if cycle > 0.0 {
                tie.members.push(Member { cycle: cycle / speed, share }).ok();
            } else if age == first {
                return playing.step(seconds);
            }
        }

        let leader = self.playing(first, &mut parts);
        let step = leader.step(tie.leaders_seconds(seconds));
        if age == first || playing.cycle() == 0.0 {
            return if age == first { step } else { playing.step(seconds) };
        }
        let carried = |time| leader.motion.carry_to(&playing.motion, &self.machine.tables, time);
        let from = leader.position.time;
        carried(from.saturating_add(leader.stride(step).distance)).wrapping_sub(carried(from))
    }
}
