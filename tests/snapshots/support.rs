//! A small character, and ways to drive and compare it.

use bitanim::compile::{Compiler, bake};
use bitanim::definition::Definition;
use bitanim::definition::source::{Animation, Interpolation, Joint, Source, Target, Track};
use bitanim::{Control, Event, Instance, Loss, LossKind, Machine, Rig, RootMotion};

pub use crate::text::parse;

pub const MACHINE: &str = r#"(
    root_motion: (joint: "joint0"),
    parameters: [
        Float(name: "speed"), Int(name: "ammo", default: 3), Bool(name: "held"),
        Trigger(name: "hop", lifetime: Seconds(0.3)), Trigger(name: "hit", lifetime: UntilUsed),
    ],
    clips: [(name: "walk", events: [(name: "step", at: 0.5)]), (name: "run", events: [(name: "stomp", at: 0.0)])],
    initial_state: "Idle",
    states: [
        (name: "Idle", clip: "idle"),
        (name: "Move", blend_1d: (param: "speed", points: [(clip: "walk", at: 1), (clip: "run", at: 3)])),
        (name: "Back", clip: "walk", speed: -1),
        (name: "Hop", clip: "run", looping: false),
        (name: "Hit", clip: "walk", looping: false),
    ],
    transitions: [
        (from: "Idle", to: "Move", blend_duration: 0.4, conditions: [FloatGreaterThan(param: "speed", threshold: 0.5)]),
        (from: "Move", to: "Idle", blend_duration: 0.3, conditions: [FloatLessThan(param: "speed", threshold: 0.2)]),
        (from: "Move", to: "Back", blend_duration: 0.3, interruptible: false, curve: EaseIn,
            conditions: [IntEquals(param: "ammo", value: 0), PhaseBetween(from: 0.2, to: 0.3)]),
        (from: "Back", to: "Idle", conditions: [PlayedAtLeast(cycles: 1.2)]),
        (from: "Idle", to: "Hop", blend_duration: 0.1, priority: 1, conditions: [Trigger(param: "hop")]),
        (from: "Hop", to: "Idle", blend_duration: 0.2, conditions: [ClipFinished]),
        (from: "*", to: "Hit", blend_duration: 0.5, curve: Inertial, conditions: [Trigger(param: "hit")]),
        (from: "Hit", to: "Idle", blend_duration: 0.2, conditions: [InStateFor(seconds: 0.6)]),
    ],
    layers: [(name: "Arms", weight: 0.5, initial_state: "Free",
        states: [(name: "Free"), (name: "Wave", clip: "run", looping: false)],
        transitions: [
            (from: "Free", to: "Wave", blend_duration: 0.2, conditions: [BoolTrue(param: "held")]),
            (from: "Wave", to: "Free", blend_duration: 0.2, release_entry: true, conditions: [ClipFinished]),
        ])],
)"#;

/// [`MACHINE`], with each first text replaced by its second.
pub fn edited(edits: &[(&str, &str)]) -> Definition {
    parse(&edits.iter().fold(MACHINE.to_owned(), |text, (old, new)| {
        assert!(text.contains(old), "no {old}");
        text.replace(old, new)
    }))
}

/// A chain of joints, whose clips `idle`, `walk` and `run` last 2, 1 and 0.5 times `seconds`.
pub fn source(joints: usize, seconds: f32) -> Source {
    let mut source = Source::default();
    for index in 0..joints {
        source.joints.push(Joint::new(format!("joint{index}"), index.checked_sub(1)));
    }
    for (name, length, reach) in [("idle", 2.0, 0.1), ("walk", 1.0, 0.4), ("run", 0.5, -0.7)] {
        let track = |target, values| {
            Track::new(target, Interpolation::Linear, vec![0.0, length * seconds], values)
        };
        let (sin, cos) = f32::sin_cos(reach);
        let tracks = vec![
            track(Target::Translation(0), vec![0.0, 0.0, 0.0, 0.0, 0.1, reach]),
            track(Target::Rotation(1), vec![sin, 0.0, 0.0, cos, 0.0, sin, 0.0, cos]),
        ];
        source.clips.push(Animation::new(name, tracks));
    }
    source
}

pub fn rig(definition: &Definition) -> Rig<'static> {
    rig_of(definition, &source(3, 1.0), false)
}

pub fn rig_of(definition: &Definition, source: &Source, strip_names: bool) -> Rig<'static> {
    let clips = bake(source, |_, _| ()).unwrap();
    let compiler = Compiler::new(definition).clips(&clips.clip_set()).strip_names(strip_names);
    Rig::load(compiler.compile().unwrap().into_blob().leak()).unwrap()
}

/// A machine whose host plays the clips.
pub fn machine(text: &str) -> Machine<'static> {
    Machine::load(Compiler::new(&parse(text)).compile().unwrap().into_blob().leak()).unwrap()
}

pub fn save(machine: &Machine, instance: &Instance) -> Vec<u8> {
    let mut bytes = vec![0; machine.snapshot_len()];
    let length = instance.save(machine, &mut bytes).unwrap();
    bytes[..length].to_vec()
}

/// All that a tick shows, with the pose as bits.
pub type Frame = (Vec<Event>, RootMotion, Vec<u32>);

#[derive(Clone)]
pub struct Character<'r> {
    pub rig: &'r Rig<'r>,
    pub instance: Instance,
    pub memory: Vec<f32>,
}

impl<'r> Character<'r> {
    pub fn new(rig: &'r Rig<'r>) -> Self {
        let instance = Instance::new(rig.machine()).unwrap();
        Self { rig, instance, memory: vec![0.0; rig.memory_len()] }
    }

    /// A quarter of the way from `Idle` to `Move`, with `hop` pending.
    pub fn in_mid_fade(rig: &'r Rig<'r>) -> Self {
        let mut character = Self::new(rig);
        character.tick(0.5);
        character.control().set_float("speed", 2.5).unwrap();
        character.tick(0.1);
        character.control().set_int("ammo", 7).unwrap();
        character.control().fire("hop").unwrap();
        character
    }

    pub fn with_frozen_pose(rig: &'r Rig<'r>) -> Self {
        let mut character = Self::new(rig);
        for state in ["Hop", "Back", "Hit", "Hop", "Back", "Hit"] {
            character.control().play(state, 0.4).unwrap();
            character.tick(0.05);
        }
        character
    }

    pub fn in_mid_inertial(rig: &'r Rig<'r>) -> Self {
        let mut character = Self::in_mid_fade(rig);
        character.control().fire("hit").unwrap();
        character.tick(0.1);
        character
    }

    pub fn control(&mut self) -> Control<'_> {
        self.instance.control(self.rig.machine()).unwrap()
    }

    pub fn tick(&mut self, dt: f32) -> Frame {
        let (mut events, mut scratch) = (Vec::new(), vec![0.0; self.rig.scratch_len()]);
        let mut host = |event| events.push(event);
        let motion =
            self.rig.tick(&mut self.instance, &mut self.memory, &mut scratch, dt, &mut host);
        (events, motion.unwrap(), self.pose())
    }

    /// Sets something at random, and says how long the next tick should be.
    pub fn steer(&mut self, random: &mut fastrand::Rng) -> f32 {
        let mut control = self.control();
        let states = ["Idle", "Move", "Back", "Hop"];
        let steered = match random.u8(..24) {
            0..3 => control.set_float("speed", 4.0 * random.f32() - 0.5),
            3 => control.set_int("ammo", random.i32(0..2)),
            4 => control.set_bool("held", true),
            5 => control.fire("hop"),
            6 => control.fire("hit"),
            7 => control.finish("Arms"),
            8..13 => control.play(states[random.usize(..4)], random.f32()),
            _ => Ok(()),
        };
        steered.unwrap();
        [0.0, 0.016, 0.016, 0.016, 0.03, 0.05, 0.1, 0.7][random.usize(..8)]
    }

    pub fn pose(&self) -> Vec<u32> {
        let mut scratch = vec![0.0; self.rig.scratch_len()];
        let pose = self.rig.pose(&self.instance, &self.memory, &mut scratch).unwrap();
        let mut model = vec![[0.0; 16]; self.rig.clips().joint_count()];
        self.rig.clips().local_to_model(pose, &mut model).unwrap();
        model.as_flattened().iter().map(|float| float.to_bits()).collect()
    }

    pub fn needs_memory(&self) -> bool {
        self.pose() != Self { memory: Vec::new(), ..self.clone() }.pose()
    }

    /// The first layer's clips, oldest first: state, clip time and weight.
    pub fn clips(&self) -> Vec<(&'r str, f32, f32)> {
        let machine = self.rig.machine();
        let clips = self.instance.view(machine).unwrap().base().clips();
        clips
            .map(|clip| (machine.name(clip.state()).unwrap(), clip.time(), clip.weight()))
            .collect()
    }

    pub fn state(&self) -> &'r str {
        let machine = self.rig.machine();
        machine.name(self.instance.view(machine).unwrap().base().state()).unwrap()
    }

    pub fn save(&self) -> Vec<u8> {
        let mut bytes = vec![0; self.rig.snapshot_len()];
        let length = self.rig.save(&self.instance, &self.memory, &mut bytes).unwrap();
        bytes[..length].to_vec()
    }

    /// This character, restored over rubbish, and the names of what was lost on the way.
    pub fn moved_to<'n>(&self, rig: &'n Rig<'n>) -> (Character<'n>, Vec<(LossKind, &'r str)>) {
        let instance = Instance::from_words([0xDEAD_BEEF; _]);
        let mut moved = Character { rig, instance, memory: vec![f32::NAN; rig.memory_len()] };
        let mut losses = Vec::new();
        let name = |loss: Loss| self.rig.machine().name_of_hash(loss.name_hash).unwrap();
        let on_loss = |loss: Loss| losses.push((loss.kind, name(loss)));
        rig.restore(&mut moved.instance, &mut moved.memory, &self.save(), on_loss).unwrap();
        (moved, losses)
    }

    #[track_caller]
    pub fn moved_whole_to<'n>(&self, rig: &'n Rig<'n>) -> Character<'n> {
        let (moved, losses) = self.moved_to(rig);
        assert_eq!(losses, []);
        moved
    }
}
