//! What a transition can test.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;
use core::ops::{BitAnd, BitOr, Not};

use serde::{Deserialize, Serialize};

/// A test of the parameters, the current state's clock, another layer or the host.
///
/// In code, `&`, `|` and `!` combine conditions, and a string or a number stands for a flag:
///
/// ```
/// use bitanim::definition::Condition;
///
/// let falling = Condition::above("speed", 0.5) & "!grounded";
/// assert_eq!(falling.to_string(), "speed > 0.5 and not grounded");
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's comment covers its fields")]
pub enum Condition {
    /// The parameter is strictly above the threshold.
    FloatGreaterThan { param: String, threshold: f32 },
    /// The parameter is strictly below the threshold.
    FloatLessThan { param: String, threshold: f32 },
    /// The parameter is the value.
    IntEquals { param: String, value: i32 },
    /// The parameter is not the value.
    IntNotEquals { param: String, value: i32 },
    /// The parameter is strictly above the value.
    IntGreaterThan { param: String, value: i32 },
    /// The parameter is strictly below the value.
    IntLessThan { param: String, value: i32 },
    /// The flag is set.
    BoolTrue { param: String },
    /// The flag is clear.
    BoolFalse { param: String },
    /// The trigger is pending. Taking the transition clears it.
    Trigger { param: String },
    /// A non-looping clip has reached its end, or the host has called `finish` in this state.
    ClipFinished,
    /// That many cycles have played since entry, counting the offset.
    PlayedAtLeast { cycles: f32 },
    /// That much unscaled time has passed since entry.
    InStateFor { seconds: f32 },
    /// The closed range of phases overlaps what the last tick played. `from > to` wraps.
    PhaseBetween { from: f32, to: f32 },
    /// That layer's current state is this one, or is in this group.
    InState { layer: String, state: String },
    /// The host says so. It is asked only when the answer matters.
    Guard(String),
    /// At least one holds.
    Any(Vec<Condition>),
    /// All hold.
    All(Vec<Condition>),
    /// The condition does not hold.
    Not(Box<Condition>),
}

impl Condition {
    /// The flag is set. The name is taken as it is, and a number stands for its digits.
    pub fn flag(name: impl ToString) -> Self {
        Self::BoolTrue { param: name.to_string() }
    }

    /// The trigger is pending.
    pub fn trigger(param: impl Into<String>) -> Self {
        Self::Trigger { param: param.into() }
    }

    /// The float is above the threshold.
    pub fn above(param: impl Into<String>, threshold: f32) -> Self {
        Self::FloatGreaterThan { param: param.into(), threshold }
    }

    /// The float is below the threshold.
    pub fn below(param: impl Into<String>, threshold: f32) -> Self {
        Self::FloatLessThan { param: param.into(), threshold }
    }

    /// The int is the value.
    pub fn int_equals(param: impl Into<String>, value: i32) -> Self {
        Self::IntEquals { param: param.into(), value }
    }

    /// The int is above the value.
    pub fn int_above(param: impl Into<String>, value: i32) -> Self {
        Self::IntGreaterThan { param: param.into(), value }
    }

    /// The int is below the value.
    pub fn int_below(param: impl Into<String>, value: i32) -> Self {
        Self::IntLessThan { param: param.into(), value }
    }

    /// That many cycles have played since entry.
    pub fn played_at_least(cycles: f32) -> Self {
        Self::PlayedAtLeast { cycles }
    }

    /// That many seconds have passed since entry.
    pub fn in_state_for(seconds: f32) -> Self {
        Self::InStateFor { seconds }
    }

    /// The last tick touched that range of phases.
    pub fn phase_between(from: f32, to: f32) -> Self {
        Self::PhaseBetween { from, to }
    }

    /// That layer is in that state or group.
    pub fn in_state(layer: impl Into<String>, state: impl Into<String>) -> Self {
        Self::InState { layer: layer.into(), state: state.into() }
    }

    /// The host says so.
    pub fn guard(name: impl Into<String>) -> Self {
        Self::Guard(name.into())
    }

    /// All of them hold.
    pub fn all(conditions: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::All(conditions.into_iter().map(Into::into).collect())
    }

    /// At least one of them holds.
    pub fn any(conditions: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::Any(conditions.into_iter().map(Into::into).collect())
    }

    /// The list whose AND this is.
    pub(super) fn into_all(self) -> Vec<Self> {
        if let Self::All(list) = self { list } else { vec![self] }
    }

    /// The list whose OR this is.
    fn into_any(self) -> Vec<Self> {
        if let Self::Any(list) = self { list } else { vec![self] }
    }
}

/// `"IsRun"` tests that a flag is set, and `"!IsRun"` that it is clear.
impl From<&str> for Condition {
    fn from(text: &str) -> Self {
        text.strip_prefix('!').map_or_else(|| Self::flag(text), |name| !Self::flag(name))
    }
}

/// As from a `&str`.
impl From<String> for Condition {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

/// Tests that the flag named by the number's decimal digits is set.
impl From<u32> for Condition {
    fn from(number: u32) -> Self {
        Self::flag(number)
    }
}

impl<Other: Into<Self>> BitAnd<Other> for Condition {
    type Output = Self;

    fn bitand(self, other: Other) -> Self {
        Self::all(self.into_all().into_iter().chain(other.into().into_all()))
    }
}

impl<Other: Into<Self>> BitOr<Other> for Condition {
    type Output = Self;

    fn bitor(self, other: Other) -> Self {
        Self::any(self.into_any().into_iter().chain(other.into().into_any()))
    }
}

/// Gives the opposite variant where there is one, and otherwise a [`Condition::Not`].
impl Not for Condition {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::BoolTrue { param } => Self::BoolFalse { param },
            Self::BoolFalse { param } => Self::BoolTrue { param },
            Self::IntEquals { param, value } => Self::IntNotEquals { param, value },
            Self::IntNotEquals { param, value } => Self::IntEquals { param, value },
            Self::Not(inner) => *inner,
            other => Self::Not(Box::new(other)),
        }
    }
}
