//! In edition 2, the same inputs at the same times give the same motion at any frame rate.

use bitanim::compile::{Compiler, bake};
use bitanim::definition::source::{Animation, Interpolation, Joint, Source, Target, Track};
use bitanim::definition::{
    Clip, Condition, Definition, Layer, MaskEntry, RootMotionSettings, State, Transition,
};
use bitanim::{Event, Instance, Machine, Rig};

use crate::driver::{self, Words};
use crate::failures::Failures;
use crate::random::{self, Case, Shape};
use crate::reference::Interpreter;
use crate::script::{Command, Hooks, Report, Step, stride};
use crate::support::{Player, compile};

const RATES: [u16; 4] = [7, 30, 60, 144];
/// Inputs change at whole seconds, where a tick of every rate begins.
const SECONDS: usize = 6;
const UNEVEN: Shape = Shape { edition: 2, even_times: false, ..Shape::SMALL };

/// Each clip goes straight ahead at a steady speed. Every other one is keyed late.
fn character(clips: &[Clip]) -> Source {
    let mut source = Source::default();
    source.joints.extend([Joint::new("Root", None), Joint::new("Arm", Some(0))]);
    for (index, clip) in clips.iter().enumerate() {
        let start = (index % 2) as f32 / 8.0;
        let times = vec![start, start + clip.duration.unwrap()];
        let places = vec![0.0, 0.0, 0.0, 0.0, 0.0, stride(clip)];
        let track = Track::new(Target::Translation(0), Interpolation::Linear, times, places);
        source.clips.push(Animation::new(&clip.name, vec![track]));
    }
    source
}

fn with_root_motion(definition: &Definition) -> Vec<u8> {
    let (baked, mut definition) =
        (bake(&character(&definition.clips), |_, _| {}), definition.clone());
    definition.root_motion = Some(RootMotionSettings::new("Root"));
    for layer in &mut definition.layers {
        layer.mask = Some(vec![MaskEntry::new("Arm", 1.0)]);
    }
    Compiler::new(&definition).clips(&baked.unwrap().clip_set()).compile().unwrap().into_blob()
}

fn instance(machine: &Machine) -> Words {
    Instance::with_storage(machine, vec![0; machine.instance_words()]).unwrap()
}

/// One second in that many ticks, reported as if it were one.
fn second(rig: &Rig, instance: &mut Words, step: &Step, rate: u16) -> Report {
    let mut step = Step { dt: 1.0 / f32::from(rate), ..step.clone() };
    let mut whole = Report::default();
    for tick in 1..=rate {
        let mut report = driver::step_rig(rig, &Hooks::new(), instance, &step);
        if tick < rate {
            report
                .facts
                .truncate(report.facts.iter().position(|it| it.text.starts_with("in ")).unwrap());
        }
        whole.facts.extend(report.facts);
        whole.travel += report.travel;
        step.commands.clear();
    }
    whole
}

/// What does not depend on the number of ticks.
fn lasting(mut report: Report) -> Report {
    report.facts.retain(|fact| !fact.text.starts_with("Update"));
    report.without_grouping()
}

fn plays_alike_at_every_rate(shape: Shape) {
    let (mut failures, hooks) = (Failures::default(), Hooks::new());
    'cases: for seed in random::seeds(10) {
        let case = random::case(seed, shape);
        let blob = with_root_motion(&case.definition);
        let rig = Rig::load(&blob).unwrap();
        let mut instances = RATES.map(|_| instance(rig.machine()));
        let mut interpreter = Interpreter::new(&case.definition, &case.layers, &hooks);
        for (index, step) in case.steps[..SECONDS].iter().enumerate() {
            let expected = lasting(interpreter.step(&Step { dt: 1.0, ..step.clone() }));
            if !failures.can_compare(&expected) {
                continue 'cases;
            }
            for (rate, instance) in RATES.into_iter().zip(&mut instances) {
                let found = lasting(second(&rig, instance, step, rate));
                let (went, due) = (found.travel, expected.travel);
                let strays =
                    ((went - due).abs() > 1e-3).then(|| format!("went {went}, not {due}\n"));
                if let Some(fault) = found.difference(&expected, 1e-4).or(strays) {
                    failures.add(seed, index, &case, format!("at {rate} Hz, {step:?}\n{fault}"));
                    continue 'cases;
                }
            }
        }
    }
    failures.assert_none();
}

#[test]
fn one_layer_at_any_rate() {
    plays_alike_at_every_rate(UNEVEN);
}

#[test]
fn layers_and_shared_edges_at_any_rate() {
    plays_alike_at_every_rate(Shape { layers: 3, states: 3, transitions: 10, ..UNEVEN });
}

#[test]
fn a_synced_fade_keeps_the_mean_of_its_two_cycles() {
    let definition = Definition::builder()
        .edition(2)
        .clip(Clip::new("walk").duration(1.2))
        .clip(Clip::new("run").duration(0.55))
        .state(State::new("Walk").clip("walk"))
        .on(Condition::trigger("go"), Transition::to("Run").fade(1.4).sync())
        .state(State::new("Run").clip("run"))
        .build();
    let mut base = Layer::new(Definition::BASE_LAYER);
    base.initial_state.clone_from(&definition.initial_state);
    (base.states, base.transitions) = (definition.states.clone(), definition.transitions.clone());
    let (blob, layers, hooks) = (with_root_motion(&definition), [base], Hooks::new());
    let rig = Rig::load(&blob).unwrap();
    for rate in RATES {
        let (mut interpreter, mut instance) =
            (Interpreter::new(&definition, &layers, &hooks), instance(rig.machine()));
        for commands in [vec![], vec![Command::Fire("go".into())], vec![]] {
            let step = Step { commands, granted: [].into(), dt: 1.0 };
            let expected = lasting(interpreter.step(&step));
            let found = lasting(second(&rig, &mut instance, &step, rate));
            let fault = found.difference(&expected, 0.005);
            assert!(fault.is_none(), "at {rate} Hz\n{}", fault.unwrap());
        }
    }
}

#[test]
fn a_tick_of_any_length_is_bounded_and_allocates_nothing() {
    const MOST_MOVES: usize = 8 * 256;
    let mut busiest = 0;
    for seed in random::seeds(8) {
        let Case { definition, steps, .. } = random::case(seed, Shape { layers: 2, ..UNEVEN });
        let (plain, rigged) = (compile(&definition), with_root_motion(&definition));
        let (machine, rig) = (Machine::load(&plain).unwrap(), Rig::load(&rigged).unwrap());
        let (mut bare, mut posed) = (instance(&machine), instance(rig.machine()));
        let (mut memory, mut scratch) = (vec![0.0; rig.memory_len()], vec![0.0; rig.scratch_len()]);
        let lengths = [f32::MIN_POSITIVE, 1e-9, 0.0, 90.0, 1e6, 3e9, f32::MAX, 0.01];
        for (step, dt) in steps.iter().zip(lengths) {
            driver::step(&machine, &Hooks::new(), &mut bare, step);
            let (mut exits, mut events) = ([0; 2], 0);
            let mut count = |event| match event {
                Event::Exit { layer, .. } => exits[usize::from(layer.index())] += 1,
                _ => events += 1,
            };
            let heap = allocation_counter::measure(|| {
                bare.tick(&machine, dt, &mut count).unwrap();
                let motion = rig.tick(&mut posed, &mut memory, &mut scratch, dt, &mut ()).unwrap();
                assert!(motion.translation.iter().all(|part| part.is_finite()));
            });
            assert_eq!(heap.count_total, 0, "seed {seed}");
            busiest = busiest.max(exits[0]).max(exits[1]);
            assert!(busiest <= MOST_MOVES && events < 100_000, "seed {seed}: {exits:?}, {events}");
        }
    }
    assert!(busiest >= 200, "no tick came near the bound: {busiest}");
}

#[test]
fn a_goal_that_a_one_shot_cannot_reach_does_not_use_up_the_instants() {
    let mut player = Player::from_ron(
        r#"(edition: 2, parameters: [Float(name: "rate", default: 1)],
        clips: [(name: "draw", duration: 1)], initial_state: "Draw",
        states: [(name: "Draw", clip: "draw", looping: false, speed_param: "rate"), (name: "Rest")],
        transitions: [
            (from: "*", to: "Rest", conditions: [PlayedAtLeast(cycles: 1.2)]),
            (from: "Draw", to: "Rest", conditions: [InStateFor(seconds: 1.75)]),
        ])"#,
    );
    for rate in [-1.0, 1.0] {
        player.tick(0.75);
        player.control().set_float("rate", rate * 0.9).unwrap();
    }
    assert_eq!(player.tick(0.5), "-Draw +Rest");
    assert_eq!(player.base().seconds_in_state(), 0.25);
}
