//! Transitions.

use alloc::string::String;
use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use super::defaults::{is_default, is_true, yes};
use super::{Action, Code, Condition, Curve};

/// A way from one state to another.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "StateTransition", deny_unknown_fields)]
#[non_exhaustive]
pub struct Transition {
    /// A state, a group, or `"*"` for every state of the layer.
    pub from: String,
    /// A state, or a group for its entry.
    pub to: String,
    /// All must hold. With none, it is always enabled.
    #[serde(default, skip_serializing_if = "is_default")]
    pub conditions: Vec<Condition>,
    /// From 0 to 255. The highest wins, and then the one written first.
    #[serde(default, skip_serializing_if = "is_default")]
    pub priority: i64,
    /// The fade's length in seconds. With none, it is a cut.
    #[serde(default, skip_serializing_if = "is_default")]
    pub blend_duration: Option<f32>,
    /// The fade's shape.
    #[serde(default, skip_serializing_if = "is_default")]
    pub curve: Curve,
    /// If false, only a higher priority or `play` can interrupt the fade.
    #[serde(default = "yes", skip_serializing_if = "is_true")]
    pub interruptible: bool,
    /// Whether `"*"` or a group as `from` includes the destination itself.
    #[serde(default, skip_serializing_if = "is_default")]
    pub allow_self: bool,
    /// The fraction of its cycle at which the destination starts.
    #[serde(default, skip_serializing_if = "is_default")]
    pub offset: f32,
    /// Starts the destination at the source's phase instead.
    #[serde(default, skip_serializing_if = "is_default")]
    pub sync: bool,
    /// Layers that use the same name take that edge together or not at all.
    #[serde(default, skip_serializing_if = "is_default")]
    pub edge: Option<String>,
    /// Run between the source's exit and the destination's entry.
    #[serde(default, skip_serializing_if = "is_default")]
    pub actions: Vec<Action>,
    /// Resets the flag that led into the source state, so that a held flag plays a one-shot once.
    #[serde(default, skip_serializing_if = "is_default")]
    pub release_entry: bool,
    /// Warnings to silence on this transition.
    #[serde(default, skip_serializing_if = "is_default")]
    pub allow: Vec<Code>,
}

impl Transition {
    /// As `from`, every state of the layer.
    pub const ANY_STATE: &str = "*";
}
