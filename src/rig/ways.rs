//! Keeps each joint's way round through a fade.
//!
//! Each entry of a fading layer has a bearing for each joint, and so has what shows below the
//! layer. A rotation is mixed with the sign that is nearer to its bearing. A new entry gets the
//! signs that are nearer to what it fades from, and bearings follow their poses as those turn.

use super::Rig;
use super::entries::{Entries, Mean};
use super::layers::{Moment, Showing};
use super::memory::{BELOW, Memory};
use crate::eval::playback::mix::LayerMix;
use crate::eval::playback::motion::Plays;
use crate::eval::playback::part::{Part, Parts};
use crate::pose::{Blocks, Reach, Room};
use crate::table::prepared::Signs;
use crate::{Error, View};

/// How many times a second bearings are taken: if they are all signs, which hold for good; for
/// blends and what is below, and for clips that spin.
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
    room: &mut Room,
) -> Result<(), Error> {
    match memory.bearing_rate(layer) {
        None | Some(STEADY) => Ok(()),
        Some(rate) => {
            Taker { rig, view, mix: &view.mix(layer), memory }.follow(rate, seconds, room)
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
    fn follow(mut self, mut rate: f32, seconds: f32, room: &mut Room) -> Result<(), Error> {
        let fade = self.mix.words.fade();
        if rate == 0.0 {
            rate = self.take(0.0, room.lend())?;
        }
        let beats = |seconds: f32| ((fade.elapsed + seconds) * rate) as u32 as f32;
        let steps =
            if seconds < fade.left() { (beats(seconds) - beats(0.0)).min(MOST_STEPS) } else { 0.0 };
        for step in 1..steps as u8 + 1 {
            self.take(seconds * (f32::from(step) / steps), room.lend())?;
        }
        Ok(())
    }

    /// Takes the bearings as they will be in `ahead` seconds, and says how often to do so.
    fn take(&mut self, ahead: f32, mut room: Room) -> Result<f32, Error> {
        let Self { rig, view, mix, .. } = *self;
        let (layer, wanted) = (mix.index, Blocks::rotations(&rig.clips));
        let (rate, shows_below) = self.survey();
        let mut room = room.lend();
        let mut own = room.draft(&rig.clips);

        let moment = Moment { rig, view, memory: self.memory.shared(), ahead };
        own.clear(rig.base_of(layer));
        if shows_below && !rig.is_additive(layer) {
            moment.stack(layer, wanted, &mut own, room.lend())?;
        }
        let shown = &mut room.draft(&rig.clips);
        // Only a fade that has just begun has new entries.
        let showing = Showing { mix, wanted, below: Some(&own), with_inertia: false };
        if self.memory.bearing_rate(layer) == Some(0.0)
            && !moment.layer(showing, shown, room.lend())?
        {
            moment.show_below(layer, Some(&own), &Reach::whole(wanted), shown);
        }

        match self.memory.bearings_mut(layer, BELOW) {
            bearings if shows_below => own.take_bearings(bearings, false, shown),
            bearings => bearings.fill([0.0; _]),
        }
        for age in mix.ages() {
            let Some(own_rate) = self.rate_of(age) else { continue };
            Entries { rig, mix, ahead }.add_to(
                &mut Mean::new(&mut own, wanted),
                age,
                (1.0, &[]),
                room.lend(),
            )?;
            own.take_bearings(self.memory.bearings_mut(layer, age), own_rate == STEADY, shown);
        }
        self.memory.set_bearing_rate(layer, rate);
        Ok(rate)
    }

    /// How often to take bearings, and whether what is below the layer shows through it.
    fn survey(&self) -> (f32, bool) {
        let mix = self.mix;
        let frozen = self.memory.notes(mix.index).frozen_coverage;
        let mut shows_below = mix.words.frozen_share() > 0.0 && frozen.is_some_and(|it| it < 1.0);
        let mut rate = STEADY;
        for age in mix.ages() {
            let own = self.rate_of(age);
            shows_below |= own.is_none();
            rate = rate.max(own.unwrap_or(STEADY));
        }
        (if shows_below { rate.max(DRIFTING) } else { rate }, shows_below)
    }

    /// How often to take one entry's bearings, unless it plays nothing.
    fn rate_of(&self, age: usize) -> Option<f32> {
        let mut parts = Parts::new();
        let playing = self.mix.playing(age, &mut parts);
        let is_one_clip = matches!(playing.motion.plays, Plays::Clip(_));
        // Taking the yaw out of a root that rolls over makes its sign jump.
        let travels = |part: &Part| self.rig.moves_root(part.clip);
        let rate = |part: &Part| match self.rig.prepared.clip(part.clip.into()).signs {
            Signs::Steady if is_one_clip => STEADY,
            Signs::FlipAtWrap if is_one_clip && !part.clock().looping && !travels(part) => STEADY,
            Signs::FlipAtWrap => SPINNING,
            Signs::Steady | Signs::Unknown => DRIFTING,
        };
        playing.parts.iter().map(rate).reduce(f32::max)
    }
}
