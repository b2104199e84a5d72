//! An open file: its JSON, and the buffers behind it.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fmt::Display;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::sync::{Mutex, MutexGuard, PoisonError};

use bitanim::definition::Code;
use gltf::json::{Index, Value};
use serde::de::DeserializeOwned;

use super::animation::Clip;
use super::container;
use super::json::Json;
use super::storage::{Accessor, Buffer, View};
use crate::Diagnostic;

/// An open glTF file, whose buffers load when first used.
#[derive(Debug)]
pub struct Document<'a> {
    pub(super) path: PathBuf,
    /// All but the four lists below, which grow with the clips.
    pub(super) json: Value,
    pub(super) clips: Vec<Clip>,
    pub(super) accessors: Vec<Accessor>,
    pub(super) views: Vec<View>,
    pub(super) buffers: Vec<Buffer>,
    pub(super) required: BTreeSet<String>,
    /// A GLB, and where its binary chunk is.
    pub(super) binary: Option<(Cow<'a, [u8]>, Range<usize>)>,
    pub(super) bytes_read: AtomicUsize,
    pub(super) numbers_read: AtomicU64,
    files: Mutex<BTreeSet<PathBuf>>,
}

impl<'a> Document<'a> {
    /// Opens `bytes`. `path` names them in errors, and external buffers are looked for beside it.
    pub fn parse(path: &Path, bytes: Cow<'a, [u8]>) -> Result<Self, Diagnostic> {
        let (text, chunk) = container::split(path, &bytes)?;
        let Json { rest, clips, accessors, views, buffers, required } = Json::parse(path, text)?;
        Ok(Self {
            path: path.to_owned(),
            json: rest,
            clips,
            accessors,
            views,
            buffers,
            required,
            bytes_read: AtomicUsize::new(bytes.len()),
            numbers_read: AtomicU64::new(0),
            binary: chunk.map(|chunk| (bytes, chunk)),
            files: Mutex::default(),
        })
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

    /// The other files that have been read or looked for.
    pub fn files_read(&self) -> Vec<PathBuf> {
        self.files().iter().cloned().collect()
    }

    pub(super) fn files(&self) -> MutexGuard<'_, BTreeSet<PathBuf>> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// An error at a place in the JSON, such as `nodes[3].mesh`.
    pub fn fault(&self, place: impl Display, cause: impl Display) -> Diagnostic {
        Diagnostic::new(Code::BadValue, &self.path, format!("{place}: {cause}"))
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
