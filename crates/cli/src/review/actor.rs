//! A character that plays a probe.

use bitanim::pose::ClipSet;
use bitanim::{
    Error, GuardId, Host, Instance, LayerId, LayerView, ParameterId, Rig, StateId, View,
};

use super::probe::{ARMED, DESTINATION, Probe};
use super::settings::Setting;
use crate::measure::{Jolts, Ruler, TICK};

/// Why a probe would not compile, load or play.
pub type Trouble = Box<dyn std::error::Error + Send + Sync>;

/// Ten minutes. Of a longer stretch, only the end is played tick by tick.
const MOST_TICKS: usize = 36_000;
/// A cycle that takes longer than these seconds counts as standing still.
const LONGEST: f32 = 1e5;

/// What the host does in a tick.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cue {
    /// Keeps the transition from being taken.
    Hold,
    /// Gives no input, so only the clock can take it.
    Wait,
    /// Gives every input that it asks for.
    Go,
}

#[derive(Clone)]
pub struct Actor<'a> {
    rig: &'a Rig<'a>,
    layer: LayerId,
    destination: Option<StateId>,
    armed: Option<GuardId>,
    instance: Instance<Vec<u32>>,
    memory: Vec<f32>,
}

impl Probe {
    pub fn load<'a>(&'a self, clips: &ClipSet<'a>) -> Result<Rig<'a>, Trouble> {
        Ok(Rig::load_with_clips(&self.0, clips)?)
    }
}

impl<'a> Actor<'a> {
    /// It has shown the first frame of that source.
    pub fn new(
        rig: &'a Rig<'a>,
        source: usize,
        setting: &Setting,
        scratch: &mut [f32],
    ) -> Result<Self, Error> {
        let machine = rig.machine();
        let layer = machine.layers().last().ok_or(Error::BadId)?;
        let mut actor = Self {
            rig,
            layer,
            destination: machine.id((layer, DESTINATION)).ok(),
            armed: machine.id(ARMED).ok(),
            instance: Instance::with_storage(machine, vec![0; machine.instance_words()])?,
            memory: vec![0.0; rig.memory_len()],
        };
        actor.set(setting)?;
        actor.instance.start_in(machine, (layer, &*source.to_string()))?;
        actor.tick(0.0, Cue::Hold, scratch)?;
        Ok(actor)
    }

    /// Sets those that the probe reads.
    pub fn set(&mut self, setting: &Setting) -> Result<(), Error> {
        let machine = self.rig.machine();
        let mut control = self.instance.control(machine)?;
        setting.iter().try_for_each(|(name, &value)| match machine.id(name.as_str()) {
            Ok(ParameterId::Float(id)) => control.set_float(id, value),
            Ok(ParameterId::Int(id)) => control.set_int(id, value as i32),
            _ => Ok(()),
        })
    }

    /// Says whether the transition has been taken, in this tick or before.
    pub fn tick(&mut self, dt: f32, cue: Cue, scratch: &mut [f32]) -> Result<bool, Error> {
        let mut host = Prompter { armed: self.armed, cue };
        self.rig.tick(&mut self.instance, &mut self.memory, scratch, dt, &mut host)?;
        Ok(Some(self.layer()?.state()) == self.destination)
    }

    /// Changes the parameters and gives the cue to go. `see` gets each tick's number, the layer
    /// after it, and what the joints did in it.
    pub fn watch(
        &mut self,
        ruler: &Ruler,
        setting: &Setting,
        ticks: usize,
        scratch: &mut [f32],
        mut see: impl FnMut(usize, LayerView, Jolts),
    ) -> Result<(), Error> {
        let mut before = ruler.read(self.pose(scratch)?);
        self.set(setting)?;
        for tick in 0..ticks {
            self.tick(TICK, Cue::Go, scratch)?;
            let after = ruler.read(self.pose(scratch)?);
            see(tick, self.layer()?, ruler.between(&before, &after));
            before = after;
        }
        Ok(())
    }

    pub fn pose<'s>(&self, scratch: &'s mut [f32]) -> Result<&'s [f32], Error> {
        Ok(self.rig.pose(&self.instance, &self.memory, scratch)?)
    }

    /// The layer under review.
    pub fn layer(&self) -> Result<LayerView<'_>, Error> {
        self.instance.view(self.rig.machine())?.layer(self.layer)
    }

    /// The seconds in which every layer of a new actor shows all that it has.
    pub fn cycle(&self, scratch: &mut [f32]) -> Result<f32, Error> {
        let (mut ahead, machine) = (self.clone(), self.rig.machine());
        ahead.tick(TICK, Cue::Hold, scratch)?;
        let views =
            self.instance.view(machine)?.layers().zip(ahead.instance.view(machine)?.layers());
        let cycles = views.flat_map(|(now, then)| {
            // A clip that is out of step with its blend has a cycle of its own.
            let own = now.clips().zip(then.clips()).filter_map(|(now, then)| {
                Some(machine.duration(now.clip())? * TICK / (then.time() - now.time()).abs())
            });
            own.chain([TICK / (then.cycles_played() - now.cycles_played()).abs()])
        });
        Ok(cycles.filter(|&seconds| seconds < LONGEST).fold(0.0, f32::max))
    }
}

/// The time to skip, and then the ticks that play past those seconds.
pub fn stretch(seconds: f32) -> (f32, usize) {
    let ticks = (seconds.min(LONGEST) / TICK) as usize + 3;
    (ticks.saturating_sub(MOST_TICKS) as f32 * TICK, ticks.min(MOST_TICKS))
}

struct Prompter {
    armed: Option<GuardId>,
    cue: Cue,
}

impl Host for Prompter {
    fn guard(&mut self, _: View, guard: GuardId) -> bool {
        self.cue == Cue::Go || (self.cue == Cue::Wait && Some(guard) == self.armed)
    }
}
