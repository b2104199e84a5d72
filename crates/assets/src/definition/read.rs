//! Reading a definition.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use bitanim::compile;
use bitanim::definition::{Code, Definition};
use ron::extensions::Extensions;
use serde::Deserialize;

use super::explain::{check_frame_durations, explain};
use super::mend::mend;
use super::outline::Outline;
use super::tokens::tokens;
use crate::text::{self, Text};
use crate::{Diagnostic, MAX_TEXT_BYTES, file};

/// Brackets inside brackets. Each `Any([` takes two, so the compiler's limit is met well before.
const MAX_DEPTH: usize = 128;

/// A parsed `*.anim_fsm.ron` file. It keeps its text, to show where a mistake is.
///
/// The RON may leave out struct names and `Some(..)`, and have a whole number for a float. A
/// number's type suffix is ignored. It may take [`MAX_TEXT_BYTES`], and nest brackets 128 deep.
#[derive(Clone, Debug)]
pub struct DefinitionFile {
    definition: Definition,
    text: Text,
    outline: OnceLock<Outline>,
}

impl DefinitionFile {
    /// Reads and parses a file.
    ///
    /// # Errors
    ///
    /// The file is unreadable, past a limit, or not a definition. Names are not checked here.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        Self::parse(&path, &file::read(path.as_ref(), MAX_TEXT_BYTES)?)
    }

    /// Parses a file that is already in memory. `path` is not read: it names the file in
    /// diagnostics, and `source` is relative to it.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read).
    pub fn parse(path: impl AsRef<Path>, bytes: &[u8]) -> Result<Self, Diagnostic> {
        let text = text::decode(path.as_ref(), bytes, MAX_TEXT_BYTES)?;
        check_depth(&text)?;
        let ron = mend(text.as_str());
        let definition = deserialize(&ron).map_err(|(error, at)| explain(&text, &error, at))?;
        check_frame_durations(&text)?;
        Ok(Self { definition, text, outline: OnceLock::new() })
    }

    /// What the file says.
    pub fn definition(&self) -> &Definition {
        &self.definition
    }

    /// What the file says, without its text.
    pub fn into_definition(self) -> Definition {
        self.definition
    }

    /// The path that it was read from, or given.
    pub fn path(&self) -> &Path {
        self.text.path()
    }

    /// The file that `source` names, from this file's folder. Either slash separates folders.
    pub fn source_path(&self) -> Option<PathBuf> {
        Some(file::beside(self.path(), self.definition.source.as_ref()?))
    }

    /// Gives one of the compiler's diagnostics its line and column. A field that was left out
    /// points at the value that would hold it.
    pub fn locate(&self, diagnostic: &compile::Diagnostic) -> Diagnostic {
        let text = self.text.as_str();
        let span = self.outline.get_or_init(|| Outline::of(text)).find(text, &diagnostic.place);
        let located = self.text.diagnostic(diagnostic.code, span, &diagnostic.message);
        located.with_severity(diagnostic.severity())
    }
}

/// The dialect of RON, for reading and writing. [`MAX_DEPTH`] stands in for `ron`'s own limit,
/// which counts calls rather than anything that an author can see.
pub(super) fn dialect() -> ron::Options {
    let options = ron::Options::default().without_recursion_limit();
    options.with_default_extension(Extensions::IMPLICIT_SOME)
}

/// An error comes with the offset that the parser had reached.
fn deserialize(ron: &str) -> Result<Definition, (ron::Error, usize)> {
    let mut parser =
        ron::Deserializer::from_str_with_options(ron, &dialect()).map_err(|error| {
            let ron::error::Position { line, col } = error.span.end;
            let line_start = ron.split_inclusive('\n').take(line - 1).map(str::len).sum::<usize>();
            let columns = ron[line_start..].chars().take(col - 1).map(char::len_utf8);
            (error.code, line_start + columns.sum::<usize>())
        })?;
    Definition::deserialize(&mut parser)
        .and_then(|definition| parser.end().map(|()| definition))
        .map_err(|error| (error, ron.len() - parser.remainder().len()))
}

fn check_depth(text: &Text) -> Result<(), Diagnostic> {
    let mut depth = 0_usize;
    let too_deep = tokens(text.as_str()).find(|token| {
        depth = (depth + usize::from(token.opens())).saturating_sub(token.closes().into());
        depth > MAX_DEPTH
    });
    too_deep.map_or(Ok(()), |token| {
        let message = format!("brackets are nested deeper than the limit of {MAX_DEPTH}");
        Err(text.diagnostic(Code::Limit, token.span(), message))
    })
}
