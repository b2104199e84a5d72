//! What each condition means, and which guards it takes to decide one.

use bitanim::definition::Condition;

use super::Interpreter;
use crate::script::Value;

impl Interpreter<'_> {
    /// Decides a condition, asking the host only while the rest leaves it open.
    pub(super) fn holds(&mut self, layer: usize, condition: &Condition) -> bool {
        self.without_guards(layer, condition).unwrap_or_else(|| match condition {
            Condition::All(list) => list.iter().all(|inner| self.holds(layer, inner)),
            Condition::Any(list) => list.iter().any(|inner| self.holds(layer, inner)),
            Condition::Not(inner) => !self.holds(layer, inner),
            Condition::Guard(name) => {
                self.report.asked.insert(name.clone());
                self.granted.contains(name)
            }
            _ => unreachable!("only a guard leaves a condition open"),
        })
    }

    /// The answer, unless it depends on a guard.
    pub(super) fn without_guards(&self, layer: usize, condition: &Condition) -> Option<bool> {
        let running = &self.layers[layer];
        let entry = running.stack.entries.last().unwrap();
        let float = |name| self.inputs().float(name);
        let int =
            |name| if let Some(&Value::Int(value)) = self.values.get(name) { value } else { 0 };
        let flag = |name| self.values.get(name) == Some(&Value::Bool(true));
        let settled_by = |list: &[Condition], answer| {
            let answers = Vec::from_iter(list.iter().map(|c| self.without_guards(layer, c)));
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
            Condition::PlayedAtLeast { cycles } => entry.played >= (*cycles).into(),
            Condition::InStateFor { seconds } => running.seconds >= (*seconds).into(),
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
            Condition::Not(inner) => !self.without_guards(layer, inner)?,
            other => unimplemented!("{other:?}"),
        })
    }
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

/// The triggers named in these conditions, at any depth.
pub fn triggers(conditions: &[Condition]) -> Vec<&String> {
    fn within(condition: &Condition) -> Vec<&String> {
        match condition {
            Condition::Trigger { param } => vec![param],
            Condition::Any(list) | Condition::All(list) => triggers(list),
            Condition::Not(inner) => within(inner),
            _ => Vec::new(),
        }
    }
    conditions.iter().flat_map(within).collect()
}
