//! Changes that leave an input well formed, so that most get past the reader.

use std::ops::Range;

use fastrand::Rng;

use crate::fixtures::{BLENDED, RICH};

#[rustfmt::skip]
const NUMBERS: [&str; 24] = [
    "0", "1", "2", "-1", "255", "65535", "65536", "2147483647", "-2147483648", "0.5", "-0.0",
    "1e-45", "1e-20", "1e-10", "1e-7", "0.99999994", "1.0000001", "1e9", "-1e9", "1e20", "3.4e38",
    "-3.4e38", "inf", "NaN",
];

/// Makes a changed copy of an input, if it finds something to change.
pub type Change = fn(&[u8], &mut Rng) -> Option<Vec<u8>>;

/// The body of a libFuzzer mutator that uses `change` half the time, and the usual ones otherwise.
pub fn mutate(change: Change, data: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
    let mut rng = Rng::with_seed(seed.into());
    let changed = rng.bool().then(|| change(&data[..size], &mut rng)).flatten();
    match changed.filter(|changed| changed.len() <= max_size) {
        Some(changed) => {
            data[..changed.len()].copy_from_slice(&changed);
            changed.len()
        }
        None => libfuzzer_sys::fuzzer_mutate(data, size, max_size),
    }
}

/// Writes an awkward number over one place, or over several in a row, and keeps the length.
pub fn change_binary(bytes: &[u8], rng: &mut Rng) -> Option<Vec<u8>> {
    let number: f32 = rng.choice(NUMBERS)?.parse().ok()?;
    let new = match rng.u8(..8) {
        0 => (number as u16).to_le_bytes().to_vec(),
        1 => (number as i64).to_le_bytes().to_vec(),
        2 => number.to_le_bytes().repeat(rng.usize(2..=32)),
        _ => number.to_le_bytes().to_vec(),
    };
    let at = if rng.bool() { rng.choice(floats(bytes)) } else { rng.choice(0..bytes.len()) }?;
    let mut bytes = bytes.to_vec();
    bytes[at..].iter_mut().zip(new).for_each(|(byte, new)| *byte = new);
    Some(bytes)
}

/// The places that look as if they hold a float of everyday size.
fn floats(bytes: &[u8]) -> Vec<usize> {
    let is_everyday = |bytes| (0.004..100.0).contains(&f32::from_le_bytes(bytes).abs());
    let places = bytes.array_windows().enumerate();
    places.filter_map(|(at, &bytes)| is_everyday(bytes).then_some(at)).collect()
}

/// Replaces a number or a name, or drops, repeats or grafts an item of a list.
pub fn change_ron(text: &[u8], rng: &mut Rng) -> Option<Vec<u8>> {
    let (span, new): (_, &[u8]) = match rng.u8(..8) {
        0..=2 => (rng.choice(numbers(text))?, rng.choice(NUMBERS)?.as_bytes()),
        3 => (rng.choice(names(text))?, &text[rng.choice(names(text))?]),
        4 => (rng.choice(items(text))?, b""),
        5 => {
            let item = rng.choice(items(text))?;
            (item.start..item.start, &text[item])
        }
        _ => {
            let donor = rng.choice([text, text, RICH.as_bytes(), BLENDED.as_bytes()])?;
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
