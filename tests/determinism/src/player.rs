//! The script: inputs and tick lengths, from a seeded generator.

use bitanim::{Control, Error};

/// A xorshift generator.
pub struct Player(u32);

impl Player {
    pub const SEEDED: Self = Self(0x2545_F491);

    /// Presses a few things. Now and then it asks for fades faster than they can finish.
    pub fn steer(&mut self, control: &mut Control, tick: u32) -> Result<(), Error> {
        match self.below(180) {
            0..4 => control.set_float("speed", self.between(-0.5, 4.0))?,
            4..8 => control.set_float("side", self.between(-2.0, 2.0))?,
            8..10 => control.set_float("rate", self.between(-1.0, 2.5))?,
            10..12 => control.set_float("effort", self.between(-0.2, 1.2))?,
            12..16 => control.set_int("combo", self.below(5).cast_signed() - 1)?,
            16..19 => control.set_bool("held", self.below(2) == 0)?,
            19 => control.fire("hop")?,
            20 => control.fire("strike")?,
            21 => control.fire("grab")?,
            22 => control.cancel("grab")?,
            23 => control.set_float("speed", self.pick([0.0, -0.0, 1.0, 3.0, 1e30]))?,
            24..30 => control.set_float("x", self.between(-1.5, 1.5))?,
            30..36 => control.set_float("y", self.between(-1.5, 2.2))?,
            36..39 => control.set_float("pull", self.between(-0.2, 1.2))?,
            39 => control.set_float("seed", self.between(-2.0, 2.0))?,
            40..43 => control.set_int("style", self.below(3).cast_signed())?,
            43..46 => control.set_int("weapon", self.below(5).cast_signed() - 1)?,
            46 | 47 => control.fire("dance")?,
            _ => {}
        }
        if tick % 500 > 470 && tick.is_multiple_of(3) {
            let base = self.pick(["Idle", "Move", "Strafe", "Turn", "Back", "Ring", "Field"]);
            control.play(base, self.between(0.3, 0.9))?;
            control.play(("Arms", self.pick(["Free", "Wave", "Lift", "Swing"])), 0.5)?;
        }
        Ok(())
    }

    /// Mostly a frame's length, and sometimes anything that a tick accepts.
    pub fn dt(&mut self) -> f32 {
        match self.below(200) {
            0 => self.pick([0.9, 7.3, 86_400.0, 1e12, f32::MAX]),
            1..4 => self.pick([0.0, 1e-42, 1e-20, 1e-7]),
            4..100 => 1.0 / 60.0,
            _ => self.between(0.004, 0.05),
        }
    }

    pub fn below(&mut self, end: u32) -> u32 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 17;
        self.0 ^= self.0 << 5;
        self.0 % end
    }

    pub fn between(&mut self, low: f32, high: f32) -> f32 {
        low + (high - low) * (self.below(10_000) as f32 / 10_000.0)
    }

    fn pick<T: Copy, const N: usize>(&mut self, choices: [T; N]) -> T {
        choices[self.below(N as u32) as usize]
    }
}
