//! Nothing at run time touches the heap.

use bitanim::compile::{Compiler, bake};
use bitanim::definition::source::{Animation, Interpolation, Joint, Source, Target, Track};
use bitanim::{Control, Event, GuardId, Host, Instance, Rig, StateId, View};

use crate::support::parse;

const EVERY_FEATURE: &str = r#"(
    root_motion: (joint: "Root"),
    parameters: [Trigger(name: "hit", lifetime: Seconds(0.2))],
    clips: [
        (name: "walk", events: [(name: "step", at: 0.1)], markers: [(name: "left", at: 0.2)]),
        (name: "run", markers: [(name: "left", at: 0.6)]),
    ],
    initial_state: "Move",
    states: [
        (name: "Move", blend_1d: (param: "x", points: [(clip: "walk", at: 0), (clip: "run", at: 1)])),
        (name: "Strafe", blend_2d: (x: "x", y: "y", points: [
            (clip: "walk", at: (0, 0)), (clip: "run", at: (1, 0)), (clip: "hit", at: (0, 1))])),
        (name: "Hit", clip: "hit", looping: false, on_enter: [Emit("ouch")]),
    ],
    transitions: [
        (from: "Move", to: "Strafe", blend_duration: 1, sync: true, conditions: [Guard("aiming")]),
        (from: "Strafe", to: "Move", blend_duration: 1, conditions: [InStateFor(seconds: 0.1)]),
        (from: "*", to: "Hit", blend_duration: 0.2, curve: Inertial, edge: "hit",
            conditions: [Trigger(param: "hit")]),
    ],
    layers: [
        (name: "Arms", mask: [(joint: "Spine")], initial_state: "Free",
            states: [(name: "Free"), (name: "Guarding", clip: "hit")],
            transitions: [(from: "Free", to: "Guarding", blend_duration: 0.1, edge: "hit")]),
        (name: "Breath", blend: Additive, weight_param: "x", initial_state: "Breathe",
            states: [(name: "Breathe", clip: "walk")]),
    ],
)"#;

fn source() -> Source {
    let mut source = Source::default();
    for (name, parent) in [("Root", None), ("Spine", Some(0))] {
        source.joints.push(Joint::new(name, parent));
    }
    for (name, seconds) in [("walk", 1.0), ("run", 0.6), ("hit", 0.3)] {
        let track =
            |target, keys| Track::new(target, Interpolation::Linear, vec![0.0, seconds], keys);
        let tracks = vec![
            track(Target::Translation(0), vec![0.0, 0.0, 0.0, 0.0, 0.0, 1.0]),
            track(Target::Rotation(1), vec![0.0, 0.0, 0.0, 1.0, 0.6, 0.0, 0.0, 0.8]),
        ];
        source.clips.push(Animation::new(name, tracks));
    }
    source
}

/// Counts enters, emits and clip events.
struct Busy([u32; 3]);

impl Host for Busy {
    fn update(&mut self, control: &mut Control, _state: StateId, _dt: f32) {
        control.set_float("x", 0.4).unwrap();
    }

    fn guard(&mut self, _view: View, _guard: GuardId) -> bool {
        true
    }

    fn event(&mut self, event: Event) {
        match event {
            Event::Enter { .. } => self.0[0] += 1,
            Event::Emit { .. } => self.0[1] += 1,
            Event::Clip { .. } => self.0[2] += 1,
            _ => {}
        }
    }
}

#[test]
fn loading_ticking_and_posing_allocate_nothing() {
    let (definition, baked) = (parse(EVERY_FEATURE), bake(&source(), |_, _| {}).unwrap());
    let mut blob = Vec::new();
    let compiling = allocation_counter::measure(|| {
        blob = Compiler::new(&definition).clips(&baked.clip_set()).compile().unwrap().into_blob();
    });
    assert!(compiling.count_total > 0, "the counter is not counting");

    let (mut host, mut model) = (Busy([0; 3]), [[0.0; 16]; 2]);
    let running = allocation_counter::measure(|| {
        let rig = Rig::load(&blob).unwrap();
        let (machine, mut memory, mut scratch) = (rig.machine(), [0.0; 4096], [0.0; 4096]);
        let mut instance = Instance::new(machine).unwrap();
        for tick in 1..100 {
            match tick % 30 {
                20 => instance.control(machine).unwrap().fire("hit").unwrap(),
                0 => instance.control(machine).unwrap().play("Move", 0.3).unwrap(),
                _ => {}
            }
            let mut unposed = instance;
            unposed.tick(machine, 0.05, &mut host).unwrap();
            assert!(unposed.view(machine).unwrap().base().clips().count() > 0);

            rig.tick(&mut instance, &mut memory, &mut scratch, 0.05, &mut host).unwrap();
            let pose = rig.pose(&instance, &memory, &mut scratch).unwrap();
            rig.clips().local_to_model(pose, &mut model).unwrap();
        }
    });
    assert_eq!(running.count_total, 0);
    assert!(host.0.iter().all(|&count| count > 0), "{:?}", host.0);
}
