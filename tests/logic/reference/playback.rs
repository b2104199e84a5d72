//! Clocks, clip events and fades.

use std::collections::BTreeMap;

use bitanim::definition::{Clip, Curve, State};
use bitanim::limits::FADE_ENTRIES;

use crate::script::Value;

/// What a state's clock reads.
#[derive(Clone, Copy)]
pub struct Inputs<'a, 'v> {
    pub clips: &'a [Clip],
    pub values: &'v BTreeMap<String, Value>,
}

impl<'a> Inputs<'a, '_> {
    pub fn float(self, name: &str) -> f64 {
        if let Some(&Value::Float(value)) = self.values.get(name) { value.into() } else { 0.0 }
    }

    /// The clips that a state plays now, with their shares.
    pub fn mix(self, state: &State) -> Vec<(&'a Clip, f64)> {
        let clip = |name: &str| self.clips.iter().find(|clip| clip.name == name).unwrap();
        let Some(blend) = &state.blend_1d else {
            let indexed = state.clip_index.map(|index| &self.clips[index as usize]);
            return Vec::from_iter(indexed.or(state.clip.as_deref().map(clip)).map(|c| (c, 1.0)));
        };
        let x = self.float(&blend.param);
        let points = || blend.points.iter().map(|point| (clip(&point.clip), f64::from(point.at)));
        let below = points().filter(|point| point.1 <= x).max_by(|a, b| a.1.total_cmp(&b.1));
        let above = points().filter(|point| point.1 >= x).min_by(|a, b| a.1.total_cmp(&b.1));
        match (below, above) {
            (Some((low, from)), Some((high, to))) if from < to => {
                let share = (x - from) / (to - from);
                vec![(low, 1.0 - share), (high, share)]
            }
            _ => vec![(below.or(above).unwrap().0, 1.0)],
        }
    }

    /// The length of a state's cycle, if it has one.
    fn cycle(self, state: &State) -> Option<f64> {
        let mix = Some(self.mix(state)).filter(|mix| !mix.is_empty())?;
        mix.iter().map(|(clip, share)| Some(f64::from(clip.duration?) * share)).sum()
    }

    fn heaviest(self, state: &State) -> Option<&'a Clip> {
        self.mix(state).into_iter().reduce(|a, b| if b.1 > a.1 { b } else { a }).map(|best| best.0)
    }
}

/// One entry into a state.
pub struct Entry<'a> {
    pub state: &'a State,
    pub weight: f64,
    /// Its weight when the fade began.
    ratio: f64,
    /// From 0 to 1.
    position: f64,
    /// Where the last tick began, in cycles from this one's start, and where it ended.
    pub swept: Option<(f64, f64)>,
    pub played: f64,
    pub ended: bool,
    /// For a clip of unknown length.
    seconds: f64,
    /// The clip whose events fire, once the clock has moved.
    lead: Option<&'a Clip>,
}

/// A clip's event, and how often a tick passed it.
pub type Firing<'a> = (&'a Clip, &'a str, usize);

impl<'a> Entry<'a> {
    pub fn new(state: &'a State, offset: f64, inputs: Inputs<'a, '_>) -> Self {
        let position = if state.speed < 0.0 { 1.0 - offset } else { offset };
        let has_phase = inputs.cycle(state).is_some();
        Self {
            state,
            weight: 1.0,
            ratio: 1.0,
            position,
            swept: has_phase.then_some((position, position)),
            played: if has_phase { offset } else { 0.0 },
            ended: false,
            seconds: 0.0,
            lead: None,
        }
    }

    pub fn time(&self, clip: &Clip) -> f64 {
        let phase = if self.state.looping { self.position.rem_euclid(1.0) } else { self.position };
        clip.duration.map_or(self.seconds, |duration| phase * f64::from(duration))
    }

    pub fn advance(&mut self, dt: f64, inputs: Inputs<'a, '_>) -> Vec<Firing<'a>> {
        let factor = self.state.speed_param.as_ref().map_or(1.0, |name| inputs.float(name));
        let seconds = dt * f64::from(self.state.speed) * factor;
        let Some(cycle) = inputs.cycle(self.state) else {
            self.seconds += seconds;
            return Vec::new();
        };
        let (before, step) = (self.position, seconds / cycle);
        let end = if step < 0.0 { 0.0 } else { 1.0 };
        let after =
            if self.state.looping { before + step } else { (before + step).clamp(0.0, 1.0) };
        self.played += (after - before).abs();
        if step == 0.0 {
            self.swept = Some((before, before));
            Vec::new()
        } else if self.state.looping {
            self.position = after.rem_euclid(1.0);
            self.swept = Some((self.position - step, self.position));
            self.fire_looping(before, step, inputs)
        } else {
            (self.position, self.swept) = (after, Some((before, after)));
            self.played = self.played.min(1.0);
            self.ended |= after == end;
            let arrives = after == end && (before != end || self.lead.is_none());
            let passed = |at| {
                let at = f64::from(at);
                at != after && (at - before) * (at - after) <= 0.0 || arrives && at == end
            };
            let clip = *self.lead.get_or_insert(inputs.heaviest(self.state).unwrap());
            firings(clip, step, |at| passed(at).into())
        }
    }

    /// The rest of this cycle's events, and then those of the later cycles, counted together.
    fn fire_looping(&mut self, before: f64, step: f64, inputs: Inputs<'a, '_>) -> Vec<Firing<'a>> {
        let along = |phase: f64| if step < 0.0 { 1.0 - phase } else { phase };
        let heaviest = inputs.heaviest(self.state).unwrap();
        let mut from = along(before).fract();
        // The end of the cycle before is still to come, unless this entry never played it.
        if from == 0.0 && self.lead.is_some() {
            from = 1.0;
        }
        let played = from..from + step.abs();
        let passes = |cycle: u32, at: f32| played.contains(&(f64::from(cycle) + along(at.into())));
        let mut fired = firings(self.lead.get_or_insert(heaviest), step, |at| passes(0, at).into());
        if played.end > 1.0 {
            self.lead = Some(heaviest);
            let count = |at| (1..=played.end as u32).filter(|&cycle| passes(cycle, at)).count();
            fired.extend(firings(heaviest, step, count));
        }
        fired
    }
}

/// A clip's events in the order that `step` meets them, less those with a count of zero.
fn firings(clip: &Clip, step: f64, count: impl Fn(f32) -> usize) -> Vec<Firing<'_>> {
    let mut cues = Vec::from_iter(clip.events.iter().filter(|cue| count(cue.at) > 0));
    cues.sort_by(|a, b| a.at.total_cmp(&b.at));
    if step < 0.0 {
        cues.reverse();
    }
    cues.into_iter().map(|cue| (clip, cue.name.as_str(), count(cue.at))).collect()
}

pub struct Fade {
    pub seconds: f64,
    pub elapsed: f64,
    pub curve: Curve,
    /// The priority that a transition must beat.
    pub protection: Option<i64>,
}

/// All that a layer plays, oldest first.
#[derive(Default)]
pub struct Stack<'a> {
    pub entries: Vec<Entry<'a>>,
    pub fade: Option<Fade>,
}

impl<'a> Stack<'a> {
    pub fn push(&mut self, entry: Entry<'a>, fade: Fade) {
        self.fade = Some(fade).filter(|fade| fade.seconds > 0.0);
        if self.fade.is_none() {
            self.entries.clear();
        }
        self.entries.retain(|entry| entry.weight > 0.0);
        if self.entries.len() == FADE_ENTRIES {
            self.entries.remove(0);
        }
        self.entries.iter_mut().for_each(|entry| entry.ratio = entry.weight);
        self.entries.push(entry);
        self.advance(0.0);
    }

    /// The weights as a host sees them: the older entries make up for any that were dropped.
    pub fn shown_weights(&self) -> Vec<f64> {
        let (newest, older) = self.entries.split_last().unwrap();
        let kept: f64 = older.iter().map(|entry| entry.ratio).sum();
        let older = older.iter().map(|entry| entry.ratio / kept * (1.0 - newest.weight));
        older.chain([newest.weight]).collect()
    }

    pub fn advance(&mut self, dt: f64) {
        let Some(fade) = &mut self.fade else { return };
        fade.elapsed += dt;
        let p = (fade.elapsed / fade.seconds).min(1.0);
        let weight = match fade.curve {
            Curve::SmoothStep => p * p * (3.0 - 2.0 * p),
            Curve::EaseIn => p * p,
            Curve::EaseOut => 1.0 - (1.0 - p) * (1.0 - p),
            _ => p,
        };
        self.entries.iter_mut().for_each(|entry| entry.weight = entry.ratio * (1.0 - weight));
        self.entries.last_mut().unwrap().weight = weight;
        if p == 1.0 {
            self.entries.drain(..self.entries.len() - 1);
            self.fade = None;
        }
    }
}
