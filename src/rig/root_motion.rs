//! How far a tick moves the character: clips' travel, blended through entries and layers.

use super::Rig;
use super::root_joint::RootJoint;
use super::travel::Travel;
use crate::eval::playback::clock::{ONE, Stride};
use crate::eval::playback::motion::Motion;
use crate::eval::words::layer::Fade;
use crate::table::kinds::LayerBlend;
use crate::{Error, View};

/// Moves mix well only while their turns are small, so a long tick is mixed in steps of this many
/// seconds, up to a number that bounds its work.
const LONGEST_STEP: f32 = 1.0 / 56.0;
const MOST_STEPS: f32 = 512.0;

/// A blend space's cycle is mixed in fixed cells, so that any ticks add up to the same path.
const CELLS: i64 = 16;
const CELL: i64 = ONE / CELLS;

/// The character's move in one tick, in its own frame at the tick's start, with +Y up.
///
/// To follow it, add the translation, turned by the character's rotation, and then multiply that
/// rotation by this one on the right.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RootMotion {
    /// Level travel, so its y is zero.
    pub translation: [f32; 3],
    /// The turn about +Y, as a quaternion: x, y, z, w.
    pub rotation: [f32; 4],
}

impl Default for RootMotion {
    /// No move at all.
    fn default() -> Self {
        Self { translation: [0.0; 3], rotation: Travel::NONE.rotation() }
    }
}

impl Rig<'_> {
    /// The move that advancing by `dt` is about to make.
    #[inline]
    pub(super) fn root_motion(&self, view: View, dt: f32) -> Result<RootMotion, Error> {
        match self.root() {
            Some(root) => Tick { rig: self, root, view, dt }.motion(),
            None => Ok(RootMotion::default()),
        }
    }
}

struct Tick<'t> {
    rig: &'t Rig<'t>,
    root: RootJoint<'t>,
    view: View<'t>,
    dt: f32,
}

impl Tick<'_> {
    fn motion(&self) -> Result<RootMotion, Error> {
        let is_mixed = self
            .layers()
            .any(|(layer, weight)| weight < 1.0 || self.view.layer_state(layer).older_count() > 0);
        let steps = if is_mixed { (self.dt / LONGEST_STEP).min(MOST_STEPS) as u16 + 1 } else { 1 };
        let seconds_at = |step: u16| self.dt * (f32::from(step) / f32::from(steps));

        let mut total = Travel::NONE;
        for step in 0..steps {
            let mut stack = Travel::NONE;
            for (layer, weight) in self.layers() {
                let (travel, coverage) =
                    self.layer(layer, [seconds_at(step), seconds_at(step + 1)])?;
                stack = if coverage > 0.0 { stack.mix(travel, weight * coverage) } else { stack };
            }
            total = total.then(stack).shorter_way();
        }
        // Adding zero makes a negative zero plain.
        let translation = [total.x + 0.0, 0.0, total.z + 0.0];
        let rotation = [0.0, total.sine + 0.0, 0.0, total.cosine];
        Ok(RootMotion { translation, rotation })
    }

    /// The layers that move the joint, and by how much.
    fn layers(&self) -> impl Iterator<Item = (usize, f32)> {
        let layers = self.rig.machine.tables.layers.iter().enumerate();
        let overriding = layers.filter(|(_, layer)| layer.blend == LayerBlend::Override);
        let weight = |layer| {
            self.view.layer_at(layer).weight() * self.rig.mask_weight(layer, self.root.index())
        };
        overriding.map(move |(layer, _)| (layer, weight(layer))).filter(|&(_, weight)| weight > 0.0)
    }

    /// A layer's travel between two times into the tick, and how much of it plays something.
    fn layer(&self, layer: usize, seconds: [f32; 2]) -> Result<(Travel, f32), Error> {
        let (machine, words) = (&self.rig.machine, self.view.layer_state(layer));
        let current = mean_weight(words.fade(), self.dt);
        let (mut mean, mut covered, mut total) = (Travel::NONE, 0.0, 0.0);
        for age in (0..words.older_count() + 1).rev() {
            let (entry, weight) = (words.entry(age), words.live_weight(age, current));
            let state = machine.tables.states.at(entry.state);
            let motion = Motion::new(machine, &state, self.rig.inputs(self.view, entry.state));
            total += weight;
            if weight > 0.0 && !motion.parts.is_empty() {
                let time_at = |seconds| match motion.stride(entry.time, seconds).distance {
                    Stride::EMPTY_CYCLE => entry.time,
                    distance => entry.time.saturating_add(distance),
                };
                let moves = motion.parts.iter().any(|part| self.root.moves_in(part.clip.into()));
                let travel = if moves {
                    self.entry(&motion, time_at(seconds[0]), time_at(seconds[1]))?
                } else {
                    Travel::NONE
                };
                covered += weight;
                mean = mean.mix(travel, weight / covered);
            }
        }
        Ok((mean, covered / total))
    }

    /// An entry's travel between two times of its clock.
    fn entry(&self, motion: &Motion, from: i64, to: i64) -> Result<Travel, Error> {
        if from == to {
            return Ok(Travel::NONE);
        }
        if motion.parts.len() == 1 {
            return self.mixed(motion, from, to);
        }
        let (low, high) = (from.min(to), from.max(to));
        let (first, last) = (low & -CELL, high & -CELL);
        let whole_cells = |count: i64| {
            (0..count).try_fold(Travel::NONE, |travel, cell| {
                let start = first.wrapping_add(cell * CELL);
                Ok(travel.then(self.mixed(motion, start, start.wrapping_add(CELL))?))
            })
        };
        let cells = last / CELL - first / CELL;
        let mut travel = self.mixed(motion, first, low)?.inverse();
        if cells >= CELLS {
            travel = travel.then(whole_cells(CELLS)?.repeated(cells / CELLS));
        }
        travel = travel.then(whole_cells(cells % CELLS)?).then(self.mixed(motion, last, high)?);
        Ok(if from < to { travel } else { travel.inverse() })
    }

    /// The weighted mean of a motion's clips' travel.
    fn mixed(&self, motion: &Motion, from: i64, to: i64) -> Result<Travel, Error> {
        let (mut mean, mut total) = (Travel::NONE, 0.0);
        for part in &motion.parts {
            total += part.weight;
            mean = mean.mix(self.root.travel(motion, part, from, to)?, part.weight / total);
        }
        Ok(mean)
    }
}

/// The current entry's mean weight over the next `dt` seconds, in which the fade may end.
fn mean_weight(fade: Fade, dt: f32) -> f32 {
    let fading = (fade.seconds - fade.elapsed).min(dt);
    if fading > 0.0 {
        let end = Fade { elapsed: fade.elapsed + fading, ..fade };
        1.0 - (1.0 - fade.curve.mean_weight(fade.progress(), end.progress())) * (fading / dt)
    } else {
        fade.weight()
    }
}
