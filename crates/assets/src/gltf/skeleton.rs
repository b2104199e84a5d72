//! The skeleton, its skins, and the nodes that hang from it.

use std::collections::BTreeMap;

use bitanim::definition::source::{self, Attachment, Joint, Source};
use bitanim::pose::Transform;
use gltf::json::accessor::Type;
use gltf::json::{Node, Skin};

use super::{Document, transform};
use crate::Diagnostic;
use crate::format::add_skin;

impl Document<'_> {
    /// The joints are `members`, every skin's joints, and their ancestors, depth first.
    /// It also gives each node's place among the joints, which is meaningless for other nodes.
    pub(super) fn skeleton(
        &self,
        nodes: &[Node],
        mut members: Vec<usize>,
    ) -> Result<(Source, Vec<usize>), Diagnostic> {
        let skins: Vec<Skin> = self.list("skins")?;
        for (index, skin) in skins.iter().enumerate() {
            for &joint in &skin.joints {
                self.follow(nodes, joint, format_args!("skins[{index}].joints"))?;
                members.push(joint.value());
            }
        }
        let parents = self.parents(nodes)?;
        let is_joint = with_ancestors(members, &parents);
        let mut rig = Source::default();
        let joint_of_node = self.walk(nodes, &parents, is_joint.clone(), &mut rig.joints)?;
        for (index, skin) in skins.iter().enumerate() {
            let joints = Vec::from_iter(skin.joints.iter().map(|node| joint_of_node[node.value()]));
            let inverse_binds = self.inverse_binds(index, skin)?;
            let name = skin.name.clone().unwrap_or_default();
            add_skin(&mut rig, source::Skin::new(name, joints, inverse_binds));
        }
        let joint = |node: usize| is_joint[node].then(|| joint_of_node[node]);
        rig.attachments = attachments(nodes, &parents, joint);
        Ok((rig, joint_of_node))
    }

    pub(super) fn parents(&self, nodes: &[Node]) -> Result<Vec<Option<usize>>, Diagnostic> {
        let mut parents = vec![None; nodes.len()];
        for (index, node) in nodes.iter().enumerate() {
            for &child in node.children.iter().flatten() {
                self.follow(nodes, child, format_args!("nodes[{index}].children"))?;
                if let Some(other) = parents[child.value()].replace(index).filter(|&p| p != index) {
                    let cause = format!("has two parents, nodes {other} and {index}");
                    return Err(self.fault(format_args!("nodes[{child}]"), cause));
                }
            }
        }
        Ok(parents)
    }

    /// Turns the `pending` nodes into joints, from the roots down.
    fn walk(
        &self,
        nodes: &[Node],
        parents: &[Option<usize>],
        mut pending: Vec<bool>,
        joints: &mut Vec<Joint>,
    ) -> Result<Vec<usize>, Diagnostic> {
        let mut joint_of_node = vec![0; nodes.len()];
        let mut stack: Vec<_> = (0..nodes.len()).rev().filter(|&n| parents[n].is_none()).collect();
        while let Some(index) = stack.pop() {
            if !std::mem::take(&mut pending[index]) {
                continue;
            }
            let node = &nodes[index];
            let mut joint = transform::at_rest(node)
                .map_err(|cause| self.fault(format_args!("nodes[{index}]"), cause))?;
            joint.name = node.name.clone().unwrap_or_default();
            joint.node = index as u32;
            joint.parent = parents[index].map(|parent| joint_of_node[parent]);
            joint_of_node[index] = joints.len();
            joints.push(joint);
            stack.extend(node.children.iter().flatten().rev().map(|child| child.value()));
        }
        match pending.iter().position(|&unreached| unreached) {
            Some(index) => {
                Err(self.fault(format_args!("nodes[{index}]"), "its ancestors form a cycle"))
            }
            None => Ok(joint_of_node),
        }
    }

    /// One matrix for each of the skin's joints. Its accessor may go on, with anything.
    pub(super) fn inverse_binds(
        &self,
        index: usize,
        skin: &Skin,
    ) -> Result<Vec<[f32; 16]>, Diagnostic> {
        let (place, joints) = (format!("skins[{index}].inverseBindMatrices"), skin.joints.len());
        let Some(accessor) = skin.inverse_bind_matrices else {
            return Ok(vec![Transform::IDENTITY.to_matrix(); joints]);
        };
        self.admit(accessor, Type::Mat4, &place)?;
        let floats = self.unpack(accessor, Type::Mat4, joints, &place)?;
        let matrices = floats.as_chunks().0;
        if matrices.len() < joints {
            let cause = format!("{} matrices for {joints} joints", matrices.len());
            return Err(self.fault(place, cause));
        }
        Ok(matrices.to_vec())
    }
}

/// For each node, whether it is one of `members` or above one.
fn with_ancestors(mut members: Vec<usize>, parents: &[Option<usize>]) -> Vec<bool> {
    let mut marked = vec![false; parents.len()];
    while let Some(node) = members.pop() {
        if !std::mem::replace(&mut marked[node], true) {
            members.extend(parents[node]);
        }
    }
    marked
}

/// The nodes that are not joints, in the file's order. One whose transform is malformed is left
/// out with those below it, since the clips play without them.
fn attachments(
    nodes: &[Node],
    parents: &[Option<usize>],
    joint_of: impl Fn(usize) -> Option<usize>,
) -> Vec<Attachment> {
    let tops = (0..nodes.len()).filter(|&node| joint_of(node).is_none()).filter_map(|node| {
        let joint = parents[node].map_or(Some(None), |parent| joint_of(parent).map(Some))?;
        Some((node, joint, Transform::IDENTITY.to_matrix()))
    });
    let (mut pending, mut found) = (Vec::from_iter(tops), BTreeMap::new());
    while let Some((index, joint, above)) = pending.pop() {
        let node = &nodes[index];
        let Ok(local) = transform::matrix(node) else { continue };
        let offset = transform::product(&above, &local);
        let name = node.name.clone().unwrap_or_default();
        if offset.iter().all(|number| number.is_finite())
            && found.insert(index, Attachment::new(name, index as u32, joint, offset)).is_none()
        {
            pending.extend(node.children.iter().flatten().map(|it| (it.value(), joint, offset)));
        }
    }
    found.into_values().collect()
}
