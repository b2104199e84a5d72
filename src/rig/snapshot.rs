//! Portable snapshots that take pose memory along.

use serde::ser::{Serialize, SerializeSeq, Serializer};

use super::Rig;
use super::memory::{BELOW, Memory, Notes};
use crate::eval::playback::mix::LayerMix;
use crate::eval::snapshot::extras;
use crate::limits::FADE_ENTRIES;
use crate::pose::ClipSet;
use crate::table::machine::NameKind;
use crate::table::snapshot::{
    BEARINGS_BYTES, Item, Items, Name, POSES_BYTES, SavedBearings, SavedPoses, Writer, floats,
};
use crate::{Error, Instance, LayerId, Loss, LossKind, StateId, View};

impl<'a> Rig<'a> {
    /// The most bytes that [`Self::save`] writes. Unless poses are being remembered at that
    /// moment, it writes far fewer.
    pub fn snapshot_len(&self) -> usize {
        let layers = self.machine.tables.layers.len();
        self.machine.snapshot_len()
            + layers * (POSES_BYTES + BEARINGS_BYTES)
            + self.memory_len() * size_of::<f32>()
    }

    /// What the first release asked for in place of [`Self::snapshot_len`], if it could load this.
    #[doc(hidden)]
    pub fn least_snapshot_len(&self) -> usize {
        if self.machine.is_extended() {
            return self.snapshot_len();
        }
        self.machine.least_snapshot_len()
            + self.machine.tables.layers.len() * POSES_BYTES
            + self.least_memory_len() * size_of::<f32>()
    }

    /// [`Instance::save`], with the character's pose memory.
    pub fn save<S: AsRef<[u32]>>(
        &self,
        instance: &Instance<S>,
        memory: &[f32],
        out: &mut [u8],
    ) -> Result<usize, Error> {
        let (view, memory) = (instance.view(&self.machine)?, Memory::new(self, memory)?);
        let has_history = view.has_ticked() && memory.is_in_use()?;
        let mut writer = Writer::new(out, self.snapshot_len());
        view.write_items(&mut writer)?;

        for layer in view
            .layers()
            .map(|layer| layer.mix)
            .filter(|layer| has_history && layer.words.is_started())
        {
            let (notes, (first, second)) = (memory.notes(layer.index), memory.offsets(layer.index));
            let coverage = notes.frozen_coverage.filter(|_| layer.words.frozen_share() > 0.0);
            let kept = |pose, is_used| Pose(if is_used { self.whole_pose(pose) } else { &[] });
            let poses = SavedPoses {
                inputs: notes.inputs,
                frozen_coverage: coverage,
                frozen: kept(
                    memory.frozen(layer.index),
                    coverage.is_some_and(|coverage| coverage > 0.0),
                ),
                inertia_seconds: notes.inertia_seconds,
                inertia_elapsed: notes.inertia_elapsed,
                offsets: [first, second].map(|pose| kept(pose, notes.inertia_seconds > 0.0)),
            };
            writer
                .push(&Item::Poses(self.machine.saved_name(LayerId(layer.index as u16)), poses))?;
        }
        extras::write(&view, &mut writer)?;
        for layer in view.layers().map(|layer| layer.mix).filter(|_| has_history) {
            let (rate, slots) =
                (memory.bearing_rate(layer.index), memory.all_bearings(layer.index));
            if let Some(rate) = rate.filter(|_| layer.words.older_count() > 0) {
                let (skeleton, states) = (self.clips.skeleton_tag(), self.entry_names(&layer));
                let bearings = SavedBearings { skeleton, states, rate, slots: Pose(slots) };
                let name = self.machine.saved_name(LayerId(layer.index as u16));
                // A buffer that the first release sized goes without what does not fit.
                if let Err(error) = writer.push(&Item::Bearings(name, bearings))
                    && self.machine.is_extended()
                {
                    return Err(error);
                }
            }
        }
        writer.finish()
    }

    /// [`Instance::restore`], with the character's pose memory, whatever that held before.
    pub fn restore<S: AsRef<[u32]> + AsMut<[u32]>>(
        &self,
        instance: &mut Instance<S>,
        memory: &mut [f32],
        snapshot: &[u8],
        mut on_loss: impl FnMut(Loss),
    ) -> Result<(), Error> {
        let (items, mut memory) = (Items::open(snapshot)?, Memory::new(self, memory)?);
        instance.reset(&self.machine)?;
        instance.control(&self.machine)?.read_items(items, !memory.is_absent(), &mut on_loss);
        if !memory.is_absent() {
            self.read_poses(items, instance.view(&self.machine)?, &mut memory, &mut on_loss);
        }
        Ok(())
    }

    /// Moves a character from an older rig to this one, as [`Self::save`] and [`Self::restore`] do.
    /// Its pose memory is resized, and its instance's storage must be large enough for both.
    #[cfg(feature = "alloc")]
    pub fn reload<S: AsRef<[u32]> + AsMut<[u32]>>(
        &self,
        old: &Rig,
        instance: &mut Instance<S>,
        memory: &mut alloc::vec::Vec<f32>,
        on_loss: impl FnMut(Loss),
    ) -> Result<(), Error> {
        let mut snapshot = alloc::vec![0; old.snapshot_len()];
        let length = old.save(instance, memory, &mut snapshot)?;
        snapshot.truncate(length);
        let mut resized = alloc::vec![0.0; if memory.is_empty() { 0 } else { self.memory_len() }];
        self.restore(instance, &mut resized, &snapshot, on_loss)?;
        *memory = resized;
        Ok(())
    }

    fn read_poses(
        &self,
        items: Items,
        view: View,
        memory: &mut Memory<&mut [f32]>,
        on_loss: &mut dyn FnMut(Loss),
    ) {
        memory.forget();
        for item in items {
            let (Item::Poses(name, _) | Item::Bearings(name, _)) = item else { continue };
            let name_hash = u64::from_le_bytes(name);
            let layer = self.machine.find(NameKind::Layer, 0..u16::MAX, name_hash).map(usize::from);
            // A layer that is gone, or starts again, has been reported already.
            let Some(layer) = layer.filter(|&layer| view.layer_state(layer).is_started()) else {
                continue;
            };
            if memory.is_in_use() != Ok(true) {
                memory.clear();
            }

            let Item::Poses(_, saved) = item else {
                if let Item::Bearings(_, saved) = item {
                    self.read_bearings(&view.mix(layer), &saved, memory);
                }
                continue;
            };
            let mut notes = Notes { inputs: saved.inputs, ..Notes::default() };
            let has_frozen = saved.frozen_coverage == Some(0.0)
                || self.read_pose(saved.frozen, memory.frozen_mut(layer), ClipSet::is_sound_pose);
            notes.frozen_coverage = saved.frozen_coverage.filter(|_| has_frozen);
            let (first, second) = memory.offsets_mut(layer);
            if self.is_inertial(layer)
                && self.read_pose(saved.offsets[0], first, ClipSet::is_sound_offset)
                && self.read_pose(saved.offsets[1], second, ClipSet::is_sound_offset)
            {
                (notes.inertia_seconds, notes.inertia_elapsed) =
                    (saved.inertia_seconds, saved.inertia_elapsed);
            }
            if notes.frozen_coverage != saved.frozen_coverage
                || notes.inertia_seconds != saved.inertia_seconds
            {
                on_loss(Loss { kind: LossKind::Poses, name_hash });
            }
            memory.set_notes(layer, notes);
        }
    }

    /// The state of each of a layer's entries, newest first.
    fn entry_names(&self, layer: &LayerMix) -> [Option<Name>; FADE_ENTRIES] {
        let name = |age| self.machine.saved_name(StateId(layer.words.entry(age).state));
        core::array::from_fn(|age| (age <= layer.words.older_count()).then(|| name(age)))
    }

    /// Gives each entry that is left its own bearings. Any that has none takes them in the next tick.
    fn read_bearings(
        &self,
        layer: &LayerMix,
        saved: &SavedBearings<&[u8]>,
        memory: &mut Memory<&mut [f32]>,
    ) {
        let (index, names) = (layer.index, self.entry_names(layer));
        if saved.skeleton != self.clips.skeleton_tag()
            || floats(saved.slots).len() != memory.all_bearings(index).len()
        {
            return;
        }
        let mut copy = |to: usize, from: usize| {
            let slot = memory.bearings_mut(index, to).as_flattened_mut();
            let stored = floats(saved.slots).skip(from * slot.len());
            slot.iter_mut().zip(stored).for_each(|(float, stored)| *float = stored);
        };
        copy(BELOW, BELOW);
        let mut states = saved.states.iter().enumerate();
        for (age, name) in names.iter().enumerate().filter(|(_, name)| name.is_some()) {
            if let Some((saved_age, _)) = states.find(|(_, saved)| *saved == name) {
                copy(age, saved_age);
            }
        }
        memory.set_bearing_rate(index, if names == saved.states { saved.rate } else { 0.0 });
    }

    /// Copies a stored pose, and says whether it is a sound one of this skeleton.
    fn read_pose(
        &self,
        stored: &[u8],
        pose: &mut [f32],
        is_sound: fn(&ClipSet<'a>, &[f32]) -> bool,
    ) -> bool {
        if floats(stored).len() != self.clips.pose_len() {
            return false;
        }
        pose.iter_mut().zip(floats(stored)).for_each(|(float, stored)| *float = stored);
        is_sound(&self.clips, pose)
    }

    fn whole_pose<'p>(&self, floats: &'p [f32]) -> &'p [f32] {
        floats.get(..self.clips.pose_len()).unwrap_or_default()
    }
}

/// Floats that are written as postcard writes a string of bytes.
struct Pose<'p>(&'p [f32]);

impl Serialize for Pose<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut bytes = serializer.serialize_seq(Some(size_of_val(self.0)))?;
        self.0.iter().try_for_each(|float| bytes.serialize_element(float))?;
        bytes.end()
    }
}
