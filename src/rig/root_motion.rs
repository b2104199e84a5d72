//! How far a tick moves the character: clips' travel, blended through entries and layers.

use super::Rig;
use super::track::{Spot, Track};
use super::travel::Travel;
use crate::View;
use crate::eval::playback::part::{Part, Parts};
use crate::eval::playback::playing::{Playing, Position};
use crate::eval::words::fixed::ONE;
use crate::eval::words::layer::{Fade, each_of};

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
    /// Its y is zero, unless a clip gives up its height too.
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
    pub(super) fn root_motion(&self, view: &View, dt: f32, before: Travel) -> Travel {
        Tick { rig: self, view, dt }.travel(before)
    }
}

impl RootMotion {
    pub(super) fn new(total: Travel) -> Self {
        // Adding zero makes a negative zero plain.
        let translation = [total.x + 0.0, total.y + 0.0, total.z + 0.0];
        Self { translation, rotation: [0.0, total.sine + 0.0, 0.0, total.cosine] }
    }
}

struct Tick<'t> {
    rig: &'t Rig<'t>,
    view: &'t View<'t>,
    dt: f32,
}

impl Tick<'_> {
    fn travel(&self, mut total: Travel) -> Travel {
        let is_mixed = || {
            self.layers().any(|(layer, weight)| {
                weight < 1.0 || self.view.layer_state(layer).older_count() > 0
            })
        };
        let is_long = self.dt >= LONGEST_STEP && is_mixed();
        let steps = if is_long { (self.dt / LONGEST_STEP).min(MOST_STEPS) as u16 + 1 } else { 1 };
        let mut from = 0.0;
        for step in 1..steps + 1 {
            let (mut stack, to) = (Travel::NONE, self.dt * (f32::from(step) / f32::from(steps)));
            for (layer, weight) in self.layers() {
                let (travel, coverage) = self.layer(layer, [from, to]);
                stack = if coverage > 0.0 { stack.mix(travel, weight * coverage) } else { stack };
            }
            (total, from) = (total.then(stack.normalized()).shorter_way(), to);
            if step > 1 {
                total = total.normalized();
            }
        }
        total
    }

    /// The layers that move the joint, and by how much.
    #[inline]
    fn layers(&self) -> impl Iterator<Item = (usize, f32)> {
        let binding = &self.rig.binding;
        let joint = binding.root.at(0_usize).joint.into();
        let weight = move |layer| self.view.mix(layer).weight() * binding.mask_weight(layer, joint);
        each_of(self.rig.root_layers)
            .map(move |layer| (layer, weight(layer)))
            .filter(|it| it.1 > 0.0)
    }

    /// A layer's travel between two times into the tick, and how much of it plays something.
    #[inline]
    fn layer(&self, layer: usize, [from, to]: [f32; 2]) -> (Travel, f32) {
        let (mix, mut parts) = (self.view.mix(layer), Parts::new());
        let current =
            if mix.words.is_fading() { mean_weight(mix.words.fade(), self.dt) } else { 1.0 };
        let (mut mean, mut covered, mut total) = (Travel::NONE, 0.0, 0.0);
        for age in mix.ages() {
            let (playing, weight) =
                (mix.playing(age, &mut parts), mix.words.live_weight(age, current));
            total += weight;
            if weight > 0.0 && !playing.parts.is_empty() {
                let mut travel = Travel::NONE;
                if playing.parts.iter().any(|part| self.rig.moves_root(part.clip)) {
                    let after = |seconds| mix.position_after(age, &playing, seconds);
                    let from = if from > 0.0 { after(from) } else { playing.position };
                    travel = self.entry(&playing, from, after(to));
                }
                covered += weight;
                mean = mean.mix(travel, weight / covered);
            }
        }
        (mean, covered / total)
    }

    /// An entry's travel between two positions.
    #[inline]
    fn entry(&self, playing: &Playing, from: Position, to: Position) -> Travel {
        if from == to {
            return Travel::NONE;
        } else if playing.parts.len() == 1 || playing.parts.iter().any(|part| part.has_own_time) {
            return self.mixed(playing, from, [from, to])[1];
        }
        let (low, high) = (from.time.min(to.time), from.time.max(to.time));
        let (first, last) = (low & -CELL, high & -CELL);
        let [before, until] =
            self.in_cell(playing, first, [low, high.min(first.saturating_add(CELL))]);
        let mut travel = before.inverse().then(until);
        if last != first {
            travel = travel.then(self.whole_cells(playing, first, last / CELL - first / CELL - 1));
            travel = travel.then(self.in_cell(playing, last, [last, high])[1]);
        }
        if from.time < to.time { travel } else { travel.inverse() }
    }

    /// The travel of that many cells, after the one that starts at `first`.
    #[inline]
    fn whole_cells(&self, playing: &Playing, first: i64, count: i64) -> Travel {
        let cells = |count: i64| {
            (1..count + 1).fold(Travel::NONE, |travel, cell| {
                let start = first.wrapping_add(cell * CELL);
                let [_, across] = self.in_cell(playing, start, [start, start.wrapping_add(CELL)]);
                travel.then(across).normalized()
            })
        };
        match count {
            0 => Travel::NONE,
            ..CELLS => cells(count),
            _ => cells(CELLS).repeated(count / CELLS).then(cells(count % CELLS)),
        }
    }

    #[inline]
    fn in_cell(&self, playing: &Playing, start: i64, [low, high]: [i64; 2]) -> [Travel; 2] {
        let at = |time| Position { time, own_time: 0 };
        self.mixed(playing, at(start), [at(low), at(high)])
    }

    /// The weighted mean of an entry's clips' travel, from `start` to each of two `ends`.
    #[inline(never)]
    fn mixed(&self, playing: &Playing, start: Position, ends: [Position; 2]) -> [Travel; 2] {
        let (mut means, mut total) = ([Travel::NONE; 2], 0.0);
        for part in playing.parts {
            total += part.weight;
            let (weight, mut own) = (part.weight / total, [Travel::NONE; 2]);
            if self.rig.moves_root(part.clip) {
                let (track, (wraps, time)) =
                    (self.rig.track(part.clip), playing.place(part, start));
                let origin = track.spot(part.seconds(time));
                for (own, &end) in own.iter_mut().zip(&ends).skip((ends[0] == start).into()) {
                    let (later_wraps, time) = playing.place(part, end);
                    let end = track.spot(part.seconds(time));
                    *own = match later_wraps.wrapping_sub(wraps) {
                        0 => track.travel(&origin, &end),
                        wraps => across_wraps(track, part, [origin, end], wraps),
                    };
                }
            }
            means = [means[0].mix(own[0], weight), means[1].mix(own[1], weight)];
        }
        means
    }
}

#[cold]
#[inline(never)]
fn across_wraps(track: Track, part: &Part, [from, to]: [Spot; 2], wraps: i64) -> Travel {
    let [first, last] = [0.0, part.seconds(part.clock().length)].map(|time| track.spot(time));
    let [back, cycle, on] =
        [(from, first), (first, last), (first, to)].map(|(from, to)| track.travel(&from, &to));
    back.then(cycle.repeated(wraps)).then(on)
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
