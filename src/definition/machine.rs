//! The top of a definition, its layers and their groups.

use alloc::string::String;
use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use super::defaults::{is_default, is_one, one};
use super::{Blend, Clip, Code, LayerBlend, Library, Parameter, State, Transition};

/// A whole state machine. Its own states and transitions are the first layer, named `Base`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename = "AnimationStateMachineDefinition", deny_unknown_fields)]
#[non_exhaustive]
pub struct Definition {
    /// The rules of timing that it follows: 2 for the same motion at any frame rate. With none, 1.
    #[serde(default, skip_serializing_if = "is_default")]
    pub edition: Option<u32>,
    /// The character: a glTF, VRM, FBX or BVH file, relative to the definition's file.
    #[serde(default, skip_serializing_if = "is_default")]
    pub source: Option<String>,
    /// Files with more clips, which are fitted to the character.
    #[serde(default, skip_serializing_if = "is_default")]
    pub libraries: Vec<Library>,
    /// How far baking may move any joint in model space.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tolerance: Option<f32>,
    /// The float that holds the character's speed over the ground, for `bitanim review`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub ground_speed: Option<String>,
    /// The joint whose travel leaves the pose and is reported to the host.
    #[serde(default, skip_serializing_if = "is_default")]
    pub root_motion: Option<RootMotionSettings>,
    /// Declared parameters. Any other takes its type from its use, and starts at zero or false.
    #[serde(default, skip_serializing_if = "is_default")]
    pub parameters: Vec<Parameter>,
    /// With a source, notes on its clips. With none, the clip table itself.
    #[serde(default, skip_serializing_if = "is_default")]
    pub clips: Vec<Clip>,
    /// Blends that can be named wherever a clip can.
    #[serde(default, skip_serializing_if = "is_default")]
    pub blends: Vec<Blend>,
    /// The state, or group, that the first layer starts in.
    pub initial_state: String,
    /// The first layer's states.
    pub states: Vec<State>,
    /// The first layer's groups.
    #[serde(default, skip_serializing_if = "is_default")]
    pub groups: Vec<Group>,
    /// The first layer's transitions.
    #[serde(default, skip_serializing_if = "is_default")]
    pub transitions: Vec<Transition>,
    /// Further layers, from the bottom up.
    #[serde(default, skip_serializing_if = "is_default")]
    pub layers: Vec<Layer>,
    /// Warnings to silence everywhere.
    #[serde(default, skip_serializing_if = "is_default")]
    pub allow: Vec<Code>,
}

impl Definition {
    /// The name of the first layer.
    pub const BASE_LAYER: &str = "Base";
    /// The newest edition that this release knows.
    pub const LATEST_EDITION: u32 = 2;
}

/// A state machine that runs beside the others, and whose pose goes over those before it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
#[must_use]
pub struct Layer {
    /// Unique among layers.
    pub name: String,
    /// How much of the layer shows, from 0 to 1.
    #[serde(default = "one", skip_serializing_if = "is_one")]
    pub weight: f32,
    /// A float parameter that multiplies `weight`. The product is clamped to 0..=1.
    #[serde(default, skip_serializing_if = "is_default")]
    pub weight_param: Option<String>,
    /// Whether it replaces the layers below or adds to them.
    #[serde(default, skip_serializing_if = "is_default")]
    pub blend: LayerBlend,
    /// Where its rotations are blended.
    #[serde(default, skip_serializing_if = "is_default")]
    pub space: LayerSpace,
    /// The joints that it moves. With no mask it moves them all.
    #[serde(default, skip_serializing_if = "is_default")]
    pub mask: Option<Vec<MaskEntry>>,
    /// The state, or group, that it starts in.
    pub initial_state: String,
    /// Its states.
    pub states: Vec<State>,
    /// Its groups.
    #[serde(default, skip_serializing_if = "is_default")]
    pub groups: Vec<Group>,
    /// Its transitions.
    #[serde(default, skip_serializing_if = "is_default")]
    pub transitions: Vec<Transition>,
}

/// Where a layer's rotations are blended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum LayerSpace {
    /// Relative to each joint's parent.
    #[default]
    Local,
    /// Relative to the character, so that an aim holds whatever the hips do.
    Model,
}

/// A weight for a joint and its descendants. A deeper entry overrides it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct MaskEntry {
    /// The joint's name.
    pub joint: String,
    /// From 0 to 1.
    #[serde(default = "one", skip_serializing_if = "is_one")]
    pub weight: f32,
}

/// A sub-machine. As a transition's `from` it means each member; as `to`, its entry.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
#[must_use]
pub struct Group {
    /// Unique among the layer's states and groups.
    pub name: String,
    /// Its members: states or other groups.
    pub states: Vec<String>,
    /// The member to enter by. The first, by default.
    #[serde(default, skip_serializing_if = "is_default")]
    pub entry: Option<String>,
}

/// Which joint carries the character's travel.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "RootMotion", deny_unknown_fields)]
#[non_exhaustive]
pub struct RootMotionSettings {
    /// The joint's name.
    pub joint: String,
    /// What leaves the pose and is reported. With none given, `X`, `Z` and `Yaw`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub axes: Option<Vec<RootAxis>>,
}

/// One part of the root motion joint's move, in model space.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum RootAxis {
    /// Sideways.
    X,
    /// Height.
    Y,
    /// Forwards.
    Z,
    /// The turn about +Y.
    Yaw,
}

impl Layer {
    /// An override layer at full weight over every joint, with no states yet.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            weight: 1.0,
            weight_param: None,
            blend: LayerBlend::Override,
            space: LayerSpace::Local,
            mask: None,
            initial_state: String::new(),
            states: Vec::new(),
            groups: Vec::new(),
            transitions: Vec::new(),
        }
    }

    /// Sets how much of it shows.
    pub fn weight(mut self, weight: f32) -> Self {
        self.weight = weight;
        self
    }

    /// Multiplies its weight by a float parameter.
    pub fn weight_param(mut self, param: impl Into<String>) -> Self {
        self.weight_param = Some(param.into());
        self
    }

    /// Adds its pose to the layers below.
    pub fn additive(mut self) -> Self {
        self.blend = LayerBlend::Additive;
        self
    }

    /// Sets where its rotations are blended.
    pub fn space(mut self, space: LayerSpace) -> Self {
        self.space = space;
        self
    }

    /// Limits it to these joints and their descendants, each with a weight.
    pub fn mask(mut self, joints: impl IntoIterator<Item = (impl Into<String>, f32)>) -> Self {
        self.mask =
            Some(joints.into_iter().map(|(joint, weight)| MaskEntry::new(joint, weight)).collect());
        self
    }
}

/// A plain layer of that name.
impl From<&str> for Layer {
    fn from(name: &str) -> Self {
        Self::new(name)
    }
}

/// A plain layer of that name.
impl From<String> for Layer {
    fn from(name: String) -> Self {
        Self::new(name)
    }
}

impl MaskEntry {
    /// A weight for a joint and its descendants.
    pub fn new(joint: impl Into<String>, weight: f32) -> Self {
        Self { joint: joint.into(), weight }
    }
}

impl Group {
    /// A group of states or other groups, entered by the first.
    pub fn new(
        name: impl Into<String>,
        members: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        Self {
            name: name.into(),
            states: members.into_iter().map(Into::into).collect(),
            entry: None,
        }
    }

    /// Enters it by this member.
    pub fn entry(mut self, member: impl Into<String>) -> Self {
        self.entry = Some(member.into());
        self
    }
}

impl RootMotionSettings {
    /// Root motion from this joint.
    pub fn new(joint: impl Into<String>) -> Self {
        Self { joint: joint.into(), axes: None }
    }
}
