//! A tick that also keeps pose memory and measures root motion, and the pose that follows it.

use super::layers::Moment;
use super::memory::Memory;
use super::tracker::Tracker;
use super::{Rig, RootMotion};
use crate::eval::control::seconds;
use crate::eval::tick::tick;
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
        let mut tracker = Tracker::new(self, &control.view(), memory, scratch)?;
        tick(&mut control, dt, host, &mut tracker);
        tracker.finish().map(RootMotion::new)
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
}
