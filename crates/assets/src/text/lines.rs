//! Byte offsets to lines and columns.

use std::ops::Range;
use std::path::{Path, PathBuf};

use bitanim::definition::Code;

use crate::Diagnostic;

/// Characters are counted ahead in blocks, so that a column on one huge line is found quickly.
const BLOCK: usize = 1024;
/// The bytes of a long line that an excerpt keeps on each side of its mark.
const CONTEXT: usize = 160;

/// A decoded file, whose lines end in `\n`.
#[derive(Clone, Debug)]
pub(crate) struct Text {
    path: PathBuf,
    content: String,
    line_starts: Vec<usize>,
    chars_before_block: Vec<usize>,
}

/// A position, and as much of its line as is worth showing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Excerpt {
    pub line: usize,
    pub column: usize,
    pub text: String,
    /// The bytes of `text` to underline.
    pub mark: Range<usize>,
}

impl Text {
    pub fn new(path: &Path, content: String) -> Self {
        let later_lines = content.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = [0].into_iter().chain(later_lines).collect();
        let totals = content.as_bytes().chunks(BLOCK).scan(0, |total, block| {
            *total += count_chars(block);
            Some(*total)
        });
        let chars_before_block = [0].into_iter().chain(totals).collect();
        Self { path: path.to_owned(), content, line_starts, chars_before_block }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn as_str(&self) -> &str {
        &self.content
    }

    /// A diagnostic that points at the start of `span`, and underlines its first line.
    pub fn diagnostic(
        &self,
        code: Code,
        span: Range<usize>,
        message: impl AsRef<str>,
    ) -> Diagnostic {
        Diagnostic::new(code, &self.path, message).showing(self.excerpt(span))
    }

    /// The bytes of a line, counting from 1, without its end.
    pub fn line(&self, number: usize) -> Range<usize> {
        let start_of = |index: usize| self.line_starts.get(index).copied();
        let start = start_of(number.saturating_sub(1)).unwrap_or(self.content.len());
        start..start_of(number.max(1)).map_or(self.content.len(), |next| next - 1)
    }

    fn excerpt(&self, span: Range<usize>) -> Excerpt {
        let boundary = |offset| self.content.floor_char_boundary(offset);
        let start = boundary(span.start);
        let number = self.line_starts.partition_point(|&line_start| line_start <= start);
        let line = self.line(number);
        let from = boundary(start.saturating_sub(CONTEXT)).max(line.start);
        let to = boundary(start + CONTEXT).min(line.end);
        Excerpt {
            line: number,
            column: self.chars_before(start) - self.chars_before(line.start) + 1,
            text: self.content[from..to].to_owned(),
            mark: start - from..boundary(span.end).clamp(start, to) - from,
        }
    }

    fn chars_before(&self, offset: usize) -> usize {
        let block = offset / BLOCK;
        self.chars_before_block[block]
            + count_chars(&self.content.as_bytes()[block * BLOCK..offset])
    }
}

/// Counts the bytes that start a character, so `bytes` may begin or end inside one.
fn count_chars(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count()
}
