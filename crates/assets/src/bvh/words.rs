//! A file as words, braces and colons.

use std::ops::Range;

use bitanim::definition::Code;

use crate::Diagnostic;
use crate::text::Text;

/// Each is a word by itself, however it is spaced.
const SIGNS: [char; 3] = ['{', '}', ':'];
/// The most of a word that an error quotes.
const QUOTED: usize = 40;

pub(super) struct Words<'a> {
    text: &'a Text,
    /// The word that was read last, which errors point at.
    last: Range<usize>,
}

impl<'a> Words<'a> {
    /// Reads from the byte `start`.
    pub fn new(text: &'a Text, start: usize) -> Self {
        Self { text, last: start..start }
    }

    /// Where the next word will be looked for.
    pub fn position(&self) -> usize {
        self.last.end
    }

    fn rest(&self) -> &'a str {
        &self.text.as_str()[self.last.end..]
    }

    /// The next word, which is empty at the end of the file.
    pub fn word(&mut self) -> &'a str {
        let rest = self.rest().trim_start_matches(is_blank);
        let end = rest.find(|c| is_blank(c) || SIGNS.contains(&c)).unwrap_or(rest.len());
        self.take(rest, end.max(1))
    }

    /// A joint's name may have spaces and colons, so it runs to a brace or the end of its line.
    pub fn name(&mut self) -> &'a str {
        let rest = self.rest().trim_start_matches(is_blank);
        let line = rest.split(['{', '\n']).next().unwrap_or_default();
        self.take(rest, line.trim_end().len())
    }

    fn take(&mut self, rest: &'a str, length: usize) -> &'a str {
        // The end of the file is shown after its last word.
        let start =
            if rest.is_empty() { self.last.end } else { self.text.as_str().len() - rest.len() };
        self.last = start..start + length.min(rest.len());
        &rest[..self.last.len()]
    }

    /// Reads the next word only if it is `wanted`, in any case.
    pub fn skip(&mut self, wanted: &str) -> bool {
        let before = self.last.clone();
        let is_there = self.word().eq_ignore_ascii_case(wanted);
        if !is_there {
            self.last = before;
        }
        is_there
    }

    pub fn expect(&mut self, wanted: &str) -> Result<(), Diagnostic> {
        if self.word().eq_ignore_ascii_case(wanted) {
            return Ok(());
        }
        Err(self.unexpected(&format!("`{wanted}`")))
    }

    pub fn count(&mut self, what: &str) -> Result<usize, Diagnostic> {
        self.word().parse().map_err(|_| self.unexpected(what))
    }

    /// Only blanks separate numbers, so a comma can only be a decimal one.
    pub fn number(&mut self) -> Result<f64, Diagnostic> {
        let word = self.word();
        let number = word.parse().or_else(|_| word.replace(',', ".").parse::<f64>()).ok();
        number.filter(|&it| (it as f32).is_finite()).ok_or_else(|| self.unexpected("a number"))
    }

    pub fn is_at_line_end(&self) -> bool {
        self.rest().chars().find(|&c| c == '\n' || !is_blank(c)).is_none_or(|c| c == '\n')
    }

    pub fn is_at_end(&self) -> bool {
        self.rest().chars().all(is_blank)
    }

    /// The last word is not what belongs there.
    pub fn unexpected(&self, wanted: &str) -> Diagnostic {
        let word = &self.text.as_str()[self.last.clone()];
        let message = match &word[..word.floor_char_boundary(QUOTED)] {
            "" => format!("the file is cut short: expected {wanted}"),
            found => format!("expected {wanted}, found `{found}`"),
        };
        self.fault(Code::Syntax, message)
    }

    /// An error at the last word.
    pub fn fault(&self, code: Code, message: impl AsRef<str>) -> Diagnostic {
        self.text.diagnostic(code, self.last.clone(), message)
    }
}

/// DOS programs end a file with Ctrl-Z.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\x1a'
}
