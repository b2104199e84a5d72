//! Layers, states and the rows that lead between them.

use super::{Bit, Slot};
use crate::table::kinds::{Curve, LayerBlend};
use crate::table::record::{Run, record, record_enum, record_flags};

record! {
    struct Layer {
        states: Span,
        initial: u16,
        /// What `ClipFinished` tests.
        finished: Bit,
        /// The rows from `"*"` and from groups, by rank.
        wide_rows: Run,
        weight: f32,
        weight_parameter: Slot,
        blend: LayerBlend,
        flags: LayerFlags,
    }
}

record_flags! {
    struct LayerFlags {
        /// One of its rows is inertial.
        const INERTIAL = 1;
    }
}

record! {
    /// Consecutive states.
    struct Span {
        start: u16,
        end: u16,
    }
}

impl Span {
    #[inline]
    pub fn contains(self, state: u16) -> bool {
        (self.start..self.end).contains(&state)
    }
}

record! {
    /// A state node. What a quiet tick reads comes first.
    struct State {
        gate: Gate,
        /// For rows that test other words.
        further_gates: Run,
        speed: f32,
        /// A clock that stays below this time just counts up at `speed`: it meets no end, wrap or
        /// event. Zero if that can never be taken for granted.
        clear_until: u64,
        flags: StateFlags,
        layer: u8,
        /// A clip, a blend space, or `NONE`.
        motion: u16,
        speed_parameter: Slot,
        /// The clip that an additive layer measures from, or `NONE` for each clip's own.
        reference: u16,
        /// The rows from this state alone, by rank.
        rows: Run,
        on_enter: Run,
        on_exit: Run,
    }
}

record_flags! {
    struct StateFlags {
        const LOOPING = 1;
        /// `motion` is a blend space.
        const BLEND = 2;
        /// Its clips must have durations.
        const NEEDS_PHASE = 4;
        /// That space is a `select`.
        const SELECT = 8;
        /// A parameter is its phase.
        const DRIVEN = 16;
        /// In edition 2, a row from it tests a clock.
        const TIMED = 32;
    }
}

record! {
    /// While `word & filter == mask` for all of a state's gates, no row from it is enabled.
    struct Gate {
        word: u16,
        filter: u32,
        mask: u32,
    }
}

record! {
    /// A transition.
    struct Row {
        /// Its place in its layer, by priority and then as written.
        rank: u16,
        priority: u8,
        /// A shared edge, or `NONE`.
        edge: u16,
        /// For a wide row, its sources.
        from: Run,
        to: u16,
        flags: RowFlags,
        condition: Run,
        /// Zero for a cut.
        seconds: f32,
        curve: Curve,
        offset: f32,
        /// The flag that a later `release_entry` resets, or `NONE`.
        entry_flag: u16,
        trigger_marks: Run,
        actions: Run,
    }
}

record_flags! {
    struct RowFlags {
        /// `to` is not among its sources.
        const SKIPS_DESTINATION = 1;
        const PROTECTED = 2;
        const SYNC = 4;
        const RELEASE_ENTRY = 8;
        /// The value that releasing `entry_flag` gives it.
        const RELEASES_TO_TRUE = 16;
    }
}

record! {
    /// One step of a row's condition. Jumps go forward, to an index among the row's nodes:
    /// their count accepts, and anything past it rejects.
    struct Node {
        kind: NodeKind,
        if_true: u16,
        if_false: u16,
        /// A word, a guard or a layer.
        subject: u16,
        /// A filter, a float's bits, or the start of a run of spans.
        first: u32,
        /// A mask, a float's bits, or the length of a run of spans.
        second: u32,
    }
}

record_enum! {
    /// `Bits` holds when `(word ^ mask) & filter == 0`. `NotGuard` is a kind of its own so that,
    /// for guards, `if_true` is always the way towards accepting. `PhaseOutside` is one because, in
    /// edition 2, it can hold together with `PhaseBetween`.
    enum NodeKind { Bits, Guard, NotGuard, PlayedAtLeast, InStateFor, PhaseBetween, InState, PhaseOutside }
}

record! {
    struct Action {
        kind: ActionKind,
        /// An event or a parameter.
        subject: u16,
        /// The bits of a float, an int, or 0 or 1.
        value: u32,
    }
}

record_enum! {
    enum ActionKind { Emit, Set }
}
