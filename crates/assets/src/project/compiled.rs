//! A definition that compiled.

use std::path::{Path, PathBuf};

use bitanim::compile::{self, Place};
use bitanim::definition::{Code, Definition};
use bitanim::{LoadError, SharedMachine};

use super::loader::{compiler, errors_without_clips};
use super::{Catalog, Clips, Loader, ProjectError};
use crate::{Constants, DefinitionFile, Diagnostic};

/// A definition, its clips and the blob that they compile to. A [`Loader`] has the options.
#[derive(Clone, Debug)]
pub struct Project {
    pub(super) file: DefinitionFile,
    pub(super) definition: Definition,
    pub(super) clips: Option<Clips>,
    pub(super) catalog: Option<Catalog>,
    pub(super) blob: Vec<u8>,
    pub(super) warnings: Vec<Diagnostic>,
    pub(super) files: Vec<PathBuf>,
}

impl Project {
    /// Reads a definition, bakes its `source` and compiles them.
    ///
    /// # Errors
    ///
    /// A file is unreadable or malformed, or the definition has errors.
    pub fn load(definition: impl AsRef<Path>) -> Result<Self, ProjectError> {
        Loader::new().load(definition, |_, _| {})
    }

    /// Checks a definition without reading its `source`.
    ///
    /// # Errors
    ///
    /// The definition has errors, other than in what it says of clips and joints.
    pub fn check_without_clips(file: &DefinitionFile) -> Result<(), ProjectError> {
        let errors = errors_without_clips(file);
        if errors.is_empty() {
            Ok(())
        } else {
            Err(ProjectError::new(errors, vec![file.path().to_owned()]))
        }
    }

    /// The definition, with its text.
    pub fn file(&self) -> &DefinitionFile {
        &self.file
    }

    /// The definition as it was compiled: each clip and joint has the name that it has in
    /// [`clips`](Self::clips).
    #[doc(hidden)]
    pub fn definition(&self) -> &Definition {
        &self.definition
    }

    /// Every clip of the character and its libraries, named or not, unless they came from a blob.
    #[doc(hidden)]
    pub fn catalog(&self) -> Option<&Catalog> {
        self.catalog.as_ref()
    }

    /// The skeleton and clips, if there is a source, whether or not they are in the blob.
    pub fn clips(&self) -> Option<&Clips> {
        self.clips.as_ref()
    }

    /// The bytes to store or load.
    pub fn blob(&self) -> &[u8] {
        &self.blob
    }

    /// Things that are allowed but probably not meant, in the order of the text.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The files that were read: the definition, and then those of the clips, with each folder in
    /// which a pattern of `libraries` looked.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// Its ids and sizes, to write as source code. They are the same whatever the blob leaves out.
    pub fn constants(&self) -> Constants {
        let named = compiler(&self.definition, self.clips()).omit_clips(true).compile();
        let named = named.expect("it has compiled once");
        Constants::new(named.blob(), self.clips().map(Clips::clip_set).as_ref())
    }

    /// Loads the machine, with its clips if it has any.
    ///
    /// # Errors
    ///
    /// A state needs a phase, and its clip has no duration. The blob is still good for a host that
    /// supplies durations when it loads.
    pub fn machine(&self) -> Result<SharedMachine, Diagnostic> {
        let loaded = match &self.clips {
            Some(clips) => SharedMachine::load_with_clips(self.blob(), clips.blob()),
            None => SharedMachine::load(self.blob()),
        };
        loaded.map_err(|error| match error {
            LoadError::MissingDuration { clip } => {
                self.file.locate(&missing_duration(self.file.definition(), clip))
            }
            _ => Diagnostic::new(Code::BadValue, self.file.path(), error.to_string()),
        })
    }
}

fn missing_duration(definition: &Definition, clip: u16) -> compile::Diagnostic {
    let (place, name, remedy) = match definition.clips.get(usize::from(clip)) {
        Some(entry) => {
            let place = Place::default().field("clips").index(clip.into());
            (place, format!("{:?}", entry.name), "give it a `duration` in seconds")
        }
        None => {
            let remedy = "add a `clips` list with durations, or a `source`";
            (first_use(definition, clip).unwrap_or_default(), clip.to_string(), remedy)
        }
    };
    let message =
        format!("clip {name} has no duration, and a state that plays it needs a phase: {remedy}");
    compile::Diagnostic::new(Code::BadValue, place, message)
}

/// Where a definition with no clip table first mentions a clip.
fn first_use(definition: &Definition, clip: u16) -> Option<Place> {
    let top = Place::default();
    let further = definition.layers.iter().enumerate();
    let further = further.map(|(index, layer)| (top.field("layers").index(index), &layer.states));
    [(top.clone(), &definition.states)].into_iter().chain(further).find_map(|(layer, states)| {
        let state = states.iter().position(|state| state.clip_index == Some(clip.into()))?;
        Some(layer.field("states").index(state).field("clip_index"))
    })
}
