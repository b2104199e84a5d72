//! Reading one layer: its state, its progress, and the clips that it plays.

use super::playback::clock::{Clock, ONE, fixed, float, reaches};
use super::playback::motion::{Inputs, Motion};
use super::words::layer::{LayerState, LayerWords};
use super::words::values::Values;
use super::{ClipId, LayerId, Machine, StateId};

/// One layer of a [`View`](super::View).
#[derive(Clone, Copy)]
pub struct LayerView<'i> {
    pub(crate) machine: &'i Machine<'i>,
    pub(crate) values: Values<&'i [u32]>,
    pub(crate) index: usize,
    pub(crate) words: LayerState<&'i LayerWords>,
}

impl<'i> LayerView<'i> {
    /// Which layer this is.
    #[inline]
    pub fn id(&self) -> LayerId {
        LayerId(self.index as u16)
    }

    /// The current state. During a fade, that is the destination.
    #[inline]
    pub fn state(&self) -> StateId {
        StateId(self.words.state())
    }

    /// The state before it, if there has been one.
    #[inline]
    pub fn previous_state(&self) -> Option<StateId> {
        self.words.previous().map(StateId)
    }

    /// How far the fade has come, from 0 to 1, if there is one.
    #[inline]
    pub fn fade_progress(&self) -> Option<f32> {
        self.words.is_fading().then(|| self.words.fade().progress())
    }

    /// How much of the layer shows, from 0 to 1: its weight times its weight parameter.
    #[inline]
    pub fn weight(&self) -> f32 {
        let layer = self.machine.tables.layers.at(self.index);
        (layer.weight * self.values.float_or(layer.weight_parameter, 1.0)).clamp(0.0, 1.0)
    }

    /// What `ClipFinished` tests.
    #[inline]
    pub fn is_finished(&self) -> bool {
        self.values.bit(self.machine.tables.layers.at(self.index).finished)
    }

    /// Unscaled time since the current state was entered.
    pub fn seconds_in_state(&self) -> f32 {
        float(self.words.in_state())
    }

    /// Where the current state is in its cycle, from 0 to 1, if it plays something of known length.
    pub fn phase(&self) -> Option<f32> {
        let clock = self.clock();
        let time = clock.shown(self.words.entry(0).time);
        clock.has_phase().then(|| time as f32 / clock.length.max(1) as f32)
    }

    /// Cycles played since entry, counting the offset. A clip that does not loop stops at 1, and
    /// one of unknown length stays at 0.
    pub fn cycles_played(&self) -> f32 {
        let (clock, played) = (self.clock(), self.words.played());
        let cycles =
            if clock.has_phase() { played as f32 / clock.length.max(1) as f32 } else { 0.0 };
        if clock.looping { cycles } else { cycles.min(1.0) }
    }

    /// What `PlayedAtLeast` tests: [`Self::cycles_played`], forgiving the rounding of `dt`.
    pub fn has_played(&self, cycles: f32) -> bool {
        reaches(fixed(self.cycles_played()), fixed(cycles))
    }

    /// What `InStateFor` tests: [`Self::seconds_in_state`], forgiving the rounding of `dt`.
    pub fn has_lasted(&self, seconds: f32) -> bool {
        reaches(self.words.in_state(), fixed(seconds))
    }

    /// What `PhaseBetween` tests: whether the last tick touched that closed range of phases.
    pub fn passed_phase(&self, from: f32, to: f32) -> bool {
        self.clock().passed(self.words.entry(0).time, self.words.last_distance(), [from, to])
    }

    /// The clips that are playing, oldest entry first: all that a host needs for its own playback.
    ///
    /// Their weights sum to 1, less the weight of any state that plays nothing.
    pub fn clips(&self) -> impl Iterator<Item = PlayingClip> + use<'i> {
        let layer = *self;
        (0..self.words.older_count() + 1).rev().flat_map(move |age| layer.clips_of(age))
    }

    fn clips_of(&self, age: usize) -> impl Iterator<Item = PlayingClip> + use<> {
        let (machine, entry) = (self.machine, self.words.entry(age));
        let state = machine.tables.states.at(entry.state);
        let motion = Motion::new(machine, &state, Inputs::read(machine, &state, self.values));
        let weight = self.words.live_weight(age, self.words.fade().weight());
        let clips = [0, 1, 2].map(|index| {
            motion.parts.get(index).map(|part| PlayingClip {
                state: StateId(entry.state),
                clip: ClipId(part.clip),
                weight: weight * part.weight,
                time: motion.clip_time(part, entry.time),
                clock: Clock { length: part.length, ..motion.clock },
                frames: machine.tables.clips.at(part.clip).frames,
            })
        });
        clips.into_iter().flatten()
    }

    fn clock(&self) -> Clock {
        self.machine.clock_of(&self.machine.tables.states.at(self.words.state()))
    }
}

/// One clip of a layer's mix.
#[derive(Clone, Copy, PartialEq)]
pub struct PlayingClip {
    state: StateId,
    clip: ClipId,
    weight: f32,
    time: i64,
    clock: Clock,
    frames: u16,
}

impl PlayingClip {
    /// The state that plays it.
    pub fn state(&self) -> StateId {
        self.state
    }

    /// The clip.
    pub fn clip(&self) -> ClipId {
        self.clip
    }

    /// Its weight within the layer, from 0 to 1.
    pub fn weight(&self) -> f32 {
        self.weight
    }

    /// Seconds into the clip. A looping clip's time is always less than its duration.
    pub fn time(&self) -> f32 {
        let (time, duration) = (float(self.time), float(self.clock.length));
        if self.clock.looping && time >= duration { duration.next_down().max(0.0) } else { time }
    }

    /// [`Self::time`] in full, for a clip of unknown duration, whose time grows without end.
    pub fn precise_time(&self) -> f64 {
        self.time as f64 / ONE as f64
    }

    /// For a sprite clip, the index of the frame to show.
    pub fn frame(&self) -> Option<u16> {
        let last = self.frames.checked_sub(1)?;
        // A tick that ends on a frame's edge, give or take rounding, shows that frame.
        let phase = self.time as f32 / self.clock.length.max(1) as f32 * (1.0 + 4.0 * f32::EPSILON);
        let frame = (phase * f32::from(self.frames)) as u16;
        Some(if self.clock.looping && frame > last { 0 } else { frame.min(last) })
    }
}
