//! The ways a command ends early, and their exit statuses.

use std::io;
use std::path::Path;
use std::process::ExitCode;

use bitanim::definition::Code;
use bitanim_assets::{Diagnostic, ProjectError};

use crate::console;

/// What a command, or a step of one, comes to.
pub type Outcome<T = ()> = Result<T, Failure>;

/// Why a command stopped.
#[derive(Debug)]
pub enum Failure {
    /// Bad input, with whatever has not been said about it yet.
    Input(Vec<Diagnostic>),
    /// Options that do not go together.
    Usage(String),
    /// Standard output cannot be written.
    Stdout(io::Error),
    /// The runtime refused a call.
    Runtime(bitanim::Error),
}

impl Failure {
    /// A fault of a file as a whole.
    pub fn file(path: &Path, message: impl ToString) -> Self {
        Diagnostic::new(Code::BadValue, path, message.to_string()).into()
    }

    /// Tells the user, and gives the exit status.
    pub fn report(self) -> ExitCode {
        match self {
            // Whoever was reading has seen enough.
            Self::Stdout(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                return ExitCode::SUCCESS;
            }
            Self::Usage(message) => {
                console::say(format_args!("error: {message}"));
                return ExitCode::from(2);
            }
            Self::Stdout(error) => console::say(format_args!("error: cannot print: {error}")),
            Self::Runtime(error) => console::say(format_args!("error: {error}")),
            Self::Input(diagnostics) => console::show(&diagnostics),
        }
        ExitCode::FAILURE
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Input(vec![diagnostic])
    }
}

impl From<ProjectError> for Failure {
    fn from(error: ProjectError) -> Self {
        Self::Input(error.diagnostics().to_vec())
    }
}

/// Errors on files are given their path where they happen, so a bare one is standard output's.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Stdout(error)
    }
}

impl From<bitanim::Error> for Failure {
    fn from(error: bitanim::Error) -> Self {
        Self::Runtime(error)
    }
}
