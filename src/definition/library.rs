//! Clips that come from other files than the character's.

use alloc::string::String;
use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use super::defaults::is_default;

/// Files of clips, which `bitanim-assets` fits to the character before baking.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
#[must_use]
pub struct Library {
    /// A path or a pattern, such as `anims/*.fbx`, relative to the definition's file.
    pub file: String,
    /// How the clips are carried over.
    #[serde(default, skip_serializing_if = "is_default")]
    pub retarget: Retarget,
    /// Pairs of joints, where the guess is wrong.
    #[serde(default, skip_serializing_if = "is_default")]
    pub joints: Vec<JointPair>,
}

/// How a library's clips are carried over to the character.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Retarget {
    /// `ByName` for the same skeleton, and otherwise `Humanoid`.
    #[default]
    Auto,
    /// Tracks are copied between joints of one name.
    ByName,
    /// The motion is carried to other names, proportions, bone axes, units and rest poses.
    Humanoid,
}

/// A joint of a library, and the character's joint that follows it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct JointPair {
    /// Its name in the library.
    pub from: String,
    /// Its name in the character.
    pub to: String,
}

impl Library {
    /// The clips of a file, or of all the files that match a pattern.
    pub fn new(file: impl Into<String>) -> Self {
        Self { file: file.into(), retarget: Retarget::Auto, joints: Vec::new() }
    }

    /// Sets how the clips are carried over.
    pub fn retarget(mut self, retarget: Retarget) -> Self {
        self.retarget = retarget;
        self
    }

    /// Has the character's joint `to` follow the library's joint `from`.
    pub fn joint(mut self, from: impl Into<String>, to: impl Into<String>) -> Self {
        self.joints.push(JointPair { from: from.into(), to: to.into() });
        self
    }
}
