//! Seeded machines and scripts.

use std::ops::Range;

use bitanim::definition::{
    Action, Clip, Condition, Cue, Curve, Definition, Group, Layer, Lifetime, Parameter, State,
    Transition,
};
use fastrand::Rng;

use crate::script::{Command, Hook, Hooks, Place, Step, Value};

/// How large a random machine is.
#[derive(Clone, Copy)]
pub struct Shape {
    pub layers: usize,
    pub states: usize,
    /// In each layer.
    pub transitions: usize,
    /// Of each type.
    pub parameters: usize,
    /// Whether some states have no running phase, so that no transition can use one.
    pub timeless_states: bool,
    pub edition: u32,
    /// Every time is a multiple of a power of two, so ties are many and exact. Otherwise times are
    /// uneven, and tie only where one is used twice.
    pub even_times: bool,
}

impl Shape {
    pub const SMALL: Self = Self {
        layers: 1,
        states: 4,
        transitions: 8,
        parameters: 2,
        timeless_states: false,
        edition: 1,
        even_times: true,
    };
    pub const LAYERED: Self = Self { layers: 3, states: 3, ..Self::SMALL };
}

/// The seeds to try. `BITANIM_CASES=5000` runs more than the usual few, and `BITANIM_SEED` one.
pub fn seeds(usual: u64) -> Range<u64> {
    let number = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().unwrap());
    number("BITANIM_SEED").map_or(0..number("BITANIM_CASES").unwrap_or(usual), |it| it..it + 1)
}

pub struct Case {
    pub definition: Definition,
    /// All of its layers, the first included.
    pub layers: Vec<Layer>,
    pub hooks: Hooks,
    pub steps: Vec<Step>,
}

const GUARDS: usize = 6;
const TIMED_CLIPS: [f32; 6] = [0.25, 0.5, 1.0, 1.0, 1.0, 2.0];
/// Those of blends have one length and no markers, which keeps a blend's phase exact.
const BLENDED_CLIPS: Range<usize> = 2..5;

pub fn case(seed: u64, shape: Shape) -> Case {
    let mut dice = Dice { rng: Rng::with_seed(seed), shape, seed };
    let layers = Vec::from_iter((0..shape.layers).map(|index| dice.layer(index)));
    let mut definition = Definition::default();
    definition.parameters = (0..shape.parameters).flat_map(|i| dice.parameters(i)).collect();
    definition.clips = (0..TIMED_CLIPS.len()).map(|index| dice.clip(index)).collect();
    definition.clips.push(Clip::new("pose").duration(0.0));
    definition.clips.extend(shape.timeless_states.then(|| Clip::new("endless")));
    definition.edition = Some(shape.edition);
    let base = layers[0].clone();
    (definition.initial_state, definition.states) = (base.initial_state, base.states);
    (definition.groups, definition.transitions) = (base.groups, base.transitions);
    definition.layers = layers[1..].to_vec();
    let hooks = dice.up_to(2 * shape.layers, Dice::hook).into_iter().collect();
    Case { definition, layers, hooks, steps: (0..60).map(|_| dice.step()).collect() }
}

fn layer_name(index: usize) -> String {
    if index == 0 { Definition::BASE_LAYER.into() } else { format!("layer{index}") }
}

struct Dice {
    rng: Rng,
    shape: Shape,
    seed: u64,
}

impl Dice {
    fn one_in(&mut self, count: u32) -> bool {
        self.rng.u32(..count) == 0
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.rng.usize(..options.len())]
    }

    fn up_to<T>(&mut self, most: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.rng.usize(..=most)).map(|_| make(self)).collect()
    }

    fn name(&mut self, prefix: &str, count: usize) -> String {
        format!("{prefix}{}", self.rng.usize(..count))
    }

    fn parameter(&mut self, kind: &str) -> String {
        self.name(kind, self.shape.parameters)
    }

    fn float(&mut self) -> f32 {
        self.pick(&[-1.0, -0.5, 0.0, 0.0, 0.25, 0.5, 1.0, 1.0, 2.0])
    }

    /// The same, or a negative zero, which must compare as zero does.
    fn any_float(&mut self) -> f32 {
        if self.one_in(10) { -0.0 } else { self.float() }
    }

    fn int(&mut self) -> i32 {
        self.pick(&[i32::MIN, -1, 0, 0, 1, 1, 2, i32::MAX])
    }

    fn phase(&mut self) -> f32 {
        let phase = f32::from(self.rng.u8(..=8)) / 8.0;
        if phase == 1.0 { phase } else { self.vary(phase, 0) }
    }

    /// For uneven times, a little less than `value`, and always the same for one `kind`.
    fn vary(&self, value: f32, kind: u64) -> f32 {
        let mut rng = Rng::with_seed(self.seed << 40 | kind << 32 | u64::from(value.to_bits()));
        if self.shape.even_times { value } else { value * (0.9 + rng.f32() / 10.0) }
    }

    fn seconds(&mut self) -> f32 {
        let seconds = self.pick(&[0.0625, 0.125, 0.25, 0.5, 0.75, 2.0]);
        self.vary(seconds, 1)
    }

    fn state_or_group(&mut self) -> String {
        if self.one_in(4) { self.name("group", 3) } else { self.name("state", self.shape.states) }
    }

    fn place(&mut self) -> Place {
        (self.rng.usize(..self.shape.layers), self.name("state", self.shape.states))
    }

    fn parameters(&mut self, index: usize) -> [Parameter; 4] {
        let lifetimes = [Lifetime::Tick, Lifetime::Seconds(self.seconds()), Lifetime::UntilUsed];
        [
            Parameter::float(format!("float{index}"), self.float()),
            Parameter::int(format!("int{index}"), self.int()),
            Parameter::bool(format!("bool{index}"), self.rng.bool()),
            Parameter::trigger(format!("trigger{index}"), self.pick(&lifetimes)),
        ]
    }

    fn clip(&mut self, index: usize) -> Clip {
        let seconds = self.vary(TIMED_CLIPS[index], 2 + index as u64);
        let mut clip = Clip::new(format!("clip{index}")).duration(seconds);
        clip.events = self.up_to(3, Self::event);
        clip.frames = self.one_in(4).then_some(4);
        if !BLENDED_CLIPS.contains(&index) && !self.one_in(4) {
            let first = self.pick(&[[0.25, 0.75], [0.25, 0.75], [0.5, 0.75], [0.25, 0.5]]);
            let names = self.pick(&[["left", "right"], ["left", "right"], ["right", "left"]]);
            clip.markers = names
                .into_iter()
                .zip(first)
                .map(|(name, at)| Cue::new(name, self.vary(at, 8)))
                .collect();
        }
        clip
    }

    fn event(&mut self) -> Cue {
        let event = Cue::new(self.name("cue", 3), self.phase());
        event.min_strength(self.pick(&[0.0, 0.0, 0.0, 0.31, 0.77])).when_leaving(!self.one_in(4))
    }

    fn layer(&mut self, index: usize) -> Layer {
        let mut layer = Layer::new(layer_name(index));
        if index > 0 {
            layer.weight = self.pick(&[1.0, 1.0, 0.5]);
            layer.weight_param = self.one_in(3).then(|| self.parameter("float"));
        }
        layer.initial_state = self.state_or_group();
        layer.states = (0..self.shape.states).map(|index| self.state(index)).collect();
        layer.groups = (0..3).map(|index| self.group(index)).collect();
        layer.transitions = (0..self.shape.transitions).map(|_| self.transition()).collect();
        layer
    }

    fn state(&mut self, index: usize) -> State {
        let state = State::new(format!("state{index}"));
        let mut state = match self.rng.u8(..8) {
            0 if self.shape.timeless_states => state,
            1 if self.shape.timeless_states => state.clip("endless"),
            4 if self.shape.timeless_states => {
                let mut state = state.clip("clip2");
                state.phase_param = Some(self.parameter("float"));
                return state;
            }
            2 | 5 => {
                let first = self.pick(&["clip2", "clip2", "pose"]);
                let points = [(first, -0.5), ("clip3", 0.5), ("clip4", 1.5)];
                state.blend_1d(self.parameter("float"), points)
            }
            3 => state.clip_index(self.rng.u32(..TIMED_CLIPS.len() as u32)),
            _ => state.clip(self.name("clip", TIMED_CLIPS.len())),
        };
        state.speed = self.pick(&[1.0, 1.0, 1.0, 0.5, 2.0, 1.5, 0.0, -1.0, -0.5]);
        if self.shape.edition > 1 && self.shape.even_times && state.speed == 1.5 {
            // Its instants would lie at thirds.
            state.speed = 1.0;
        }
        if state.clip.as_deref() == Some("endless") {
            state.speed = state.speed.abs();
        }
        state.speed_param = self.one_in(4).then(|| self.parameter("float"));
        state.looping = self.rng.bool();
        (state.on_enter, state.on_exit) = (self.actions(), self.actions());
        state
    }

    fn group(&mut self, index: usize) -> Group {
        let mut members = vec![self.name("state", self.shape.states)];
        members.extend(self.up_to(2, |dice| dice.name("state", dice.shape.states)));
        members.extend((index > 0 && self.rng.bool()).then(|| self.name("group", index)));
        members.sort();
        members.dedup();
        self.rng.shuffle(&mut members);
        let mut group = Group::new(format!("group{index}"), &members);
        group.entry = self.rng.choice(members).filter(|_| self.rng.bool());
        group
    }

    fn transition(&mut self) -> Transition {
        let from = if self.one_in(8) { "*".into() } else { self.state_or_group() };
        let mut way = Transition::new(from, self.state_or_group());
        way.conditions = self.up_to(2, |dice| dice.condition(3));
        way.conditions.extend((!self.one_in(8)).then(|| self.condition(3)));
        if self.shape.edition > 1 && !self.one_in(8) {
            way.conditions.truncate(self.pick(&[0, 1, 1]));
            way.conditions.push(self.brake());
        }
        way.priority = self.pick(&[0, 0, 0, 1, 2, 255]);
        way.blend_duration = (!self.one_in(4)).then(|| self.seconds());
        way.curve = self.pick(&[Curve::Linear, Curve::SmoothStep, Curve::EaseIn, Curve::EaseOut]);
        if self.one_in(10) {
            way.curve = Curve::Inertial;
        }
        way.interruptible = !self.one_in(4);
        way.allow_self = self.one_in(3);
        way.offset = if self.one_in(3) && !self.shape.timeless_states { self.phase() } else { 0.0 };
        let mixes_rates = self.shape.edition > 1 && way.blend_duration.is_some();
        way.sync = self.one_in(5) && !self.shape.timeless_states && !mixes_rates;
        way.edge = self.one_in(3).then(|| self.name("edge", 2));
        way.actions = self.actions();
        way.release_entry = self.one_in(3);
        way
    }

    /// A condition that seldom holds at entry, so that rounds come to an end.
    fn brake(&mut self) -> Condition {
        match self.rng.u8(..8) {
            0 | 1 => Condition::trigger(self.parameter("trigger")),
            2 => Condition::ClipFinished,
            3 if !self.shape.timeless_states => {
                Condition::PlayedAtLeast { cycles: self.pick(&[1.0, 2.0]) }
            }
            4 if !self.shape.timeless_states => {
                let (from, to) = (self.vary(0.375, 0), self.vary(0.625, 0));
                let inside = Condition::PhaseBetween { from, to };
                if self.rng.bool() {
                    inside
                } else {
                    !Condition::PhaseBetween { from: to, to: from }
                }
            }
            _ => Condition::InStateFor { seconds: self.seconds() },
        }
    }

    fn condition(&mut self, depth: u8) -> Condition {
        let inner = |dice: &mut Self| dice.condition(depth - 1);
        match self.rng.u8(..if depth == 0 { 18 } else { 24 }) {
            0 => Condition::above(self.parameter("float"), self.any_float()),
            1 => Condition::below(self.parameter("float"), self.any_float()),
            2 => Condition::int_equals(self.parameter("int"), self.int()),
            3 => !Condition::int_equals(self.parameter("int"), self.int()),
            4 => Condition::int_above(self.parameter("int"), self.int()),
            5 => Condition::int_below(self.parameter("int"), self.int()),
            6 | 7 => Condition::flag(self.parameter("bool")),
            8 => !Condition::flag(self.parameter("bool")),
            9 | 10 => Condition::trigger(self.parameter("trigger")),
            11 => Condition::ClipFinished,
            12 if !self.shape.timeless_states => {
                Condition::PlayedAtLeast { cycles: 2.0 * self.phase() }
            }
            13 if !self.shape.timeless_states => {
                Condition::PhaseBetween { from: self.phase(), to: self.phase() }
            }
            12..=14 => Condition::InStateFor { seconds: self.seconds() },
            15 => Condition::in_state(layer_name(self.place().0), self.state_or_group()),
            16 | 17 => Condition::guard(self.name("guard", GUARDS)),
            18..=20 => Condition::Any(self.up_to(4, inner)),
            21 | 22 => Condition::All(self.up_to(3, inner)),
            _ => Condition::Not(Box::new(inner(self))),
        }
    }

    fn actions(&mut self) -> Vec<Action> {
        let most = self.pick(&[0, 2]);
        self.up_to(most, |dice| match dice.rng.u8(..4) {
            0 => Action::emit(dice.name("said", 3)),
            1 => Action::set_bool(dice.parameter("bool"), dice.rng.bool()),
            2 => Action::set_int(dice.parameter("int"), dice.int()),
            _ => Action::set_float(dice.parameter("float"), dice.float()),
        })
    }

    fn command(&mut self) -> Command {
        match self.rng.usize(..2 + 4 * self.shape.parameters) {
            0 => Command::Finish(self.place().0),
            1 => Command::Play(self.place(), if self.one_in(3) { 0.0 } else { self.seconds() }),
            n if n % 4 == 0 => {
                Command::Set(self.parameter("float"), Value::Float(self.any_float()))
            }
            n if n % 4 == 1 => Command::Set(self.parameter("int"), Value::Int(self.int())),
            n if n % 4 == 2 => Command::Set(self.parameter("bool"), Value::Bool(self.rng.bool())),
            _ => Command::Fire(self.parameter("trigger")),
        }
    }

    fn hook(&mut self) -> ((Hook, Place), Command) {
        let hook = self.pick(&[Hook::Update, Hook::Exit, Hook::Transition, Hook::Enter]);
        ((hook, self.place()), self.command())
    }

    fn step(&mut self) -> Step {
        Step {
            commands: self.up_to(self.shape.parameters, Self::command),
            granted: self.up_to(GUARDS, |dice| dice.name("guard", GUARDS)).into_iter().collect(),
            dt: self.pick(&[0.0, 0.03125, 0.0625, 0.0625, 0.125, 0.125, 0.25, 0.5, 2.25]),
        }
    }
}
