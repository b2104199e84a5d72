//! What a character looks like, for the `bitanim` command's viewer. It is not a stable interface.

use std::collections::HashMap;
use std::path::PathBuf;

use bitanim::pose::{ClipSet, Transform};
use gltf::json::{Index, Node, Skin};
use serde::Deserialize;

use super::material::Materials;
pub use super::material::{Material, Texture};
use super::mesh::MeshJson;
pub use super::mesh::{Geometry, INFLUENCES, Target};
use super::{Document, transform};
use crate::{Asset, Diagnostic};

type Matrix = [f32; 16];

/// The triangles of a glTF file's default scene, tied to the joints of its skeleton.
#[derive(Debug, Default)]
pub struct Scene {
    /// One for each primitive of each node.
    pub parts: Vec<Part>,
    /// One for each rigid mesh, and for each joint of each skin in use.
    pub bones: Vec<Bone>,
    /// PNG, JPEG or WebP files. A material whose image is missing, or none of these, goes without.
    pub images: Vec<Vec<u8>>,
    /// The other files that were read.
    pub files: Vec<PathBuf>,
}

/// Triangles of one material, on one node.
#[derive(Debug)]
pub struct Part {
    /// Its vertices.
    pub geometry: Geometry,
    /// Its surface.
    pub material: Material,
    /// The bone that a rigid part follows, or from which a skinned one counts its own.
    pub first_bone: usize,
    /// Where a pose has its targets' weights, if any clip moves them.
    pub first_morph: Option<usize>,
}

/// Takes vertices to model space: first `offset`, and then the joint's matrix.
#[derive(Clone, Copy, Debug)]
pub struct Bone {
    /// None for something that never moves.
    pub joint: Option<usize>,
    /// An inverse bind matrix, or the still nodes between the joint and a mesh.
    pub offset: Matrix,
}

impl Scene {
    /// Reads the meshes of the file that `clips` were baked from.
    ///
    /// # Errors
    ///
    /// A mesh is malformed or compressed.
    pub fn read(asset: &Asset, clips: &ClipSet) -> Result<Self, Diagnostic> {
        let document = Document::parse(&asset.path, asset.bytes.as_slice().into())?;
        let mut reader = Reader {
            document: &document,
            clips,
            joint_of_node: (0..clips.joint_count())
                .filter_map(|joint| Some((clips.node(joint)? as usize, joint)))
                .collect(),
            meshes: document.list("meshes")?,
            skins: document.list("skins")?,
            materials: Materials::new(&document)?,
            first_bone_of_skin: HashMap::new(),
            scene: Self::default(),
        };
        reader.walk(&document.list("nodes")?)?;
        let images = reader.materials.into_images();
        Ok(Self { images, files: document.files_read(), ..reader.scene })
    }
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
    joint_of_node: HashMap<usize, usize>,
    meshes: Vec<MeshJson>,
    skins: Vec<Skin>,
    materials: Materials<'a, 'file>,
    first_bone_of_skin: HashMap<usize, usize>,
    scene: Scene,
}

impl Reader<'_, '_> {
    fn walk(&mut self, nodes: &[Node]) -> Result<(), Diagnostic> {
        let identity = Transform::IDENTITY.to_matrix();
        let origin = Bone { joint: None, offset: identity };
        let mut pending: Vec<_> = self.roots(nodes)?.into_iter().map(|at| (at, origin)).collect();
        let mut is_seen = vec![false; nodes.len()];
        while let Some((index, above)) = pending.pop() {
            let place = format!("nodes[{index}]");
            let node = self.document.follow(nodes, index, &place)?;
            if std::mem::replace(&mut is_seen[index.value()], true) {
                continue;
            }
            let bone = match self.joint_of_node.get(&index.value()) {
                Some(&joint) => Bone { joint: Some(joint), offset: identity },
                None => {
                    let local = transform::matrix(node)
                        .map_err(|cause| self.document.fault(&place, cause))?;
                    Bone { offset: transform::product(&above.offset, &local), ..above }
                }
            };
            self.add_parts(index.value(), node, bone)?;
            pending.extend(node.children.iter().flatten().map(|&child| (child, bone)));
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

    fn add_parts(&mut self, index: usize, node: &Node, rigid: Bone) -> Result<(), Diagnostic> {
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
                _ => {
                    self.scene.bones.push(rigid);
                    self.scene.bones.len() - 1
                }
            };
            let first_morph = morph.as_ref().map(|morph| morph.weights.start);
            self.scene.parts.push(Part { geometry, material, first_bone, first_morph });
        }
        Ok(())
    }

    /// A skin's first bone, and how many it has. Skins may bind one joint in different ways.
    fn add_skin(&mut self, index: Index<Skin>) -> Result<(usize, usize), Diagnostic> {
        let place = format!("skins[{index}]");
        let skin = self.document.follow(&self.skins, index, &place)?;
        let next = self.scene.bones.len();
        let first = *self.first_bone_of_skin.entry(index.value()).or_insert(next);
        if first == next {
            let matrices = self.document.inverse_binds(index.value(), skin)?;
            self.scene.bones.extend(skin.joints.iter().zip(matrices).map(|(node, offset)| Bone {
                joint: self.joint_of_node.get(&node.value()).copied(),
                offset,
            }));
        }
        Ok((first, skin.joints.len()))
    }
}
