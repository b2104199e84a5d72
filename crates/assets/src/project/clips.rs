//! A clip set from a file: baked from a character's, or already a blob.

use std::path::PathBuf;
use std::sync::Arc;

use bitanim::compile::BakedClips;
use bitanim::definition::Code;
use bitanim::pose::ClipSet;

use super::ProjectError;
use super::bakery::Bakery;
use super::names::ClipId;
use super::recipe::Recipe;
use super::stock::Stock;
use crate::{Asset, AssetKind, CharacterFile, Diagnostic};

/// A skeleton and its baked clips. It clones cheaply.
#[derive(Clone, Debug)]
pub struct Clips {
    content: Arc<Content>,
    files: Vec<PathBuf>,
}

#[derive(Debug)]
enum Content {
    Baked(BakedClips),
    Stored(Vec<u8>),
}

impl Clips {
    /// Bakes a character's file, or checks a blob that holds clips. `progress` is told how many
    /// clips are baked, and of how many.
    ///
    /// # Errors
    ///
    /// The file is malformed or past a limit.
    pub fn load(asset: Asset, progress: impl FnMut(usize, usize)) -> Result<Self, ProjectError> {
        if asset.kind() == AssetKind::Blob {
            return Ok(Self::stored(asset)?);
        }
        let mut files = vec![asset.path.clone()];
        let character = CharacterFile::open(&asset.path, asset.bytes, &mut files);
        let stock = Stock::new(character.map_err(|it| ProjectError::new(vec![it], files))?, None);
        let names = stock.character.clip_names().iter().enumerate();
        let whole = names.map(|(clip, name)| Recipe::whole(name, ClipId { file: 0, clip }));
        match Bakery::default().bake(&stock, &whole.collect::<Vec<_>>(), progress) {
            Ok(baked) => Ok(Self::new(baked, stock.own_files())),
            Err(faults) => {
                let errors = faults.into_iter().map(|fault| fault.unplaced(&asset.path));
                Err(ProjectError::new(errors.collect(), stock.own_files()))
            }
        }
    }

    pub(super) fn new(baked: BakedClips, files: Vec<PathBuf>) -> Self {
        Self { content: Arc::new(Content::Baked(baked)), files }
    }

    pub(super) fn stored(Asset { path, bytes }: Asset) -> Result<Self, Diagnostic> {
        ClipSet::load(&bytes)
            .map_err(|error| Diagnostic::new(Code::BadValue, &path, error.to_string()))?;
        Ok(Self { content: Arc::new(Content::Stored(bytes)), files: vec![path] })
    }

    /// A blob that holds them, for [`ClipSet::load`].
    pub fn blob(&self) -> &[u8] {
        match &*self.content {
            Content::Baked(baked) => baked.blob(),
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
            Content::Baked(baked) => Some(baked),
            Content::Stored(_) => None,
        }
    }

    /// The file that they came from, and then any buffers that it refers to.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }
}
