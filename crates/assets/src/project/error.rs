//! Why a project did not compile.

use std::fmt;
use std::path::PathBuf;

use crate::Diagnostic;

/// All that is wrong with a definition or its clips. It displays one error on each line.
#[derive(Clone, PartialEq, Eq)]
pub struct ProjectError {
    diagnostics: Vec<Diagnostic>,
    files: Vec<PathBuf>,
}

impl ProjectError {
    pub(super) fn new(diagnostics: Vec<Diagnostic>, files: Vec<PathBuf>) -> Self {
        Self { diagnostics, files }
    }

    /// One or more errors, in the order of the text. One that kept the clips from loading is first.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The files that were read or looked for. A change to one of them may mend the project.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }
}

impl From<Diagnostic> for ProjectError {
    fn from(diagnostic: Diagnostic) -> Self {
        let files = vec![diagnostic.file().to_owned()];
        Self::new(vec![diagnostic], files)
    }
}

impl fmt::Display for ProjectError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<_> = self.diagnostics.iter().map(Diagnostic::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

/// As `Display`, because this is the form that `unwrap` and a failing `main` print.
impl fmt::Debug for ProjectError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for ProjectError {}
