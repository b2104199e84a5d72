//! Whether a file is all there. `ufbx` reads what it can of one that is cut between two sections.

const BINARY: &[u8] = b"Kaydara FBX Binary";
const BINARY_HEADER: usize = 27;
/// From this version on, a record's offsets have 64 bits.
const WIDE_VERSION: u64 = 7500;

pub(super) fn is_binary(bytes: &[u8]) -> bool {
    bytes.starts_with(BINARY)
}

pub(super) fn is_whole(bytes: &[u8]) -> bool {
    if is_binary(bytes) { binary_end(bytes).is_some() } else { is_closed(bytes) }
}

/// Each section starts with the offset of the next, and one of zeros ends the list.
fn binary_end(bytes: &[u8]) -> Option<usize> {
    let is_big_endian = *bytes.get(22)? != 0;
    let number = |at: usize, size: usize| {
        let digits = bytes.get(at..)?.get(..size)?.iter();
        let push = |number: u64, &digit: &u8| number << 8 | u64::from(digit);
        Some(if is_big_endian { digits.fold(0, push) } else { digits.rev().fold(0, push) })
    };
    let size = if number(23, 4)? >= WIDE_VERSION { 8 } else { 4 };
    let mut at = BINARY_HEADER;
    loop {
        match usize::try_from(number(at, size)?).ok()? {
            next if next > at => at = next,
            _ => return Some(at),
        }
    }
}

/// Every brace is closed, and a file that has objects goes on to connect them.
fn is_closed(text: &[u8]) -> bool {
    let (mut depth, mut is_connected) = (0_usize, true);
    for line in text.split(|&byte| byte == b'\n') {
        if depth == 0 && line.trim_ascii_start().starts_with(b"Objects:") {
            is_connected = false;
        }
        is_connected |=
            line.trim_ascii_start().starts_with(b"Connections:") && line.contains(&b'{');
        let unquoted = line.split(|&byte| byte == b'"').step_by(2).flatten();
        for byte in unquoted.take_while(|&&byte| byte != b';') {
            match byte {
                b'{' => depth += 1,
                b'}' => depth = depth.saturating_sub(1),
                _ => {}
            }
        }
    }
    depth == 0 && is_connected
}
