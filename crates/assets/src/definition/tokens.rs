//! Splits RON into tokens. It accepts any text: judging it is the parser's job.

use std::ops::Range;

const PUNCTUATION: [char; 9] = ['(', ')', '[', ']', '{', '}', ',', ':', '='];
const INTEGER_SUFFIXES: [&str; 10] =
    ["i8", "i16", "i32", "i64", "i128", "u8", "u16", "u32", "u64", "u128"];

/// A punctuation mark, a string with its quotes, or a run of anything else.
#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub text: &'a str,
    pub start: usize,
}

impl<'a> Token<'a> {
    /// An identifier, without the `r#` of a raw one.
    pub fn name(self) -> &'a str {
        self.text.strip_prefix("r#").unwrap_or(self.text)
    }

    /// What starts as a number does, without its type suffix.
    pub fn number(self) -> Option<&'a str> {
        let digits = self.text.trim_start_matches(['+', '-', '.']);
        // In hex, `f32` is three digits.
        let floats: &[_] = if digits.starts_with("0x") { &[] } else { &["f32", "f64"] };
        digits.starts_with(|c: char| c.is_ascii_digit()).then(|| {
            let mut suffixes = INTEGER_SUFFIXES.iter().chain(floats);
            suffixes.find_map(|suffix| self.text.strip_suffix(suffix)).unwrap_or(self.text)
        })
    }

    pub fn end(self) -> usize {
        self.start + self.text.len()
    }

    pub fn span(self) -> Range<usize> {
        self.start..self.end()
    }

    pub fn opens(self) -> bool {
        matches!(self.text, "(" | "[" | "{")
    }

    pub fn closes(self) -> bool {
        matches!(self.text, ")" | "]" | "}")
    }
}

/// The tokens of `text`, without its comments.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> + Clone {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = skip_blanks(rest);
        let start = text.len() - rest.len();
        let token;
        (token, rest) = rest.split_at(token_length(rest)?);
        Some(Token { text: token, start })
    })
}

/// RON's white space, which leaves out the no-break space.
fn is_blank(c: char) -> bool {
    matches!(c, '\t'..='\r' | ' ' | '\u{85}' | '\u{200e}' | '\u{200f}' | '\u{2028}' | '\u{2029}')
}

fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(is_blank);
        let comment = match text.as_bytes() {
            [b'/', b'/', ..] => text.find('\n'),
            // One that never ends is left as a token, for an error to point at.
            [b'/', b'*', ..] => block_comment_length(text).or(Some(0)),
            _ => Some(0),
        };
        match comment.unwrap_or(text.len()) {
            0 => return text,
            length => text = &text[length..],
        }
    }
}

/// Block comments nest.
fn block_comment_length(text: &str) -> Option<usize> {
    let (mut at, mut depth) = (2, 1_usize);
    while depth > 0 {
        (at, depth) = match text.as_bytes().get(at..at + 2)? {
            b"/*" => (at + 2, depth + 1),
            b"*/" => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    Some(at)
}

fn token_length(text: &str) -> Option<usize> {
    let first = text.chars().next()?;
    let raw_body = text.strip_prefix('r').map(|rest| rest.trim_start_matches('#'));
    let length = if PUNCTUATION.contains(&first) {
        Some(1)
    } else if first == '"' {
        string_length(text)
    } else if let Some(body) = raw_body.and_then(|body| body.strip_prefix('"')) {
        let opening = text.len() - body.len();
        let closing = format!("\"{}", &text[1..opening - 1]);
        body.find(&closing).map(|at| opening + at + closing.len())
    } else if text.starts_with("/*") {
        None
    } else {
        let ends_word = |c| is_blank(c) || PUNCTUATION.contains(&c) || matches!(c, '"' | '/');
        text.char_indices().skip(1).find(|&(_, c)| ends_word(c)).map(|(at, _)| at)
    };
    Some(length.unwrap_or(text.len()))
}

fn string_length(text: &str) -> Option<usize> {
    let mut at = 1;
    loop {
        match text.as_bytes().get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}
