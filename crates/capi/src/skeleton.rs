//! What a set of clips holds.

use core::ffi::c_char;
use core::mem::offset_of;

use crate::ffi::{Clips, Growing, In, Out, call};
use crate::status::Status;
use crate::types::{Id, Text, Transform, id_or_none};

/// The sizes of a skeleton and its clips.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ClipsInfo {
    /// `sizeof(BitanimClipsInfo)`.
    pub size: usize,
    /// The floats that a pose takes.
    pub pose_len: usize,
    /// The floats that one matrix for each joint takes.
    pub matrices_len: usize,
    /// The morph weights, over all nodes.
    pub morphs_len: usize,
    pub joint_count: usize,
    pub clip_count: usize,
    /// The nodes that have morph weights.
    pub morph_node_count: usize,
    /// A blob of the first release has none.
    pub skin_count: usize,
    /// The nodes that are not joints.
    pub attachment_count: usize,
}

// SAFETY: it is `repr(C)`, with `size` first.
unsafe impl Growing for ClipsInfo {
    const FIRST_SIZE: usize = offset_of!(Self, skin_count);
}

/// One joint of a skeleton.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct JointInfo {
    /// `sizeof(BitanimJointInfo)`.
    pub size: usize,
    pub name: Text,
    /// A lower id, or `BITANIM_NONE` for a root.
    pub parent: Id,
    /// The number of its node in the character's file.
    pub node: u32,
    /// Its local transform at rest.
    pub rest: Transform,
}

// SAFETY: it is `repr(C)`, with `size` first.
unsafe impl Growing for JointInfo {}

/// One baked clip.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ClipInfo {
    /// `sizeof(BitanimClipInfo)`.
    pub size: usize,
    pub name: Text,
    /// In seconds from 0 to its last key. It may be 0.
    pub duration: f32,
    /// Zero.
    pub reserved: u32,
    /// The time of its first key, before which it holds still.
    pub start: f32,
    /// Zero.
    pub reserved_2: u32,
}

// SAFETY: it is `repr(C)`, with `size` first.
unsafe impl Growing for ClipInfo {
    const FIRST_SIZE: usize = offset_of!(Self, start);
}

/// One node's part of a pose's morph weights.
#[repr(C)]
pub struct MorphNode {
    /// The node's number in the character's file.
    pub node: u32,
    /// Where its weights start.
    pub first: u32,
    /// How many it has.
    pub count: u32,
}

/// Reads the sizes.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_clips_info(clips: In<Clips>, info: Out<ClipsInfo>) -> Status {
    call(|call| {
        let set = call.clips(clips)?;
        let found = ClipsInfo {
            size: size_of::<ClipsInfo>(),
            pose_len: set.pose_len(),
            matrices_len: set.joint_count() * 16,
            morphs_len: set.morph_weight_count(),
            joint_count: set.joint_count(),
            clip_count: set.clip_count(),
            morph_node_count: set.morph_nodes().len(),
            skin_count: set.skin_count(),
            attachment_count: set.attachments().len(),
        };
        call.put_growing(info, found)
    })
}

/// The first joint of that name, even if names were stripped.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_find_joint(clips: In<Clips>, name: In<c_char>, joint: Out<Id>) -> Status {
    call(|call| {
        let found = call.clips(clips)?.find_joint(call.name(name)?);
        call.put(joint, found.ok_or(Status::UnknownName)? as Id)
    })
}

/// Reads a joint.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_joint_info(clips: In<Clips>, joint: Id, info: Out<JointInfo>) -> Status {
    call(|call| {
        let (set, joint) = (call.clips(clips)?, joint as usize);
        let found = JointInfo {
            size: size_of::<JointInfo>(),
            name: set.joint_name(joint).into(),
            parent: id_or_none(set.parent(joint)),
            node: set.node(joint).ok_or(Status::BadId)?,
            rest: set.rest_joint(joint)?.into(),
        };
        call.put_growing(info, found)
    })
}

/// The first clip of that name, even if names were stripped. A machine gives it the same id.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_find_clip(clips: In<Clips>, name: In<c_char>, clip: Out<Id>) -> Status {
    call(|call| {
        let found = call.clips(clips)?.find_clip(call.name(name)?);
        call.put(clip, found.ok_or(Status::UnknownName)? as Id)
    })
}

/// Reads a clip.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_clip_info(clips: In<Clips>, clip: Id, info: Out<ClipInfo>) -> Status {
    call(|call| {
        let (set, clip) = (call.clips(clips)?, clip as usize);
        let found = ClipInfo {
            size: size_of::<ClipInfo>(),
            duration: set.duration(clip).ok_or(Status::BadId)?,
            name: set.clip_name(clip).into(),
            reserved: 0,
            start: set.start(clip).ok_or(Status::BadId)?,
            reserved_2: 0,
        };
        call.put_growing(info, found)
    })
}

/// Reads one of the nodes that have morph weights.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_morph_node(
    clips: In<Clips>,
    position: u32,
    node: Out<MorphNode>,
) -> Status {
    call(|call| {
        let found = call.clips(clips)?.morph_nodes().nth(position as usize);
        let found = found.ok_or(Status::BadId)?;
        let (first, count) = (found.weights.start as u32, found.weights.len() as u32);
        call.put(node, MorphNode { node: found.node, first, count })
    })
}
