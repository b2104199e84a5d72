//! Step 5 of a tick: fades and clocks move on, and clips fire their events.

use super::clock::fixed;
use super::cues::fire_cues;
use super::motion::{Inputs, Motion};
use crate::eval::words::layer::{Entry, LayerState, LayerWords};
use crate::eval::words::values::Values;
use crate::{ClipId, Control, Event, EventId, Host, LayerId, Machine, StateId};

impl Control<'_> {
    #[inline(always)]
    pub(crate) fn advance(&mut self, dt: f32, host: &mut impl Host) {
        let machine = self.machine;
        for (record, words) in machine.tables.layers.iter().zip(&mut *self.layers) {
            let mut layer = LayerState(words);
            let values = self.values.shared();
            if layer.is_fading() {
                layer.advance_fade(dt);
                for age in (0..layer.older_count()).rev() {
                    advance_entry(machine, values, &mut layer, age + 1, dt, host);
                }
            }
            let (distance, at_end) = advance_entry(machine, values, &mut layer, 0, dt, host);
            layer.count(fixed(dt), distance);
            if at_end {
                self.values.set_bit(record.finished, true);
            }
        }
    }
}

/// Moves an entry's clock. Says how far, and whether it has ended.
#[inline(always)]
fn advance_entry(
    machine: &Machine,
    values: Values<&[u32]>,
    layer: &mut LayerState<&mut LayerWords>,
    age: usize,
    dt: f32,
    host: &mut impl Host,
) -> (i64, bool) {
    let entry = layer.entry(age);
    if let Some(state) = machine.tables.states.get(entry.state) {
        let step = fixed(dt * state.speed);
        let time = entry.time.wrapping_add(step);
        if time.cast_unsigned() < state.clear_until {
            layer.set_entry_time(age, time);
            return (step, false);
        }
    }
    advance_motion(machine, values, LayerState(layer.0), age, dt, host)
}

/// The same for any entry: it may end or wrap, have events, or be a blend space.
#[inline(never)]
fn advance_motion(
    machine: &Machine,
    values: Values<&[u32]>,
    mut layer: LayerState<&mut LayerWords>,
    age: usize,
    dt: f32,
    host: &mut dyn Host,
) -> (i64, bool) {
    let entry = layer.entry(age);
    let state = machine.tables.states.at(entry.state);
    let inputs = Inputs::read(machine, &state, values);
    if machine.space_of(&state).is_none() && machine.tables.clips.at(state.motion).cues.len == 0 {
        let stride = machine.clock_of(&state).stride(entry.time, fixed(dt * inputs.speed));
        layer.set_entry_time(age, stride.to);
        return (stride.distance, stride.at_end);
    }

    let motion = Motion::new(machine, &state, inputs);
    let stride = motion.stride(entry.time, dt);
    if stride.distance == 0 && !stride.at_end {
        return (0, false);
    }

    let leader = fire_cues(&motion, entry, stride, &mut |clip, event, count| {
        let shown = LayerState(&*layer.0);
        host.event(Event::Clip {
            layer: LayerId(state.layer.into()),
            state: StateId(entry.state),
            clip: ClipId(clip),
            event: EventId(event),
            weight: shown.live_weight(age, shown.fade().weight()),
            count,
        });
    });
    layer.set_entry(age, Entry { time: stride.to, leader, fresh: false, ..entry });
    (stride.distance, stride.at_end)
}
