//! Accessors, views and buffers as the JSON describes them. A file of many clips has hundreds of
//! thousands, so these types are a fraction of the size of the `gltf` crate's.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::OnceLock;

use gltf::json::accessor::sparse::Sparse;
use gltf::json::accessor::{GenericComponentType, Type};
use gltf::json::validation::Checked;
use gltf::json::{self, Index};
use serde::Deserialize;

use super::meshopt::{self, Packing};
use super::uri::Location;
use crate::Diagnostic;

/// Bytes that are read or unpacked when first used.
pub(super) type Lazy = OnceLock<Result<Vec<u8>, Diagnostic>>;

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Accessor {
    pub buffer_view: Option<Index<json::buffer::View>>,
    pub byte_offset: Option<u64>,
    pub count: u64,
    pub component_type: Checked<GenericComponentType>,
    #[serde(rename = "type")]
    pub kind: Checked<Type>,
    #[serde(default)]
    pub normalized: bool,
    pub sparse: Option<Box<Sparse>>,
}

#[derive(Debug)]
pub(super) struct View {
    pub buffer: Index<json::Buffer>,
    pub offset: u64,
    pub length: u64,
    pub stride: Option<usize>,
    pub compression: Option<Box<Compression>>,
}

#[derive(Debug)]
pub(super) enum Compression {
    Meshopt(Packing, Lazy),
    /// Why the view cannot be read, which matters only if it is used.
    Unreadable(String),
}

impl View {
    pub fn new(view: json::buffer::View, required: &BTreeSet<String>) -> Self {
        let extensions = view.extensions.map(|all| all.others).unwrap_or_default();
        let packing = meshopt::EXTENSIONS.into_iter().find_map(|name| extensions.get(name));
        let compression = match packing.map(Packing::deserialize) {
            Some(Ok(packing)) => Some(Compression::Meshopt(packing, Lazy::new())),
            Some(Err(error)) => Some(Compression::Unreadable(format!("meshopt: {error}"))),
            None => extensions.keys().find(|&name| required.contains(name)).map(|name| {
                let cause = format!("packed with `{name}`, which is not supported");
                Compression::Unreadable(cause + "; export without it")
            }),
        };
        Self {
            buffer: view.buffer,
            offset: view.byte_offset.unwrap_or_default().0,
            length: view.byte_length.0,
            stride: view.byte_stride.map(|stride| stride.0).filter(|&stride| stride != 0),
            compression: compression.map(Box::new),
        }
    }
}

#[derive(Debug)]
pub(super) struct Buffer {
    /// The size that it claims.
    pub length: u64,
    /// None for a GLB's binary chunk.
    pub location: Option<Location>,
    /// An external file's bytes.
    pub loaded: Lazy,
}

/// A data URI may be most of the file, so it is not copied.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct BufferJson<'text> {
    #[serde(default)]
    byte_length: f64,
    #[serde(borrow)]
    uri: Option<Uri<'text>>,
}

#[derive(Deserialize)]
struct Uri<'text>(#[serde(borrow)] Cow<'text, str>);

impl From<BufferJson<'_>> for Buffer {
    fn from(BufferJson { byte_length, uri }: BufferJson<'_>) -> Self {
        let location = uri.map(|Uri(uri)| Location::of(&uri));
        Self { length: byte_length as u64, location, loaded: Lazy::new() }
    }
}
