//! Rewrites what `ron` would refuse or misread. Every offset stays as it was.

use super::tokens::{Token, tokens};

pub(super) fn mend(text: &str) -> String {
    let mut mended = text.to_owned();
    // `ron` holds a suffix to the type of our field, which no author can know.
    for token in tokens(text) {
        if let Some(number) = token.number() {
            let suffix = token.start + number.len()..token.end();
            mended.replace_range(suffix.clone(), &" ".repeat(suffix.len()));
        }
    }
    for literal in path_literals(text) {
        mended.replace_range(literal.span(), &with_slashes(literal.text));
    }
    mended
}

/// The values of `source` and of each library's `file`.
fn path_literals(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut after_key = false;
    let values = tokens(text).filter(|token| !matches!(token.text, ":" | "Some" | "("));
    values.filter(move |token| {
        let is_key = matches!(token.name(), "source" | "file");
        std::mem::replace(&mut after_key, is_key) && token.text.starts_with('"')
    })
}

/// In `source: "art\robot.glb"` nobody means a carriage return: a lone backslash is a slash.
fn with_slashes(literal: &str) -> String {
    let (mut mended, mut rest) = (String::new(), literal);
    while let Some((before, after)) = rest.split_once('\\') {
        let is_escape = after.starts_with(['\\', '"', '\'', '\n']) || after.starts_with("u{");
        let (escaped, after) = after.split_at(is_escape.into());
        mended.extend([before, if is_escape { "\\" } else { "/" }, escaped]);
        rest = after;
    }
    mended + rest
}
