//! A clip set from a file: baked from glTF, or already a blob.

use std::path::PathBuf;
use std::sync::Arc;

use bitanim::compile::{BakedClips, bake};
use bitanim::definition::Code;
use bitanim::definition::source::Source;
use bitanim::pose::ClipSet;

use super::ProjectError;
use crate::{Asset, AssetKind, Character, Diagnostic};

/// A skeleton and its baked clips. It clones cheaply.
#[derive(Clone, Debug)]
pub struct Clips {
    content: Arc<Content>,
    files: Vec<PathBuf>,
}

#[derive(Debug)]
enum Content {
    Baked(Source, BakedClips),
    Stored(Vec<u8>),
}

impl Clips {
    /// Bakes a glTF file, or checks a blob that holds clips. `progress` is told how many clips are
    /// baked, and of how many.
    ///
    /// # Errors
    ///
    /// The file is malformed, past a limit, or has no clips.
    pub fn load(asset: Asset, progress: impl FnMut(usize, usize)) -> Result<Self, ProjectError> {
        let mut files = Vec::new();
        Self::reload(asset, None, &mut files, progress)
            .map_err(|error| ProjectError::new(vec![error], files))
    }

    /// Shares the baking of `earlier` if the file still has the same skeleton and keys. Adds the
    /// files that it looks for to `files`, even if it then fails.
    pub(super) fn reload(
        asset: Asset,
        earlier: Option<&Self>,
        files: &mut Vec<PathBuf>,
        progress: impl FnMut(usize, usize),
    ) -> Result<Self, Diagnostic> {
        let (is_blob, first) = (asset.kind() == AssetKind::Blob, files.len());
        let Asset { path, bytes } = asset;
        files.push(path.clone());
        let content = if is_blob {
            ClipSet::load(&bytes)
                .map_err(|error| Diagnostic::new(Code::BadValue, &path, error.to_string()))?;
            Arc::new(Content::Stored(bytes))
        } else {
            let source = Character::import(&path, &bytes, files)?;
            match earlier.map(|clips| &clips.content) {
                Some(same) if matches!(&**same, Content::Baked(old, _) if *old == source) => {
                    Arc::clone(same)
                }
                _ => {
                    let baked = bake(&source, progress).map_err(|error| {
                        let code = if error.is_limit() { Code::Limit } else { Code::BadValue };
                        Diagnostic::new(code, &path, error.to_string())
                    })?;
                    Arc::new(Content::Baked(source, baked))
                }
            }
        };
        Ok(Self { content, files: files[first..].to_vec() })
    }

    /// A blob that holds them, for [`ClipSet::load`].
    pub fn blob(&self) -> &[u8] {
        match &*self.content {
            Content::Baked(_, baked) => baked.blob(),
            Content::Stored(blob) => blob,
        }
    }

    /// The clips, loaded. Each call checks the blob again.
    pub fn clip_set(&self) -> ClipSet<'_> {
        ClipSet::load(self.blob()).expect("the blob was checked when it was read")
    }

    /// Their sizes and errors, unless they came from a blob.
    pub fn baked(&self) -> Option<&BakedClips> {
        match &*self.content {
            Content::Baked(_, baked) => Some(baked),
            Content::Stored(_) => None,
        }
    }

    /// The file that they came from, and then any buffers that it refers to.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }
}
