//! Reading an instance.

use super::playback::mix::LayerMix;
use super::words::layer::{LAYER_WORDS, LayerState, LayerWords};
use super::words::values::{Pending, Values};
use super::{BoolId, FloatId, IntId, Key, LayerId, LayerView, Machine, StateId, TriggerId};
use crate::Error;
use crate::table::machine::{ParameterKind, Slot};

/// An instance joined to its machine, for reading. Its `Debug` form is a readable dump.
///
/// ```
/// # use bitanim::definition::{Clip, Definition, State, Transition};
/// # let definition = Definition::builder()
/// #     .clip(Clip::new("idle").duration(2.0)).clip(Clip::new("walk").duration(1.0))
/// #     .state(State::new("Idle").clip("idle")).on("moving", Transition::to("Walk").fade(0.5))
/// #     .state(State::new("Walk").clip("walk"))
/// #     .build();
/// # let blob = bitanim::compile::Compiler::new(&definition).compile()?.into_blob();
/// # let machine = bitanim::Machine::load(&blob)?;
/// # let mut instance = bitanim::Instance::new(&machine)?;
/// instance.control(&machine)?.set_bool("moving", true)?;
/// instance.tick(&machine, 0.125, &mut ())?;
///
/// let view = instance.view(&machine)?;
/// assert!(view.bool("moving")? && view.is_in("Walk")?);
/// assert_eq!(view.base().fade_progress(), Some(0.25));
///
/// let mix = view.base().clips().map(|playing| (machine.name(playing.clip()), playing.weight()));
/// assert!(mix.eq([(Some("idle"), 0.75), (Some("walk"), 0.25)]));
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct View<'i> {
    pub(crate) machine: &'i Machine<'i>,
    pub(crate) values: Values<&'i [u32]>,
    pub(crate) layers: &'i [LayerWords],
    pub(crate) extras: &'i [u32],
}

impl<'i> View<'i> {
    /// The machine, for its names and ids.
    #[inline]
    pub fn machine(&self) -> &'i Machine<'i> {
        self.machine
    }

    /// The first layer.
    #[inline]
    pub fn base(&self) -> LayerView<'i> {
        self.layer_at(0)
    }

    /// One layer.
    #[inline]
    pub fn layer(&self, layer: impl Key<LayerId>) -> Result<LayerView<'i>, Error> {
        let layer = usize::from(layer.resolve(self.machine)?.0);
        if layer < self.machine.tables.layers.len() {
            Ok(self.layer_at(layer))
        } else {
            Err(Error::BadId)
        }
    }

    /// Every layer, from the bottom up. A host's own phases, such as an IK pass, start here.
    pub fn layers(&self) -> impl ExactSizeIterator<Item = LayerView<'i>> + use<'i> {
        let view = *self;
        (0..self.machine.tables.layers.len()).map(move |layer| view.layer_at(layer))
    }

    /// Whether that state is the current one in its layer.
    pub fn is_in(&self, state: impl Key<StateId>) -> Result<bool, Error> {
        let state = state.resolve(self.machine)?;
        let layer = self.machine.layer_of(state).ok_or(Error::BadId)?;
        Ok(self.layer_state(layer.0.into()).state() == state.0)
    }

    /// A float's value.
    #[inline]
    pub fn float(&self, parameter: impl Key<FloatId>) -> Result<f32, Error> {
        self.load(parameter.resolve(self.machine)?.0, ParameterKind::Float).map(f32::from_bits)
    }

    /// A float as blends, weights, speeds and phases see it: without `smoothing`, its value.
    pub fn smoothed(&self, parameter: impl Key<FloatId>) -> Result<f32, Error> {
        let set =
            self.machine.parameter(parameter.resolve(self.machine)?.0, ParameterKind::Float)?;
        let smoothed =
            self.machine.tables.playback.smoothed.iter().find(|it| it.set.word == set.place);
        Ok(self.values.float(smoothed.map_or(Slot { word: set.place }, |it| it.shown)))
    }

    /// An int's value.
    #[inline]
    pub fn int(&self, parameter: impl Key<IntId>) -> Result<i32, Error> {
        self.load(parameter.resolve(self.machine)?.0, ParameterKind::Int).map(u32::cast_signed)
    }

    /// A flag's value.
    #[inline]
    pub fn bool(&self, parameter: impl Key<BoolId>) -> Result<bool, Error> {
        self.load(parameter.resolve(self.machine)?.0, ParameterKind::Bool).map(|value| value != 0)
    }

    /// Whether a trigger is waiting for a transition.
    #[inline]
    pub fn is_pending(&self, trigger: impl Key<TriggerId>) -> Result<bool, Error> {
        self.load(trigger.resolve(self.machine)?.0, ParameterKind::Trigger).map(|value| value != 0)
    }

    /// Whether any layer has entered a state. After a restore, some may have and others not.
    #[inline]
    pub(crate) fn has_ticked(&self) -> bool {
        !self.values.pending().contains(Pending::START)
            || self.layers.iter().any(|words| LayerState(words).is_started())
    }

    #[inline]
    fn load(&self, index: u16, kind: ParameterKind) -> Result<u32, Error> {
        Ok(self.values.load(&self.machine.tables, self.machine.parameter(index, kind)?))
    }

    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn layer_state(&self, layer: usize) -> LayerState<&'i LayerWords> {
        LayerState(self.layers.get(layer).unwrap_or(&[0; LAYER_WORDS]))
    }

    #[inline(always)]
    pub(crate) fn layer_at(&self, index: usize) -> LayerView<'i> {
        LayerView { mix: self.mix(index) }
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn mix(&self, index: usize) -> LayerMix<'i> {
        let (machine, words) = (self.machine, self.layer_state(index));
        let has_extras = machine.extras.layers >> (index % 64) & 1 != 0;
        let held = if has_extras {
            (machine.linked.held)(&machine.extras, self.extras, index)
        } else {
            &[]
        };
        LayerMix { machine, values: self.values, index, words, held, past_speeds: None }
    }
}
