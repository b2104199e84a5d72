//! What every format's reader hands over.

pub(crate) mod looks;

use std::collections::BTreeMap;
use std::path::PathBuf;

use bitanim::definition::source::{Skin, Source, Track};

use crate::Diagnostic;

/// The most that is read for one character, buffers included: 1 GiB.
pub(crate) const MAX_BYTES: usize = 1 << 30;
/// The most numbers that keys may unpack to. A file's size does not bound them: it may be
/// compressed, or use the same keys many times.
pub(crate) const MAX_NUMBERS: u64 = 1 << 27;

/// What a file says about its skeleton as a body. Only VRM says anything.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Humanoid {
    /// The index of the joint for each part, under VRM 1's names: `hips`, `leftUpperArm`.
    pub bones: BTreeMap<String, usize>,
    /// The way that it looks at rest, in model space.
    pub facing: Option<[f32; 3]>,
}

/// An open file, whose keys are not decoded yet.
pub(crate) struct Contents<'a> {
    /// It has no clips.
    pub rig: Source,
    pub clip_names: Vec<String>,
    pub humanoid: Humanoid,
    pub keys: Box<dyn Keys + 'a>,
}

/// Decodes a file's clips, in any order and on any thread.
pub(crate) trait Keys: Send + Sync {
    /// `clip` is an index into [`Contents::clip_names`].
    fn tracks(&self, clip: usize) -> Result<Vec<Track>, Diagnostic>;

    /// The other files that have been read or looked for, each once.
    fn files(&self) -> Vec<PathBuf> {
        Vec::new()
    }
}

/// Where skins share a joint, the joint itself keeps the first one's inverse bind.
pub(crate) fn add_skin(rig: &mut Source, skin: Skin) {
    for (&joint, &matrix) in skin.joints.iter().zip(&skin.inverse_binds) {
        rig.joints[joint].inverse_bind.get_or_insert(matrix);
    }
    rig.skins.push(skin);
}
