//! On random machines, the lints agree with trying every input, and with the evaluator.

use bitanim::compile::{Compiler, Step};
use bitanim::definition::{
    Action, Clip, Code, Condition, Definition, Group, Parameter, Transition,
};
use bitanim::{Event, Host, Instance, Machine};

use crate::support::check;

const STATES: [&str; 4] = ["A", "B", "C", "D"];

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    fn condition(&mut self, depth: usize) -> Condition {
        let value = self.below(3) as i32;
        match self.below(if depth == 0 { 7 } else { 11 }) {
            0 => Condition::flag("x"),
            1 => Condition::flag("y"),
            2 => Condition::above("f", value as f32),
            3 => Condition::below("f", value as f32),
            4 => Condition::int_equals("n", value),
            5 => Condition::int_above("n", value),
            6 => Condition::int_below("n", value),
            7 => !self.condition(depth - 1),
            8 => self.condition(depth - 1) | self.condition(depth - 1),
            _ => self.condition(depth - 1) & self.condition(depth - 1),
        }
    }

    fn machine(&mut self) -> Definition {
        let mut builder = STATES.into_iter().fold(Definition::builder(), |b, name| b.state(name));
        for _ in 0..2 + self.below(6) {
            let from = STATES.get(self.below(5)).unwrap_or(&"*");
            let mut transition = Transition::new(*from, STATES[self.below(4)]);
            transition = transition.when(self.condition(3)).priority(self.below(3) as u8);
            builder = builder.transition(transition);
        }
        builder.allow(Code::UnreachableState).build()
    }

    fn action(&mut self) -> Action {
        match self.below(3) {
            0 => Action::SetInt { param: "n".into(), value: self.below(3) as i32 },
            flag => {
                Action::SetBool { param: ["x", "y"][flag - 1].into(), value: self.below(2) == 0 }
            }
        }
    }

    /// Adds clips, exit times, offsets, protected fades, actions and released flags.
    fn complicate(&mut self, machine: &mut Definition) {
        machine.clips = vec![Clip::new("long").duration(1.0), Clip::new("still").duration(0.0)];
        for state in &mut machine.states {
            state.clip_index = [Some(0), Some(0), Some(1), None][self.below(4)];
            (state.looping, state.speed) = (self.below(2) == 0, [1.0, -1.0, 0.0][self.below(3)]);
            state.on_enter.extend((self.below(8) == 0).then(|| self.action()));
            state.on_exit.extend((self.below(8) == 0).then(|| self.action()));
        }
        for transition in &mut machine.transitions {
            let clock = match self.below(12) {
                0 => Condition::ClipFinished,
                1 => Condition::PlayedAtLeast { cycles: 0.4 },
                2 => Condition::PhaseBetween { from: 0.3, to: 0.6 },
                3 => Condition::InStateFor { seconds: 0.5 },
                _ => Condition::flag(["x", "y"][self.below(2)]),
            };
            transition.conditions.truncate(self.below(2));
            transition.conditions.push(if self.below(2) == 0 { clock } else { !clock });
            transition.offset = [0.0, 0.0, 0.5, 1.0][self.below(4)];
            (transition.blend_duration, transition.interruptible) = (Some(1.0), self.below(6) > 0);
            transition.release_entry = self.below(6) == 0;
            transition.actions.extend((self.below(6) == 0).then(|| self.action()));
        }
    }
}

#[derive(Clone, Copy)]
struct Inputs {
    flags: u8,
    float: f32,
    int: i32,
}

/// One from each class of inputs that the conditions can tell apart.
fn all_inputs() -> impl Iterator<Item = Inputs> {
    (0..4 * 7 * 5).map(|index| Inputs {
        flags: (index % 4) as u8,
        float: (index / 4 % 7) as f32 / 2.0 - 0.5,
        int: index / 28 - 1,
    })
}

fn holds(condition: &Condition, inputs: Inputs) -> bool {
    let flag = |name: &str| inputs.flags >> u8::from(name == "y") & 1 == 1;
    match condition {
        Condition::BoolTrue { param } => flag(param),
        Condition::BoolFalse { param } => !flag(param),
        Condition::FloatGreaterThan { threshold, .. } => inputs.float > *threshold,
        Condition::FloatLessThan { threshold, .. } => inputs.float < *threshold,
        Condition::IntEquals { value, .. } => inputs.int == *value,
        Condition::IntNotEquals { value, .. } => inputs.int != *value,
        Condition::IntGreaterThan { value, .. } => inputs.int > *value,
        Condition::IntLessThan { value, .. } => inputs.int < *value,
        Condition::Not(inner) => !holds(inner, inputs),
        Condition::Any(list) => list.iter().any(|inner| holds(inner, inputs)),
        Condition::All(list) => list.iter().all(|inner| holds(inner, inputs)),
        other => unreachable!("{other} is not generated"),
    }
}

fn enabled(transition: &Transition, inputs: Inputs) -> bool {
    transition.conditions.iter().all(|condition| holds(condition, inputs))
}

fn winner(machine: &Definition, state: &str, inputs: Inputs) -> Option<usize> {
    let leaves = |t: &Transition| t.from == state || (t.from == "*" && t.to != state);
    let all = machine.transitions.iter().enumerate().rev();
    let able = all.filter(|(_, transition)| leaves(transition) && enabled(transition, inputs));
    able.max_by_key(|(_, transition)| transition.priority).map(|(index, _)| index)
}

fn never_rests<'a>(machine: &'a Definition, start: &'a str, inputs: Inputs) -> bool {
    let step = |state, _| Some(machine.transitions[winner(machine, state, inputs)?].to.as_str());
    (0..STATES.len()).try_fold(start, step).is_some()
}

#[test]
fn warnings_match_brute_force() {
    let (mut random, mut seen) = (Random(1), [0; 3]);
    let situations = || all_inputs().flat_map(|inputs| STATES.map(|state| (state, inputs)));
    for _ in 0..1_000 {
        let machine = random.machine();
        let found = check(&machine);
        let says = |code, index| {
            found.iter().any(|d| d.code == code && d.place.steps()[1] == Step::Index(index))
        };
        for (index, transition) in machine.transitions.iter().enumerate() {
            let possible = all_inputs().any(|inputs| enabled(transition, inputs));
            let wins = situations().any(|(at, inputs)| winner(&machine, at, inputs) == Some(index));
            assert_eq!(says(Code::NeverTrue, index), !possible, "{index} of {machine:#?}");
            if wins || !says(Code::Ambiguous, index) {
                assert_eq!(
                    says(Code::Shadowed, index),
                    possible && !wins,
                    "{index} of {machine:#?}"
                );
            }
            seen[0] += usize::from(!possible);
            seen[1] += usize::from(possible && !wins);
        }
        let flickers = situations().any(|(state, inputs)| never_rests(&machine, state, inputs));
        assert_eq!(found.iter().any(|d| d.code == Code::Flicker), flickers, "{machine:#?}");
        seen[2] += usize::from(flickers);
    }
    assert!(seen.iter().all(|count| (100..900).contains(count)), "too one-sided: {seen:?}");
}

#[derive(Default)]
struct Entries(usize);

impl Host for Entries {
    fn event(&mut self, event: Event) {
        self.0 += usize::from(matches!(event, Event::Enter { .. }));
    }
}

/// Whether the evaluator, once `entry` has been taken with these inputs, moves on every tick.
fn keeps_moving(definition: &Definition, entry: &Transition, inputs: Inputs) -> bool {
    // A way in that leaves the same clock, fade and entry flag behind as `entry` does.
    let mut definition = definition.clone();
    definition.states.push("Start".into());
    definition.initial_state = "Start".into();
    let mut copy = entry.clone();
    copy.from = "Start".into();
    copy.conditions
        .retain(|c| matches!(c, Condition::BoolTrue { .. } | Condition::BoolFalse { .. }));
    definition.transitions.insert(0, copy);
    definition.parameters = vec![
        Parameter::float("f", inputs.float),
        Parameter::int("n", inputs.int),
        Parameter::bool("x", inputs.flags & 1 != 0),
        Parameter::bool("y", inputs.flags & 2 != 0),
    ];
    let stars = definition.transitions.iter_mut().filter(|transition| transition.from == "*");
    stars.for_each(|transition| transition.from = "All".into());
    definition.groups.push(Group::new("All", STATES));
    let compiled = Compiler::new(&definition).compile().unwrap();
    let machine = Machine::load(compiled.blob()).unwrap();
    let (mut instance, mut entries) = (Instance::new(&machine).unwrap(), Entries::default());
    (1..=20).all(|tick| {
        instance.tick(&machine, 0.001, &mut entries).unwrap();
        entries.0 == 1 + tick
    })
}

#[test]
fn every_reported_flicker_happens() {
    let (mut random, mut reported) = (Random(2), 0);
    for _ in 0..1_000 {
        let mut machine = random.machine();
        random.complicate(&mut machine);
        for found in check(&machine).iter().filter(|found| found.code == Code::Flicker) {
            let Step::Index(start) = found.place.steps()[1] else { panic!("{found}") };
            let start = &machine.transitions[start];
            let happens = all_inputs().any(|inputs| keeps_moving(&machine, start, inputs));
            assert!(happens, "{found} in {}", ron::to_string(&machine).unwrap());
            reported += 1;
        }
    }
    assert!(reported > 100, "only {reported} were tried");
}
