//! An animation's JSON, reduced to what each channel moves and where its keys are.

use std::collections::BTreeSet;
use std::fmt;

use bitanim::definition::source::{Interpolation, Target};
use gltf::json::animation::{self, Sampler};
use gltf::json::validation::Checked::{Invalid, Valid};
use gltf::json::{Accessor, Index, Node, Value};
use serde::Deserialize;

pub(super) const ANIMATION_POINTER: &str = "KHR_animation_pointer";

/// An animation, less the channels that move something other than a node.
#[derive(Debug)]
pub(super) struct Clip {
    pub name: String,
    pub channels: Vec<Channel>,
}

#[derive(Debug)]
pub(super) struct Channel {
    pub place: Place,
    pub node: Index<Node>,
    /// Its index is the node's, until the rig is known.
    pub target: Target,
    pub interpolation: Interpolation,
    pub input: Index<Accessor>,
    pub output: Index<Accessor>,
}

/// Where a channel is in the JSON.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    animation: usize,
    channel: usize,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "animations[{}].channels[{}]", self.animation, self.channel)
    }
}

/// The `gltf` crate's own type insists on a target node, which the format leaves optional.
#[derive(Deserialize)]
pub(super) struct AnimationJson {
    name: Option<String>,
    #[serde(default)]
    channels: Vec<ChannelJson>,
    #[serde(default)]
    samplers: Vec<Sampler>,
}

#[derive(Deserialize)]
struct ChannelJson {
    sampler: Index<Sampler>,
    target: TargetJson,
}

#[derive(Deserialize)]
struct TargetJson {
    node: Option<Index<Node>>,
    path: String,
    #[serde(default)]
    extensions: Value,
}

impl AnimationJson {
    /// `animation` is its index in the file. An error starts with its place.
    pub fn reduce(self, animation: usize, required: &BTreeSet<String>) -> Result<Clip, String> {
        let (mut channels, mut seen) = (Vec::with_capacity(self.channels.len()), BTreeSet::new());
        for (channel, json) in self.channels.iter().enumerate() {
            let place = Place { animation, channel };
            let Some((node, path)) = json.target.node_and_path() else { continue };
            let target = json.target.property(node.value(), path, required);
            let Some(target) = target.map_err(|cause| format!("{place}.target: {cause}"))? else {
                continue;
            };
            if !seen.insert(target) {
                return Err(format!(
                    "{place}: an earlier channel already moves node {node}'s {path}"
                ));
            }
            let Some(&Sampler { input, output, interpolation, .. }) =
                self.samplers.get(json.sampler.value())
            else {
                let (index, count) = (json.sampler, self.samplers.len());
                return Err(format!(
                    "{place}.sampler: index {index} is past the end of a list of {count}"
                ));
            };
            let interpolation = match interpolation {
                Valid(animation::Interpolation::Step) => Interpolation::Step,
                Valid(animation::Interpolation::Linear) => Interpolation::Linear,
                Valid(animation::Interpolation::CubicSpline) => Interpolation::CubicSpline,
                Invalid => {
                    return Err(format!(
                        "{place}: interpolation must be LINEAR, STEP or CUBICSPLINE"
                    ));
                }
            };
            channels.push(Channel { place, node, target, interpolation, input, output });
        }
        Ok(Clip { name: self.name.unwrap_or_default(), channels })
    }
}

impl TargetJson {
    /// The node and the property's name, whether written plainly or as a pointer.
    fn node_and_path(&self) -> Option<(Index<Node>, &str)> {
        let Some(pointer) = self.extensions[ANIMATION_POINTER]["pointer"].as_str() else {
            return Some((self.node?, &self.path));
        };
        let (node, path) = pointer.strip_prefix("/nodes/")?.split_once('/')?;
        Some((Index::new(node.parse().ok()?), path))
    }

    fn property(
        &self,
        node: usize,
        path: &str,
        required: &BTreeSet<String>,
    ) -> Result<Option<Target>, String> {
        match path {
            "translation" => Ok(Some(Target::Translation(node))),
            "rotation" => Ok(Some(Target::Rotation(node))),
            "scale" => Ok(Some(Target::Scale(node))),
            "weights" => Ok(Some(Target::Weights(node))),
            _ if path.starts_with("weights/") && required.contains(ANIMATION_POINTER) => {
                Err(format!("`{ANIMATION_POINTER}` to a single morph weight is not supported"))
            }
            // An extension may define more paths.
            _ if !self.extensions.is_null() => Ok(None),
            _ => Err(format!("`{path}` is not translation, rotation, scale or weights")),
        }
    }
}
