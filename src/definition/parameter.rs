//! Parameters, and the actions that change them.

use alloc::string::String;

use serde::{Deserialize, Serialize};

use super::defaults::is_default;

/// A declared parameter. In code, make one with [`Self::float`] and its like.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's comment covers its fields")]
pub enum Parameter {
    /// An `f32` that starts at `default`. Playback follows it with a half-life of `smoothing` seconds.
    #[non_exhaustive]
    Float {
        name: String,
        #[serde(default, skip_serializing_if = "is_default")]
        default: f32,
        #[serde(default, skip_serializing_if = "is_default")]
        smoothing: f32,
    },
    /// An `i32` that starts at `default`.
    #[non_exhaustive]
    Int {
        name: String,
        #[serde(default, skip_serializing_if = "is_default")]
        default: i32,
    },
    /// A flag that starts at `default`.
    #[non_exhaustive]
    Bool {
        name: String,
        #[serde(default, skip_serializing_if = "is_default")]
        default: bool,
    },
    /// A flag that clears when a transition uses it, or when its `lifetime` ends.
    #[non_exhaustive]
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

impl Parameter {
    /// A float that starts at `default`.
    pub fn float(name: impl Into<String>, default: f32) -> Self {
        Self::smoothed(name, default, 0.0)
    }

    /// A float that blends, weights, speeds and phases follow with that half-life, in seconds.
    pub fn smoothed(name: impl Into<String>, default: f32, half_life: f32) -> Self {
        Self::Float { name: name.into(), default, smoothing: half_life }
    }

    /// An int that starts at `default`.
    pub fn int(name: impl Into<String>, default: i32) -> Self {
        Self::Int { name: name.into(), default }
    }

    /// A flag that starts at `default`.
    pub fn bool(name: impl Into<String>, default: bool) -> Self {
        Self::Bool { name: name.into(), default }
    }

    /// A trigger that waits for `lifetime`.
    pub fn trigger(name: impl Into<String>, lifetime: Lifetime) -> Self {
        Self::Trigger { name: name.into(), lifetime }
    }
}

impl Action {
    /// Reports a named event to the host.
    pub fn emit(name: impl Into<String>) -> Self {
        Self::Emit(name.into())
    }

    /// Sets a flag.
    pub fn set_bool(param: impl Into<String>, value: bool) -> Self {
        Self::SetBool { param: param.into(), value }
    }

    /// Sets an int parameter.
    pub fn set_int(param: impl Into<String>, value: i32) -> Self {
        Self::SetInt { param: param.into(), value }
    }

    /// Sets a float parameter.
    pub fn set_float(param: impl Into<String>, value: f32) -> Self {
        Self::SetFloat { param: param.into(), value }
    }
}
