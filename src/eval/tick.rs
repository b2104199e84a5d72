//! The tick, in the numbered steps of `docs/tick.md`.

use super::follower::Follower;
use super::logic::horizon::Horizon;
use super::logic::round::take_round;
use super::logic::rows::is_quiet;
use super::logic::switch::Switch;
use super::logic::triggers::{self, After};
use super::playback::advance::{advance, finish_driven, remember};
use super::playback::smoothing;
use super::words::fixed::{fixed, float};
use super::words::layer::{LayerState, Layers};
use super::words::values::Pending;
use super::{Control, Host, StateId};
use crate::limits::{INSTANTS, ROUNDS};
use crate::table::machine::StateFlags;

/// `dt` has been checked.
#[inline(always)]
pub(crate) fn tick(
    control: &mut Control,
    dt: f32,
    host: &mut impl Host,
    follower: &mut impl Follower,
) {
    let machine = control.machine;

    // 1. Start.
    let is_starting = control.values.pending().contains(Pending::START);
    let is_first = is_starting && !control.view().has_ticked();
    let started = if is_starting { start(control.reborrow(), is_first, host) } else { 0 };

    // 2. Update.
    for layer in 0..machine.tables.layers.len() {
        let state = StateId(control.view().layer_state(layer).state());
        host.update(&mut control.reborrow(), state, dt);
    }

    // 3. Transitions, and 4. triggers. A quiet tick gets no further than the gates.
    let outlook = Outlook::new(control, dt);
    if !machine.keeps_time() {
        if outlook.may_move {
            decide_once(Switch::new(control.reborrow(), host, follower, started), dt);
        }
    } else if outlook.may_move || outlook.may_change || is_starting {
        return play_by_instants(control.reborrow(), dt, host, follower, started, is_first);
    }
    if is_first {
        smoothing::arrive(machine.tables.playback.smoothed, &mut control.values);
    }

    // 5. Time.
    aim(control, dt);
    play(control, dt, host, follower);
}

#[cold]
fn start(mut control: Control, is_first: bool, host: &mut dyn Host) -> Layers {
    if is_first {
        smoothing::arrive(control.machine.tables.playback.smoothed, &mut control.values);
    }
    Switch::new(control, host, &mut (), 0).start()
}

/// What a glance at each layer's state cannot rule out.
struct Outlook {
    /// A transition, at the tick's start.
    may_move: bool,
    /// In edition 2, the end of a fade or of a clip, within the tick.
    may_change: bool,
}

impl Outlook {
    #[inline(always)]
    fn new(control: &Control, dt: f32) -> Self {
        let (tables, values) = (&control.machine.tables, control.values.shared());
        let mut outlook = Self { may_move: !values.pending().is_empty(), may_change: false };
        for (layer, words) in tables.layers.iter().zip(&*control.layers) {
            let words = LayerState(words);
            let Some(state) = tables.states.get(words.state()) else { continue };
            outlook.may_move |= !is_quiet(tables, &state, values);
            if control.machine.keeps_time() {
                let is_clear = || {
                    words.entry(0).time.wrapping_add(fixed(dt * state.speed)).cast_unsigned()
                        < state.clear_until
                };
                let plays_once = |age| {
                    !tables.states.at(words.entry(age).state).flags.contains(StateFlags::LOOPING)
                };
                outlook.may_change |= words.is_fading()
                    && (words.fade_elapsed_after(dt).is_none()
                        || words.entry(0).tied
                        || (0..words.older_count() + 1).any(plays_once))
                    || !state.flags.contains(StateFlags::LOOPING)
                        && !is_clear()
                        && !values.bit(layer.finished);
            }
        }
        outlook
    }
}

/// Edition 1: each layer moves at most once, at the tick's start.
#[inline(never)]
fn decide_once(mut switch: Switch, dt: f32) {
    take_round(&mut switch, true);
    triggers::sweep(&mut switch.control, After::Tick(dt));
    switch.settle();
}

/// Edition 2: steps 3 to 5, for each instant at which time alone changes something.
#[inline(never)]
fn play_by_instants(
    mut control: Control,
    dt: f32,
    mut host: &mut dyn Host,
    follower: &mut dyn Follower,
    mut started: Layers,
    is_first: bool,
) {
    // Counted in fixed point, so that the spans add up to the tick.
    let (mut left, mut seconds_left) = (fixed(dt), dt);
    if control.machine.remembers {
        finish_driven(&mut control);
    }
    for instant in 0..INSTANTS {
        let mut switch =
            Switch::new(control.reborrow(), host, follower, core::mem::take(&mut started));
        for round in 0..ROUNDS {
            if take_round(&mut switch, instant == 0 && round == 0) {
                triggers::sweep(&mut switch.control, After::Round);
            } else if !triggers::end_brief(&mut switch.control) {
                break;
            }
        }
        switch.settle();
        if is_first && instant == 0 {
            smoothing::arrive(control.machine.tables.playback.smoothed, &mut control.values);
        }

        aim(&mut control, seconds_left);
        let (seconds, goes_on) = match instant + 1 {
            INSTANTS => (seconds_left, false),
            _ => Horizon::new(&control.view(), seconds_left, dt).span(),
        };
        play(&mut control, seconds, &mut host, follower);
        triggers::sweep(
            &mut control,
            if goes_on { After::Seconds(seconds) } else { After::Tick(seconds) },
        );
        if !goes_on {
            return;
        }
        left = left.saturating_sub(fixed(seconds)).max(0);
        seconds_left = float(left);
    }
}

/// Readies the smoothed floats for a [`play`] of up to that many seconds.
#[inline(always)]
fn aim(control: &mut Control, seconds: f32) {
    let smoothed = control.machine.tables.playback.smoothed;
    if !smoothed.is_empty() {
        smoothing::aim(smoothed, &mut control.reborrow().values, seconds);
    }
}

/// Lets time pass, in which no layer changes state.
#[inline(always)]
fn play(
    control: &mut Control,
    seconds: f32,
    host: &mut impl Host,
    follower: &mut (impl Follower + ?Sized),
) {
    follower.playing(&control.view(), seconds);
    advance(control, seconds, host);
    if control.machine.remembers {
        remember(control.reborrow(), seconds);
    }
    follower.played(&control.view(), seconds);
}
