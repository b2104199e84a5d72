//! What the compiler has to say about a definition, and where.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::definition::Code;

/// Whether a [`Diagnostic`] stops the compile.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// No blob is made.
    Error,
    /// The machine runs, but probably not as meant.
    Warning,
    /// Nothing is known to be wrong.
    Note,
}

impl From<Code> for Severity {
    fn from(code: Code) -> Self {
        match code {
            Code::Incomplete => Self::Note,
            code if code.is_error() => Self::Error,
            _ => Self::Warning,
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        })
    }
}

/// One move from a value of the definition to a value inside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Step {
    /// A named field.
    Field(&'static str),
    /// An item of a list, or a positional argument: the first condition of `Any([..])` is two
    /// steps down, `Index(0)` and `Index(0)`.
    Index(usize),
}

/// A value in a definition, such as `layers[0].transitions[3].to`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place(Vec<Step>);

impl Place {
    /// The way from the top of the definition to the value.
    pub fn steps(&self) -> &[Step] {
        &self.0
    }

    /// The place of a field of this value.
    #[must_use]
    pub fn field(&self, name: &'static str) -> Self {
        self.then(Step::Field(name))
    }

    /// The place of an item or a positional argument of this value.
    #[must_use]
    pub fn index(&self, index: usize) -> Self {
        self.then(Step::Index(index))
    }

    fn then(&self, step: Step) -> Self {
        Self([&self.0[..], &[step]].concat())
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (depth, step) in self.0.iter().enumerate() {
            match step {
                Step::Field(name) if depth == 0 => f.write_str(name)?,
                Step::Field(name) => write!(f, ".{name}")?,
                Step::Index(index) => write!(f, "[{index}]")?,
            }
        }
        Ok(())
    }
}

/// An error or a warning about one place in a definition.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The kind of mistake.
    pub code: Code,
    /// What is wrong and, where it can be guessed, what was meant.
    pub message: String,
    /// The value at fault.
    pub place: Place,
    severity: Severity,
}

impl Diagnostic {
    /// A diagnostic about the value at `place`.
    pub fn new(code: Code, place: Place, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { code, message, place, severity: code.into() }
    }

    /// The same finding, as one that does not fail `--deny-warnings`.
    #[doc(hidden)]
    #[must_use]
    pub fn into_note(self) -> Self {
        Self { severity: Severity::Note, ..self }
    }

    /// Whether this stops the compile. In edition 1, some warnings are only notes.
    pub fn severity(&self) -> Severity {
        self.severity
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]: {}", self.severity(), self.code, self.message)?;
        if self.place.steps().is_empty() { Ok(()) } else { write!(f, " (at {})", self.place) }
    }
}

impl core::error::Error for Diagnostic {}
