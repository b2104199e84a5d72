//! Starts an inertial transition: measures the source's offset from the destination.

use super::layers::{Moment, Showing};
use super::scratch::Poses;
use crate::Error;
use crate::eval::playback::mix::LayerMix;
use crate::pose::{Blocks, ClipSet, Draft, Reach};

/// The step over which velocities are measured, in seconds.
const PROBE: f32 = 1.0 / 512.0;

/// A layer's offset at the switch, and one and two probes later.
pub(super) struct Offsets<'s>([Draft<'s>; 3]);

impl<'s> Offsets<'s> {
    /// Measures from a layer's new entry to what it was showing `before`.
    pub fn measure(now: Moment, before: &LayerMix, mut scratch: Poses<'s>) -> Result<Self, Error> {
        let (layer, wanted) = (before.index, Blocks::ALL);
        let (after, has_lower) = (&now.view.mix(layer), !now.rig.is_additive(layer));
        let mut offsets = [scratch.draft(), scratch.draft(), scratch.draft()];
        let (mut lower, mut spares) = (scratch.draft(), scratch.spares());
        for (offset, ahead) in offsets.iter_mut().zip([0.0, PROBE, 2.0 * PROBE]) {
            let moment = Moment { ahead, ..now };
            if has_lower {
                moment.stack(layer, wanted, &mut lower, spares.all())?;
            }
            let [own, spares @ ..] = spares.all() else { break };
            for (mix, with_inertia, pose) in
                [(before, true, &mut *offset), (after, false, &mut *own)]
            {
                let below = has_lower.then_some(&mut lower);
                if !moment.layer(Showing { mix, wanted, below, with_inertia }, pose, spares)? {
                    moment.show_below(
                        layer,
                        has_lower.then_some(&mut lower),
                        &Reach::whole(wanted),
                        pose,
                    );
                }
            }
            now.rig.clips.subtract_plainly(offset.finish(), own.finish());
        }
        Ok(Self(offsets))
    }

    /// Writes the offset at the switch, and its velocity.
    pub fn write(mut self, clips: &ClipSet, out: (&mut [f32], &mut [f32])) -> Result<(), Error> {
        let [start, next, last] = &mut self.0;
        clips.fit_offset([start.finish(), next.finish(), last.finish()], PROBE, out)
    }
}
