//! A whole file to a rig, and clips that are decoded when asked for.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use bitanim::definition::source::{Source, Target, Track};
use gltf::json::Node;

use super::Document;
use super::animation::Clip;
use super::morph::Morphs;
use crate::Diagnostic;
use crate::format::{Contents, Humanoid, Keys};

/// If it fails, it adds the buffers that it looked for to `files`.
pub(crate) fn open<'a>(
    path: &Path,
    bytes: Cow<'a, [u8]>,
    files: &mut Vec<PathBuf>,
) -> Result<Contents<'a>, Diagnostic> {
    let mut document = Document::parse(path, bytes)?;
    let mut clips = std::mem::take(&mut document.clips);
    let (rig, humanoid) =
        rig(&document, &mut clips).inspect_err(|_| files.extend(document.files_read()))?;
    let clip_names = clips.iter().map(|clip| clip.name.clone()).collect();
    document.clips = clips;
    Ok(Contents { rig, clip_names, humanoid, keys: Box::new(document) })
}

/// Also points the channels, which name nodes, at the rig's joints and morphs.
fn rig(document: &Document<'_>, clips: &mut [Clip]) -> Result<(Source, Humanoid), Diagnostic> {
    let nodes: Vec<Node> = document.list("nodes")?;
    let mut humanoid = document.humanoid(nodes.len());
    let mut members = Vec::from_iter(humanoid.bones.values().copied());
    for channel in clips.iter().flat_map(|clip| &clip.channels) {
        document.follow(&nodes, channel.node, format_args!("{}.target.node", channel.place))?;
        document.admit_keys(channel)?;
        members.push(channel.node.value());
    }
    if clips.is_empty() && nodes.is_empty() {
        return Err(document.fault("nodes", "the file has none, so it holds no character"));
    }
    // Nothing says which nodes are bones, and clips from another file could move any.
    if clips.is_empty() && members.is_empty() && document.json["skins"][0].is_null() {
        members.extend(0..nodes.len());
    }
    let (mut rig, joint_of_node) = document.skeleton(&nodes, members)?;
    humanoid.bones.values_mut().for_each(|node| *node = joint_of_node[*node]);

    let mut morphs = Morphs::new(document, &nodes)?;
    for channel in clips.iter_mut().flat_map(|clip| &mut clip.channels) {
        let joint = joint_of_node[channel.node.value()];
        channel.target = match channel.target {
            Target::Translation(_) => Target::Translation(joint),
            Target::Rotation(_) => Target::Rotation(joint),
            Target::Scale(_) => Target::Scale(joint),
            _ => Target::Weights(morphs.moved_by(channel)?),
        };
    }
    rig.morphs = if clips.is_empty() { morphs.all()? } else { morphs.moved() };
    Ok((rig, humanoid))
}

impl Keys for Document<'_> {
    fn tracks(&self, clip: usize) -> Result<Vec<Track>, Diagnostic> {
        self.clips[clip].channels.iter().map(|channel| self.track(channel)).collect()
    }

    fn files(&self) -> Vec<PathBuf> {
        self.files_read()
    }
}
