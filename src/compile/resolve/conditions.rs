//! Conditions become formulas over tests.

use alloc::vec::Vec;

use super::resolver::Resolver;
use super::written::placed;
use crate::compile::Place;
use crate::compile::model::{Formula, States, Test};
use crate::definition::Condition;
use crate::limits;

impl<'a> Resolver<'a> {
    pub fn conditions(&mut self, conditions: &'a [Condition], list: Place) -> Formula {
        // Measuring first bounds the recursion below.
        let within = self.measure(conditions, 0, &mut 0, &list);
        self.list(if within { conditions } else { &[] }, true, true, list)
    }

    fn measure(&mut self, list: &[Condition], depth: usize, count: &mut usize, at: &Place) -> bool {
        *count += list.len();
        self.report.within(depth, limits::NESTING, "levels of nesting in conditions", at)
            && self.report.within(*count, limits::CONDITIONS, "conditions on one transition", at)
            && list.iter().all(|condition| match condition {
                Condition::Any(inner) | Condition::All(inner) => {
                    self.measure(inner, depth + 1, count, at)
                }
                Condition::Not(inner) => {
                    self.measure(core::slice::from_ref(inner), depth + 1, count, at)
                }
                _ => true,
            })
    }

    /// The formula for all, or any, of `conditions` giving the answer `wanted`.
    fn list(&mut self, conditions: &'a [Condition], all: bool, wanted: bool, at: Place) -> Formula {
        let mut parts = Vec::new();
        for (condition, place) in placed(conditions, at) {
            match (self.formula(condition, wanted, &place), all) {
                (Formula::All(inner), true) | (Formula::Any(inner), false) => parts.extend(inner),
                (part, _) => parts.push(part),
            }
        }
        if all { Formula::All(parts) } else { Formula::Any(parts) }
    }

    fn formula(&mut self, condition: &'a Condition, wanted: bool, place: &Place) -> Formula {
        use Condition as C;
        let test = match condition {
            C::All(list) => return self.list(list, wanted, wanted, place.index(0)),
            C::Any(list) => return self.list(list, !wanted, wanted, place.index(0)),
            C::Not(inner) => return self.formula(inner, !wanted, &place.index(0)),
            C::FloatGreaterThan { param, threshold } => Test::FloatAbove(
                self.float(param, place, "param"),
                self.report.finite(*threshold, place, "threshold"),
            ),
            C::FloatLessThan { param, threshold } => Test::FloatBelow(
                self.float(param, place, "param"),
                self.report.finite(*threshold, place, "threshold"),
            ),
            C::IntEquals { param, value } | C::IntNotEquals { param, value } => {
                Test::IntEquals(self.int(param, place), *value)
            }
            C::IntGreaterThan { param, value } => Test::IntAbove(self.int(param, place), *value),
            C::IntLessThan { param, value } => Test::IntBelow(self.int(param, place), *value),
            C::BoolTrue { param } | C::BoolFalse { param } => Test::Flag(self.flag(param, place)),
            C::Trigger { param } => Test::Flag(self.trigger(param, place)),
            C::ClipFinished => Test::Finished,
            C::PlayedAtLeast { cycles } => {
                Test::PlayedAtLeast(self.report.not_negative(*cycles, place, "cycles"))
            }
            C::InStateFor { seconds } => {
                Test::InStateFor(self.report.not_negative(*seconds, place, "seconds"))
            }
            C::PhaseBetween { from, to } => Test::PhaseBetween(
                self.report.fraction(*from, place, "from"),
                self.report.fraction(*to, place, "to"),
            ),
            C::InState { layer, state } => self.in_state(layer, state, place),
            C::Guard(name) => Test::Guard(self.guard(name, place.index(0))),
        };
        self.count_comparison(test, place);
        let negated = matches!(condition, C::IntNotEquals { .. } | C::BoolFalse { .. });
        Formula::Is(test, wanted != negated)
    }

    fn in_state(&mut self, layer: &str, state: &str, place: &Place) -> Test {
        match self.layers.find(layer, &place.field("layer"), &mut self.report) {
            Some(layer) => {
                let states = self.states_named(layer, state, &place.field("state"));
                Test::InState { layer, states }
            }
            None => Test::InState { layer: 0, states: States::Layer(0) },
        }
    }

    fn count_comparison(&mut self, test: Test, place: &Place) {
        self.comparisons.insert(match test {
            Test::FloatAbove(parameter, value) => (parameter, '>', value.to_bits()),
            Test::FloatBelow(parameter, value) => (parameter, '<', value.to_bits()),
            Test::IntAbove(parameter, value) => (parameter, '>', value.cast_unsigned()),
            Test::IntBelow(parameter, value) => (parameter, '<', value.cast_unsigned()),
            Test::IntEquals(parameter, value) => (parameter, '=', value.cast_unsigned()),
            _ => return,
        });
        let count = self.comparisons.len();
        self.report.within(count, limits::COMPARISONS, "distinct comparisons", place);
    }
}
