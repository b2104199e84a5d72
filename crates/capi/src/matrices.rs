//! Model-space matrices, of joints and of other nodes.

use core::ffi::c_char;

use crate::ffi::{Clips, Growing, In, Out, call};
use crate::pose::read;
use crate::status::Status;
use crate::types::{Id, Text, copy, id_or_none};

/// A node of the character's file that is not a joint: a rigid part, or a place for a prop.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Attachment {
    /// `sizeof(BitanimAttachment)`.
    pub size: usize,
    pub name: Text,
    /// Its number in the character's file.
    pub node: u32,
    /// The joint that it follows, or `BITANIM_NONE` if it stays put in model space.
    pub joint: Id,
    /// From its space to that joint's.
    pub offset: [f32; 16],
}

// SAFETY: it is `repr(C)`, with `size` first.
unsafe impl Growing for Attachment {}

/// Writes every joint's model-space matrix: 16 floats each, column after column.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_model_matrices(
    clips: In<Clips>,
    pose: In<f32>,
    pose_len: usize,
    model: Out<f32>,
    model_len: usize,
) -> Status {
    read(clips, pose, pose_len, |call, set, pose| {
        Ok(set.local_to_model(pose, call.slice_mut(model, model_len)?.as_chunks_mut().0)?)
    })
}

/// Writes each joint's model-space matrix times its inverse bind matrix, if it has one, in the
/// skeleton's order. A mesh wants its skin's order: see `bitanim_palette_matrices`.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_skinning_matrices(
    clips: In<Clips>,
    model: In<f32>,
    model_len: usize,
    skinning: Out<f32>,
    skinning_len: usize,
) -> Status {
    read(clips, model, model_len, |call, set, model| {
        let skinning = call.slice_mut(skinning, skinning_len)?;
        Ok(set.skinning_matrices(model.as_chunks().0, skinning.as_chunks_mut().0)?)
    })
}

/// Writes one joint's model-space matrix, as for an attachment, at the cost of its ancestors alone.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_joint_matrix(
    clips: In<Clips>,
    pose: In<f32>,
    pose_len: usize,
    joint: Id,
    matrix: Out<f32>,
    matrix_len: usize,
) -> Status {
    read(clips, pose, pose_len, |call, set, pose| {
        copy(&set.model_transform(pose, joint as usize)?, call.slice_mut(matrix, matrix_len)?)
    })
}

/// The number of the first node of that name, joints first, even if names were stripped.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_find_node(clips: In<Clips>, name: In<c_char>, node: Out<u32>) -> Status {
    call(|call| {
        let found = call.clips(clips)?.find_socket(call.name(name)?);
        call.put(node, found.ok_or(Status::UnknownName)?.node)
    })
}

/// Writes the model-space matrix of any node, be it a joint or not, to draw a rigid part or a prop
/// with. `model` is what `bitanim_model_matrices` wrote.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_node_matrix(
    clips: In<Clips>,
    model: In<f32>,
    model_len: usize,
    node: u32,
    matrix: Out<f32>,
    matrix_len: usize,
) -> Status {
    read(clips, model, model_len, |call, set, model| {
        let socket = set.socket(node).ok_or(Status::BadId)?;
        copy(&socket.matrix(model.as_chunks().0)?, call.slice_mut(matrix, matrix_len)?)
    })
}

/// The same from a pose, at the cost of the node's ancestors alone.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_pose_node_matrix(
    clips: In<Clips>,
    pose: In<f32>,
    pose_len: usize,
    node: u32,
    matrix: Out<f32>,
    matrix_len: usize,
) -> Status {
    read(clips, pose, pose_len, |call, set, pose| {
        let mut socket = set.socket(node).ok_or(Status::BadId)?;
        let model = socket.joint.map(|joint| set.model_transform(pose, joint)).transpose()?;
        socket.joint = socket.joint.and(Some(0));
        copy(&socket.matrix(model.as_slice())?, call.slice_mut(matrix, matrix_len)?)
    })
}

/// Reads one of the nodes that are not joints.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_attachment(
    clips: In<Clips>,
    position: u32,
    info: Out<Attachment>,
) -> Status {
    call(|call| {
        let found = call.clips(clips)?.attachments().nth(position as usize);
        let (name, socket) = found.ok_or(Status::BadId)?;
        let found = Attachment {
            size: size_of::<Attachment>(),
            name: name.into(),
            node: socket.node,
            joint: id_or_none(socket.joint),
            offset: socket.offset,
        };
        call.put_growing(info, found)
    })
}
