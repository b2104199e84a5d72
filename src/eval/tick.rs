//! The tick, in the numbered steps of `docs/tick.md`.

use super::follower::Follower;
use super::logic::horizon::Horizon;
use super::logic::round::take_round;
use super::logic::rows::is_quiet;
use super::logic::switch::Switch;
use super::logic::triggers::{self, After};
use super::playback::advance::advance;
use super::playback::clock::clear_step;
use super::playback::smoothing::Stage;
use super::words::fixed::{fixed, float};
use super::words::layer::{LayerState, LayerWords, Layers};
use super::words::values::Pending;
use super::{Control, Host, StateId};
use crate::limits::{INSTANTS, ROUNDS};
use crate::table::machine::{State, StateFlags, Tables};

/// What step 1 did.
#[derive(Clone, Copy, Default)]
pub(crate) struct Opening {
    /// The layers that entered their first state.
    started: Layers,
    /// No layer had ever ticked.
    is_first: bool,
}

/// `dt` has been checked.
#[inline(always)]
pub(crate) fn tick(
    control: &mut Control,
    dt: f32,
    host: &mut impl Host,
    follower: &mut impl Follower,
) {
    // 1. Start.
    if control.values.pending().contains(Pending::START) {
        return start(control.reborrow(), dt, host, follower);
    }

    // 2. Update.
    update(control, dt, host);

    // 3. Transitions, and 4. triggers. A quiet tick gets no further than the gates. Firmware would
    // rather not have a second copy of step 5 for that.
    if cfg!(target_os = "none") || !is_uneventful(control, dt) {
        return decide_and_play(control.reborrow(), dt, host, follower, Opening::default());
    }

    // 5. Time.
    if control.remembers {
        smooth(control.reborrow(), Stage::Aim(dt));
    }
    play(control, dt, host, follower);
}

#[cold]
fn start(mut control: Control, dt: f32, mut host: &mut dyn Host, follower: &mut dyn Follower) {
    let is_first = !control.view().has_ticked();
    if is_first {
        smooth(control.reborrow(), Stage::Arrive);
    }
    let started = Switch::new(control.reborrow(), host, follower, 0).start();
    update(&mut control, dt, &mut host);
    decide_and_play(control, dt, host, follower, Opening { started, is_first });
}

#[inline(always)]
fn update(control: &mut Control, dt: f32, host: &mut impl Host) {
    for layer in 0..control.layers.len() {
        let state = StateId(control.view().layer_state(layer).state());
        host.update(&mut control.reborrow(), state, dt);
    }
}

/// Whether a glance at each layer shows that nothing but the clocks will change.
#[inline(always)]
fn is_uneventful(control: &Control, dt: f32) -> bool {
    let (machine, values) = (control.machine, control.values.shared());
    let tables = &machine.tables;
    for words in control.layers.iter().map(LayerState) {
        let Some(state) = tables.states.get(words.state()) else { return false };
        if !is_quiet(tables, &state, values) {
            return false;
        }
        if machine.keeps_time() {
            let may_finish = may_stop(&state, words.entry(0).time, dt)
                && !values.bit(tables.layers.at(state.layer).finished);
            if may_finish || words.is_fading() && may_end_fade(tables, words, dt) {
                return false;
            }
        }
    }
    values.pending().is_empty()
}

/// Whether a clock may come to its end within the tick.
#[cfg_attr(not(target_os = "none"), inline(always))]
fn may_stop(state: &State, time: i64, dt: f32) -> bool {
    !state.flags.contains(StateFlags::LOOPING) && clear_step(state, time, dt).is_none()
}

/// Whether a fade may end within the tick, or a clip in it stop.
#[inline(never)]
fn may_end_fade(tables: &Tables, words: LayerState<&LayerWords>, dt: f32) -> bool {
    let mut entries = (0..words.older_count() + 1).map(|age| words.entry(age));
    words.fade_elapsed_after(dt).is_none()
        || entries.any(|it| it.tied || may_stop(&tables.states.at(it.state), it.time, dt))
}

/// Steps 3 to 5. In edition 1, each layer moves at most once, at the tick's start.
#[inline(never)]
fn decide_and_play(
    mut control: Control,
    dt: f32,
    mut host: &mut dyn Host,
    follower: &mut dyn Follower,
    opening: Opening,
) {
    if control.machine.keeps_time() {
        return (control.machine.linked.play_by_instants)(control, dt, host, follower, opening);
    }
    let mut switch = Switch::new(control.reborrow(), host, follower, opening.started);
    take_round(&mut switch, true);
    triggers::sweep(&mut switch.control, After::Tick(dt));
    switch.settle();
    if opening.is_first {
        smooth(control.reborrow(), Stage::Arrive);
    }
    smooth(control.reborrow(), Stage::Aim(dt));
    play(&mut control, dt, &mut host, follower);
}

/// Edition 2: steps 3 to 5, for each instant at which time alone changes something.
pub(crate) fn play_by_instants(
    mut control: Control,
    dt: f32,
    mut host: &mut dyn Host,
    follower: &mut dyn Follower,
    mut opening: Opening,
) {
    // Counted in fixed point, so that the spans add up to the tick.
    let (mut left, mut seconds_left) = (fixed(dt), dt);
    follow_phases(&mut control, false);
    for instant in 0..INSTANTS {
        let Opening { started, is_first } = core::mem::take(&mut opening);
        let mut switch = Switch::new(control.reborrow(), host, follower, started);
        for round in 0..ROUNDS {
            if take_round(&mut switch, instant == 0 && round == 0) {
                triggers::sweep(&mut switch.control, After::Round);
            } else if !triggers::end_brief(&mut switch.control) {
                break;
            }
        }
        switch.settle();
        if is_first {
            smooth(control.reborrow(), Stage::Arrive);
        }

        smooth(control.reborrow(), Stage::Aim(seconds_left));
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

/// Lets time pass, in which no layer changes state.
#[cfg_attr(not(target_os = "none"), inline(always))]
fn play(
    control: &mut Control,
    seconds: f32,
    host: &mut impl Host,
    follower: &mut (impl Follower + ?Sized),
) {
    follower.playing(&control.view(), seconds);
    advance(control, seconds, host);
    if control.remembers {
        (control.machine.linked.remember)(control.reborrow(), seconds);
    }
    follower.played(&control.view(), seconds);
}

/// Moves smoothed floats on, and has each current entry note what it shows.
pub(crate) fn remember(mut control: Control, seconds: f32) {
    smooth(control.reborrow(), Stage::Pass(seconds));
    (control.machine.linked.hold_inputs)(&mut control);
    follow_phases(&mut control, true);
}

#[inline]
fn smooth(mut control: Control, stage: Stage) {
    let machine = control.machine;
    if !machine.tables.playback.smoothed.is_empty() {
        (machine.linked.smooth)(&machine.tables, &mut control.values, stage);
    }
}

#[inline]
fn follow_phases(control: &mut Control, shown: bool) {
    if !control.machine.tables.playback.drivers.is_empty() {
        (control.machine.linked.follow_phases)(control, shown);
    }
}
