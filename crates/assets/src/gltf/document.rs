//! An open file: its JSON, and the buffers behind it.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeSet;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use bitanim::definition::Code;
use gltf::json::buffer::View;
use gltf::json::{Accessor, Buffer, Index, Value};
use serde::de::DeserializeOwned;

use super::container;
use crate::Diagnostic;

/// An open glTF file, whose buffers load when first used.
#[derive(Debug)]
pub struct Document<'a> {
    pub(super) path: &'a Path,
    pub(super) json: Value,
    pub(super) required: BTreeSet<String>,
    pub(super) binary_chunk: Option<&'a [u8]>,
    pub(super) accessors: Vec<Accessor>,
    pub(super) views: Vec<View>,
    pub(super) buffers: Vec<(Buffer, OnceCell<Cow<'a, [u8]>>)>,
    pub(super) files_read: RefCell<Vec<PathBuf>>,
    pub(super) bytes_read: Cell<usize>,
    pub(super) numbers_read: Cell<u64>,
}

impl<'a> Document<'a> {
    /// Opens `bytes`. `path` names them in errors, and external buffers are looked for beside it.
    pub fn parse(path: &'a Path, bytes: &'a [u8]) -> Result<Self, Diagnostic> {
        let (json, binary_chunk) = container::open(path, bytes)?;
        let mut document = Self {
            path,
            json,
            required: BTreeSet::new(),
            binary_chunk,
            accessors: Vec::new(),
            views: Vec::new(),
            buffers: Vec::new(),
            files_read: RefCell::default(),
            bytes_read: Cell::new(bytes.len()),
            numbers_read: Cell::new(0),
        };
        document.check_version()?;
        document.required = document.list("extensionsRequired")?.into_iter().collect();
        document.check_extensions()?;
        document.accessors = document.list("accessors")?;
        document.views = document.list("bufferViews")?;
        let buffers = document.list("buffers")?.into_iter();
        document.buffers = buffers.map(|buffer| (buffer, OnceCell::new())).collect();
        Ok(document)
    }

    /// A top-level list, such as `"meshes"`. One that is absent is empty.
    pub fn list<T: DeserializeOwned>(&self, name: &str) -> Result<Vec<T>, Diagnostic> {
        let parse = |(index, item)| {
            T::deserialize(item).map_err(|error| self.fault(format!("{name}[{index}]"), error))
        };
        match &self.json[name] {
            Value::Null => Ok(Vec::new()),
            Value::Array(items) => items.iter().enumerate().map(parse).collect(),
            _ => Err(self.fault(name, "expected a list")),
        }
    }

    /// An error at a place in the JSON, such as `nodes[3].mesh`.
    pub fn fault(&self, place: impl Display, cause: impl Display) -> Diagnostic {
        Diagnostic::new(Code::BadValue, self.path, format!("{place}: {cause}"))
    }

    /// The item that the index written at `place` refers to.
    pub fn follow<'l, T, Kind>(
        &self,
        list: &'l [T],
        index: Index<Kind>,
        place: impl Display,
    ) -> Result<&'l T, Diagnostic> {
        list.get(index.value()).ok_or_else(|| {
            self.fault(place, format!("index {index} is past the end of a list of {}", list.len()))
        })
    }
}
