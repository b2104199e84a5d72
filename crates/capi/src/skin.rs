//! What a skin holds.

use core::ffi::c_char;

use crate::ffi::{Clips, Growing, In, Out, call};
use crate::status::Status;
use crate::types::{Id, Text, id_or_none};

/// The joints that bend a mesh. Skins are numbered as in the character's file.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SkinInfo {
    /// `sizeof(BitanimSkinInfo)`.
    pub size: usize,
    pub name: Text,
    /// How many joints it has, and so how many matrices.
    pub joint_count: usize,
}

// SAFETY: it is `repr(C)`, with `size` first.
unsafe impl Growing for SkinInfo {}

/// One joint of a skin.
#[repr(C)]
pub struct SkinJoint {
    /// The skeleton's joint.
    pub joint: Id,
    /// From the mesh's space to that joint's.
    pub inverse_bind: [f32; 16],
}

/// The first skin of that name, even if names were stripped.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_find_skin(clips: In<Clips>, name: In<c_char>, skin: Out<Id>) -> Status {
    call(|call| {
        let found = call.clips(clips)?.find_skin(call.name(name)?);
        call.put(skin, found.ok_or(Status::UnknownName)? as Id)
    })
}

/// Reads a skin.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_skin_info(clips: In<Clips>, skin: Id, info: Out<SkinInfo>) -> Status {
    call(|call| {
        let (set, skin) = (call.clips(clips)?, skin as usize);
        let found = SkinInfo {
            size: size_of::<SkinInfo>(),
            joint_count: set.skin(skin).ok_or(Status::BadId)?.joint_count(),
            name: set.skin_name(skin).into(),
        };
        call.put_growing(info, found)
    })
}

/// Reads the joint that a skin's vertices mean by `position`.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_skin_joint(
    clips: In<Clips>,
    skin: Id,
    position: u32,
    joint: Out<SkinJoint>,
) -> Status {
    call(|call| {
        let skin = call.clips(clips)?.skin(skin as usize).ok_or(Status::BadId)?;
        let inverse_bind = skin.inverse_bind(position as usize).ok_or(Status::BadId)?;
        call.put(
            joint,
            SkinJoint { joint: id_or_none(skin.joint(position as usize)), inverse_bind },
        )
    })
}
