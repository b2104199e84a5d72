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
#[must_use]
pub struct Transition {
    /// A state, a group, or `"*"` for every state of the layer.
    pub from: String,
    /// A state, or a group for its entry.
    pub to: String,
    /// All must hold. With none, it is always enabled.
    #[serde(default, skip_serializing_if = "is_default")]
    pub conditions: Vec<Condition>,
    /// From 0 to 255. The highest wins, and then the one written first.
    /// The type is wider so that the compiler can point at a number out of range.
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

    /// A cut that is always enabled.
    pub fn new(from: impl Into<String>, to: impl Into<String>) -> Self {
        Self {
            from: from.into(),
            to: to.into(),
            conditions: Vec::new(),
            priority: 0,
            blend_duration: None,
            curve: Curve::Linear,
            interruptible: true,
            allow_self: false,
            offset: 0.0,
            sync: false,
            edge: None,
            actions: Vec::new(),
            release_entry: false,
            allow: Vec::new(),
        }
    }

    /// The same from any state, until [`Builder::on`](super::Builder::on) gives it a source.
    pub fn to(to: impl Into<String>) -> Self {
        Self::new(Self::ANY_STATE, to)
    }

    /// Adds a condition. The members of an [`All`](Condition::All) are added one by one.
    pub fn when(mut self, condition: impl Into<Condition>) -> Self {
        self.conditions.extend(condition.into().into_all());
        self
    }

    /// Sets its priority. The highest wins.
    pub fn priority(mut self, priority: u8) -> Self {
        self.priority = priority.into();
        self
    }

    /// Sets `blend_duration`.
    pub fn fade(mut self, seconds: f32) -> Self {
        self.blend_duration = Some(seconds);
        self
    }

    /// Sets the fade's shape.
    pub fn curve(mut self, curve: Curve) -> Self {
        self.curve = curve;
        self
    }

    /// Lets only a higher priority or `play` interrupt the fade.
    pub fn uninterruptible(mut self) -> Self {
        self.interruptible = false;
        self
    }

    /// Lets `"*"` or a group as `from` include the destination.
    pub fn allow_self(mut self) -> Self {
        self.allow_self = true;
        self
    }

    /// Starts the destination that far into its cycle.
    pub fn offset(mut self, fraction: f32) -> Self {
        self.offset = fraction;
        self
    }

    /// Starts the destination at the source's phase.
    pub fn sync(mut self) -> Self {
        self.sync = true;
        self
    }

    /// Names its edge. Layers that use one name move together.
    pub fn edge(mut self, name: impl Into<String>) -> Self {
        self.edge = Some(name.into());
        self
    }

    /// Adds an action.
    pub fn action(mut self, action: Action) -> Self {
        self.actions.push(action);
        self
    }

    /// Resets the flag that led into the source state.
    pub fn release_entry(mut self) -> Self {
        self.release_entry = true;
        self
    }

    /// Silences a warning on it.
    pub fn allow(mut self, code: Code) -> Self {
        self.allow.push(code);
        self
    }
}

/// [`Transition::to`] that name.
impl From<&str> for Transition {
    fn from(name: &str) -> Self {
        Self::to(name)
    }
}

/// [`Transition::to`] that name.
impl From<String> for Transition {
    fn from(name: String) -> Self {
        Self::to(name)
    }
}
