//! Checks, once, that every index in the tables leads somewhere.
//!
//! Reads are safe without this. It turns a blob that contradicts itself into an error, where it
//! would otherwise be a machine that behaves oddly.

use super::{
    ActionKind, Bit, NONE, NameKind, NodeKind, ParameterKind, Slot, Smoothed, Span, StateFlags,
    Tables,
};
use crate::table::record::{Record, Run, Table};
use crate::{LoadError, limits};

impl Tables<'_> {
    pub fn validate(&self) -> Result<(), LoadError> {
        let require = |sound: bool, part| sound.then_some(()).ok_or(LoadError::Malformed(part));
        require(self.sizes_are_sound(), "sizes")?;
        require(self.parameters_are_sound(), "parameters")?;
        require(self.layers_are_sound(), "layers")?;
        require(self.states_are_sound(), "states")?;
        require(self.rows_are_sound(), "transitions")?;
        require(self.motions_are_sound(), "clips and blend spaces")?;
        require(self.playback.edition == 0 || self.playback_is_sound(), "playback")
    }

    fn sizes_are_sound(&self) -> bool {
        (1..=limits::LAYERS).contains(&self.layers.len())
            && (1..=usize::from(u16::MAX)).contains(&self.initial_values.len())
            && self.states.len() <= limits::STATES
            && self.parameters.len() <= limits::PARAMETERS
            && self.clips.len() <= limits::CLIPS
            && self.edges.len() <= limits::NAMES
            && self.names(NameKind::Guard).end == self.name_hashes.len()
    }

    fn parameters_are_sound(&self) -> bool {
        self.parameters.iter().all(|parameter| {
            let place = parameter.place;
            self.comparisons.holds(parameter.comparisons)
                && match parameter.kind {
                    ParameterKind::Float | ParameterKind::Int => self.has_word(place.into()),
                    ParameterKind::Bool => self.has_bit(Bit { index: place }),
                    ParameterKind::Trigger => has(self.triggers, place),
                }
        }) && self.comparisons.iter().all(|comparisons| self.has_bit(comparisons.first))
            && self.trigger_marks.iter().all(|bit| self.has_bit(bit))
            && self.triggers.iter().all(|trigger| {
                [trigger.pending, trigger.used, trigger.deferred].iter().all(|b| self.has_bit(*b))
                    && self.has_slot(trigger.age)
            })
    }

    fn layers_are_sound(&self) -> bool {
        self.layers.iter().all(|layer| {
            self.has_span(layer.states)
                && layer.states.contains(layer.initial)
                && self.has_bit(layer.finished)
                && self.rows.holds(layer.wide_rows)
                && self.has_slot(layer.weight_parameter)
                && (0.0..=1.0).contains(&layer.weight)
        })
    }

    fn states_are_sound(&self) -> bool {
        (0..).zip(self.states.iter()).all(|(index, state)| {
            let has_motion = match state.flags.contains(StateFlags::BLEND) {
                true => has(self.spaces, state.motion),
                false => has_or_none(self.clips, state.motion),
            };
            has_motion
                && self.layers.at(state.layer).states.contains(index)
                && state.speed.is_finite()
                && self.has_slot(state.speed_parameter)
                && has_or_none(self.clips, state.reference)
                && self.gates.holds(state.further_gates)
                && self.rows.holds(state.rows)
                && self.actions.holds(state.on_enter)
                && self.actions.holds(state.on_exit)
        })
    }

    fn rows_are_sound(&self) -> bool {
        self.rows.iter().all(|row| {
            has(self.states, row.to)
                && (0.0..=f32::MAX).contains(&row.seconds)
                && (0.0..=1.0).contains(&row.offset)
                && has_or_none(self.edges, row.edge)
                && has_or_none(self.parameters, row.entry_flag)
                && self.spans.holds(row.from)
                && self.nodes.holds(row.condition)
                && self.trigger_marks.holds(row.trigger_marks)
                && self.actions.holds(row.actions)
        }) && self.nodes.iter().all(|node| match node.kind {
            NodeKind::Bits => self.has_word(node.subject.into()),
            NodeKind::Guard | NodeKind::NotGuard => node.subject < self.guard_count,
            NodeKind::InState => {
                let spans = Run { start: node.first, len: node.second as u16 };
                has(self.layers, node.subject) && self.spans.holds(spans)
            }
            NodeKind::PlayedAtLeast
            | NodeKind::InStateFor
            | NodeKind::PhaseBetween
            | NodeKind::PhaseOutside => true,
        }) && self.actions.iter().all(|action| match action.kind {
            ActionKind::Emit => action.subject < self.event_count,
            ActionKind::Set => has(self.parameters, action.subject),
        })
    }

    fn motions_are_sound(&self) -> bool {
        self.clips.iter().all(|clip| {
            clip.duration <= limits::CLIP_SECONDS
                && self.cues.holds(clip.cues)
                && self.has_knots(clip.knots)
        }) && self.spaces.iter().all(|space| {
            (1..=limits::BLEND_POINTS).contains(&space.points.len.into())
                && self.points.holds(space.points)
                && self.triangles.holds(space.triangles)
                && self.has_knots(space.knots)
                && self.has_slot(space.x)
                && self.has_slot(space.y)
                && has_or_none(self.clips, space.clock_clip)
        }) && self.points.iter().enumerate().all(|(index, point)| {
            (has(self.clips, point.clip) || self.branch(index).space != NONE)
                && self.cues.holds(point.cues)
                && self.has_knots(point.knots)
        }) && self
            .cues
            .iter()
            .all(|cue| cue.event < self.event_count && (0.0..=1.0).contains(&cue.phase))
    }

    fn playback_is_sound(&self) -> bool {
        let it = &self.playback;
        it.edition <= 2
            && it.smoothed.iter().all(|float| {
                let last = usize::from(float.shown.word) + Smoothed::WORDS - 1;
                [float.set.word.into(), float.shown.word.into(), last]
                    .iter()
                    .all(|&word| self.has_word(word))
                    && float.half_life > 0.0
            })
            && it
                .drivers
                .iter()
                .all(|state| self.has_slot(state.phase) && self.has_slot(state.offset))
            && it.timings.iter().all(|clip| {
                (0.0..=limits::CLIP_SECONDS).contains(&clip.start)
                    && it.frame_ends.holds(clip.frame_ends)
            })
            && it.branches.iter().all(|branch| branch.speed.is_normal())
            && (0..NONE).take(it.forks.len()).all(|space| self.fork_is_sound(space))
    }

    /// Children that follow each other inside their parent cannot loop, or be visited twice.
    fn fork_is_sound(&self, space: u16) -> bool {
        let points = self.spaces.at(space).points.range();
        let mut children = points.map(|point| self.branch(point).space).filter(|&it| it != NONE);
        let follow = |next, child| (child == next).then(|| self.spaces_from(child).end);
        children.try_fold(space + 1, follow) == Some(self.spaces_from(space).end)
            && usize::from(self.spaces_from(space).end) <= self.spaces.len()
            && self.points_from(space).end <= self.points.len()
            && self
                .fork(space)
                .inputs
                .iter()
                .all(|&input| usize::from(input) < limits::STATE_INPUTS)
    }

    /// Whether that is a word of bits or a value, and not the header.
    fn has_word(&self, word: usize) -> bool {
        (1..self.initial_values.len()).contains(&word)
    }

    fn has_bit(&self, bit: Bit) -> bool {
        self.has_word(bit.word())
    }

    fn has_slot(&self, slot: Slot) -> bool {
        has(self.initial_values, slot.word)
    }

    fn has_span(&self, span: Span) -> bool {
        usize::from(span.end) <= self.states.len()
    }

    fn has_knots(&self, knots: Run) -> bool {
        self.knots.holds(knots) && usize::from(knots.len) <= limits::CLIP_MARKERS + 2
    }
}

fn has<R: Record>(table: Table<R>, index: u16) -> bool {
    usize::from(index) < table.len()
}

fn has_or_none<R: Record>(table: Table<R>, index: u16) -> bool {
    index == NONE || has(table, index)
}
