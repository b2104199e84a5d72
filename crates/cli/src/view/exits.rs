//! What holds back each transition out of a current state.

use bitanim::definition::{Condition, Transition};
use bitanim::{GuardId, LayerView, View};
use serde::Serialize;

use super::layers::{Layer, paired};

/// How a layer came to its state.
#[derive(Clone, Default)]
pub struct Taken {
    /// All those of the last tick in which it moved. There are none after a `play`, or a reload.
    pub transitions: Vec<usize>,
    /// The priority of the one whose fade runs, if that cannot be interrupted.
    pub protection: Option<i64>,
}

impl Taken {
    pub fn add(&mut self, index: usize, transition: &Transition) {
        self.transitions.push(index);
        if transition.blend_duration.is_some_and(|seconds| seconds > 0.0) {
            self.protection = (!transition.interruptible).then_some(transition.priority);
        }
    }
}

#[derive(Serialize)]
pub struct Exit {
    transition: usize,
    to: usize,
    priority: i64,
    checks: Vec<Check>,
}

#[derive(Serialize)]
struct Check {
    text: String,
    holds: bool,
    /// The value that it tests.
    now: Option<String>,
}

/// Answers conditions as the runtime would, one at a time.
pub struct Judge<'a> {
    pub layers: &'a [Layer],
    pub view: View<'a>,
    pub guards: &'a [bool],
    pub taken: &'a [Taken],
}

impl Judge<'_> {
    pub fn exits(&self, layer: &Layer, live: LayerView) -> Vec<Exit> {
        let exit = |(index, transition): (usize, &Transition)| Exit {
            transition: index,
            to: layer.destinations[index],
            priority: transition.priority,
            checks: (self.own_checks(live, transition).into_iter())
                .chain(self.partner_checks(live, transition))
                .collect(),
        };
        layer.leaving(live.state()).into_iter().map(exit).collect()
    }

    /// Whether nothing in its own layer holds it back.
    fn is_enabled(&self, live: LayerView, transition: &Transition) -> bool {
        self.protection(live, transition).is_none()
            && transition.conditions.iter().all(|condition| self.holds(live, condition))
    }

    /// What each other layer on its edge has to say.
    fn partner_checks(&self, own: LayerView, transition: &Transition) -> Vec<Check> {
        let Some(edge) = &transition.edge else { return Vec::new() };
        let check = |(layer, live): (&Layer, LayerView)| {
            let sides = layer.leaving(live.state()).into_iter().map(|(_, side)| side);
            let sides: Vec<_> = sides.filter(|side| side.edge == transition.edge).collect();
            let holds = sides.iter().any(|side| self.is_enabled(live, side));
            let name = &layer.written.name;
            let text = match sides.first() {
                _ if holds => format!("{name} is ready for {edge}"),
                Some(side) => {
                    let failing = self.own_checks(live, side).into_iter().filter(|it| !it.holds);
                    let failing: Vec<_> = failing.map(|check| check.text).collect();
                    format!("{name} shares {edge}, and needs: {}", failing.join(", "))
                }
                None => {
                    let state = self.view.machine().name(live.state()).unwrap_or_default();
                    format!("{name} shares {edge}, and cannot take it from {state}")
                }
            };
            Check { text, holds, now: None }
        };
        paired(self.layers, self.view)
            .filter(|(layer, live)| live.id() != own.id() && layer.edges.contains(edge))
            .map(check)
            .collect()
    }

    fn own_checks(&self, live: LayerView, transition: &Transition) -> Vec<Check> {
        let mut checks = Vec::new();
        self.add_checks(live, &transition.conditions, &mut checks);
        checks.extend(self.protection(live, transition));
        checks
    }

    fn add_checks(&self, live: LayerView, conditions: &[Condition], checks: &mut Vec<Check>) {
        for condition in conditions {
            match condition {
                Condition::All(inner) => self.add_checks(live, inner, checks),
                _ => checks.push(Check {
                    text: condition.to_string(),
                    holds: self.holds(live, condition),
                    now: self.reading(live, condition),
                }),
            }
        }
    }

    fn protection(&self, live: LayerView, transition: &Transition) -> Option<Check> {
        let progress = live.fade_progress()?;
        let protection = self.taken[usize::from(live.id().index())].protection?;
        (transition.priority <= protection).then(|| Check {
            text: "the protected fade is over".to_owned(),
            holds: false,
            now: Some(format!("{:.0}%", progress * 100.0)),
        })
    }

    fn holds(&self, live: LayerView, condition: &Condition) -> bool {
        let view = self.view;
        let float = |name: &str| view.float(name).unwrap_or_default();
        let int = |name: &str| view.int(name).unwrap_or_default();
        match condition {
            Condition::FloatGreaterThan { param, threshold } => float(param) > *threshold,
            Condition::FloatLessThan { param, threshold } => float(param) < *threshold,
            Condition::IntEquals { param, value } => int(param) == *value,
            Condition::IntNotEquals { param, value } => int(param) != *value,
            Condition::IntGreaterThan { param, value } => int(param) > *value,
            Condition::IntLessThan { param, value } => int(param) < *value,
            Condition::BoolTrue { param } => view.bool(param.as_str()) == Ok(true),
            Condition::BoolFalse { param } => view.bool(param.as_str()) == Ok(false),
            Condition::Trigger { param } => view.is_pending(param.as_str()) == Ok(true),
            Condition::ClipFinished => live.is_finished(),
            Condition::PlayedAtLeast { cycles } => live.has_played(*cycles),
            Condition::InStateFor { seconds } => live.has_lasted(*seconds),
            Condition::PhaseBetween { from, to } => live.passed_phase(*from, *to),
            Condition::InState { layer, state } => view.layer(layer.as_str()).is_ok_and(|other| {
                let layer = &self.layers[usize::from(other.id().index())];
                layer.names_of(other.state()).contains(state.as_str())
            }),
            Condition::Guard(name) => (view.machine().id(name.as_str()))
                .is_ok_and(|guard: GuardId| self.guards[usize::from(guard.index())]),
            Condition::Any(list) => list.iter().any(|inner| self.holds(live, inner)),
            Condition::All(list) => list.iter().all(|inner| self.holds(live, inner)),
            Condition::Not(inner) => !self.holds(live, inner),
            _ => false,
        }
    }

    fn reading(&self, live: LayerView, condition: &Condition) -> Option<String> {
        Some(match condition {
            Condition::FloatGreaterThan { param, .. } | Condition::FloatLessThan { param, .. } => {
                self.view.float(param.as_str()).ok()?.to_string()
            }
            Condition::IntEquals { param, .. }
            | Condition::IntNotEquals { param, .. }
            | Condition::IntGreaterThan { param, .. }
            | Condition::IntLessThan { param, .. } => {
                self.view.int(param.as_str()).ok()?.to_string()
            }
            Condition::ClipFinished => format!("{:.0}%", live.phase()? * 100.0),
            Condition::PlayedAtLeast { .. } => format!("{:.2}", live.cycles_played()),
            Condition::InStateFor { .. } => format!("{:.2} s", live.seconds_in_state()),
            Condition::PhaseBetween { .. } => format!("{:.2}", live.phase()?),
            Condition::InState { layer, .. } => {
                let state = self.view.layer(layer.as_str()).ok()?.state();
                self.view.machine().name(state)?.to_owned()
            }
            Condition::Not(inner) => self.reading(live, inner)?,
            _ => return None,
        })
    }
}
