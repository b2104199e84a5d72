//! The tick.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::mem::take;

use bitanim::definition::{
    Action, Condition, Definition, Layer, Lifetime, Parameter, State, Transition,
};

use super::conditions::triggers;
use super::playback::{Entry, Fade, Inputs, Stack};
use crate::script::{Command, Hook, Hooks, Report, Step, Value};

pub struct Interpreter<'a> {
    definition: &'a Definition,
    hooks: &'a Hooks,
    pub(super) layers: Vec<Running<'a>>,
    pub(super) values: BTreeMap<String, Value>,
    /// The pending triggers.
    pub(super) trigger_ages: BTreeMap<String, f64>,
    pub(super) granted: BTreeSet<String>,
    pub(super) report: Report,
    /// While transitions are taken, what hooks have left for the next tick.
    postponed: Option<Vec<Command>>,
    used_triggers: Vec<String>,
}

pub(super) struct Running<'a> {
    pub layer: &'a Layer,
    pub stack: Stack<'a>,
    pub seconds: f64,
    pub finished: bool,
    entered_by: Vec<Condition>,
    play: Option<(String, f32)>,
    moved: bool,
}

impl<'a> Running<'a> {
    pub fn state(&self) -> &'a State {
        self.stack.entries.last().unwrap().state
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
    fn ways_out(&self) -> Vec<&'a Transition> {
        let here = &self.state().name;
        let protection = self.stack.fade.as_ref().and_then(|fade| fade.protection);
        let leaves = |way: &&Transition| {
            let wide = way.from == "*" || self.covers(&way.from, here);
            let elsewhere = way.allow_self || self.destination(&way.to).name != *here;
            (way.from == *here || wide && elsewhere) && Some(way.priority) > protection
        };
        let mut ways = Vec::from_iter(self.layer.transitions.iter().filter(leaves));
        ways.sort_by_key(|way| Reverse(way.priority));
        ways
    }
}

impl<'a> Interpreter<'a> {
    /// `layers` are the definition's, with the first written out like the others.
    pub fn new(definition: &'a Definition, layers: &'a [Layer], hooks: &'a Hooks) -> Self {
        let running = |layer| Running {
            layer,
            stack: Stack::default(),
            seconds: 0.0,
            finished: false,
            entered_by: Vec::new(),
            play: None,
            moved: false,
        };
        let default = |parameter: &Parameter| match parameter.clone() {
            Parameter::Float { name, default, .. } => Some((name, Value::Float(default))),
            Parameter::Int { name, default, .. } => Some((name, Value::Int(default))),
            Parameter::Bool { name, default, .. } => Some((name, Value::Bool(default))),
            _ => None,
        };
        Self {
            definition,
            hooks,
            layers: layers.iter().map(running).collect(),
            values: definition.parameters.iter().filter_map(default).collect(),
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
            for layer in layers.clone() {
                self.begin(layer, &Transition::to(&self.layers[layer].layer.initial_state));
            }
            layers.clone().for_each(|layer| self.enter(layer));
        }
        layers.clone().for_each(|layer| self.hook(Hook::Update, layer));
        self.postponed = Some(Vec::new());
        self.take_transitions();
        self.age_triggers(step.dt.into());
        self.postponed.take().into_iter().flatten().for_each(|command| self.obey(&command));
        layers.for_each(|layer| self.advance(layer, step.dt.into()));
        self.describe();
        take(&mut self.report)
    }

    pub(super) fn inputs(&self) -> Inputs<'a, '_> {
        Inputs { clips: &self.definition.clips, values: &self.values }
    }

    fn obey(&mut self, command: &Command) {
        match (command.clone(), &mut self.postponed) {
            (Command::Set(name, value), _) => drop(self.values.insert(name, value)),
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
            self.values.insert(name, value);
        }
    }

    fn take_transitions(&mut self) {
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
                way.edge.as_ref() == Some(name) && self.without_guards(layer, &all) != Some(false)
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
        ways.iter().copied().find(|way| self.holds(layer, &Condition::All(way.conditions.clone())))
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
        self.used_triggers.extend(triggers(&way.conditions).into_iter().cloned());
        self.begin(layer, way);
        self.enter(layer);
    }

    fn begin(&mut self, layer: usize, way: &Transition) {
        let state = self.layers[layer].destination(&way.to);
        let entry = Entry::new(state, way.offset.into(), self.inputs());
        let fade = Fade {
            seconds: way.blend_duration.unwrap_or(0.0).into(),
            elapsed: 0.0,
            curve: way.curve,
            protection: (!way.interruptible).then_some(way.priority),
        };
        let running = &mut self.layers[layer];
        running.stack.push(entry, fade);
        running.entered_by.clone_from(&way.conditions);
        (running.seconds, running.finished, running.moved) = (0.0, false, true);
    }

    fn enter(&mut self, layer: usize) {
        let state = self.layers[layer].state();
        self.report.note(format!("enter {:?}", (layer, &state.name)), &[]);
        self.hook(Hook::Enter, layer);
        self.act(layer, &state.on_enter);
    }

    fn age_triggers(&mut self, dt: f64) {
        let used = take(&mut self.used_triggers);
        self.trigger_ages.retain(|trigger, age| {
            *age += dt;
            let lifetime = self.definition.parameters.iter().find_map(|declared| match declared {
                Parameter::Trigger { name, lifetime, .. } if name == trigger => Some(*lifetime),
                _ => None,
            });
            let alive = match lifetime {
                Some(Lifetime::Seconds(seconds)) => *age < seconds.into(),
                other => other == Some(Lifetime::UntilUsed),
            };
            alive && !used.contains(trigger)
        });
    }

    fn advance(&mut self, layer: usize, dt: f64) {
        let inputs = Inputs { clips: &self.definition.clips, values: &self.values };
        let running = &mut self.layers[layer];
        running.seconds += dt;
        running.stack.advance(dt);
        let weights = running.stack.shown_weights();
        for (entry, weight) in running.stack.entries.iter_mut().zip(weights) {
            for (clip, event, count) in entry.advance(dt, inputs) {
                let place = (layer, &entry.state.name);
                let text = format!("event {place:?} {} {event} x{count}", clip.name);
                self.report.note(text, &[weight]);
            }
        }
    }

    fn describe(&mut self) {
        let inputs = Inputs { clips: &self.definition.clips, values: &self.values };
        for (layer, running) in self.layers.iter().enumerate() {
            let progress = running.stack.fade.as_ref().map(|fade| fade.elapsed / fade.seconds);
            let numbers = [running.seconds, progress.unwrap_or(1.0)];
            self.report.note(format!("in {:?}", (layer, &running.state().name)), &numbers);
            for (entry, weight) in running.stack.entries.iter().zip(running.stack.shown_weights()) {
                for (clip, share) in inputs.mix(entry.state) {
                    let text = format!("playing {} {}", entry.state.name, clip.name);
                    self.report.note(text, &[entry.time(clip), weight * share]);
                }
            }
        }
        self.report.note(format!("values {:?}", self.values), &[]);
        self.report.note(format!("pending {:?}", Vec::from_iter(self.trigger_ages.keys())), &[]);
    }
}
