//! Which of a blend's events an entry has dealt with in this cycle: one bit for each event of each clip.

use super::clock::Clock;
use crate::eval::words::layer::Entry;
use crate::table::machine::{BranchFlags, Cue, Tables};

/// One event of one point of a tree.
#[derive(Clone, Copy)]
pub(crate) struct TreeCue {
    /// Its bit.
    pub mark: usize,
    pub point: usize,
    /// Its place in the machine's cues.
    pub index: usize,
    pub cue: Cue,
    pub has_own_time: bool,
}

/// Visits every event of a tree, point by point.
#[inline]
pub(crate) fn each_cue(tables: &Tables, root: u16, mut visit: impl FnMut(TreeCue)) {
    let mut mark = 0;
    for point in tables.points_from(root) {
        let cues = tables.points.at(point).cues;
        for (index, cue) in cues.range().zip(tables.cues.slice(cues).iter()) {
            let has_own_time = tables.branch(point).flags.contains(BranchFlags::OWN_TIME);
            visit(TreeCue { mark, point, index, cue, has_own_time });
            mark += 1;
        }
    }
}

/// The first few bits are in the entry itself, and the rest among the extras.
pub(crate) struct Marks<'m> {
    pub first: u16,
    pub more: &'m mut [u32],
}

impl Marks<'_> {
    /// None if there is no room for that bit.
    #[inline]
    pub fn get(&self, mark: usize) -> Option<bool> {
        Self::read(self.first, self.more, mark)
    }

    #[inline]
    pub fn read(first: u16, more: &[u32], mark: usize) -> Option<bool> {
        match mark.checked_sub(Entry::MARKS) {
            None => Some(first >> mark & 1 != 0),
            Some(mark) => more.get(mark / 32).map(|word| word >> (mark % 32) & 1 != 0),
        }
    }

    pub fn set(&mut self, mark: usize) {
        match mark.checked_sub(Entry::MARKS) {
            None => self.first |= 1 << mark,
            Some(mark) => {
                self.more.get_mut(mark / 32).into_iter().for_each(|word| *word |= 1 << (mark % 32))
            }
        }
    }

    /// Marks the events that play in that direction would have passed by `from`, and no others.
    pub fn start_at(
        &mut self,
        tables: &Tables,
        root: u16,
        clock: Clock,
        from: i64,
        backwards: bool,
    ) {
        self.first = 0;
        self.more.fill(0);
        each_cue(tables, root, |it| {
            if clock.along(clock.time_at(it.cue.phase), backwards) < from {
                self.set(it.mark);
            }
        });
    }
}
