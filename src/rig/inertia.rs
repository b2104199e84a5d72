//! Starts an inertial transition: measures the source's offset from the destination.

use super::layers::{Moment, Showing};
use crate::Error;
use crate::eval::playback::mix::LayerMix;
use crate::pose::{Blocks, ClipSet, Draft, Reach, Room};

/// The step over which velocities are measured, in seconds.
const PROBE: f32 = 1.0 / 512.0;

/// A layer's offset at the switch, and one and two probes later.
pub(super) struct Offsets<'s>([Draft<'s>; 3]);

impl<'s> Offsets<'s> {
    /// Measures from a layer's new entry to what it was showing `before`.
    pub fn measure(
        clips: &'s ClipSet,
        now: Moment,
        before: &LayerMix,
        mut room: Room<'s>,
    ) -> Result<Self, Error> {
        let (layer, wanted) = (before.index, Blocks::ALL);
        let (after, has_lower) = (&now.view.mix(layer), !now.rig.is_additive(layer));
        let mut offsets = [room.draft(clips), room.draft(clips), room.draft(clips)];
        let mut lower = room.draft(clips);
        for (offset, ahead) in offsets.iter_mut().zip([0.0, PROBE, 2.0 * PROBE]) {
            let moment = Moment { ahead, ..now };
            if has_lower {
                moment.stack(layer, wanted, &mut lower, room.lend())?;
            }
            let mut room = room.lend();
            let own = &mut room.draft(clips);
            let below = has_lower.then_some(&lower);
            let mut write = |mix, with_inertia, pose: &mut Draft| {
                if !moment.layer(Showing { mix, wanted, below, with_inertia }, pose, room.lend())? {
                    moment.show_below(layer, below, &Reach::whole(wanted), pose);
                }
                Ok(())
            };
            write(before, true, offset)?;
            write(after, false, own)?;
            clips.subtract_plainly(offset.rows(), own.rows());
        }
        Ok(Self(offsets))
    }

    /// Writes the offset at the switch, and its velocity.
    pub fn write(mut self, clips: &ClipSet, out: (&mut [f32], &mut [f32])) -> Result<(), Error> {
        let [start, next, last] = &mut self.0;
        clips.fit_offset([start.rows(), next.rows(), last.rows()], PROBE, out)
    }
}
