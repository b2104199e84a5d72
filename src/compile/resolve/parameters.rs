//! Parameters and their types, guards, and the actions that set parameters.

use alloc::vec::Vec;
use core::mem::discriminant;

use super::resolver::Resolver;
use super::written::placed;
use crate::compile::Place;
use crate::compile::model::{Action, Parameter, ParameterKind};
use crate::definition::{self, Code, Lifetime};
use crate::limits;

impl<'a> Resolver<'a> {
    pub fn declare_parameters(&mut self, parameters: &'a [definition::Parameter]) {
        use definition::Parameter::{Bool, Float, Int, Trigger};
        for (parameter, place) in placed(parameters, Place::default().field("parameters")) {
            let (name, kind) = match parameter {
                Float { name, default, .. } => {
                    (name, ParameterKind::Float(self.report.finite(*default, &place, "default")))
                }
                Int { name, default } => (name, ParameterKind::Int(*default)),
                Bool { name, default } => (name, ParameterKind::Bool(*default)),
                Trigger { name, lifetime } => {
                    self.check_lifetime(*lifetime, &place);
                    (name, ParameterKind::Trigger(*lifetime))
                }
            };
            let index = self.add_parameter(name, kind, place.field("name"));
            if let Float { smoothing, .. } = *parameter {
                self.model.parameters[index].smoothing =
                    self.report.not_negative(smoothing, &place, "smoothing");
            }
        }
    }

    fn check_lifetime(&mut self, lifetime: Lifetime, owner: &Place) {
        if let Lifetime::Seconds(seconds) = lifetime
            && !(seconds.is_finite() && seconds > 0.0)
        {
            let message = format_args!("a lifetime must be finite and above 0, but is {seconds:?}");
            self.report.bad_value(&owner.field("lifetime").index(0), message);
        }
    }

    fn add_parameter(&mut self, name: &'a str, kind: ParameterKind, place: Place) -> usize {
        let index = self.parameters.declare(name, &place, &mut self.report);
        self.report.within(index + 1, limits::PARAMETERS, "parameters", &place);
        self.model.parameters.push(Parameter { name, kind, smoothing: 0.0, place });
        index
    }

    /// The parameter of this name, which is made a `kind` if this is its first use.
    fn parameter(&mut self, name: &'a str, kind: ParameterKind, place: Place) -> usize {
        let Some(index) = self.parameters.get(name) else {
            return self.add_parameter(name, kind, place);
        };
        let Parameter { kind: known, place: ref first, .. } = self.model.parameters[index];
        if discriminant(&known) != discriminant(&kind) {
            let (here, there) = (type_name(kind), type_name(known));
            let message =
                format_args!("{name:?} is used as {here} here, but is {there} at {first}");
            self.report.error(Code::TypeConflict, &place, message);
        }
        index
    }

    pub fn float(&mut self, name: &'a str, owner: &Place, field: &'static str) -> usize {
        self.parameter(name, ParameterKind::Float(0.0), owner.field(field))
    }

    pub fn int(&mut self, name: &'a str, owner: &Place) -> usize {
        self.parameter(name, ParameterKind::Int(0), owner.field("param"))
    }

    pub fn flag(&mut self, name: &'a str, owner: &Place) -> usize {
        self.parameter(name, ParameterKind::Bool(false), owner.field("param"))
    }

    pub fn trigger(&mut self, name: &'a str, owner: &Place) -> usize {
        self.parameter(name, ParameterKind::Trigger(Lifetime::Tick), owner.field("param"))
    }

    pub fn guard(&mut self, name: &'a str, place: Place) -> usize {
        let index = self.guards.intern(name, &place, &mut self.report);
        self.report.within(index + 1, limits::NAMES, "guards", &place);
        if index == self.guarded_at.len() {
            self.guarded_at.push(place);
        }
        index
    }

    /// A script sets guards and parameters alike, by name, so the two cannot share one.
    pub fn check_guard_names(&mut self) {
        for (name, place) in self.guards.list.iter().zip(&self.guarded_at) {
            if let Some(index) = self.parameters.get(name) {
                let Parameter { kind, place: first, .. } = &self.model.parameters[index];
                let there = type_name(*kind);
                let message =
                    format_args!("{name:?} is used as a guard here, but is {there} at {first}");
                self.report.error(Code::TypeConflict, place, message);
            }
        }
    }

    pub fn actions(&mut self, actions: &'a [definition::Action], list: Place) -> Vec<Action> {
        if !self.report.within(actions.len(), limits::ACTIONS, "actions in one list", &list) {
            return Vec::new();
        }
        placed(actions, list).filter_map(|(action, place)| self.action(action, &place)).collect()
    }

    fn action(&mut self, action: &'a definition::Action, place: &Place) -> Option<Action> {
        use definition::Action::{Emit, SetBool, SetFloat, SetInt};
        if let SetBool { param, .. } | SetInt { param, .. } | SetFloat { param, .. } = action
            && let Some(index) = self.parameters.get(param)
            && let ParameterKind::Trigger(_) = self.model.parameters[index].kind
        {
            let first = &self.model.parameters[index].place;
            let message =
                format_args!("an action cannot set {param:?}, which is a trigger at {first}");
            self.report.error(Code::TypeConflict, &place.field("param"), message);
            return None;
        }
        Some(match action {
            Emit(name) => Action::Emit(self.event(name, &place.index(0))),
            SetBool { param, value } => Action::SetBool(self.flag(param, place), *value),
            SetInt { param, value } => Action::SetInt(self.int(param, place), *value),
            SetFloat { param, value } => Action::SetFloat(
                self.float(param, place, "param"),
                self.report.finite(*value, place, "value"),
            ),
        })
    }
}

fn type_name(kind: ParameterKind) -> &'static str {
    match kind {
        ParameterKind::Float(_) => "a float",
        ParameterKind::Int(_) => "an int",
        ParameterKind::Bool(_) => "a bool",
        ParameterKind::Trigger(_) => "a trigger",
    }
}
