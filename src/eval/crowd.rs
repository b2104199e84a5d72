//! Many instances of one machine, steered and ticked together.

use core::fmt;

use super::control::seconds;
use super::tick::tick;
use super::{BoolId, Event, FloatId, Host, Instance, IntId, Key, Machine, TriggerId};
use crate::Error;
use crate::table::machine::{Parameter, ParameterKind};

/// A slice of instances joined to their machine. Each call does to all of them what [`Control`](crate::Control) or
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
        self.set(parameter.resolve(self.machine)?.0, ParameterKind::Float, values, f32::to_bits)
    }

    /// Sets an int.
    pub fn set_int(&mut self, parameter: impl Key<IntId>, values: &[i32]) -> Result<(), Error> {
        self.set(parameter.resolve(self.machine)?.0, ParameterKind::Int, values, i32::cast_unsigned)
    }

    /// Sets or clears a flag.
    pub fn set_bool(&mut self, parameter: impl Key<BoolId>, values: &[bool]) -> Result<(), Error> {
        self.set(parameter.resolve(self.machine)?.0, ParameterKind::Bool, values, u32::from)
    }

    /// Fires a trigger in each instance whose value is true, and leaves the others as they are.
    pub fn fire(&mut self, trigger: impl Key<TriggerId>, values: &[bool]) -> Result<(), Error> {
        let (machine, values) = (self.machine, self.one_each(values)?);
        let trigger = machine.trigger(trigger.resolve(machine)?)?;
        for (instance, _) in self.instances.iter_mut().zip(values).filter(|&(_, &fires)| fires) {
            instance.control(machine)?.arm(trigger, 0.0);
        }
        Ok(())
    }

    /// Ticks each instance in turn.
    pub fn tick(&mut self, dt: f32, hosts: &mut impl CrowdHost) -> Result<(), Error> {
        let dt = seconds(dt)?;
        // With the count known, the compiler unrolls each walk over the layers.
        match self.machine.tables.layers.len() {
            1 => tick_each::<_, true>(self.machine, self.instances, dt, hosts),
            _ => tick_each::<_, false>(self.machine, self.instances, dt, hosts),
        }
        Ok(())
    }

    #[inline(always)]
    fn set<V: Copy>(
        &mut self,
        index: u16,
        kind: ParameterKind,
        values: &[V],
        bits: impl Fn(V) -> u32,
    ) -> Result<(), Error> {
        let (machine, values) = (self.machine, self.one_each(values)?);
        let parameter = machine.parameter(index, kind)?;
        for (instance, &value) in self.instances.iter_mut().zip(values) {
            instance.values_mut().store(
                &machine.tables,
                Parameter { kind, ..parameter },
                bits(value),
            );
        }
        Ok(())
    }

    fn one_each<'v, V>(&self, values: &'v [V]) -> Result<&'v [V], Error> {
        let (needed, found) = (self.instances.len(), values.len());
        values.get(..needed).ok_or(Error::TooSmall { needed, found })
    }
}

#[inline(never)]
fn tick_each<S: AsRef<[u32]> + AsMut<[u32]>, const HAS_ONE_LAYER: bool>(
    machine: &Machine,
    instances: &mut [Instance<S>],
    dt: f32,
    hosts: &mut impl CrowdHost,
) {
    for (index, instance) in instances.iter_mut().enumerate() {
        let Ok(mut control) = instance.control(machine) else { continue };
        if HAS_ONE_LAYER {
            let [only] = control.layers else { continue };
            control.layers = core::slice::from_mut(only);
        }
        tick(&mut control, dt, &mut hosts.host(index), &mut ());
    }
}

impl<S> fmt::Debug for Crowd<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Crowd").field("len", &self.instances.len()).finish_non_exhaustive()
    }
}
