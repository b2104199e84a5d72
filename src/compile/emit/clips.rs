//! Writes clips, with their events and markers.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use crate::compile::model::{self, Event, Model};
use crate::eval::words::fixed::{ONE, fixed};
use crate::table::machine::{Clip, Cue, CueFlags, CueRule, NONE, Timing};
use crate::table::record::{Run, TableWriter};

#[derive(Default)]
pub(super) struct ClipWriter {
    pub clips: TableWriter<Clip>,
    pub cues: TableWriter<Cue>,
    pub knots: TableWriter<i64>,
    pub timings: TableWriter<Timing>,
    pub frame_ends: TableWriter<f32>,
    pub cue_rules: TableWriter<CueRule>,
    written_knots: BTreeMap<Vec<i64>, Run>,
}

impl ClipWriter {
    pub fn new(model: &Model) -> Self {
        let mut writer = Self::default();
        let mut gaits = BTreeMap::new();
        for clip in &model.clips {
            let (Markers { names, phases }, next) =
                (Markers::of(clip, false).gait(), gaits.len() as u16);
            let record = Clip {
                duration: clip.duration.map_or(-1.0, f32::abs),
                frames: clip.frames.unwrap_or(0),
                cues: writer.write_cues(clip.events.clone()),
                gait: if names.is_empty() { NONE } else { *gaits.entry(names).or_insert(next) },
                knots: writer.write_knots(phases),
            };
            writer.clips.push(record);
            let frame_ends = writer.frame_ends.extend(clip.frame_ends.iter().copied());
            writer.timings.push(Timing { start: clip.start, frame_ends });
        }
        writer
    }

    /// Events at one phase keep the order written.
    pub fn write_cues(&mut self, mut events: Vec<Event>) -> Run {
        events.sort_by_key(|event| fixed(event.phase));
        self.cue_rules.extend(events.iter().map(|event| CueRule {
            min_strength: event.min_strength,
            flags: if event.when_leaving {
                CueFlags::empty()
            } else {
                CueFlags::ONLY_WHILE_CURRENT
            },
        }));
        self.cues
            .extend(events.iter().map(|event| Cue { phase: event.phase, event: event.name as u16 }))
    }

    pub fn write_knots(&mut self, knots: Vec<i64>) -> Run {
        *self
            .written_knots
            .entry(knots)
            .or_insert_with_key(|knots| self.knots.extend(knots.iter().copied()))
    }
}

/// Markers' names, and their phases in fixed point.
pub(super) struct Markers<'a> {
    pub names: Vec<&'a str>,
    pub phases: Vec<i64>,
}

impl<'a> Markers<'a> {
    /// In the order played.
    pub fn of(clip: &model::Clip<'a>, backwards: bool) -> Self {
        let phase = |at| if backwards { ONE - fixed(at) } else { fixed(at) };
        let mut markers: Vec<_> =
            clip.markers.iter().map(|&(name, at)| (name, phase(at))).collect();
        markers.sort_by_key(|&(_, phase)| phase);
        let (names, phases) = markers.into_iter().unzip();
        Self { names, phases }
    }

    /// Turned so that a walk that starts on the left foot and a run that starts on the right give the
    /// same names, and with the first phase again a cycle later.
    pub fn gait(self) -> Self {
        let count = self.names.len();
        let turned = |first: usize| [&self.names[first..], &self.names[..first]].concat();
        let Some(first) = (0..count).min_by_key(|&first| turned(first)) else { return self };
        let knots =
            (first..=first + count).map(|at| self.phases[at % count] + (at / count) as i64 * ONE);
        Self { names: turned(first), phases: spaced(knots.collect()) }
    }
}

/// Nudges apart knots that coincide, leaving the first and the last. An empty stretch in one clip
/// would make the others skip theirs.
pub(super) fn spaced(mut knots: Vec<i64>) -> Vec<i64> {
    const LEAST_GAP: i64 = ONE >> 10;
    let inner = 1..knots.len().saturating_sub(1);
    inner.clone().for_each(|at| knots[at] = knots[at].max(knots[at - 1] + LEAST_GAP));
    inner.rev().for_each(|at| knots[at] = knots[at].min(knots[at + 1] - LEAST_GAP));
    knots
}
