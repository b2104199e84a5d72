//! The tick, in the numbered steps of `docs/tick.md`.

use super::control::seconds;
use super::logic::switch::Switch;
use super::logic::transitions::Layers;
use super::words::layer::is_over;
use super::words::values::Pending;
use super::{Control, Host, Instance, Machine, StateId};
use crate::Error;

impl<S: AsRef<[u32]> + AsMut<[u32]>> Instance<S> {
    /// Runs hooks, takes transitions and moves the clocks on by `dt` seconds.
    /// A negative or non-finite `dt` is refused, and changes nothing.
    #[inline]
    pub fn tick(&mut self, machine: &Machine, dt: f32, host: &mut impl Host) -> Result<(), Error> {
        let dt = seconds(dt)?;
        let mut control = self.control(machine)?;
        control.decide(dt, host);
        control.advance(dt, host);
        Ok(())
    }
}

impl Control<'_> {
    /// Steps 1 to 4: settles each layer's state, and says which layers took a transition.
    #[inline(always)]
    pub(crate) fn decide(&mut self, dt: f32, host: &mut impl Host) -> Layers {
        let layers = 0..self.machine.tables.layers.len();

        // 1. Start.
        if self.values.pending().contains(Pending::START) {
            Switch { control: self.reborrow(), host }.start();
        }

        // 2. Update.
        for layer in layers.clone() {
            let state = StateId(self.view().layer_state(layer).state());
            host.update(&mut self.reborrow(), state, dt);
        }

        // 3. Transitions. A quiet tick gets no further than the gates.
        let is_quiet = |layer| self.view().is_quiet(layer);
        if self.values.pending().is_empty() && layers.into_iter().all(is_quiet) {
            return 0;
        }
        let moved = Switch { control: self.reborrow(), host }.take_transitions();

        // 4. Triggers.
        if self.values.pending().contains(Pending::TRIGGERS) {
            self.reborrow().age_triggers(dt);
        }
        moved
    }

    /// Clears the triggers that were used or have run out, and arms those fired for the next tick.
    fn age_triggers(mut self, dt: f32) {
        let mut any_aging = false;
        for trigger in self.machine.tables.triggers.iter() {
            if self.values.bit(trigger.pending) {
                let age = self.values.float_or(trigger.age, 0.0) + dt;
                self.values.set_float(trigger.age, age);
                let expired = trigger.lifetime.is_finite() && is_over(age, trigger.lifetime);
                if expired || self.values.bit(trigger.used) {
                    self.disarm(trigger);
                }
            }
            if self.values.bit(trigger.deferred) {
                self.arm(trigger, 0.0);
            }
            self.values.set_bit(trigger.used, false);
            self.values.set_bit(trigger.deferred, false);
            any_aging |= self.values.bit(trigger.pending) && trigger.lifetime.is_finite();
        }
        self.values.set_pending(Pending::TRIGGERS, any_aging);
    }
}
