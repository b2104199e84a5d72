//! What holds for every machine, in both editions.

use bitanim::compile::Compiler;
use bitanim::{Instance, Machine};

use crate::driver::{self, Words};
use crate::failures::Failures;
use crate::random::{self, Case, Shape};
use crate::reference::Interpreter;

const SMALL: Shape = Shape::SMALL;
const LAYERED: Shape = Shape::LAYERED;

fn for_each_case(shape: Shape, mut check: impl FnMut(u64, &Case, &Machine, Words)) {
    for edition in [1, 2] {
        for seed in random::seeds(25) {
            let case = random::case(seed, Shape { edition, ..shape });
            let compiled = Compiler::new(&case.definition).compile().unwrap();
            let machine = Machine::load(compiled.blob()).unwrap();
            let instance = Instance::with_storage(&machine, vec![0; machine.instance_words()]);
            check(seed, &case, &machine, instance.unwrap());
        }
    }
}

fn agrees_with_the_interpreter(shape: Shape) {
    let mut failures = Failures::default();
    for_each_case(shape, |seed, case, machine, mut instance| {
        let mut interpreter = Interpreter::new(&case.definition, &case.layers, &case.hooks);
        for (tick, step) in case.steps.iter().enumerate() {
            let before = instance.clone();
            let mut expected = interpreter.step(step);
            let mut found = driver::step(machine, &case.hooks, &mut instance, step);
            if !failures.can_compare(&expected) {
                return;
            }
            if case.definition.edition == Some(2) {
                (found, expected) = (found.without_grouping(), expected.without_grouping());
            }
            let needless = found.asked.difference(&expected.asked).next();
            let needless = needless.map(|guard| format!("{guard} made no difference\n"));
            if let Some(fault) = found.difference(&expected, 1e-4).or(needless) {
                let before = before.view(machine).unwrap();
                return failures.add(
                    seed,
                    tick,
                    case,
                    format!("{step:?}\nafter {before:?}\n{fault}"),
                );
            }
        }
    });
    failures.assert_none();
}

#[test]
fn one_layer() {
    agrees_with_the_interpreter(SMALL);
}

#[test]
fn few_transitions_and_long_stays() {
    agrees_with_the_interpreter(Shape { transitions: 2, ..SMALL });
}

#[test]
fn states_with_no_clip_or_no_length() {
    agrees_with_the_interpreter(Shape { timeless_states: true, ..SMALL });
}

#[test]
fn two_layers() {
    agrees_with_the_interpreter(Shape { layers: 2, ..LAYERED });
}

// Few states and many transitions, so that all three are often ready for one edge.
#[test]
fn three_layers() {
    agrees_with_the_interpreter(Shape { states: 2, transitions: 24, ..LAYERED });
}

// Every flag and every trigger is a bit, before any comparison is counted.
#[test]
fn over_32_conditions() {
    agrees_with_the_interpreter(Shape { states: 6, transitions: 16, parameters: 17, ..SMALL });
}

#[test]
fn over_64_conditions() {
    agrees_with_the_interpreter(Shape { layers: 2, transitions: 24, parameters: 33, ..SMALL });
}

#[test]
fn weights_sum_to_one() {
    for_each_case(LAYERED, |seed, case, machine, mut instance| {
        for step in &case.steps {
            driver::step(machine, &case.hooks, &mut instance, step);
            for layer in instance.view(machine).unwrap().layers() {
                let total: f32 = layer.clips().map(|clip| clip.weight()).sum();
                assert!((total - 1.0).abs() < 1e-6, "seed {seed}: {total}");
                assert!(layer.clips().all(|clip| clip.weight() >= 0.0), "seed {seed}");
            }
        }
    });
}

#[test]
fn a_restore_in_mid_fade_replays_the_same_bits() {
    let mut restores = 0;
    for_each_case(LAYERED, |seed, case, machine, mut instance| {
        let mut restored: Option<Words> = None;
        for step in &case.steps {
            let report = driver::step(machine, &case.hooks, &mut instance, step);
            if let Some(restored) = &mut restored {
                assert_eq!(driver::step(machine, &case.hooks, restored, step), report);
                assert_eq!(restored.words(), instance.words(), "seed {seed}");
            } else if instance.view(machine).unwrap().base().fade_progress().is_some() {
                restored = Some(Instance::from_words(instance.words().to_vec()));
                restores += 1;
            }
        }
    });
    assert!(restores > 0);
}
