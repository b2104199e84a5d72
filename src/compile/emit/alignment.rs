//! Lines up the markers of a blend's clips, and moves their events onto its clock.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::clips::{ClipWriter, Markers, spaced};
use crate::compile::model::{Event, Model};
use crate::eval::playback::markers::carry;
use crate::eval::words::fixed::{ONE, fixed, float};
use crate::table::machine::NONE;
use crate::table::record::Run;

/// A clip as a blend plays it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Leaf {
    pub clip: usize,
    pub backwards: bool,
}

pub(super) struct Aligner<'a> {
    pub clips: ClipWriter,
    model: &'a Model<'a>,
    /// Knots and cues, by a leaf, the clip that it is aligned with, and whether they loop.
    aligned: BTreeMap<(Leaf, Option<usize>, bool), (Run, Run)>,
}

impl<'a> Aligner<'a> {
    pub fn new(model: &'a Model, clips: ClipWriter) -> Self {
        Self { clips, model, aligned: BTreeMap::new() }
    }

    /// The clip whose phase these leaves share, which is the first of the gait that most have, and
    /// its knots. Where the markers already line up there are none, and a tick has nothing to align.
    pub fn clock(&mut self, leaves: &[Leaf], looping: bool) -> (Option<usize>, Run) {
        let gait = |leaf: &Leaf| self.clips.clips.table().at(leaf.clip).gait;
        let mut counts = BTreeMap::<u16, usize>::new();
        leaves.iter().for_each(|leaf| *counts.entry(gait(leaf)).or_default() += 1);
        let marked = leaves.iter().filter(|leaf| !leaf.backwards && gait(leaf) != NONE);
        let Some(&leader) = marked.min_by_key(|leaf| leaves.len() - counts[&gait(leaf)]) else {
            return (None, Run::default());
        };
        let knots = self.align(leader, Some(leader.clip), looping).0;
        let all: Vec<_> =
            leaves.iter().map(|&leaf| self.align(leaf, Some(leader.clip), looping).0).collect();
        let phases = |run| self.clips.knots.table().slice(run).iter();
        let is_aligned = all.into_iter().all(|own| phases(own).eq(phases(knots)));
        (Some(leader.clip), if is_aligned { Run::default() } else { knots })
    }

    /// A leaf's knots, and its cues at the leader's phases.
    pub fn align(&mut self, leaf: Leaf, leader: Option<usize>, looping: bool) -> (Run, Run) {
        if let Some(&known) = self.aligned.get(&(leaf, leader, looping)) {
            return known;
        }
        let [own, lead] =
            leader.map_or_else(Default::default, |leader| self.knots(leaf, leader, looping));
        let is_moved = own != lead;
        let [own, lead] = [own, lead].map(|knots| self.clips.write_knots(knots));
        let cues = if is_moved || leaf.backwards {
            let [from, to] = [own, lead].map(|run| self.clips.knots.table().slice(run));
            let moved = self.model.clips[leaf.clip].events.iter().map(|&event| {
                let phase = if leaf.backwards { 1.0 - event.phase } else { event.phase };
                let carried = carry(fixed(phase), from, to);
                let carried = float(if looping { carried & (ONE - 1) } else { carried.min(ONE) });
                Event { phase: if is_moved { carried } else { phase }, ..event }
            });
            self.clips.write_cues(moved.collect())
        } else {
            self.clips.clips.table().at(leaf.clip).cues
        };
        self.aligned.insert((leaf, leader, looping), (own, cues));
        (own, cues)
    }

    /// A leaf's knots and its leader's. One whose markers do not match takes the leader's, and so
    /// its phase.
    fn knots(&self, leaf: Leaf, leader: usize, looping: bool) -> [Vec<i64>; 2] {
        let own = Markers::of(&self.model.clips[leaf.clip], leaf.backwards);
        let [own, lead] =
            [own, Markers::of(&self.model.clips[leader], false)].map(|markers| match looping {
                true => markers.gait(),
                // Played once, the clips also start and end together, so their order must match.
                false => Markers {
                    phases: spaced([&[0], &markers.phases[..], &[ONE]].concat()),
                    ..markers
                },
            });
        [if own.names == lead.names { own.phases } else { lead.phases.clone() }, lead.phases]
    }
}
