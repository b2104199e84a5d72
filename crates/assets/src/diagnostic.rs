//! Errors and warnings that name a file, and where they can a line and a column.

use std::fmt;
use std::path::{Path, PathBuf};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use bitanim::compile::Severity;
use bitanim::definition::Code;

use crate::text::Excerpt;

/// An error or a warning about a file.
///
/// It displays on one line, as `file:line:column: error[code]: message`. [`render`](Self::render)
/// also shows the text at fault.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    code: Code,
    severity: Severity,
    message: String,
    file: PathBuf,
    excerpt: Option<Box<Excerpt>>,
}

impl Diagnostic {
    /// A diagnostic about a file as a whole.
    pub fn new(code: Code, file: impl Into<PathBuf>, message: impl AsRef<str>) -> Self {
        let message = printable(message.as_ref());
        Self { code, severity: code.into(), message, file: file.into(), excerpt: None }
    }

    pub(crate) fn showing(self, excerpt: Excerpt) -> Self {
        Self { excerpt: Some(Box::new(excerpt)), ..self }
    }

    pub(crate) fn with_severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    /// Whether the file was refused.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The kind of mistake.
    pub fn code(&self) -> Code {
        self.code
    }

    /// What is wrong, on one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The file at fault.
    pub fn file(&self) -> &Path {
        &self.file
    }

    /// The line, counting from 1. A fault of a whole file, or of binary data, has none.
    pub fn line(&self) -> Option<usize> {
        Some(self.excerpt.as_ref()?.line)
    }

    /// The column in characters, counting from 1. It is there whenever the line is.
    pub fn column(&self) -> Option<usize> {
        Some(self.excerpt.as_ref()?.column)
    }

    /// The message above the text at fault, underlined, in ANSI colours if `color` is set. There
    /// is no final newline.
    pub fn render(&self, color: bool) -> String {
        let level = match self.severity() {
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
            _ => Level::ERROR,
        };
        let title = Group::with_title(level.primary_title(&self.message).id(self.code.as_str()));
        let path = printable(&self.file.to_string_lossy());
        let report = match self.excerpt.as_deref() {
            None => title.element(Origin::path(path)),
            Some(Excerpt { line, column, text, mark }) => {
                let shift = |offset| printable_line(&text[..offset]).len();
                let (text, mark) = (printable_line(text), shift(mark.start)..shift(mark.end));
                let has_its_column = text[..mark.start].chars().count() + 1 == *column;
                let underline = AnnotationKind::Primary.span(mark);
                let snippet = Snippet::source(text).line_start(*line).annotation(underline);
                if has_its_column {
                    title.element(snippet.path(path))
                } else {
                    // The start of its line is cut or spelt out, so it cannot tell the column.
                    let origin = Origin::path(path).line(*line).char_column(*column);
                    title.element(origin).element(snippet)
                }
            }
        };
        if color { Renderer::styled() } else { Renderer::plain() }.render(&[report])
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable(&self.file.to_string_lossy()))?;
        if let Some(excerpt) = &self.excerpt {
            write!(f, ":{}:{}", excerpt.line, excerpt.column)?;
        }
        write!(f, ": {}[{}]: {}", self.severity(), self.code, self.message)
    }
}

impl std::error::Error for Diagnostic {}

/// Whether a character can neither break or reorder a line, drive a terminal nor spoil XML.
pub fn is_printable(c: char) -> bool {
    let breaks = matches!(c, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}');
    let marks = matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}');
    let steers = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    !(c.is_control() || breaks || marks || steers)
}

/// A user's text, with whatever is not [printable](is_printable) spelt out.
pub fn printable(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        if is_printable(c) { out.push(c) } else { out.extend(c.escape_default()) }
    }
    out
}

/// The same for a line of a file, whose tabs the renderer lays out.
fn printable_line(text: &str) -> String {
    text.split('\t').map(printable).collect::<Vec<_>>().join("\t")
}
