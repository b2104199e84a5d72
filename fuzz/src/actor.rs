//! A character that follows a plan.

use std::fmt::Write;
use std::hint::black_box;

use bitanim::{
    Control, Crowd, Error, Event, FloatId, GuardId, Host, Instance, LayerId, Machine, ParameterId,
    Rig, StateId, View,
};

use crate::plan::{Plan, Step};
use crate::{checks, drawing};

/// Where a character's state came from, which decides what can be asked of it.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    /// The compiler and the API. Every number makes sense, and a snapshot brings back the same pose.
    Honest,
    /// A forged snapshot on an honest machine. Weights are in range, and nothing becomes NaN.
    ForgedSnapshot,
    /// A forged blob, or storage that was written over. Every call returns.
    Forged,
}

/// An instance with its pose memory, if the machine has clips.
pub struct Actor<'a> {
    machine: &'a Machine<'a>,
    rig: Option<&'a Rig<'a>>,
    origin: Origin,
    instance: Instance<Vec<u32>>,
    memory: Vec<f32>,
    scratch: Vec<f32>,
}

impl<'a> Actor<'a> {
    /// A character whose host plays the clips.
    pub fn new(machine: &'a Machine<'a>, origin: Origin) -> Option<Self> {
        let instance = Instance::with_storage(machine, vec![0; machine.instance_words()]);
        let instance = origin.allow(instance)?;
        Some(Self { machine, rig: None, origin, instance, memory: vec![], scratch: vec![] })
    }

    /// A character that is posed.
    pub fn posed(rig: &'a Rig<'a>, origin: Origin) -> Option<Self> {
        let (memory, scratch) = (vec![0.0; rig.memory_len()], vec![0.0; rig.scratch_len()]);
        Some(Self { rig: Some(rig), memory, scratch, ..Self::new(rig.machine(), origin)? })
    }

    /// Takes every step, and shows the character at the end.
    pub fn follow(&mut self, plan: Plan) {
        plan.steps().for_each(|step| self.take(step));
        self.pose();
        if let Some(view) = self.origin.allow(self.instance.view(self.machine)) {
            write!(String::new(), "{view:?}").expect("the dump is whole");
        }
    }

    fn take(&mut self, step: Step) {
        match step.verb % 16 {
            0..=4 => self.tick_with(self.dt(step), step.subject),
            5 => self.tick_in_a_crowd(step),
            6..=11 => _ = self.control().map(|mut control| steer(&mut control, step)),
            12 => self.draw(step),
            13 => self.round_trip(),
            14 if self.origin == Origin::Forged => self.write_over(step),
            14 => self.tick(self.dt(step)),
            _ => match step.value % 8 {
                0 => self.memory.clear(),
                1 => _ = self.instance.reset(self.machine),
                2 => _ = self.instance.start_in(self.machine, any_state(self.machine, step)),
                _ => self.tick(0.016),
            },
        }
    }

    /// Root motion mixes a long tick in hundreds of steps, so a posed character gets few of them.
    fn dt(&self, step: Step) -> f32 {
        let may_be_long = self.rig.is_none() || step.subject % 16 == 15;
        if may_be_long { step.number() } else { step.number().clamp(-1.0, 0.125) }
    }

    /// Sets parameters, and tells it to `play` or `finish`.
    pub fn control(&mut self) -> Result<Control<'_>, Error> {
        self.instance.control(self.machine)
    }

    /// Ticks, with a host that only listens.
    pub fn tick(&mut self, dt: f32) {
        self.tick_with(dt, 0);
    }

    fn tick_with(&mut self, dt: f32, whim: u8) {
        let host = &mut Meddler { whim, origin: self.origin };
        let motion = match self.rig {
            Some(rig) => rig
                .tick(&mut self.instance, &mut self.memory, &mut self.scratch, dt, host)
                .map(Some),
            None => self.instance.tick(self.machine, dt, host).map(|()| None),
        };
        if !(0.0..=f32::MAX).contains(&dt) {
            assert_eq!(motion.err(), Some(Error::BadTime));
        } else if let Some(Some(motion)) = self.origin.allow(motion) {
            self.origin.require_numbers("root motion", &motion.translation);
            self.origin.require_numbers("root motion", &motion.rotation);
        }
        if let Some(view) = self.origin.allow(self.instance.view(self.machine)) {
            view.layers().for_each(|layer| {
                checks::layer(self.machine, self.rig.map(Rig::clips), layer, self.origin)
            });
        }
    }

    /// A copy that is set and ticked in a crowd ends as one that is set and ticked alone.
    fn tick_in_a_crowd(&mut self, step: Step) {
        let (mut alone, mut members) = (self.instance.clone(), vec![self.instance.clone(); 2]);
        let float = FloatId::from_index(step.among(self.machine.parameters().len()));
        let (value, dt) = (step.varied(1).number(), step.number());
        let Some(mut crowd) = self.origin.allow(Crowd::new(self.machine, &mut members)) else {
            return;
        };
        let together = (crowd.set_float(float, &[0.5, value]), crowd.tick(dt, &mut ()));
        let set = alone.control(self.machine).and_then(|mut it| it.set_float(float, value));
        let apart = (set, alone.tick(self.machine, dt, &mut ()));
        let is_alike =
            (together.0.is_ok(), together.1) == (apart.0.is_ok(), apart.1) && members[1] == alone;
        assert!(
            is_alike || self.origin == Origin::Forged,
            "{together:?} in a crowd, {apart:?} alone"
        );
    }

    fn draw(&mut self, step: Step) {
        if let (Some(rig), Some(_)) = (self.rig, self.pose()) {
            drawing::draw(
                rig,
                (&self.instance, &self.memory),
                &mut self.scratch,
                step,
                self.origin,
            );
        }
    }

    /// Blends the local pose, takes it to model space, and returns a copy.
    pub fn pose(&mut self) -> Option<Vec<f32>> {
        let rig = self.rig?;
        let pose = self.origin.allow(rig.pose(&self.instance, &self.memory, &mut self.scratch))?;
        checks::pose(rig.clips(), pose, self.origin);
        Some(pose.to_vec())
    }

    /// A portable snapshot.
    pub fn save(&self) -> Option<Vec<u8>> {
        let mut out = vec![0; self.rig.map_or(self.machine.snapshot_len(), Rig::snapshot_len)];
        let length = self.origin.allow(match self.rig {
            Some(rig) => rig.save(&self.instance, &self.memory, &mut out),
            None => self.instance.save(self.machine, &mut out),
        })?;
        out.truncate(length);
        Some(out)
    }

    /// Goes back to a snapshot, and counts what was lost. A refusal must change nothing.
    pub fn restore(&mut self, snapshot: &[u8]) -> Result<usize, Error> {
        let (before, mut losses) = (self.instance.clone(), 0);
        let on_loss = |_| losses += 1;
        let outcome = match self.rig {
            Some(rig) => rig.restore(&mut self.instance, &mut self.memory, snapshot, on_loss),
            None => self.instance.restore(self.machine, snapshot, on_loss),
        };
        assert!(outcome.is_ok() || self.origin == Origin::Forged || self.instance == before);
        outcome.map(|()| losses)
    }

    fn round_trip(&mut self) {
        let (pose, Some(snapshot)) = (self.pose(), self.save()) else { return };
        let losses = self.origin.allow(self.restore(&snapshot));
        if self.origin == Origin::Honest {
            assert_eq!(losses, Some(0), "a snapshot of the same machine loses nothing");
            assert_eq!(self.pose(), pose, "a snapshot brings back the same pose");
        }
    }

    /// Puts any bits into the instance or the pose memory, past the header that identifies it.
    fn write_over(&mut self, step: Step) {
        let bits = |old: u32| match step.value {
            0..128 => step.number().to_bits(),
            128..192 => old ^ 1 << (step.value % 32),
            192.. => u32::from(step.value % 32).wrapping_sub(8),
        };
        // A step has only a byte for the place, so a longer run reaches what lies further in.
        let (start, run) = (1 + usize::from(step.subject), 1 << (3 * (step.verb >> 6)));
        if step.verb & 16 == 0 {
            let mut words = self.instance.words().to_vec();
            words.iter_mut().skip(start).take(run).for_each(|word| *word = bits(*word));
            self.instance = Instance::from_words(words);
        } else {
            let floats = self.memory.iter_mut().skip(start).take(run);
            floats.for_each(|float| *float = f32::from_bits(bits(float.to_bits())));
        }
    }
}

fn any_state(machine: &Machine, step: Step) -> StateId {
    StateId::from_index(step.among(machine.layers().map(|it| machine.states(it).len()).sum()))
}

/// One call that a game might make. It is refused if its id or its number is a bad one.
fn steer(control: &mut Control, step: Step) -> Result<(), Error> {
    let machine = control.view().machine().clone();
    let parameter = machine.parameters().nth(step.among(machine.parameters().len()).into());
    match parameter {
        _ if step.verb.is_multiple_of(2) => control.play(any_state(&machine, step), step.number()),
        Some(ParameterId::Float(id)) => control.set_float(id, step.number()),
        Some(ParameterId::Int(id)) => control.set_int(id, step.number() as i32),
        Some(ParameterId::Bool(id)) => control.set_bool(id, step.value % 2 == 1),
        Some(ParameterId::Trigger(id)) if step.value % 8 == 7 => control.cancel(id),
        Some(ParameterId::Trigger(id)) => control.fire(id),
        _ => control.finish(LayerId::from_index((step.value % 4).into())),
    }
}

/// A host whose hooks steer the character in the middle of a tick, as its whim has it.
struct Meddler {
    whim: u8,
    origin: Origin,
}

impl Meddler {
    fn meddle(&self, hook: u8, control: &mut Control, state: StateId) {
        if self.whim % 8 == hook {
            let subject = self.whim.wrapping_add(state.index() as u8);
            _ = steer(control, Step { verb: self.whim >> 3, subject, value: subject });
        }
    }
}

impl Host for Meddler {
    fn update(&mut self, control: &mut Control, state: StateId, _: f32) {
        self.meddle(1, control, state);
    }

    fn exit(&mut self, control: &mut Control, state: StateId) {
        self.meddle(2, control, state);
    }

    fn enter(&mut self, control: &mut Control, state: StateId) {
        self.meddle(3, control, state);
    }

    fn guard(&mut self, view: View, guard: GuardId) -> bool {
        black_box(view.machine().name(guard));
        self.whim >> (guard.index() % 8) & 1 == 1
    }

    fn event(&mut self, event: Event) {
        if let Event::Clip { weight, strength, count, .. } = event {
            self.origin.require_weight("an event's strength", strength);
            self.origin.require_weight("an event's weight", weight);
            assert_ne!(count, 0);
        }
    }
}
