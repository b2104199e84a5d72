//! Taking one transition: hooks, actions, and the new entry with its fade.

use crate::eval::follower::Follower;
use crate::eval::playback::entering::{self, Start};
use crate::eval::words::layer::{Fade, Layers, each_of};
use crate::eval::words::values::Pending;
use crate::table::machine::{ActionKind, NONE, Row, RowFlags, Tables};
use crate::table::record::Run;
use crate::{Control, Event, EventId, Host, LayerId, StateId};

/// A way into a state.
pub(crate) struct Way {
    row: Row,
    /// Its place among its layer's transitions, if it is one and the blob says.
    transition: Option<u16>,
}

impl Way {
    #[inline]
    pub fn by_row(tables: &Tables, row: usize) -> Self {
        Self { row: tables.rows.at(row), transition: tables.row_origins.get(row) }
    }

    pub fn direct(to: u16, seconds: f32) -> Self {
        Self { row: Row { to, seconds, entry_flag: NONE, ..Row::default() }, transition: None }
    }

    fn fade(&self) -> Option<Fade> {
        let Row { seconds, curve, priority, flags, .. } = self.row;
        let least_priority =
            if flags.contains(RowFlags::PROTECTED) { u16::from(priority) + 1 } else { 0 };
        (seconds > 0.0).then_some(Fade { seconds, elapsed: 0.0, curve, least_priority })
    }
}

/// One instant's changes of state. The host is `dyn` here, so that this code exists only once.
pub(crate) struct Switch<'s> {
    pub control: Control<'s>,
    pub host: &'s mut dyn Host,
    follower: &'s mut dyn Follower,
    /// The layers that entered their first state at this instant.
    started: Layers,
    /// Those that have taken a transition at it.
    moved: Layers,
}

impl<'s> Switch<'s> {
    #[inline(always)]
    pub fn new(
        control: Control<'s>,
        host: &'s mut dyn Host,
        follower: &'s mut dyn Follower,
        started: Layers,
    ) -> Self {
        Self { control, host, follower, started, moved: 0 }
    }

    /// Enters the first state of each layer that has none yet, and says which those were.
    #[cold]
    pub fn start(mut self) -> Layers {
        self.control.values.set_pending(Pending::START, false);
        for layer in 0..self.control.machine.tables.layers.len() {
            if !self.control.view().layer_state(layer).is_started() {
                self.started |= 1 << layer;
                self.replace_entry(layer, None, &Way::direct(self.state_of(layer).0, 0.0));
            }
        }
        each_of(self.started).for_each(|layer| self.enter(layer, None));
        self.started
    }

    pub fn take(&mut self, layer: usize, way: &Way) {
        let (tables, row) = (&self.control.machine.tables, &way.row);
        let from = self.state_of(layer);

        self.host.event(Event::Exit { layer: LayerId(layer as u16), state: from });
        self.host.exit(&mut self.control, from);
        self.run(layer, tables.states.at(from.0).on_exit);

        if row.flags.contains(RowFlags::RELEASE_ENTRY)
            && let Some((flag, value)) = self.control.view().layer_state(layer).release()
        {
            self.set(flag, value.into());
        }
        self.host.transition(&mut self.control, from, StateId(row.to));
        self.run(layer, row.actions);
        for mark in tables.trigger_marks.slice(row.trigger_marks).iter() {
            self.control.values.set_bit(mark, true);
            self.control.values.set_pending(Pending::TRIGGERS, true);
        }

        if self.moved >> layer & 1 == 0 {
            self.follower.leaving(&self.control.view().mix(layer));
        }
        self.replace_entry(layer, Some(from.0), way);
        self.moved |= 1 << layer;
        self.enter(layer, way.transition);
    }

    /// Ends the instant.
    #[inline]
    pub fn settle(mut self) {
        if self.moved != 0 {
            each_of(self.moved).for_each(|layer| entering::settle(&mut self.control, layer));
            self.follower.switched(&self.control.view(), self.moved);
        }
    }

    /// The priority that a row needs to move that layer.
    #[inline]
    pub fn least_priority(&self, layer: usize) -> u16 {
        let words = self.control.view().layer_state(layer);
        let only_chooses = || self.control.machine.tables.states.at(words.state()).motion == NONE;
        if self.is_passing(layer) && only_chooses() { 0 } else { words.fade().least_priority }
    }

    /// Whether the layer's current state, if it is left now, will never have shown.
    #[inline]
    fn is_passing(&self, layer: usize) -> bool {
        (self.started | self.moved) >> layer & 1 != 0 && self.control.machine.keeps_time()
    }

    fn enter(&mut self, layer: usize, transition: Option<u16>) {
        let state = self.state_of(layer);
        self.host.event(Event::Enter { layer: LayerId(layer as u16), state, transition });
        self.host.enter(&mut self.control, state);
        self.run(layer, self.control.machine.tables.states.at(state.0).on_enter);
    }

    #[inline]
    fn run(&mut self, layer: usize, actions: Run) {
        if actions.len == 0 {
            return;
        }
        for action in self.control.machine.tables.actions.slice(actions).iter() {
            match action.kind {
                ActionKind::Emit => {
                    let (layer, event) = (LayerId(layer as u16), EventId(action.subject));
                    self.host.event(Event::Emit { layer, event });
                }
                ActionKind::Set => self.set(action.subject, action.value),
            }
        }
    }

    fn set(&mut self, parameter: u16, value: u32) {
        let tables = &self.control.machine.tables;
        if let Some(parameter) = tables.parameters.get(parameter) {
            self.control.values.store(tables, parameter, value);
        }
    }

    /// Makes the way's destination current, and starts its fade.
    fn replace_entry(&mut self, layer: usize, previous: Option<u16>, way: &Way) {
        let (row, is_passing) = (&way.row, previous.is_none() || self.is_passing(layer));
        let fade = match is_passing {
            false => way.fade(),
            true if self.started >> layer & 1 != 0 => None,
            true => way.fade().or(Some(self.control.view().layer_state(layer).fade())),
        };
        let start =
            Start { state: row.to, offset: row.offset, sync: row.flags.contains(RowFlags::SYNC) };
        entering::enter(&mut self.control, layer, start, fade.unwrap_or_default(), is_passing);
        let release = (row.entry_flag != NONE)
            .then_some((row.entry_flag, row.flags.contains(RowFlags::RELEASES_TO_TRUE)));
        self.control.edit_layer(layer, |mut layer| layer.set_origin(previous, release));
    }

    #[inline]
    fn state_of(&self, layer: usize) -> StateId {
        StateId(self.control.view().layer_state(layer).state())
    }
}
