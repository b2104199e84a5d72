//! Which nodes have morph weights, and their values at rest.

use std::collections::BTreeMap;

use bitanim::definition::source::Morph;
use gltf::json::Node;
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::Document;
use super::animation::Channel;
use crate::Diagnostic;

/// As much of a mesh as morph weights need.
#[derive(Deserialize)]
struct MeshJson {
    #[serde(default)]
    primitives: Vec<PrimitiveJson>,
    weights: Option<Vec<f32>>,
}

#[derive(Deserialize)]
struct PrimitiveJson {
    #[serde(default)]
    targets: Vec<IgnoredAny>,
}

pub(super) struct Morphs<'a, 'file> {
    document: &'a Document<'file>,
    nodes: &'a [Node],
    meshes: Vec<MeshJson>,
    moved: Vec<Morph>,
    of_node: BTreeMap<usize, usize>,
}

impl<'a, 'file> Morphs<'a, 'file> {
    pub fn new(document: &'a Document<'file>, nodes: &'a [Node]) -> Result<Self, Diagnostic> {
        let meshes = document.list("meshes")?;
        Ok(Self { document, nodes, meshes, moved: Vec::new(), of_node: BTreeMap::new() })
    }

    /// The place in [`moved`](Self::moved) of the morph that a channel moves.
    pub fn moved_by(&mut self, channel: &Channel) -> Result<usize, Diagnostic> {
        let (node, width) = (channel.node.value(), self.document.width(channel)?);
        let index = *self.of_node.entry(node).or_insert(self.moved.len());
        if index == self.moved.len() {
            self.moved.push(self.at_rest(node, width)?);
        }
        let targets = self.moved[index].weights.len();
        if targets != width {
            let cause = format!("{width} weights a key, for node {node}'s {targets} morph targets");
            return Err(self.document.fault(channel.place, cause));
        }
        Ok(index)
    }

    /// In the order that channels first name them.
    pub fn moved(self) -> Vec<Morph> {
        self.moved
    }

    /// Every node that has morph targets, for clips from other files to move.
    pub fn all(self) -> Result<Vec<Morph>, Diagnostic> {
        let morphs = (0..self.nodes.len()).map(|node| self.at_rest(node, 0));
        morphs.filter(|morph| !matches!(morph, Ok(it) if it.weights.is_empty())).collect()
    }

    /// A file of clips alone may have lost its meshes, and then only `width` counts the targets.
    fn at_rest(&self, index: usize, width: usize) -> Result<Morph, Diagnostic> {
        let (node, place) = (&self.nodes[index], format!("nodes[{index}]"));
        let mesh = node.mesh.map(|mesh| self.document.follow(&self.meshes, mesh, &place));
        let mesh = mesh.transpose()?;
        let primitives = mesh.iter().flat_map(|mesh| &mesh.primitives);
        let targets = primitives.map(|primitive| primitive.targets.len()).find(|&count| count > 0);
        let defaults = node.weights.as_ref().or(mesh.and_then(|mesh| mesh.weights.as_ref()));

        let mut weights = defaults.cloned().unwrap_or_default();
        weights.resize(targets.unwrap_or(width), 0.0);
        if !weights.iter().all(|weight| weight.is_finite()) {
            return Err(self.document.fault(place, "a weight is too large for a 32-bit float"));
        }
        Ok(Morph::new(index as u32, weights))
    }
}
