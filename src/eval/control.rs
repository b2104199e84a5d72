//! The host's ways to steer an instance, between ticks and from hooks.

use super::words::layer::{LayerState, LayerWords};
use super::words::values::{Pending, Values};
use super::{BoolId, FloatId, IntId, Key, LayerId, Machine, StateId, TriggerId, View};
use crate::Error;
use crate::table::machine::{ParameterKind, Trigger};

/// An instance joined to its machine, for writing. A refused call changes nothing.
///
/// ```
/// # use bitanim::{Error, FloatId, Instance, Machine};
/// # fn steer(machine: &Machine, instance: &mut Instance, speed: FloatId) -> Result<(), Error> {
/// let mut control = instance.control(machine)?;
/// control.set_float(speed, 2.5)?;
/// control.fire("jump")?;
/// # Ok(()) }
/// ```
pub struct Control<'i> {
    pub(crate) machine: &'i Machine<'i>,
    pub(crate) values: Values<&'i mut [u32]>,
    pub(crate) layers: &'i mut [LayerWords],
    pub(crate) extras: &'i mut [u32],
    /// Transitions are being taken, so a trigger fired now is for the next tick.
    pub(crate) switching: bool,
    /// The machine's own, where a crowd's loop can make it a constant.
    pub(crate) remembers: bool,
}

impl Control<'_> {
    /// Reads the instance as it is now.
    #[inline(always)]
    pub fn view(&self) -> View<'_> {
        View {
            machine: self.machine,
            values: self.values.shared(),
            layers: self.layers,
            extras: self.extras,
        }
    }

    /// Sets a float. NaN and the infinities are refused.
    #[inline(always)]
    pub fn set_float(&mut self, parameter: impl Key<FloatId>, value: f32) -> Result<(), Error> {
        if !value.is_finite() {
            return Err(Error::NotFinite);
        }
        self.set(parameter.resolve(self.machine)?.0, ParameterKind::Float, value.to_bits())
    }

    /// Sets an int.
    #[inline]
    pub fn set_int(&mut self, parameter: impl Key<IntId>, value: i32) -> Result<(), Error> {
        self.set(parameter.resolve(self.machine)?.0, ParameterKind::Int, value.cast_unsigned())
    }

    /// Sets or clears a flag.
    #[inline(always)]
    pub fn set_bool(&mut self, parameter: impl Key<BoolId>, value: bool) -> Result<(), Error> {
        self.set(parameter.resolve(self.machine)?.0, ParameterKind::Bool, value.into())
    }

    /// Makes a trigger pending, for the whole of its lifetime.
    #[inline]
    pub fn fire(&mut self, trigger: impl Key<TriggerId>) -> Result<(), Error> {
        let trigger = self.machine.trigger(trigger.resolve(self.machine)?)?;
        if self.switching {
            self.values.set_bit(trigger.deferred, true);
            self.values.set_pending(Pending::TRIGGERS, true);
        } else {
            self.arm(trigger, 0.0);
        }
        Ok(())
    }

    /// Takes back a trigger that is still waiting.
    pub fn cancel(&mut self, trigger: impl Key<TriggerId>) -> Result<(), Error> {
        let trigger = self.machine.trigger(trigger.resolve(self.machine)?)?;
        self.values.set_bit(trigger.deferred, false);
        self.disarm(trigger);
        // Equal states have equal words, however they came about.
        let any_work = self.machine.tables.triggers.iter().any(|other| {
            let is_aging = self.values.bit(other.pending) && other.lifetime.is_finite();
            is_aging || self.values.bit(other.used) || self.values.bit(other.deferred)
        });
        self.values.set_pending(Pending::TRIGGERS, any_work);
        Ok(())
    }

    /// Has the state's layer fade to it over `seconds`, ahead of any transition in the table.
    /// Zero seconds is a cut, and playing the current state restarts it. The latest call wins.
    pub fn play(&mut self, state: impl Key<StateId>, seconds: f32) -> Result<(), Error> {
        let (state, seconds) = (state.resolve(self.machine)?, self::seconds(seconds)?);
        let layer = self.machine.layer_of(state).ok_or(Error::BadId)?;
        self.edit_layer(layer.0.into(), |mut layer| layer.set_request(Some((state.0, seconds))));
        self.values.set_pending(Pending::PLAY, true);
        Ok(())
    }

    /// Makes `ClipFinished` true in that layer, until it next enters a state.
    pub fn finish(&mut self, layer: impl Key<LayerId>) -> Result<(), Error> {
        let layer = layer.resolve(self.machine)?;
        let layer = self.machine.tables.layers.get(layer.0).ok_or(Error::BadId)?;
        self.values.set_bit(layer.finished, true);
        Ok(())
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn set(&mut self, index: u16, kind: ParameterKind, value: u32) -> Result<(), Error> {
        self.values.store(&self.machine.tables, self.machine.parameter(index, kind)?, value);
        Ok(())
    }

    /// A copy for work that is not inlined, so that this one can stay in registers.
    #[inline(always)]
    pub(crate) fn reborrow(&mut self) -> Control<'_> {
        Control {
            values: Values(&mut *self.values.0),
            layers: &mut *self.layers,
            extras: &mut *self.extras,
            ..*self
        }
    }

    #[inline(always)]
    pub(crate) fn edit_layer(
        &mut self,
        layer: usize,
        edit: impl FnOnce(LayerState<&mut LayerWords>),
    ) {
        if let Some(words) = self.layers.get_mut(layer) {
            edit(LayerState(words));
        }
    }

    /// Makes a trigger pending, as it is that many seconds after it was fired.
    pub(crate) fn arm(&mut self, trigger: Trigger, age: f32) {
        self.values.set_bit(trigger.pending, true);
        self.values.set_float(trigger.age, age);
        if trigger.lifetime.is_finite() {
            self.values.set_pending(Pending::TRIGGERS, true);
        }
    }

    pub(crate) fn disarm(&mut self, trigger: Trigger) {
        self.values.set_bit(trigger.pending, false);
        self.values.set_float(trigger.age, 0.0);
    }
}

/// Checks a length of time, and makes a negative zero plain.
#[inline(always)]
pub(crate) fn seconds(seconds: f32) -> Result<f32, Error> {
    if (0.0..=f32::MAX).contains(&seconds) { Ok(seconds.abs()) } else { Err(Error::BadTime) }
}
