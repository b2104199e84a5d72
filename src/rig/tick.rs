//! A tick that also keeps pose memory and measures root motion, and the pose that follows it.

use super::entries::Mean;
use super::inertia::Offsets;
use super::layers::Moment;
use super::memory::{Memory, Notes};
use super::scratch::Poses;
use super::{Rig, RootMotion};
use crate::eval::control::seconds;
use crate::eval::logic::transitions::each_of;
use crate::eval::playback::motion::Inputs;
use crate::eval::words::layer::{LAYER_WORDS, LayerState, LayerWords, is_over};
use crate::limits::FADE_ENTRIES;
use crate::table::kinds::Curve;
use crate::{Error, Host, Instance, View};

impl Rig<'_> {
    /// [`Instance::tick`], for a character that is posed. It returns how far the character moved.
    pub fn tick<S: AsRef<[u32]> + AsMut<[u32]>>(
        &self,
        instance: &mut Instance<S>,
        memory: &mut [f32],
        scratch: &mut [f32],
        dt: f32,
        host: &mut impl Host,
    ) -> Result<RootMotion, Error> {
        let (dt, mut control) = (seconds(dt)?, instance.control(&self.machine)?);
        let (copies, mut poses) = self.split_scratch(scratch)?;
        let mut memory = Memory::new(self, memory)?;
        let has_history = control.view().has_ticked() && memory.is_in_use()?;
        if has_history {
            for (copy, words) in copies.as_chunks_mut().0.iter_mut().zip(&*control.layers) {
                *copy = words.map(f32::from_bits);
            }
        } else if !memory.is_absent() {
            memory.clear();
        }

        let moved = control.decide(dt, host);
        for layer in each_of(if has_history { moved } else { 0 }) {
            let copy = copies.as_chunks::<LAYER_WORDS>().0.get(layer).ok_or(Error::BadId)?;
            self.keep_pose(control.view(), layer, copy, &mut memory, poses.lend())?;
        }
        let motion = self.root_motion(control.view(), dt)?;
        control.advance(dt, host);
        for layer in each_of(self.inertial_layers) {
            self.take_notes(control.view(), layer, dt, &mut memory);
        }
        Ok(motion)
    }

    /// Blends the character's local pose, which lives in `scratch` until that is next used.
    ///
    /// This is the place for IK: change it with [`set_joint`] before [`local_to_model`]. Posing
    /// changes nothing, so it can be skipped for a character that is out of sight.
    ///
    /// [`set_joint`]: crate::pose::ClipSet::set_joint
    /// [`local_to_model`]: crate::pose::ClipSet::local_to_model
    pub fn pose<'s, S: AsRef<[u32]>>(
        &self,
        instance: &Instance<S>,
        memory: &[f32],
        scratch: &'s mut [f32],
    ) -> Result<&'s mut [f32], Error> {
        self.pose_of(instance.view(&self.machine)?, memory, scratch)
    }

    fn pose_of<'s>(
        &self,
        view: View,
        memory: &[f32],
        scratch: &'s mut [f32],
    ) -> Result<&'s mut [f32], Error> {
        let has_history = view.has_ticked() && Memory::new(self, memory)?.is_in_use()?;
        let memory = Memory::new(self, if has_history { memory } else { &[] })?;
        let (_, mut poses) = self.split_scratch(scratch)?;
        let pose = poses.take();
        let now = Moment { rig: self, view, memory, ahead: 0.0 };
        now.stack(self.machine.tables.layers.len(), pose, poses)?;
        Ok(pose)
    }

    /// Saves what a layer's transition has just dropped from the instance.
    fn keep_pose(
        &self,
        view: View,
        layer: usize,
        copy: &[f32; LAYER_WORDS],
        memory: &mut Memory<&mut [f32]>,
        mut poses: Poses,
    ) -> Result<(), Error> {
        let before: LayerWords = copy.map(f32::to_bits);
        let (before, fade) = (LayerState(&before), view.layer_state(layer).fade());
        let mut notes = memory.notes(layer);
        if fade.seconds == 0.0 {
            notes.inertia_seconds = 0.0;
        } else if fade.curve == Curve::Inertial {
            let moment = Moment { rig: self, view, memory: memory.shared(), ahead: 0.0 };
            let offsets = Offsets::measure(moment, layer, before, poses)?;
            offsets.write(&self.clips, memory.offsets_mut(layer))?;
            (notes.inertia_seconds, notes.inertia_elapsed) = (fade.seconds, 0.0);
        } else if let (entries, frozen_weight) = before.weighted_entries()
            && let Some(&oldest) = entries.get(FADE_ENTRIES - 1)
        {
            let (weight, coverage) =
                notes.frozen_coverage.map_or((0.0, 0.0), |coverage| (frozen_weight, coverage));
            let mut frozen = Mean::new(self, memory.frozen_mut(layer), weight, coverage);
            frozen.add_entry(oldest, self.inputs(view, oldest.state), 0.0, poses.take())?;
            notes.frozen_coverage = Some(frozen.coverage());
        }
        memory.set_notes(layer, notes);
        Ok(())
    }

    /// Moves a layer's decay on, and notes the parameters that it is about to be shown with: the
    /// change that sets off an inertial transition often moves the source's blend space too.
    fn take_notes(&self, view: View, layer: usize, dt: f32, memory: &mut Memory<&mut [f32]>) {
        let (words, mut notes) = (view.layer_state(layer), memory.notes(layer));
        for (age, inputs) in notes.inputs.iter_mut().enumerate().take(words.older_count() + 1) {
            *inputs = self.inputs(view, words.entry(age).state);
        }
        notes.inertia_elapsed += dt;
        if is_over(notes.inertia_elapsed, notes.inertia_seconds) {
            notes = Notes { inertia_seconds: 0.0, inertia_elapsed: 0.0, ..notes };
        }
        memory.set_notes(layer, notes);
    }

    #[inline]
    pub(super) fn inputs(&self, view: View, state: u16) -> Inputs {
        Inputs::read(&self.machine, &self.machine.tables.states.at(state), view.values)
    }
}
