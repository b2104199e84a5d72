//! Writing an instance by name.

use super::extras;
use crate::eval::ids::sealed::Id;
use crate::eval::playback::mix::LayerMix;
use crate::table::blob::HEADER_BYTES;
use crate::table::snapshot::{
    Item, LAYER_BYTES, Name, PARAMETER_BYTES, SavedEntry, SavedLayer, Value, Writer,
};
use crate::{BoolId, Error, Instance, LayerView, Machine, ParameterId, StateId, View};

impl Machine<'_> {
    /// The most bytes that [`Instance::save`] writes.
    pub fn snapshot_len(&self) -> usize {
        self.plain_snapshot_len() + extras::len(self)
    }

    /// What the first release asked for in place of [`Self::snapshot_len`], if it could load this.
    #[doc(hidden)]
    pub fn least_snapshot_len(&self) -> usize {
        if self.is_extended() { self.snapshot_len() } else { self.plain_snapshot_len() }
    }

    /// The same for [`Self::instance_words`].
    #[doc(hidden)]
    pub fn least_instance_words(&self) -> usize {
        if self.is_extended() { self.instance_words() } else { self.least_words }
    }

    fn plain_snapshot_len(&self) -> usize {
        HEADER_BYTES
            + self.tables.parameters.len() * PARAMETER_BYTES
            + self.tables.layers.len() * LAYER_BYTES
    }

    pub(crate) fn saved_name(&self, id: impl Id) -> Name {
        id.name_index(self).map_or(0, |name| self.tables.name_hashes.at(name)).to_le_bytes()
    }
}

impl<S: AsRef<[u32]>> Instance<S> {
    /// Writes a portable snapshot, and returns its length. [`Machine::snapshot_len`] bytes are
    /// always enough, and [`Self::restore`] has an example.
    ///
    /// It is versioned, the same on every target, and keyed by names, so it can be restored
    /// even after the definition has changed. For rollback, a clone of the instance is quicker.
    pub fn save(&self, machine: &Machine, out: &mut [u8]) -> Result<usize, Error> {
        let mut writer = Writer::new(out, machine.snapshot_len());
        let view = self.view(machine)?;
        view.write_items(&mut writer)?;
        extras::write(&view, &mut writer)?;
        writer.finish()
    }
}

impl View<'_> {
    pub(crate) fn write_items(&self, writer: &mut Writer) -> Result<(), Error> {
        let machine = self.machine;
        for parameter in machine.parameters() {
            let value = match parameter {
                ParameterId::Float(id) => Value::Float(self.float(id)?),
                ParameterId::Int(id) => Value::Int(self.int(id)?),
                ParameterId::Bool(id) => Value::Bool(self.bool(id)?),
                ParameterId::Trigger(id) => {
                    let age = self.values.float(machine.trigger(id)?.age);
                    Value::Trigger(self.is_pending(id)?.then_some(age))
                }
            };
            writer.push(&Item::<()>::Parameter(machine.saved_name(parameter), value))?;
        }
        self.layers().try_for_each(|layer| {
            writer.push(&Item::<()>::Layer(machine.saved_name(layer.id()), saved_layer(layer)))
        })
    }
}

fn saved_layer(layer: LayerView) -> SavedLayer {
    let (machine, words, fade) = (layer.mix.machine, layer.mix.words, layer.mix.words.fade());
    let state_name = |state| machine.saved_name(StateId(state));
    let entry = |age| saved_entry(&layer.mix, age);
    SavedLayer {
        started: words.is_started(),
        finished: layer.is_finished(),
        current: entry(0),
        older: [1, 2, 3].map(|age| (age <= words.older_count()).then(|| entry(age))),
        played: words.played(),
        in_state: words.in_state(),
        last_distance: words.last_distance(),
        fade_seconds: fade.seconds,
        fade_elapsed: fade.elapsed,
        fade_curve: fade.curve,
        fade_least_priority: fade.least_priority,
        previous: words.previous().map(state_name),
        release: words.release().map(|(flag, value)| (machine.saved_name(BoolId(flag)), value)),
        request: words.request().map(|(state, seconds)| (state_name(state), seconds)),
    }
}

fn saved_entry(layer: &LayerMix, age: usize) -> SavedEntry {
    let (entry, clock) = (layer.words.entry(age), layer.motion(age).clock);
    SavedEntry {
        state: layer.machine.saved_name(StateId(entry.state)),
        time: entry.time,
        length: clock.has_phase().then_some(clock.length),
        share: entry.share,
        fresh: entry.fresh,
        leader: None,
    }
}
