//! All of a machine's tables.

use crate::table::section::section;
use core::ops::Range;

use super::{
    Action, Bit, Branch, Clip, Comparisons, Cue, Fork, Gate, Layer, NONE, Node, Parameter,
    Playback, Point, Row, Space, Span, State, Triangle, Trigger,
};
use crate::table::record::{Run, Table};

section! {
    /// The section, in its stored order.
    struct Tables<'a> {
        /// A new instance's first words: its header, its bits, and its parameters' values.
        initial_values: Table<'a, u32>,
        parameters: Table<'a, Parameter>,
        comparisons: Table<'a, Comparisons>,
        triggers: Table<'a, Trigger>,

        layers: Table<'a, Layer>,
        states: Table<'a, State>,
        gates: Table<'a, Gate>,
        rows: Table<'a, Row>,
        nodes: Table<'a, Node>,
        spans: Table<'a, Span>,
        actions: Table<'a, Action>,
        /// The bits that rows set to say that they used a trigger.
        trigger_marks: Table<'a, Bit>,
        /// Each shared edge's layers, one to a bit, in the order that edges are tried.
        edges: Table<'a, u64>,

        clips: Table<'a, Clip>,
        cues: Table<'a, Cue>,
        /// Marker phases in 32.32 fixed point. Each list rises, and spans exactly one cycle.
        knots: Table<'a, i64>,
        spaces: Table<'a, Space>,
        points: Table<'a, Point>,
        triangles: Table<'a, Triangle>,

        event_count: u16,
        guard_count: u16,
        /// The hash of every name, kind by kind in the order of [`NameKind`].
        name_hashes: Table<'a, u64>,
    }
    apart {
        /// From a section of its own.
        playback: Playback<'a>,
        /// From a section of its own: each row's place among its layer's transitions as written.
        row_origins: Table<'a, u16>,
    }
}

/// The kinds of named things.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NameKind {
    Layer,
    State,
    Parameter,
    Clip,
    Event,
    Guard,
}

impl Tables<'_> {
    /// A space's place in its tree. In format 1, each is a whole tree.
    #[inline]
    pub fn fork(&self, space: u16) -> Fork {
        self.playback.forks.get(space).unwrap_or_else(|| Fork {
            inputs: [0, 1],
            spaces: 1,
            points: self.spaces.at(space).points.len,
            ..Fork::default()
        })
    }

    #[inline]
    pub fn branch(&self, point: usize) -> Branch {
        let plain = Branch { space: NONE, speed: 1.0, ..Branch::default() };
        self.playback.branches.get(point).unwrap_or(plain)
    }

    /// A space and those below it.
    #[inline]
    pub fn spaces_from(&self, space: u16) -> Range<u16> {
        space..space.saturating_add(self.fork(space).spaces)
    }

    /// The points of a space and of those below it.
    #[inline]
    pub fn points_from(&self, space: u16) -> Range<usize> {
        Run { len: self.fork(space).points, ..self.spaces.at(space).points }.range()
    }

    /// Where that kind's names are, among the hashes and in the text.
    pub fn names(&self, kind: NameKind) -> Range<usize> {
        let counts = [
            self.layers.len(),
            self.states.len(),
            self.parameters.len(),
            self.clips.len(),
            self.event_count.into(),
            self.guard_count.into(),
        ];
        let first = |kinds| counts.iter().take(kinds).sum();
        first(kind as usize)..first(kind as usize + 1)
    }
}
