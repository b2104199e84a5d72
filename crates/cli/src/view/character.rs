//! The one character that the viewer runs. A clone of it is a raw snapshot.

use bitanim::{Error, Event, EventId, GuardId, Host, Instance, LayerId, Loss, ParameterId, View};
use serde::Serialize;

use super::build::Build;
use super::exits::{Judge, Taken};
use super::pose::Place;

/// How long a clicked state takes to fade in.
const PLAY_SECONDS: f32 = 0.2;

#[derive(Clone)]
pub struct Character {
    pub instance: Instance<Vec<u32>>,
    pub memory: Vec<f32>,
    pub guards: Vec<bool>,
    pub place: Place,
    /// One for each layer.
    pub taken: Vec<Taken>,
}

/// A clip's event, or an `Emit`.
#[derive(Clone, Serialize)]
pub struct Mark {
    pub name: String,
    strength: f32,
}

impl Character {
    pub fn new(build: &Build) -> Result<Self, Error> {
        let machine = build.machine();
        Ok(Self {
            instance: Instance::with_storage(machine, vec![0; machine.instance_words()])?,
            memory: vec![0.0; build.shared.rig().map_or(0, |rig| rig.memory_len())],
            guards: vec![false; machine.guards().len()],
            place: Place::default(),
            taken: vec![Taken::default(); build.layers.len()],
        })
    }

    pub fn judge<'a>(&'a self, build: &'a Build) -> Result<Judge<'a>, Error> {
        let view = self.instance.view(build.machine())?;
        Ok(Judge { layers: &build.layers, view, guards: &self.guards, taken: &self.taken })
    }

    /// What it takes besides its own size.
    pub fn heap_bytes(&self) -> usize {
        size_of_val(self.instance.words())
            + size_of_val(&self.memory[..])
            + size_of_val(&self.guards[..])
            + self
                .taken
                .iter()
                .map(|it| size_of::<Taken>() + size_of_val(&it.transitions[..]))
                .sum::<usize>()
    }

    pub fn set(&mut self, build: &Build, name: &str, value: f64) -> Result<(), Error> {
        let mut control = self.instance.control(build.machine())?;
        match build.machine().id(name)? {
            ParameterId::Float(id) => control.set_float(id, value as f32),
            ParameterId::Int(id) => control.set_int(id, value as i32),
            _ => control.set_bool(name, value != 0.0),
        }
    }

    pub fn play(&mut self, build: &Build, layer: &str, state: &str) -> Result<(), Error> {
        self.instance.control(build.machine())?.play((layer, state), PLAY_SECONDS)
    }

    pub fn tick(&mut self, build: &Build, dt: f32) -> Result<Vec<Mark>, Error> {
        let Self { instance, memory, guards, taken, place } = self;
        let mut host = Observer { build, guards, taken, moved: vec![], marks: vec![] };
        match build.shared.rig() {
            Some(rig) => {
                place.follow(rig.tick(instance, memory, &mut build.scratch(), dt, &mut host)?);
            }
            None => instance.tick(build.machine(), dt, &mut host)?,
        }
        Ok(host.marks)
    }

    /// The same character on a new build, and a line for each thing that it lost on the way.
    pub fn reloaded(&self, old: &Build, new: &Build) -> Result<(Self, Vec<String>), Error> {
        let (from, to) = (old.machine(), new.machine());
        let mut losses = Vec::new();
        let on_loss = |Loss { kind, name_hash, .. }| {
            losses.push(format!("{}: {kind}", from.name_of_hash(name_hash).unwrap_or_default()));
        };
        let mut next = Self { place: self.place, ..Self::new(new)? };
        let mut words = self.instance.words().to_vec();
        words.resize(words.len().max(to.instance_words()), 0);
        next.instance = Instance::from_words(words);
        if let Some((old, new)) = old.shared.rig().zip(new.shared.rig()) {
            next.memory.clone_from(&self.memory);
            new.reload(old, &mut next.instance, &mut next.memory, on_loss)?;
        } else {
            next.instance.reload(from, to, on_loss)?;
        }

        for (guard, value) in to.guards().zip(&mut next.guards) {
            let was: Option<GuardId> = to.name(guard).and_then(|name| from.id(name).ok());
            *value = was.is_some_and(|was| self.guards[usize::from(was.index())]);
        }
        for (layer, taken) in to.layers().zip(&mut next.taken) {
            let was: Option<LayerId> = to.name(layer).and_then(|name| from.id(name).ok());
            taken.protection = was.and_then(|was| self.taken[usize::from(was.index())].protection);
        }
        Ok((next, losses))
    }
}

/// The host, for one tick.
struct Observer<'a> {
    build: &'a Build,
    guards: &'a [bool],
    taken: &'a mut [Taken],
    /// The layers that have moved in this tick.
    moved: Vec<LayerId>,
    marks: Vec<Mark>,
}

impl Observer<'_> {
    fn enter(&mut self, layer: LayerId, transition: Option<u16>) {
        let index = usize::from(layer.index());
        if transition.is_none() || !self.moved.contains(&layer) {
            self.moved.push(layer);
            self.taken[index] = Taken::default();
        }
        if let Some(transition) = transition.map(usize::from) {
            self.taken[index]
                .add(transition, &self.build.layers[index].written.transitions[transition]);
        }
    }

    fn mark(&mut self, event: EventId, strength: f32) {
        let name = self.build.machine().name(event).unwrap_or_default().to_owned();
        self.marks.push(Mark { name, strength });
    }
}

impl Host for Observer<'_> {
    fn guard(&mut self, _: View, guard: GuardId) -> bool {
        self.guards[usize::from(guard.index())]
    }

    fn event(&mut self, event: Event) {
        match event {
            Event::Enter { layer, transition, .. } => self.enter(layer, transition),
            Event::Emit { event, .. } => self.mark(event, 1.0),
            Event::Clip { event, strength, .. } => self.mark(event, strength),
            _ => {}
        }
    }
}
