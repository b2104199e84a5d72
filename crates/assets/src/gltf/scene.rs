//! The meshes of a file's default scene, tied to the joints of its skeleton.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use bitanim::pose::ClipSet;
use gltf::json::{Index, Node, Skin};
use serde::Deserialize;

use super::Document;
use super::material::Materials;
use super::mesh::MeshJson;
use crate::Diagnostic;
use crate::format::looks::{Binding, Part, Scene};

/// `clips` were baked from this file.
pub(crate) fn scene(
    path: &Path,
    bytes: &[u8],
    clips: &ClipSet,
    files: &mut Vec<PathBuf>,
) -> Result<Scene, Diagnostic> {
    let document = Document::parse(path, bytes.into())?;
    let mut reader = Reader {
        document: &document,
        clips,
        meshes: document.list("meshes")?,
        skins: document.list("skins")?,
        materials: Materials::new(&document)?,
        first_bone_of_skin: HashMap::new(),
        scene: Scene::default(),
    };
    let walked = reader.walk(&document.list("nodes")?);
    files.extend(document.files_read());
    walked.map(|()| Scene { images: reader.materials.into_images(), ..reader.scene })
}

/// The `gltf` crate's own type insists on nodes, which an empty scene leaves out.
#[derive(Deserialize)]
struct SceneJson {
    #[serde(default)]
    nodes: Vec<Index<Node>>,
}

struct Reader<'a, 'file> {
    document: &'a Document<'file>,
    clips: &'a ClipSet<'a>,
    meshes: Vec<MeshJson>,
    skins: Vec<Skin>,
    materials: Materials<'a, 'file>,
    first_bone_of_skin: HashMap<usize, usize>,
    scene: Scene,
}

impl Reader<'_, '_> {
    fn walk(&mut self, nodes: &[Node]) -> Result<(), Diagnostic> {
        let mut pending = self.roots(nodes)?;
        let mut is_seen = vec![false; nodes.len()];
        while let Some(index) = pending.pop() {
            let place = format!("nodes[{index}]");
            let node = self.document.follow(nodes, index, &place)?;
            if std::mem::replace(&mut is_seen[index.value()], true) {
                continue;
            }
            self.add_parts(index.value(), node)?;
            pending.extend(node.children.iter().flatten());
        }
        Ok(())
    }

    /// The default scene's nodes or, in a file without scenes, all that have no parent.
    fn roots(&self, nodes: &[Node]) -> Result<Vec<Index<Node>>, Diagnostic> {
        let scenes: Vec<SceneJson> = self.document.list("scenes")?;
        let chosen = self.document.json["scene"].as_u64().unwrap_or(0);
        if let Some(scene) = scenes.into_iter().nth(chosen as usize) {
            return Ok(scene.nodes);
        }
        let parents = self.document.parents(nodes)?.into_iter().zip(0..);
        Ok(parents.filter(|(parent, _)| parent.is_none()).map(|(_, at)| Index::new(at)).collect())
    }

    fn add_parts(&mut self, index: usize, node: &Node) -> Result<(), Diagnostic> {
        let Some(mesh_index) = node.mesh else { return Ok(()) };
        let skin = node.skin.map(|skin| self.add_skin(skin)).transpose()?;
        let mesh = self.document.follow(&self.meshes, mesh_index, format!("nodes[{index}]"))?;
        let morph = self.clips.morph_nodes().find(|morph| morph.node as usize == index);
        let weights = node.weights.as_ref().unwrap_or(&mesh.weights);
        let triangles = mesh.primitives.iter().enumerate().filter(|(_, it)| it.has_triangles());
        for (number, primitive) in triangles {
            let place = format!("meshes[{mesh_index}].primitives[{number}]");
            let (material, mapping) = self.materials.get(primitive.material, &place)?;
            let joints = skin.map(|(_, joints)| joints);
            let geometry = primitive.read(self.document, &place, joints, mapping, weights)?;
            let first_bone = match skin {
                Some((first, _)) if !geometry.bones.is_empty() => first,
                _ => self.scene.add(self.socket(index)?, self.clips),
            };
            let first_morph = morph.as_ref().map(|morph| morph.weights.start);
            self.scene.parts.push(Part { geometry, material, first_bone, first_morph });
        }
        Ok(())
    }

    /// A skin's first bone, and how many it has.
    fn add_skin(&mut self, index: Index<Skin>) -> Result<(usize, usize), Diagnostic> {
        let skin = self.document.follow(&self.skins, index, format!("skins[{index}]"))?;
        let add = || self.scene.add(Binding::Skin(index.value()), self.clips);
        Ok((*self.first_bone_of_skin.entry(index.value()).or_insert_with(add), skin.joints.len()))
    }

    fn socket(&self, node: usize) -> Result<Binding, Diagnostic> {
        let cause = "its transform, or one above it, is malformed";
        let socket = self.clips.socket(node as u32).map(Binding::Socket);
        socket.ok_or_else(|| self.document.fault(format!("nodes[{node}]"), cause))
    }
}
