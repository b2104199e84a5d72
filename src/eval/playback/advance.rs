//! Time passes: fades and clocks move on, and clips fire their events.

use super::clock::Stride;
use super::cues::{Cues, Passed, When};
use super::laps::Course;
use super::marks::Marks;
use super::mix::LayerMix;
use super::motion::Plays;
use super::playing::Playing;
use super::shares::Shares;
use super::{smoothing, tree};
use crate::eval::words::extras::{drop_older, of_entry_mut};
use crate::eval::words::fixed::fixed;
use crate::eval::words::layer::{Entry, Fade, LayerState, LayerWords, each_of};
use crate::eval::words::values::Values;
use crate::table::machine::{CueFlags, StateFlags};
use crate::{ClipId, Control, Event, EventId, Host, LayerId, Machine, StateId};

/// Wraps in one fade whose events each get the weight of their own moment.
const WEIGHED_LAPS: u8 = 16;

/// Moves every layer on by `dt` seconds.
#[inline(always)]
pub(crate) fn advance(control: &mut Control, dt: f32, host: &mut impl Host) {
    let machine = control.machine;
    for (index, (record, words)) in
        machine.tables.layers.iter().zip(&mut *control.layers).enumerate()
    {
        let (values, extras) = (control.values.shared(), &mut *control.extras);
        let mut layer = Layer { machine, values, index, words: LayerState(words), extras };
        if layer.advance(dt, host) {
            control.values.set_bit(record.finished, true);
        }
    }
}

/// Moves smoothed floats on by the `dt` that was just played. Then each current entry notes what it
/// shows, which it keeps once it is fading out.
#[inline(never)]
pub(crate) fn remember(mut control: Control, dt: f32) {
    let machine = control.machine;
    if !machine.tables.playback.smoothed.is_empty() {
        smoothing::pass(machine.tables.playback.smoothed, &mut control.values, dt);
    }
    for index in each_of(machine.extras.layers) {
        let state = machine.tables.states.at(control.view().layer_state(index).state());
        if state.flags.contains(StateFlags::BLEND) {
            let [held, _] = machine.extras.split_mut(control.extras, index);
            tree::hold(
                &machine.tables,
                state.motion,
                control.values.shared(),
                of_entry_mut(held, 0),
                false,
            );
        }
    }
    each_driven(&mut control, |control, index, time| {
        control.edit_layer(index, |mut it| it.set_entry_time(0, time))
    });
}

/// Finishes each state that plays once, and that a parameter has brought to its end.
pub(crate) fn finish_driven(control: &mut Control) {
    each_driven(control, |_, _, _| {});
}

/// Does that, and visits each layer whose phase is a parameter with the time that this gives it.
#[inline]
fn each_driven(control: &mut Control, visit: fn(&mut Control, usize, i64)) {
    let tables = &control.machine.tables;
    for index in 0..if tables.playback.drivers.is_empty() { 0 } else { tables.layers.len() } {
        let layer = control.view().mix(index);
        let flags = tables.states.at(layer.words.state()).flags;
        if flags.contains(StateFlags::DRIVEN) {
            let motion = layer.motion(0);
            let time = layer.time(0, &motion);
            if !flags.contains(StateFlags::LOOPING) && time == motion.clock.length {
                control.values.set_bit(tables.layers.at(index).finished, true);
            }
            visit(control, index, time);
        }
    }
}

struct Layer<'l> {
    machine: &'l Machine<'l>,
    values: Values<&'l [u32]>,
    index: usize,
    words: LayerState<&'l mut LayerWords>,
    /// Every layer's.
    extras: &'l mut [u32],
}

impl Layer<'_> {
    /// Says whether the current entry has ended.
    #[inline(always)]
    fn advance(&mut self, dt: f32, host: &mut impl Host) -> bool {
        let mut fade_elapsed = None;
        if self.words.is_fading() {
            fade_elapsed = Some(self.words.fade_elapsed_after(dt));
            // Edition 1 drops what is fading out before the tick that ends the fade.
            let plays = match fade_elapsed {
                Some(None) if self.machine.keeps_time() => Some(self.words.fade().left().min(dt)),
                Some(None) => None,
                _ => Some(dt),
            };
            for age in (1..self.words.older_count() + 1).rev() {
                if let Some(dt) = plays {
                    self.advance_entry(age, dt, host);
                }
            }
        }
        let (distance, at_end) = self.advance_entry(0, dt, host);
        self.words.count(fixed(dt), distance);
        match fade_elapsed {
            None => {}
            Some(Some(elapsed)) => self.words.set_fade_elapsed(elapsed),
            Some(None) => self.reborrow().end_fade(),
        }
        at_end
    }

    /// Moves an entry's clock. Says how far, and whether it has ended.
    #[inline(always)]
    fn advance_entry(&mut self, age: usize, dt: f32, host: &mut impl Host) -> (i64, bool) {
        let entry = self.words.entry(age);
        let is_tied = entry.tied || age > 0 && self.words.entry(age - 1).tied;
        if let Some(state) = self.machine.tables.states.get(entry.state) {
            let step = fixed(dt * state.speed);
            let time = entry.time.wrapping_add(step);
            if time.cast_unsigned() < state.clear_until && !is_tied {
                self.words.set_entry_time(age, time);
                return (step, false);
            }
        }
        self.reborrow().play_entry(age, dt, host)
    }

    /// The same where the clock may end or wrap, pass events, or follow a blend or another entry.
    #[inline(never)]
    fn play_entry(mut self, age: usize, dt: f32, host: &mut dyn Host) -> (i64, bool) {
        let Self { machine, values, index, .. } = self;
        let [held, more_marks] = machine.extras.split_mut(self.extras, index);
        let words = LayerState(&*self.words.0);
        let layer = LayerMix { machine, values, index, words, held, past_speeds: None };
        let (entry, mut shares) = (words.entry(age), Shares::new());
        let playing = layer.playing(age, &mut shares);
        let own_time = playing.position.own_time.wrapping_add(fixed(dt * playing.motion.speed));
        let (mut moved, mut after) = ((0, false), entry);

        if !playing.motion.is_driven {
            let stride = playing.stride(layer.step(age, &playing, dt));
            let mut marks = Marks { first: entry.marks, more: of_entry_mut(more_marks, age) };
            let course = course(&layer, &playing, stride, entry.fresh);
            let has_cues = match playing.motion.plays {
                Plays::Nothing => false,
                Plays::Clip(clip) => machine.tables.clips.at(clip).cues.len > 0,
                Plays::Blend(_) => !machine.tables.cues.is_empty(),
            };
            if has_cues {
                let fire = &mut |passed| report(&layer, age, &playing, dt, passed, host);
                Cues { playing: &playing, course, fire }.fire_all(entry, &mut marks, own_time);
            }
            if stride.distance != 0 || stride.at_end {
                // Events within the slack of its start have yet to fire.
                let fresh = entry.fresh
                    && !stride.at_end
                    && stride.distance.saturating_abs() <= course.slack;
                let (time, backwards, marks) = (stride.to, stride.backwards, marks.first);
                after = Entry { time, fresh, backwards, marks, ..entry };
            }
            moved = (stride.distance, stride.at_end);
        }
        if matches!(playing.motion.plays, Plays::Blend(_)) {
            machine.extras.set_own_time(of_entry_mut(held, age), own_time);
        }
        self.words.set_entry(age, after);
        moved
    }

    #[inline(never)]
    fn end_fade(mut self) {
        self.words.set_fade(Fade::default());
        self.words.drop_older();
        self.machine.extras.split_mut(self.extras, self.index).into_iter().for_each(drop_older);
    }

    /// A copy for work that is not inlined, so that this one can stay in registers.
    #[inline(always)]
    fn reborrow(&mut self) -> Layer<'_> {
        Layer { words: LayerState(&mut *self.words.0), extras: &mut *self.extras, ..*self }
    }
}

#[inline]
fn course(layer: &LayerMix, playing: &Playing, stride: Stride, fresh: bool) -> Course {
    let (clock, keeps_time) = (playing.motion.clock, layer.machine.keeps_time());
    Course {
        clock,
        stride,
        fresh,
        // An event at an instant then falls after it, however the ticks before were rounded.
        slack: if keeps_time && clock.has_phase() { clock.slack() } else { 0 },
        single_laps: if keeps_time && layer.words.older_count() > 0 { WEIGHED_LAPS } else { 0 },
    }
}

/// Tells the host of an event that an entry passed in the coming `dt`, unless its rules forbid it.
fn report(
    layer: &LayerMix,
    age: usize,
    playing: &Playing,
    dt: f32,
    passed: Passed,
    host: &mut dyn Host,
) {
    let (tables, words) = (&layer.machine.tables, layer.words);
    let elapsed = match passed.when {
        _ if !layer.machine.keeps_time() || !words.is_fading() => words.fade_elapsed_after(dt),
        When::Fraction(part) => Some(words.fade().elapsed + dt * part.max(0.0)),
        When::After(distance) if distance <= 0 => Some(words.fade().elapsed),
        When::After(distance) => Some(
            words.fade().elapsed + layer.seconds_to_play(age, playing, distance, dt).unwrap_or(dt),
        ),
    };
    let current = elapsed.map_or(1.0, |elapsed| Fade { elapsed, ..words.fade() }.weight());
    let weight = words.live_weight(age, current);
    let (strength, rule) =
        (weight * layer.weight() * passed.share, tables.playback.cue_rules.at(passed.cue));
    if strength >= rule.min_strength
        && (age == 0 || !rule.flags.contains(CueFlags::ONLY_WHILE_CURRENT))
    {
        host.event(Event::Clip {
            layer: LayerId(layer.index as u16),
            state: StateId(words.entry(age).state),
            clip: ClipId(passed.clip),
            event: EventId(tables.cues.at(passed.cue).event),
            weight,
            strength,
            count: passed.count,
        });
    }
}
