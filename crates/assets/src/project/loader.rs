//! Reads, bakes and compiles.

use std::path::{Path, PathBuf};

use bitanim::compile::{self, Compiler, Place, Step};
use bitanim::definition::Code;

use super::{Clips, Project, ProjectError};
use crate::{Asset, DefinitionFile, Diagnostic};

/// The fields whose values only the source can confirm.
const NEED_SOURCE: [&str; 6] = ["clip", "clip_index", "clips", "reference", "mask", "root_motion"];

/// Makes [`Project`]s. It keeps the last clips that it baked, so loading again after an edit to
/// the definition is quick.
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
    last_clips: Option<Clips>,
}

impl Loader {
    /// A loader that keeps names and clips in the blob, and gives the quick warnings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the clips from this glTF file or blob, in place of the definition's `source`.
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
        let mut files = vec![file.path().to_owned()];
        let clips = self.clips.clone().or_else(|| file.source_path());
        let clips = clips.map(|path| self.load_clips(&path, &mut files, progress)).transpose();
        let clips = clips.map_err(|error| {
            let is_placed = self.clips.is_some() || error.line().is_some();
            let error = if is_placed { error } else { at_source(&file, &error) };
            let errors = [error].into_iter().chain(errors_without_clips(&file));
            ProjectError::new(errors.collect(), files.clone())
        })?;

        let compiler = compiler(&file, clips.as_ref());
        let compiler = compiler.strip_names(self.strip_names).omit_clips(self.omit_clips);
        let compiled = match compiler.compile() {
            Ok(compiled) => compiled,
            Err(error) => return Err(ProjectError::new(locate(&file, error.diagnostics()), files)),
        };
        let found = if self.thorough { &compiler.check() } else { compiled.warnings() };
        let warnings = locate(&file, found);
        Ok(Project { blob: compiled.into_blob(), file, clips, warnings, files })
    }

    fn load_clips(
        &mut self,
        path: &Path,
        files: &mut Vec<PathBuf>,
        progress: impl FnMut(usize, usize),
    ) -> Result<Clips, Diagnostic> {
        let asset = Asset::read(path).inspect_err(|_| files.push(path.to_owned()))?;
        let clips = Clips::reload(asset, self.last_clips.as_ref(), files, progress)?;
        if clips.clip_set().clip_name(0).is_none() {
            let message = "this blob's names were stripped, and compiling against it needs them";
            return Err(Diagnostic::new(Code::BadValue, path, message));
        }
        Ok(self.last_clips.insert(clips).clone())
    }
}

pub(super) fn compiler<'a>(file: &'a DefinitionFile, clips: Option<&'a Clips>) -> Compiler<'a> {
    let compiler = Compiler::new(file.definition());
    clips.map_or(compiler, |clips| compiler.clips(&clips.clip_set()))
}

/// The errors that stand whatever the source holds.
pub(super) fn errors_without_clips(file: &DefinitionFile) -> Vec<Diagnostic> {
    let needs_source = |place: &Place| {
        place.steps().iter().any(|step| matches!(step, Step::Field(it) if NEED_SOURCE.contains(it)))
    };
    let Err(error) = compiler(file, None).compile() else { return Vec::new() };
    locate(file, error.diagnostics().iter().filter(|error| !needs_source(&error.place)))
}

/// Moves a fault of a whole clip file to the `source` field that names the file.
fn at_source(file: &DefinitionFile, error: &Diagnostic) -> Diagnostic {
    let message = format!("{}: {}", error.file().display(), error.message());
    file.locate(&compile::Diagnostic::new(error.code(), Place::default().field("source"), message))
}

fn locate<'d>(
    file: &DefinitionFile,
    diagnostics: impl IntoIterator<Item = &'d compile::Diagnostic>,
) -> Vec<Diagnostic> {
    let mut located: Vec<_> = diagnostics.into_iter().map(|found| file.locate(found)).collect();
    located.sort_by_key(|found| (found.line(), found.column()));
    located
}
