//! Edition 2: how long until time alone changes something.

use super::rows::{is_quiet, leaves};
use crate::View;
use crate::eval::playback::clock::Stride;
use crate::eval::playback::mix::LayerMix;
use crate::eval::playback::motion::Motion;
use crate::eval::playback::part::Parts;
use crate::eval::playback::progress::Progress;
use crate::eval::words::fixed::{SLACK_BITS, fixed, float, reaches};
use crate::eval::words::layer::NEARLY_ALL;
use crate::eval::words::values::Pending;
use crate::table::machine::{Node, NodeKind, State, StateFlags};

/// A distance on a clock, and its allowance.
pub(crate) type Goal = (i64, i64);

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
        let progress = Progress::new(layer);
        let end = progress
            .to_end()
            .filter(|_| may_finish)
            .map(|distance| (distance, progress.motion.clock.slack()));
        let tested = if is_timed {
            (layer.machine.linked.clock_goal)(self, layer, state, &progress)
        } else {
            None
        };
        if let Some((distance, slack)) = nearer(end, tested) {
            self.note_distance(layer, 0, distance.max(1), slack);
        }
    }

    /// Notes each `InStateFor` of the state's rows, and gives the nearest of their goals on its clock.
    pub fn note_conditions(
        &mut self,
        layer: &LayerMix,
        state: &State,
        progress: &Progress,
    ) -> Option<Goal> {
        let (tables, to_end, mut nearest) = (&layer.machine.tables, progress.to_end(), None);
        let wide = tables.layers.at(layer.index).wide_rows;
        for (rows, are_wide) in [(state.rows, false), (wide, true)] {
            for row in tables
                .rows
                .slice(rows)
                .iter()
                .filter(|row| !are_wide || leaves(tables, row, layer.words.state()))
            {
                for node in tables.nodes.slice(row.condition).iter() {
                    if node.kind == NodeKind::InStateFor {
                        self.note_lasting(
                            layer.words.in_state(),
                            fixed(f32::from_bits(node.first)),
                        );
                    }
                    let is_in_reach =
                        |goal: &Goal| to_end.is_none_or(|to_end| to_end > 0 && goal.0 <= to_end);
                    nearest = nearer(nearest, goal_of(node, progress).filter(is_in_reach));
                }
            }
        }
        nearest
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
        let mut parts = Parts::new();
        let playing = layer.playing(age, &mut parts);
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

/// Where a test of the phase or of the cycles played will next start to hold.
fn goal_of(node: Node, progress: &Progress) -> Option<Goal> {
    let (clock, range @ [cycles, _]) =
        (progress.motion.clock, [node.first, node.second].map(f32::from_bits));
    match node.kind {
        _ if clock.length == 0 || !clock.has_phase() => None,
        // What plays once counts no further than 1, however much it goes to and fro.
        NodeKind::PlayedAtLeast if !clock.looping && cycles > 1.0 => None,
        NodeKind::PlayedAtLeast if !progress.has_played(cycles) => {
            let goal = clock.time_at(cycles);
            Some((goal.saturating_sub(progress.played), goal >> SLACK_BITS))
        }
        NodeKind::PhaseBetween | NodeKind::PhaseOutside => Some((
            progress.window(range)?.distance_to(node.kind == NodeKind::PhaseOutside),
            clock.slack(),
        )),
        _ => None,
    }
}

fn nearer(a: Option<Goal>, b: Option<Goal>) -> Option<Goal> {
    a.zip(b).map(|(a, b)| a.min(b)).or(a).or(b)
}
