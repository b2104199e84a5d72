//! Splits a line into words.

use std::ops::Range;

use bitanim::definition::Code;

use crate::Diagnostic;
use crate::text::Text;
use crate::text::hints::{CURLY_QUOTES, USE_STRAIGHT_QUOTES};

/// A word of a script, without its quotes. [`Script::error`](super::Script::error) points at it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    text: String,
    pub(super) span: Range<usize>,
}

impl Word {
    /// What it says.
    pub fn as_str(&self) -> &str {
        &self.text
    }
}

/// The words of a line, up to its comment.
pub(super) fn split(text: &Text, line: Range<usize>) -> Result<Vec<Word>, Diagnostic> {
    let (mut words, mut rest) = (Vec::new(), &text.as_str()[line.clone()]);
    loop {
        rest = rest.trim_start();
        if rest.is_empty() || rest.starts_with('#') {
            return Ok(words);
        }
        let start = line.end - rest.len();
        let (word, after) = take_word(rest)
            .map_err(|message| text.diagnostic(Code::Syntax, start..line.end, message))?;
        words.push(Word { text: word, span: start..line.end - after.len() });
        rest = after;
    }
}

fn ends_word(c: char) -> bool {
    c.is_whitespace() || c == '#'
}

fn take_word(text: &str) -> Result<(String, &str), &'static str> {
    if let Some(inside) = text.strip_prefix('"') {
        return take_quoted(inside);
    }
    if text.starts_with(CURLY_QUOTES) {
        return Err(USE_STRAIGHT_QUOTES);
    }
    let (word, rest) = text.split_at(text.find(ends_word).unwrap_or(text.len()));
    Ok((word.to_owned(), rest))
}

/// Inside quotes, `\"` and `\\` stand for their second character; any other backslash is itself.
fn take_quoted(inside: &str) -> Result<(String, &str), &'static str> {
    let (mut word, mut chars) = (String::new(), inside.chars());
    while let Some(c) = chars.next() {
        let rest = chars.as_str();
        match c {
            '"' if rest.chars().next().is_none_or(ends_word) => return Ok((word, rest)),
            '"' => return Err("expected a space after the closing quote"),
            '\\' if rest.starts_with(['"', '\\']) => word.extend(chars.next()),
            _ => word.push(c),
        }
    }
    Err(if word.contains(CURLY_QUOTES) { USE_STRAIGHT_QUOTES } else { "this quote is not closed" })
}
