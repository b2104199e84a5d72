//! The compiler's front door.

use alloc::vec::Vec;
use core::fmt;

use super::outline::Outline;
use super::resolve::resolve;
use super::{Diagnostic, emit, lint};
use crate::definition::Definition;
use crate::definition::source::Source;
use crate::pose::ClipSet;
use crate::table::blob::{self, Section};

/// Turns a [`Definition`] into a blob. The same input always gives the same bytes.
///
/// ```
/// use bitanim::{Machine, compile::Compiler, definition::Definition};
///
/// let definition = Definition::builder().state("Idle").build();
/// let compiled = Compiler::new(&definition).compile()?;
/// let machine = Machine::load(compiled.blob())?;
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Compiler<'a> {
    definition: &'a Definition,
    clips: Option<ClipSet<'a>>,
    strip_names: bool,
    omit_clips: bool,
}

impl<'a> Compiler<'a> {
    /// A compiler for a definition whose host plays the clips.
    pub fn new(definition: &'a Definition) -> Self {
        Self { definition, clips: None, strip_names: false, omit_clips: false }
    }

    /// Gives it the skeleton and clips of the definition's source, with their names.
    pub fn clips(self, clips: &ClipSet<'a>) -> Self {
        Self { clips: Some(*clips), ..self }
    }

    /// Leaves the text of names out of the blob. Lookups by name still work.
    pub fn strip_names(self, strip_names: bool) -> Self {
        Self { strip_names, ..self }
    }

    /// Leaves the clips out of the blob, for a host that plays them itself or shares one set.
    pub fn omit_clips(self, omit_clips: bool) -> Self {
        Self { omit_clips, ..self }
    }

    /// Makes the blob, with the warnings that are quick to find.
    pub fn compile(&self) -> Result<Compiled, CompileError> {
        let model = resolve(self.definition, self.clips.map(Outline::of_baked).as_ref())
            .map_err(|diagnostics| CompileError { diagnostics })?;
        let emit::MachineSections { machine, playback, origins } = emit::machine(&model);
        let names = (!self.strip_names).then(|| emit::names(&model));
        let binding = self.clips.map(|clips| emit::binding(&model, &clips));
        let spaces = self.clips.and_then(|_| emit::spaces(&model));
        let bound = self.clips.zip(binding.as_deref());
        let prepared = bound.map(|(clips, binding)| emit::prepared(&model, &clips, binding));
        let clips = self.clips.filter(|_| !self.omit_clips).map(|clips| clips.sections());
        let clip_names = clips.and_then(|clips| clips.text).filter(|_| !self.strip_names);

        let section =
            |tag, required, bytes: Option<_>| Some(Section { tag, required, bytes: bytes? });
        let sections = [
            section(blob::MACHINE, true, Some(&machine[..])),
            section(blob::PLAYBACK, true, playback.as_deref()),
            section(blob::ORIGINS, false, Some(&origins)),
            section(blob::MACHINE_TEXT, false, names.as_deref()),
            section(blob::BINDING, true, binding.as_deref()),
            section(blob::SPACES, true, spaces.as_deref()),
            section(blob::PREPARED, false, prepared.as_deref()),
            section(blob::CLIPS, true, clips.map(|it| it.clips)),
            section(blob::CHARACTER, false, clips.and_then(|it| it.character)),
            section(blob::CLIPS_TEXT, false, clip_names),
        ];
        let blob = blob::write(&sections.into_iter().flatten().collect::<Vec<_>>());
        Ok(Compiled { blob, warnings: lint::quick(self.definition, &model) })
    }

    /// Every error or, if there are none, every warning, including those that take a search.
    pub fn check(&self) -> Vec<Diagnostic> {
        self.check_against(self.clips.map(Outline::of_baked))
    }

    /// What [`check`](Self::check) would find if `source` were baked and given as the clips.
    /// `source` must be one that the baker accepts.
    #[doc(hidden)]
    pub fn check_unbaked(&self, source: &'a Source) -> Vec<Diagnostic> {
        self.check_against(Some(Outline::of_source(source)))
    }

    fn check_against(&self, outline: Option<Outline<'a>>) -> Vec<Diagnostic> {
        match resolve(self.definition, outline.as_ref()) {
            Ok(model) => lint::thorough(self.definition, &model, outline.as_ref()),
            Err(errors) => errors,
        }
    }
}

/// A blob, and what was noticed on the way to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Compiled {
    blob: Vec<u8>,
    warnings: Vec<Diagnostic>,
}

impl Compiled {
    /// The bytes to store or load.
    pub fn blob(&self) -> &[u8] {
        &self.blob
    }

    /// The same bytes, owned.
    pub fn into_blob(self) -> Vec<u8> {
        self.blob
    }

    /// Things that are allowed, but probably not meant.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

/// All that is wrong with a definition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CompileError {
    diagnostics: Vec<Diagnostic>,
}

impl CompileError {
    /// One or more errors.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl fmt::Display for CompileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines = self.diagnostics.iter().enumerate();
        lines
            .try_for_each(|(index, line)| write!(f, "{}{line}", if index == 0 { "" } else { "\n" }))
    }
}

impl core::error::Error for CompileError {}
