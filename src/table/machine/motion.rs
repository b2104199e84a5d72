//! What states play: clips and blend spaces.

use super::Slot;
use crate::table::record::{Run, record};

record! {
    struct Clip {
        /// Seconds, or negative if the host is to supply them.
        duration: f32,
        /// Zero unless it is a sprite clip.
        frames: u16,
        cues: Run,
        /// Equal among clips with the same markers, and `NONE` with no markers.
        gait: u16,
        /// Its markers, from the one that its gait starts with, round to that one again.
        knots: Run,
    }
}

record! {
    /// An event. Each run of them is sorted by phase.
    struct Cue {
        phase: f32,
        event: u16,
    }
}

record! {
    /// A blend space. Its clock is a phase.
    struct Space {
        x: Slot,
        /// None in one dimension.
        y: Slot,
        /// As written.
        points: Run,
        triangles: Run,
        /// Where markers align the points, the clip whose phase the clock is; otherwise `NONE`.
        clock_clip: u16,
        /// The clock's phases at the markers.
        knots: Run,
    }
}

record! {
    struct Point {
        x: f32,
        y: f32,
        clip: u16,
        /// The clip's phase at each of the space's knots.
        knots: Run,
        /// The clip's events, at phases of the space's clock.
        cues: Run,
    }
}

record! {
    /// Three of a space's points. Where all lie on a line, `b` and `c` are the same.
    struct Triangle {
        a: u8,
        b: u8,
        c: u8,
    }
}
