//! Time passes: fades and clocks move on, and clips fire their events.

use super::clock::{Stride, clear_step};
use super::events::Step;
use super::marks::Marks;
use super::mix::LayerMix;
use super::motion::Plays;
use super::part::Parts;
use super::tree;
use crate::eval::words::extras::of_entry_mut;
use crate::eval::words::fixed::fixed;
use crate::eval::words::layer::{Entry, Fade, LayerState, LayerWords, each_of};
use crate::eval::words::values::Values;
use crate::table::machine::StateFlags;
use crate::{Control, Host, Machine};

/// Moves every layer on by `dt` seconds.
#[cfg_attr(not(target_os = "none"), inline(always))]
pub(crate) fn advance(control: &mut Control, dt: f32, host: &mut impl Host) {
    let machine = control.machine;
    for (index, words) in control.layers.iter_mut().enumerate() {
        let (values, extras) = (control.values.shared(), &mut *control.extras);
        let mut layer = Layer { machine, values, index, words: LayerState(words), extras };
        if layer.advance(dt, host) {
            control.values.set_bit(machine.tables.layers.at(index).finished, true);
        }
    }
}

/// Has each current entry note its blends' inputs, which it keeps once it is fading out.
pub(crate) fn hold_inputs(control: &mut Control) {
    let machine = control.machine;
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
}

/// Finishes each state that plays once and that a parameter has brought to its end. If the phases
/// are `shown`, each is also noted, to be kept once its state is fading out.
pub(crate) fn follow_phases(control: &mut Control, shown: bool) {
    let tables = &control.machine.tables;
    for index in 0..control.layers.len() {
        let layer = control.view().mix(index);
        let flags = tables.states.at(layer.words.state()).flags;
        if flags.contains(StateFlags::DRIVEN) {
            let motion = layer.motion(0);
            let time = layer.time(0, &motion);
            if !flags.contains(StateFlags::LOOPING) && time == motion.clock.length {
                control.values.set_bit(tables.layers.at(index).finished, true);
            }
            if shown {
                control.edit_layer(index, |mut layer| layer.set_entry_time(0, time));
            }
        }
    }
}

pub(crate) struct Layer<'l> {
    machine: &'l Machine<'l>,
    values: Values<&'l [u32]>,
    index: usize,
    words: LayerState<&'l mut LayerWords>,
    /// Every layer's.
    extras: &'l mut [u32],
}

impl Layer<'_> {
    /// Says whether the current entry has ended.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn advance(&mut self, dt: f32, host: &mut impl Host) -> bool {
        if self.words.is_fading() {
            return self.reborrow().advance_fade(dt, host);
        }
        let (distance, at_end) = self.advance_entry(0, false, dt, host);
        self.words.count(fixed(dt), distance);
        at_end
    }

    #[inline(never)]
    fn advance_fade(mut self, dt: f32, host: &mut dyn Host) -> bool {
        let elapsed = self.words.fade_elapsed_after(dt);
        // Edition 1 drops what is fading out before the tick that ends the fade.
        if elapsed.is_some() || self.machine.keeps_time() {
            let dt = if elapsed.is_some() { dt } else { self.words.fade().left().min(dt) };
            for age in (1..self.words.older_count() + 1).rev() {
                self.advance_entry(
                    age,
                    self.words.entry(age).tied | self.words.entry(age - 1).tied,
                    dt,
                    host,
                );
            }
        }
        let (distance, at_end) = self.advance_entry(0, self.words.entry(0).tied, dt, host);
        self.words.count(fixed(dt), distance);
        match elapsed {
            Some(elapsed) => self.words.set_fade_elapsed(elapsed),
            None => self.end_fade(),
        }
        at_end
    }

    /// Moves an entry's clock. Says how far, and whether it has ended.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn advance_entry(
        &mut self,
        age: usize,
        is_tied: bool,
        dt: f32,
        host: &mut dyn Host,
    ) -> (i64, bool) {
        let entry = self.words.entry(age);
        if let Some(state) = self.machine.tables.states.get(entry.state)
            && let Some(step) = clear_step(&state, entry.time, dt).filter(|_| !is_tied)
        {
            self.words.set_entry_time(age, entry.time.wrapping_add(step));
            return (step, false);
        }
        (self.machine.linked.play_entry)(self.reborrow(), age, dt, host)
    }

    /// The same where the clock may end or wrap, in a program that links no more than that.
    pub fn play_clip(mut self, age: usize, dt: f32) -> (i64, bool) {
        let Self { machine, values, index, .. } = self;
        let (entry, words) = (self.words.entry(age), LayerState(&*self.words.0));
        let motion =
            LayerMix { machine, values, index, words, held: &[], past_speeds: None }.motion(age);
        let stride = motion.clock.stride(entry.time, fixed(dt * motion.speed));
        if stride.distance != 0 || stride.at_end {
            let Stride { to: time, backwards, .. } = stride;
            self.words.set_entry(age, Entry { time, fresh: false, backwards, ..entry });
        }
        (stride.distance, stride.at_end)
    }

    /// The same where it may also pass events, or follow a blend or another entry.
    pub fn play_entry(mut self, age: usize, dt: f32, host: &mut dyn Host) -> (i64, bool) {
        let Self { machine, values, index, .. } = self;
        let [held, more_marks] = machine.extras.split_mut(self.extras, index);
        let words = LayerState(&*self.words.0);
        let layer = LayerMix { machine, values, index, words, held, past_speeds: None };
        let (mut entry, mut parts) = (words.entry(age), Parts::new());
        let playing = layer.playing(age, &mut parts);
        let own_time = playing.position.own_time.wrapping_add(fixed(dt * playing.motion.speed));
        let mut moved = (0, false);

        if !playing.motion.is_driven {
            let stride = playing.stride(layer.step(age, &playing, dt));
            let step = Step { layer: &layer, age, playing: &playing, dt, stride, own_time };
            let mut marks = Marks { first: entry.marks, more: of_entry_mut(more_marks, age) };
            if !machine.tables.cues.is_empty() {
                (machine.linked.fire_events)(&step, &mut marks, host);
            }
            if stride.distance != 0 || stride.at_end {
                // Events within the slack of its start have yet to fire.
                let fresh = entry.fresh
                    && !stride.at_end
                    && stride.distance.saturating_abs() <= step.slack();
                entry = Entry {
                    time: stride.to,
                    fresh,
                    backwards: stride.backwards,
                    marks: marks.first,
                    ..entry
                };
            }
            moved = (stride.distance, stride.at_end);
        }
        if matches!(playing.motion.plays, Plays::Blend(_)) {
            machine.extras.set_own_time(of_entry_mut(held, age), own_time);
        }
        self.words.set_entry(age, entry);
        moved
    }

    fn end_fade(mut self) {
        self.words.set_fade(Fade::default());
        self.words.drop_older();
        (self.machine.linked.drop_extras)(&self.machine.extras, self.extras, self.index);
    }

    /// A copy for work that is not inlined, so that this one can stay in registers.
    #[inline(always)]
    fn reborrow(&mut self) -> Layer<'_> {
        Layer { words: LayerState(&mut *self.words.0), extras: &mut *self.extras, ..*self }
    }
}
