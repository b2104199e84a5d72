//! An error that has not been given its line yet.

use std::path::Path;

use bitanim::compile::{self, BakeError, Place};
use bitanim::definition::Code;

use crate::{DefinitionFile, Diagnostic};

pub(super) enum Fault {
    /// In a file of clips, with the field that names the file, if one does.
    File(Diagnostic, Option<Place>),
    /// In the definition.
    Field(compile::Diagnostic),
}

impl Fault {
    pub fn field(code: Code, place: Place, message: impl Into<String>) -> Self {
        Self::Field(compile::Diagnostic::new(code, place, message))
    }

    pub fn baking(error: &BakeError, path: &Path, place: Option<Place>) -> Self {
        let code = if error.is_limit() { Code::Limit } else { Code::BadValue };
        Self::File(Diagnostic::new(code, path, error.to_string()), place)
    }

    /// A fault of a file moves to the field that names the file. Only the source's own text is
    /// shown instead.
    pub fn locate(self, file: &DefinitionFile) -> Diagnostic {
        match self {
            Self::Field(error) => file.locate(&error),
            Self::File(error, None) => error,
            Self::File(error, Some(place)) if error.line().is_some() && place == source() => error,
            Self::File(error, Some(place)) => {
                let line = error.line().map(|line| format!(":{line}")).unwrap_or_default();
                let message = format!("{}{line}: {}", error.file().display(), error.message());
                file.locate(&compile::Diagnostic::new(error.code(), place, message))
            }
        }
    }

    /// For when there is no definition. `path` is the character's.
    pub fn unplaced(self, path: &Path) -> Diagnostic {
        match self {
            Self::File(error, _) => error,
            Self::Field(error) => Diagnostic::new(error.code, path, error.message),
        }
    }
}

impl From<Fault> for Vec<Fault> {
    fn from(fault: Fault) -> Self {
        vec![fault]
    }
}

/// The place of the `source` field.
pub(super) fn source() -> Place {
    Place::default().field("source")
}
