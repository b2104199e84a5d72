//! Parameters, and the actions that change them.

use alloc::string::String;

use serde::{Deserialize, Serialize};

use super::defaults::is_default;

/// A declared parameter.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's comment covers its fields")]
pub enum Parameter {
    /// An `f32` that starts at `default`.
    Float {
        name: String,
        #[serde(default, skip_serializing_if = "is_default")]
        default: f32,
    },
    /// An `i32` that starts at `default`.
    Int {
        name: String,
        #[serde(default, skip_serializing_if = "is_default")]
        default: i32,
    },
    /// A flag that starts at `default`.
    Bool {
        name: String,
        #[serde(default, skip_serializing_if = "is_default")]
        default: bool,
    },
    /// A flag that clears when a transition uses it, or when its `lifetime` ends.
    Trigger {
        name: String,
        #[serde(default, skip_serializing_if = "is_default")]
        lifetime: Lifetime,
    },
}

/// How long a fired trigger waits for a transition.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Lifetime {
    /// For the next tick only.
    #[default]
    Tick,
    /// While the ticks since it was fired add up to less than this.
    Seconds(f32),
    /// Without end.
    UntilUsed,
}

/// Something that a state or a transition does. It takes effect at once.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's comment covers its fields")]
pub enum Action {
    /// Reports a named event to the host.
    Emit(String),
    /// Sets a flag.
    SetBool { param: String, value: bool },
    /// Sets an int parameter.
    SetInt { param: String, value: i32 },
    /// Sets a float parameter.
    SetFloat { param: String, value: f32 },
}
