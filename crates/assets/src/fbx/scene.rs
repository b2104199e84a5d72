//! A file's meshes, tied to the joints of its skeleton.

use std::path::{Path, PathBuf};

use bitanim::pose::ClipSet;

use super::load::{Wanted, load};
use super::material::Materials;
use super::{mesh, rig};
use crate::Diagnostic;
use crate::format::looks::{Binding, Part, Scene};

/// `clips` were baked from this file.
pub(crate) fn scene(
    path: &Path,
    bytes: &[u8],
    clips: &ClipSet,
    files: &mut Vec<PathBuf>,
) -> Result<Scene, Diagnostic> {
    let file = load(path, bytes, Wanted::Looks)?;
    let (rig, places) = rig::read(&file);
    let (mut scene, mut skins) = (Scene::default(), 0..rig.skins.len());
    let mut materials = Materials::new(path);
    for (node, mesh) in rig::meshes(&file) {
        let skin = rig::deformer(mesh).and_then(|_| skins.next()).map(Binding::Skin);
        let first_of_skin = skin.map(|skin| scene.add(skin, clips));
        // After a skin's bones, this one holds the vertices that have no weights.
        let Some(mut socket) = clips.socket(node.element.typed_id) else { continue };
        socket.offset = places[rig::number(node)].mesh_offset(node);
        let rigid = scene.add(Binding::Socket(socket), clips);
        let first_bone = first_of_skin.unwrap_or(rigid);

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
