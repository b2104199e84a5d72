//! A machine and one instance of it, for tests that read like a script.

use bitanim::compile::Compiler;
use bitanim::definition::Definition;
use bitanim::{Control, Event, Instance, LayerView, SharedMachine, View};

pub use crate::text::parse;

pub fn compile(definition: &Definition) -> Vec<u8> {
    Compiler::new(definition).compile().unwrap_or_else(|error| panic!("{error}")).into_blob()
}

pub struct Player {
    pub shared: SharedMachine,
    pub instance: Instance<Vec<u32>>,
}

impl Player {
    pub fn new(definition: &Definition) -> Self {
        let shared = SharedMachine::load(compile(definition)).unwrap();
        let storage = vec![0; shared.machine().instance_words()];
        Self { instance: Instance::with_storage(shared.machine(), storage).unwrap(), shared }
    }

    pub fn from_ron(text: &str) -> Self {
        Self::new(&parse(text))
    }

    pub fn control(&mut self) -> Control<'_> {
        self.instance.control(self.shared.machine()).unwrap()
    }

    pub fn view(&self) -> View<'_> {
        self.instance.view(self.shared.machine()).unwrap()
    }

    pub fn base(&self) -> LayerView<'_> {
        self.view().base()
    }

    pub fn state(&self) -> &str {
        self.shared.machine().name(self.base().state()).unwrap()
    }

    /// The first layer's clips, as times and weights.
    pub fn clips(&self) -> Vec<(f32, f32)> {
        self.base().clips().map(|clip| (clip.time(), clip.weight())).collect()
    }

    /// Checks those, but for rounding.
    #[track_caller]
    pub fn expect_clips(&self, expected: &[(f32, f32)]) {
        let (found, near) = (self.clips(), |a: f32, b: f32| (a - b).abs() < 1e-3);
        let is_same = found.iter().zip(expected).all(|(a, b)| near(a.0, b.0) && near(a.1, b.1));
        assert!(is_same && found.len() == expected.len(), "found {found:?}, not {expected:?}");
    }

    pub fn set(&mut self, float: &str, value: f32) -> &mut Self {
        self.control().set_float(float, value).unwrap();
        self
    }

    pub fn fire(&mut self, trigger: &str) -> &mut Self {
        self.control().fire(trigger).unwrap();
        self
    }

    /// How often that many ticks fire a clip's event.
    pub fn count(&mut self, event: &str, dt: f32, ticks: u32) -> u32 {
        let events: Vec<_> = (0..ticks).map(|_| self.tick(dt)).collect();
        let words = events.iter().flat_map(|events| events.split(' '));
        words
            .filter_map(|word| word.strip_prefix(event)?.strip_prefix('*')?.parse::<u32>().ok())
            .sum()
    }

    /// The tick's events: `+State`, `-State`, `emitted` and `clip_event*count`.
    pub fn tick(&mut self, dt: f32) -> String {
        let (machine, mut events) = (self.shared.machine(), Vec::new());
        let mut listen = |event| {
            events.push(match event {
                Event::Enter { state, .. } => format!("+{}", machine.name(state).unwrap()),
                Event::Exit { state, .. } => format!("-{}", machine.name(state).unwrap()),
                Event::Emit { event, .. } => machine.name(event).unwrap().into(),
                Event::Clip { event, count, .. } => {
                    format!("{}*{count}", machine.name(event).unwrap())
                }
                other => unimplemented!("{other:?}"),
            });
        };
        self.instance.tick(machine, dt, &mut listen).unwrap();
        events.join(" ")
    }

    /// How many ticks it takes to make `done` true.
    pub fn ticks_until(&mut self, dt: f32, done: impl Fn(&Self) -> bool) -> u32 {
        let mut tick =
            || self.instance.tick(self.shared.machine(), dt, &mut ()).map(|()| done(self));
        (1..100_000).find(|_| tick().unwrap()).expect("it never happened")
    }
}

/// Five states and four parameters, in the base form of the format.
pub const WALKER: &str = r#"AnimationStateMachineDefinition(
    clips: [(name: "idle", duration: 2), (name: "walk", duration: 1), (name: "swing", duration: 0.5)],
    initial_state: "Idle",
    states: [
        AnimationState(name: "Idle", clip_index: 0, speed: 1.0, looping: true),
        AnimationState(name: "Walk", clip_index: 1, speed: 1.0, looping: true),
        AnimationState(name: "Run", clip_index: 1, speed: 2.0, looping: true),
        AnimationState(name: "Jump", clip_index: 2, speed: 1.0, looping: false),
        AnimationState(name: "Swing", clip_index: 2, speed: 1.0, looping: false),
    ],
    transitions: [
        StateTransition(from: "Idle", to: "Walk", blend_duration: 0.5,
            conditions: [FloatGreaterThan(param: "speed", threshold: 0.5)], priority: 1),
        StateTransition(from: "Walk", to: "Run", blend_duration: 0.5,
            conditions: [FloatGreaterThan(param: "speed", threshold: 4.0)], priority: 1),
        StateTransition(from: "Idle", to: "Jump", blend_duration: 0.25,
            conditions: [Trigger(param: "jump")], priority: 2),
        StateTransition(from: "Idle", to: "Swing", blend_duration: 0.25,
            conditions: [Trigger(param: "swing")], priority: 3),
        StateTransition(from: "Jump", to: "Idle", blend_duration: 0.25,
            conditions: [ClipFinished, BoolTrue(param: "grounded")], priority: 1),
    ],
)"#;
