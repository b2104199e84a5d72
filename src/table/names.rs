//! Names. Lookups go by hash, so they still work when the text has been stripped.

use super::record::Table;
use super::section::section;

/// 64-bit FNV-1a of the name's UTF-8 bytes.
pub(crate) fn hash(name: &str) -> u64 {
    name.bytes().fold(0xCBF2_9CE4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01B3)
    })
}

section! {
    /// A list of strings: all their bytes, and where each one ends. Empty in a stripped blob.
    struct Text<'a> {
        ends: Table<'a, u32>,
        bytes: &'a [u8],
    }
}

impl<'a> Text<'a> {
    pub fn get(&self, index: usize) -> Option<&'a str> {
        let start = index.checked_sub(1).map_or(0, |before| self.ends.at(before));
        let bytes = self.bytes.get(start as usize..self.ends.get(index)? as usize)?;
        core::str::from_utf8(bytes).ok()
    }

    /// The postcard bytes of a `Text` that holds `names`.
    #[cfg(feature = "alloc")]
    pub fn encode<'n>(names: impl IntoIterator<Item = &'n str>) -> alloc::vec::Vec<u8> {
        let mut ends = super::record::TableWriter::default();
        let mut bytes = alloc::vec::Vec::new();
        for name in names {
            bytes.extend(name.bytes());
            ends.push(bytes.len() as u32);
        }
        super::blob::encode(&Text { ends: ends.table(), bytes: &bytes })
    }
}
