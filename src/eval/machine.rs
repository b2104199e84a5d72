//! A loaded machine: tables in the blob's own bytes, shared by any number of instances.

use core::fmt;
use core::ops::Range;

use super::words::extras::ExtrasLayout;
use super::words::layer::LAYER_WORDS;
use super::words::values::HEADER_FLAGS;
use super::{
    ClipId, EventId, Feature, Features, GuardId, Id, Key, LayerId, ParameterId, StateId, TriggerId,
};
use crate::table::blob::{self, Blob};
use crate::table::machine::{
    NONE, NameKind, Parameter, ParameterKind, Playback, StateFlags, Tables, Trigger,
};
use crate::table::names::{self, Text};
use crate::table::section::Field;
use crate::{Error, LoadError, limits};

/// A compiled state machine. It borrows its blob, never changes, and is `Sync`.
///
/// ```
/// # let definition = bitanim::definition::Definition::builder()
/// #     .state("Shut").on("pushed", "Open").state("Open").build();
/// # let blob = bitanim::compile::Compiler::new(&definition).compile()?.into_blob();
/// use bitanim::{BoolId, LayerId, Machine};
///
/// let machine = Machine::load(&blob)?;
/// let pushed: BoolId = machine.id("pushed")?;
/// assert_eq!(machine.name(pushed), Some("pushed"));
///
/// let states = machine.states(LayerId::BASE).filter_map(|state| machine.name(state));
/// assert!(states.eq(["Shut", "Open"]));
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Machine<'a> {
    pub(crate) tables: Tables<'a>,
    text: Text<'a>,
    host_durations: &'a [f32],
    /// The header of an instance with no work pending.
    pub(crate) fingerprint: u32,
    pub(crate) linked: &'static Features,
    pub(crate) extras: ExtrasLayout,
    /// Where an instance's layers start, where its extras start, and where they end.
    pub(crate) value_words: usize,
    pub(crate) least_words: usize,
    all_words: usize,
    /// It has blends, smoothed floats or phases that are parameters, all of which a tick keeps up.
    pub(crate) remembers: bool,
}

impl<'a> Machine<'a> {
    /// Checks a blob and uses it in place, at any alignment.
    pub fn load(blob: &'a [u8]) -> Result<Self, LoadError> {
        Self::load_with_durations(blob, &[])
    }

    /// Loads a machine whose host plays the clips, and knows how long they are. `durations` has
    /// seconds by clip index, and is read only for clips that the definition gave none.
    pub fn load_with_durations(blob: &'a [u8], durations: &'a [f32]) -> Result<Self, LoadError> {
        Self::from_blob(&Blob::open(blob)?, durations)
    }

    /// Loads a machine that needs no more than those features. A program that loads in no other
    /// way holds no code for the rest.
    pub fn load_with_features(
        blob: &'a [u8],
        features: &'static Features,
    ) -> Result<Self, LoadError> {
        Self::link(&Blob::open(blob)?, &[], features)
    }

    pub(crate) fn from_blob(blob: &Blob<'a>, durations: &'a [f32]) -> Result<Self, LoadError> {
        Self::link(blob, durations, &Features::ALL)
    }

    pub(crate) fn link(
        blob: &Blob<'a>,
        durations: &'a [f32],
        linked: &'static Features,
    ) -> Result<Self, LoadError> {
        let mut machine = Self::blank(durations, linked);
        machine.read(blob).map(|()| machine)
    }

    pub(crate) fn blank(host_durations: &'a [f32], linked: &'static Features) -> Self {
        Self {
            tables: Tables::default(),
            text: Text::default(),
            host_durations,
            fingerprint: 0,
            linked,
            extras: ExtrasLayout::default(),
            value_words: 0,
            least_words: 0,
            all_words: 0,
            remembers: false,
        }
    }

    /// Fills a blank machine. In place, because each copy of one is a long run of code in firmware.
    #[inline(never)]
    pub(crate) fn read(&mut self, blob: &Blob<'a>) -> Result<(), LoadError> {
        let require =
            |is_sound: bool, part| is_sound.then_some(()).ok_or(LoadError::Malformed(part));
        let (tables, linked, playback) =
            (&mut self.tables, self.linked, blob.section(blob::PLAYBACK));
        let section = blob.section(blob::MACHINE).ok_or(LoadError::NoMachine)?;
        require(tables.fill(Some(section)), "machine")?;
        require(tables.playback.fill(playback), "playback")?;
        require(tables.row_origins.fill(blob.section(blob::ORIGINS)), "origins")?;
        require(self.text.fill(blob.section(blob::MACHINE_TEXT)), "names")?;
        tables.playback.edition = tables.playback.edition.max(playback.is_some().into());
        (linked.validate)(self)?;
        let tables = &self.tables;
        if let Some(&missing) =
            Feature::NEEDABLE.iter().find(|it| !linked.has(**it) && it.is_needed(tables))
        {
            return Err(LoadError::NotLinked(missing));
        }

        let Playback { smoothed, drivers, .. } = tables.playback;
        self.fingerprint =
            (blob::crc32(section) ^ blob::crc32(playback.unwrap_or_default())) & !HEADER_FLAGS;
        self.extras = (linked.extras_layout)(tables);
        self.value_words = tables.initial_values.len();
        self.least_words = self.value_words + tables.layers.len() * LAYER_WORDS;
        self.all_words = self.least_words.saturating_add(self.extras.len());
        self.remembers = self.extras.layers != 0 || !smoothed.is_empty() || !drivers.is_empty();
        self.check_durations()
    }

    pub(crate) fn validate(&self) -> Result<(), LoadError> {
        self.tables.validate()?;
        let is_sound = |seconds| (0.0..=limits::CLIP_SECONDS).contains(&seconds);
        match self.clips().find(|&clip| !self.duration(clip).is_none_or(is_sound)) {
            Some(clip) => Err(LoadError::BadDuration { clip: clip.0 }),
            None => Ok(()),
        }
    }

    fn check_durations(&self) -> Result<(), LoadError> {
        let is_missing = |&clip: &u16| self.duration(ClipId(clip)).is_none();
        let phased = self.tables.states.iter().filter(|state| {
            state.flags & (StateFlags::NEEDS_PHASE | StateFlags::BLEND) == StateFlags::NEEDS_PHASE
        });
        let blended =
            self.tables.points.iter().map(|point| point.clip).filter(|&clip| clip != NONE);
        match phased.map(|state| state.motion).chain(blended).find(is_missing) {
            Some(clip) => Err(LoadError::MissingDuration { clip }),
            None => Ok(()),
        }
    }

    /// The features that it needs.
    pub fn features(&self) -> impl Iterator<Item = Feature> {
        Feature::NEEDABLE.into_iter().filter(|feature| feature.is_needed(&self.tables))
    }

    /// The edition of its definition: 1 or 2.
    pub fn edition(&self) -> u32 {
        self.tables.playback.edition.max(1).into()
    }

    /// How many `u32` words an [`Instance`](super::Instance) of it takes.
    #[inline]
    pub fn instance_words(&self) -> usize {
        self.all_words
    }

    /// The id for a name. This works with the names stripped too.
    ///
    /// ```
    /// # use bitanim::{Error, FloatId, Machine, StateId};
    /// # fn ids(machine: &Machine) -> Result<(), Error> {
    /// let speed: FloatId = machine.id("speed")?;
    /// let punch: StateId = machine.id(("Arms", "Punch"))?;
    /// # Ok(()) }
    /// ```
    pub fn id<I: Id>(&self, key: impl Key<I>) -> Result<I, Error> {
        let id = key.resolve(self)?;
        id.name_index(self).map(|_| id).ok_or(Error::BadId)
    }

    /// The name for an id, unless the id is out of range or the names were stripped.
    pub fn name(&self, id: impl Id) -> Option<&'a str> {
        self.text.get(id.name_index(self)?)
    }

    /// The name with a [`Loss`](super::Loss)'s hash, unless the names were stripped.
    pub fn name_of_hash(&self, hash: u64) -> Option<&'a str> {
        self.text.get(self.tables.name_hashes.iter().position(|known| known == hash)?)
    }

    /// The layers, from the bottom up.
    pub fn layers(&self) -> impl ExactSizeIterator<Item = LayerId> + use<> {
        self.indices(NameKind::Layer).map(LayerId)
    }

    /// A layer's states, as written.
    pub fn states(&self, layer: LayerId) -> impl ExactSizeIterator<Item = StateId> + use<> {
        let states = self.tables.layers.at(layer.0).states;
        (states.start..states.end).map(StateId)
    }

    /// The layer that a state belongs to.
    pub fn layer_of(&self, state: StateId) -> Option<LayerId> {
        self.tables.states.get(state.0).map(|state| LayerId(state.layer.into()))
    }

    /// The parameters: the declared ones, and then the others.
    pub fn parameters(&self) -> impl ExactSizeIterator<Item = ParameterId> + use<'a> {
        let parameters = self.indices(NameKind::Parameter).zip(self.tables.parameters.iter());
        parameters.map(|(index, parameter)| ParameterId::new(index, parameter.kind))
    }

    /// The clips.
    pub fn clips(&self) -> impl ExactSizeIterator<Item = ClipId> + use<> {
        self.indices(NameKind::Clip).map(ClipId)
    }

    /// The names that clips and `Emit` actions report.
    pub fn events(&self) -> impl ExactSizeIterator<Item = EventId> + use<> {
        self.indices(NameKind::Event).map(EventId)
    }

    /// The questions that it may put to the host.
    pub fn guards(&self) -> impl ExactSizeIterator<Item = GuardId> + use<> {
        self.indices(NameKind::Guard).map(GuardId)
    }

    /// A clip's length in seconds, if the definition, its source or the host gave one. In
    /// edition 2 it counts from the clip's first key.
    #[inline]
    pub fn duration(&self, clip: ClipId) -> Option<f32> {
        let stored = self.tables.clips.get(clip.0)?.duration;
        if stored < 0.0 {
            self.host_durations.get(usize::from(clip.0)).copied()
        } else {
            Some(stored)
        }
    }

    fn indices(&self, kind: NameKind) -> Range<u16> {
        0..self.tables.names(kind).len() as u16
    }

    /// The index, among those given, of the thing of that kind whose name has that hash.
    pub(crate) fn find(&self, kind: NameKind, among: Range<u16>, hash: u64) -> Option<u16> {
        let mut names = among.clone().zip(self.tables.names(kind).skip(among.start.into()));
        names.find(|&(_, name)| self.tables.name_hashes.at(name) == hash).map(|(index, _)| index)
    }

    pub(crate) fn find_state(&self, layer: LayerId, name: &str) -> Result<u16, Error> {
        let states = self.tables.layers.get(layer.0).ok_or(Error::BadId)?.states;
        self.find(NameKind::State, states.start..states.end, names::hash(name))
            .ok_or(Error::UnknownName)
    }

    /// The parameter at that index, if it has that type.
    #[inline(always)]
    pub(crate) fn parameter(&self, index: u16, kind: ParameterKind) -> Result<Parameter, Error> {
        let parameter = self.tables.parameters.get(index).ok_or(Error::BadId)?;
        if parameter.kind == kind { Ok(parameter) } else { Err(Error::WrongType) }
    }

    #[inline]
    pub(crate) fn trigger(&self, id: TriggerId) -> Result<Trigger, Error> {
        Ok(self.tables.triggers.at(self.parameter(id.0, ParameterKind::Trigger)?.place))
    }

    /// Whether it follows edition 2, and so loses no time between states.
    #[inline(always)]
    pub(crate) fn keeps_time(&self) -> bool {
        self.tables.playback.edition >= 2
    }

    /// Whether it uses anything that format 1 lacks, so that no storage of that release's sizes exists.
    #[inline(always)]
    pub(crate) fn is_extended(&self) -> bool {
        self.tables.playback.edition != 0
    }
}

impl fmt::Debug for Machine<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Machine")
            .field("layers", &self.tables.layers.len())
            .field("states", &self.tables.states.len())
            .field("transitions", &self.tables.rows.len())
            .field("parameters", &self.tables.parameters.len())
            .finish_non_exhaustive()
    }
}
