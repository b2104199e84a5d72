//! Changes that leave RON well formed, so that most inputs get past the parser.

use std::ops::Range;

use fastrand::Rng;

use crate::fixtures::RICH;

#[rustfmt::skip]
const NUMBERS: [&str; 24] = [
    "0", "1", "2", "-1", "255", "65535", "65536", "2147483647", "-2147483648", "0.5", "-0.0",
    "1e-45", "1e-20", "1e-10", "1e-7", "0.99999994", "1.0000001", "1e9", "-1e9", "1e20", "3.4e38",
    "-3.4e38", "inf", "NaN",
];

/// Replaces a number or a name, or drops, repeats or grafts an item of a list.
pub fn mutate_ron(text: &[u8], seed: u32) -> Option<Vec<u8>> {
    let mut rng = Rng::with_seed(seed.into());
    let (span, new): (_, &[u8]) = match rng.u8(..8) {
        0..=2 => (rng.choice(numbers(text))?, rng.choice(NUMBERS)?.as_bytes()),
        3 => (rng.choice(names(text))?, &text[rng.choice(names(text))?]),
        4 => (rng.choice(items(text))?, b""),
        5 => {
            let item = rng.choice(items(text))?;
            (item.start..item.start, &text[item])
        }
        _ => {
            let donor = if rng.bool() { text } else { RICH.as_bytes() };
            let at = rng.choice(items(text))?.start;
            (at..at, &donor[rng.choice(items(donor))?])
        }
    };
    Some([&text[..span.start], new, &text[span.end..]].concat())
}

fn numbers(text: &[u8]) -> Vec<Range<usize>> {
    let mut end = 0;
    let words = text.split(|byte| b" ,:()[]\n".contains(byte)).filter_map(|word| {
        let start = end;
        end += word.len() + 1;
        matches!(word.first(), Some(b'-' | b'0'..=b'9')).then_some(start..end - 1)
    });
    words.collect()
}

fn names(text: &[u8]) -> Vec<Range<usize>> {
    let quotes: Vec<_> = (0..text.len()).filter(|&at| text[at] == b'"').collect();
    quotes.as_chunks().0.iter().map(|&[open, close]| open + 1..close).collect()
}

/// Every field and list element that ends in a comma, with that comma.
fn items(text: &[u8]) -> Vec<Range<usize>> {
    let (mut starts, mut items) = (Vec::new(), Vec::new());
    for (after, byte) in (1..).zip(text) {
        match (byte, starts.last_mut()) {
            (b'(' | b'[', _) => starts.push(after),
            (b')' | b']', _) => _ = starts.pop(),
            (b',', Some(start)) => items.push(std::mem::replace(start, after)..after),
            _ => {}
        }
    }
    items
}
