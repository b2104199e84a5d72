//! What conditions say about time, and about the host's inputs.

use std::collections::BTreeMap;

use bitanim::definition::Condition::{self, *};

/// Past this many combinations of inputs, a state is not known to be always left.
const MOST_COMBINATIONS: usize = 4096;

/// Only what they ask of the clock. The rest is taken to suit if `hope` is set, and else to fail.
pub fn timing(conditions: &[Condition], hope: bool) -> Vec<Condition> {
    let one = |condition: &Condition| match condition {
        Any(list) => Any(timing(list, hope)),
        All(list) => All(timing(list, hope)),
        Not(inner) => !All(timing(std::slice::from_ref(inner), !hope)),
        test if input(test).is_none() => test.clone(),
        _ if hope => All(Vec::new()),
        _ => Any(Vec::new()),
    };
    conditions.iter().map(one).collect()
}

/// The longest that they wait for, in a state whose cycle takes those seconds.
pub fn wait(conditions: &[Condition], cycle: f32) -> f32 {
    let seconds = |test: &Condition| match *test {
        InStateFor { seconds } => seconds,
        PlayedAtLeast { cycles } => cycles * cycle,
        _ => 0.0,
    };
    tests(conditions).into_iter().map(seconds).fold(0.0, f32::max)
}

/// Whether one of these lists holds as soon as a state is entered, whatever the inputs.
pub fn are_exhaustive(exits: &[&[Condition]]) -> bool {
    let mut choices = BTreeMap::<_, Vec<f64>>::new();
    for test in exits.iter().flat_map(|exit| tests(exit)) {
        if let Some((name, edge)) = input(test) {
            let step = if matches!(test, FloatGreaterThan { .. } | FloatLessThan { .. }) {
                1e-6
            } else {
                1.0
            };
            // A float that lands just on its threshold is no reason to think the state will show.
            let on_it = (step == 1.0).then_some(edge);
            choices
                .entry(name)
                .or_default()
                .extend([edge - step, edge + step].into_iter().chain(on_it));
        }
    }
    for values in choices.values_mut() {
        values.sort_by(f64::total_cmp);
        values.dedup();
    }
    let count = choices.values().map(Vec::len).fold(1, usize::saturating_mul);
    count <= MOST_COMBINATIONS
        && (0..count).all(|mut rest| {
            let pick = |(name, values): (_, &Vec<f64>)| {
                let value = values[rest % values.len()];
                rest /= values.len();
                (name, value)
            };
            let inputs = choices.iter().map(pick).collect();
            exits.iter().any(|exit| exit.iter().all(|condition| holds(condition, &inputs)))
        })
}

fn holds(condition: &Condition, inputs: &BTreeMap<&String, f64>) -> bool {
    let order = input(condition).map(|(name, edge)| inputs[&name].total_cmp(&edge));
    match (condition, order) {
        (Any(list), _) => list.iter().any(|it| holds(it, inputs)),
        (All(list), _) => list.iter().all(|it| holds(it, inputs)),
        (Not(inner), _) => !holds(inner, inputs),
        (_, None) => false,
        (FloatGreaterThan { .. } | IntGreaterThan { .. }, Some(order)) => order.is_gt(),
        (FloatLessThan { .. } | IntLessThan { .. }, Some(order)) => order.is_lt(),
        (IntNotEquals { .. } | BoolFalse { .. }, Some(order)) => order.is_ne(),
        (_, Some(order)) => order.is_eq(),
    }
}

/// What a test reads that is not the clock, and the value that it compares that with.
fn input(test: &Condition) -> Option<(String, f64)> {
    Some(match test {
        FloatGreaterThan { param, threshold } | FloatLessThan { param, threshold } => {
            (param.clone(), f64::from(*threshold))
        }
        IntEquals { param, value }
        | IntNotEquals { param, value }
        | IntGreaterThan { param, value }
        | IntLessThan { param, value } => (param.clone(), f64::from(*value)),
        BoolTrue { param } | BoolFalse { param } | Trigger { param } | Guard(param) => {
            (param.clone(), 1.0)
        }
        InState { layer, state } => (format!("{layer:?} in {state:?}"), 1.0),
        _ => return None,
    })
}

/// The conditions that have no others inside them.
fn tests(conditions: &[Condition]) -> Vec<&Condition> {
    let (mut pending, mut tests) = (Vec::from_iter(conditions), Vec::new());
    while let Some(condition) = pending.pop() {
        match condition {
            Any(list) | All(list) => pending.extend(list),
            Not(inner) => pending.push(inner),
            test => tests.push(test),
        }
    }
    tests
}
