//! A skeleton and its clips, from a file of any format.

use std::borrow::Cow;
use std::fmt;
use std::path::{Path, PathBuf};

use bitanim::definition::source::{Animation, Source};

use crate::format::{Contents, Humanoid, MAX_BYTES};
use crate::{AssetKind, Diagnostic, bvh, fbx, file, gltf};

/// The skeleton, skins and clips of a glTF, VRM, FBX or BVH file, ready to bake. It may have no
/// clips.
///
/// Images and vertices are not read. A file and its buffers may take 1 GiB, and its keys may
/// unpack to 2²⁷ numbers. FBX needs the feature `fbx`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Character {
    /// What the compiler takes.
    pub source: Source,
    /// The files that were read, each once: those to watch for changes.
    pub files: Vec<PathBuf>,
    /// Which joint is which part of a body, if the file says.
    pub humanoid: Humanoid,
}

impl Character {
    /// Imports a file. Its content decides which format it is.
    ///
    /// # Errors
    ///
    /// The file or a buffer that it needs is unreadable, malformed or past a limit.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        let path = path.as_ref();
        let mut character = Self::parse(path, &file::read(path, MAX_BYTES)?)?;
        character.files.insert(0, path.to_owned());
        Ok(character)
    }

    /// Imports a file that is already in memory. `path` is not read: it names the file in errors
    /// and a BVH file's clip, and external buffers are looked for in its folder.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read).
    pub fn parse(path: impl AsRef<Path>, bytes: &[u8]) -> Result<Self, Diagnostic> {
        let file = CharacterFile::open(path.as_ref(), bytes, &mut Vec::new())?;
        Ok(Self { source: file.source()?, files: file.files(), humanoid: file.contents.humanoid })
    }
}

/// An open file that decodes a clip only when asked, so that a large one need not be unpacked
/// whole. It is not a stable interface.
pub struct CharacterFile<'a> {
    path: PathBuf,
    format: AssetKind,
    contents: Contents<'a>,
}

impl<'a> CharacterFile<'a> {
    /// Reads the skeleton and the names of the clips. `path` is used as [`Character::parse`] does.
    ///
    /// # Errors
    ///
    /// The file is malformed or past a limit. The other files that it looked for are then added to
    /// `files`; otherwise [`files`](Self::files) has them.
    pub fn open(
        path: &Path,
        bytes: impl Into<Cow<'a, [u8]>>,
        files: &mut Vec<PathBuf>,
    ) -> Result<Self, Diagnostic> {
        let bytes = bytes.into();
        let format = AssetKind::of_character(path, &bytes);
        let contents = match format {
            AssetKind::Fbx => fbx::open(path, &bytes)?,
            AssetKind::Bvh => bvh::open(path, &bytes)?,
            _ => gltf::open(path, bytes, files)?,
        };
        Ok(Self { path: path.to_owned(), format, contents })
    }

    /// The path that it was opened with.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// glTF, FBX or BVH.
    pub fn format(&self) -> AssetKind {
        self.format
    }

    /// Everything but the clips.
    pub fn rig(&self) -> &Source {
        &self.contents.rig
    }

    /// Which joint is which part of a body, if the file says.
    pub fn humanoid(&self) -> &Humanoid {
        &self.contents.humanoid
    }

    /// As the file has them, in its order. One may be empty, or repeat another.
    pub fn clip_names(&self) -> &[String] {
        &self.contents.clip_names
    }

    /// Decodes one clip.
    ///
    /// # Errors
    ///
    /// Its keys are malformed, or a buffer that holds them is unreadable.
    ///
    /// # Panics
    ///
    /// `index` is past the end of [`clip_names`](Self::clip_names).
    pub fn clip(&self, index: usize) -> Result<Animation, Diagnostic> {
        Ok(Animation::new(&self.clip_names()[index], self.contents.keys.tracks(index)?))
    }

    /// The rig, with every clip.
    ///
    /// # Errors
    ///
    /// As for [`clip`](Self::clip).
    pub fn source(&self) -> Result<Source, Diagnostic> {
        let clips = (0..self.clip_names().len()).map(|index| self.clip(index));
        let mut source = self.rig().clone();
        source.clips = clips.collect::<Result<_, _>>()?;
        Ok(source)
    }

    /// The other files that have been read or looked for so far, each once.
    pub fn files(&self) -> Vec<PathBuf> {
        self.contents.keys.files()
    }
}

impl fmt::Debug for CharacterFile<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CharacterFile").field("path", &self.path).finish_non_exhaustive()
    }
}
