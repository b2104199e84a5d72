//! What a transition can test.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

/// A test of the parameters, the current state's clock, another layer or the host.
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
