//! The running machine: its clock, the page's commands, and reloads.

use std::sync::Arc;
use std::time::{Instant, SystemTime};

use bitanim::{Error, GuardId};
use bitanim_assets::Diagnostic;

use super::build::Build;
use super::character::Character;
use super::command::{Command, Edit};
use super::history::{History, Moment};
use super::watch::Save;
use crate::console::{self, printable};

/// The length of a step, and the most that any tick takes.
const STEP_SECONDS: f64 = 1.0 / 60.0;
/// The clock runs only while a page asks for frames, so a longer gap counts as this much.
const LONGEST_GAP_SECONDS: f64 = 0.25;
const RATES: std::ops::RangeInclusive<f64> = 0.01..=16.0;

pub struct Session {
    pub build: Arc<Build>,
    /// Changes with each reload. It starts from the date, so that a page sees a new server too.
    pub version: u64,
    /// What the last reload could not carry over.
    pub losses: Vec<String>,
    /// Why the latest save was refused, if it was.
    pub errors: Vec<Diagnostic>,
    pub character: Character,
    pub history: History,
    pub time: f64,
    pub rate: f64,
    pub is_paused: bool,
    caught_up: Instant,
}

impl Session {
    pub fn new(build: Build) -> Result<Self, Error> {
        let mut session = Self {
            character: Character::new(&build)?,
            build: Arc::new(build),
            version: SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_millis() as u64,
            losses: Vec::new(),
            errors: Vec::new(),
            history: History::default(),
            time: 0.0,
            rate: 1.0,
            is_paused: false,
            caught_up: Instant::now(),
        };
        session.start_history();
        Ok(session)
    }

    pub fn obey(&mut self, command: Command) -> Result<(), Error> {
        match command {
            Command::Pause(is_paused) => {
                (self.is_paused, self.caught_up) = (is_paused, Instant::now());
            }
            Command::Rate(rate) if RATES.contains(&rate) => self.rate = rate,
            Command::Rate(_) => return Err(Error::BadTime),
            Command::Step => self.step()?,
            Command::Seek(time) => self.seek(time),
            Command::Restart => {
                (self.character, self.time) = (Character::new(&self.build)?, 0.0);
                self.start_history();
            }
            Command::Edit(edit) => {
                self.edit(edit)?;
                self.history.forget_after(self.time);
            }
        }
        Ok(())
    }

    /// Ticks through the time that has passed since the last call.
    pub fn catch_up(&mut self) -> Result<(), Error> {
        let earlier = std::mem::replace(&mut self.caught_up, Instant::now());
        let gap = (self.caught_up - earlier).as_secs_f64().min(LONGEST_GAP_SECONDS);
        let seconds = if self.is_paused { 0.0 } else { gap * self.rate };
        let ticks = (seconds / STEP_SECONDS).ceil();
        (0..ticks as u32).try_for_each(|_| self.tick(seconds / ticks))
    }

    /// Swaps a good save in. A broken one leaves the machine running.
    pub fn reload(&mut self, save: Save) {
        match save {
            Ok(build) => {
                if let Err(error) = self.swap(build) {
                    console::say(format_args!("error: cannot reload: {error}"));
                }
            }
            Err(errors) if errors == self.errors => {}
            Err(errors) => {
                console::show(&errors);
                self.errors = errors;
            }
        }
    }

    fn swap(&mut self, build: Build) -> Result<(), Error> {
        (self.character, self.losses) = self.character.reloaded(&self.build, &build)?;
        self.build = Arc::new(build);
        self.version += 1;
        self.errors.clear();
        // Raw snapshots fit only the machine that made them.
        self.start_history();
        console::say(format_args!("reloaded {}", printable(&self.build.file_name)));
        self.losses.iter().for_each(|loss| console::say(format_args!("  {}", printable(loss))));
        Ok(())
    }

    fn edit(&mut self, edit: Edit) -> Result<(), Error> {
        let (character, machine) = (&mut self.character, self.build.machine());
        match edit {
            Edit::Set(name, value) => character.set(&self.build, &name, value),
            Edit::Fire(name) => character.instance.control(machine)?.fire(name.as_str()),
            Edit::Finish(layer) => character.instance.control(machine)?.finish(layer.as_str()),
            Edit::Play(layer, state) => character.play(&self.build, &layer, &state),
            Edit::Guard(name, value) => (machine.id(name.as_str()))
                .map(|guard: GuardId| character.guards[usize::from(guard.index())] = value),
        }
    }

    /// In the past, a step follows what was recorded.
    fn step(&mut self) -> Result<(), Error> {
        self.is_paused = true;
        match self.history.after(self.time) {
            Some(&Moment { time, .. }) => self.seek(time),
            None => self.tick(STEP_SECONDS)?,
        }
        Ok(())
    }

    fn seek(&mut self, time: f64) {
        self.is_paused = true;
        if let Some(moment) = self.history.nearest(time) {
            (self.character, self.time) = (moment.character.clone(), moment.time);
        }
    }

    fn tick(&mut self, dt: f64) -> Result<(), Error> {
        let marks = self.character.tick(&self.build, dt as f32)?;
        self.history.forget_after(self.time);
        self.time += dt;
        self.history.record(self.time, self.character.clone(), marks);
        Ok(())
    }

    fn start_history(&mut self) {
        self.history.clear();
        self.history.record(self.time, self.character.clone(), Vec::new());
    }
}
