//! Types that the whole API shares.

use core::ffi::c_char;

use crate::status::{Result, Status};

/// What `bitanim_alignment` returns, for static storage.
pub const BITANIM_ALIGNMENT: usize = 8;

/// In place of an id, where there is none.
pub const BITANIM_NONE: u32 = 0xFFFF_FFFF;

/// The index of a layer, state, parameter, clip, event, guard or joint. Each kind counts from zero
/// with no gaps, and states run on through the layers.
pub type Id = u32;

/// 0 or 1. As an argument, any other value is refused.
pub type Bool = i32;

/// One character: its parameters, states, clocks, fades and pose memory. It points to its machine,
/// and may be moved or cloned with memcpy between calls.
pub struct Instance(());

/// Working space for ticks and poses. It keeps nothing, so one serves all of a thread's characters.
pub struct Scratch(());

/// UTF-8 text in a blob. It has no terminator: print it with `"%.*s", (int)text.size, text.data`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Text {
    /// Never NULL.
    pub data: *const c_char,
    /// Zero if the blob's names were stripped.
    pub size: usize,
}

impl From<Option<&str>> for Text {
    fn from(text: Option<&str>) -> Self {
        match text {
            None | Some("") => Self { data: c"".as_ptr(), size: 0 },
            Some(text) => Self { data: text.as_ptr().cast(), size: text.len() },
        }
    }
}

/// A joint relative to its parent: scaled, then rotated, then translated.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Transform {
    /// In the parent's space.
    pub translation: [f32; 3],
    /// A unit quaternion: x, y, z, w.
    pub rotation: [f32; 4],
    /// Along the joint's own axes.
    pub scale: [f32; 3],
}

impl From<bitanim::pose::Transform> for Transform {
    fn from(local: bitanim::pose::Transform) -> Self {
        Self { translation: local.translation, rotation: local.rotation, scale: local.scale }
    }
}

impl From<Transform> for bitanim::pose::Transform {
    fn from(local: Transform) -> Self {
        Self { translation: local.translation, rotation: local.rotation, scale: local.scale }
    }
}

/// An id as the core counts it.
pub(crate) fn index(id: Id) -> Result<u16> {
    id.try_into().or(Err(Status::BadId))
}

pub(crate) fn id_or_none(index: Option<impl TryInto<Id>>) -> Id {
    index.and_then(|index| index.try_into().ok()).unwrap_or(BITANIM_NONE)
}

pub(crate) fn boolean(value: Bool) -> Result<bool> {
    value.try_into().or(Err(Status::BadValue))
}

/// Whether `size` lies between what the first release asked for and what this one does. Storage
/// that is short by less than a word was sized by neither.
pub(crate) fn is_first_release_size(size: usize, then: usize, now: usize) -> bool {
    then <= size && size.saturating_add(size_of::<u32>()) <= now
}

/// Fills the start of `to`.
pub(crate) fn copy<T: Copy>(from: &[T], to: &mut [T]) -> Result {
    to.get_mut(..from.len()).ok_or(Status::TooSmall)?.copy_from_slice(from);
    Ok(())
}

/// The alignment that the storage of every handle needs, in bytes. What malloc returns has it.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_alignment() -> usize {
    BITANIM_ALIGNMENT
}
