//! Reading an instance by name, into a machine that may have changed.

use super::extras::{SavedExtras, read_smoothed};
use super::{Loss, LossKind};
use crate::eval::playback::clock::Clock;
use crate::eval::words::fixed::cycles;
use crate::eval::words::layer::{Entry, Fade};
use crate::eval::words::values::Pending;
use crate::limits::FADE_ENTRIES;
use crate::table::machine::{NameKind, ParameterKind};
use crate::table::snapshot::{Item, Items, Name, SavedEntry, SavedLayer, Value};
use crate::{Control, Error, Instance, Machine, StateId};

impl<S: AsRef<[u32]> + AsMut<[u32]>> Instance<S> {
    /// Becomes the instance that a portable snapshot holds. A refused snapshot changes nothing.
    ///
    /// The machine may have been retuned, reordered or extended since. States, clocks, fades and
    /// parameters carry over by name, and a clip whose length changed keeps its phase. Anything
    /// new starts as new, and `on_loss` hears of anything that had nowhere to go.
    ///
    /// ```
    /// use bitanim::compile::Compiler;
    /// use bitanim::definition::Definition;
    /// use bitanim::{Instance, LossKind, Machine};
    ///
    /// let first = Definition::builder().state("Shut").on("pushed", "Open").state("Open").build();
    /// let patched = Definition::builder().state("Locked").state("Shut").state("Open").build();
    /// let (first, patched) = (Compiler::new(&first).compile()?, Compiler::new(&patched).compile()?);
    /// let (old, new) = (Machine::load(first.blob())?, Machine::load(patched.blob())?);
    ///
    /// let mut door = Instance::new(&old)?;
    /// door.control(&old)?.set_bool("pushed", true)?;
    /// door.tick(&old, 0.1, &mut ())?;
    /// let mut saved = vec![0; old.snapshot_len()];
    /// let length = door.save(&old, &mut saved)?;
    ///
    /// let (mut loaded, mut losses) = (Instance::new(&new)?, Vec::new());
    /// loaded.restore(&new, &saved[..length], |loss| losses.push(loss.kind))?;
    /// assert!(loaded.view(&new)?.is_in("Open")?);
    /// assert_eq!(losses, [LossKind::Parameter]);
    /// # Ok::<(), Box<dyn core::error::Error>>(())
    /// ```
    pub fn restore(
        &mut self,
        machine: &Machine,
        snapshot: &[u8],
        mut on_loss: impl FnMut(Loss),
    ) -> Result<(), Error> {
        let items = Items::open(snapshot)?;
        self.reset(machine)?;
        self.control(machine)?.read_items(items, false, &mut on_loss);
        Ok(())
    }

    /// Moves the instance from one machine to another, as [`Self::save`] and [`Self::restore`] do.
    ///
    /// Its storage must be large enough for both. To enlarge it first, give [`Self::from_words`] a
    /// copy of [`Self::words`] with zeroes added.
    #[cfg(feature = "alloc")]
    pub fn reload(
        &mut self,
        old: &Machine,
        new: &Machine,
        on_loss: impl FnMut(Loss),
    ) -> Result<(), Error> {
        let mut snapshot = alloc::vec![0; old.snapshot_len()];
        let length = self.save(old, &mut snapshot)?;
        snapshot.truncate(length);
        self.restore(new, &snapshot, on_loss)
    }
}

impl Control<'_> {
    /// Fills a new instance from a snapshot. Unless the caller `reads_poses`, they are lost.
    pub(crate) fn read_items(self, items: Items, reads_poses: bool, on_loss: &mut dyn FnMut(Loss)) {
        // Skipping to the first of the extras keeps each search among them short.
        let mut extras = items;
        while { extras }
            .next()
            .is_some_and(|it| matches!(it, Item::Parameter(..) | Item::Layer(..)))
        {
            extras.next();
        }
        let mut reader =
            Reader { machine: self.machine, control: self, on_loss, extras, next_parameter: 0 };
        for item in items {
            if let Item::Parameter(name, value) = item {
                reader.parameter(name, value);
            }
        }
        read_smoothed(&mut reader.control, extras);
        for item in items {
            match item {
                Item::Layer(name, layer) => reader.layer(name, &layer),
                Item::Poses(name, poses)
                    if !reads_poses && poses.frozen.len() + poses.offsets[0].len() > 0 =>
                {
                    reader.lose(LossKind::Poses, name);
                }
                _ => {}
            }
        }
        let is_started = reader.control.view().layers().all(|layer| layer.mix.words.is_started());
        reader.control.values.set_pending(Pending::START, !is_started);
    }
}

struct Reader<'r, 'l> {
    machine: &'r Machine<'r>,
    control: Control<'r>,
    on_loss: &'l mut dyn FnMut(Loss),
    extras: Items<'l>,
    /// Where the next one is if the order has not changed, which saves a search.
    next_parameter: u16,
}

impl Reader<'_, '_> {
    fn lose(&mut self, kind: LossKind, name: Name) {
        (self.on_loss)(Loss { kind, name_hash: u64::from_le_bytes(name) });
    }

    fn find_parameter(&self, name: Name) -> Option<u16> {
        let find = |among| self.machine.find(NameKind::Parameter, among, u64::from_le_bytes(name));
        find(self.next_parameter..u16::MAX).or_else(|| find(0..self.next_parameter))
    }

    fn parameter(&mut self, name: Name, value: Value) {
        let Some(index) = self.find_parameter(name) else {
            return self.lose(LossKind::Parameter, name);
        };
        self.next_parameter = index + 1;
        let (tables, values) = (&self.machine.tables, &mut self.control.values);
        let parameter = tables.parameters.at(index);
        match (parameter.kind, value) {
            (ParameterKind::Float, Value::Float(value)) => {
                values.store(tables, parameter, value.to_bits())
            }
            (ParameterKind::Int, Value::Int(value)) => {
                values.store(tables, parameter, value.cast_unsigned())
            }
            (ParameterKind::Bool, Value::Bool(value)) => {
                values.store(tables, parameter, value.into())
            }
            (ParameterKind::Trigger, Value::Trigger(None)) => {}
            (ParameterKind::Trigger, Value::Trigger(Some(age))) => {
                self.control.arm(tables.triggers.at(parameter.place), age);
            }
            _ => self.lose(LossKind::ParameterType, name),
        }
    }

    fn layer(&mut self, name: Name, saved: &SavedLayer) {
        let layers = 0..u16::MAX;
        let Some(index) = self.machine.find(NameKind::Layer, layers, u64::from_le_bytes(name))
        else {
            return self.lose(LossKind::Layer, name);
        };
        if let Some(state) = self.state_or_loss(index, saved.current.state, LossKind::CurrentState)
        {
            self.control.edit_layer(index.into(), |mut layer| layer.clear(state));
            let finished = self.machine.tables.layers.at(index).finished;
            self.control.values.set_bit(finished, saved.finished);
            if saved.started {
                self.playback((name, index), state, saved);
            }
        }
        if let Some((name, seconds)) = saved.request
            && let Some(state) = self.state_or_loss(index, name, LossKind::OtherState)
        {
            self.control.play(StateId(state), seconds).ok();
        }
    }

    /// Restores the clocks and the fade of a layer that has entered `state`.
    fn playback(&mut self, (name, layer): (Name, u16), state: u16, saved: &SavedLayer) {
        let (machine, index, kept) =
            (self.machine, usize::from(layer), self.kept_entries(layer, state, saved));
        let previous = saved.previous.and_then(|name| self.find_state(layer, name));
        let release = saved.release.and_then(|(name, value)| {
            let flag = self.find_parameter(name)?;
            machine.parameter(flag, ParameterKind::Bool).ok().map(|_| (flag, value))
        });
        let fade = Fade {
            seconds: saved.fade_seconds.abs(),
            elapsed: saved.fade_elapsed,
            curve: saved.fade_curve,
            least_priority: if saved.fade_seconds > 0.0 { saved.fade_least_priority } else { 0 },
        };
        self.control.edit_layer(index, |mut layer| {
            let entries =
                [1, 2, 3].map(|age| kept.get(age).map_or(Entry::default(), |it| it.entry));
            layer.set_older(entries.get(..kept.len().saturating_sub(1)).unwrap_or_default(), 0.0);
            layer.set_entry(0, kept.first().map_or(Entry::default(), |it| it.entry));
            layer.set_fade(fade);
            layer.set_origin(previous, release);
        });

        for (age, &Kept { saved_age, saved, .. }) in kept.iter().enumerate() {
            let extras = SavedExtras { items: self.extras, layer: name, age: saved_age };
            extras.read(&mut self.control, index, age);
            let time = restored_time(saved, self.control.view().mix(index).motion(age).clock);
            self.control.edit_layer(index, |mut layer| layer.set_entry_time(age, time));
            extras.read_marks(&mut self.control, index, age);
        }
        let clock = self.control.view().mix(index).motion(0).clock;
        let [played, last_distance] =
            [saved.played, saved.last_distance].map(|it| rescaled(it, saved.current.length, clock));
        self.control.edit_layer(index, |mut layer| {
            layer.set_counters(played, saved.in_state, last_distance)
        });
    }

    /// The entries whose states remain. The newest that is fading out takes over the others' shares.
    fn kept_entries<'s>(
        &mut self,
        layer: u16,
        state: u16,
        saved: &'s SavedLayer,
    ) -> heapless::Vec<Kept<'s>, FADE_ENTRIES> {
        let (mut kept, mut lost_share) = (heapless::Vec::<Kept, FADE_ENTRIES>::new(), 0.0);
        let mut keep = |state, saved_age, saved: &'s SavedEntry| {
            let entry = Entry { state, fresh: saved.fresh, share: saved.share, ..Entry::default() };
            kept.push(Kept { entry, saved_age, saved }).ok();
        };
        keep(state, 0, &saved.current);
        for (age, entry) in (1..).zip(&saved.older) {
            let Some(entry) =
                entry.as_ref().filter(|it| it.share > 0.0 && saved.fade_seconds > 0.0)
            else {
                continue;
            };
            match self.state_or_loss(layer, entry.state, LossKind::OtherState) {
                Some(state) => keep(state, age, entry),
                None => lost_share += entry.share,
            }
        }
        if let Some(Kept { entry: newest, .. }) = kept.get_mut(1) {
            newest.share = (newest.share + lost_share).min(newest.share.max(1.0));
        }
        kept
    }

    fn find_state(&self, layer: u16, name: Name) -> Option<u16> {
        let states = self.machine.tables.layers.at(layer).states;
        self.machine.find(NameKind::State, states.start..states.end, u64::from_le_bytes(name))
    }

    fn state_or_loss(&mut self, layer: u16, name: Name, loss: LossKind) -> Option<u16> {
        let state = self.find_state(layer, name);
        if state.is_none() {
            self.lose(loss, name);
        }
        state
    }
}

/// A saved entry that still has a state.
struct Kept<'s> {
    entry: Entry,
    saved_age: u8,
    saved: &'s SavedEntry,
}

fn restored_time(saved: &SavedEntry, clock: Clock) -> i64 {
    let time = rescaled(saved.time, saved.length, clock);
    match saved.length {
        _ if !clock.has_phase() => time,
        None if clock.looping && clock.length > 0 => cycles(time, clock.length).1,
        _ => time.max(0).min(clock.length),
    }
}

/// A distance on a clock of that length, as the same number of cycles on `clock`.
fn rescaled(distance: i64, length: Option<i64>, clock: Clock) -> i64 {
    match length {
        Some(length) if length != clock.length && clock.has_phase() => {
            clock.time_at(distance as f32 / length.max(1) as f32)
        }
        _ => distance,
    }
}
