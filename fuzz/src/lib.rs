//! What the fuzz targets share: a small character, and a way to put one through its paces.

mod actor;
mod checks;
mod drawing;
pub mod fixtures;
mod mutate;
mod plan;

pub use actor::{Actor, Origin};
pub use mutate::{Change, change_binary, change_ron, mutate};
pub use plan::Plan;

use bitanim_assets::Diagnostic;

/// Gives a blob or a snapshot the length and checksum of its body, which no fuzzer would guess.
pub fn sealed(bytes: &[u8]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    if let Some((header, body)) = bytes.split_first_chunk_mut::<14>() {
        header[6..10].copy_from_slice(&(body.len() as u32).to_le_bytes());
        header[10..].copy_from_slice(&crc32fast::hash(body).to_le_bytes());
    }
    bytes
}

/// Formats a diagnostic both ways, and checks that it says what is wrong.
pub fn show(diagnostic: &Diagnostic) {
    assert!(!diagnostic.message().is_empty());
    assert!(diagnostic.to_string().contains(diagnostic.message()));
    std::hint::black_box(diagnostic.render(false));
}
