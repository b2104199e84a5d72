//! Buffers and their views: a GLB's chunk, a data URI or a file.

use std::borrow::Cow;
use std::fmt::Display;
use std::path::PathBuf;

use base64::Engine;
use base64::alphabet::STANDARD;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use bitanim::definition::Code;
use gltf::json::buffer::View;
use gltf::json::{Buffer, Index};
use percent_encoding::percent_decode_str;

use super::Document;
use super::container::MAX_BYTES;
use crate::{Diagnostic, file};

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &STANDARD,
    GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent),
);

impl<'a> Document<'a> {
    /// The bytes of the view named at `place`, and their stride if it has one.
    pub fn view(
        &self,
        index: Index<View>,
        place: impl Display,
    ) -> Result<(&[u8], Option<usize>), Diagnostic> {
        let view = self.follow(&self.views, index, place)?;
        let place = format!("bufferViews[{index}]");
        let mut extensions = view.extensions.iter().flat_map(|all| all.others.keys());
        if let Some(name) = extensions.find(|&name| self.required.contains(name)) {
            let cause = format!("packed with `{name}`, which is not supported; export without it");
            return Err(self.fault(place, cause));
        }
        let buffer = self.buffer(view.buffer, format_args!("{place}.buffer"))?;
        let (offset, length) = (view.byte_offset.unwrap_or_default().0, view.byte_length.0);
        let bytes = slice(buffer, offset, length).ok_or_else(|| {
            let size = buffer.len();
            self.fault(place, format!("{length} bytes at {offset} overrun a buffer of {size}"))
        })?;
        Ok((bytes, view.byte_stride.map(|stride| stride.0).filter(|&stride| stride != 0)))
    }

    fn buffer(&self, index: Index<Buffer>, place: impl Display) -> Result<&[u8], Diagnostic> {
        let (buffer, loaded) = self.follow(&self.buffers, index, place)?;
        if let Some(bytes) = loaded.get() {
            return Ok(bytes);
        }
        let place = format!("buffers[{index}]");
        let uri = buffer.uri.as_deref().map(without_blanks);
        let (bytes, origin): (Cow<'a, [u8]>, _) = match (&uri, self.binary_chunk) {
            (Some(uri), _) if scheme(uri).is_some() => {
                (embedded(uri).map_err(|cause| self.fault(&place, cause))?.into(), "its data URI")
            }
            (Some(uri), _) => (self.external(uri, &place)?.into(), uri.as_str()),
            (None, Some(chunk)) if index.value() == 0 => (chunk.into(), "the binary chunk"),
            (None, _) => return Err(self.fault(place, "has no `uri` and no binary chunk")),
        };
        let (size, claimed) = (bytes.len(), buffer.byte_length.0);
        if (size as u64) < claimed {
            let cause = format!("{origin} is cut short: it has {size} bytes of {claimed}");
            return Err(self.fault(place, cause));
        }
        Ok(loaded.get_or_init(|| bytes))
    }

    /// The bytes that an image's URI holds or names.
    pub(super) fn resource(&self, uri: &str, place: &str) -> Result<Vec<u8>, Diagnostic> {
        let uri = without_blanks(uri);
        match scheme(&uri) {
            Some(_) => embedded(&uri).map_err(|cause| self.fault(place, cause)),
            None => self.external(&uri, place),
        }
    }

    fn external(&self, uri: &str, place: &str) -> Result<Vec<u8>, Diagnostic> {
        let path = self.locate(uri);
        // Even one that is missing, so that a watcher sees it arrive.
        self.files_read.borrow_mut().push(path.clone());
        let read = || {
            // A device or a pipe might never end.
            if path.exists() && !path.is_file() {
                return Err(Diagnostic::new(Code::BadValue, &path, "not a regular file"));
            }
            let bytes = file::read(&path, MAX_BYTES.saturating_sub(self.bytes_read.get()))?;
            file::refuse_lfs_pointer(&path, &bytes).map(|()| bytes)
        };
        let bytes = read().map_err(|error| {
            let message = format!("{place}: `{}`: {}", path.display(), error.message());
            Diagnostic::new(error.code(), self.path, message)
        })?;
        self.bytes_read.update(|total| total + bytes.len());
        Ok(bytes)
    }

    /// Some exporters write a path where a URI belongs: with backslashes, or a bare `%`.
    fn locate(&self, uri: &str) -> PathBuf {
        let decoded = file::beside(self.path, &percent_decode_str(uri).decode_utf8_lossy());
        let literal = file::beside(self.path, uri);
        if !decoded.exists() && literal.exists() { literal } else { decoded }
    }
}

/// `length` bytes from `offset`, if they are all there.
pub(super) fn slice(bytes: &[u8], offset: u64, length: u64) -> Option<&[u8]> {
    bytes.get(usize::try_from(offset).ok()?..)?.get(..usize::try_from(length).ok()?)
}

/// The clean-up that glTF recommends. It also joins base64 that was wrapped into lines.
fn without_blanks(uri: &str) -> String {
    uri.trim_matches(|c| c <= ' ').replace(['\t', '\n', '\r'], "")
}

/// One letter before a colon is a Windows drive, not a scheme.
fn scheme(uri: &str) -> Option<&str> {
    let (scheme, _) = uri.split_once(':')?;
    (scheme.len() > 1 && scheme.bytes().all(|byte| byte.is_ascii_alphanumeric())).then_some(scheme)
}

fn embedded(uri: &str) -> Result<Vec<u8>, String> {
    if let Some(other) = scheme(uri).filter(|scheme| !scheme.eq_ignore_ascii_case("data")) {
        return Err(format!("`{other}:` URIs are not fetched; use a relative path or embed it"));
    }
    let (header, data) = uri.split_once(',').ok_or("its data URI has no comma before the data")?;
    let data: Vec<u8> = percent_decode_str(data).collect();
    if !header.to_ascii_lowercase().ends_with(";base64") {
        return Ok(data);
    }
    BASE64.decode(data).map_err(|error| format!("its data URI is not base64: {error}"))
}
