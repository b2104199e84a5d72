//! Inertial transitions: the source's offset from the destination, decaying to nothing.
//!
//! The offset follows a cubic Bézier curve. Its first control point is the offset at the switch,
//! its second gives it the velocity that it had then, and the last two are no offset at all.

use super::layers::{Moment, Side};
use super::load::Poses;
use crate::Error;
use crate::eval::layer_state::{LayerState, LayerWords};
use crate::pose::{ClipSet, Input, Transform, quat};

/// The step over which velocities are measured, in seconds.
const PROBE: f32 = 1.0 / 512.0;

/// Lays the offset over `pose`, as it is at that progress through the decay.
pub(super) fn add_offset(
    clips: &ClipSet,
    (first, second): (&[f32], &[f32]),
    progress: f32,
    pose: &mut [f32],
    spare: &mut [f32],
) -> Result<(), Error> {
    let progress = progress.min(1.0);
    let left = 1.0 - progress;
    let (of_second, of_both) = (3.0 * progress, left + 3.0 * progress);
    clips.set(spare, Input::Pose(first))?;
    clips.mix(spare, Input::Pose(second), of_second / of_both, None)?;
    clips.add(pose, Input::Pose(spare), left * left * of_both, None)
}

/// A layer's offset at the switch, and one and two probes later.
pub(super) struct Offsets<'s>([&'s mut [f32]; 3]);

impl<'s> Offsets<'s> {
    /// Measures from a layer's new entry to what it was showing when it had the words `before`.
    pub fn measure(
        now: Moment,
        layer: usize,
        before: LayerState<&LayerWords>,
        mut scratch: Poses<'s>,
    ) -> Result<Self, Error> {
        let clips = &now.rig.clips;
        let mut offsets = [scratch.take(), scratch.take(), scratch.take()];
        let lower = scratch.take();
        for (offset, ahead) in offsets.iter_mut().zip([0.0, PROBE, 2.0 * PROBE]) {
            let moment = Moment { ahead, ..now };
            let below = if moment.is_additive(layer) {
                Input::Identity
            } else {
                moment.stack(layer, lower, scratch.lend())?;
                Input::Pose(lower)
            };
            let mut scratch = scratch.lend();
            let (own, spare) = (scratch.take(), scratch.take());
            if !moment.layer(layer, Side::Before(before), below, offset, spare)? {
                clips.set(offset, below)?;
            }
            let plays = moment.layer(layer, Side::Destination, below, own, spare)?;
            clips.subtract(offset, if plays { Input::Pose(own) } else { below })?;
        }
        Ok(Self(offsets))
    }

    /// Writes the control points for a decay that takes that long.
    pub fn write_curve(
        &self,
        clips: &ClipSet,
        seconds: f32,
        (first, second): (&mut [f32], &mut [f32]),
    ) -> Result<(), Error> {
        let ([start, next, last], probes) = (&self.0, seconds / (3.0 * PROBE));
        clips.set(first, Input::Pose(start))?;
        clips.set(second, Input::Pose(start))?;
        for joint in 0..clips.joint_count() {
            let [a, b, c] =
                [clips.joint(start, joint)?, clips.joint(next, joint)?, clips.joint(last, joint)?];
            let ahead = Transform {
                translation: extend([a.translation, b.translation, c.translation], probes),
                rotation: extend_rotation([a.rotation, b.rotation, c.rotation], probes),
                scale: extend([a.scale, b.scale, c.scale], probes),
            };
            // Only a decay long enough to overflow is refused, and that joint just starts at rest.
            clips.set_joint(second, joint, ahead).ok();
        }
        let later = clips.morph_weights(next)?.iter().zip(clips.morph_weights(last)?);
        for (weight, (&next, &last)) in clips.morph_weights_mut(second)?.iter_mut().zip(later) {
            [*weight, ..] = extend([[*weight; 3], [next; 3], [last; 3]], probes);
        }
        Ok(())
    }
}

/// The shorter of two steps in a row. The longer may be a stepped key or a loop's seam, which is
/// no velocity to carry on with.
fn calmer(first: [f32; 3], second: [f32; 3]) -> [f32; 3] {
    if square(first) <= square(second) { first } else { second }
}

fn square([x, y, z]: [f32; 3]) -> f32 {
    x * x + y * y + z * z
}

/// Where the first of three values a probe apart gets to, in that many probes.
fn extend([a, b, c]: [[f32; 3]; 3], probes: f32) -> [f32; 3] {
    let minus = |to: [f32; 3], from: [f32; 3]| [to[0] - from[0], to[1] - from[1], to[2] - from[2]];
    let step = calmer(minus(b, a), minus(c, b));
    [a[0] + step[0] * probes, a[1] + step[1] * probes, a[2] + step[2] * probes]
}

fn extend_rotation([a, b, c]: [[f32; 4]; 3], probes: f32) -> [f32; 4] {
    /// Just short of half a turn, past which a blend would go round the other way.
    const LARGEST_HALF_ANGLE: f32 = 1.5;
    let turn = |from: [f32; 4], to| {
        let [x, y, z, w] = quat::multiply(quat::conjugate(from), to);
        if w < 0.0 { [-x, -y, -z] } else { [x, y, z] }
    };
    let step = calmer(turn(a, b), turn(b, c));
    let probes = probes.min(LARGEST_HALF_ANGLE / libm::sqrtf(square(step)));
    let half = [step[0] * probes, step[1] * probes, step[2] * probes];
    // tan(x) is close to x (15 - x²) / (15 - 6x²), which spares firmware the sine and cosine.
    let (sine, cosine) = (15.0 - square(half), 15.0 - 6.0 * square(half));
    quat::multiply(a, quat::normalize([half[0] * sine, half[1] * sine, half[2] * sine, cosine]))
}
