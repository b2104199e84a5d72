//! The skeleton: every joint, every animated node, and their ancestors.

use bitanim::definition::source::Joint;
use bitanim::pose::Transform;
use gltf::json::accessor::Type;
use gltf::json::{Node, Skin};

use super::{Document, transform};
use crate::Diagnostic;

pub(super) struct Skeleton {
    /// Depth first, so a parent comes before its children.
    pub joints: Vec<Joint>,
    /// For each node of the file, its place in `joints`. Meaningless for the other nodes.
    pub joint_of_node: Vec<usize>,
}

impl Document<'_> {
    /// `animated` holds valid indices into `nodes`.
    pub(super) fn skeleton(
        &self,
        nodes: &[Node],
        animated: impl Iterator<Item = usize>,
    ) -> Result<Skeleton, Diagnostic> {
        let skins: Vec<Skin> = self.list("skins")?;
        let mut members: Vec<usize> = animated.collect();
        for (index, skin) in skins.iter().enumerate() {
            for &joint in &skin.joints {
                self.follow(nodes, joint, format_args!("skins[{index}].joints"))?;
                members.push(joint.value());
            }
        }
        let parents = self.parents(nodes)?;
        let mut skeleton = self.walk(nodes, &parents, with_ancestors(members, &parents))?;
        for (index, skin) in skins.iter().enumerate() {
            for (node, matrix) in skin.joints.iter().zip(self.inverse_binds(index, skin)?) {
                let joint = skeleton.joint_of_node[node.value()];
                // Where skins share a joint, the first one binds it.
                skeleton.joints[joint].inverse_bind.get_or_insert(matrix);
            }
        }
        Ok(skeleton)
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
    ) -> Result<Skeleton, Diagnostic> {
        let (mut joints, mut joint_of_node) = (Vec::new(), vec![0; nodes.len()]);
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
            None => Ok(Skeleton { joints, joint_of_node }),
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
        let floats = self.leading_floats(accessor, Type::Mat4, joints, &place)?;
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
