//! Floats that playback follows at a distance. The gap halves every half-life, and closes after ten.

use core::f32::consts::LN_2;

use crate::eval::words::layer::is_over;
use crate::eval::words::values::Values;
use crate::table::machine::{Slot, Smoothed, Tables};

const HALF_LIVES: f32 = 10.0;

/// A smoothed float's words. The gap is worked out from its start, so ticks of any length agree.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Chase {
    /// What playback reads.
    pub shown: f32,
    /// The set value, when it was last seen.
    pub goal: f32,
    /// How far behind it was when the goal was set. Zero once it has arrived.
    pub gap: f32,
    /// Half-lives since then.
    pub age: f32,
}

impl Chase {
    pub fn at_rest(value: f32) -> Self {
        Self { shown: value, goal: value, gap: 0.0, age: 0.0 }
    }

    pub fn read(values: Values<&[u32]>, float: Smoothed) -> Self {
        let [shown, goal, gap, age] = slots(float).map(|slot| values.float(slot));
        Self { shown, goal, gap, age }
    }

    pub fn write(self, values: &mut Values<&mut [u32]>, float: Smoothed) {
        for (slot, value) in
            slots(float).into_iter().zip([self.shown, self.goal, self.gap, self.age])
        {
            values.set_float(slot, value);
        }
    }

    /// The same chase, after a value that may have changed. `shown` must be the present value.
    pub fn towards(self, goal: f32) -> Self {
        if goal == self.goal {
            return self;
        }
        Self { goal, gap: (self.shown - goal).clamp(f32::MIN, f32::MAX), age: 0.0, ..self }
    }

    /// Shows its mean over the coming half-lives, so that the clocks play the right distance.
    pub fn averaged(self, half_lives: f32) -> Self {
        if self.gap == 0.0 {
            return self;
        }
        let exponent = half_lives * LN_2;
        let mean = match exponent > 0.01 {
            true => (1.0 - libm::expf(-exponent)) / exponent,
            false => 1.0 - 0.5 * exponent,
        };
        Self { shown: self.goal + self.gap_at(self.age) * mean, ..self }
    }

    /// Shows its value that many half-lives on.
    pub fn after(self, half_lives: f32) -> Self {
        let age = self.age + half_lives;
        if self.gap == 0.0 || is_over(age, HALF_LIVES) {
            return Self::at_rest(self.goal);
        }
        Self { shown: self.goal + self.gap_at(age), age, ..self }
    }

    fn gap_at(self, age: f32) -> f32 {
        self.gap * libm::expf(-age * LN_2)
    }
}

fn slots(float: Smoothed) -> [Slot; Smoothed::WORDS] {
    [0, 1, 2, 3].map(|word| Slot { word: float.shown.word.wrapping_add(word) })
}

/// What a tick does with its smoothed floats.
#[derive(Clone, Copy)]
pub(crate) enum Stage {
    /// Puts each at its set value.
    Arrive,
    /// Readies them for the clocks to play up to that many seconds. `Pass` must follow.
    Aim(f32),
    Pass(f32),
}

pub(crate) fn smooth(tables: &Tables, values: &mut Values<&mut [u32]>, stage: Stage) {
    for float in tables.playback.smoothed.iter() {
        let (chase, set) = (Chase::read(values.shared(), float), values.float(float.set));
        let chase = match stage {
            Stage::Arrive => Chase::at_rest(set),
            Stage::Aim(seconds) => chase.towards(set).averaged(seconds / float.half_life),
            Stage::Pass(seconds) => chase.after(seconds / float.half_life),
        };
        chase.write(values, float);
    }
}
