//! The skeleton, its skins and morphs, and the nodes that hang from it.

use bitanim::definition::source::{Attachment, Joint, Morph, Skin, Source};
use glam::DAffine3;
use ufbx::{BlendChannel, ElementType, Mesh, Node, Scene, SkinDeformer};

use super::load::{moving, takes};
use super::space::{self, Unit};
use crate::format::add_skin;

/// Where a node went in the rig.
#[derive(Clone, Copy)]
pub(super) struct Placed {
    pub unit: Unit,
    /// Its own joint, or else the nearest above it.
    pub joint: Option<usize>,
    pub is_joint: bool,
    /// From its space as the file has it to that joint's.
    offset: DAffine3,
}

impl Placed {
    /// From the vertices of the node's mesh, as the file has them, to the joint's space.
    pub fn mesh_offset(&self, node: &Node) -> [f32; 16] {
        space::columns(self.offset * space::affine(&node.geometry_to_node))
    }
}

/// Also gives each node's place, by its number.
pub(super) fn read(scene: &Scene) -> (Source, Vec<Placed>) {
    let origin =
        Placed { unit: Unit::METRE, joint: None, is_joint: false, offset: DAffine3::IDENTITY };
    let mut places = vec![origin; scene.nodes.len()];
    let (mut rig, is_joint) = (Source::default(), choose_joints(scene));
    for node in depth_first(scene) {
        let parent = node.parent.as_deref().filter(|parent| !parent.is_root);
        let above = parent.map_or(origin, |parent| places[number(parent)]);
        let unit = if parent.is_some() { above.unit.below() } else { Unit::of_top(scene, node) };
        let placed = if is_joint[number(node)] {
            rig.joints.push(joint(node, above.joint, unit));
            let joint = Some(rig.joints.len() - 1);
            Placed { unit, joint, is_joint: true, offset: unit.to_metres() }
        } else {
            let offset = above.offset * space::affine(&node.node_to_parent);
            Placed { unit, joint: above.joint, is_joint: false, offset }
        };
        rig.attachments.extend(attachment(scene, node, &placed));
        places[number(node)] = placed;
    }
    let mut bound = scene.skin_clusters.iter().filter_map(|cluster| cluster.bone_node.as_ref());
    if bound.any(|bone| bone.is_root) {
        places[number(&scene.root_node)] = add_origin(scene, &mut rig);
    }
    for (node, mesh) in meshes(scene) {
        if let Some(deformer) = deformer(mesh) {
            add_skin(&mut rig, skin(node, deformer, &places));
        }
    }
    rig.morphs.extend(morphs(scene).map(|(node, channels)| {
        Morph::new(node.element.typed_id, channels.iter().map(|it| it.weight as f32).collect())
    }));
    (rig, places)
}

/// A joint that never moves, for a skin that pins vertices to the file's root.
fn add_origin(scene: &Scene, rig: &mut Source) -> Placed {
    let mut joint = Joint::new("(origin)", None);
    joint.node = scene.root_node.element.typed_id;
    rig.joints.push(joint);
    let joint = Some(rig.joints.len() - 1);
    Placed { unit: Unit::METRE, joint, is_joint: false, offset: space::conversion(scene) }
}

pub(super) fn number(node: &Node) -> usize {
    node.element.typed_id as usize
}

/// Every node but the file's unnamed root.
fn depth_first(scene: &Scene) -> impl Iterator<Item = &Node> {
    let mut pending: Vec<&Node> = vec![&scene.root_node];
    let all = std::iter::from_fn(move || {
        let node = pending.pop()?;
        pending.extend(node.children.iter().rev().map(AsRef::as_ref));
        Some(node)
    });
    all.skip(1)
}

/// In the order of the rig's skins.
pub(super) fn meshes(scene: &Scene) -> impl Iterator<Item = (&Node, &Mesh)> {
    depth_first(scene).filter_map(|node| Some((node, node.mesh.as_deref()?)))
}

/// The meshes that have blend shapes, in the order of the rig's morphs.
pub(super) fn morphs(scene: &Scene) -> impl Iterator<Item = (&Node, Vec<&BlendChannel>)> {
    let all = meshes(scene).map(|(node, mesh)| (node, Vec::from_iter(channels(mesh))));
    all.filter(|(_, channels)| !channels.is_empty())
}

/// The skin that bends a mesh: the first that has bones.
pub(super) fn deformer(mesh: &Mesh) -> Option<&SkinDeformer> {
    mesh.skin_deformers.iter().map(AsRef::as_ref).find(|skin| !skin.clusters.is_empty())
}

pub(super) fn channels(mesh: &Mesh) -> impl Iterator<Item = &BlendChannel> {
    mesh.blend_deformers.iter().flat_map(|deformer| &deformer.channels)
}

/// Bones and empties, whatever a skin or a take uses, and their ancestors. Many exporters write
/// bones as empties. In a file that has none of these, every node is a joint.
fn choose_joints(scene: &Scene) -> Vec<bool> {
    let is_bone = |node: &&Node| {
        node.attrib.is_none()
            || matches!(node.attrib_type, ElementType::Bone | ElementType::Empty)
            // The scale that a helper takes over still moves the other children.
            || node.parent.as_ref().is_some_and(|parent| parent.scale_helper.is_some())
    };
    let mut pending = Vec::from_iter(depth_first(scene).filter(is_bone));
    pending.extend(scene.skin_clusters.iter().filter_map(|cluster| cluster.bone_node.as_deref()));
    pending.extend(takes(scene).flat_map(moving).filter_map(|it| ufbx::as_node(&it.element)));
    if pending.is_empty() {
        pending.extend(depth_first(scene));
    }
    let mut chosen = vec![false; scene.nodes.len()];
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut chosen[number(node)], true) {
            pending.extend(node.parent.as_deref());
        }
    }
    chosen
}

fn joint(node: &Node, parent: Option<usize>, unit: Unit) -> Joint {
    let name = match &node.parent {
        Some(owner) if node.is_scale_helper => format!("{} (scale)", owner.element.name),
        _ => node.element.name.to_string(),
    };
    let mut joint = Joint::new(name, parent);
    joint.node = node.element.typed_id;
    joint.translation = unit.translation(node.local_transform.translation);
    joint.rotation = space::rotation(node.local_transform.rotation);
    joint.scale = unit.scale(node.local_transform.scale);
    joint
}

/// A mesh's matrix takes its vertices as the file has them. A joint's own matrix cannot, so a
/// rigid mesh on a joint gets a node of its own.
fn attachment(scene: &Scene, node: &Node, placed: &Placed) -> Option<Attachment> {
    let (name, number) = (node.element.name.to_string(), node.element.typed_id);
    let (name, number, offset) = match (&node.mesh, placed.is_joint) {
        (None, false) => {
            (name, number, space::columns(placed.offset * placed.unit.to_metres().inverse()))
        }
        (Some(_), false) => (name, number, placed.mesh_offset(node)),
        (Some(mesh), true) if deformer(mesh).is_none() => {
            (name + " (mesh)", scene.nodes.len() as u32 + number, placed.mesh_offset(node))
        }
        (_, true) => return None,
    };
    Some(Attachment::new(name, number, placed.joint, offset))
}

fn skin(node: &Node, deformer: &SkinDeformer, places: &[Placed]) -> Skin {
    let bound = deformer.clusters.iter().filter_map(|cluster| {
        let bone = places[number(cluster.bone_node.as_ref()?)];
        Some((bone.joint?, space::columns(bone.offset * space::affine(&cluster.geometry_to_bone))))
    });
    let (joints, inverse_binds) = bound.unzip();
    Skin::new(&*node.element.name, joints, inverse_binds)
}
