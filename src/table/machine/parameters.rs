//! Parameters, and the bits that they feed.

use crate::table::record::{Run, record, record_enum};

record! {
    /// One bit of an instance: 32 times its word's index, plus its place in that word.
    struct Bit {
        index: u16,
    }
}

impl Bit {
    #[inline(always)]
    pub fn word(self) -> usize {
        usize::from(self.index / 32)
    }

    #[inline(always)]
    pub fn mask(self) -> u32 {
        1 << (self.index % 32)
    }
}

record! {
    /// The word of an instance that holds a number. Word zero, the header, stands for none.
    struct Slot {
        word: u16,
    }
}

impl Slot {
    #[inline(always)]
    pub fn is_some(self) -> bool {
        self.word != 0
    }
}

record_enum! {
    enum ParameterKind { Float, Int, Bool, Trigger }
}

record! {
    struct Parameter {
        kind: ParameterKind,
        /// For a float or an int its slot, for a bool its bit, for a trigger its record.
        place: u16,
        /// The comparisons to redo when a float or an int changes.
        comparisons: Run,
    }
}

record! {
    /// Up to four neighbouring bits of one word, each set while a number is in its range. Floats go
    /// by their [`order_key`].
    struct Comparisons {
        /// The bit for the first range.
        first: Bit,
        /// The bits of its word that are in use.
        filter: u32,
        lowest: [i32; 4],
        /// How far each range goes above its lowest.
        width: [u32; 4],
    }
}

impl Comparisons {
    #[cfg(feature = "alloc")]
    pub const LANES: usize = 4;

    /// The answers, in their places in the word.
    #[inline(always)]
    pub fn answers(self, key: i32) -> u32 {
        let holds = |lane: usize| {
            u32::from(key.wrapping_sub(self.lowest[lane]).cast_unsigned() <= self.width[lane])
        };
        (holds(0) | holds(1) << 1 | holds(2) << 2 | holds(3) << 3) << (self.first.index % 32)
    }
}

/// An int that sorts as the float does, with both zeroes at zero.
#[inline(always)]
pub(crate) fn order_key(value: f32) -> i32 {
    let size = value.abs().to_bits().cast_signed();
    if value.is_sign_negative() { -size } else { size }
}

record! {
    struct Trigger {
        pending: Bit,
        /// A transition that names it was taken in this tick.
        used: Bit,
        /// It was fired during a transition, for the next tick.
        deferred: Bit,
        /// Zero for one tick, and infinite for a trigger that waits until it is used.
        lifetime: f32,
        /// Seconds since it was fired, for any other lifetime.
        age: Slot,
    }
}
