//! Reading one layer: its state, its progress, and the clips that it plays.

use super::playback::clock::Clock;
use super::playback::mix::LayerMix;
use super::playback::part::Parts;
use super::playback::playing::Playing;
use super::playback::progress::Progress;
use super::words::fixed::{ONE, fixed, float, reaches};
use super::{ClipId, LayerId, StateId};

/// One layer of a [`View`](super::View).
#[derive(Clone, Copy)]
pub struct LayerView<'i> {
    pub(crate) mix: LayerMix<'i>,
}

impl<'i> LayerView<'i> {
    /// Which layer this is.
    #[inline]
    pub fn id(&self) -> LayerId {
        LayerId(self.mix.index as u16)
    }

    /// The current state. During a fade, that is the destination.
    #[inline]
    pub fn state(&self) -> StateId {
        StateId(self.mix.words.state())
    }

    /// The state before it, if there has been one.
    #[inline]
    pub fn previous_state(&self) -> Option<StateId> {
        self.mix.words.previous().map(StateId)
    }

    /// How far the fade has come, from 0 to 1, if there is one.
    #[inline]
    pub fn fade_progress(&self) -> Option<f32> {
        self.mix.words.is_fading().then(|| self.mix.words.fade().progress())
    }

    /// How much of the layer shows, from 0 to 1: its weight times its weight parameter.
    #[inline]
    pub fn weight(&self) -> f32 {
        self.mix.weight()
    }

    /// What `ClipFinished` tests.
    #[inline]
    pub fn is_finished(&self) -> bool {
        self.mix.values.bit(self.mix.machine.tables.layers.at(self.mix.index).finished)
    }

    /// Unscaled time since the current state was entered.
    pub fn seconds_in_state(&self) -> f32 {
        float(self.mix.words.in_state())
    }

    /// Where the current state is in its cycle, from 0 to 1, if it plays something of known length.
    pub fn phase(&self) -> Option<f32> {
        let Progress { motion, time, .. } = Progress::new(&self.mix);
        motion
            .clock
            .has_phase()
            .then(|| motion.clock.shown(time) as f32 / motion.clock.length.max(1) as f32)
    }

    /// Cycles played since entry, counting the offset. A clip that does not loop stops at 1, and
    /// one of unknown length stays at 0.
    pub fn cycles_played(&self) -> f32 {
        Progress::new(&self.mix).cycles_played()
    }

    /// What `PlayedAtLeast` tests: [`Self::cycles_played`], forgiving the rounding of `dt`.
    pub fn has_played(&self, cycles: f32) -> bool {
        Progress::new(&self.mix).has_played(cycles)
    }

    /// What `InStateFor` tests: [`Self::seconds_in_state`], forgiving the rounding of `dt`.
    pub fn has_lasted(&self, seconds: f32) -> bool {
        reaches(self.mix.words.in_state(), fixed(seconds))
    }

    /// What `PhaseBetween` tests: whether the phase is in that closed range or, in edition 1,
    /// whether the last tick touched it.
    pub fn passed_phase(&self, from: f32, to: f32) -> bool {
        let progress = Progress::new(&self.mix);
        match self.mix.machine.keeps_time() {
            true => progress.window([from, to]).is_some_and(|window| window.is_inside()),
            false => progress.passed([from, to]),
        }
    }

    /// The clips that are playing, oldest entry first: all that a host needs for its own playback.
    ///
    /// Their weights sum to 1, less the weight of any state that plays nothing.
    pub fn clips(&self) -> impl Iterator<Item = PlayingClip> + use<'i> {
        let mix = self.mix;
        // A hook may see a cut before the entries that it drops are gone.
        let entries = if mix.words.fade().is_crossfade() { mix.words.older_count() + 1 } else { 1 };
        Clips { mix, age: entries, entry: None, parts: Parts::new(), next: 0 }
    }
}

/// Goes through a layer's entries, with the clips of one at a time in `parts`.
struct Clips<'i> {
    mix: LayerMix<'i>,
    age: usize,
    /// Without its clips.
    entry: Option<Playing<'i>>,
    parts: Parts,
    next: usize,
}

impl Iterator for Clips<'_> {
    type Item = PlayingClip;

    fn next(&mut self) -> Option<PlayingClip> {
        let mix = &self.mix;
        while self.next >= self.parts.len() {
            (self.age, self.next) = (self.age.checked_sub(1)?, 0);
            self.entry = Some(mix.list(self.age, &mut self.parts));
        }
        let (playing, part) = (self.entry.as_ref()?, self.parts.get(self.next)?);
        let (entry, time) = (mix.words.entry(self.age), playing.time_of(part));
        self.next += 1;
        Some(PlayingClip {
            state: StateId(entry.state),
            clip: ClipId(part.clip),
            weight: mix.words.live_weight(self.age, mix.words.fade().weight()) * part.weight,
            start: part.seconds(0),
            time,
            clock: part.clock(),
            frame: (playing.machine.linked.frame)(playing, entry, part, time),
        })
    }
}

/// One clip of a layer's mix.
#[derive(Clone, Copy, PartialEq)]
pub struct PlayingClip {
    state: StateId,
    clip: ClipId,
    weight: f32,
    /// Where its phase 0 lies on its timeline.
    start: f32,
    time: i64,
    clock: Clock,
    frame: Option<u16>,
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

    /// The seconds at which to sample the clip, on its file's timeline. A looping clip's time is
    /// always short of its end.
    pub fn time(&self) -> f32 {
        let (time, duration) =
            (self.start + float(self.time), self.start + float(self.clock.length));
        if self.clock.looping && time >= duration {
            duration.next_down().max(self.start)
        } else {
            time
        }
    }

    /// [`Self::time`] in full, for a clip of unknown duration, whose time grows without end.
    pub fn precise_time(&self) -> f64 {
        f64::from(self.start) + self.time as f64 / ONE as f64
    }

    /// For a sprite clip, the index of the frame to show.
    pub fn frame(&self) -> Option<u16> {
        self.frame
    }
}
