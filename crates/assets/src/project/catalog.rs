//! All the clips that a character could play, for tools that browse or measure them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bitanim::compile::BakedClips;
use bitanim::definition::Library;
use bitanim::definition::source::Animation;

use super::bakery::Bakery;
use super::names::ClipId;
use super::recipe::Recipe;
use super::shelf::{self, LibraryReport};
use super::stock::Stock;
use crate::{Asset, CharacterFile, Diagnostic};

/// A character's own clips and then its libraries', each fitted only when it is asked for. It
/// clones cheaply, and is not a stable interface.
#[derive(Clone, Debug)]
pub struct Catalog(pub(super) Arc<Stock>);

/// A clip of a [`Catalog`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// The plainest name that a definition can call it by. Without one, it needs `clip_index`.
    pub name: Option<String>,
    /// Its name in its file.
    pub title: String,
    /// That file.
    pub file: PathBuf,
    /// Its `clip_index`, if it is the character's own.
    pub index: Option<usize>,
}

impl Catalog {
    /// Opens a character, and files or patterns of clips that are fitted to it with no hints.
    ///
    /// # Errors
    ///
    /// A file is unreadable or malformed, or does not fit.
    pub fn open(character: Asset, libraries: &[impl AsRef<Path>]) -> Result<Self, Diagnostic> {
        let Asset { path, bytes } = character;
        let mut stock = Stock::new(CharacterFile::open(&path, bytes, &mut Vec::new())?, None);
        let library = |path: &Path| Library::new(path.to_string_lossy());
        let libraries: Vec<_> = libraries.iter().map(|it| library(it.as_ref())).collect();
        let shelves =
            shelf::open_all(&stock.character, Path::new(""), &libraries, &[&path], &mut Vec::new());
        let shelves = shelves.map_err(|mut faults| faults.swap_remove(0).unplaced(&path))?;
        shelves.into_iter().for_each(|shelf| stock.add_library(shelf));
        Ok(Self(Arc::new(stock)))
    }

    /// The character's file, with its rig.
    pub fn character(&self) -> &CharacterFile<'static> {
        &self.0.character
    }

    /// How each library's file is fitted.
    pub fn libraries(&self) -> Vec<LibraryReport> {
        self.0.shelves.iter().map(|shelf| shelf.report(&self.0.character)).collect()
    }

    /// Every clip. The other methods count them in this order.
    pub fn entries(&self) -> Vec<Entry> {
        let paths = self.0.paths();
        let entry = |id: ClipId| Entry {
            name: self.0.names.shortest(id).filter(|name| !name.is_empty()).map(str::to_owned),
            title: self.0.file(id.file).0.clip_names()[id.clip].clone(),
            file: paths[id.file].to_owned(),
            index: (id.file == 0).then_some(id.clip),
        };
        self.0.names.clips().map(entry).collect()
    }

    /// One clip on the character's joints, not baked.
    ///
    /// # Errors
    ///
    /// Its keys are malformed.
    ///
    /// # Panics
    ///
    /// There is no such entry.
    pub fn animation(&self, entry: usize) -> Result<Animation, Diagnostic> {
        let made = self.0.make(&self.recipes(&[entry])[0]);
        made.map_err(|fault| fault.unplaced(self.0.character.path()))
    }

    /// Bakes those clips into one set, in that order and under their plainest names. `progress` is
    /// told how many are baked, and of how many.
    ///
    /// # Errors
    ///
    /// Their keys are malformed or past a limit.
    ///
    /// # Panics
    ///
    /// There is no such entry.
    pub fn bake(
        &self,
        entries: &[usize],
        progress: impl FnMut(usize, usize),
    ) -> Result<BakedClips, Diagnostic> {
        let baked = Bakery::default().bake(&self.0, &self.recipes(entries), progress);
        baked.map_err(|mut faults| faults.swap_remove(0).unplaced(self.0.character.path()))
    }

    fn recipes(&self, entries: &[usize]) -> Vec<Recipe> {
        let (names, ids) = (&self.0.names, self.0.names.clips().collect::<Vec<_>>());
        let recipe = |id| Recipe::whole(names.shortest(id).unwrap_or(names.fullest(id)), id);
        entries.iter().map(|&entry| recipe(ids[entry])).collect()
    }
}
