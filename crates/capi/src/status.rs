//! Error codes and their messages.

use core::ffi::{CStr, c_char};

use bitanim::{Error, LoadError};

pub(crate) type Result<T = ()> = core::result::Result<T, Status>;

/// How a call went. The numbers never change, and later releases may add more.
#[repr(i32)]
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    /// The call did its work.
    Ok = 0,
    /// A pointer that is needed is NULL.
    Null = 1,
    /// A pointer lacks its type's alignment, or storage lacks `bitanim_alignment`.
    Misaligned = 2,
    /// Storage, an array or scratch space is shorter than the call needs.
    TooSmall = 3,
    /// Memory to be written overlaps another argument, or a blob that one of them uses.
    Overlap = 4,
    /// The handle was never made, is of another kind, or is a hook's and the tick is over.
    BadHandle = 5,
    /// A struct's `size` is not one that this release knows, or a length is impossibly large.
    BadSize = 6,
    /// A bool, an enum or a set of flags is out of range.
    BadValue = 7,
    /// A name is not UTF-8.
    NotUtf8 = 8,
    /// A tick is using the instance or scratch space, and the call is not allowed from there.
    Busy = 9,
    /// A cause that has no code of its own.
    Other = 10,
    /// Nothing of the wanted kind has that name.
    UnknownName = 20,
    /// An id or an index is out of range.
    BadId = 21,
    /// The parameter has another type.
    WrongType = 22,
    /// A value is NaN or infinite, or a rotation is zero.
    NotFinite = 23,
    /// A time step or a fade's length is negative, NaN or infinite.
    BadTime = 24,
    /// The instance or the raw snapshot was made for another machine, or a crowd has two machines.
    WrongMachine = 25,
    /// The floats are not a pose of this skeleton, or the bytes not a level of detail of this skin.
    WrongSkeleton = 26,
    /// The bytes do not start as a blob does.
    NotABlob = 40,
    /// The blob has another format version, or needs a newer release.
    BlobVersion = 41,
    /// The blob has the wrong length or checksum, or contradicts itself.
    DamagedBlob = 42,
    /// The blob holds clips alone.
    NoMachine = 43,
    /// The blob holds no clip data, or the machine was loaded without any.
    NoClips = 44,
    /// The machine was compiled against other clips.
    WrongClips = 45,
    /// A state needs a phase, and its clip has no duration.
    MissingDuration = 46,
    /// A duration from the host is negative, NaN or too long.
    BadDuration = 47,
    /// The bytes do not start as a portable snapshot does.
    NotASnapshot = 60,
    /// The snapshot has another format version.
    SnapshotVersion = 61,
    /// The snapshot was cut or changed after it was written.
    DamagedSnapshot = 62,
}

const MESSAGES: &[(Status, &CStr)] = &[
    (Status::Ok, c"success"),
    (Status::Null, c"a pointer is null"),
    (Status::Misaligned, c"a pointer is misaligned"),
    (Status::TooSmall, c"a buffer is too small"),
    (Status::Overlap, c"two buffers overlap"),
    (Status::BadHandle, c"the handle was never made, or is of another kind"),
    (Status::BadSize, c"a struct's size field is wrong, or a length is impossible"),
    (Status::BadValue, c"a bool, an enum or a flag is out of range"),
    (Status::NotUtf8, c"the name is not UTF-8"),
    (Status::Busy, c"a tick is using the instance or the scratch space"),
    (Status::Other, c"the call failed"),
    (Status::UnknownName, c"nothing of that kind has that name"),
    (Status::BadId, c"the id is out of range"),
    (Status::WrongType, c"the parameter has another type"),
    (Status::NotFinite, c"the value is NaN or infinite"),
    (Status::BadTime, c"the time is negative, NaN or infinite"),
    (Status::WrongMachine, c"the instance or the raw snapshot was made for another machine"),
    (Status::WrongSkeleton, c"the pose or the level of detail is blank, or of another skeleton"),
    (Status::NotABlob, c"not a bitanim blob"),
    (Status::BlobVersion, c"the blob is for another release of bitanim"),
    (Status::DamagedBlob, c"the blob is cut short, too long or damaged"),
    (Status::NoMachine, c"the blob holds no state machine"),
    (Status::NoClips, c"there is no clip data"),
    (Status::WrongClips, c"the machine was compiled against other clips"),
    (Status::MissingDuration, c"a clip that needs a duration has none"),
    (Status::BadDuration, c"a clip's duration is negative, NaN or too long"),
    (Status::NotASnapshot, c"not a bitanim snapshot"),
    (Status::SnapshotVersion, c"the snapshot is for another release of bitanim"),
    (Status::DamagedSnapshot, c"the snapshot is cut short or damaged"),
];

pub(crate) fn message(status: i32) -> &'static CStr {
    let known = MESSAGES.iter().find(|&&(known, _)| known as i32 == status);
    known.map_or(c"unknown status", |(_, message)| message)
}

/// What a `BitanimStatus` means, as a static C string. Any number has a message.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_status_message(status: i32) -> *const c_char {
    message(status).as_ptr()
}

impl From<Error> for Status {
    fn from(error: Error) -> Self {
        match error {
            Error::TooSmall { .. } => Self::TooSmall,
            Error::SnapshotVersion(_) => Self::SnapshotVersion,
            Error::WrongMachine => Self::WrongMachine,
            Error::WrongSkeleton => Self::WrongSkeleton,
            Error::UnknownName => Self::UnknownName,
            Error::BadId => Self::BadId,
            Error::WrongType => Self::WrongType,
            Error::NotFinite => Self::NotFinite,
            Error::BadTime => Self::BadTime,
            Error::NotASnapshot => Self::NotASnapshot,
            Error::DamagedSnapshot => Self::DamagedSnapshot,
            _ => Self::Other,
        }
    }
}

impl From<LoadError> for Status {
    fn from(error: LoadError) -> Self {
        match error {
            LoadError::UnsupportedVersion(_) | LoadError::UnknownSection(_) => Self::BlobVersion,
            LoadError::WrongLength { .. } | LoadError::Checksum | LoadError::Malformed(_) => {
                Self::DamagedBlob
            }
            LoadError::MissingDuration { .. } => Self::MissingDuration,
            LoadError::BadDuration { .. } => Self::BadDuration,
            LoadError::NotABlob => Self::NotABlob,
            LoadError::NoMachine => Self::NoMachine,
            LoadError::NoClips => Self::NoClips,
            LoadError::WrongClips => Self::WrongClips,
            _ => Self::Other,
        }
    }
}
