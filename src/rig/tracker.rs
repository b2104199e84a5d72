//! Follows a tick, to keep pose memory and add up root motion.

use super::Rig;
use super::entries::{Entries, Mean};
use super::inertia::Offsets;
use super::layers::Moment;
use super::memory::{Memory, Notes};
use super::travel::Travel;
use super::ways;
use crate::eval::follower::Follower;
use crate::eval::playback::mix::LayerMix;
use crate::eval::playback::past::PastLayer;
use crate::eval::words::layer::{LayerState, Layers, each_of, is_over};
use crate::limits::FADE_ENTRIES;
use crate::pose::{Blocks, Room};
use crate::table::kinds::Curve;
use crate::{Error, View};

pub(super) struct Tracker<'t> {
    rig: &'t Rig<'t>,
    memory: Memory<'t, &'t mut [f32]>,
    /// Each layer as it was before this instant, if it has changed state.
    copies: &'t mut [f32],
    room: Room<'t>,
    /// Something has shown, and there is memory of it.
    has_history: bool,
    travel: Result<Travel, Error>,
}

impl<'t> Tracker<'t> {
    #[inline]
    pub fn new(
        rig: &'t Rig,
        view: &View,
        memory: &'t mut [f32],
        scratch: &'t mut [f32],
    ) -> Result<Self, Error> {
        let ((copies, poses), mut memory) =
            (rig.split_scratch(scratch)?, Memory::new(rig, memory)?);
        let has_history = view.has_ticked() && memory.is_in_use()?;
        if !has_history && !memory.is_absent() {
            memory.clear();
        }
        Ok(Self {
            rig,
            memory,
            copies,
            room: Room::new(poses),
            has_history,
            travel: Ok(Travel::NONE),
        })
    }

    /// The whole tick's travel.
    #[inline]
    pub fn finish(self) -> Result<Travel, Error> {
        self.travel
    }

    fn copy(&mut self, layer: usize) -> &mut [f32] {
        let len = PastLayer::len(&self.rig.machine);
        self.copies.get_mut(layer * len..(layer + 1) * len).unwrap_or_default()
    }

    /// Saves what a layer's transition has just dropped from the instance.
    fn keep_pose(&mut self, view: &View, layer: usize) -> Result<(), Error> {
        let (rig, now, mut notes) = (self.rig, view.mix(layer), self.memory.notes(layer));
        let (before, fade) =
            (PastLayer::load(&rig.machine, self.copy(layer), &notes.inputs), now.words.fade());
        if fade.seconds == 0.0 {
            notes.inertia_seconds = 0.0;
        } else if fade.curve == Curve::Inertial {
            let moment = Moment { rig, view, memory: self.memory.shared(), ahead: 0.0 };
            let offsets =
                Offsets::measure(&rig.clips, moment, &before.mix(&now), self.room.lend())?;
            offsets.write(&rig.clips, self.memory.offsets_mut(layer))?;
            (notes.inertia_seconds, notes.inertia_elapsed) = (fade.seconds, 0.0);
        } else {
            let showing = before.words.showing();
            if let Some(oldest) = showing.entries.get(FADE_ENTRIES - 1) {
                let frozen = notes.frozen_coverage.map_or((0.0, 0.0), |it| (showing.frozen, it));
                notes.frozen_coverage =
                    Some(self.freeze(&before.mix(&now), oldest.share, frozen)?);
            }
            let was_fading = before.words.older_count() > 0;
            let ages = showing.ages.get(..showing.entries.len()).filter(|_| was_fading);
            self.memory.age_bearings(layer, ages.unwrap_or_default());
        }
        self.memory.set_notes(layer, notes);
        Ok(())
    }

    /// Takes a layer's oldest entry into its frozen pose, which has that weight and coverage so far.
    /// It gives the new coverage.
    fn freeze(
        &mut self,
        mix: &LayerMix,
        share: f32,
        (weight, coverage): (f32, f32),
    ) -> Result<f32, Error> {
        let (rig, layer, age, mut room) = (self.rig, mix.index, FADE_ENTRIES - 1, self.room.lend());
        let mut pose = room.draft(&rig.clips);
        if weight * coverage > 0.0 {
            pose.copy(self.memory.frozen(layer))?;
        }
        let mut mean = Mean::new(&mut pose, Blocks::ALL);
        mean.start_with(weight, coverage);
        let bearings = self.memory.bearings(layer, age);
        Entries { rig, mix, ahead: 0.0 }.add_to(&mut mean, age, (share, bearings), room)?;
        let coverage = mean.coverage();
        pose.store(self.memory.frozen_mut(layer))?;
        Ok(coverage)
    }

    /// Notes the parameters that a layer shows with: the change that sets off an inertial
    /// transition often changes the source's speed, or moves its blend space.
    fn take_notes(&mut self, layer: &LayerMix, mut notes: Notes) {
        for (age, noted) in notes.inputs.iter_mut().enumerate().take(layer.words.older_count() + 1)
        {
            *noted = PastLayer::note(layer, age);
        }
        self.memory.set_notes(layer.index, notes);
    }
}

impl Follower for Tracker<'_> {
    fn leaving(&mut self, layer: &LayerMix) {
        if self.has_history {
            PastLayer::store(layer, self.copy(layer.index));
            if !self.rig.is_inertial(layer.index) {
                self.take_notes(layer, self.memory.notes(layer.index));
            }
        }
    }

    fn switched(&mut self, view: &View, layers: Layers) {
        for layer in each_of(if self.has_history { layers } else { 0 }) {
            self.travel = self.keep_pose(view, layer).and(self.travel);
        }
    }

    #[inline]
    fn playing(&mut self, view: &View, seconds: f32) {
        if self.rig.root_layers != 0
            && let Ok(travel) = &mut self.travel
        {
            *travel = self.rig.root_motion(view, seconds, *travel);
        }
        for (layer, words) in view.layers.iter().enumerate() {
            if LayerState(words).older_count() > 0
                && let Err(error) =
                    ways::follow(self.rig, view, (layer, seconds), &mut self.memory, &mut self.room)
            {
                self.travel = Err(error);
            }
        }
    }

    #[inline]
    fn played(&mut self, view: &View, seconds: f32) {
        self.has_history = !self.memory.is_absent();
        for layer in each_of(self.rig.inertial_layers) {
            let mut notes = self.memory.notes(layer);
            notes.inertia_elapsed += seconds;
            if is_over(notes.inertia_elapsed, notes.inertia_seconds) {
                notes = Notes { inertia_seconds: 0.0, inertia_elapsed: 0.0, ..notes };
            }
            self.take_notes(&view.mix(layer), notes);
        }
    }
}
