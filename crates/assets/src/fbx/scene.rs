//! A file's meshes, tied to the joints of its skeleton.

use std::path::{Path, PathBuf};

use bitanim::pose::ClipSet;

use super::load::{Wanted, load};
use super::material::Materials;
use super::{mesh, rig};
use crate::Diagnostic;
use crate::format::looks::{Bone, Part, Scene};

/// `clips` were baked from this file.
pub(crate) fn scene(
    path: &Path,
    bytes: &[u8],
    clips: &ClipSet,
    files: &mut Vec<PathBuf>,
) -> Result<Scene, Diagnostic> {
    let file = load(path, bytes, Wanted::Looks)?;
    let (rig, places) = rig::read(&file);
    let (mut scene, mut skins) = (Scene::default(), rig.skins.iter());
    let mut materials = Materials::new(path);
    for (node, mesh) in rig::meshes(&file) {
        let first_bone = scene.bones.len();
        if let Some(skin) = rig::deformer(mesh).and_then(|_| skins.next()) {
            let bones = skin.joints.iter().zip(&skin.inverse_binds);
            scene.bones.extend(bones.map(|(&joint, &offset)| Bone { joint: Some(joint), offset }));
        }
        // After a skin's bones, this one holds the vertices that have no weights.
        let placed = places[rig::number(node)];
        scene.bones.push(Bone { joint: placed.joint, offset: placed.mesh_offset(node) });

        let morph = clips.morph_nodes().find(|morph| morph.node == node.element.typed_id);
        let first_morph = morph.map(|morph| morph.weights.start);
        for part in mesh.material_parts.iter().filter(|it| node.visible && it.num_triangles > 0) {
            let surface = node.materials.get(part.index as usize).map(AsRef::as_ref);
            let (material, texture) = materials.get(surface);
            let geometry = mesh::geometry(mesh, part, texture);
            scene.parts.push(Part { geometry, material, first_bone, first_morph });
        }
    }
    files.append(&mut materials.files);
    Ok(Scene { images: materials.images, ..scene })
}
