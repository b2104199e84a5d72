//! The bytes of buffers and their views: a GLB's chunk, a data URI or a file.

use std::fmt::Display;
use std::path::PathBuf;
use std::sync::atomic::Ordering::Relaxed;

use bitanim::definition::Code;
use gltf::json::buffer::View;
use gltf::json::{Buffer, Index};
use percent_encoding::percent_decode_str;

use super::Document;
use super::meshopt::Packing;
use super::storage::Compression;
use super::uri::Location;
use crate::format::MAX_BYTES;
use crate::{Diagnostic, file};

impl Document<'_> {
    /// The bytes of the view named at `place`, and their stride if it has one.
    pub fn view(
        &self,
        index: Index<View>,
        place: impl Display,
    ) -> Result<(&[u8], Option<usize>), Diagnostic> {
        let view = self.follow(&self.views, index, place)?;
        let place = format_args!("bufferViews[{index}]");
        let bytes = match view.compression.as_deref() {
            None => self.span(view.buffer, view.offset, view.length, place)?,
            Some(Compression::Meshopt(packing, unpacked)) => unpacked
                .get_or_init(|| self.decompress(packing, place))
                .as_deref()
                .map_err(Diagnostic::clone)?,
            Some(Compression::Unreadable(cause)) => return Err(self.fault(place, cause)),
        };
        Ok((bytes, view.stride))
    }

    fn decompress(&self, packing: &Packing, place: impl Display) -> Result<Vec<u8>, Diagnostic> {
        let packed = self.span(packing.buffer, packing.byte_offset, packing.byte_length, &place)?;
        if packing.size() > self.bytes_left() {
            let limit = MAX_BYTES >> 20;
            let message =
                format!("{place}: the file unpacks to more than the limit of {limit} MiB");
            return Err(Diagnostic::new(Code::Limit, &self.path, message));
        }
        self.bytes_read.fetch_add(packing.size(), Relaxed);
        packing.unpack(packed).map_err(|cause| self.fault(place, cause))
    }

    fn span(
        &self,
        buffer: Index<Buffer>,
        offset: u64,
        length: u64,
        place: impl Display,
    ) -> Result<&[u8], Diagnostic> {
        let buffer = self.buffer(buffer, format_args!("{place}.buffer"))?;
        slice(buffer, offset, length).ok_or_else(|| {
            let size = buffer.len();
            self.fault(place, format!("{length} bytes at {offset} overrun a buffer of {size}"))
        })
    }

    fn buffer(&self, index: Index<Buffer>, place: impl Display) -> Result<&[u8], Diagnostic> {
        let buffer = self.follow(&self.buffers, index, place)?;
        let place = format_args!("buffers[{index}]");
        let (bytes, origin) = match (&buffer.location, &self.binary) {
            (Some(Location::Embedded(bytes)), _) => {
                (bytes.as_deref().map_err(|cause| self.fault(place, cause))?, "its data URI")
            }
            (Some(Location::File(uri)), _) => {
                let loaded = buffer.loaded.get_or_init(|| self.external(uri, place));
                (loaded.as_deref().map_err(Diagnostic::clone)?, uri.as_str())
            }
            (None, Some((glb, chunk))) if index.value() == 0 => {
                (&glb[chunk.clone()], "the binary chunk")
            }
            (None, _) => return Err(self.fault(place, "has no `uri` and no binary chunk")),
        };
        let (size, claimed) = (bytes.len(), buffer.length);
        if (size as u64) < claimed {
            let cause = format!("{origin} is cut short: it has {size} bytes of {claimed}");
            return Err(self.fault(place, cause));
        }
        Ok(bytes)
    }

    /// The bytes that an image's URI holds or names.
    pub(super) fn resource(&self, uri: &str, place: &str) -> Result<Vec<u8>, Diagnostic> {
        match Location::of(uri) {
            Location::Embedded(bytes) => bytes.map_err(|cause| self.fault(place, cause)),
            Location::File(uri) => self.external(&uri, place),
        }
    }

    fn external(&self, uri: &str, place: impl Display) -> Result<Vec<u8>, Diagnostic> {
        let path = self.locate(uri);
        // Even one that is missing, so that a watcher sees it arrive.
        self.files().insert(path.clone());
        let bytes = file::read_referred(&path, self.bytes_left()).map_err(|error| {
            let message = format!("{place}: `{}`: {}", path.display(), error.message());
            Diagnostic::new(error.code(), &self.path, message)
        })?;
        self.bytes_read.fetch_add(bytes.len(), Relaxed);
        Ok(bytes)
    }

    fn bytes_left(&self) -> usize {
        MAX_BYTES.saturating_sub(self.bytes_read.load(Relaxed))
    }

    /// Some exporters write a path where a URI belongs: with backslashes, or a bare `%`.
    fn locate(&self, uri: &str) -> PathBuf {
        let decoded = file::beside(&self.path, &percent_decode_str(uri).decode_utf8_lossy());
        let literal = file::beside(&self.path, uri);
        if !decoded.exists() && literal.exists() { literal } else { decoded }
    }
}

/// `length` bytes from `offset`, if they are all there.
pub(super) fn slice(bytes: &[u8], offset: u64, length: u64) -> Option<&[u8]> {
    bytes.get(usize::try_from(offset).ok()?..)?.get(..usize::try_from(length).ok()?)
}
