//! Runs a script on a compiled machine, and reports in names.

use std::collections::{BTreeMap, BTreeSet};

use bitanim::{
    Control, Event, GuardId, Host, Instance, LayerId, Machine, ParameterId, Rig, StateId, View,
};

use crate::script::{Command, Hook, Hooks, Place, Report, Step, Value};

pub type Words = Instance<Vec<u32>>;

pub fn step(machine: &Machine, hooks: &Hooks, it: &mut Words, step: &Step) -> Report {
    run(Scripted::new(machine, None, hooks, step), it, step)
}

/// The same through a rig with no pose memory, which also gives the travel.
pub fn step_rig(rig: &Rig, hooks: &Hooks, it: &mut Words, step: &Step) -> Report {
    run(Scripted::new(rig.machine(), Some(rig), hooks, step), it, step)
}

fn run(mut host: Scripted, it: &mut Words, step: &Step) -> Report {
    for command in &step.commands {
        obey(&mut it.control(host.machine).unwrap(), command);
    }
    if let Some(rig) = host.rig {
        let scratch = &mut vec![0.0; rig.scratch_len()];
        let motion = rig.tick(it, &mut [], scratch, step.dt, &mut host).unwrap();
        host.report.travel = motion.translation[2].into();
    } else {
        it.tick(host.machine, step.dt, &mut host).unwrap();
    }
    host.describe_layers(it.view(host.machine).unwrap());
    host.describe_parameters(it.view(host.machine).unwrap());
    host.report
}

fn obey(control: &mut Control, command: &Command) {
    let layer = |index: &usize| LayerId::from_index(*index as u16);
    let result = match command {
        Command::Set(name, Value::Float(value)) => control.set_float(name.as_str(), *value),
        Command::Set(name, Value::Int(value)) => control.set_int(name.as_str(), *value),
        Command::Set(name, Value::Bool(value)) => control.set_bool(name.as_str(), *value),
        Command::Fire(name) => control.fire(name.as_str()),
        Command::Finish(index) => control.finish(layer(index)),
        Command::Play((index, state), fade) => control.play((layer(index), state.as_str()), *fade),
    };
    result.unwrap();
}

struct Scripted<'a> {
    machine: &'a Machine<'a>,
    rig: Option<&'a Rig<'a>>,
    hooks: &'a Hooks,
    granted: &'a BTreeSet<String>,
    report: Report,
}

impl<'a> Scripted<'a> {
    fn new(machine: &'a Machine, rig: Option<&'a Rig>, hooks: &'a Hooks, step: &'a Step) -> Self {
        Self { machine, rig, hooks, granted: &step.granted, report: Report::default() }
    }

    fn name(&self, id: impl bitanim::Id) -> &'a str {
        self.machine.name(id).unwrap()
    }

    fn place(&self, state: StateId) -> Place {
        (self.machine.layer_of(state).unwrap().index().into(), self.name(state).into())
    }

    fn hook(&mut self, hook: Hook, control: &mut Control, state: StateId) {
        let place = self.place(state);
        self.report.note(format!("{hook:?} hook {place:?}"), &[]);
        if let Some(command) = self.hooks.get(&(hook, place)) {
            obey(control, command);
        }
    }

    fn describe_layers(&mut self, view: View) {
        for layer in view.layers() {
            let numbers = [layer.seconds_in_state(), layer.fade_progress().unwrap_or(1.0)];
            self.report
                .note(format!("in {:?}", self.place(layer.state())), &numbers.map(f64::from));
            for clip in layer.clips() {
                let (state, name) = (self.name(clip.state()), self.name(clip.clip()));
                let start = self.rig.and_then(|rig| rig.clips().start(clip.clip().index().into()));
                let numbers = [clip.time() - start.unwrap_or(0.0), clip.weight()].map(f64::from);
                self.report.note(format!("playing {state} {name} {:?}", clip.frame()), &numbers);
            }
        }
    }

    fn describe_parameters(&mut self, view: View) {
        let (mut values, mut pending) = (BTreeMap::new(), Vec::new());
        for parameter in self.machine.parameters() {
            let value = match parameter {
                ParameterId::Float(id) => Value::Float(view.float(id).unwrap()),
                ParameterId::Int(id) => Value::Int(view.int(id).unwrap()),
                ParameterId::Bool(id) => Value::Bool(view.bool(id).unwrap()),
                ParameterId::Trigger(id) => {
                    pending.extend(view.is_pending(id).unwrap().then(|| self.name(id)));
                    continue;
                }
                other => unimplemented!("{other:?}"),
            };
            values.insert(self.name(parameter), value);
        }
        pending.sort_unstable();
        self.report.note(format!("values {values:?}"), &[]);
        self.report.note(format!("pending {pending:?}"), &[]);
    }
}

impl Host for Scripted<'_> {
    fn update(&mut self, control: &mut Control, state: StateId, _dt: f32) {
        self.hook(Hook::Update, control, state);
    }

    fn exit(&mut self, control: &mut Control, state: StateId) {
        self.hook(Hook::Exit, control, state);
    }

    fn transition(&mut self, control: &mut Control, from: StateId, _to: StateId) {
        self.hook(Hook::Transition, control, from);
    }

    fn enter(&mut self, control: &mut Control, state: StateId) {
        self.hook(Hook::Enter, control, state);
    }

    fn guard(&mut self, _view: View, guard: GuardId) -> bool {
        self.report.asked.insert(self.name(guard).into());
        self.granted.contains(self.name(guard))
    }

    fn event(&mut self, event: Event) {
        let (text, numbers) = match event {
            Event::Enter { state, .. } => (format!("enter {:?}", self.place(state)), vec![]),
            Event::Exit { state, .. } => (format!("exit {:?}", self.place(state)), vec![]),
            Event::Emit { layer, event, .. } => {
                (format!("emit {} {}", layer.index(), self.name(event)), vec![])
            }
            Event::Clip { state, clip, event, weight, strength, count, .. } => {
                let (place, clip, event) = (self.place(state), self.name(clip), self.name(event));
                let numbers = vec![count.into(), weight.into(), strength.into()];
                (format!("event {place:?} {clip} {event}"), numbers)
            }
            other => unimplemented!("{other:?}"),
        };
        self.report.note(text, &numbers);
    }
}
