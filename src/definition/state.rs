//! States, and what they play.

use alloc::string::String;
use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use super::defaults::{is_default, is_one, is_true, one, yes};
use super::{Action, Code};

/// A state. It has at most one of `clip_index`, `clip`, `blend_1d` and `blend_2d`; with none, it
/// plays nothing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "AnimationState", deny_unknown_fields)]
#[non_exhaustive]
pub struct State {
    /// Unique among the layer's states and groups.
    pub name: String,
    /// A clip, by its position in the source or the clip table.
    #[serde(default, skip_serializing_if = "is_default")]
    pub clip_index: Option<u32>,
    /// A clip, by name.
    #[serde(default, skip_serializing_if = "is_default")]
    pub clip: Option<String>,
    /// Clips mixed along one parameter.
    #[serde(default, skip_serializing_if = "is_default")]
    pub blend_1d: Option<Blend1d>,
    /// Clips mixed over two parameters.
    #[serde(default, skip_serializing_if = "is_default")]
    pub blend_2d: Option<Blend2d>,
    /// The rate of play. A negative one starts at the end.
    #[serde(default = "one", skip_serializing_if = "is_one")]
    pub speed: f32,
    /// A float parameter that multiplies `speed`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub speed_param: Option<String>,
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

/// Blends the two points on either side of a parameter, and clamps beyond the ends.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Blend1d {
    /// A float parameter.
    pub param: String,
    /// In any order.
    pub points: Vec<BlendPoint<f32>>,
}

/// Blends within a triangle of points. Outside their hull it uses the hull's nearest point.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Blend2d {
    /// The float parameter for the first coordinate.
    pub x: String,
    /// The float parameter for the second coordinate.
    pub y: String,
    /// In any order.
    pub points: Vec<BlendPoint<(f32, f32)>>,
}

/// A clip's place in a blend space.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct BlendPoint<At> {
    /// The clip's name.
    pub clip: String,
    /// Where the clip has all the weight.
    pub at: At,
}
