//! A loaded skeleton and its clips, and what can be asked of them.

use core::fmt;
use core::ops::Range;

use super::backend::RowBytes;
use super::curve::Curves;
use super::layout::{Layout, Row};
use super::validate::validate;
use crate::table::blob::{Blob, CHARACTER, CLIPS, CLIPS_TEXT};
use crate::table::clips::{ClipTables, LANES, NO_JOINT};
use crate::table::names::{Text, hash};
use crate::table::section::{Field, Fields};
use crate::table::skins::CharacterTables;
use crate::{Error, LoadError};

/// A skeleton and its baked clips, used in place from a blob. It keeps no playback state, so one
/// set serves any number of characters and threads.
///
/// A *pose* is a slice of [`pose_len`](Self::pose_len) floats that the caller owns, holding every
/// joint's local transform and every morph weight. It is plain data, the same on every target, so
/// a copy is a snapshot. Any alignment works, and 32 bytes is fastest.
///
/// Joints and clips are numbered as in the source. Methods refuse a short buffer with
/// [`Error::TooSmall`], storage that is not a pose of this skeleton with [`Error::WrongSkeleton`],
/// an index out of range with [`Error::BadId`], and NaN or infinity with [`Error::NotFinite`].
///
/// ```
/// use bitanim::pose::{ClipSet, Input, Matrix};
///
/// fn halfway(blob: &[u8]) -> Result<Vec<Matrix>, Box<dyn core::error::Error>> {
///     let clips = ClipSet::load(blob)?;
///     let mut pose = vec![0.0; clips.pose_len()];
///     let mut model = vec![[0.0; 16]; clips.joint_count()];
///     clips.sample(&mut pose, 0, 0.25)?;
///     clips.mix(&mut pose, Input::Clip { clip: 1, time: 0.1 }, 0.5, None)?;
///     clips.local_to_model(&pose, &mut model)?;
///     Ok(model)
/// }
/// ```
#[derive(Clone, Copy)]
pub struct ClipSet<'a> {
    pub(super) tables: ClipTables<'a>,
    pub(super) layout: Layout,
    // These two sections are read on demand, since C keeps a clip set in storage of a fixed size.
    character: Option<&'a [u8]>,
    text: Option<&'a [u8]>,
    /// For the compiler to embed.
    #[cfg(feature = "alloc")]
    clips: &'a [u8],
}

/// The sections of a blob that make a clip set.
#[derive(Clone, Copy)]
pub(crate) struct Sections<'a> {
    pub clips: &'a [u8],
    pub character: Option<&'a [u8]>,
    pub text: Option<&'a [u8]>,
}

/// The text section: two lists, of which the second may be absent.
#[derive(Default)]
pub(super) struct Names<'a> {
    joints_and_clips: Text<'a>,
    pub skins_and_attachments: Text<'a>,
}

fn read_names(section: Option<&[u8]>) -> Option<Names<'_>> {
    let (fields, mut names) = (&mut Fields::new(section.unwrap_or_default()), Names::default());
    for list in [&mut names.joints_and_clips, &mut names.skins_and_attachments] {
        if !fields.rest()?.is_empty() {
            list.read(fields);
        }
    }
    fields.rest().map(|_| names)
}

/// The morph weights of one node.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MorphNode {
    /// The importer's number for the node.
    pub node: u32,
    /// Its part of [`ClipSet::morph_weights`].
    pub weights: Range<usize>,
}

impl<'a> ClipSet<'a> {
    /// Checks a blob, at any alignment, and borrows its clips. A machine in it is ignored.
    pub fn load(bytes: &'a [u8]) -> Result<Self, LoadError> {
        Self::from_blob(&Blob::open(bytes)?)
    }

    pub(crate) fn from_blob(blob: &Blob<'a>) -> Result<Self, LoadError> {
        Self::from_sections(Sections {
            clips: blob.section(CLIPS).ok_or(LoadError::NoClips)?,
            character: blob.section(CHARACTER),
            text: blob.section(CLIPS_TEXT),
        })
    }

    pub(crate) fn from_sections(sections: Sections<'a>) -> Result<Self, LoadError> {
        let mut clips = Self {
            tables: ClipTables::default(),
            layout: Layout::new(0, 0),
            character: sections.character,
            text: sections.text,
            #[cfg(feature = "alloc")]
            clips: sections.clips,
        };
        clips.fill(sections.clips).map(|()| clips)
    }

    #[inline(never)]
    fn fill(&mut self, section: &'a [u8]) -> Result<(), LoadError> {
        self.tables
            .fill(Some(section))
            .then_some(())
            .ok_or(LoadError::Malformed("clip section"))?;
        self.layout = validate(&self.tables)?;
        CharacterTables::load(self.character, &self.tables)?;
        read_names(self.text).map(drop).ok_or(LoadError::Malformed("clip names"))
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn sections(&self) -> Sections<'a> {
        Sections { clips: self.clips, character: self.character, text: self.text }
    }

    pub(super) fn character(&self) -> CharacterTables<'a> {
        CharacterTables::of(self.character).unwrap_or_default()
    }

    pub(super) fn names(&self) -> Names<'a> {
        read_names(self.text).unwrap_or_default()
    }

    /// A checksum of the skeleton, its skins and the clips. Stripping names does not change it.
    pub fn fingerprint(&self) -> u32 {
        u32::from_le_bytes(self.tables.fingerprint)
    }

    /// The floats that a pose takes. A longer slice is accepted, and its tail left alone.
    #[inline]
    pub fn pose_len(&self) -> usize {
        (1 + self.layout.rows()) * LANES
    }

    /// How many clips there are.
    pub fn clip_count(&self) -> usize {
        self.tables.clips.len()
    }

    /// A clip's name, unless names were stripped.
    pub fn clip_name(&self, clip: usize) -> Option<&'a str> {
        self.names().joints_and_clips.get(clip.checked_add(self.joint_count())?)
    }

    /// The first clip of that name, even if names were stripped.
    pub fn find_clip(&self, name: &str) -> Option<usize> {
        let wanted = hash(name);
        self.tables.clips.iter().position(|clip| clip.name_hash == wanted)
    }

    /// A clip's length in seconds, which may be 0.
    pub fn duration(&self, clip: usize) -> Option<f32> {
        Some(self.tables.clips.get(clip)?.duration)
    }

    /// The time of a clip's first key, before which it holds still. It is at most the
    /// [`duration`](Self::duration), which counts from 0. Blobs of the first release give 0.
    pub fn start(&self, clip: usize) -> Option<f32> {
        (clip < self.clip_count()).then(|| self.character().starts.at(clip))
    }

    /// How many joints there are.
    #[inline]
    pub fn joint_count(&self) -> usize {
        self.tables.parents.len()
    }

    /// A joint's name, unless names were stripped.
    pub fn joint_name(&self, joint: usize) -> Option<&'a str> {
        self.names().joints_and_clips.get(joint).filter(|_| joint < self.joint_count())
    }

    /// The first joint of that name, even if names were stripped.
    pub fn find_joint(&self, name: &str) -> Option<usize> {
        let wanted = hash(name);
        self.tables.joints.iter().position(|joint| joint.name_hash == wanted)
    }

    /// A joint's parent, which has a lower index. A root has none.
    pub fn parent(&self, joint: usize) -> Option<usize> {
        self.tables.parents.get(joint).filter(|&parent| parent != NO_JOINT).map(usize::from)
    }

    /// The importer's number for a joint: in glTF, the node's index.
    pub fn node(&self, joint: usize) -> Option<u32> {
        Some(self.tables.joints.get(joint)?.node)
    }

    /// The nodes that have morph weights.
    pub fn morph_nodes(&self) -> impl ExactSizeIterator<Item = MorphNode> + use<'a> {
        let morphs = self.tables.morphs.iter();
        morphs.map(|it| MorphNode { node: it.node, weights: it.start.into()..it.end.into() })
    }

    /// How many morph weights there are, over all nodes.
    pub fn morph_weight_count(&self) -> usize {
        self.tables.morph_joints.len()
    }

    /// The rows of the rest pose.
    #[inline(always)]
    pub(super) fn rest(&self) -> &'a [RowBytes] {
        self.tables.rest.as_chunks().0
    }

    #[inline(always)]
    pub(crate) fn curves(&self, clip: usize, time: f32) -> Result<Curves<'a>, Error> {
        let clip = self.tables.clips.get(clip).ok_or(Error::BadId)?;
        if !time.is_finite() {
            return Err(Error::NotFinite);
        }
        let curves = self.tables.curves.as_chunks().0;
        let curves = curves.get(clip.first_curve as usize..clip.end_curve as usize);
        let time = if time > 0.0 { time } else { 0.0 };
        let time = if time < clip.duration { time } else { clip.duration };
        Ok(Curves { records: curves.unwrap_or_default(), data: self.tables.data, time })
    }

    /// Whether a buffer of `found` items has one for each joint.
    #[inline]
    pub(super) fn check_joints(&self, found: usize) -> Result<(), Error> {
        let needed = self.joint_count();
        if found < needed { Err(Error::TooSmall { needed, found }) } else { Ok(()) }
    }

    /// What a pose of this skeleton starts with: never zero, so blank storage is not a pose.
    #[inline]
    fn mark(&self) -> f32 {
        ((u32::from_le_bytes(self.tables.skeleton_tag) >> 8) + 1) as f32
    }

    /// The rows of a pose, after its header.
    #[inline]
    pub(super) fn rows<'p>(&self, pose: &'p [f32]) -> Result<&'p [Row], Error> {
        let (needed, found) = (self.pose_len(), pose.len());
        let body = pose.get(LANES..needed).ok_or(Error::TooSmall { needed, found })?;
        if pose.first() == Some(&self.mark()) {
            Ok(body.as_chunks().0)
        } else {
            Err(Error::WrongSkeleton)
        }
    }

    #[inline]
    pub(super) fn rows_mut<'p>(&self, pose: &'p mut [f32]) -> Result<&'p mut [Row], Error> {
        self.rows(pose)?;
        Ok(pose.get_mut(LANES..self.pose_len()).unwrap_or_default().as_chunks_mut().0)
    }

    /// Marks any storage as a pose of this skeleton, for a caller that will write all its rows.
    #[inline]
    pub(super) fn claim<'p>(&self, pose: &'p mut [f32]) -> Result<&'p mut [Row], Error> {
        let (needed, found) = (self.pose_len(), pose.len());
        let rows = pose.get_mut(..needed).and_then(|pose| pose.as_chunks_mut().0.split_first_mut());
        let (header, rows) = rows.ok_or(Error::TooSmall { needed, found })?;
        *header = [0.0; LANES];
        header[0] = self.mark();
        Ok(rows)
    }
}

impl fmt::Debug for ClipSet<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ClipSet")
            .field("joints", &self.joint_count())
            .field("clips", &self.clip_count())
            .finish_non_exhaustive()
    }
}
