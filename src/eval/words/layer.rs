//! One layer's words of an instance: its fade, its counters, and the entries that it plays.

use core::borrow::{Borrow, BorrowMut};

use super::fixed::{float, whole};
use crate::limits::FADE_ENTRIES;
use crate::table::kinds::Curve;
use crate::table::machine::NONE;
use crate::table::record::Record;

pub(crate) const LAYER_WORDS: usize = ENTRIES + FADE_ENTRIES * ENTRY_WORDS;
pub(crate) type LayerWords = [u32; LAYER_WORDS];

// Where things are. A time takes two words, the low one first.
const FADE_SECONDS: usize = 0;
const FADE_ELAPSED: usize = 1;
const PLAYED: usize = 2;
const IN_STATE: usize = 4;
const LAST_DISTANCE: usize = 6;
const OLDER_COUNT: Field = Field { word: 7, shift: 0, bits: 2 };
const FADE_CURVE: Field = Field { word: 7, shift: 2, bits: 4 };
const STARTED: Field = Field { word: 7, shift: 6, bits: 1 };
const FADE_LEAST_PRIORITY: Field = Field { word: 7, shift: 7, bits: 9 };
const PREVIOUS: Field = Field { word: 7, shift: 16, bits: 16 };
const RELEASE_FLAG: Field = Field { word: 8, shift: 0, bits: 15 };
const RELEASE_VALUE: Field = Field { word: 8, shift: 15, bits: 1 };
const REQUESTED_STATE: Field = Field { word: 8, shift: 16, bits: 16 };
const REQUESTED_SECONDS: usize = 9;
/// The current entry, and then the older ones from newest to oldest.
const ENTRIES: usize = 10;
const ENTRY_WORDS: usize = 4;

#[derive(Clone, Copy)]
struct Field {
    word: usize,
    shift: u32,
    bits: u32,
}

impl Field {
    const fn ones(self) -> u32 {
        (1 << self.bits) - 1
    }
}

/// One entry into a state, with a clock of its own.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Entry {
    pub state: u16,
    /// Its clock has yet to move. A state with no events or frames need not keep this up.
    pub fresh: bool,
    /// Its clock last moved backwards.
    pub backwards: bool,
    /// It shares its phase with the next older entry.
    pub tied: bool,
    /// In a blend, the first [`Self::MARKS`] of its events' marks.
    pub marks: u16,
    /// An older entry's part of what is fading out. The current entry holds the frozen pose's.
    pub share: f32,
    pub time: i64,
}

impl Entry {
    /// Enough that most blends need no words for more.
    pub const MARKS: usize = 13;
}

/// What a new fade would fade out of.
#[derive(Default)]
pub(crate) struct Showing {
    /// The entries that have any weight, newest first and with that weight as their share.
    pub entries: heapless::Vec<Entry, FADE_ENTRIES>,
    /// The age of each.
    pub ages: [u8; FADE_ENTRIES],
    /// The frozen pose's weight.
    pub frozen: f32,
}

/// A fade in progress.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Fade {
    /// Zero when there is no fade.
    pub seconds: f32,
    pub elapsed: f32,
    pub curve: Curve,
    /// The priority that a row needs in order to interrupt it.
    pub least_priority: u16,
}

impl Fade {
    #[inline]
    pub fn progress(self) -> f32 {
        if self.elapsed < self.seconds { self.elapsed / self.seconds } else { 1.0 }
    }

    /// The current entry's weight.
    #[inline]
    pub fn weight(self) -> f32 {
        self.curve.weight(self.progress())
    }

    /// The same fade, that many seconds on.
    #[inline]
    pub fn after(self, seconds: f32) -> Self {
        Self { elapsed: self.elapsed + seconds, ..self }
    }

    /// The seconds until it is over.
    #[inline]
    pub fn left(self) -> f32 {
        (self.seconds - self.elapsed).max(0.0)
    }

    /// Whether it shows the entries that it fades out of.
    #[inline]
    pub fn is_crossfade(self) -> bool {
        self.seconds > 0.0 && self.curve != Curve::Inertial
    }
}

/// Typed access to a layer's words, whether they are borrowed or a copy.
#[derive(Clone, Copy)]
pub(crate) struct LayerState<W>(pub W);

impl<W: Borrow<LayerWords>> LayerState<W> {
    #[inline(always)]
    fn float(&self, at: usize) -> f32 {
        f32::from_bits(self.0.borrow()[at])
    }

    #[inline(always)]
    fn time(&self, at: usize) -> i64 {
        let words = self.0.borrow();
        i64::from(words[at + 1]) << 32 | i64::from(words[at])
    }

    #[inline(always)]
    fn field(&self, field: Field) -> u16 {
        (self.0.borrow()[field.word] >> field.shift & field.ones()) as u16
    }

    /// The entry that is `age` entries older than the current one.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn entry(&self, age: usize) -> Entry {
        let at = entry_at(age);
        let word = self.0.borrow()[at];
        Entry {
            state: word as u16,
            fresh: word >> 16 & 1 != 0,
            backwards: word >> 17 & 1 != 0,
            tied: word >> 18 & 1 != 0,
            marks: (word >> 19) as u16,
            share: self.float(at + 1),
            time: self.time(at + 2),
        }
    }

    #[inline(always)]
    pub fn state(&self) -> u16 {
        self.entry(0).state
    }

    /// Whether the current state has been entered, or is only where the layer will start.
    pub fn is_started(&self) -> bool {
        self.field(STARTED) != 0
    }

    /// How many entries are fading out.
    #[inline(always)]
    pub fn older_count(&self) -> usize {
        self.field(OLDER_COUNT).into()
    }

    #[inline(always)]
    pub fn is_fading(&self) -> bool {
        self.0.borrow()[FADE_SECONDS] != 0
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn fade(&self) -> Fade {
        Fade {
            seconds: self.float(FADE_SECONDS),
            elapsed: self.float(FADE_ELAPSED),
            curve: Curve::read(&[self.field(FADE_CURVE) as u8]),
            least_priority: self.field(FADE_LEAST_PRIORITY),
        }
    }

    /// The fade's elapsed time after `dt`, unless it will be over.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn fade_elapsed_after(&self, dt: f32) -> Option<f32> {
        // The fade began with the state, whose count does not drift as a sum of floats would.
        let elapsed = float(self.in_state()) + dt;
        (!is_over(elapsed, self.float(FADE_SECONDS))).then_some(elapsed)
    }

    /// The frozen pose's part of what is fading out.
    #[inline]
    pub fn frozen_share(&self) -> f32 {
        self.entry(0).share
    }

    /// An entry's weight, if the current one has `current`.
    #[inline]
    pub fn entry_weight(&self, age: usize, current: f32) -> f32 {
        if age == 0 { current } else { self.entry(age).share * (1.0 - current) }
    }

    /// The same for a host with no frozen pose, whose part the older entries divide among them.
    #[inline]
    pub fn live_weight(&self, age: usize, current: f32) -> f32 {
        if !self.is_fading() {
            return 1.0;
        }
        let shares: f32 = (1..self.older_count() + 1).map(|age| self.entry(age).share).sum();
        match age {
            0 if shares > 0.0 => current,
            0 => 1.0,
            _ => (1.0 - current) * (self.entry(age).share / shares),
        }
    }

    #[inline]
    pub fn showing(&self) -> Showing {
        let current = self.fade().weight();
        let mut showing =
            Showing { frozen: self.frozen_share() * (1.0 - current), ..Showing::default() };
        for age in 0..self.older_count() + 1 {
            let entry = Entry { share: self.entry_weight(age, current), ..self.entry(age) };
            if entry.share > 0.0 {
                showing.ages[showing.entries.len() % FADE_ENTRIES] = age as u8;
                showing.entries.push(entry).ok();
            } else if let Some(newer) = showing.entries.last_mut() {
                newer.tied &= entry.tied;
            }
        }
        showing
    }

    /// How far the current entry has played, in its clock's unit and counting its offset.
    #[inline]
    pub fn played(&self) -> i64 {
        self.time(PLAYED)
    }

    /// Unscaled time in the current state.
    #[inline]
    pub fn in_state(&self) -> i64 {
        self.time(IN_STATE)
    }

    /// The current entry's signed move in the last tick.
    pub fn last_distance(&self) -> i64 {
        whole(self.float(LAST_DISTANCE))
    }

    pub fn previous(&self) -> Option<u16> {
        Some(self.field(PREVIOUS)).filter(|&state| state != NONE)
    }

    /// The flag that `release_entry` would set, and its value.
    pub fn release(&self) -> Option<(u16, bool)> {
        Some((self.field(RELEASE_FLAG).checked_sub(1)?, self.field(RELEASE_VALUE) != 0))
    }

    /// The state that `play` asked for, and its fade's length.
    pub fn request(&self) -> Option<(u16, f32)> {
        let state = self.field(REQUESTED_STATE);
        (state != NONE).then(|| (state, self.float(REQUESTED_SECONDS)))
    }
}

impl<W: BorrowMut<LayerWords>> LayerState<W> {
    #[inline(always)]
    fn set_float(&mut self, at: usize, value: f32) {
        self.0.borrow_mut()[at] = value.to_bits();
    }

    #[inline(always)]
    fn set_time(&mut self, at: usize, time: i64) {
        let words = self.0.borrow_mut();
        (words[at], words[at + 1]) = (time as u32, (time >> 32) as u32);
    }

    #[inline(always)]
    fn set_field(&mut self, field: Field, value: u16) {
        let word = &mut self.0.borrow_mut()[field.word];
        *word = *word & !(field.ones() << field.shift)
            | (u32::from(value) & field.ones()) << field.shift;
    }

    /// Forgets everything, and stands at the start of `state`.
    pub fn clear(&mut self, state: u16) {
        *self.0.borrow_mut() = [0; LAYER_WORDS];
        self.set_entry(0, Entry { state, ..Entry::default() });
        self.set_field(PREVIOUS, NONE);
        self.set_request(None);
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn set_entry(&mut self, age: usize, entry: Entry) {
        let at = entry_at(age);
        self.0.borrow_mut()[at] = u32::from(entry.state)
            | u32::from(entry.fresh) << 16
            | u32::from(entry.backwards) << 17
            | u32::from(entry.tied) << 18
            | u32::from(entry.marks) << 19;
        self.set_float(at + 1, entry.share);
        self.set_time(at + 2, entry.time);
    }

    #[inline(always)]
    pub fn set_entry_time(&mut self, age: usize, time: i64) {
        self.set_time(entry_at(age) + 2, time);
    }

    #[inline]
    pub fn set_fade(&mut self, fade: Fade) {
        self.set_float(FADE_SECONDS, fade.seconds);
        self.set_float(FADE_ELAPSED, fade.elapsed);
        self.set_field(FADE_CURVE, fade.curve as u16);
        self.set_field(FADE_LEAST_PRIORITY, fade.least_priority);
    }

    /// Sets what fades out: `older`, newest first, and a frozen pose with that share.
    /// Unused words are zeroed, so that equal states have equal bits.
    #[inline]
    pub fn set_older(&mut self, older: &[Entry], frozen_share: f32) {
        self.set_field(OLDER_COUNT, older.len() as u16);
        self.set_float(entry_at(0) + 1, frozen_share);
        for age in 1..FADE_ENTRIES {
            self.set_entry(age, older.get(age - 1).copied().unwrap_or_default());
        }
    }

    /// Leaves the current entry alone in the layer.
    #[inline]
    pub fn drop_older(&mut self) {
        self.set_older(&[], 0.0);
        self.set_entry(0, Entry { tied: false, ..self.entry(0) });
    }

    #[inline(always)]
    pub fn set_fade_elapsed(&mut self, elapsed: f32) {
        self.set_float(FADE_ELAPSED, elapsed);
    }

    pub fn set_counters(&mut self, played: i64, in_state: i64, last_distance: i64) {
        self.set_time(PLAYED, played);
        self.set_time(IN_STATE, in_state);
        self.set_float(LAST_DISTANCE, last_distance as f32);
    }

    /// Counts a tick of `elapsed` in which the current entry moved that far.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn count(&mut self, elapsed: i64, distance: i64) {
        // Neither term is negative, so the sum fits unsigned, and only a top bit can be too much.
        let add = |count: i64, more: u64| {
            count.cast_unsigned().wrapping_add(more).min(i64::MAX as u64) as i64
        };
        self.set_time(PLAYED, add(self.played(), distance.unsigned_abs()));
        self.set_time(IN_STATE, add(self.in_state(), elapsed.cast_unsigned()));
        self.set_float(LAST_DISTANCE, distance as f32);
    }

    /// Notes that the current state was entered, and how.
    pub fn set_origin(&mut self, previous: Option<u16>, release: Option<(u16, bool)>) {
        self.set_field(STARTED, 1);
        self.set_field(PREVIOUS, previous.unwrap_or(NONE));
        self.set_field(RELEASE_FLAG, release.map_or(0, |(flag, _)| flag.wrapping_add(1)));
        self.set_field(RELEASE_VALUE, release.is_some_and(|(_, value)| value).into());
    }

    pub fn set_request(&mut self, request: Option<(u16, f32)>) {
        let (state, seconds) = request.unwrap_or((NONE, 0.0));
        self.set_field(REQUESTED_STATE, state);
        self.set_float(REQUESTED_SECONDS, seconds);
    }
}

#[inline(always)]
const fn entry_at(age: usize) -> usize {
    ENTRIES + age % FADE_ENTRIES * ENTRY_WORDS
}

/// The part of a fade or a lifetime that counts as the whole.
pub(crate) const NEARLY_ALL: f32 = 0.999_99;

/// Whether ticks that add up to `elapsed` have filled `seconds`, allowing for the sum's rounding.
#[inline(always)]
pub(crate) fn is_over(elapsed: f32, seconds: f32) -> bool {
    elapsed >= seconds * NEARLY_ALL
}

/// Some layers, one to a bit.
pub(crate) type Layers = u64;

pub(crate) fn each_of(mut layers: Layers) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let layer = (layers != 0).then(|| layers.trailing_zeros() as usize);
        layers &= layers.wrapping_sub(1);
        layer
    })
}
