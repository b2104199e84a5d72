//! What can go wrong at run time. Both types are small and `Copy`.

use core::fmt;

use crate::Feature;

/// Why a blob was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LoadError {
    /// The bytes do not start with the magic.
    NotABlob,
    /// The format version is not one that this release reads.
    UnsupportedVersion(u16),
    /// There are fewer or more bytes than the header says.
    WrongLength {
        /// Bytes that were written.
        expected: usize,
        /// Bytes that were given.
        found: usize,
    },
    /// The bytes changed after they were written.
    Checksum,
    /// A required section, with this tag, comes from a newer release.
    UnknownSection([u8; 4]),
    /// The blob holds clips alone.
    NoMachine,
    /// The blob holds no clip data.
    NoClips,
    /// The checksum is right, but the named part contradicts itself.
    Malformed(&'static str),
    /// A state needs a phase, and neither the definition nor the host gave its clip a duration.
    MissingDuration {
        /// The clip's index.
        clip: u16,
    },
    /// The host gave a clip a duration that is negative, NaN or past the limit.
    BadDuration {
        /// The clip's index.
        clip: u16,
    },
    /// The machine was compiled against other clips.
    WrongClips,
    /// The machine needs a feature that the loader was not given.
    NotLinked(Feature),
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::NotABlob => f.write_str("not a bitanim blob"),
            Self::UnsupportedVersion(version) => write!(
                f,
                "the blob has format version {version}, and this release reads version {}: \
                 use a newer bitanim, or compile it again",
                crate::table::blob::VERSION
            ),
            Self::WrongLength { expected, found } => {
                let fault = if found < expected { "is cut short" } else { "has extra bytes" };
                write!(f, "the blob {fault}: expected {expected} bytes, found {found}")
            }
            Self::Checksum => f.write_str("the blob is damaged: its checksum does not match"),
            Self::UnknownSection(tag) => write!(
                f,
                "the blob needs a newer version of bitanim, for its `{}` section",
                tag.escape_ascii()
            ),
            Self::NoMachine => f.write_str("the blob holds no state machine"),
            Self::NoClips => f.write_str("the blob holds no clip data"),
            Self::Malformed(part) => write!(f, "the blob is malformed, in its {part}"),
            Self::MissingDuration { clip } => write!(
                f,
                "clip {clip} has no duration, and a state that plays it needs a phase: \
                 give it one in `clips`, or when loading"
            ),
            Self::BadDuration { clip } => {
                write!(f, "the duration given for clip {clip} is negative, NaN or too long")
            }
            Self::WrongClips => f.write_str("the machine was compiled against other clips"),
            Self::NotLinked(feature) => write!(
                f,
                "the machine needs the feature `{feature:?}`, which this loader leaves out"
            ),
        }
    }
}

impl core::error::Error for LoadError {}

/// Why a call was refused. A refused call changes nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A buffer is shorter than the machine or the skeleton needs.
    TooSmall {
        /// Items needed, in the buffer's own unit.
        needed: usize,
        /// Items given.
        found: usize,
    },
    /// The instance or its pose memory was made for another machine.
    WrongMachine,
    /// The pose was made for another skeleton.
    WrongSkeleton,
    /// Nothing of the wanted kind has that name.
    UnknownName,
    /// An id or an index is out of range.
    BadId,
    /// The parameter has another type.
    WrongType,
    /// A value is NaN or infinite.
    NotFinite,
    /// A time step or a fade's length is negative, NaN or infinite.
    BadTime,
    /// The bytes do not start with a snapshot's magic.
    NotASnapshot,
    /// The snapshot's format version is not one that this release reads.
    SnapshotVersion(u16),
    /// The snapshot was cut or changed after it was written.
    DamagedSnapshot,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match *self {
            Self::TooSmall { needed, found } => {
                return write!(f, "the buffer holds {found} items, and {needed} are needed");
            }
            Self::SnapshotVersion(version) => {
                let known = crate::table::snapshot::VERSION;
                return write!(f, "the snapshot has format version {version}, and this release reads up to version {known}");
            }
            Self::NotASnapshot => "not a bitanim snapshot",
            Self::DamagedSnapshot => "the snapshot is cut short or damaged",
            Self::WrongMachine => "the instance or its pose memory was made for another machine",
            Self::WrongSkeleton => "the pose was made for another skeleton",
            Self::UnknownName => "nothing of that kind has that name",
            Self::BadId => "the id is out of range",
            Self::WrongType => "the parameter has another type",
            Self::NotFinite => "the value is NaN or infinite",
            Self::BadTime => "the time is negative, NaN or infinite",
        })
    }
}

impl core::error::Error for Error {}
