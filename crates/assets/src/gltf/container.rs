//! The two forms of a file, JSON and GLB, told apart by content.

use std::ops::Range;
use std::path::Path;

use bitanim::definition::Code;

use crate::Diagnostic;

const GLB_HEADER: usize = 12;
const CHUNK_HEADER: usize = 8;

/// A kind, and its data.
type Chunk<'a> = (&'a [u8; 4], &'a [u8]);
/// A file's JSON and, for a GLB, where its binary chunk is.
type Parts<'a> = (&'a [u8], Option<Range<usize>>);

pub(super) fn split<'a>(path: &Path, bytes: &'a [u8]) -> Result<Parts<'a>, Diagnostic> {
    let refuse = |message: String| Diagnostic::new(Code::Syntax, path, message);
    if let Some(what) = other_format(bytes) {
        return Err(refuse(format!("this is {what}: export the character as glTF, FBX or BVH")));
    }
    if bytes.starts_with(b"glTF") { split_glb(bytes).map_err(refuse) } else { Ok((bytes, None)) }
}

fn other_format(bytes: &[u8]) -> Option<&'static str> {
    const SIGNATURES: [(&[u8], &str); 3] = [
        (b"BLENDER", "a Blender file"),
        (b"PK\x03\x04", "a zip archive"),
        (b"\x1f\x8b", "a gzip archive"),
    ];
    let known = SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature));
    known.map(|&(_, what)| what).or(bytes.is_empty().then_some("an empty file"))
}

fn split_glb(bytes: &[u8]) -> Result<Parts<'_>, String> {
    let (Some(version), Some(length)) = (word(bytes, 4), word(bytes, 8)) else {
        return Err("the GLB is cut short inside its header".to_owned());
    };
    if version != 2 {
        return Err(format!("this is GLB version {version}; export it as glTF 2.0"));
    }
    let mut rest = bytes.get(GLB_HEADER..length).ok_or_else(|| {
        let size = bytes.len();
        format!("the GLB is cut short or damaged: it has {size} bytes, and claims {length}")
    })?;
    let Some((b"JSON", json)) = next_chunk(&mut rest)? else {
        return Err("the GLB does not start with a JSON chunk".to_owned());
    };
    // The padding should be spaces, but some exporters write zeros.
    let json = &json[..json.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)];
    while let Some((kind, data)) = next_chunk(&mut rest)? {
        if kind == b"BIN\0" {
            let end = length - rest.len();
            return Ok((json, Some(end - data.len()..end)));
        }
    }
    Ok((json, None))
}

fn next_chunk<'a>(rest: &mut &'a [u8]) -> Result<Option<Chunk<'a>>, String> {
    let (Some(length), Some(kind)) = (word(rest, 0), rest.get(4..).and_then(<[u8]>::first_chunk))
    else {
        return Ok(None);
    };
    let (data, after) = rest[CHUNK_HEADER..].split_at_checked(length).ok_or_else(|| {
        format!("the GLB is damaged: a chunk of {length} bytes runs past the end of the file")
    })?;
    *rest = after;
    Ok(Some((kind, data)))
}

fn word(bytes: &[u8], at: usize) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?) as usize)
}
