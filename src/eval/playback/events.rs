//! Tells the host of the clip events in an entry's step, each with its weight and strength.

use super::clock::Stride;
use super::cues::{Cues, Passed, When};
use super::laps::Course;
use super::marks::Marks;
use super::mix::LayerMix;
use super::motion::Plays;
use super::playing::Playing;
use crate::eval::words::layer::Fade;
use crate::table::machine::CueFlags;
use crate::{ClipId, Event, EventId, Host, LayerId, StateId};

/// Wraps in one fade whose events each get the weight of their own moment.
const WEIGHED_LAPS: u8 = 16;

/// The move that an entry is about to make, in `dt` seconds.
#[derive(Clone, Copy)]
pub(crate) struct Step<'s> {
    pub layer: &'s LayerMix<'s>,
    pub age: usize,
    pub playing: &'s Playing<'s>,
    pub dt: f32,
    pub stride: Stride,
    /// Where its own time ends up.
    pub own_time: i64,
}

impl Step<'_> {
    /// How far an event must be passed before it fires. In edition 2, one that lies at an instant
    /// then falls after it, however the ticks before were rounded.
    #[inline]
    pub fn slack(&self) -> i64 {
        let clock = self.playing.motion.clock;
        if self.layer.machine.keeps_time() && clock.has_phase() { clock.slack() } else { 0 }
    }

    /// The current entry's weight as an event passes or, in edition 1, at the tick's end.
    fn fade_weight(&self, when: &When) -> f32 {
        let (Self { layer, age, playing, dt, .. }, fade) = (*self, self.layer.words.fade());
        if !layer.machine.keeps_time() || !layer.words.is_fading() {
            return layer
                .words
                .fade_elapsed_after(dt)
                .map_or(1.0, |elapsed| Fade { elapsed, ..fade }.weight());
        }
        let seconds = match *when {
            When::Fraction(part) => dt * part.max(0.0),
            When::After(..=0) => 0.0,
            When::After(distance) => {
                layer.seconds_to_play(age, playing, distance, dt).unwrap_or(dt)
            }
        };
        fade.after(seconds).weight()
    }

    fn report(&self, passed: &Passed, host: &mut dyn Host) {
        let Self { layer, age, .. } = *self;
        let (tables, weight) =
            (&layer.machine.tables, layer.words.live_weight(age, self.fade_weight(&passed.when)));
        let (strength, rule) =
            (weight * layer.weight() * passed.share, tables.playback.cue_rules.at(passed.cue));
        if strength >= rule.min_strength
            && (age == 0 || !rule.flags.contains(CueFlags::ONLY_WHILE_CURRENT))
        {
            host.event(Event::Clip {
                layer: LayerId(layer.index as u16),
                state: StateId(layer.words.entry(age).state),
                clip: ClipId(passed.clip),
                event: EventId(tables.cues.at(passed.cue).event),
                weight,
                strength,
                count: passed.count,
            });
        }
    }
}

pub(crate) fn fire(step: &Step, marks: &mut Marks, host: &mut dyn Host) {
    let Step { layer, age, playing, stride, own_time, .. } = *step;
    let (machine, entry) = (layer.machine, layer.words.entry(age));
    let single_laps =
        if machine.keeps_time() && layer.words.older_count() > 0 { WEIGHED_LAPS } else { 0 };
    let course = Course {
        clock: playing.motion.clock,
        stride,
        fresh: entry.fresh,
        slack: step.slack(),
        single_laps,
    };
    let mut cues = Cues { playing, course, fire: &mut |passed| step.report(&passed, host) };
    match playing.motion.plays {
        Plays::Nothing => {}
        Plays::Clip(clip) => cues.of_clip(clip),
        Plays::Blend(root) => (machine.linked.blend_cues)(&mut cues, root, entry, marks, own_time),
    }
}
