//! Turns `ron`'s errors into the cause that an author would recognise, at the token to change.

use std::ops::Range;

use bitanim::definition::{Code, Definition};
use ron::Error;

use super::tokens::{Token, tokens};
use crate::Diagnostic;
use crate::text::Text;
use crate::text::hints::{self, CURLY_QUOTES, quote};

/// Enough tokens past the error to see the rest of a number.
const LOOKAHEAD: usize = 4;

type Cause = (Code, Range<usize>, String);

/// `stop` is the offset that the parser had reached.
pub(super) fn explain(text: &Text, error: &Error, stop: usize) -> Diagnostic {
    let source = text.as_str();
    let at = tokens(source).take_while(|token| token.end() <= stop).count();
    let scene = Scene { source, tokens: tokens(source).take(at + LOOKAHEAD).collect(), at };
    let (code, span, message) = newer_edition(source)
        .or_else(|| scene.wrong_name(error))
        .or_else(|| scene.wrong_quotes(error))
        .or_else(|| scene.decimal_comma())
        .or_else(|| scene.wrong_number(error, stop))
        .or_else(|| scene.wrong_shape(error))
        .or_else(|| scene.early_end())
        .unwrap_or_else(|| scene.unexpected(error));
    text.diagnostic(code, span, message)
}

/// A file for a later release may have any field or syntax, so its edition is the cause.
fn newer_edition(source: &str) -> Option<Cause> {
    let mut after_key = tokens(source).skip_while(|token| token.name() != "edition").skip(1);
    let value = after_key.find(|token| !matches!(token.text, ":" | "Some" | "("))?;
    let (edition, latest) = (value.number()?.parse::<u32>().ok()?, Definition::LATEST_EDITION);
    let message = format!("edition {edition} needs a newer bitanim: this one knows up to {latest}");
    (edition > latest).then(|| (Code::BadValue, value.span(), message))
}

/// In a list, `[0,5, 1,5]` parses as four numbers. Commas spaced two ways give it away.
pub(super) fn check_frame_durations(text: &Text) -> Result<(), Diagnostic> {
    let mut tokens = tokens(text.as_str());
    while tokens.any(|token| token.name() == "frame_durations") {
        let list: Vec<_> = tokens.by_ref().take_while(|token| !token.closes()).collect();
        let is_spaced =
            |[comma, next]: &[Token<'_>; 2]| comma.text == "," && comma.end() < next.start;
        if let Some(span) = split_decimal(&list).filter(|_| list.array_windows().any(is_spaced)) {
            let message = hints::decimal_comma(&text.as_str()[span.clone()]);
            return Err(text.diagnostic(Code::Syntax, span, message));
        }
    }
    Ok(())
}

fn is_number(token: &Token<'_>) -> bool {
    token.text.trim_start_matches(['-', '+']).starts_with(|c: char| c.is_ascii_digit())
}

/// The first two whole numbers with nothing but a comma between them.
fn split_decimal(tokens: &[Token<'_>]) -> Option<Range<usize>> {
    tokens.array_windows().find_map(|[whole, comma, fraction]| {
        let joined = comma.text == "," && whole.end() + 1 == fraction.start;
        let pointless = !whole.text.contains('.') && !fraction.text.contains('.');
        let is_fraction = fraction.text.starts_with(|c: char| c.is_ascii_digit());
        (joined && pointless && is_number(whole) && is_fraction)
            .then(|| whole.start..fraction.end())
    })
}

/// The text up to an error, and a little more.
struct Scene<'a> {
    source: &'a str,
    tokens: Vec<Token<'a>>,
    /// The first token that the parser has not finished, which is past the end if it finished all.
    at: usize,
}

impl<'a> Scene<'a> {
    fn next(&self) -> Option<Token<'a>> {
        self.tokens.get(self.at).copied()
    }

    fn previous(&self) -> Option<Token<'a>> {
        self.tokens[..self.at].last().copied()
    }

    /// The innermost bracket that is still open.
    fn open_bracket(&self) -> Option<Token<'a>> {
        let mut closed = 0_isize;
        self.tokens[..self.at].iter().rev().copied().find(|token| {
            closed += isize::from(token.closes()) - isize::from(token.opens());
            closed < 0
        })
    }

    fn wrong_name(&self, error: &Error) -> Option<Cause> {
        let previous = self.previous()?;
        let message = match error {
            Error::NoSuchStructField { expected, found, .. } => {
                hints::unknown("field", found, expected)
            }
            Error::NoSuchEnumVariant { expected, found, .. } if previous.text.ends_with('"') => {
                let message = hints::unknown("code", found, expected);
                return Some((Code::UnknownName, previous.span(), message));
            }
            Error::NoSuchEnumVariant { expected, found, outer } => {
                // The last word of a type's name: `BlendMode` is a mode.
                let kind = outer.as_deref().unwrap_or("variant");
                let kind = &kind[kind.rfind(char::is_uppercase).unwrap_or(0)..];
                hints::unknown(&kind.to_lowercase(), found, expected)
            }
            Error::ExpectedDifferentStructName { expected, found } => {
                format!("expected `{expected}(` or just `(`, found {}", quote(found))
            }
            Error::NoSuchExtension(found) => format!("unknown RON extension {}", quote(found)),
            Error::DuplicateStructField { field, .. } => format!("`{field}` is given twice"),
            Error::MissingStructField { field, .. } => {
                let message = format!("the field `{field}` is missing");
                return Some((Code::Syntax, self.open_bracket()?.span(), message));
            }
            _ => return None,
        };
        Some((Code::Syntax, previous.span(), message))
    }

    /// A string that lacks its closing quote runs on to the next one, so the parser stops late.
    fn wrong_quotes(&self, error: &Error) -> Option<Cause> {
        let runs_on = |token: &Token<'_>| {
            let touches =
                |next: Token<'_>| next.start == token.end() && next.text != "," && !next.closes();
            token.text.starts_with('"') && self.next().is_some_and(touches)
        };
        let unclosed = self.previous().filter(runs_on);
        let token = unclosed.or(self.next())?;
        let is_unclosed = unclosed.is_some() || *error == Error::ExpectedStringEnd;
        let suspect = is_unclosed || !token.text.starts_with('"');
        if let Some((at, curly)) = token.text.match_indices(CURLY_QUOTES).find(|_| suspect) {
            let span = token.start + at..token.start + at + curly.len();
            return Some((Code::Syntax, span, hints::USE_STRAIGHT_QUOTES.to_owned()));
        }
        let message = match error {
            Error::InvalidEscape(_) if token.text.contains("\\u") => {
                "write a Unicode escape as `\\u{e9}`, or a backslash itself as `\\\\`"
            }
            Error::InvalidEscape(_) => {
                "a backslash starts an escape here; for itself, write `\\\\`"
            }
            _ if is_unclosed => "this text has no closing quote",
            _ if token.text.starts_with('\'') => "text goes in double quotes, not single ones",
            _ => return None,
        };
        Some((Code::Syntax, token.span(), message.to_owned()))
    }

    /// Looks along the run of numbers and commas that the parser stopped in.
    fn decimal_comma(&self) -> Option<Cause> {
        let in_run = |token: &&Token<'_>| token.text == "," || is_number(token);
        let before = self.tokens[..self.at].iter().rev().take_while(in_run).count();
        let after = self.tokens[self.at..].iter().take_while(in_run).count();
        let run = self.tokens.get(self.at - before..self.at + after).filter(|_| after > 0)?;
        let span = split_decimal(run)?;
        Some((Code::Syntax, span.clone(), hints::decimal_comma(&self.source[span])))
    }

    fn wrong_number(&self, error: &Error, stop: usize) -> Option<Cause> {
        let inside = self.next().filter(|token| token.start < stop);
        let overflows =
            matches!(error, Error::IntegerOutOfBounds | Error::InvalidValueForType { .. });
        let token = inside.or(self.previous().filter(|_| overflows))?;
        let is_decimal = token.number()?.replace('_', "").parse::<f64>().is_ok();
        let (code, what) = match error {
            _ if overflows => (Code::BadValue, "is out of range here"),
            Error::FloatUnderscore => return None,
            _ if is_decimal => (Code::BadValue, "is not a whole number"),
            _ => (Code::Syntax, "is not a plain decimal number"),
        };
        Some((code, token.span(), format!("{} {what}", quote(token.text))))
    }

    /// Brackets on a variant that has no fields, or a value whose field is not named.
    fn wrong_shape(&self, error: &Error) -> Option<Cause> {
        let (previous, next, after) =
            (self.previous()?, self.next()?, self.tokens.get(self.at + 1)?);
        let is_variant = previous.name().starts_with(char::is_uppercase);
        let message = match error {
            Error::ExpectedComma if is_variant && next.text == "(" && after.text == ")" => {
                format!("{} has no fields; leave out the `()`", quote(previous.text))
            }
            Error::ExpectedIdentifier | Error::SuggestRawIdentifier(_)
                if previous.text == "(" && matches!(after.text, "," | ")") =>
            {
                format!("expected a field's name and `:` before {}", quote(next.text))
            }
            Error::ExpectedNamedStructLike("Library") if next.text.starts_with('"') => {
                format!("a library has fields: write `(file: {})`", next.text)
            }
            _ => return None,
        };
        Some((Code::Syntax, next.span(), message))
    }

    fn early_end(&self) -> Option<Cause> {
        let comment = self.tokens.last().filter(|token| token.text.starts_with("/*"));
        let (span, message) = match (comment, self.next(), self.open_bracket()) {
            (Some(comment), None, _) => (comment.span(), "this comment has no closing `*/`"),
            (_, Some(_), _) => return None,
            (_, _, Some(open)) => (open.span(), "the file ends before this bracket is closed"),
            _ if self.tokens.is_empty() => (0..0, "the file is empty: it holds no definition"),
            _ => return None,
        };
        Some((Code::Syntax, span, message.to_owned()))
    }

    fn unexpected(&self, error: &Error) -> Cause {
        let slash = self.previous().filter(|_| matches!(error, Error::UnexpectedChar(_)));
        let Some(token) = slash.filter(|token| token.text.starts_with('/')).or(self.next()) else {
            let end = self.source.trim_end().len();
            return (Code::Syntax, end..end, format!("{}, but the file ends", wanted(error)));
        };
        let stranger = token.text.chars().find(|c| !c.is_ascii() && !c.is_alphanumeric());
        let hint = match (token.text.as_bytes(), stranger) {
            ([b'"', ..], _) => String::new(),
            (_, Some('\u{a0}')) => "; that is a no-break space: type a plain one".to_owned(),
            (_, Some(c)) => format!("; `{c}` is U+{:04X}: type its ASCII form", u32::from(c)),
            ([b'#' | b'/', ..], _) => "; a comment starts with `//`".to_owned(),
            (b"{", _) => "; a definition is RON, not JSON".to_owned(),
            (b"<<<<<<<", _) => "; the file has an unresolved merge conflict".to_owned(),
            (b"True" | b"TRUE" | b"False" | b"FALSE", _) => "; write it in lower case".to_owned(),
            _ => String::new(),
        };
        (
            Code::Syntax,
            token.span(),
            format!("{}, found {}{hint}", wanted(error), quote(token.text)),
        )
    }
}

fn wanted(error: &Error) -> String {
    let what = match error {
        Error::ExpectedArray => "a list in `[..]`",
        Error::ExpectedArrayEnd => "`]`",
        Error::ExpectedBoolean => "`true` or `false`",
        Error::ExpectedComma => "a comma or a closing bracket",
        Error::ExpectedFloat => "a number",
        Error::ExpectedInteger | Error::InvalidIntegerDigit { .. } => "a whole number",
        Error::ExpectedIdentifier | Error::SuggestRawIdentifier(_) => "a name without quotes",
        Error::ExpectedMapColon => "`:` after a field's name",
        Error::ExpectedNamedStructLike(_) | Error::ExpectedStructLike => "`(`",
        Error::ExpectedOptionEnd | Error::ExpectedStructLikeEnd => "`)`",
        Error::ExpectedStructName(name) => return format!("expected `{name}(`"),
        Error::ExpectedString => "text in double quotes",
        Error::TrailingCharacters => "nothing after the definition",
        Error::UnexpectedChar(_) => "a value",
        Error::ExpectedDifferentLength { .. } => "a pair such as `(0.5, 1.0)`",
        other => {
            let mut message = other.to_string();
            message.get_mut(..1).into_iter().for_each(str::make_ascii_lowercase);
            return message;
        }
    };
    format!("expected {what}")
}
