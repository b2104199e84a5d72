//! A character's pose memory: what its layers remember beyond the instance.
//!
//! It holds a mark, each layer's notes, each layer's frozen pose, and an offset and its velocity
//! for each layer that has inertial transitions. Last come each layer's [bearings](super::ways),
//! which memory of the first release's size goes without.

use core::ops::Range;

use super::Rig;
use crate::Error;
use crate::eval::playback::past::Noted;
use crate::limits::FADE_ENTRIES;
use crate::pose::layout::Row;
use crate::table::clips::LANES;

const HEADER: usize = 8;
const NOTES: usize = 16;
/// Bearings have a slot for each age of entry, and then this one for what shows below the layer.
pub(super) const BELOW: usize = FADE_ENTRIES;

/// What a layer remembers, poses aside.
#[derive(Clone, Copy, Default)]
pub(super) struct Notes {
    /// What each entry was last shown with, for a layer that has inertial transitions.
    pub inputs: [Noted; FADE_ENTRIES],
    /// If there is a frozen pose, how much of its weight came from states that play something.
    pub frozen_coverage: Option<f32>,
    /// Zero when there is no offset to decay.
    pub inertia_seconds: f32,
    pub inertia_elapsed: f32,
}

/// Without bearings.
pub(super) fn least_len(rig: &Rig) -> usize {
    let poses = layer_count(rig) + 2 * rig.inertial_layers.count_ones() as usize;
    pose_start(rig, poses)
}

/// The floats of one layer's bearings: a row that says how often they are taken, then the slots.
#[inline]
pub(super) fn bearings_len(rig: &Rig) -> usize {
    LANES + (BELOW + 1) * slot_len(rig)
}

#[inline]
fn slot_len(rig: &Rig) -> usize {
    rig.clips.joint_count().next_multiple_of(LANES)
}

#[inline]
fn layer_count(rig: &Rig) -> usize {
    rig.machine.tables.layers.len()
}

#[inline]
fn pose_start(rig: &Rig, pose: usize) -> usize {
    HEADER + layer_count(rig) * NOTES + pose * rig.clips.pose_len()
}

/// A whole number that is never zero, so it survives as a float and differs from blank memory.
#[inline]
fn mark(rig: &Rig) -> f32 {
    (((rig.machine.fingerprint ^ rig.clips.fingerprint()) >> 9) + 1) as f32
}

/// Typed access to the floats. With none, everything reads as absent.
#[derive(Clone, Copy)]
pub(super) struct Memory<'r, F> {
    rig: &'r Rig<'r>,
    floats: F,
}

impl<'r, F: AsRef<[f32]>> Memory<'r, F> {
    /// Checks the size, but not whose memory it is.
    #[inline]
    pub fn new(rig: &'r Rig, floats: F) -> Result<Self, Error> {
        let found = floats.as_ref().len();
        if found != 0 && found < rig.least_memory_len() {
            Err(Error::TooSmall { needed: rig.memory_len(), found })
        } else {
            Ok(Self { rig, floats })
        }
    }

    /// Whether this rig has written to it. Memory that another rig has written to is an error.
    #[inline]
    pub fn is_in_use(&self) -> Result<bool, Error> {
        match self.floats.as_ref().first() {
            None | Some(0.0) => Ok(false),
            Some(&found) if found == mark(self.rig) => Ok(true),
            Some(_) => Err(Error::WrongMachine),
        }
    }

    #[inline]
    pub fn notes(&self, layer: usize) -> Notes {
        let floats =
            self.floats.as_ref().get(HEADER + layer * NOTES..).and_then(<[f32]>::first_chunk);
        let [inertia_seconds, inertia_elapsed, is_frozen, coverage, inputs @ ..]: [f32; NOTES] =
            *floats.unwrap_or(&[0.0; NOTES]);
        let input = |age: usize| [inputs[3 * age], inputs[3 * age + 1], inputs[3 * age + 2]];
        Notes {
            inputs: [input(0), input(1), input(2), input(3)],
            frozen_coverage: (is_frozen != 0.0).then_some(coverage),
            inertia_seconds,
            inertia_elapsed,
        }
    }

    pub fn frozen(&self, layer: usize) -> &[f32] {
        self.floats.as_ref().get(pose_start(self.rig, layer)..).unwrap_or_default()
    }

    /// A layer's inertial offset at the switch, and its velocity.
    pub fn offsets(&self, layer: usize) -> (&[f32], &[f32]) {
        let floats = self.floats.as_ref().get(self.offsets_start(layer)..);
        floats
            .and_then(|floats| floats.split_at_checked(self.rig.clips.pose_len()))
            .unwrap_or_default()
    }

    /// Where a layer's bearings are, if there is room for those of all layers.
    #[inline]
    fn all_bearings_at(&self, layer: usize) -> Option<Range<usize>> {
        let len = bearings_len(self.rig);
        let start = self.rig.least_memory_len() + layer * len;
        (self.floats.as_ref().len() >= self.rig.memory_len()).then_some(start..start + len)
    }

    #[inline]
    fn slot_at(&self, layer: usize, slot: usize) -> Option<Range<usize>> {
        let start = self.all_bearings_at(layer)?.start + LANES + slot * slot_len(self.rig);
        Some(start..start + slot_len(self.rig))
    }

    /// How many times a second a layer's bearings are taken, or 0 if its fade has just begun.
    #[inline]
    pub fn bearing_rate(&self, layer: usize) -> Option<f32> {
        self.floats.as_ref().get(self.all_bearings_at(layer)?.start).copied()
    }

    /// None if they have not been taken. They mean something only while the layer is fading.
    #[inline]
    pub fn bearings(&self, layer: usize, slot: usize) -> &[Row] {
        match self.slot_at(layer, slot).and_then(|slot| self.floats.as_ref().get(slot)) {
            Some([0.0, ..]) | None => &[],
            Some(floats) => floats.as_chunks().0,
        }
    }

    /// All the slots of a layer, or nothing.
    pub fn all_bearings(&self, layer: usize) -> &[f32] {
        let floats = self.all_bearings_at(layer).and_then(|all| self.floats.as_ref().get(all));
        floats.and_then(|floats| floats.get(LANES..)).unwrap_or_default()
    }

    fn offsets_start(&self, layer: usize) -> usize {
        let below = self.rig.inertial_layers & !(u64::MAX << (layer % 64));
        pose_start(self.rig, layer_count(self.rig) + 2 * below.count_ones() as usize)
    }
}

impl<'r> Memory<'r, &mut [f32]> {
    #[inline]
    pub fn is_absent(&self) -> bool {
        self.floats.is_empty()
    }

    #[inline]
    pub fn shared(&self) -> Memory<'r, &[f32]> {
        Memory { rig: self.rig, floats: self.floats }
    }

    /// Becomes blank.
    pub fn forget(&mut self) {
        self.floats.fill(0.0);
    }

    /// Forgets everything, and becomes this rig's.
    pub fn clear(&mut self) {
        self.forget();
        if let Some(first) = self.floats.first_mut() {
            *first = mark(self.rig);
        }
    }

    pub fn set_notes(&mut self, layer: usize, notes: Notes) {
        let floats = self
            .floats
            .get_mut(HEADER + layer * NOTES..)
            .and_then(<[f32]>::first_chunk_mut::<NOTES>);
        let Some([seconds, elapsed, is_frozen, coverage, inputs @ ..]) = floats else { return };
        (*seconds, *elapsed) = (notes.inertia_seconds, notes.inertia_elapsed);
        (*is_frozen, *coverage) =
            notes.frozen_coverage.map_or((0.0, 0.0), |coverage| (1.0, coverage));
        inputs
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(notes.inputs)
            .for_each(|(floats, noted)| *floats = noted);
    }

    pub fn set_bearing_rate(&mut self, layer: usize, rate: f32) {
        if let Some(float) =
            self.all_bearings_at(layer).and_then(|all| self.floats.get_mut(all.start))
        {
            *float = rate;
        }
    }

    pub fn bearings_mut(&mut self, layer: usize, slot: usize) -> &mut [Row] {
        let floats = self.slot_at(layer, slot).and_then(|slot| self.floats.get_mut(slot));
        floats.unwrap_or_default().as_chunks_mut().0
    }

    /// Readies a layer's bearings for a new fade. Those of the entries that had these `ages` go on
    /// behind the new one's. With none, nothing goes on.
    pub fn age_bearings(&mut self, layer: usize, ages: &[u8]) {
        let Some(all) = self.all_bearings_at(layer) else { return };
        let (len, floats) = (slot_len(self.rig), self.floats.get_mut(all).unwrap_or_default());
        let Some((rate, slots)) = floats.split_at_mut_checked(LANES) else { return };
        rate.fill(0.0);
        for at in 0..len {
            let before = [0, 1, 2, 3, BELOW].map(|slot| slots.get(slot * len + at).copied());
            for slot in 0..BELOW + 1 {
                let from = match slot {
                    BELOW => ages.first().map(|_| BELOW),
                    _ => ages.get(slot.wrapping_sub(1)).map(|&age| age.into()),
                };
                if let Some(float) = slots.get_mut(slot * len + at) {
                    *float = from.and_then(|from| *before.get(from)?).unwrap_or(0.0);
                }
            }
        }
    }

    pub fn frozen_mut(&mut self, layer: usize) -> &mut [f32] {
        self.floats.get_mut(pose_start(self.rig, layer)..).unwrap_or_default()
    }

    pub fn offsets_mut(&mut self, layer: usize) -> (&mut [f32], &mut [f32]) {
        let (start, pose_len) = (self.offsets_start(layer), self.rig.clips.pose_len());
        let floats = self.floats.get_mut(start..);
        floats.and_then(|floats| floats.split_at_mut_checked(pose_len)).unwrap_or_default()
    }
}
