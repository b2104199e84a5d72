//! Writes clips, with their events and markers.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use crate::compile::model::{self, Model};
use crate::eval::playback::clock::{ONE, fixed};
use crate::table::machine::{Clip, Cue, NONE};
use crate::table::record::{Run, TableWriter};

#[derive(Default)]
pub(super) struct ClipWriter {
    pub clips: TableWriter<Clip>,
    pub cues: TableWriter<Cue>,
    pub knots: TableWriter<i64>,
}

impl ClipWriter {
    pub fn new(model: &Model) -> Self {
        let mut writer = Self::default();
        let mut gaits = BTreeMap::new();
        for clip in &model.clips {
            let cues = clip.events.iter().map(|&(event, phase)| Cue { phase, event: event as u16 });
            let mut record = Clip {
                duration: clip.duration.map_or(-1.0, f32::abs),
                frames: clip.frames.unwrap_or(0),
                cues: writer.write_cues(cues.collect()),
                gait: NONE,
                knots: Run::default(),
            };
            if let Some((names, knots)) = gait(clip) {
                let next = gaits.len() as u16;
                record.gait = *gaits.entry(names).or_insert(next);
                record.knots = writer.knots.extend(knots);
            }
            writer.clips.push(record);
        }
        writer
    }

    /// Events at one phase keep the order written.
    pub fn write_cues(&mut self, mut cues: Vec<Cue>) -> Run {
        cues.sort_by_key(|cue| fixed(cue.phase));
        self.cues.extend(cues)
    }
}

/// A clip's markers by phase: their names, and their phases in fixed point.
pub(super) fn sorted_markers<'a>(clip: &model::Clip<'a>) -> (Vec<&'a str>, Vec<i64>) {
    let mut markers: Vec<_> = clip.markers.iter().map(|&(name, at)| (name, fixed(at))).collect();
    markers.sort_by_key(|&(_, phase)| phase);
    markers.into_iter().unzip()
}

/// The markers' names and knots, turned so that a walk that starts on the left foot and a run that
/// starts on the right give the same names.
fn gait<'a>(clip: &model::Clip<'a>) -> Option<(Vec<&'a str>, Vec<i64>)> {
    let (names, phases) = sorted_markers(clip);
    let count = names.len();
    let turned = |first: usize| [&names[first..], &names[..first]].concat();
    let first = (0..count).min_by_key(|&first| turned(first))?;
    let knots = (first..=first + count).map(|at| phases[at % count] + (at / count) as i64 * ONE);
    Some((turned(first), spaced(knots.collect())))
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
