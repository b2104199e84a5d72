//! Animations: what each channel moves, and its keys.

use std::collections::BTreeSet;

use bitanim::definition::source::{Interpolation, Target, Track};
use gltf::json::accessor::Type;
use gltf::json::animation::{self, Sampler};
use gltf::json::validation::Checked::{Invalid, Valid};
use gltf::json::{Index, Node, Value};
use serde::Deserialize;

use super::Document;
use super::extensions::ANIMATION_POINTER;
use crate::Diagnostic;

/// The `gltf` crate's own type insists on a target node, which the format leaves optional.
#[derive(Deserialize)]
pub(super) struct AnimationJson {
    pub name: Option<String>,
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

impl TargetJson {
    /// The node and the property's name, whether written plainly or as a pointer.
    fn node_and_path(&self) -> Option<(Index<Node>, &str)> {
        let Some(pointer) = self.extensions[ANIMATION_POINTER]["pointer"].as_str() else {
            return Some((self.node?, &self.path));
        };
        let (node, path) = pointer.strip_prefix("/nodes/")?.split_once('/')?;
        Some((Index::new(node.parse().ok()?), path))
    }
}

/// A channel that moves a node.
pub(super) struct Channel<'a> {
    /// Its index is a node's, not yet a joint's or a morph's.
    pub target: Target,
    pub node: usize,
    pub place: String,
    sampler: &'a Sampler,
}

impl Document<'_> {
    /// The channels of one animation, less those that move something other than a node.
    pub(super) fn channels<'j>(
        &self,
        index: usize,
        animation: &'j AnimationJson,
        nodes: &[Node],
    ) -> Result<Vec<Channel<'j>>, Diagnostic> {
        let (mut channels, mut seen) = (Vec::new(), BTreeSet::new());
        for (number, channel) in animation.channels.iter().enumerate() {
            let place = format!("animations[{index}].channels[{number}]");
            let Some((node, path)) = channel.target.node_and_path() else { continue };
            self.follow(nodes, node, format_args!("{place}.target.node"))?;
            let node = node.value();
            let Some(target) = self.target(node, path, &channel.target, &place)? else { continue };
            if !seen.insert(target) {
                let cause = format!("an earlier channel already moves node {node}'s {path}");
                return Err(self.fault(place, cause));
            }
            let sampler =
                self.follow(&animation.samplers, channel.sampler, format_args!("{place}.sampler"))?;
            channels.push(Channel { target, node, place, sampler });
        }
        Ok(channels)
    }

    fn target(
        &self,
        node: usize,
        path: &str,
        json: &TargetJson,
        place: &str,
    ) -> Result<Option<Target>, Diagnostic> {
        let cause = match path {
            "translation" => return Ok(Some(Target::Translation(node))),
            "rotation" => return Ok(Some(Target::Rotation(node))),
            "scale" => return Ok(Some(Target::Scale(node))),
            "weights" => return Ok(Some(Target::Weights(node))),
            _ if path.starts_with("weights/") && self.required.contains(ANIMATION_POINTER) => {
                format!("`{ANIMATION_POINTER}` to a single morph weight is not supported")
            }
            // An extension may define more paths.
            _ if !json.extensions.is_null() => return Ok(None),
            _ => format!("`{path}` is not translation, rotation, scale or weights"),
        };
        Err(self.fault(format_args!("{place}.target"), cause))
    }

    /// The channel's keys, and how many numbers each value has. Its target is still a node.
    pub(super) fn track(&self, channel: &Channel<'_>) -> Result<(Track, usize), Diagnostic> {
        let Channel { target, place, sampler, .. } = channel;
        let (interpolation, values_per_key) = match sampler.interpolation {
            Valid(animation::Interpolation::Step) => (Interpolation::Step, 1),
            Valid(animation::Interpolation::Linear) => (Interpolation::Linear, 1),
            Valid(animation::Interpolation::CubicSpline) => (Interpolation::CubicSpline, 3),
            Invalid => {
                return Err(self.fault(place, "interpolation must be LINEAR, STEP or CUBICSPLINE"));
            }
        };
        let kind = match target {
            Target::Rotation(_) => Type::Vec4,
            Target::Weights(_) => Type::Scalar,
            _ => Type::Vec3,
        };
        let times = self.times(sampler, place)?;
        let values = self.floats(sampler.output, kind, format_args!("{place} output"))?;
        let (found, wanted) = (values.len() / kind.multiplicity(), times.len() * values_per_key);
        let whole_sets = kind == Type::Scalar && found > 0 && found.is_multiple_of(wanted);
        if found != wanted && !whole_sets {
            let cause = format!("{} {interpolation:?} keys, but {found} values", times.len());
            return Err(self.fault(place, cause));
        }
        let width = values.len() / wanted;
        Ok((Track::new(*target, interpolation, times, values), width))
    }

    fn times(&self, sampler: &Sampler, place: &str) -> Result<Vec<f32>, Diagnostic> {
        let times = self.floats(sampler.input, Type::Scalar, format_args!("{place} input"))?;
        if let Some(key) = times.windows(2).position(|pair| pair[1] < pair[0]) {
            let (before, after) = (times[key], times[key + 1]);
            let cause = format!("time runs backwards after key {key}, from {before} to {after}");
            return Err(self.fault(place, cause));
        }
        if times.is_empty() { Err(self.fault(place, "has no keys")) } else { Ok(times) }
    }
}
