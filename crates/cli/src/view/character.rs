//! The one character that the viewer runs. A clone of it is a raw snapshot.

use bitanim::{Control, Error, Event, GuardId, Host, Instance, LayerId, Loss, ParameterId};
use bitanim::{StateId, View};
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
    /// The layers that will `play` in the next tick.
    played: Vec<LayerId>,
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
            played: Vec::new(),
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
            + size_of_val(&self.taken[..])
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
        let layer: LayerId = build.machine().id(layer)?;
        self.instance.control(build.machine())?.play((layer, state), PLAY_SECONDS)?;
        if !self.played.contains(&layer) {
            self.played.push(layer);
        }
        Ok(())
    }

    pub fn tick(&mut self, build: &Build, dt: f32) -> Result<Vec<Mark>, Error> {
        let Self { instance, memory, guards, taken, played, place } = self;
        let mut host = Observer { build, guards, taken, played, ways: vec![], marks: vec![] };
        match build.shared.rig() {
            Some(rig) => {
                place.follow(rig.tick(instance, memory, &mut build.scratch(), dt, &mut host)?);
            }
            None => instance.tick(build.machine(), dt, &mut host)?,
        }
        let marks = host.marks;
        played.clear();
        Ok(marks)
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
            next.played.extend(was.filter(|was| self.played.contains(was)).map(|_| layer));
        }
        Ok((next, losses))
    }
}

/// The host. The runtime does not say which transition it took, so this works that out.
struct Observer<'a> {
    build: &'a Build,
    guards: &'a [bool],
    taken: &'a mut [Taken],
    played: &'a [LayerId],
    /// The ways out of the state that is being left, the likeliest first.
    ways: Vec<usize>,
    marks: Vec<Mark>,
}

impl Host for Observer<'_> {
    /// Nothing has changed in this layer yet, so its conditions stand as the runtime saw them.
    fn exit(&mut self, control: &mut Control, state: StateId) {
        self.ways.clear();
        let (view, layers) = (control.view(), &self.build.layers[..]);
        let mut unplayed = view.layers().filter(|live| !self.played.contains(&live.id()));
        let Some(live) = unplayed.find(|live| live.state() == state) else { return };
        let judge = Judge { layers, view, guards: self.guards, taken: self.taken };
        let mut ways = layers[usize::from(live.id().index())].leaving(state);
        ways.sort_by_key(|(_, way)| {
            !(judge.is_enabled(live, way) && judge.has_later_partners(live, way))
        });
        self.ways.extend(ways.into_iter().map(|(index, _)| index));
    }

    fn transition(&mut self, _: &mut Control, _: StateId, to: StateId) {
        let Some(index) = self.build.machine().layer_of(to).map(LayerId::index) else { return };
        let layer = &self.build.layers[usize::from(index)];
        let arrives = |&way: &usize| layer.destinations[way] == layer.index_of(to);
        let transition = self.ways.iter().copied().find(arrives);
        let written = transition.map(|way| &layer.written.transitions[way]);
        let protection = written.filter(|way| !way.interruptible).map(|way| way.priority);
        self.taken[usize::from(index)] = Taken { transition, protection };
    }

    fn guard(&mut self, _: View, guard: GuardId) -> bool {
        self.guards[usize::from(guard.index())]
    }

    fn event(&mut self, event: Event) {
        let (event, weight) = match event {
            Event::Emit { event, .. } => (event, 1.0),
            Event::Clip { event, weight, .. } => (event, weight),
            _ => return,
        };
        let name = self.build.machine().name(event).unwrap_or_default().to_owned();
        self.marks.push(Mark { name, strength: weight });
    }
}
