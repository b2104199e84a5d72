//! A whole file to a skeleton and its clips.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use bitanim::definition::Code;
use bitanim::definition::source::{Animation, Morph, Source, Target};
use gltf::json::Node;
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::Document;
use super::channel::{AnimationJson, Channel};
use super::container::MAX_BYTES;
use crate::{Diagnostic, file};

/// The skeleton and clips of a glTF 2.0 file, ready to bake.
///
/// The skeleton is every skin's joints, every animated node, and their ancestors, depth first.
/// The morphs are the nodes whose weights some clip moves. Images and vertices are never read,
/// nor is a buffer that holds only those.
///
/// A file and its buffers may take 1 GiB, and its keys may unpack to 2²⁷ numbers.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Character {
    /// What the compiler takes.
    pub source: Source,
    /// The files that were read, each once: those to watch for changes.
    pub files: Vec<PathBuf>,
}

impl Character {
    /// Imports a `.glb` or `.gltf` file. Its content decides which it is.
    ///
    /// # Errors
    ///
    /// The file or a buffer that it needs is unreadable or malformed, or it has no animation.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        let path = path.as_ref();
        let mut character = Self::parse(path, &file::read(path, MAX_BYTES)?)?;
        character.files.insert(0, path.to_owned());
        Ok(character)
    }

    /// Imports a file that is already in memory. `path` is not read: it names the file in errors,
    /// and external buffers are looked for in its folder.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read).
    pub fn parse(path: impl AsRef<Path>, bytes: &[u8]) -> Result<Self, Diagnostic> {
        let mut files = Vec::new();
        let source = Self::import(path.as_ref(), bytes, &mut files)?;
        Ok(Self { source, files })
    }

    /// Adds the buffers that it looked for to `files`, even if it then fails.
    pub(crate) fn import(
        path: &Path,
        bytes: &[u8],
        files: &mut Vec<PathBuf>,
    ) -> Result<Source, Diagnostic> {
        let document = Document::parse(path, bytes)?;
        let source = import(&document);
        files.extend(BTreeSet::from_iter(document.files_read.into_inner()));
        source
    }
}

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

fn import(document: &Document<'_>) -> Result<Source, Diagnostic> {
    let animations: Vec<AnimationJson> = document.list("animations")?;
    if animations.is_empty() {
        let message = "the file has no animation: export it again with animations included";
        return Err(Diagnostic::new(Code::BadValue, document.path, message));
    }
    let nodes: Vec<Node> = document.list("nodes")?;
    let channels = (animations.iter().enumerate())
        .map(|(index, animation)| document.channels(index, animation, &nodes))
        .collect::<Result<Vec<_>, _>>()?;
    let skeleton = document.skeleton(&nodes, channels.iter().flatten().map(|c| c.node))?;
    let meshes = document.list("meshes")?;
    let mut morphs =
        Morphs { document, nodes, meshes, found: Vec::new(), of_node: BTreeMap::new() };

    let mut source = Source::default();
    for (animation, channels) in animations.iter().zip(&channels) {
        let mut clip = Animation::default();
        clip.name = animation.name.clone().unwrap_or_default();
        for channel in channels {
            let (mut track, width) = document.track(channel)?;
            let joint = skeleton.joint_of_node[channel.node];
            track.target = match channel.target {
                Target::Translation(_) => Target::Translation(joint),
                Target::Rotation(_) => Target::Rotation(joint),
                Target::Scale(_) => Target::Scale(joint),
                _ => Target::Weights(morphs.index(channel, width)?),
            };
            clip.tracks.push(track);
        }
        source.clips.push(clip);
    }
    (source.joints, source.morphs) = (skeleton.joints, morphs.found);
    Ok(source)
}

/// The morphed nodes, in the order that channels first name them.
struct Morphs<'a, 'file> {
    document: &'a Document<'file>,
    nodes: Vec<Node>,
    meshes: Vec<MeshJson>,
    found: Vec<Morph>,
    of_node: BTreeMap<usize, usize>,
}

impl Morphs<'_, '_> {
    /// The morph that a channel with `width` weights a key moves.
    fn index(&mut self, channel: &Channel<'_>, width: usize) -> Result<usize, Diagnostic> {
        let node = channel.node;
        let index = *self.of_node.entry(node).or_insert(self.found.len());
        if index == self.found.len() {
            self.found.push(self.at_rest(node, width)?);
        }
        let targets = self.found[index].weights.len();
        if targets != width {
            let cause = format!("{width} weights a key, for node {node}'s {targets} morph targets");
            return Err(self.document.fault(&channel.place, cause));
        }
        Ok(index)
    }

    /// A file of clips alone may have lost its meshes, and then only `width` counts the targets.
    fn at_rest(&self, index: usize, width: usize) -> Result<Morph, Diagnostic> {
        let (node, place) = (&self.nodes[index], format!("nodes[{index}]"));
        let mesh = node.mesh.map(|mesh| self.document.follow(&self.meshes, mesh, &place));
        let mesh = mesh.transpose()?;
        let primitives = mesh.iter().flat_map(|mesh| &mesh.primitives);
        let targets = primitives.map(|primitive| primitive.targets.len()).find(|&count| count > 0);
        let defaults = node.weights.as_ref().or(mesh.and_then(|mesh| mesh.weights.as_ref()));

        let mut morph = Morph::default();
        morph.node = index as u32;
        morph.weights = defaults.cloned().unwrap_or_default();
        morph.weights.resize(targets.unwrap_or(width), 0.0);
        if !morph.weights.iter().all(|weight| weight.is_finite()) {
            return Err(self.document.fault(place, "a weight is too large for a 32-bit float"));
        }
        Ok(morph)
    }
}
