//! The container: a fixed header, then a postcard sequence of tagged sections.

use serde::Serialize;

use super::record::take;
use super::section::{Field, Fields, section};
use crate::LoadError;

const MAGIC: [u8; 4] = *b"BANM";
pub(crate) const VERSION: u16 = 1;

/// Names a section.
pub(crate) type Tag = [u8; 4];
/// The state machine's tables.
pub(crate) const MACHINE: Tag = *b"MACH";
/// The text of the machine's names.
pub(crate) const MACHINE_TEXT: Tag = *b"MTXT";
/// The skeleton and its baked clips.
pub(crate) const CLIPS: Tag = *b"CLIP";
/// The text of the joints' and clips' names.
pub(crate) const CLIPS_TEXT: Tag = *b"CTXT";
/// What ties a machine to a skeleton: masks and root motion.
pub(crate) const BINDING: Tag = *b"BIND";
/// More of the machine: its edition, and what states play beyond clips and flat blend spaces.
pub(crate) const PLAYBACK: Tag = *b"PLAY";
/// What the compiler has worked out ahead for the rig, which can do without it.
pub(crate) const PREPARED: Tag = *b"PREP";
/// Layers in model space, and root motion by axis.
pub(crate) const SPACES: Tag = *b"SPAC";
/// More of the character: its skins, its nodes and where its clips start.
pub(crate) const CHARACTER: Tag = *b"CHAR";
/// Which transition each row was written as.
pub(crate) const ORIGINS: Tag = *b"ORIG";
const KNOWN: [Tag; 10] = [
    MACHINE,
    MACHINE_TEXT,
    CLIPS,
    CLIPS_TEXT,
    BINDING,
    PLAYBACK,
    PREPARED,
    SPACES,
    CHARACTER,
    ORIGINS,
];

/// Byte arrays, because postcard would store wider integers as varints.
#[derive(Serialize)]
pub(crate) struct Header {
    magic: [u8; 4],
    version: [u8; 2],
    body_length: [u8; 4],
    body_checksum: [u8; 4],
}

pub(crate) const HEADER_BYTES: usize = size_of::<Header>();

pub(crate) fn header(magic: [u8; 4], version: u16, body: &[u8]) -> Header {
    Header {
        magic,
        version: version.to_le_bytes(),
        body_length: (body.len() as u32).to_le_bytes(),
        body_checksum: crc32(body).to_le_bytes(),
    }
}

section! {
    struct Section<'a> {
        tag: Tag,
        /// A reader that does not know the tag must refuse the blob, not skip the section.
        required: bool,
        bytes: &'a [u8],
    }
}

/// The list of sections of a blob whose header and checksum are right.
#[derive(Clone, Copy)]
pub(crate) struct Blob<'a>(&'a [u8]);

impl<'a> Blob<'a> {
    #[inline(never)]
    pub fn open(bytes: &'a [u8]) -> Result<Self, LoadError> {
        let (blob, mut unknown) = (Self(checked_body(bytes, MAGIC, VERSION)?), None);
        let is_sound = blob.each(&mut |section| {
            #[allow(clippy::manual_contains, reason = "on bytes, it links a large `memchr`")]
            if section.required && !KNOWN.iter().any(|&tag| tag == section.tag) {
                unknown.get_or_insert(section.tag);
            }
        });
        match unknown {
            Some(tag) => Err(LoadError::UnknownSection(tag)),
            None if is_sound => Ok(blob),
            None => Err(LoadError::Malformed("list of sections")),
        }
    }

    /// The last section with that tag.
    pub fn section(&self, tag: Tag) -> Option<&'a [u8]> {
        let mut found = None;
        self.each(&mut |section| {
            found = if section.tag == tag { Some(section.bytes) } else { found }
        });
        found
    }

    /// Visits the sections, and says whether they were all sound.
    fn each(&self, visit: &mut dyn FnMut(&Section<'a>)) -> bool {
        let (fields, mut section) = (&mut Fields::new(self.0), Section::default());
        for _ in 0..fields.take::<u32>() {
            section.read(fields);
            if fields.rest().is_none() {
                break;
            }
            visit(&section);
        }
        fields.rest().is_some()
    }
}

/// What follows a header that has that magic and at most that version, and the right length and checksum.
pub(crate) fn checked_body(
    bytes: &[u8],
    magic: [u8; 4],
    known_version: u16,
) -> Result<&[u8], LoadError> {
    if !bytes.starts_with(&magic) {
        return Err(LoadError::NotABlob);
    }
    let wrong_length = |body_length: usize| LoadError::WrongLength {
        expected: body_length.saturating_add(HEADER_BYTES),
        found: bytes.len(),
    };
    let (header, body) = bytes.split_first_chunk::<HEADER_BYTES>().ok_or(wrong_length(0))?;
    let header = &mut &header[magic.len()..];
    let (version, body_length, checksum) =
        (take(header), take::<u32>(header) as usize, take::<u32>(header));
    if !(1..=known_version).contains(&version) {
        Err(LoadError::UnsupportedVersion(version))
    } else if body.len() != body_length {
        Err(wrong_length(body_length))
    } else if crc32(body) != checksum {
        Err(LoadError::Checksum)
    } else {
        Ok(body)
    }
}

/// A whole blob. The sections must come to less than 4 GiB, which the compiler's limits ensure.
#[cfg(feature = "alloc")]
pub(crate) fn write(sections: &[Section]) -> alloc::vec::Vec<u8> {
    let mut blob = encode(&sections);
    // In place, since a large set of clips is worth not copying.
    blob.splice(..0, encode(&header(MAGIC, VERSION, &blob)));
    blob
}

/// The postcard bytes of a header or a section.
#[cfg(feature = "alloc")]
pub(crate) fn encode(value: &impl Serialize) -> alloc::vec::Vec<u8> {
    postcard::to_allocvec(value).expect("plain data of known length always encodes")
}

/// CRC-32 as in zlib, four bits at a time so that its table takes 64 bytes of flash.
pub(crate) fn crc32(bytes: &[u8]) -> u32 {
    const TABLE: [u32; 16] = {
        let mut table = [0; 16];
        let mut nibble = 0;
        while nibble < 16 {
            let (mut crc, mut bit) = (nibble as u32, 0);
            while bit < 4 {
                crc = (crc >> 1) ^ ((crc & 1) * 0xEDB8_8320);
                bit += 1;
            }
            table[nibble] = crc;
            nibble += 1;
        }
        table
    };
    let step = |crc: u32| (crc >> 4) ^ TABLE[crc as usize & 15];
    !bytes.iter().fold(!0, |crc, &byte| step(step(crc ^ u32::from(byte))))
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use super::*;

    fn with_future_section(required: bool) -> alloc::vec::Vec<u8> {
        write(&[
            Section { tag: *b"NEXT", required, bytes: b"later" },
            Section { tag: MACHINE, required: true, bytes: b"now" },
        ])
    }

    #[test]
    fn checksum_is_the_standard_crc32() {
        assert_eq!(crc32(b"123456789"), 0xCBF4_3926);
    }

    #[test]
    fn an_unknown_section_is_skipped_unless_required() {
        let bytes = with_future_section(false);
        assert_eq!(Blob::open(&bytes).unwrap().section(MACHINE), Some(&b"now"[..]));
        let refusal = Blob::open(&with_future_section(true)).err();
        assert_eq!(refusal, Some(LoadError::UnknownSection(*b"NEXT")));
    }
}
