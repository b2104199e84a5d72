//! Takes a script's steps on the real runtime.

use std::io;

use bitanim::{Event, GuardId, Host, Instance, RootMotion, SharedMachine, View};
use bitanim_assets::script::Command;

use super::frame::Frame;
use super::plan::Step;
use crate::failure::Outcome;

/// Shows a run as it goes.
pub trait Printer {
    /// Called before any command but `tick` is obeyed.
    fn command(&mut self, command: &Command) -> io::Result<()>;
    fn tick(&mut self, dt: f32, frame: &Frame) -> io::Result<()>;
    fn end(&mut self) -> io::Result<()>;
}

/// All that `save` keeps.
#[derive(Clone)]
struct Character {
    instance: Instance<Vec<u32>>,
    memory: Vec<f32>,
    guards: Vec<bool>,
}

struct Player<'a> {
    shared: &'a SharedMachine,
    character: Character,
    saved: Character,
    scratch: Vec<f32>,
    with_pose: bool,
}

struct Listener<'a> {
    guards: &'a [bool],
    events: Vec<Event>,
}

impl Host for Listener<'_> {
    fn guard(&mut self, _: View, guard: GuardId) -> bool {
        self.guards[usize::from(guard.index())]
    }

    fn event(&mut self, event: Event) {
        self.events.push(event);
    }
}

/// Plays the steps on a new character.
pub fn play(
    shared: &SharedMachine,
    steps: &[(&Command, Step)],
    with_pose: bool,
    mut printer: impl Printer,
) -> Outcome {
    let (machine, rig) = (shared.machine(), shared.rig());
    let character = Character {
        instance: Instance::with_storage(machine, vec![0; machine.instance_words()])?,
        memory: vec![0.0; rig.map_or(0, |rig| rig.memory_len())],
        guards: vec![false; machine.guards().len()],
    };
    let scratch = vec![0.0; rig.map_or(0, |rig| rig.scratch_len())];
    let mut player = Player { shared, saved: character.clone(), character, scratch, with_pose };
    for &(command, step) in steps {
        if !matches!(step, Step::Tick(..)) {
            printer.command(command)?;
        }
        player.take(step, &mut printer)?;
    }
    Ok(printer.end()?)
}

impl Player<'_> {
    fn take(&mut self, step: Step, printer: &mut impl Printer) -> Outcome {
        let mut control = self.character.instance.control(self.shared.machine())?;
        match step {
            Step::SetFloat(id, value) => control.set_float(id, value)?,
            Step::SetInt(id, value) => control.set_int(id, value)?,
            Step::SetBool(id, value) => control.set_bool(id, value)?,
            Step::SetGuard(id, value) => self.character.guards[usize::from(id.index())] = value,
            Step::Fire(trigger) => control.fire(trigger)?,
            Step::Finish(layer) => control.finish(layer)?,
            Step::Play(state, seconds) => control.play(state, seconds)?,
            Step::Tick(dt, count) => {
                for _ in 0..count {
                    printer.tick(dt, &self.tick(dt)?)?;
                }
            }
            Step::Save => self.saved.clone_from(&self.character),
            Step::Restore => self.character.clone_from(&self.saved),
        }
        Ok(())
    }

    fn tick(&mut self, dt: f32) -> Result<Frame<'_>, bitanim::Error> {
        let (machine, rig) = (self.shared.machine(), self.shared.rig());
        let Character { instance, memory, guards } = &mut self.character;
        let mut host = Listener { guards, events: Vec::new() };
        let travel = match rig {
            Some(rig) => rig.tick(instance, memory, &mut self.scratch, dt, &mut host)?,
            None => instance.tick(machine, dt, &mut host).map(|()| RootMotion::default())?,
        };
        let mut frame = Frame::new(instance.view(machine)?, &host.events, travel);
        if let Some(rig) = rig.filter(|_| self.with_pose) {
            frame.add_pose(rig.clips(), rig.pose(instance, memory, &mut self.scratch)?)?;
        }
        Ok(frame)
    }
}
