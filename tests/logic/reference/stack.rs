//! Fades, and the entries that they mix.

use bitanim::definition::{Curve, Transition};
use bitanim::limits::FADE_ENTRIES;

use super::clock::Entry;
use super::inputs::Inputs;
use super::is_before;

#[derive(Clone)]
pub struct Fade {
    pub seconds: f64,
    pub elapsed: f64,
    curve: Curve,
    /// The priority that a transition must beat.
    pub protection: Option<i64>,
}

impl Fade {
    pub fn of(way: &Transition) -> Option<Self> {
        Some(Self {
            seconds: way.blend_duration.filter(|&seconds| seconds > 0.0)?.into(),
            elapsed: 0.0,
            curve: way.curve,
            protection: (!way.interruptible).then_some(way.priority),
        })
    }

    /// The newest entry's weight, that many seconds from now.
    fn weight(&self, later: f64) -> f64 {
        let p = ((self.elapsed + later) / self.seconds).min(1.0);
        match self.curve {
            Curve::Linear => p,
            Curve::SmoothStep => p * p * (3.0 - 2.0 * p),
            Curve::EaseIn => p * p,
            Curve::EaseOut => 1.0 - (1.0 - p) * (1.0 - p),
            Curve::Inertial => 1.0,
            other => unimplemented!("{other:?}"),
        }
    }
}

/// All that a layer plays, oldest first.
#[derive(Clone, Default)]
pub struct Stack<'a> {
    pub entries: Vec<Entry<'a>>,
    pub fade: Option<Fade>,
    /// The two newest entries share a phase while the fade lasts.
    pub in_step: bool,
}

impl<'a> Stack<'a> {
    pub fn push(&mut self, entry: Entry<'a>, fade: Option<Fade>, in_step: bool) {
        if let Some(weight) = self.fade.as_ref().map(|fade| fade.weight(0.0)) {
            self.entries.iter_mut().for_each(|entry| entry.ratio *= 1.0 - weight);
            self.entries.last_mut().unwrap().ratio = weight;
        }
        self.fade = fade.filter(|_| !self.entries.is_empty());
        let mixes = self.fade.as_ref().is_some_and(|fade| fade.curve != Curve::Inertial);
        self.entries.retain(|entry| mixes && entry.ratio > 0.0);
        if self.entries.len() == FADE_ENTRIES {
            self.entries.remove(0);
        }
        self.entries.push(entry);
        self.in_step = in_step && self.entries.len() > 1;
    }

    /// The weights that a host sees that many seconds from now. The older entries make up for any
    /// that were dropped.
    pub fn weights(&self, later: f64) -> Vec<f64> {
        let newest = self.fade.as_ref().map_or(1.0, |fade| fade.weight(later));
        let older = &self.entries[..self.entries.len() - 1];
        let kept: f64 = older.iter().map(|entry| entry.ratio).sum();
        older.iter().map(|entry| entry.ratio / kept * (1.0 - newest)).chain([newest]).collect()
    }

    /// Each entry's cycles a second.
    pub fn rates(&self, live: &Inputs<'a>) -> Vec<f64> {
        let mut rates = Vec::from_iter(self.entries.iter().map(|entry| entry.rate(live)));
        if let ([.., old, new], [.., weight], true) =
            (&mut rates[..], &self.weights(0.0)[..], self.in_step)
            && *old * *new > 0.0
        {
            let cycle = (1.0 - weight) / *old + weight / *new;
            (*old, *new) = (1.0 / cycle, 1.0 / cycle);
        }
        rates
    }

    pub fn advance_fade(&mut self, dt: f64) {
        let Some(fade) = &mut self.fade else { return };
        fade.elapsed += dt;
        if !is_before(fade.elapsed, fade.seconds) {
            self.entries.drain(..self.entries.len() - 1);
            (self.fade, self.in_step) = (None, false);
        }
    }
}
