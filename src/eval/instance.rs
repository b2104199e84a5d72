//! One character's state, as plain words.

use super::control::seconds;
use super::tick::tick;
use super::words::layer::LayerState;
use super::words::values::{CRAMPED, HEADER_FLAGS, Pending, Values};
use super::{Control, Host, Key, Machine, StateId, View};
use crate::Error;

/// Room for four layers with blends, and about fifty numbers.
const DEFAULT_WORDS: usize = 256;

/// The changing half of a state machine: parameters, current states, clocks and fades.
///
/// It is a run of `u32` words with no pointer in it, kept in any storage: an array, a slice or a
/// `Vec`. A clone is a snapshot. Each call takes the [`Machine`], and refuses a different one.
///
/// The words' layout is private, and a later release may enlarge the default storage, so write
/// `Instance` and not its array's length.
///
/// ```
/// # let definition = bitanim::definition::Definition::builder()
/// #     .state("Shut").on("pushed", "Open").state("Open").build();
/// # let blob = bitanim::compile::Compiler::new(&definition).compile()?.into_blob();
/// use bitanim::{Instance, Machine};
///
/// let machine = Machine::load(&blob)?;
/// let mut door = Instance::with_storage(&machine, vec![0; machine.instance_words()])?;
/// let before = door.clone();
///
/// door.control(&machine)?.set_bool("pushed", true)?;
/// door.tick(&machine, 1.0 / 60.0, &mut ())?;
/// assert!(door.view(&machine)?.is_in("Open")?);
/// assert!(before.view(&machine)?.is_in("Shut")?);
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Instance<S = [u32; DEFAULT_WORDS]> {
    storage: S,
}

impl Instance {
    /// A new instance in 1 KiB of its own, which fits four layers with blends and about fifty numbers.
    /// For a tighter fit, or a larger machine, see [`Self::with_storage`].
    pub fn new(machine: &Machine) -> Result<Self, Error> {
        Self::with_storage(machine, [0; DEFAULT_WORDS])
    }
}

impl<S: AsRef<[u32]>> Instance<S> {
    /// The instance that these words already hold, such as a copy of [`Self::words`].
    pub fn from_words(storage: S) -> Self {
        Self { storage }
    }

    /// All of its storage. Two instances with the same words will do the same things.
    pub fn words(&self) -> &[u32] {
        self.storage.as_ref()
    }

    /// Reads its states, parameters and playing clips.
    #[inline]
    pub fn view<'i>(&'i self, machine: &'i Machine) -> Result<View<'i>, Error> {
        let words = self.storage.as_ref();
        let words = words.get(..check(machine, words)?).unwrap_or_default();
        let (words, extras) = words.split_at_checked(machine.least_words).unwrap_or_default();
        let (values, layers) = words.split_at_checked(machine.value_words).unwrap_or_default();
        Ok(View { machine, values: Values(values), layers: layers.as_chunks().0, extras })
    }
}

impl<S: AsRef<[u32]> + AsMut<[u32]>> Instance<S> {
    /// A new instance in storage of at least [`Machine::instance_words`] words.
    pub fn with_storage(machine: &Machine, storage: S) -> Result<Self, Error> {
        let mut instance = Self { storage };
        instance.reset(machine)?;
        Ok(instance)
    }

    /// Makes it as new: parameters take their defaults, and the next tick enters the initial
    /// states. No state is exited. The machine need not be the one that it had.
    pub fn reset(&mut self, machine: &Machine) -> Result<(), Error> {
        reset(machine, self.storage.as_mut())
    }

    /// Makes that state's layer start there, and not in its initial state. If the instance has
    /// already ticked, all its layers start again, and the parameters keep their values.
    pub fn start_in(&mut self, machine: &Machine, state: impl Key<StateId>) -> Result<(), Error> {
        let state = state.resolve(machine)?;
        let layer = machine.layer_of(state).ok_or(Error::BadId)?;
        let mut control = self.control(machine)?;
        if control.view().has_ticked() {
            control.rewind();
        }
        control.edit_layer(layer.0.into(), |mut layer| {
            let request = layer.request();
            layer.clear(state.0);
            layer.set_request(request);
        });
        Ok(())
    }

    /// Sets its parameters, and tells it to `play` or `finish`.
    #[inline(always)]
    pub fn control<'i>(&'i mut self, machine: &'i Machine) -> Result<Control<'i>, Error> {
        Control::new(machine, self.storage.as_mut())
    }

    /// For a caller that has already checked the machine.
    #[inline(always)]
    pub(super) fn values_mut(&mut self) -> Values<&mut [u32]> {
        Values(self.storage.as_mut())
    }

    /// Runs hooks, takes transitions and moves the clocks on by `dt` seconds.
    /// A negative or non-finite `dt` is refused, and changes nothing.
    #[inline]
    pub fn tick(&mut self, machine: &Machine, dt: f32, host: &mut impl Host) -> Result<(), Error> {
        let dt = seconds(dt)?;
        tick(&mut self.control(machine)?, dt, host, &mut ());
        Ok(())
    }
}

fn reset(machine: &Machine, words: &mut [u32]) -> Result<(), Error> {
    let is_cramped = words.len() < machine.instance_words();
    if words.len() < machine.least_words || is_cramped && machine.is_extended() {
        return Err(Error::TooSmall { needed: machine.instance_words(), found: words.len() });
    }
    let header = machine.fingerprint | if is_cramped { CRAMPED } else { 0 };
    let mut initial = machine.tables.initial_values.iter();
    words.fill_with(|| initial.next().unwrap_or(0));
    words.iter_mut().take(1).for_each(|first| *first = header);
    Control::new(machine, words)?.rewind();
    Ok(())
}

impl<'i> Control<'i> {
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn new(machine: &'i Machine<'i>, words: &'i mut [u32]) -> Result<Self, Error> {
        let len = check(machine, words)?;
        let words = words.get_mut(..len).unwrap_or_default();
        let (words, extras) = words.split_at_mut_checked(machine.least_words).unwrap_or_default();
        let (values, layers) = words.split_at_mut_checked(machine.value_words).unwrap_or_default();
        let layers = layers.as_chunks_mut().0;
        Ok(Self {
            machine,
            values: Values(values),
            layers,
            extras,
            switching: false,
            remembers: machine.remembers,
        })
    }

    /// Puts every layer back before its initial state.
    fn rewind(&mut self) {
        for (layer, words) in self.machine.tables.layers.iter().zip(&mut *self.layers) {
            LayerState(words).clear(layer.initial);
            self.values.set_bit(layer.finished, false);
        }
        self.extras.fill(0);
        self.values.set_pending(Pending::START, true);
    }
}

/// Checks that the words are an instance of that machine, and says how many of them it uses.
#[cfg_attr(not(target_os = "none"), inline(always))]
fn check(machine: &Machine, words: &[u32]) -> Result<usize, Error> {
    let header = words.first().copied().unwrap_or(machine.fingerprint);
    if header & !HEADER_FLAGS != machine.fingerprint {
        return Err(Error::WrongMachine);
    }
    let needed = if header & CRAMPED == 0 { machine.instance_words() } else { machine.least_words };
    if words.len() < needed {
        Err(Error::TooSmall { needed, found: words.len() })
    } else {
        Ok(needed)
    }
}
