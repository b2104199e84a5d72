//! One layer: where it may go, how it gets there, and what it plays.

use std::cmp::Reverse;

use bitanim::definition::{Condition, Layer, State, Transition};

use super::clock::Entry;
use super::cues::Firing;
use super::inputs::Inputs;
use super::stack::{Fade, Stack};
use crate::script::{Fact, Report, stride};

pub struct Running<'a> {
    pub layer: &'a Layer,
    index: usize,
    /// Edition 2.
    has_instants: bool,
    pub stack: Stack<'a>,
    pub seconds: f64,
    pub finished: bool,
    pub entered_by: Vec<Condition>,
    pub play: Option<(String, f32)>,
    pub moved: bool,
    /// Once it has moved at this instant: what showed before, and the last fade asked for since.
    chain: Option<(Stack<'a>, Option<Fade>)>,
}

impl<'a> Running<'a> {
    pub fn new(index: usize, layer: &'a Layer, has_instants: bool) -> Self {
        Self {
            layer,
            index,
            has_instants,
            stack: Stack::default(),
            seconds: 0.0,
            finished: false,
            entered_by: Vec::new(),
            play: None,
            moved: false,
            chain: None,
        }
    }

    pub fn current(&self) -> &Entry<'a> {
        self.stack.entries.last().unwrap()
    }

    pub fn state(&self) -> &'a State {
        self.current().state
    }

    /// Whether `name` is that state, or a group with it inside.
    pub fn covers(&self, name: &str, state: &str) -> bool {
        let group = self.layer.groups.iter().find(|group| group.name == name);
        group.map_or(name == state, |group| group.states.iter().any(|m| self.covers(m, state)))
    }

    fn destination(&self, name: &str) -> &'a State {
        match self.layer.groups.iter().find(|group| group.name == name) {
            Some(group) => self.destination(group.entry.as_ref().unwrap_or(&group.states[0])),
            None => self.layer.states.iter().find(|state| state.name == name).unwrap(),
        }
    }

    /// The ways out of the current state that its fade allows, best first.
    pub fn ways_out(&self) -> Vec<&'a Transition> {
        let here = &self.state().name;
        let only_chooses =
            self.chain.is_some() && self.current().shown.mix(self.state()).is_empty();
        let fade = self.stack.fade.as_ref().filter(|_| !only_chooses);
        let protection = fade.and_then(|fade| fade.protection);
        let leaves = |way: &&Transition| {
            let wide = way.from == "*" || self.covers(&way.from, here);
            let elsewhere = way.allow_self || self.destination(&way.to).name != *here;
            (way.from == *here || wide && elsewhere) && Some(way.priority) > protection
        };
        let mut ways = Vec::from_iter(self.layer.transitions.iter().filter(leaves));
        ways.sort_by_key(|way| Reverse(way.priority));
        ways
    }

    /// Makes the destination of `way` current.
    pub fn begin(&mut self, way: &Transition, inputs: &Inputs<'a>) {
        let (state, mut fade) = (self.destination(&way.to), Fade::of(way));
        if self.has_instants {
            let (shown, earlier) = self.chain.take().unwrap_or((self.stack.clone(), None));
            (self.stack, fade) = (shown.clone(), fade.or(earlier));
            self.chain = Some((shown, fade.clone()));
        }
        let backwards =
            if self.has_instants { inputs.speed(state) < 0.0 } else { state.speed < 0.0 };
        let source =
            self.stack.entries.last().filter(|_| way.sync && inputs.cycle(state).is_some());
        let synced = source.and_then(|source| source.offset_for(state, backwards));
        let mut entry = Entry::new(state, synced.unwrap_or(way.offset.into()), backwards, inputs);
        if self.has_instants {
            entry.end_if_over();
        }
        self.stack.push(entry, fade, self.has_instants && synced.is_some());
        self.entered_by.clone_from(&way.conditions);
        (self.seconds, self.finished, self.moved) = (0.0, false, true);
    }

    /// Has the current state follow the parameters. Those that are fading out do not.
    pub fn follow(&mut self, inputs: &Inputs<'a>) {
        self.stack.entries.last_mut().unwrap().shown = inputs.clone();
    }

    pub fn rate(&self, inputs: &Inputs<'a>) -> f64 {
        let mut current = self.current().clone();
        current.shown = inputs.clone();
        if self.stack.in_step {
            *self.stack.rates(inputs).last().unwrap()
        } else {
            current.rate(inputs)
        }
    }

    /// The seconds until the fade ends, and until each entry does.
    pub fn ends(&self, inputs: &Inputs<'a>) -> Vec<f64> {
        /// Rates that change all the time are followed in steps of this many seconds.
        const STEP: f64 = 1.0 / 1024.0;
        let mut ends = Vec::from_iter(self.stack.fade.iter().map(|it| it.seconds - it.elapsed));
        ends.extend(self.stack.in_step.then_some(STEP));
        for (entry, rate) in self.stack.entries.iter().zip(self.stack.rates(inputs)) {
            ends.extend(entry.time_to(if rate < 0.0 { 0.0 } else { 1.0 }, rate));
        }
        ends
    }

    pub fn advance(&mut self, dt: f64, inputs: &Inputs<'a>, report: &mut Report) {
        (self.seconds, self.chain) = (self.seconds + dt, None);
        if !self.has_instants {
            self.stack.advance_fade(dt);
        }
        for (age, rate) in self.stack.rates(inputs).into_iter().enumerate() {
            let (cycles, firings) = self.stack.entries[age].advance(dt, rate, inputs);
            self.fire(age, firings, rate, inputs, report);
            if self.index == 0 {
                // Simpson's rule is exact for every curve.
                let [a, b, c] = [0.0, dt / 2.0, dt].map(|later| self.stack.weights(later)[age]);
                let Entry { shown, state, .. } = &self.stack.entries[age];
                let mix = shown.mix(state).into_iter();
                let far: f64 = mix.map(|(clip, share)| f64::from(stride(clip)) * share).sum();
                report.travel += cycles * far * (a + 4.0 * b + c) / 6.0;
            }
        }
        if self.has_instants {
            self.stack.advance_fade(dt);
        }
    }

    fn fire(
        &self,
        age: usize,
        firings: Vec<Firing>,
        rate: f64,
        inputs: &Inputs,
        report: &mut Report,
    ) {
        let place = (self.index, &self.stack.entries[age].state.name);
        let is_current = age + 1 == self.stack.entries.len();
        let shows = inputs.scaled(self.layer.weight, self.layer.weight_param.as_deref());
        for firing in &firings {
            let Firing { clip, cue, share, wraps, after } = *firing;
            let is_timed = self.has_instants && rate != 0.0;
            let weight = self.stack.weights(if is_timed { after / rate.abs() } else { 0.0 })[age];
            let strength = weight * shows.clamp(0.0, 1.0) * share;
            // In edition 1, the cycles after a tick's first wrap are reported together.
            let again = firings.iter().filter(|it| std::ptr::eq(it.cue, cue) && it.wraps > 0);
            let count = match wraps {
                _ if self.has_instants => 1,
                0 => 1,
                1 => again.count(),
                _ => continue,
            };
            if strength >= cue.min_strength.into() && (is_current || cue.when_leaving) {
                let text = format!("event {place:?} {} {}", clip.name, cue.name);
                report.note(text, &[count as f64, weight, strength]);
            }
        }
    }

    pub fn describe(&self, inputs: &Inputs, report: &mut Report) {
        let progress = self.stack.fade.as_ref().map(|fade| fade.elapsed / fade.seconds);
        let numbers = [self.seconds, progress.unwrap_or(1.0)];
        report.note(format!("in {:?}", (self.index, &self.state().name)), &numbers);
        for (entry, weight) in self.stack.entries.iter().zip(self.stack.weights(0.0)) {
            for (clip, share) in entry.shown.mix(entry.state).into_iter().filter(|it| it.1 > 0.0) {
                let frame = entry.frame(clip, inputs.speed(entry.state), self.has_instants);
                let text = format!("playing {} {} {frame:?}", entry.state.name, clip.name);
                let lap = clip.duration.filter(|_| entry.state.looping).map(f64::from);
                report.facts.push(Fact {
                    text,
                    numbers: vec![entry.time(clip), weight * share],
                    lap,
                });
            }
        }
    }
}
