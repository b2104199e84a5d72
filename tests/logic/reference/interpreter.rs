//! The tick.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::mem::take;
use std::rc::Rc;

use bitanim::definition::{Action, Condition, Definition, Layer, Lifetime, Parameter, Transition};

use super::conditions::{Question, goals, tests};
use super::inputs::Inputs;
use super::layer::Running;
use super::{TIE, is_before};
use crate::script::{Command, Hook, Hooks, Report, Step, Value};

const ROUNDS: usize = 8;
/// With more in one tick, an evaluator that also stops at quiet instants may meet its bound of 256.
const BUSY_INSTANTS: usize = 40;

pub struct Interpreter<'a> {
    /// Edition 2.
    has_instants: bool,
    definition: &'a Definition,
    hooks: &'a Hooks,
    layers: Vec<Running<'a>>,
    inputs: Inputs<'a>,
    /// The pending triggers.
    trigger_ages: BTreeMap<String, f64>,
    granted: BTreeSet<String>,
    report: Report,
    /// While transitions are taken, what hooks have left for the next tick.
    postponed: Option<Vec<Command>>,
    used_triggers: Vec<String>,
}

impl<'a> Interpreter<'a> {
    /// `layers` are the definition's, with the first written out like the others.
    pub fn new(definition: &'a Definition, layers: &'a [Layer], hooks: &'a Hooks) -> Self {
        let has_instants = definition.edition == Some(2);
        let running = |(index, layer)| Running::new(index, layer, has_instants);
        let default = |parameter: &Parameter| match parameter.clone() {
            Parameter::Float { name, default, .. } => Some((name, Value::Float(default))),
            Parameter::Int { name, default, .. } => Some((name, Value::Int(default))),
            Parameter::Bool { name, default, .. } => Some((name, Value::Bool(default))),
            _ => None,
        };
        Self {
            has_instants,
            definition,
            hooks,
            layers: layers.iter().enumerate().map(running).collect(),
            inputs: Inputs {
                clips: &definition.clips,
                values: Rc::new(definition.parameters.iter().filter_map(default).collect()),
            },
            trigger_ages: BTreeMap::new(),
            granted: BTreeSet::new(),
            report: Report::default(),
            postponed: None,
            used_triggers: Vec::new(),
        }
    }

    pub fn step(&mut self, step: &Step) -> Report {
        self.granted.clone_from(&step.granted);
        step.commands.iter().for_each(|command| self.obey(command));
        let layers = 0..self.layers.len();
        if self.layers[0].stack.entries.is_empty() {
            for layer in &mut self.layers {
                layer.begin(&Transition::to(&layer.layer.initial_state), &self.inputs);
            }
            layers.clone().for_each(|layer| self.enter(layer));
        }
        layers.for_each(|layer| self.hook(Hook::Update, layer));
        self.postponed = Some(Vec::new());
        if self.has_instants {
            self.play_instants(step.dt.into());
        } else {
            self.round();
            self.layers.iter_mut().for_each(|layer| layer.follow(&self.inputs));
            self.advance(step.dt.into());
        }
        self.postponed.take().into_iter().flatten().for_each(|command| self.obey(&command));
        self.describe();
        take(&mut self.report)
    }

    fn play_instants(&mut self, mut left: f64) {
        self.decide();
        let mut busy_instants = 0;
        loop {
            self.layers.iter_mut().for_each(|layer| layer.follow(&self.inputs));
            self.report.is_rough |= self.layers.iter().any(|layer| layer.stack.in_step);
            let span = self.next_instant().filter(|&span| is_before(span, left)).unwrap_or(left);
            self.advance(span);
            left -= span;
            if left == 0.0 {
                break;
            }
            busy_instants += usize::from(self.decide());
            self.report.is_open |= busy_instants > BUSY_INSTANTS;
        }
    }

    /// Repeats rounds until no layer moves. Says whether any did.
    fn decide(&mut self) -> bool {
        // Triggers with the lifetime `Tick` then expire, which may open other ways.
        let rounds = (0..ROUNDS).take_while(|_| self.round() || self.age_triggers(0.0)).count();
        self.report.is_open |= rounds == ROUNDS;
        rounds > 0
    }

    /// The seconds until time alone could change something. Too many instants do no harm.
    fn next_instant(&self) -> Option<f64> {
        let expiry = |(trigger, age): (&String, &f64)| match self.lifetime(trigger) {
            Lifetime::Seconds(seconds) => Some(f64::from(seconds) - age),
            _ => None,
        };
        let mut spans = Vec::from_iter(self.trigger_ages.iter().filter_map(expiry));
        for layer in &self.layers {
            spans.extend(layer.ends(&self.inputs));
            let rate = layer.rate(&self.inputs);
            let tests = layer.layer.transitions.iter().flat_map(|way| tests(&way.conditions));
            spans.extend(tests.flat_map(|test| goals(test, layer, rate)));
        }
        spans.retain(|&span| is_before(0.0, span));
        let ends = |it: &Running| it.current().is_about_to_end(it.rate(&self.inputs));
        spans.extend(self.layers.iter().any(ends).then_some(TIE / 100.0));
        spans.into_iter().reduce(f64::min)
    }

    fn obey(&mut self, command: &Command) {
        match (command.clone(), &mut self.postponed) {
            (Command::Set(name, value), _) => self.inputs.set(name, value),
            (Command::Finish(layer), _) => self.layers[layer].finished = true,
            (command, Some(postponed)) => postponed.push(command),
            (Command::Fire(name), None) => drop(self.trigger_ages.insert(name, 0.0)),
            (Command::Play((layer, state), fade), None) => {
                self.layers[layer].play = Some((state, fade));
            }
        }
    }

    fn hook(&mut self, hook: Hook, layer: usize) {
        let place = (layer, self.layers[layer].state().name.clone());
        self.report.note(format!("{hook:?} hook {place:?}"), &[]);
        if let Some(command) = self.hooks.get(&(hook, place)) {
            self.obey(command);
        }
    }

    fn act(&mut self, layer: usize, actions: &[Action]) {
        for action in actions.iter().cloned() {
            let (name, value) = match action {
                Action::SetBool { param, value } => (param, Value::Bool(value)),
                Action::SetInt { param, value } => (param, Value::Int(value)),
                Action::SetFloat { param, value } => (param, Value::Float(value)),
                Action::Emit(name) => {
                    self.report.note(format!("emit {layer} {name}"), &[]);
                    continue;
                }
                other => unimplemented!("{other:?}"),
            };
            self.inputs.set(name, value);
        }
    }

    /// Each layer moves once at most. Says whether any did.
    fn round(&mut self) -> bool {
        self.note_revivals();
        self.layers.iter_mut().for_each(|layer| layer.moved = false);
        for layer in 0..self.layers.len() {
            if let Some((state, fade)) = self.layers[layer].play.take() {
                self.take(layer, &Transition::to(state).fade(fade));
            }
        }
        let edges = self.shared_edges();
        edges.iter().for_each(|(name, layers)| self.try_edge(name, layers));
        for layer in 0..self.layers.len() {
            let mut ways = self.layers[layer].ways_out();
            ways.retain(|way| edges.iter().all(|(name, _)| way.edge.as_ref() != Some(name)));
            if !self.layers[layer].moved
                && let Some(way) = self.first_enabled(layer, &ways)
            {
                self.take(layer, way);
            }
        }
        take(&mut self.used_triggers).iter().for_each(|it| _ = self.trigger_ages.remove(it));
        self.layers.iter().any(|layer| layer.moved)
    }

    /// Each edge name of two or more layers, with those layers, in the order that they are tried.
    fn shared_edges(&self) -> Vec<(&'a String, Vec<usize>)> {
        let all = || self.layers.iter().flat_map(|running| &running.layer.transitions);
        let mut edges: Vec<(&String, Vec<usize>)> = Vec::new();
        for name in all().filter_map(|way| way.edge.as_ref()) {
            let uses = |layer: &usize| {
                self.layers[*layer].layer.transitions.iter().any(|w| w.edge.as_ref() == Some(name))
            };
            let layers = Vec::from_iter((0..self.layers.len()).filter(uses));
            if layers.len() > 1 && edges.iter().all(|edge| edge.0 != name) {
                edges.push((name, layers));
            }
        }
        edges.sort_by_key(|&(name, _)| {
            Reverse(all().filter(|w| w.edge.as_ref() == Some(name)).map(|w| w.priority).max())
        });
        edges
    }

    fn try_edge(&mut self, name: &String, layers: &[usize]) {
        let mut sides = Vec::new();
        for &layer in layers {
            let mut ways = self.layers[layer].ways_out();
            ways.retain(|way| {
                let all = Condition::All(way.conditions.clone());
                way.edge.as_ref() == Some(name)
                    && self.question(layer).without_guards(&all, true) != Some(false)
            });
            if self.layers[layer].moved || ways.is_empty() {
                return;
            }
            sides.push((layer, ways));
        }
        let choose =
            |(layer, ways): &(usize, Vec<_>)| Some((*layer, self.first_enabled(*layer, ways)?));
        let chosen: Option<Vec<_>> = sides.iter().map(choose).collect();
        chosen.into_iter().flatten().for_each(|(layer, way)| self.take(layer, way));
    }

    fn first_enabled(&mut self, layer: usize, ways: &[&'a Transition]) -> Option<&'a Transition> {
        let (question, mut asked) = (self.question(layer), Vec::new());
        let mut ask = |guard: &String| {
            asked.push(guard.clone());
            self.granted.contains(guard)
        };
        let all = |way: &Transition| Condition::All(way.conditions.clone());
        let found = ways.iter().copied().find(|way| question.answer(&all(way), true, &mut ask));
        self.report.asked.extend(asked);
        found
    }

    fn question(&self, layer: usize) -> Question<'a, '_> {
        let Self { has_instants, layers, inputs, trigger_ages, .. } = self;
        Question { at_instant: *has_instants, own: &layers[layer], layers, inputs, trigger_ages }
    }

    fn take(&mut self, layer: usize, way: &Transition) {
        let source = self.layers[layer].state();
        self.report.note(format!("exit {:?}", (layer, &source.name)), &[]);
        self.hook(Hook::Exit, layer);
        self.act(layer, &source.on_exit);
        let release = self.layers[layer].entered_by.iter().find_map(|condition| match condition {
            Condition::BoolTrue { param } => Some(Action::set_bool(param, false)),
            Condition::BoolFalse { param } => Some(Action::set_bool(param, true)),
            _ => None,
        });
        self.act(layer, release.filter(|_| way.release_entry).as_slice());
        self.hook(Hook::Transition, layer);
        self.act(layer, &way.actions);
        for test in tests(&way.conditions) {
            if let Condition::Trigger { param } = test {
                self.used_triggers.push(param.clone());
            }
        }
        self.layers[layer].begin(way, &self.inputs);
        self.enter(layer);
    }

    fn enter(&mut self, layer: usize) {
        let state = self.layers[layer].state();
        self.report.note(format!("enter {:?}", (layer, &state.name)), &[]);
        self.hook(Hook::Enter, layer);
        self.act(layer, &state.on_enter);
    }

    fn lifetime(&self, trigger: &str) -> Lifetime {
        let declared = self.definition.parameters.iter().find_map(|declared| match declared {
            Parameter::Trigger { name, lifetime, .. } if name == trigger => Some(*lifetime),
            _ => None,
        });
        declared.unwrap_or_default()
    }

    /// Ages the triggers, and says whether any expired.
    fn age_triggers(&mut self, dt: f64) -> bool {
        let (mut ages, pending) = (self.trigger_ages.clone(), self.trigger_ages.len());
        ages.retain(|trigger, age| {
            *age += dt;
            match self.lifetime(trigger) {
                Lifetime::Seconds(seconds) => is_before(*age, seconds.into()),
                other => other == Lifetime::UntilUsed,
            }
        });
        self.trigger_ages = ages;
        self.trigger_ages.len() < pending
    }

    fn advance(&mut self, dt: f64) {
        self.note_revivals();
        self.age_triggers(dt);
        for layer in &mut self.layers {
            layer.advance(dt, &self.inputs, &mut self.report);
        }
    }

    fn note_revivals(&mut self) {
        self.report.is_open |= self.layers.iter().any(|it| it.current().is_revived(&self.inputs));
    }

    fn describe(&mut self) {
        self.layers.iter().for_each(|layer| layer.describe(&self.inputs, &mut self.report));
        self.report.note(format!("values {:?}", self.inputs.values), &[]);
        self.report.note(format!("pending {:?}", Vec::from_iter(self.trigger_ages.keys())), &[]);
    }
}
