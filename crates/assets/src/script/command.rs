//! What a line can say.

use super::Word;

/// One line of a script. Its names have not been looked up.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's comment covers its fields")]
pub enum Command {
    /// `set PARAMETER VALUE`, for a parameter or a guard.
    #[non_exhaustive]
    Set { parameter: Word, value: Value },
    /// `fire TRIGGER`.
    #[non_exhaustive]
    Fire { trigger: Word },
    /// `finish LAYER`.
    #[non_exhaustive]
    Finish { layer: Word },
    /// `play LAYER STATE [SECONDS]`. The fade is finite and not negative; left out, it is zero.
    #[non_exhaustive]
    Play { layer: Word, state: Word, seconds: f32 },
    /// `tick DT [COUNT]`. `dt` is finite and not negative; left out, the count is one.
    #[non_exhaustive]
    Tick { dt: f32, count: u32 },
    /// `save`: takes a snapshot.
    Save,
    /// `restore`: goes back to the last snapshot. A `save` always comes before it.
    Restore,
}

/// The value of a `set`: a finite number, `true` or `false`. The parameter decides its type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value(pub(super) Word);

impl Value {
    /// The value as written, for an error to point at.
    pub fn word(&self) -> &Word {
        &self.0
    }

    /// The number, if it is one.
    pub fn as_float(&self) -> Option<f32> {
        self.0.as_str().parse().ok()
    }

    /// The number, if it is whole and fits.
    pub fn as_int(&self) -> Option<i32> {
        let number: f64 = self.0.as_str().parse().ok()?;
        Some(number as i32).filter(|&whole| f64::from(whole) == number)
    }

    /// The flag, if it is `true` or `false`.
    pub fn as_bool(&self) -> Option<bool> {
        self.0.as_str().parse().ok()
    }
}
