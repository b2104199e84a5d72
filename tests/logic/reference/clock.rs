//! One entry into a state, and its clock.

use bitanim::definition::{Clip, State};

use super::cues::{Firing, Move, Passed};
use super::inputs::Inputs;
use super::{TIE, is_before, markers};

#[derive(Clone)]
pub struct Entry<'a> {
    pub state: &'a State,
    /// The parameters as they were when it last played as the current state.
    pub shown: Inputs<'a>,
    /// Its weight when the fade began.
    pub ratio: f64,
    /// From 0 to 1.
    position: f64,
    /// Where the last move began, in cycles from this one's start, and where it ended.
    pub swept: Option<(f64, f64)>,
    pub played: f64,
    pub ended: bool,
    ended_empty: bool,
    /// For a clip of unknown length.
    seconds: f64,
    /// Whether its last move was backwards, once it has made one.
    went_backwards: Option<bool>,
    passed: Passed,
}

impl<'a> Entry<'a> {
    pub fn new(state: &'a State, offset: f64, backwards: bool, inputs: &Inputs<'a>) -> Self {
        let position = if backwards { 1.0 - offset } else { offset };
        let has_phase = inputs.cycle(state).is_some();
        Self {
            state,
            shown: inputs.clone(),
            ratio: 1.0,
            position,
            swept: has_phase.then_some((position, position)),
            played: if has_phase { offset } else { 0.0 },
            ended: false,
            ended_empty: false,
            seconds: 0.0,
            went_backwards: None,
            passed: Passed::default(),
        }
    }

    /// The offset at which `state` is level with this entry, if this has a phase.
    pub fn offset_for(&self, state: &State, backwards: bool) -> Option<f64> {
        self.swept?;
        let [from, to] = [self.state, state].map(|it| self.shown.mix(it)[0].0);
        let phase = markers::carry(self.phase(), from, to, self.state.looping || state.looping);
        Some(match (state.looping && phase.fract() == 0.0, backwards) {
            (true, _) => 0.0,
            (false, true) => 1.0 - phase,
            (false, false) => phase,
        })
    }

    fn phase(&self) -> f64 {
        match &self.state.phase_param {
            Some(name) => self.shown.float(name).clamp(0.0, 1.0),
            None if self.state.looping => self.position.rem_euclid(1.0),
            None => self.position,
        }
    }

    /// Its phase or, when play has brought it to the wrap, both ends of the cycle.
    pub fn phases(&self) -> Vec<f64> {
        match self.swept {
            None => Vec::new(),
            _ if self.state.looping && self.went_backwards.is_some() && self.phase() == 0.0 => {
                vec![0.0, 1.0]
            }
            _ => vec![self.position],
        }
    }

    /// The phase just ahead, at that speed.
    pub fn next_phase(&self, speed: f64) -> f64 {
        let next = self.position + if speed == 0.0 { 0.0 } else { 4.0 * TIE * speed.signum() };
        if self.state.looping { next.rem_euclid(1.0) } else { next.clamp(0.0, 1.0) }
    }

    pub fn time(&self, clip: &Clip) -> f64 {
        clip.duration.map_or(self.seconds, |duration| self.phase() * f64::from(duration))
    }

    /// The sprite frame that it is in or, with `just_played`, that it was in just before now.
    pub fn frame(&self, clip: &Clip, speed: f64, just_played: bool) -> Option<u32> {
        let count = f64::from(clip.frames?);
        let lower = self.went_backwards.map_or(speed < 0.0, |backwards| !backwards);
        let frame = (self.phase() * count + if just_played && lower { -TIE } else { TIE }).floor();
        let wraps = self.state.looping && self.state.phase_param.is_none();
        Some(if wraps { frame.rem_euclid(count) } else { frame.clamp(0.0, count - 1.0) } as u32)
    }

    /// Cycles a second. The speed is `live`, even while the weights are held.
    pub fn rate(&self, live: &Inputs<'a>) -> f64 {
        let cycle = self.shown.cycle(self.state).filter(|&cycle| cycle > 0.0);
        let cycle = cycle.filter(|_| self.state.phase_param.is_none());
        cycle.map_or(0.0, |cycle| live.speed(self.state) / cycle)
    }

    /// The seconds until it next comes to that phase.
    pub fn time_to(&self, phase: f64, rate: f64) -> Option<f64> {
        let ahead = (phase - self.position) * rate.signum();
        let laps = if self.state.looping { 0..3 } else { 0..1 };
        let ahead = laps.map(|laps| ahead + f64::from(laps)).find(|&ahead| ahead > TIE)?;
        (rate != 0.0).then(|| ahead / rate.abs())
    }

    /// Whether it is a one-shot with nothing to play but clips of zero length.
    fn is_empty(&self) -> bool {
        !self.state.looping && self.shown.cycle(self.state) == Some(0.0)
    }

    /// Ends a one-shot that starts with nothing left to play.
    pub fn end_if_over(&mut self) {
        if self.is_empty() || !self.state.looping && self.played >= 1.0 {
            (self.ended, self.played, self.ended_empty) = (true, 1.0, self.is_empty());
        }
    }

    /// Whether it ended for want of length, and has some now. No rule says how it goes on.
    pub fn is_revived(&self, inputs: &Inputs<'a>) -> bool {
        self.ended_empty && inputs.cycle(self.state) != Some(0.0)
    }

    /// Whether it is a one-shot that any time at all would end.
    pub fn is_about_to_end(&self, rate: f64) -> bool {
        let end = if rate < 0.0 { 0.0 } else { 1.0 };
        let is_stuck = !self.state.looping && rate != 0.0 && self.position == end;
        !self.ended && (is_stuck || self.is_empty())
    }

    /// Plays `dt` seconds. Returns the signed cycles played, and the events.
    pub fn advance(&mut self, dt: f64, rate: f64, live: &Inputs<'a>) -> (f64, Vec<Firing<'a>>) {
        if self.swept.is_none() {
            self.seconds += dt * live.speed(self.state);
            return (0.0, Vec::new());
        }
        let (before, looping) = (self.position, self.state.looping);
        let step = dt * rate;
        if self.is_empty() {
            self.end_if_over();
        }
        if step.abs() < TIE && !self.is_about_to_end(step) {
            self.swept = Some((before, before));
            return (0.0, Vec::new());
        }
        let mut after = if looping { before + step } else { (before + step).clamp(0.0, 1.0) };
        if (after - after.round()).abs() < TIE {
            after = after.round();
        }
        let (distance, backwards) = (after - before, step < 0.0);
        self.position = if looping { after.rem_euclid(1.0) } else { after };
        self.swept = Some((self.position - distance, self.position));
        self.played += distance.abs();
        if !looping {
            self.played = self.played.min(1.0);
        }

        let mut from = if backwards { 1.0 - before } else { before };
        if looping && from.fract() == 0.0 {
            // The end of the cycle before is still to come, unless this entry never played it.
            from = if self.went_backwards.is_some() { 1.0 } else { 0.0 };
        }
        let to = from + distance.abs();
        let includes_end = !looping && !is_before(to, 1.0);
        let sets_out = self.went_backwards.replace(backwards) != Some(backwards);
        self.ended |= includes_end;
        let play = Move { from, to, backwards, sets_out, includes_end };
        (distance, self.passed.play(&self.shown.mix(self.state), &play))
    }
}
