//! Why a source could not be baked.

use alloc::format;
use alloc::string::String;
use core::fmt;

use crate::definition::source::{Animation, Source, Target};

/// A fault in a [`Source`], or a limit that it passes. Its message says what and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BakeError {
    message: String,
    is_limit: bool,
}

impl BakeError {
    pub(super) fn invalid(message: impl Into<String>) -> Self {
        Self { message: message.into(), is_limit: false }
    }

    pub(super) fn limit(message: impl Into<String>) -> Self {
        Self { message: message.into(), is_limit: true }
    }

    /// Puts the place of the fault before its message.
    pub(super) fn at(self, place: String) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }

    /// Whether the source is too large, rather than wrong.
    pub fn is_limit(&self) -> bool {
        self.is_limit
    }
}

impl fmt::Display for BakeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl core::error::Error for BakeError {}

pub(super) fn named(kind: &str, index: usize, name: &str) -> String {
    if name.is_empty() { format!("{kind} {index}") } else { format!("{kind} {index} ({name:?})") }
}

pub(super) fn track_place(
    source: &Source,
    index: usize,
    clip: &Animation,
    target: Target,
) -> String {
    let joint = |index| named("joint", index, source.joints.get(index).map_or("", |it| &it.name));
    let track = match target {
        Target::Translation(index) => format!("translation of {}", joint(index)),
        Target::Rotation(index) => format!("rotation of {}", joint(index)),
        Target::Scale(index) => format!("scale of {}", joint(index)),
        Target::Weights(index) => format!("weights of morph {index}"),
    };
    format!("{}, {track}", named("clip", index, &clip.name))
}
