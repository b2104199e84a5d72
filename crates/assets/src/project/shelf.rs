//! The files of a definition's `libraries`, open and matched to the character.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use bitanim::compile::Step::{Field, Index};
use bitanim::compile::{self, Place};
use bitanim::definition::{Code, Library, Retarget};
use rayon::prelude::*;

use super::fault::Fault;
use super::pattern::{expand, is_pattern};
use crate::fit::Fitter;
use crate::{Asset, AssetKind, CharacterFile, Diagnostic, file};

/// One file of clips.
#[derive(Debug)]
pub(super) struct Shelf {
    pub file: CharacterFile<'static>,
    pub fitter: Fitter,
    /// The field that names it.
    pub place: Place,
}

/// How one file's clips were fitted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LibraryReport {
    /// Its path.
    pub file: PathBuf,
    /// `ByName` or `Humanoid`.
    pub method: Retarget,
    /// Its joints that move nothing of the character.
    pub unmatched: Vec<String>,
    /// The character's joints that follow nothing of it.
    pub undriven: Vec<String>,
}

impl Shelf {
    pub fn new(
        character: &CharacterFile,
        file: CharacterFile<'static>,
        settings: &Library,
        place: Place,
    ) -> Result<Self, Fault> {
        match Fitter::new([character, &file], settings) {
            Ok(fitter) => Ok(Self { file, fitter, place }),
            Err(misfit) => Err(locate(misfit, file.path(), place)),
        }
    }

    pub fn report(&self, character: &CharacterFile) -> LibraryReport {
        let [undriven, unmatched] = self.fitter.unmatched([character, &self.file]);
        let (file, method) = (self.file.path().to_owned(), self.fitter.method());
        LibraryReport { file, method, unmatched, undriven }
    }
}

/// A misfit's place is within its library's entry, and `file` is a field of that entry.
fn locate(misfit: compile::Diagnostic, path: &Path, file: Place) -> Fault {
    let place = match (file.steps(), misfit.place.steps()) {
        (&[Field(list), Index(library), _], &[Field(pairs), Index(pair), Field(side)]) => {
            Place::default().field(list).index(library).field(pairs).index(pair).field(side)
        }
        _ => file,
    };
    Fault::File(Diagnostic::new(misfit.code, path, misfit.message), Some(place))
}

/// Opens a file of clips. Adds the files that it looks for to `watched`.
pub(super) fn open(
    path: &Path,
    watched: &mut Vec<PathBuf>,
) -> Result<CharacterFile<'static>, Diagnostic> {
    watched.push(path.to_owned());
    let asset = Asset::read(path)?;
    if asset.kind() == AssetKind::Blob {
        let message = "this is a blob, whose clips are baked and cannot be fitted to a character";
        return Err(Diagnostic::new(Code::BadValue, path, message));
    }
    CharacterFile::open(path, asset.bytes, watched)
}

/// A file that a library means.
struct Wanted {
    path: PathBuf,
    library: usize,
    is_matched: bool,
}

/// Opens every file of `libraries`, which are relative to `definition`. A pattern passes over
/// `characters`.
pub(super) fn open_all(
    character: &CharacterFile,
    definition: &Path,
    libraries: &[Library],
    characters: &[&Path],
    watched: &mut Vec<PathBuf>,
) -> Result<Vec<Shelf>, Vec<Fault>> {
    let place = |library| Place::default().field("libraries").index(library).field("file");
    let (mut wanted, mut faults) = (Vec::new(), Vec::new());
    for (library, Library { file, .. }) in libraries.iter().enumerate() {
        let is_matched = is_pattern(file);
        let folder = definition.parent().unwrap_or(definition);
        let paths = match is_matched {
            true => expand(folder, file, watched),
            false => vec![file::beside(definition, file)],
        };
        if paths.is_empty() {
            let message = format!("no file matches {}", file::beside(definition, file).display());
            faults.push(Fault::field(Code::BadValue, place(library), message));
        }
        wanted.extend(paths.into_iter().map(|path| Wanted { path, library, is_matched }));
    }
    // A file that is named outright keeps its own settings, though a pattern matches it too.
    wanted.sort_by_key(|it| it.is_matched);
    let identity = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let characters: Vec<_> = characters.iter().map(|path| identity(path)).collect();
    let mut seen = BTreeSet::new();
    wanted.retain(|it| {
        let identity = identity(&it.path);
        !(it.is_matched && characters.contains(&identity)) && seen.insert(identity)
    });
    wanted.sort_by_key(|it| it.library);

    let shelve = |Wanted { path, library, is_matched }: &Wanted, watched: &mut Vec<PathBuf>| {
        let refuse = |error| Fault::File(error, Some(place(*library)));
        let file = open(path, watched).map_err(refuse)?;
        match file.clip_names() {
            [] if *is_matched => Ok(None),
            [] => Err(refuse(Diagnostic::new(Code::BadValue, path, "the file has no clips"))),
            _ => Shelf::new(character, file, &libraries[*library], place(*library)).map(Some),
        }
    };
    let opened = wanted.par_iter().map(|wanted| {
        let mut watched = Vec::new();
        (shelve(wanted, &mut watched), watched)
    });
    let mut shelves = Vec::new();
    for (shelf, files) in opened.collect::<Vec<_>>() {
        watched.extend(files);
        match shelf {
            Ok(shelf) => shelves.extend(shelf),
            Err(fault) => faults.push(fault),
        }
    }
    if faults.is_empty() { Ok(shelves) } else { Err(faults) }
}
