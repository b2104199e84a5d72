//! What each condition means, and which guards it takes to decide one.

use std::collections::BTreeMap;

use bitanim::definition::Condition;

use super::inputs::Inputs;
use super::is_before;
use super::layer::Running;
use crate::script::Value;

/// All that a condition on one layer can see.
pub struct Question<'a, 'q> {
    /// Edition 2.
    pub at_instant: bool,
    pub own: &'q Running<'a>,
    pub layers: &'q [Running<'a>],
    pub inputs: &'q Inputs<'a>,
    pub trigger_ages: &'q BTreeMap<String, f64>,
}

impl Question<'_, '_> {
    /// Decides a condition, asking the host only while the rest leaves it open. It is not `wanted`
    /// if it stands under an odd number of `Not`s.
    pub fn answer(
        &self,
        condition: &Condition,
        wanted: bool,
        ask: &mut dyn FnMut(&String) -> bool,
    ) -> bool {
        self.without_guards(condition, wanted).unwrap_or_else(|| match condition {
            Condition::All(list) => list.iter().all(|inner| self.answer(inner, wanted, ask)),
            Condition::Any(list) => list.iter().any(|inner| self.answer(inner, wanted, ask)),
            Condition::Not(inner) => !self.answer(inner, !wanted, ask),
            Condition::Guard(name) => ask(name),
            _ => unreachable!("only a guard leaves a condition open"),
        })
    }

    /// The answer, unless it depends on a guard.
    pub fn without_guards(&self, condition: &Condition, wanted: bool) -> Option<bool> {
        let (running, entry, values) = (self.own, self.own.current(), &self.inputs.values);
        let float = |name| self.inputs.float(name);
        let int = |name| if let Some(&Value::Int(value)) = values.get(name) { value } else { 0 };
        let flag = |name| values.get(name) == Some(&Value::Bool(true));
        let settled_by = |list: &[Condition], answer| {
            let answers = Vec::from_iter(list.iter().map(|c| self.without_guards(c, wanted)));
            let open = answers.contains(&None);
            if answers.contains(&Some(answer)) { Some(answer) } else { (!open).then_some(!answer) }
        };
        Some(match condition {
            Condition::FloatGreaterThan { param, threshold } => float(param) > (*threshold).into(),
            Condition::FloatLessThan { param, threshold } => float(param) < (*threshold).into(),
            Condition::IntEquals { param, value } => int(param) == *value,
            Condition::IntNotEquals { param, value } => int(param) != *value,
            Condition::IntGreaterThan { param, value } => int(param) > *value,
            Condition::IntLessThan { param, value } => int(param) < *value,
            Condition::BoolTrue { param } => flag(param),
            Condition::BoolFalse { param } => !flag(param),
            Condition::Trigger { param } => self.trigger_ages.contains_key(param),
            Condition::ClipFinished => running.finished || entry.ended,
            Condition::PlayedAtLeast { cycles } => !is_before(entry.played, (*cycles).into()),
            Condition::InStateFor { seconds } => !is_before(running.seconds, (*seconds).into()),
            &Condition::PhaseBetween { from, to } if self.at_instant => {
                let within = |phase| is_within(phase, from.into(), to.into());
                let stays = within(entry.next_phase(self.inputs.speed(entry.state)));
                entry.phases().into_iter().any(within) && (wanted || stays)
            }
            &Condition::PhaseBetween { from, to } => {
                entry.swept.is_some_and(|swept| overlaps(swept, from.into(), to.into()))
            }
            Condition::InState { layer, state } => {
                let other = self.layers.iter().find(|other| other.layer.name == *layer).unwrap();
                other.covers(state, &other.state().name)
            }
            Condition::Guard(_) => return None,
            Condition::Any(list) => settled_by(list, true)?,
            Condition::All(list) => settled_by(list, false)?,
            Condition::Not(inner) => !self.without_guards(inner, !wanted)?,
            other => unimplemented!("{other:?}"),
        })
    }
}

fn is_within(phase: f64, from: f64, to: f64) -> bool {
    let (has_begun, has_ended) = (!is_before(phase, from), is_before(to, phase));
    if from > to { has_begun || !has_ended } else { has_begun && !has_ended }
}

fn overlaps((start, end): (f64, f64), from: f64, to: f64) -> bool {
    if from > to {
        return overlaps((start, end), from, 1.0) || overlaps((start, end), 0.0, to);
    }
    let (low, high) = (start.min(end), start.max(end));
    // The cycle that it ended in, and any other that it played some of.
    let cycles = (low.floor() as i32).min(0)..(high.ceil() as i32).max(1);
    cycles.map(f64::from).any(|cycle| cycle + from <= high && low <= cycle + to)
}

/// The tests in these conditions, at any depth.
pub fn tests(conditions: &[Condition]) -> Vec<&Condition> {
    fn within(condition: &Condition) -> Vec<&Condition> {
        match condition {
            Condition::Any(list) | Condition::All(list) => tests(list),
            Condition::Not(inner) => within(inner),
            test => vec![test],
        }
    }
    conditions.iter().flat_map(within).collect()
}

/// The seconds after which a test of the layer's clock changes its answer.
pub fn goals(test: &Condition, layer: &Running, rate: f64) -> Vec<f64> {
    let entry = layer.current();
    match *test {
        Condition::InStateFor { seconds } => vec![f64::from(seconds) - layer.seconds],
        Condition::PlayedAtLeast { cycles } if rate != 0.0 => {
            vec![(f64::from(cycles) - entry.played) / rate.abs()]
        }
        Condition::PhaseBetween { from, to } => {
            [from, to].into_iter().filter_map(|end| entry.time_to(end.into(), rate)).collect()
        }
        _ => Vec::new(),
    }
}
