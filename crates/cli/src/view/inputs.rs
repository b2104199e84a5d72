//! What the page has a control for, and how far each slider goes.

use std::collections::HashMap;

use bitanim::definition::{Action, Condition, Definition, Parameter};
use bitanim::{Machine, ParameterId};
use serde::Serialize;

use super::blends::Mix;
use super::layers::Layer;

#[derive(Serialize)]
pub struct Input {
    name: String,
    kind: &'static str,
    range: [f64; 2],
}

/// The parameters, and then the guards.
pub fn inputs(definition: &Definition, layers: &[Layer], machine: &Machine) -> Vec<Input> {
    let mut spans = Spans::default();
    layers.iter().for_each(|layer| spans.layer(layer));
    definition.blends.iter().for_each(|blend| spans.mix(blend.into()));
    for parameter in &definition.parameters {
        match parameter {
            Parameter::Float { name, default, .. } => spans.reach(name, *default),
            Parameter::Int { name, default, .. } => spans.reach(name, *default),
            _ => {}
        }
    }
    let parameters = machine.parameters().map(|id| {
        let kind = match id {
            ParameterId::Float(_) => "float",
            ParameterId::Int(_) => "int",
            ParameterId::Bool(_) => "bool",
            _ => "trigger",
        };
        (machine.name(id), kind)
    });
    let guards = machine.guards().map(|id| (machine.name(id), "guard"));
    let input = |(name, kind): (Option<&str>, _)| {
        let name = name.unwrap_or_default();
        Input { name: name.to_owned(), kind, range: spans.range(name, kind == "int") }
    };
    parameters.chain(guards).map(input).collect()
}

/// For each parameter, the least and the greatest value that matter. Zero always does.
#[derive(Default)]
struct Spans<'a>(HashMap<&'a str, [f64; 2]>);

impl<'a> Spans<'a> {
    fn range(&self, name: &str, is_whole: bool) -> [f64; 2] {
        match self.0.get(name) {
            None | Some([0.0, 0.0]) => [0.0, 1.0],
            Some(&span) if is_whole => span,
            Some(&span) => span.map(rounded_outwards),
        }
    }

    fn reach(&mut self, name: &'a str, value: impl Into<f64>) {
        let ([least, most], value) = (self.0.entry(name).or_default(), value.into());
        (*least, *most) = (least.min(value), most.max(value));
    }

    /// A slider has to get to both sides of a threshold.
    fn cross(&mut self, name: &'a str, threshold: f32) {
        self.reach(name, if threshold == 0.0 { 1.0 } else { f64::from(threshold) * 1.25 });
    }

    fn layer(&mut self, Layer { written, .. }: &'a Layer) {
        written.weight_param.iter().for_each(|name| self.reach(name, 1));
        for state in &written.states {
            state.speed_param.iter().for_each(|name| self.reach(name, 2));
            state.on_enter.iter().chain(&state.on_exit).for_each(|action| self.action(action));
            let phases = state.phase_param.iter().chain(&state.offset_param);
            phases.for_each(|name| self.reach(name, 1));
            self.mix(state.into());
        }
        for transition in &written.transitions {
            transition.conditions.iter().for_each(|condition| self.condition(condition));
            transition.actions.iter().for_each(|action| self.action(action));
        }
    }

    fn mix(&mut self, mix: Mix<'a>) {
        match mix {
            Mix::Line(line) => {
                line.points.iter().for_each(|point| self.reach(&line.param, point.at))
            }
            Mix::Plane(plane) => {
                plane.points.iter().for_each(|point| self.reach(&plane.x, point.at.0));
                plane.points.iter().for_each(|point| self.reach(&plane.y, point.at.1));
            }
            Mix::Select(select) => self.reach(&select.param, select.options.len() as f64 - 1.0),
            Mix::None => {}
        }
    }

    fn condition(&mut self, condition: &'a Condition) {
        match condition {
            Condition::FloatLessThan { param, threshold: 0.0 } => {
                self.reach(param, -1);
                self.reach(param, 1);
            }
            Condition::FloatGreaterThan { param, threshold }
            | Condition::FloatLessThan { param, threshold } => self.cross(param, *threshold),
            Condition::IntEquals { param, value } | Condition::IntNotEquals { param, value } => {
                self.reach(param, *value);
            }
            Condition::IntGreaterThan { param, value } => {
                [*value, value.saturating_add(1)].into_iter().for_each(|at| self.reach(param, at));
            }
            Condition::IntLessThan { param, value } => {
                [value.saturating_sub(1), *value].into_iter().for_each(|at| self.reach(param, at));
            }
            Condition::Any(list) | Condition::All(list) => {
                list.iter().for_each(|inner| self.condition(inner));
            }
            Condition::Not(inner) => self.condition(inner),
            _ => {}
        }
    }

    fn action(&mut self, action: &'a Action) {
        match action {
            Action::SetFloat { param, value } => self.reach(param, *value),
            Action::SetInt { param, value } => self.reach(param, *value),
            _ => {}
        }
    }
}

/// To one significant digit, away from zero, forgiving what an `f32` adds to a round number.
fn rounded_outwards(value: f64) -> f64 {
    if value == 0.0 {
        return 0.0;
    }
    let unit = 10_f64.powf(value.abs().log10().floor());
    let rounded = (value.abs() / unit - 1e-6).ceil() * unit;
    format!("{rounded:.0e}").parse().unwrap_or(rounded).copysign(value)
}
