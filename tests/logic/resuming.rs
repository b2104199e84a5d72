//! A snapshot or a hot reload in mid-run changes nothing, in a machine that uses every field.

use bitanim::compile::{Compiler, bake};
use bitanim::definition::{Blend, Blend1d, Definition, Layer, MaskEntry, Parameter, State};
use bitanim::{Event, GuardId, Host, Instance, Machine, Rig, View};

use crate::player::Player;
use crate::puppet;
use crate::script::Report;
use crate::support::parse;

const TICKS: u32 = 1_100;

fn everything(edition: u32) -> Definition {
    let mut definition = parse(include_str!("../determinism/everything.anim_fsm.ron"));
    definition.edition = Some(edition);
    definition
}

/// The same machine, with every index moved and with more in it that plays no part.
fn rearranged(mut definition: Definition) -> Definition {
    definition.parameters.push(Parameter::smoothed("spare", 0.0, 0.3));
    definition.parameters.reverse();
    definition
        .blends
        .push(Blend::blend_1d("spare", Blend1d::new("spare", [("run", 0.0), ("hop", 1.0)])));
    definition.blends.reverse();
    definition.states.push(State::new("Spare").clip("spare"));
    definition.states.reverse();
    definition.clips.reverse();
    definition.layers.iter_mut().for_each(|layer| layer.states.reverse());
    let mut hidden = Layer::new("Spare").weight(0.0);
    (hidden.initial_state, hidden.states) = ("Spare".into(), vec![State::new("Spare")]);
    hidden.mask = Some(vec![MaskEntry::new("joint3", 1.0)]);
    definition.layers.insert(0, hidden);
    definition
}

struct Character<'r> {
    rig: &'r Rig<'r>,
    instance: Instance<Vec<u32>>,
    memory: Vec<f32>,
    player: Player,
}

impl<'r> Character<'r> {
    fn new(rig: &'r Rig<'r>) -> Self {
        let words = vec![0; rig.machine().instance_words()];
        let instance = Instance::with_storage(rig.machine(), words).unwrap();
        Self { rig, instance, memory: vec![0.0; rig.memory_len()], player: Player::SEEDED }
    }

    /// Goes on in `rig` from nothing but a portable snapshot.
    fn resumed_in(self, rig: &'r Rig<'r>) -> Self {
        let mut snapshot = vec![0; self.rig.snapshot_len()];
        let length = self.rig.save(&self.instance, &self.memory, &mut snapshot).unwrap();
        let mut next = Self { player: self.player, ..Self::new(rig) };
        rig.restore(&mut next.instance, &mut next.memory, &snapshot[..length], |_| {}).unwrap();
        next
    }

    fn steer(&mut self, tick: u32) {
        self.player.steer(&mut self.instance.control(self.rig.machine()).unwrap(), tick).unwrap();
    }

    /// All that a tick shows.
    fn tick(&mut self) -> Report {
        let (rig, machine) = (self.rig, self.rig.machine());
        let (mut host, scratch) =
            (Listener(machine, Report::default()), &mut vec![0.0; rig.scratch_len()]);
        let dt = self.player.dt().min(1.0);
        let motion =
            rig.tick(&mut self.instance, &mut self.memory, scratch, dt, &mut host).unwrap();
        let Listener(_, mut report) = host;
        let mut note = |text, numbers: &[f32]| {
            report.note(text, &Vec::from_iter(numbers.iter().map(|&it| f64::from(it))));
        };
        for clip in self.instance.view(machine).unwrap().layers().flat_map(|layer| layer.clips()) {
            let names = (machine.name(clip.state()), machine.name(clip.clip()), clip.frame());
            note(format!("playing {names:?}"), &[clip.time(), clip.weight()]);
        }
        note("root motion".into(), &[&motion.translation[..], &motion.rotation].concat());
        let pose = rig.pose(&self.instance, &self.memory, scratch).unwrap();
        for joint in 0..rig.clips().joint_count() {
            note(format!("joint {joint}"), &rig.clips().joint(pose, joint).unwrap().to_matrix());
        }
        report
    }
}

struct Listener<'m>(&'m Machine<'m>, Report);

impl Host for Listener<'_> {
    fn guard(&mut self, _: View, _: GuardId) -> bool {
        true
    }

    fn event(&mut self, event: Event) {
        match event {
            Event::Exit { state, .. } => self.1.note(format!("exit {:?}", self.0.name(state)), &[]),
            Event::Clip { event, count, strength, .. } => {
                self.1.note(
                    format!("event {:?}", self.0.name(event)),
                    &[count.into(), strength.into()],
                );
            }
            _ => {}
        }
    }
}

/// Before or after each tick's inputs, one character moves to a new instance of the next blob.
fn assert_unchanged(definitions: impl Fn(Definition) -> Vec<Definition>) {
    let baked = bake(&puppet::source(), |_, _| {}).unwrap();
    let compile = |it: &Definition| Compiler::new(it).clips(&baked.clip_set()).compile().unwrap();
    for edition in [1, 2] {
        let blobs = Vec::from_iter(definitions(everything(edition)).iter().map(compile));
        let rigs = Vec::from_iter(blobs.iter().map(|it| Rig::load(it.blob()).unwrap()));
        let (mut steady, mut moved) = (Character::new(&rigs[0]), Character::new(&rigs[0]));
        for (tick, rig) in (1..=TICKS).zip(rigs.iter().cycle()) {
            steady.steer(tick);
            if tick % 3 == 0 {
                moved = moved.resumed_in(rig);
                moved.steer(tick);
            } else {
                moved.steer(tick);
                moved = moved.resumed_in(rig);
            }
            let fault = moved.tick().difference(&steady.tick(), f64::MIN_POSITIVE);
            assert!(fault.is_none(), "edition {edition}, tick {tick}\n{}", fault.unwrap());
        }
    }
}

#[test]
fn a_portable_snapshot_changes_nothing() {
    assert_unchanged(|definition| vec![definition]);
}

#[test]
fn a_hot_reload_changes_nothing() {
    assert_unchanged(|definition| vec![definition.clone(), rearranged(definition)]);
}
