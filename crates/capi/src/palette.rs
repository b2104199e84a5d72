//! Skinning matrices, and levels of detail.

use core::ffi::c_void;

use bitanim::pose::{self, ClipSet};

use crate::ffi::{Call, Character, Clips, Growing, In, Out, Plain, call};
use crate::pose::read;
use crate::status::{Result, Status};
use crate::types::{BITANIM_NONE, Id, Instance, Scratch, copy};

/// The most joints that `bitanim_detail_init` takes. Those below them are not counted.
pub const BITANIM_MAX_LEFT_OUT: usize = 256;

/// The ways to write a skinning matrix.
#[repr(u32)]
pub enum MatrixForm {
    /// 16 floats, column after column.
    Full = 0,
    /// 12 floats: the top three rows, row after row.
    Rows = 1,
}

/// Which skinning matrices to write. Zeroed, it asks for all of the first skin's, in full.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Palette {
    /// `sizeof(BitanimPalette)`.
    pub size: usize,
    /// There is a matrix for each of its joints, in the order that its vertices count them. With
    /// `BITANIM_NONE`, there is one for each of the skeleton's.
    pub skin: Id,
    /// A `BitanimMatrixForm`.
    pub form: u32,
    /// What `bitanim_detail_init` wrote for this skin, or NULL with a size of 0.
    pub detail: In<c_void>,
    pub detail_size: usize,
}

// SAFETY: any bits are a value of each field.
unsafe impl Plain for Palette {}

// SAFETY: it is `repr(C)`, with `size` first.
unsafe impl Growing for Palette {}

impl Palette {
    fn read<'c>(
        call: &'c Call,
        set: &ClipSet<'c>,
        pointer: In<Self>,
    ) -> Result<(pose::Palette<'c>, MatrixForm)> {
        let Self { skin, form, detail, detail_size, .. } = call.get_growing(pointer)?;
        let mut palette = of_skin(set, skin)?;
        if !detail.is_null() || detail_size != 0 {
            palette = palette.with_detail(call.slice(detail.bytes(), detail_size)?)?;
        }
        match form {
            0 => Ok((palette, MatrixForm::Full)),
            1 => Ok((palette, MatrixForm::Rows)),
            _ => Err(Status::BadValue),
        }
    }
}

fn of_skin<'a>(set: &ClipSet<'a>, skin: Id) -> Result<pose::Palette<'a>> {
    match skin {
        BITANIM_NONE => Ok(set.palette()),
        _ => Ok(set.skin(skin as usize).ok_or(Status::BadId)?.palette()),
    }
}

/// The floats that a palette's matrices take, or 0 if it would be refused.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_palette_len(clips: In<Clips>, palette: In<Palette>) -> usize {
    let call = &Call::default();
    match call.clips(clips).and_then(|set| Palette::read(call, set, palette)) {
        Ok((palette, MatrixForm::Full)) => palette.len() * 16,
        Ok((palette, MatrixForm::Rows)) => palette.len() * 12,
        Err(_) => 0,
    }
}

/// Takes a character to its skinning matrices in one call, which is the quickest way. `pose` takes
/// its local pose, for morph weights and props, or is NULL with a length of 0.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_matrices(
    instance: In<Instance>,
    scratch: Out<Scratch>,
    palette: In<Palette>,
    skinning: Out<f32>,
    skinning_len: usize,
    pose: Out<f32>,
    pose_len: usize,
) -> Status {
    call(|call| {
        let Character { machine, words, memory } = call.character(instance)?;
        let rig = machine.rig().ok_or(Status::NoClips)?;
        let (palette, form) = Palette::read(call, rig.clips(), palette)?;
        let wanted = if pose.is_null() && pose_len == 0 { 0 } else { rig.clips().pose_len() };
        let pose = call.slice_mut(pose, pose_len)?.get_mut(..wanted).ok_or(Status::TooSmall)?;
        let out = call.slice_mut(skinning, skinning_len)?;
        let instance = &bitanim::Instance::from_words(words);
        call.with_scratch(scratch, |scratch| {
            let local = match form {
                MatrixForm::Full => {
                    rig.matrices(instance, memory, scratch, &palette, out.as_chunks_mut().0)
                }
                MatrixForm::Rows => {
                    rig.matrices_3x4(instance, memory, scratch, &palette, out.as_chunks_mut().0)
                }
            }?;
            copy(local.get(..wanted).ok_or(Status::Other)?, pose)
        })
    })
}

/// Writes a palette's matrices from what `bitanim_model_matrices` wrote: after IK, or for a
/// character's other skins.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_palette_matrices(
    clips: In<Clips>,
    palette: In<Palette>,
    model: In<f32>,
    model_len: usize,
    skinning: Out<f32>,
    skinning_len: usize,
) -> Status {
    read(clips, model, model_len, |call, set, model| {
        let (palette, form) = Palette::read(call, set, palette)?;
        let (model, out) = (model.as_chunks().0, call.slice_mut(skinning, skinning_len)?);
        Ok(match form {
            MatrixForm::Full => palette.matrices(model, out.as_chunks_mut().0),
            MatrixForm::Rows => palette.matrices_3x4(model, out.as_chunks_mut().0),
        }?)
    })
}

/// The bytes that a level of detail of a skin takes, or 0 for a bad handle or skin.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_detail_size(clips: In<Clips>, skin: Id) -> usize {
    let call = Call::default();
    call.clips(clips).and_then(|set| of_skin(set, skin)).map_or(0, |palette| palette.detail_len())
}

/// Writes a level of detail that leaves out `joints` and all below them, such as fingers or a face.
/// They stay at rest and follow their parents. It is plain bytes, and serves all characters.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_detail_init(
    detail: Out<c_void>,
    detail_size: usize,
    clips: In<Clips>,
    skin: Id,
    joints: In<Id>,
    joints_len: usize,
) -> Status {
    call(|call| {
        let (set, mut left_out) = (call.clips(clips)?, [0; BITANIM_MAX_LEFT_OUT]);
        let left_out = left_out.get_mut(..joints_len).ok_or(Status::BadSize)?;
        for (to, &joint) in left_out.iter_mut().zip(call.slice(joints, joints_len)?) {
            *to = joint as usize;
        }
        let detail = call.slice_mut(detail.bytes(), detail_size)?;
        Ok(set.leave_out(&of_skin(set, skin)?, left_out, detail)?)
    })
}
