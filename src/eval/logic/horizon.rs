//! Edition 2: how long until time alone changes something.

use super::rows::{is_quiet, leaves};
use crate::View;
use crate::eval::playback::clock::Stride;
use crate::eval::playback::mix::LayerMix;
use crate::eval::playback::motion::Motion;
use crate::eval::playback::progress::Progress;
use crate::eval::playback::shares::Shares;
use crate::eval::words::fixed::{SLACK_BITS, fixed, float, reaches};
use crate::eval::words::layer::NEARLY_ALL;
use crate::eval::words::values::Pending;
use crate::table::machine::{Node, NodeKind, State, StateFlags};

/// The next stretch of a tick to play.
pub(crate) struct Horizon {
    /// What is left of the tick, less any sliver of rounding after a goal at its end.
    rest: f32,
    /// The soonest goal that is not at its end.
    soonest: f32,
    left: f32,
    dt: f32,
}

impl Horizon {
    /// Looks over the last `left` seconds of a tick of `dt`.
    pub fn new(view: &View, left: f32, dt: f32) -> Self {
        let mut horizon = Self { rest: left, soonest: f32::INFINITY, left, dt };
        let tables = &view.machine.tables;
        if view.values.pending().contains(Pending::TRIGGERS) {
            for trigger in
                tables.triggers.iter().filter(|it| it.age.is_some() && view.values.bit(it.pending))
            {
                horizon.note_end(view.values.float(trigger.age), trigger.lifetime);
            }
        }
        for index in 0..tables.layers.len() {
            let words = view.layer_state(index);
            let state = tables.states.at(words.state());
            if words.is_fading() {
                horizon.note_end(words.fade().elapsed, words.fade().seconds);
                horizon.note_stops(&view.mix(index));
            }
            let may_finish =
                !state.flags.contains(StateFlags::LOOPING) && !view.layer_at(index).is_finished();
            let is_timed =
                state.flags.contains(StateFlags::TIMED) && !is_quiet(tables, &state, view.values);
            if may_finish || is_timed {
                horizon.note_clock(&view.mix(index), &state, may_finish, is_timed);
            }
        }
        horizon
    }

    /// The seconds to play, and whether the tick decides again after them.
    pub fn span(&self) -> (f32, bool) {
        (self.soonest.min(self.rest), self.soonest < self.rest)
    }

    fn note(&mut self, seconds: f32, allowance: f32) {
        let beyond = self.left - seconds;
        if beyond > allowance + self.dt * (2.0 * f32::EPSILON) {
            self.soonest = self.soonest.min(seconds);
        } else if beyond < self.dt / 1024.0 {
            // Playing on past the goal would fire what comes after it.
            self.rest = self.rest.min(seconds);
        }
    }

    fn note_end(&mut self, elapsed: f32, length: f32) {
        self.note((length - elapsed).max(0.0), length * (1.0 - NEARLY_ALL));
    }

    fn note_clock(&mut self, layer: &LayerMix, state: &State, may_finish: bool, is_timed: bool) {
        let (tables, progress) = (&layer.machine.tables, Progress::new(layer));
        let (clock, to_end) = (progress.motion.clock, progress.to_end());
        // The nearest goal on the clock, and its allowance.
        let mut nearest = to_end.filter(|_| may_finish).map(|distance| (distance, clock.slack()));
        let mut note_node = |node: Node| {
            let range @ [first, _] = [node.first, node.second].map(f32::from_bits);
            let goal = match node.kind {
                NodeKind::InStateFor => {
                    return self.note_lasting(layer.words.in_state(), fixed(first));
                }
                NodeKind::PlayedAtLeast if clock.has_phase() && !progress.has_played(first) => {
                    let goal = clock.time_at(first);
                    (goal.saturating_sub(progress.played), goal >> SLACK_BITS)
                }
                NodeKind::PhaseBetween | NodeKind::PhaseOutside => match progress.window(range) {
                    Some(window) => {
                        (window.distance_to(node.kind == NodeKind::PhaseOutside), clock.slack())
                    }
                    None => return,
                },
                _ => return,
            };
            if clock.length > 0 && to_end.is_none_or(|to_end| to_end > 0 && goal.0 <= to_end) {
                nearest = Some(nearest.map_or(goal, |nearest| nearest.min(goal)));
            }
        };
        if is_timed {
            let wide = tables.rows.slice(tables.layers.at(layer.index).wide_rows).iter();
            let wide = wide.filter(|row| leaves(tables, row, layer.words.state()));
            for row in tables.rows.slice(state.rows).iter().chain(wide) {
                tables.nodes.slice(row.condition).iter().for_each(&mut note_node);
            }
        }
        if let Some((distance, slack)) = nearest {
            self.note_distance(layer, 0, distance.max(1), slack);
        }
    }

    /// A clip that stops in mid-fade stops travelling, so the weight after that must not count.
    fn note_stops(&mut self, layer: &LayerMix) {
        for age in layer.ages() {
            let Motion { clock, speed, is_driven, .. } = layer.motion(age);
            if !clock.looping && clock.has_phase() && !is_driven {
                let distance = clock.along(layer.words.entry(age).time, speed >= 0.0);
                if distance > 0 {
                    self.note_distance(layer, age, distance, clock.slack());
                }
            }
        }
    }

    fn note_lasting(&mut self, lasted: i64, goal: i64) {
        if !reaches(lasted, goal) {
            self.note(float(goal.saturating_sub(lasted)), float(goal >> SLACK_BITS));
        }
    }

    fn note_distance(&mut self, layer: &LayerMix, age: usize, distance: i64, slack: i64) {
        let mut shares = Shares::new();
        let playing = layer.playing(age, &mut shares);
        if playing.stride(0).distance == Stride::EMPTY_CYCLE {
            if age == 0 && !layer.values.bit(layer.machine.tables.layers.at(layer.index).finished) {
                self.note(0.0, 0.0);
            }
            return;
        }
        // A float's seconds cannot hit a phase many cycles off, so stop short and aim again.
        let length = playing.motion.clock.length;
        let distance = if distance / 2 > length { distance - length } else { distance };
        if let Some(seconds) = layer.seconds_to_play(age, &playing, distance, self.left) {
            self.note(seconds, seconds * (slack as f32 / distance as f32));
        }
    }
}
