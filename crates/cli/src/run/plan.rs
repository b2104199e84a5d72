//! Turns a script's names into ids, so that every mistake shows before the first tick.

use bitanim::compile::name_hint;
use bitanim::definition::Code;
use bitanim::{
    BoolId, FloatId, GuardId, Id, IntId, LayerId, Machine, ParameterId, StateId, TriggerId, limits,
};
use bitanim_assets::Diagnostic;
use bitanim_assets::script::{Command, Script, Value, Word};

/// A command that the machine will accept.
#[derive(Clone, Copy)]
pub enum Step {
    SetFloat(FloatId, f32),
    SetInt(IntId, i32),
    SetBool(BoolId, bool),
    SetGuard(GuardId, bool),
    Fire(TriggerId),
    Finish(LayerId),
    Play(StateId, f32),
    Tick(f32, u32),
    Save,
    Restore,
}

/// Each command with its step, or all the errors.
pub fn plan<'s>(
    script: &'s Script,
    machine: &Machine,
) -> Result<Vec<(&'s Command, Step)>, Vec<Diagnostic>> {
    let planner = Planner { script, machine };
    let (mut steps, mut errors) = (Vec::new(), Vec::new());
    for command in script.commands() {
        match planner.step(command) {
            Ok(step) => steps.push((command, step)),
            Err(error) => errors.push(error),
        }
        if errors.len() == limits::ERRORS {
            break;
        }
    }
    if errors.is_empty() { Ok(steps) } else { Err(errors) }
}

struct Planner<'a> {
    script: &'a Script,
    machine: &'a Machine<'a>,
}

impl<'a> Planner<'a> {
    fn step(&self, command: &Command) -> Result<Step, Diagnostic> {
        Ok(match command {
            Command::Set { parameter, value, .. } => self.set(parameter, value)?,
            Command::Fire { trigger, .. } => Step::Fire(self.trigger(trigger)?),
            Command::Finish { layer, .. } => Step::Finish(self.layer(layer)?),
            Command::Play { layer, state, seconds, .. } => {
                Step::Play(self.state(self.layer(layer)?, state)?, *seconds)
            }
            Command::Tick { dt, count, .. } => Step::Tick(*dt, *count),
            Command::Save => Step::Save,
            Command::Restore => Step::Restore,
            _ => unreachable!("the script reader and the player know the same commands"),
        })
    }

    fn set(&self, name: &Word, value: &Value) -> Result<Step, Diagnostic> {
        let machine = self.machine;
        let (step, wanted) = match machine.id(name.as_str()) {
            Ok(ParameterId::Bool(id)) => (
                value.as_bool().map(|it| Step::SetBool(id, it)),
                "a bool, so it takes true or false",
            ),
            Ok(ParameterId::Float(id)) => {
                (value.as_float().map(|it| Step::SetFloat(id, it)), "a float, so it takes a number")
            }
            Ok(ParameterId::Int(id)) => {
                let step = value.as_int().map(|it| Step::SetInt(id, it));
                (step, "an int, so it takes a whole number that fits in 32 bits")
            }
            Ok(_) => return Err(self.conflict(name, name, "a trigger: use `fire`")),
            Err(_) => {
                let guard = machine.id(name.as_str()).map_err(|_| {
                    let known = [self.names(machine.parameters()), self.names(machine.guards())];
                    self.unknown("parameter", name, &known.concat())
                })?;
                let step = value.as_bool().map(|it| Step::SetGuard(guard, it));
                (step, "a guard, so it takes true or false")
            }
        };
        step.ok_or_else(|| self.conflict(value.word(), name, wanted))
    }

    fn trigger(&self, name: &Word) -> Result<TriggerId, Diagnostic> {
        self.machine.id(name.as_str()).map_err(|error| {
            if error == bitanim::Error::WrongType {
                return self.conflict(name, name, "not a trigger: use `set`");
            }
            let triggers = self.machine.parameters();
            let triggers = triggers.filter(|id| matches!(id, ParameterId::Trigger(_)));
            self.unknown("trigger", name, &self.names(triggers))
        })
    }

    fn layer(&self, name: &Word) -> Result<LayerId, Diagnostic> {
        let unknown = |_| self.unknown("layer", name, &self.names(self.machine.layers()));
        self.machine.id(name.as_str()).map_err(unknown)
    }

    fn state(&self, layer: LayerId, name: &Word) -> Result<StateId, Diagnostic> {
        let unknown = |_| self.unknown("state", name, &self.names(self.machine.states(layer)));
        self.machine.id((layer, name.as_str())).map_err(unknown)
    }

    fn names(&self, ids: impl Iterator<Item = impl Id>) -> Vec<&'a str> {
        ids.filter_map(|id| self.machine.name(id)).collect()
    }

    fn conflict(&self, at: &Word, name: &Word, what: &str) -> Diagnostic {
        self.script.error(at, Code::TypeConflict, format!("{:?} is {what}", name.as_str()))
    }

    fn unknown(&self, kind: &str, word: &Word, known: &[&str]) -> Diagnostic {
        let name = word.as_str();
        let hint = name_hint(name, known);
        self.script.error(word, Code::UnknownName, format!("unknown {kind} {name:?}{hint}"))
    }
}
