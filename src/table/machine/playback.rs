//! The section for what format 1's records have no room for.
//!
//! Most of its tables run beside one of the machine's, record for record. Such a table may be
//! empty, and then everything has its default.

use super::Slot;
use crate::table::kinds::BlendMode;
use crate::table::record::{Run, Table, record, record_flags};
use crate::table::section::section;

section! {
    /// The section, in its stored order.
    struct Playback<'a> {
        /// Zero stands for a blob without this section.
        edition: u8,
        smoothed: Table<'a, Smoothed>,
        /// Beside `states`.
        drivers: Table<'a, Drivers>,
        /// Beside `clips`.
        timings: Table<'a, Timing>,
        /// The phase at which each frame of an uneven sprite ends.
        frame_ends: Table<'a, f32>,
        /// Beside `cues`.
        cue_rules: Table<'a, CueRule>,
        /// Beside `spaces`.
        forks: Table<'a, Fork>,
        /// Beside `points`.
        branches: Table<'a, Branch>,
    }
}

record! {
    /// A float that playback follows at a distance.
    struct Smoothed {
        set: Slot,
        /// The first of [`Smoothed::WORDS`] words, which is the one that playback reads.
        shown: Slot,
        half_life: f32,
    }
}

impl Smoothed {
    pub const WORDS: usize = 4;
}

record! {
    /// The floats that place a state's clock.
    struct Drivers {
        phase: Slot,
        offset: Slot,
    }
}

record! {
    struct Timing {
        /// Where the clip's phase 0 lies on the timeline that is sampled.
        start: f32,
        frame_ends: Run,
    }
}

record! {
    struct CueRule {
        min_strength: f32,
        flags: CueFlags,
    }
}

record_flags! {
    struct CueFlags {
        const ONLY_WHILE_CURRENT = 1;
    }
}

record! {
    /// A space as a node of its state's tree. A tree's spaces, and their points, lie together with
    /// each parent before its children.
    struct Fork {
        mode: BlendMode,
        flags: ForkFlags,
        /// Which of an entry's held inputs its parameters are.
        inputs: [u8; 2],
        /// The spaces and the points below it, counting itself and its own.
        spaces: u16,
        points: u16,
    }
}

record_flags! {
    struct ForkFlags {
        /// Its `x` is an int that picks one point, on entry.
        const SELECT = 1;
    }
}

record! {
    /// A point as a branch of its state's tree.
    struct Branch {
        /// The space that it plays in place of a clip, or `NONE`.
        space: u16,
        flags: BranchFlags,
        /// Its own, times those of the points above it.
        speed: f32,
        /// In a directional space, its polar coordinates.
        radius: f32,
        angle: f32,
    }
}

record_flags! {
    struct BranchFlags {
        /// Its clip does not share the state's phase.
        const OWN_TIME = 1;
    }
}
