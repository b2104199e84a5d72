//! A tick that also keeps pose memory and measures root motion.

use super::tracker::Tracker;
use super::{Rig, RootMotion};
use crate::eval::control::seconds;
use crate::eval::tick::tick;
use crate::{Error, Host, Instance};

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
}
