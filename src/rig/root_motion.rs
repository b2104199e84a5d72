//! How far a tick moves the character: clips' travel, blended through entries and layers.

use super::Rig;
use super::root_joint::RootJoint;
use super::travel::Travel;
use crate::eval::playback::playing::{Playing, Position};
use crate::eval::playback::shares::Shares;
use crate::eval::words::fixed::ONE;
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
    /// The move `before`, and then the one that advancing by `dt` is about to make.
    #[inline]
    pub(super) fn root_motion(&self, view: View, dt: f32, before: Travel) -> Result<Travel, Error> {
        match self.root() {
            Some(root) => Tick { rig: self, root, view, dt }.travel(before),
            None => Ok(before),
        }
    }
}

impl RootMotion {
    pub(super) fn new(total: Travel) -> Self {
        // Adding zero makes a negative zero plain.
        let translation = [total.x + 0.0, 0.0, total.z + 0.0];
        Self { translation, rotation: [0.0, total.sine + 0.0, 0.0, total.cosine] }
    }
}

struct Tick<'t> {
    rig: &'t Rig<'t>,
    root: RootJoint<'t>,
    view: View<'t>,
    dt: f32,
}

impl Tick<'_> {
    fn travel(&self, mut total: Travel) -> Result<Travel, Error> {
        let is_mixed = self
            .layers()
            .any(|(layer, weight)| weight < 1.0 || self.view.layer_state(layer).older_count() > 0);
        let steps = if is_mixed { (self.dt / LONGEST_STEP).min(MOST_STEPS) as u16 + 1 } else { 1 };
        let seconds_at = |step: u16| self.dt * (f32::from(step) / f32::from(steps));

        for step in 0..steps {
            let mut stack = Travel::NONE;
            for (layer, weight) in self.layers() {
                let (travel, coverage) =
                    self.layer(layer, [seconds_at(step), seconds_at(step + 1)])?;
                stack = if coverage > 0.0 { stack.mix(travel, weight * coverage) } else { stack };
            }
            total = total.then(stack).shorter_way();
        }
        Ok(total)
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
        let (mix, mut shares) = (self.view.mix(layer), Shares::new());
        let current = mean_weight(mix.words.fade(), self.dt);
        let (mut mean, mut covered, mut total) = (Travel::NONE, 0.0, 0.0);
        for age in mix.ages() {
            let (playing, weight) =
                (mix.playing(age, &mut shares), mix.words.live_weight(age, current));
            total += weight;
            if weight > 0.0 && !playing.shares.is_empty() {
                let travel = if playing.parts().any(|part| self.root.moves_in(part.clip.into())) {
                    let [from, to] =
                        seconds.map(|seconds| mix.position_after(age, &playing, seconds));
                    self.entry(&playing, from, to)?
                } else {
                    Travel::NONE
                };
                covered += weight;
                mean = mean.mix(travel, weight / covered);
            }
        }
        Ok((mean, covered / total))
    }

    /// An entry's travel between two positions.
    fn entry(&self, playing: &Playing, from: Position, to: Position) -> Result<Travel, Error> {
        if from == to {
            return Ok(Travel::NONE);
        }
        if playing.shares.len() == 1 || playing.parts().any(|part| part.has_own_time) {
            return self.mixed(playing, from, to);
        }
        let at = |time| Position { time, own_time: 0 };
        let (mixed, from, to) =
            (|from, to| self.mixed(playing, at(from), at(to)), from.time, to.time);
        let (low, high) = (from.min(to), from.max(to));
        let (first, last) = (low & -CELL, high & -CELL);
        let whole_cells = |count: i64| {
            (0..count).try_fold(Travel::NONE, |travel, cell| {
                let start = first.wrapping_add(cell * CELL);
                Ok(travel.then(mixed(start, start.wrapping_add(CELL))?))
            })
        };
        let cells = last / CELL - first / CELL;
        let mut travel = mixed(first, low)?.inverse();
        if cells >= CELLS {
            travel = travel.then(whole_cells(CELLS)?.repeated(cells / CELLS));
        }
        travel = travel.then(whole_cells(cells % CELLS)?).then(mixed(last, high)?);
        Ok(if from < to { travel } else { travel.inverse() })
    }

    /// The weighted mean of an entry's clips' travel.
    fn mixed(&self, playing: &Playing, from: Position, to: Position) -> Result<Travel, Error> {
        let (mut mean, mut total) = (Travel::NONE, 0.0);
        for part in playing.parts() {
            total += part.weight;
            mean = mean.mix(self.root.travel(playing, &part, from, to)?, part.weight / total);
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
