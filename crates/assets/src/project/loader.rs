//! Reads, bakes and compiles.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bitanim::compile::{self, Compiler, Place, Severity, Step};
use bitanim::definition::Definition;

use super::bakery::{Bakery, unbaked};
use super::fault::Fault;
use super::mentions::{mentions, states};
use super::sources::{Sources, Supply};
use super::{Catalog, Clips, Project, ProjectError};
use crate::{Asset, DefinitionFile, Diagnostic};

/// The fields whose values only the source can confirm.
const NEED_SOURCE: [&str; 7] =
    ["clip", "clip_index", "clips", "options", "reference", "mask", "root_motion"];

/// Makes [`Project`]s. It keeps the last clips that it baked, so loading again bakes only those
/// whose keys changed.
///
/// ```no_run
/// let mut loader = bitanim_assets::Loader::new().strip_names(true);
/// let project = loader.load("hero.anim_fsm.ron", |done, all| eprintln!("{done} of {all} clips"))?;
/// std::fs::write("hero.blob", project.blob())?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Loader {
    clips: Option<PathBuf>,
    strip_names: bool,
    omit_clips: bool,
    thorough: bool,
    bakery: Bakery,
}

impl Loader {
    /// A loader that keeps names and clips in the blob, and gives the quick warnings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes this character or blob in place of the definition's `source`. A clip that a character
    /// lacks is fitted to it from the `source`.
    pub fn clips(self, path: impl Into<PathBuf>) -> Self {
        Self { clips: Some(path.into()), ..self }
    }

    /// Leaves the text of names out of the blob. Lookups by name still work.
    pub fn strip_names(self, strip_names: bool) -> Self {
        Self { strip_names, ..self }
    }

    /// Leaves the clips out of the blob, for a host that plays them itself or shares one set.
    pub fn omit_clips(self, omit_clips: bool) -> Self {
        Self { omit_clips, ..self }
    }

    /// Also gives the warnings that take a search, as `bitanim check` does.
    pub fn thorough(self, thorough: bool) -> Self {
        Self { thorough, ..self }
    }

    /// Reads a definition and compiles it. `progress` is told how many clips are baked, and of how
    /// many.
    ///
    /// # Errors
    ///
    /// A file is unreadable or malformed, or the definition has errors.
    pub fn load(
        &mut self,
        definition: impl AsRef<Path>,
        progress: impl FnMut(usize, usize),
    ) -> Result<Project, ProjectError> {
        self.compile(Asset::read(definition)?.definition()?, progress)
    }

    /// Compiles a definition that is already parsed.
    ///
    /// # Errors
    ///
    /// As for [`load`](Self::load).
    pub fn compile(
        &mut self,
        file: DefinitionFile,
        progress: impl FnMut(usize, usize),
    ) -> Result<Project, ProjectError> {
        let (sources, mut files) = self.open(&file)?;
        let Sources { definition, supply, warnings } = sources;
        let (clips, catalog) = match supply {
            Supply::Host => (None, None),
            Supply::Blob(clips) => (Some(clips), None),
            Supply::Files(stock, recipes) => {
                let baked = self.bakery.bake(&stock, &recipes, progress);
                files.extend(stock.buffers());
                let baked = baked.map_err(|faults| failure(&file, faults, &files))?;
                (Some(Clips::new(baked, stock.own_files())), Some(Catalog(Arc::from(stock))))
            }
        };
        let files = each_once(&files);
        let compiler = compiler(&definition, clips.as_ref());
        let compiler = compiler.strip_names(self.strip_names).omit_clips(self.omit_clips);
        let compiled = match compiler.compile() {
            Ok(compiled) => compiled,
            Err(error) => return Err(ProjectError::new(locate(&file, error.diagnostics()), files)),
        };
        let found = if self.thorough { &compiler.check() } else { compiled.warnings() };
        let warnings = locate(&file, found.iter().chain(&warnings));
        let blob = compiled.into_blob();
        Ok(Project { blob, file, definition, clips, catalog, warnings, files })
    }

    /// Finds all that a [thorough](Self::thorough) load would, and bakes nothing.
    ///
    /// # Errors
    ///
    /// As for [`load`](Self::load).
    #[doc(hidden)]
    pub fn check(&self, definition: impl AsRef<Path>) -> Result<Checked, ProjectError> {
        let file = Asset::read(definition)?.definition()?;
        let (Sources { mut definition, supply, warnings }, mut files) = self.open(&file)?;
        let found = match &supply {
            Supply::Host => {
                let project = Self::new().thorough(true).compile(file, |_, _| {})?;
                return Ok(Checked {
                    unloadable: project.machine().err(),
                    warnings: project.warnings,
                });
            }
            Supply::Blob(clips) => compiler(&definition, Some(clips)).check(),
            Supply::Files(stock, recipes) => {
                let counted = states(&mut definition).into_iter().filter_map(|it| it.0.clip_index);
                let counted: BTreeSet<_> = counted.map(|index| index as usize).collect();
                let named: BTreeSet<_> =
                    mentions(&mut definition).into_iter().map(|it| &*it.name).collect();
                let source = unbaked(stock, recipes, |at| {
                    counted.contains(&at) || named.contains(&recipes[at].name)
                });
                files.extend(stock.buffers());
                let source = source.map_err(|faults| failure(&file, faults, &files))?;
                Compiler::new(&definition).check_unbaked(&source)
            }
        };
        if found.iter().any(|it| it.severity() == Severity::Error) {
            return Err(ProjectError::new(locate(&file, &found), each_once(&files)));
        }
        Ok(Checked { warnings: locate(&file, found.iter().chain(&warnings)), unloadable: None })
    }

    /// Also gives the files that were read or looked for.
    fn open(&self, file: &DefinitionFile) -> Result<(Sources, Vec<PathBuf>), ProjectError> {
        let mut files = vec![file.path().to_owned()];
        let sources = Sources::open(file, self.clips.as_deref(), &mut files);
        Ok((sources.map_err(|faults| failure(file, faults, &files))?, files))
    }
}

/// What [`Loader::check`] found in a definition that has no errors.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checked {
    /// In the order of the text.
    pub warnings: Vec<Diagnostic>,
    /// Why the machine loads only if the host gives durations.
    pub unloadable: Option<Diagnostic>,
}

pub(super) fn compiler<'a>(definition: &'a Definition, clips: Option<&'a Clips>) -> Compiler<'a> {
    let compiler = Compiler::new(definition);
    clips.map_or(compiler, |clips| compiler.clips(&clips.clip_set()))
}

/// What kept the clips from loading, and then the errors that stand without them.
fn failure(file: &DefinitionFile, faults: Vec<Fault>, files: &[PathBuf]) -> ProjectError {
    let mut errors: Vec<_> = faults.into_iter().map(|fault| fault.locate(file)).collect();
    errors.sort_by_key(|error| (error.line(), error.column()));
    errors.dedup();
    let spot = |error: &Diagnostic| (error.file().to_owned(), error.line(), error.column());
    let reported: BTreeSet<_> = errors.iter().map(spot).collect();
    errors
        .extend(errors_without_clips(file).into_iter().filter(|it| !reported.contains(&spot(it))));
    ProjectError::new(errors, each_once(files))
}

fn each_once(files: &[PathBuf]) -> Vec<PathBuf> {
    let mut seen = BTreeSet::new();
    files.iter().filter(|&file| seen.insert(file)).cloned().collect()
}

/// The errors that stand whatever the source holds.
pub(super) fn errors_without_clips(file: &DefinitionFile) -> Vec<Diagnostic> {
    let needs_source = |place: &Place| {
        place.steps().iter().any(|step| matches!(step, Step::Field(it) if NEED_SOURCE.contains(it)))
    };
    let Err(error) = compiler(file.definition(), None).compile() else { return Vec::new() };
    locate(file, error.diagnostics().iter().filter(|error| !needs_source(&error.place)))
}

fn locate<'d>(
    file: &DefinitionFile,
    diagnostics: impl IntoIterator<Item = &'d compile::Diagnostic>,
) -> Vec<Diagnostic> {
    let mut located: Vec<_> = diagnostics.into_iter().map(|found| file.locate(found)).collect();
    located.sort_by_key(|found| (found.line(), found.column()));
    located
}
