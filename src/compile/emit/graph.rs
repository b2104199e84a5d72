//! Writes layers, states, rows and edges.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::conditions::ConditionWriter;
use super::gates::Gates;
use super::layout::Layout;
use crate::compile::model::{self, Model, Motion, States, Test, Transition};
use crate::definition::Curve;
use crate::eval::playback::clock::Clock;
use crate::eval::words::fixed::fixed;
use crate::table::machine::{
    Action, ActionKind, Bit, Drivers, Gate, Layer, LayerFlags, NONE, Row, RowFlags, Span, State,
    StateFlags,
};
use crate::table::record::{Run, TableWriter};

pub(super) struct GraphWriter<'m> {
    pub layers: TableWriter<Layer>,
    pub states: TableWriter<State>,
    pub gates: TableWriter<Gate>,
    pub rows: TableWriter<Row>,
    pub actions: TableWriter<Action>,
    pub trigger_marks: TableWriter<Bit>,
    pub edges: TableWriter<u64>,
    pub drivers: TableWriter<Drivers>,
    pub conditions: ConditionWriter<'m>,
    /// Each row's place among its layer's transitions as written.
    pub origins: TableWriter<u16>,
    model: &'m Model<'m>,
    layout: &'m Layout,
    /// Each of the model's edges' place in `edges`.
    edge_places: Vec<u16>,
    /// Each state's first space.
    roots: &'m [u16],
}

/// What a state's transitions ask of its node.
#[derive(Clone, Default)]
struct Demands {
    rows: Run,
    gates: Gates,
    phase: bool,
    clock: bool,
}

impl<'m> GraphWriter<'m> {
    pub fn new(model: &'m Model, layout: &'m Layout, roots: &'m [u16]) -> Self {
        let (layers, states, gates, rows, actions, trigger_marks, edges) = Default::default();
        let mut writer = Self {
            layers,
            states,
            gates,
            rows,
            actions,
            trigger_marks,
            edges,
            drivers: TableWriter::default(),
            origins: TableWriter::default(),
            conditions: ConditionWriter::new(model, layout),
            model,
            layout,
            edge_places: vec![0; model.edges.len()],
            roots,
        };
        writer.write_edges();
        (0..model.layers.len()).for_each(|layer| writer.write_layer(layer));
        writer
    }

    fn write_edges(&mut self) {
        let mut edges: Vec<_> = (0..self.model.edges.len()).map(|edge| (0, edge, 0_u64)).collect();
        for (index, layer) in self.model.layers.iter().enumerate() {
            for transition in &layer.transitions {
                if let Some((priority, _, layers)) = transition.edge.map(|edge| &mut edges[edge]) {
                    *priority = transition.priority.max(*priority);
                    *layers |= 1 << index;
                }
            }
        }
        edges.sort_by_key(|&(priority, edge, _)| (Reverse(priority), edge));
        for (place, (_, edge, layers)) in (0..).zip(edges) {
            self.edge_places[edge] = place;
            self.edges.push(layers);
        }
    }

    fn write_layer(&mut self, index: usize) {
        let layer = &self.model.layers[index];
        let mut ranked: Vec<_> = (0..=u16::MAX).zip(&layer.transitions).collect();
        ranked.sort_by_key(|(_, transition)| Reverse(transition.priority));
        let (mut wide, mut own) = (Vec::new(), vec![Vec::new(); layer.states.len()]);
        for (&(_, transition), rank) in ranked.iter().zip(0..) {
            let row = self.row(index, transition, rank);
            match transition.from {
                States::One(state) => own[state - layer.states.start].push(row),
                _ => wide.push(row),
            }
        }

        for ((state, mut demands), rows) in layer.states.clone().zip(self.demands(index)).zip(own) {
            demands.rows = self.rows.extend(rows);
            self.write_state(index, &self.model.states[state], self.roots[state], &demands);
        }
        let mut flags = LayerFlags::empty();
        let is_inertial = |it: &Transition| it.curve == Curve::Inertial && it.seconds > 0.0;
        flags.set(LayerFlags::INERTIAL, layer.transitions.iter().any(is_inertial));
        self.layers.push(Layer {
            states: Span { start: layer.states.start as u16, end: layer.states.end as u16 },
            initial: layer.initial as u16,
            finished: self.layout.finished(index),
            wide_rows: self.rows.extend(wide),
            weight: layer.weight,
            weight_parameter: self.layout.slot(layer.weight_parameter),
            blend: layer.blend,
            flags,
        });
        let written_as = |row: Row| ranked[usize::from(row.rank)].0;
        let new_rows = self.rows.table().iter().skip(self.origins.table().len());
        new_rows.for_each(|row| self.origins.push(written_as(row)));
    }

    /// For each of a layer's states. Transitions are gathered by source first, so that a group's
    /// members are visited once, however many transitions leave it.
    fn demands(&self, index: usize) -> Vec<Demands> {
        let layer = &self.model.layers[index];
        let mut demands = vec![Demands::default(); layer.states.len()];
        // With the gates, the states that the transitions which read a phase leave out, and whether
        // any tests a clock.
        let mut sources = BTreeMap::<States, (Gates, Vec<Option<usize>>, bool)>::new();
        for transition in &layer.transitions {
            let (gates, left_out, clock) = sources.entry(transition.from).or_default();
            transition.condition.for_each_test(&mut |test| {
                *clock |= matches!(
                    test,
                    Test::InStateFor(_) | Test::PlayedAtLeast(_) | Test::PhaseBetween(..)
                );
            });
            gates.admit(self.layout, index, &transition.condition);
            let skipped = transition.skips_destination.then_some(transition.to);
            if reads_phase(transition) && left_out.len() < 2 && !left_out.contains(&skipped) {
                left_out.push(skipped);
            }
            demands[transition.to - layer.states.start].phase |=
                transition.sync || transition.offset > 0.0;
        }
        for (source, (gates, left_out, clock)) in sources {
            for state in self.model.ranges(source).flatten() {
                let demands = &mut demands[state - layer.states.start];
                demands.gates.merge(&gates);
                demands.clock |= clock;
                demands.phase |= left_out.iter().any(|&skipped| skipped != Some(state));
            }
        }
        demands
    }

    fn write_state(&mut self, layer: usize, state: &model::State, root: u16, demands: &Demands) {
        let mut flags = StateFlags::empty();
        let keeps_time = self.model.edition >= 2;
        flags.set(StateFlags::LOOPING, state.looping);
        flags.set(StateFlags::DRIVEN, state.phase_parameter.is_some());
        flags.set(StateFlags::TIMED, demands.clock && keeps_time);
        let [phase, offset] =
            [state.phase_parameter, state.offset_parameter].map(|it| self.layout.slot(it));
        self.drivers.push(Drivers { phase, offset });
        let (motion, quiet_length) = match state.motion {
            Motion::Nothing => (NONE, Some(Clock::ENDLESS)),
            Motion::Clip(index) => {
                let clip = &self.model.clips[index];
                let has_events = !clip.events.is_empty();
                let needs_phase = demands.phase
                    || state.speed < 0.0
                    || has_events
                    || clip.frames.is_some()
                    || phase.is_some()
                    || offset.is_some();
                flags.set(StateFlags::NEEDS_PHASE, needs_phase);
                // Events, and the frames of edition 2, depend on how the clock last moved.
                let is_tracked = has_events || keeps_time && clip.frames.is_some();
                let duration = clip.duration.filter(|_| !is_tracked);
                (index as u16, duration.map(fixed))
            }
            Motion::Blend(blend) => {
                flags |= StateFlags::BLEND | StateFlags::NEEDS_PHASE;
                flags.set(StateFlags::SELECT, self.model.blends[blend].mode.is_none());
                (root, None)
            }
        };
        let is_steady = state.speed >= 0.0
            && state.speed_parameter.is_none()
            && !phase.is_some()
            && !offset.is_some();
        let (gate, further_gates) = demands.gates.split();
        let state = State {
            gate,
            further_gates: self.gates.extend(further_gates.iter().copied()),
            flags,
            speed: state.speed,
            clear_until: quiet_length.filter(|_| is_steady).map_or(0, Clock::clear_until),
            layer: layer as u8,
            motion,
            speed_parameter: self.layout.slot(state.speed_parameter),
            reference: state.reference.map_or(NONE, |clip| clip as u16),
            rows: demands.rows,
            on_enter: self.write_actions(&state.on_enter),
            on_exit: self.write_actions(&state.on_exit),
        };
        self.states.push(state);
    }

    fn row(&mut self, layer: usize, transition: &Transition, rank: u16) -> Row {
        let mut flags = RowFlags::empty();
        flags.set(RowFlags::SKIPS_DESTINATION, transition.skips_destination);
        flags.set(RowFlags::PROTECTED, !transition.interruptible);
        flags.set(RowFlags::SYNC, transition.sync);
        flags.set(RowFlags::RELEASE_ENTRY, transition.release_entry);
        flags.set(RowFlags::RELEASES_TO_TRUE, matches!(transition.entry_flag, Some((_, false))));
        let mut marks = Vec::new();
        let mark = |test| self.layout.trigger(test).map(|trigger| trigger.used);
        transition.condition.for_each_test(&mut |test| marks.extend(mark(test)));
        Row {
            rank,
            priority: transition.priority,
            edge: transition.edge.map_or(NONE, |edge| self.edge_places[edge]),
            from: match transition.from {
                States::One(_) => Run::default(),
                many => self.conditions.spans(many),
            },
            to: transition.to as u16,
            flags,
            condition: self.conditions.condition(layer, &transition.condition),
            seconds: transition.seconds.abs(),
            curve: transition.curve,
            offset: transition.offset,
            entry_flag: transition.entry_flag.map_or(NONE, |(flag, _)| flag as u16),
            trigger_marks: self.trigger_marks.extend(marks),
            actions: self.write_actions(&transition.actions),
        }
    }

    fn write_actions(&mut self, actions: &[model::Action]) -> Run {
        self.actions.extend(actions.iter().map(|&action| {
            let (kind, subject, value) = match action {
                model::Action::Emit(event) => (ActionKind::Emit, event, 0),
                model::Action::SetBool(flag, value) => (ActionKind::Set, flag, value.into()),
                model::Action::SetInt(int, value) => (ActionKind::Set, int, value.cast_unsigned()),
                model::Action::SetFloat(float, value) => (ActionKind::Set, float, value.to_bits()),
            };
            Action { kind, subject: subject as u16, value }
        }))
    }
}

/// Whether a transition looks at its source's phase.
fn reads_phase(transition: &Transition) -> bool {
    let mut reads = transition.sync;
    transition.condition.for_each_test(&mut |test| {
        reads |= matches!(test, Test::PlayedAtLeast(_) | Test::PhaseBetween(..));
    });
    reads
}
