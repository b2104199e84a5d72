//! Keeps each joint's way round through a fade.
//!
//! Each entry of a fading layer has a bearing for each joint, and so has what shows below the
//! layer. A rotation is mixed with the sign that is nearer to its bearing. A new entry gets the
//! signs that are nearer to what it fades from, and bearings follow their poses as those turn.

use super::Rig;
use super::entries::{Entries, Mean};
use super::layers::{Moment, Showing};
use super::memory::{BELOW, Memory};
use super::scratch::Poses;
use crate::eval::playback::mix::LayerMix;
use crate::eval::playback::motion::Plays;
use crate::eval::playback::shares::Shares;
use crate::pose::{Blocks, Reach};
use crate::table::prepared::Sweep;
use crate::{Error, View};

/// How many times a second bearings are taken: for entries that are each one narrow clip, whose
/// first bearings hold for good; for blends and what is below, and for clips that spin.
const STEADY: f32 = f32::MIN_POSITIVE;
const DRIFTING: f32 = 16.0;
const SPINNING: f32 = 60.0;
/// Bounds the work of a long tick.
const MOST_STEPS: f32 = 32.0;

/// Readies a fading layer's bearings for the next `seconds`.
#[inline]
pub(super) fn follow(
    rig: &Rig,
    view: &View,
    (layer, seconds): (usize, f32),
    memory: &mut Memory<&mut [f32]>,
    poses: &mut Poses,
) -> Result<(), Error> {
    match memory.bearing_rate(layer) {
        None | Some(STEADY) => Ok(()),
        Some(rate) => {
            Taker { rig, view, mix: &view.mix(layer), memory }.follow(rate, seconds, poses)
        }
    }
}

struct Taker<'t, 'r, 'm> {
    rig: &'t Rig<'t>,
    view: &'t View<'t>,
    mix: &'t LayerMix<'t>,
    memory: &'t mut Memory<'r, &'m mut [f32]>,
}

impl Taker<'_, '_, '_> {
    #[inline(never)]
    fn follow(mut self, mut rate: f32, seconds: f32, poses: &mut Poses) -> Result<(), Error> {
        let fade = self.mix.words.fade();
        if rate == 0.0 {
            rate = self.take(0.0, poses.lend())?;
        }
        let beats = |seconds: f32| ((fade.elapsed + seconds) * rate) as u32 as f32;
        let steps =
            if seconds < fade.left() { (beats(seconds) - beats(0.0)).min(MOST_STEPS) } else { 0.0 };
        for step in 1..steps as u8 + 1 {
            self.take(seconds * (f32::from(step) / steps), poses.lend())?;
        }
        Ok(())
    }

    /// Takes the bearings as they will be in `ahead` seconds, and says how often to do so.
    fn take(&mut self, ahead: f32, mut poses: Poses) -> Result<f32, Error> {
        let Self { rig, view, mix, .. } = *self;
        let (layer, wanted) = (mix.index, Blocks::rotations(&rig.clips));
        let (rate, shows_below) = self.survey();
        let (mut own, mut spares) = (poses.draft(), poses.spares());

        let moment = Moment { rig, view, memory: self.memory.shared(), ahead };
        own.clear(rig.base_of(layer));
        if shows_below && !rig.is_additive(layer) {
            moment.stack(layer, wanted, &mut own, spares.all())?;
        }
        let [shown, spares @ ..] = spares.all() else { return Ok(rate) };
        // Only a fade that has just begun has new entries.
        let showing = Showing { mix, wanted, below: Some(&mut own), with_inertia: false };
        if self.memory.bearing_rate(layer) == Some(0.0) && !moment.layer(showing, shown, spares)? {
            moment.show_below(layer, Some(&mut own), &Reach::whole(wanted), shown);
        }

        match self.memory.bearings_mut(layer, BELOW) {
            bearings if shows_below => own.take_bearings(bearings, shown),
            bearings => bearings.fill([0.0; _]),
        }
        for age in mix.ages() {
            let mut mean = Mean::new(&mut own, wanted);
            Entries { rig, mix, ahead }.add_to(&mut mean, age, (1.0, &[]), spares)?;
            if !mean.is_empty() {
                own.take_bearings(self.memory.bearings_mut(layer, age), shown);
            }
        }
        self.memory.set_bearing_rate(layer, rate);
        Ok(rate)
    }

    /// How often to take bearings, and whether what is below the layer shows through it.
    fn survey(&self) -> (f32, bool) {
        let Self { rig, mix, .. } = *self;
        let frozen = self.memory.notes(mix.index).frozen_coverage;
        let mut shows_below = mix.words.frozen_share() > 0.0 && frozen.is_some_and(|it| it < 1.0);
        let (mut rate, mut shares) = (STEADY, Shares::new());
        for age in mix.ages() {
            let playing = mix.playing(age, &mut shares);
            shows_below |= playing.shares.is_empty();
            // In model space, the turns of a limb's joints add up.
            let is_plain = matches!(playing.motion.plays, Plays::Clip(_))
                && !(rig.is_additive(mix.index) && rig.is_in_model_space(mix.index));
            for part in playing.parts() {
                rate = rate.max(match rig.prepared.clip(part.clip.into()).sweep {
                    Sweep::Narrow if is_plain => STEADY,
                    Sweep::Narrow | Sweep::Unknown => DRIFTING,
                    Sweep::Wide => SPINNING,
                });
            }
        }
        (if shows_below { rate.max(DRIFTING) } else { rate }, shows_below)
    }
}
