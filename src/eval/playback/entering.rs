//! Starts a new entry: what was showing becomes older, and the new clock is set.

use super::clock::Stride;
use super::mix::LayerMix;
use super::motion::Motion;
use super::part::Parts;
use super::tree;
use crate::Control;
use crate::eval::words::extras::{make_older, of_entry_mut};
use crate::eval::words::fixed::cycles;
use crate::eval::words::layer::{Entry, Fade, Showing};
use crate::limits::FADE_ENTRIES;
use crate::table::machine::StateFlags;

/// Where a new entry starts.
#[derive(Clone, Copy)]
pub(crate) struct Start {
    pub state: u16,
    pub offset: f32,
    pub sync: bool,
}

/// A new entry's clock.
#[derive(Clone, Copy, Default)]
pub(crate) struct StartingTime {
    time: i64,
    /// How much of its cycle lies behind it.
    played: i64,
    is_over: bool,
}

/// Makes a state current. If the one that it replaces `is_passing`, that has never shown, and the
/// older entries are already those that did. They stay, even for a cut, until [`settle`].
#[inline]
pub(crate) fn enter(
    control: &mut Control,
    index: usize,
    start: Start,
    fade: Fade,
    is_passing: bool,
) {
    let machine = control.machine;
    let state = machine.tables.states.at(start.state);
    let source = if start.sync {
        (machine.linked.shown_clock)(&control.view().mix(index), is_passing)
    } else {
        None
    };

    let mut showing = Showing::default();
    control.edit_layer(index, |mut layer| {
        if !is_passing {
            showing = layer.showing();
            if showing.entries.len() == FADE_ENTRIES {
                showing.frozen += showing.entries.pop().map_or(0.0, |oldest| oldest.share);
            }
            layer.set_older(&showing.entries, showing.frozen);
        }
        let (share, tied) = (layer.frozen_share(), source.is_some() && machine.keeps_time());
        layer.set_entry(
            0,
            Entry { state: start.state, fresh: true, tied, share, ..Entry::default() },
        );
        layer.set_fade(fade);
    });
    if machine.extras.layers >> index & 1 != 0 {
        (machine.linked.renew_extras)(control, index, (!is_passing).then_some(&showing));
    }

    let layer = control.view().mix(index);
    // Only a clip of some length that just plays forwards has a `clear_until`.
    let is_plain = source.is_none() && start.offset == 0.0 && state.clear_until > 0;
    let StartingTime { time, played, is_over } = if is_plain {
        StartingTime::default()
    } else {
        (machine.linked.starting_time)(&layer, start, source)
    };
    control.edit_layer(index, |mut layer| {
        layer.set_entry_time(0, time);
        layer.set_counters(played, 0, 0);
    });
    control.values.set_bit(machine.tables.layers.at(index).finished, is_over);
}

/// Drops the older entries of a layer whose last transition turned out not to show them.
#[inline]
pub(crate) fn settle(control: &mut Control, index: usize) {
    if !control.view().layer_state(index).fade().is_crossfade() {
        control.edit_layer(index, |mut layer| layer.drop_older());
        (control.machine.linked.drop_extras)(&control.machine.extras, control.extras, index);
    }
}

/// The clock that `sync` follows: that of the newest entry that has shown.
pub(crate) fn shown_clock(layer: &LayerMix, is_passing: bool) -> Option<(Motion, i64)> {
    let age = usize::from(is_passing);
    let motion = (age <= layer.words.older_count()).then(|| layer.motion(age))?;
    motion.clock.has_phase().then(|| (motion, motion.clock.shown(layer.words.entry(age).time)))
}

/// Moves the extras along with the entries that `showing` has made older, and fills the new entry's.
pub(crate) fn renew_extras(control: &mut Control, index: usize, showing: Option<&Showing>) {
    let machine = control.machine;
    let state = machine.tables.states.at(control.view().layer_state(index).state());
    let [held, marks] = machine.extras.split_mut(control.extras, index);
    for words in [&mut *held, marks] {
        match showing {
            Some(Showing { entries, ages, .. }) => {
                make_older(words, ages.get(..entries.len()).unwrap_or_default())
            }
            None => of_entry_mut(words, 0).fill(0),
        }
    }
    if state.flags.contains(StateFlags::BLEND) {
        tree::hold(
            &machine.tables,
            state.motion,
            control.values.shared(),
            of_entry_mut(held, 0),
            true,
        );
    }
}

pub(crate) fn starting_time(
    layer: &LayerMix,
    start: Start,
    source: Option<(Motion, i64)>,
) -> StartingTime {
    let (machine, motion) = (layer.machine, layer.motion(0));
    let (clock, state) = (motion.clock, machine.tables.states.at(start.state));
    if !clock.has_phase() {
        return StartingTime::default();
    }
    if motion.is_driven {
        let (time, ends) = (layer.time(0, &motion), !state.flags.contains(StateFlags::LOOPING));
        let is_over = machine.keeps_time() && ends && time == clock.length;
        return StartingTime { time, played: 0, is_over };
    }

    let backwards = (if machine.keeps_time() { motion.speed } else { state.speed }) < 0.0;
    let mut played = match source {
        Some((from, time)) => {
            match clock.wrap((machine.linked.carry)(&from, &motion, &machine.tables, time)).1 {
                0 if clock.looping => 0,
                // A loop has no end to match, so what plays once starts in its own first cycle.
                time if from.clock.looping => clock.along(cycles(time, clock.length).1, backwards),
                time => clock.along(time.min(clock.length), backwards),
            }
        }
        None => clock.time_at(start.offset),
    };
    let extra = layer.values.float(machine.tables.playback.drivers.at(start.state).offset);
    if extra != 0.0 {
        played =
            cycles(played.wrapping_add(clock.time_at(extra - libm::floorf(extra))), clock.length).1;
    }
    let time = clock.along(played, backwards);

    // In edition 2, what takes no time to play is over at the instant that it starts.
    let is_empty = machine.keeps_time()
        && layer.playing(0, &mut Parts::new()).stride(0).distance == Stride::EMPTY_CYCLE;
    let is_over = machine.keeps_time() && !clock.looping && (is_empty || played >= clock.length);
    StartingTime { time, played: if is_empty { Stride::EMPTY_CYCLE } else { played }, is_over }
}
