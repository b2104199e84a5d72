//! Taking one transition: hooks, actions, and the new entry with its fade.

use super::transitions::each_of;
use crate::eval::words::layer::{Entry, Fade};
use crate::eval::words::values::Pending;
use crate::limits::FADE_ENTRIES;
use crate::table::kinds::Curve;
use crate::table::machine::{ActionKind, NONE, Row, RowFlags};
use crate::table::record::Run;
use crate::{Control, Event, EventId, Host, LayerId, StateId};

/// What it takes to change state. The host is `dyn` here, so that this code exists only once.
pub(crate) struct Switch<'s> {
    pub control: Control<'s>,
    pub host: &'s mut dyn Host,
}

impl Switch<'_> {
    /// Enters the first state of each layer that has none yet.
    #[cold]
    pub fn start(mut self) {
        self.control.values.set_pending(Pending::START, false);
        let mut starting = 0;
        for layer in 0..self.control.machine.tables.layers.len() {
            if !self.control.view().layer_state(layer).is_started() {
                let to = self.state_of(layer).0;
                self.replace_entry(layer, None, &Row { to, entry_flag: NONE, ..Row::default() });
                starting |= 1 << layer;
            }
        }
        each_of(starting).for_each(|layer| self.enter(layer));
    }

    pub fn take(&mut self, layer: usize, row: &Row) {
        let tables = &self.control.machine.tables;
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

        self.replace_entry(layer, Some(from.0), row);
        self.enter(layer);
    }

    fn enter(&mut self, layer: usize) {
        let state = self.state_of(layer);
        self.host.event(Event::Enter { layer: LayerId(layer as u16), state });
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

    /// Makes the row's destination current, and starts its fade.
    fn replace_entry(&mut self, layer: usize, previous: Option<u16>, row: &Row) {
        let fade = fade_of(row);
        let (time, played) = self.starting_time(layer, row);
        let release = (row.entry_flag != NONE)
            .then_some((row.entry_flag, row.flags.contains(RowFlags::RELEASES_TO_TRUE)));
        self.control.edit_layer(layer, |mut layer| {
            let crossfades = fade.seconds > 0.0 && fade.curve != Curve::Inertial;
            let (mut older, mut frozen) =
                if crossfades { layer.weighted_entries() } else { Default::default() };
            if older.len() == FADE_ENTRIES {
                frozen += older.pop().map_or(0.0, |oldest| oldest.share);
            }
            layer.set_entry(0, Entry { state: row.to, fresh: true, time, ..Entry::default() });
            layer.set_fade(fade, &older, frozen);
            layer.set_counters(played, 0, 0);
            layer.set_origin(previous, release);
        });
        let finished = self.control.machine.tables.layers.at(layer).finished;
        self.control.values.set_bit(finished, false);
    }

    /// The destination's time, and how much of its cycle that leaves behind it.
    fn starting_time(&self, layer: usize, row: &Row) -> (i64, i64) {
        let machine = self.control.machine;
        let state = machine.tables.states.at(row.to);
        let (clock, backwards) = (machine.clock_of(&state), state.speed < 0.0);
        if !clock.has_phase() {
            return (0, 0);
        }
        let synced = row.flags.contains(RowFlags::SYNC).then(|| {
            let source = self.control.view().layer_state(layer).entry(0);
            machine.synced_time(&machine.tables.states.at(source.state), source.time, &state)
        });
        let mirrored = |time: i64| if backwards { clock.length.wrapping_sub(time) } else { time };
        let time = match synced.flatten() {
            Some(0) if clock.looping => mirrored(0),
            Some(time) => time,
            None => mirrored(clock.time_at(row.offset)),
        };
        (time, mirrored(time))
    }

    #[inline]
    fn state_of(&self, layer: usize) -> StateId {
        StateId(self.control.view().layer_state(layer).state())
    }
}

fn fade_of(row: &Row) -> Fade {
    if row.seconds > 0.0 {
        let protected = row.flags.contains(RowFlags::PROTECTED);
        let least_priority = if protected { u16::from(row.priority) + 1 } else { 0 };
        Fade { seconds: row.seconds, elapsed: 0.0, curve: row.curve, least_priority }
    } else {
        Fade::default()
    }
}
