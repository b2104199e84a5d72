//! Bytes to text.

use std::borrow::Cow;
use std::path::Path;

use bitanim::definition::Code;

use super::Text;
use crate::{Diagnostic, file};

/// The largest definition or script that is read: 64 MiB.
pub const MAX_TEXT_BYTES: usize = 64 << 20;

/// UTF-8's byte-order mark.
pub(crate) const BOM: &[u8] = "\u{feff}".as_bytes();

/// The text before the first fault, and what the fault is.
type Undecodable = (String, String);

/// Decodes UTF-8 or UTF-16, drops a byte-order mark and turns every line end into `\n`.
pub(crate) fn decode(path: &Path, bytes: &[u8], limit: usize) -> Result<Text, Diagnostic> {
    file::check_size(path, bytes.len(), limit)?;
    file::refuse_lfs_pointer(path, bytes)?;
    let text =
        |raw: &str| Text::new(path, with_plain_line_ends(raw.trim_start_matches('\u{feff}')));
    unicode(bytes).map(|raw| text(&raw)).map_err(|(before, message)| {
        let text = text(&before);
        let end = text.as_str().len();
        text.diagnostic(Code::Syntax, end..end, message)
    })
}

fn with_plain_line_ends(raw: &str) -> String {
    let mut pieces = raw.split('\r');
    let mut content = String::with_capacity(raw.len());
    content.extend(pieces.next());
    content.extend(pieces.flat_map(|piece| ["\n", piece.strip_prefix('\n').unwrap_or(piece)]));
    content
}

fn unicode(bytes: &[u8]) -> Result<Cow<'_, str>, Undecodable> {
    // Without a mark, UTF-16 shows in the zero half of each ASCII character.
    let head = &bytes[..bytes.len().min(4096)];
    let zeros = |half: usize| head.chunks_exact(2).filter(|pair| pair[half] == 0).count();
    let mostly = |half: usize| zeros(half) > (2 * zeros(1 - half)).max(head.len() / 32).max(1);
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            Err((String::new(), "the file is UTF-32: save it as UTF-8".to_owned()))
        }
        [0xff, 0xfe, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] => utf16(bytes, u16::from_be_bytes),
        _ if mostly(1) => utf16(bytes, u16::from_le_bytes),
        _ if mostly(0) => utf16(bytes, u16::from_be_bytes),
        _ => utf8(bytes),
    };
    let decoded: &str = match &text {
        Ok(decoded) => decoded,
        Err((before, _)) => before,
    };
    match decoded.split_once('\0') {
        Some((before, _)) => {
            let message = "found a NUL character: this is a binary file, or damaged text";
            Err((before.to_owned(), message.to_owned()))
        }
        None => text,
    }
}

fn utf8(bytes: &[u8]) -> Result<Cow<'_, str>, Undecodable> {
    str::from_utf8(bytes).map(Cow::from).map_err(|error| {
        let (before, rest) = bytes.split_at(error.valid_up_to());
        let message = if rest.contains(&0) {
            "this is a binary file, not text".to_owned()
        } else {
            format!(
                "byte 0x{:02X} is not UTF-8: the file seems to be in a legacy code page, such as \
                 Windows-1252 or Shift JIS; save it with the UTF-8 encoding",
                rest[0]
            )
        };
        (String::from_utf8_lossy(before).into_owned(), message)
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'_, str>, Undecodable> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    let whole = char::decode_utf16(pairs.iter().copied().map(unit))
        .try_for_each(|decoded| decoded.map(|c| text.push(c)));
    if whole.is_ok() && odd_byte.is_empty() {
        return Ok(text.into());
    }
    Err((text, "the UTF-16 text is damaged or cut short: save it again as UTF-8".to_owned()))
}
