//! A character and its libraries, open, from which any clip can be made.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use bitanim::compile::{BakeError, Baker, Place};
use bitanim::definition::Code;
use bitanim::definition::source::Animation;

use super::fault::Fault;
use super::names::Names;
use super::recipe::Recipe;
use super::shelf::Shelf;
use crate::CharacterFile;
use crate::fit::{Mirror, cut};

#[derive(Debug)]
pub(super) struct Stock {
    pub character: CharacterFile<'static>,
    /// The field that names the character, if one does.
    pub place: Option<Place>,
    /// Files 1 and on.
    pub shelves: Vec<Shelf>,
    pub names: Names,
    pub tolerance: Option<f32>,
    /// The joint whose travel the host is told of.
    pub root_motion: Option<usize>,
    mirror: OnceLock<Option<Mirror>>,
}

impl Stock {
    pub fn new(character: CharacterFile<'static>, place: Option<Place>) -> Self {
        let mut names = Names::default();
        names.add_source(0, character.clip_names());
        let (shelves, mirror) = (Vec::new(), OnceLock::new());
        Self { character, place, shelves, names, tolerance: None, root_motion: None, mirror }
    }

    pub fn add_library(&mut self, shelf: Shelf) {
        self.names.add_library(self.shelves.len() + 1, shelf.file.path(), shelf.file.clip_names());
        self.shelves.push(shelf);
    }

    /// Adds the source that the character replaces, and gives its number.
    pub fn add_replaced(&mut self, shelf: Shelf) -> usize {
        self.names.add_source(self.shelves.len() + 1, shelf.file.clip_names());
        self.shelves.push(shelf);
        self.shelves.len()
    }

    fn all(&self) -> impl Iterator<Item = &CharacterFile<'static>> {
        [&self.character].into_iter().chain(self.shelves.iter().map(|shelf| &shelf.file))
    }

    pub fn paths(&self) -> Vec<&Path> {
        self.all().map(CharacterFile::path).collect()
    }

    /// The buffers that have been read or looked for so far.
    pub fn buffers(&self) -> Vec<PathBuf> {
        self.all().flat_map(CharacterFile::files).collect()
    }

    /// The character's file, and then its buffers.
    pub fn own_files(&self) -> Vec<PathBuf> {
        [self.character.path().to_owned()].into_iter().chain(self.character.files()).collect()
    }

    pub fn baker(&self) -> Result<Baker<'_>, Fault> {
        Baker::new(self.character.rig(), self.tolerance).map_err(|error| self.fault(0, &error))
    }

    pub fn file(&self, file: usize) -> (&CharacterFile<'static>, Option<Place>) {
        match file.checked_sub(1).map(|shelf| &self.shelves[shelf]) {
            Some(shelf) => (&shelf.file, Some(shelf.place.clone())),
            None => (&self.character, self.place.clone()),
        }
    }

    /// Blames a file for what the baker refused.
    pub fn fault(&self, file: usize, error: &BakeError) -> Fault {
        let (file, place) = self.file(file);
        Fault::baking(error, file.path(), place)
    }

    /// Decodes a clip, and cuts, fits and mirrors it.
    pub fn make(&self, recipe: &Recipe) -> Result<Animation, Fault> {
        let (id, (file, place)) = (recipe.from, self.file(recipe.from.file));
        let mut clip = file.clip(id.clip).map_err(|error| Fault::File(error, place))?;
        let part = recipe.part(&clip)?;
        if id.file > 0 || part.is_some() {
            // Fitting relies on the keys being sound.
            let checked = Baker::new(file.rig(), None).and_then(|it| it.check(id.clip, &clip));
            checked.map_err(|error| self.fault(id.file, &error))?;
        }
        if let Some([start, end]) = part {
            clip = cut(&clip, start, end);
        }
        if let Some(shelf) = id.file.checked_sub(1).map(|shelf| &self.shelves[shelf]) {
            clip = shelf.fitter.apply([&self.character, file], &clip, self.root_motion);
        }
        if let Some(place) = &recipe.mirror {
            let (joints, known) = (&self.character.rig().joints, &self.character.humanoid().bones);
            let Some(mirror) = self.mirror.get_or_init(|| Mirror::new(joints, known)) else {
                let message = "the character has no left and right joints to swap, with names such \
                               as `LeftArm` and `RightArm`, or `arm.L` and `arm.R`";
                return Err(Fault::field(Code::BadValue, place.clone(), message));
            };
            clip = mirror.apply(&clip);
        }
        clip.name.clone_from(&recipe.name);
        Ok(clip)
    }
}
