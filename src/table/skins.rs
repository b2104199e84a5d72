//! The character section: what a clip set has beyond its clip section.

use super::clips::{ClipTables, NO_JOINT};
use super::record::{Run, Table, record};
use super::section::{Field, section};
use crate::LoadError;

/// In [`SkinJointRecord::inverse_bind`], for the matrix that the clip section has for the joint.
pub(crate) const JOINTS_OWN: u32 = u32::MAX;

record! {
    /// A skin.
    struct SkinRecord {
        name_hash: u64,
        joints: Run,
    }
}

record! {
    /// A joint of a skin.
    struct SkinJointRecord {
        joint: u16,
        /// An index into the matrices.
        inverse_bind: u32,
    }
}

record! {
    /// A node that is not a joint.
    struct AttachmentRecord {
        name_hash: u64,
        node: u32,
        joint: u16,
        /// An index into the matrices.
        offset: u32,
    }
}

section! {
    /// The whole section. A blob without it has the default.
    struct CharacterTables<'a> {
        /// The time of each clip's first key, or nothing if all are 0.
        starts: Table<'a, f32>,
        skins: Table<'a, SkinRecord>,
        skin_joints: Table<'a, SkinJointRecord>,
        attachments: Table<'a, AttachmentRecord>,
        matrices: Table<'a, [f32; 16]>,
    }
}

impl<'a> CharacterTables<'a> {
    /// Reads the section, and checks that it agrees with `clips`.
    pub fn load(section: Option<&'a [u8]>, clips: &ClipTables) -> Result<Self, LoadError> {
        let tables = Self::of(section);
        tables.filter(|it| it.fits(clips)).ok_or(LoadError::Malformed("character section"))
    }

    fn fits(&self, clips: &ClipTables) -> bool {
        let is_joint = |joint: u16| usize::from(joint) < clips.parents.len();
        let is_matrix = |index: u32| (index as usize) < self.matrices.len();
        let mut starts = self.starts.iter().zip(clips.clips.iter());
        (self.starts.is_empty() || self.starts.len() == clips.clips.len())
            && starts.all(|(start, clip)| (0.0..=clip.duration).contains(&start))
            && self.skins.iter().all(|skin| self.skin_joints.holds(skin.joints))
            && self.skin_joints.iter().all(|it| {
                is_joint(it.joint) && (it.inverse_bind == JOINTS_OWN || is_matrix(it.inverse_bind))
            })
            && (self.attachments.iter())
                .all(|it| (it.joint == NO_JOINT || is_joint(it.joint)) && is_matrix(it.offset))
    }
}
