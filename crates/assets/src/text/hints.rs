//! The wording for slips that definitions and scripts share.

use bitanim::compile::nearest_name;

/// What word processors and chat programs put in place of `"`.
pub const CURLY_QUOTES: [char; 10] = ['“', '”', '„', '‟', '‘', '’', '‚', '«', '»', '＂'];

pub const USE_STRAIGHT_QUOTES: &str = "found a curly quote; use straight double quotes (\")";

/// The longest piece of a user's text that a message repeats, in characters.
const LONGEST_QUOTE: usize = 48;

/// `text` in backticks, cut short if it is long.
pub fn quote(text: &str) -> String {
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None => format!("`{text}`"),
    }
}

pub fn decimal_comma(number: &str) -> String {
    format!("{} has a decimal comma; write {}", quote(number), quote(&number.replace(',', ".")))
}

/// Says that `found` is no `kind` of thing, and offers the nearest of `known`, or else all of them.
pub fn unknown(kind: &str, found: &str, known: &[&str]) -> String {
    let advice = match nearest_name(found, known.iter().copied()) {
        Some(name) if name.eq_ignore_ascii_case(found) => {
            format!("did you mean `{name}`? Upper and lower case differ")
        }
        Some(name) => format!("did you mean `{name}`?"),
        None => format!("expected one of `{}`", known.join("`, `")),
    };
    format!("unknown {kind} {}; {advice}", quote(found))
}
