//! States, and what they play.

use alloc::string::String;
use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use super::defaults::{is_default, is_one, is_true, one, yes};
use super::{Action, Blend1d, Blend2d, Code, Select};

/// A state. It has at most one of `clip_index`, `clip`, `blend_1d`, `blend_2d` and `select`;
/// with none, it plays nothing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "AnimationState", deny_unknown_fields)]
#[non_exhaustive]
#[must_use]
pub struct State {
    /// Unique among the layer's states and groups.
    pub name: String,
    /// A clip, by its position in the source or the clip table.
    #[serde(default, skip_serializing_if = "is_default")]
    pub clip_index: Option<u32>,
    /// A clip or a blend, by name.
    #[serde(default, skip_serializing_if = "is_default")]
    pub clip: Option<String>,
    /// Clips mixed along one parameter.
    #[serde(default, skip_serializing_if = "is_default")]
    pub blend_1d: Option<Blend1d>,
    /// Clips mixed over two parameters.
    #[serde(default, skip_serializing_if = "is_default")]
    pub blend_2d: Option<Blend2d>,
    /// One of several clips or blends, picked on entry.
    #[serde(default, skip_serializing_if = "is_default")]
    pub select: Option<Select>,
    /// The rate of play. A negative one starts at the end.
    #[serde(default = "one", skip_serializing_if = "is_one")]
    pub speed: f32,
    /// A float parameter that multiplies `speed`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub speed_param: Option<String>,
    /// A float parameter that is its phase, in place of a clock.
    #[serde(default, skip_serializing_if = "is_default")]
    pub phase_param: Option<String>,
    /// A float parameter that is added to its starting phase.
    #[serde(default, skip_serializing_if = "is_default")]
    pub offset_param: Option<String>,
    /// Whether it starts over at the end, or holds there and counts as finished.
    #[serde(default = "yes", skip_serializing_if = "is_true")]
    pub looping: bool,
    /// In an additive layer, the clip whose first frame is the zero pose. By default, its own.
    #[serde(default, skip_serializing_if = "is_default")]
    pub reference: Option<String>,
    /// Run after the enter hook.
    #[serde(default, skip_serializing_if = "is_default")]
    pub on_enter: Vec<Action>,
    /// Run after the exit hook.
    #[serde(default, skip_serializing_if = "is_default")]
    pub on_exit: Vec<Action>,
    /// Warnings to silence on this state.
    #[serde(default, skip_serializing_if = "is_default")]
    pub allow: Vec<Code>,
}

impl State {
    /// A looping state that plays nothing yet.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            clip_index: None,
            clip: None,
            blend_1d: None,
            blend_2d: None,
            select: None,
            speed: 1.0,
            speed_param: None,
            phase_param: None,
            offset_param: None,
            looping: true,
            reference: None,
            on_enter: Vec::new(),
            on_exit: Vec::new(),
            allow: Vec::new(),
        }
    }

    /// Plays the clip, or the [`Blend`](super::Blend), of that name.
    pub fn clip(mut self, name: impl Into<String>) -> Self {
        self.clip = Some(name.into());
        self
    }

    /// Plays the clip at that position.
    pub fn clip_index(mut self, index: u32) -> Self {
        self.clip_index = Some(index);
        self
    }

    /// Plays clips mixed along one parameter, each at its value.
    pub fn blend_1d(
        mut self,
        param: impl Into<String>,
        points: impl IntoIterator<Item = (impl Into<String>, f32)>,
    ) -> Self {
        self.blend_1d = Some(Blend1d::new(param, points));
        self
    }

    /// Plays clips mixed over two parameters, each at its point.
    pub fn blend_2d(
        mut self,
        x: impl Into<String>,
        y: impl Into<String>,
        points: impl IntoIterator<Item = (impl Into<String>, (f32, f32))>,
    ) -> Self {
        self.blend_2d = Some(Blend2d::new(x, y, points));
        self
    }

    /// Plays the clip or blend that an int parameter picks on entry.
    pub fn select(
        mut self,
        param: impl Into<String>,
        options: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        self.select = Some(Select::new(param, options));
        self
    }

    /// Sets the rate of play.
    pub fn speed(mut self, speed: f32) -> Self {
        self.speed = speed;
        self
    }

    /// Multiplies the rate by a float parameter.
    pub fn speed_param(mut self, param: impl Into<String>) -> Self {
        self.speed_param = Some(param.into());
        self
    }

    /// Takes its phase from a float parameter.
    pub fn phase_param(mut self, param: impl Into<String>) -> Self {
        self.phase_param = Some(param.into());
        self
    }

    /// Adds a float parameter to its starting phase.
    pub fn offset_param(mut self, param: impl Into<String>) -> Self {
        self.offset_param = Some(param.into());
        self
    }

    /// Plays once, instead of looping.
    pub fn once(mut self) -> Self {
        self.looping = false;
        self
    }

    /// Takes an additive layer's zero pose from this clip.
    pub fn reference(mut self, clip: impl Into<String>) -> Self {
        self.reference = Some(clip.into());
        self
    }

    /// Adds an action to its entry.
    pub fn on_enter(mut self, action: Action) -> Self {
        self.on_enter.push(action);
        self
    }

    /// Adds an action to its exit.
    pub fn on_exit(mut self, action: Action) -> Self {
        self.on_exit.push(action);
        self
    }

    /// Silences a warning on it.
    pub fn allow(mut self, code: Code) -> Self {
        self.allow.push(code);
        self
    }
}

/// A state of that name, which plays nothing.
impl From<&str> for State {
    fn from(name: &str) -> Self {
        Self::new(name)
    }
}

/// A state of that name, which plays nothing.
impl From<String> for State {
    fn from(name: String) -> Self {
        Self::new(name)
    }
}
