//! The host: it steers from its hooks, and records all that it hears.

use bitanim::{Control, Event, GuardId, Host, LayerId, Machine, StateId, View};

use crate::coverage::{Coverage, Features};
use crate::hash::Hashes;

pub struct Witness<'m> {
    pub machine: &'m Machine<'m>,
    pub hashes: Hashes,
    pub coverage: Coverage,
    /// Seconds since the last inertial transition.
    pub since_inertial: f32,
    /// The first layer's transitions in this tick.
    pub moves: u32,
    guards_asked: u32,
}

impl<'m> Witness<'m> {
    pub fn new(machine: &'m Machine<'m>, hashes: Hashes) -> Self {
        let coverage = Coverage::default();
        Self { machine, hashes, coverage, since_inertial: f32::INFINITY, moves: 0, guards_asked: 0 }
    }

    fn is(&self, state: StateId, name: &str) -> bool {
        self.machine.name(state) == Some(name)
    }

    fn hook(&mut self, hook: Features, state: StateId) {
        self.coverage.note(hook, true);
        self.hashes.events.words([hook.bits() as u32, state.index().into()]);
    }
}

impl Host for Witness<'_> {
    fn update(&mut self, control: &mut Control, state: StateId, _dt: f32) {
        self.hook(Features::UPDATE_HOOK, state);
        if self.is(state, "Carry") && control.view().base().has_lasted(0.5) {
            control.finish(LayerId::BASE).unwrap();
        }
    }

    fn exit(&mut self, control: &mut Control, state: StateId) {
        self.hook(Features::EXIT_HOOK, state);
        if self.is(state, "Strike") {
            control.fire("echo").unwrap();
        }
    }

    fn transition(&mut self, _: &mut Control, _from: StateId, to: StateId) {
        self.hook(Features::TRANSITION_HOOK, to);
    }

    fn enter(&mut self, control: &mut Control, state: StateId) {
        self.hook(Features::ENTER_HOOK, state);
        if self.is(state, "Back") {
            control.play(("Breath", "Calm"), 0.25).unwrap();
        }
    }

    fn guard(&mut self, _: View, _: GuardId) -> bool {
        self.guards_asked += 1;
        let answer = self.guards_asked.is_multiple_of(4);
        self.coverage.note(Features::GUARD_REFUSED, !answer);
        answer
    }

    fn event(&mut self, event: Event) {
        let (hash, coverage) = (&mut self.hashes.events, &mut self.coverage);
        match event {
            Event::Enter { layer, state, transition, .. } => {
                hash.words([0, state.index(), transition.unwrap_or(u16::MAX)].map(u32::from));
                self.moves += u32::from(layer == LayerId::BASE && transition.is_some());
                coverage.states |= 1 << state.index();
            }
            Event::Exit { state, .. } => hash.words([1, state.index().into()]),
            Event::Emit { layer, event, .. } => {
                hash.words([2, layer.index(), event.index()].map(u32::from));
                coverage.events |= 1 << event.index();
                if self.machine.name(event) == Some("Inertial") {
                    self.since_inertial = 0.0;
                }
            }
            Event::Clip { state, clip, event, weight, strength, count, .. } => {
                hash.words([3, state.index(), clip.index(), event.index()].map(u32::from));
                hash.words([weight.to_bits(), strength.to_bits(), count]);
                coverage.events |= 1 << event.index();
                coverage.note(Features::EVENT_BACKWARDS, self.machine.name(state) == Some("Back"));
                coverage.note(Features::EVENT_IN_A_FADE, weight < 1.0);
                coverage.note(Features::EVENT_STRENGTH, strength < weight);
                coverage.note(Features::EVENT_MANY_CYCLES, count > 1);
            }
            _ => panic!("an event that is not hashed: {event:?}"),
        }
    }
}
