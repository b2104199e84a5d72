//! Many instances of one machine, steered and ticked together.

use core::fmt;

use super::control::seconds;
use super::tick::tick;
use super::words::values::Values;
use super::{BoolId, Control, Event, FloatId, Host, Instance, IntId, Key, Machine, TriggerId};
use crate::Error;
use crate::table::machine::{Bit, Parameter, ParameterKind, order_key};

/// A slice of instances joined to their machine. Each call does to all of them what [`Control`] or
/// [`Instance::tick`] does to one, with the same results, but checks and looks things up only once.
///
/// A setter takes one value for each instance. A refused call changes nothing.
///
/// ```
/// # let definition = bitanim::definition::Definition::builder()
/// #     .state("Idle").on(bitanim::definition::Condition::above("speed", 0.5), "Walk").state("Walk").build();
/// # let blob = bitanim::compile::Compiler::new(&definition).compile()?.into_blob();
/// use bitanim::{Crowd, Event, Instance, Machine};
///
/// let machine = Machine::load(&blob)?;
/// let mut instances = [Instance::new(&machine)?; 3];
/// let (walk, mut walkers) = (machine.id("Walk")?, Vec::new());
///
/// let mut crowd = Crowd::new(&machine, &mut instances)?;
/// crowd.set_float("speed", &[1.4, 0.0, 2.0])?;
/// crowd.tick(1.0 / 60.0, &mut |index, event| {
///     if matches!(event, Event::Enter { state, .. } if state == walk) {
///         walkers.push(index);
///     }
/// })?;
/// assert_eq!(walkers, [0, 2]);
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
pub struct Crowd<'c, S> {
    machine: &'c Machine<'c>,
    instances: &'c mut [Instance<S>],
}

/// The game's side of a [`Crowd`]'s tick: a [`Host`] for each instance in turn.
///
/// `()` ignores everything, and a closure over an index and an [`Event`] only listens.
pub trait CrowdHost {
    /// The host for the instance at that index.
    fn host(&mut self, index: usize) -> impl Host;
}

impl CrowdHost for () {
    fn host(&mut self, _: usize) -> impl Host {}
}

impl<F: FnMut(usize, Event)> CrowdHost for F {
    fn host(&mut self, index: usize) -> impl Host {
        move |event| self(index, event)
    }
}

impl<'c, S: AsRef<[u32]> + AsMut<[u32]>> Crowd<'c, S> {
    /// Checks that every instance is one of that machine.
    pub fn new(machine: &'c Machine, instances: &'c mut [Instance<S>]) -> Result<Self, Error> {
        instances.iter().try_for_each(|instance| instance.view(machine).map(drop))?;
        Ok(Self { machine, instances })
    }

    /// Sets a float. NaN and the infinities are refused.
    pub fn set_float(&mut self, parameter: impl Key<FloatId>, values: &[f32]) -> Result<(), Error> {
        if !self.one_each(values)?.iter().fold(true, |all, value| all & value.is_finite()) {
            return Err(Error::NotFinite);
        }
        let parameter =
            self.machine.parameter(parameter.resolve(self.machine)?.0, ParameterKind::Float)?;
        self.set_number(parameter, values, f32::to_bits, order_key);
        Ok(())
    }

    /// Sets an int.
    pub fn set_int(&mut self, parameter: impl Key<IntId>, values: &[i32]) -> Result<(), Error> {
        let parameter =
            self.machine.parameter(parameter.resolve(self.machine)?.0, ParameterKind::Int)?;
        self.set_number(parameter, self.one_each(values)?, i32::cast_unsigned, |value| value);
        Ok(())
    }

    /// Sets or clears a flag.
    pub fn set_bool(&mut self, parameter: impl Key<BoolId>, values: &[bool]) -> Result<(), Error> {
        let index =
            self.machine.parameter(parameter.resolve(self.machine)?.0, ParameterKind::Bool)?.place;
        let values = self.one_each(values)?;
        for (instance, &value) in self.instances.iter_mut().zip(values) {
            instance.values_mut().set_bit(Bit { index }, value);
        }
        Ok(())
    }

    /// Fires a trigger in each instance whose value is true, and leaves the others as they are.
    pub fn fire(&mut self, trigger: impl Key<TriggerId>, values: &[bool]) -> Result<(), Error> {
        let (machine, values) = (self.machine, self.one_each(values)?);
        let trigger = machine.trigger(trigger.resolve(machine)?)?;
        // Few fire at once, so most runs are dismissed whole.
        for (instances, values) in self.instances.chunks_mut(16).zip(values.chunks(16)) {
            if values != [false; 16] {
                for (instance, _) in instances.iter_mut().zip(values).filter(|&(_, &fires)| fires) {
                    instance.control(machine)?.arm(trigger, 0.0);
                }
            }
        }
        Ok(())
    }

    /// Ticks each instance in turn.
    pub fn tick(&mut self, dt: f32, hosts: &mut impl CrowdHost) -> Result<(), Error> {
        let dt = seconds(dt)?;
        match self.machine.tables.layers.len() == 1 && !self.machine.remembers {
            true => tick_each(self.machine, self.instances, dt, hosts, simple_control),
            false => tick_each(self.machine, self.instances, dt, hosts, |it, machine| {
                it.control(machine).ok()
            }),
        }
        Ok(())
    }

    /// `Values::store` for a float or an int, turned inside out so that each comparison is read once
    /// and made for many values at a time.
    #[inline(always)]
    fn set_number<V: Copy>(
        &mut self,
        parameter: Parameter,
        values: &[V],
        bits: impl Fn(V) -> u32,
        key: impl Fn(V) -> i32,
    ) {
        const BATCH: usize = 64;
        let all = self.machine.tables.comparisons.slice(parameter.comparisons);
        // With no comparisons, a blank one changes no bit.
        for comparisons in (0..all.len().max(1)).map(|index| all.at(index)) {
            for (instances, values) in self.instances.chunks_mut(BATCH).zip(values.chunks(BATCH)) {
                let mut answers = [0; BATCH];
                answers
                    .iter_mut()
                    .zip(values)
                    .for_each(|(answers, &value)| *answers = comparisons.answers(key(value)));
                for ((instance, &value), answers) in instances.iter_mut().zip(values).zip(answers) {
                    let mut words = instance.values_mut();
                    words.change(parameter.place.into(), !0, bits(value));
                    words.change(comparisons.first.word(), comparisons.filter, answers);
                }
            }
        }
    }

    fn one_each<'v, V>(&self, values: &'v [V]) -> Result<&'v [V], Error> {
        let (needed, found) = (self.instances.len(), values.len());
        values.get(..needed).ok_or(Error::TooSmall { needed, found })
    }
}

#[inline(never)]
fn tick_each<S>(
    machine: &Machine,
    instances: &mut [Instance<S>],
    dt: f32,
    hosts: &mut impl CrowdHost,
    control: impl for<'i> Fn(&'i mut Instance<S>, &'i Machine<'i>) -> Option<Control<'i>>,
) {
    for (index, instance) in instances.iter_mut().enumerate() {
        if let Some(mut control) = control(instance, machine) {
            tick(&mut control, dt, &mut hosts.host(index), &mut ());
        }
    }
}

/// For a machine of one layer that remembers nothing. Knowing that, the compiler drops the tick's loops.
#[inline(always)]
fn simple_control<'i, S: AsRef<[u32]> + AsMut<[u32]>>(
    instance: &'i mut Instance<S>,
    machine: &'i Machine<'i>,
) -> Option<Control<'i>> {
    let (values, layers) = instance.values_mut().0.split_at_mut_checked(machine.value_words)?;
    let layers = core::slice::from_mut(layers.first_chunk_mut()?);
    Some(Control {
        machine,
        values: Values(values),
        layers,
        extras: &mut [],
        switching: false,
        remembers: false,
    })
}

impl<S> fmt::Debug for Crowd<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Crowd").field("len", &self.instances.len()).finish_non_exhaustive()
    }
}
