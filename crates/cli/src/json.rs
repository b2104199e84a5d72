//! JSON lines that are safe to show on a terminal.

use std::io::{self, Write};

use bitanim_assets::is_printable;
use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

/// Writes a value, and ends the line.
pub fn write_line(mut out: impl Write, value: &impl Serialize) -> io::Result<()> {
    value.serialize(&mut Serializer::with_formatter(&mut out, Harmless))?;
    out.write_all(b"\n")
}

/// JSON itself asks for escapes only below U+0020.
struct Harmless;

impl Formatter for Harmless {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        let mut written = 0;
        for (at, sign) in text.match_indices(|c| !is_printable(c)) {
            out.write_all(&text.as_bytes()[written..at])?;
            sign.encode_utf16().try_for_each(|unit| write!(out, "\\u{unit:04x}"))?;
            written = at + sign.len();
        }
        out.write_all(&text.as_bytes()[written..])
    }
}
