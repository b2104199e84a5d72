//! Any name to an identifier, and to text that is safe in a comment.

use std::collections::{BTreeMap, BTreeSet};

use heck::ToShoutySnakeCase;

use super::catalogue::Item;

/// Longer identifiers and comments are cut, to keep within what C compilers promise to read.
const LONGEST: usize = 64;

/// Runs of `A-Z` and `0-9`, joined by single underscores. It is never empty.
pub(super) fn words(name: &str) -> String {
    let ascii = name.chars().map(|c| match c {
        _ if c.is_ascii() => c.to_string(),
        _ if c.is_alphanumeric() => format!(" u{:04x} ", u32::from(c)),
        _ => " ".to_owned(),
    });
    let mut words = ascii.collect::<String>().to_shouty_snake_case();
    words.truncate(LONGEST);
    match words.trim_end_matches('_') {
        "" => "UNNAMED".to_owned(),
        words => words.to_owned(),
    }
}

/// An identifier of the same form as [`words`] for each item, no two alike.
pub(super) fn identifiers(items: &[Item]) -> Vec<String> {
    distinct(items.iter().map(|item| (words(&item.name), item.name.clone())).collect())
}

/// Takes the wanted identifiers, each with the text that sets its owner apart. Where several want
/// the same one, none gets it: code that used it should fail to build, not change its meaning.
pub(super) fn distinct(wanted: Vec<(String, String)>) -> Vec<String> {
    let mut claims: BTreeMap<&str, Vec<(&str, usize)>> = BTreeMap::new();
    for (index, (identifier, text)) in wanted.iter().enumerate() {
        claims.entry(identifier).or_default().push((text, index));
    }
    let mut taken: BTreeSet<String> = claims.keys().map(|&it| it.to_owned()).collect();
    let mut chosen: Vec<String> = wanted.iter().map(|(it, _)| it.clone()).collect();
    for (identifier, mut rivals) in claims.into_iter().filter(|(_, rivals)| rivals.len() > 1) {
        rivals.sort_unstable();
        for twins in rivals.chunk_by(|a, b| a.0 == b.0) {
            for &(text, index) in twins {
                // Only clips can repeat a name exactly, and then they are known by their index.
                let mut candidate = match twins.len() {
                    1 => format!("{identifier}_{:08X}", hash(text)),
                    _ => format!("{identifier}_{index}"),
                };
                while !taken.insert(candidate.clone()) {
                    candidate.push('X');
                }
                chosen[index] = candidate;
            }
        }
    }
    chosen
}

/// 32-bit FNV-1a. It is spelt out because users' code depends on it never changing.
fn hash(text: &str) -> u32 {
    text.bytes().fold(0x811C_9DC5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

/// The name in ASCII that cannot end a comment, splice a line, form a trigraph or open Markdown.
pub(super) fn comment(name: &str) -> String {
    let spell = |c: char| match c {
        _ if c.is_ascii_alphanumeric() || " _-.,:;|()+=#'".contains(c) => c.to_string(),
        _ => format!("<U+{:04X}>", u32::from(c)),
    };
    let ellipsis = name.chars().nth(LONGEST).map(|_| "...".to_owned());
    let text: String = name.chars().take(LONGEST).map(spell).chain(ellipsis).collect();
    format!("\"{text}\"")
}
