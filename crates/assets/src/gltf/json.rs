//! A file's JSON. As a tree it would take twenty times its size, so the lists that grow with the
//! clips are reduced an item at a time.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use bitanim::definition::Code;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use serde_json::value::RawValue;

use super::animation::{AnimationJson, Clip};
use super::extensions::{self, Uses};
use super::storage::{Accessor, Buffer, BufferJson, View};
use crate::format::MAX_BYTES;
use crate::{Diagnostic, text};

const LONG_LISTS: [&str; 4] = ["accessors", "animations", "bufferViews", "buffers"];

type Fields<'text> = BTreeMap<String, &'text RawValue>;

pub(super) struct Json {
    pub clips: Vec<Clip>,
    pub accessors: Vec<Accessor>,
    pub views: Vec<View>,
    pub buffers: Vec<Buffer>,
    pub required: BTreeSet<String>,
    /// All the other fields.
    pub rest: Value,
}

impl Json {
    pub fn parse(path: &Path, bytes: &[u8]) -> Result<Self, Diagnostic> {
        let read = |fields: Fields<'_>| {
            Self::read(&fields).map_err(|message| Diagnostic::new(Code::BadValue, path, message))
        };
        // Sound UTF-8 needs no decoded copy.
        if let Ok(fields) = serde_json::from_slice(bytes.strip_prefix(text::BOM).unwrap_or(bytes)) {
            return read(fields);
        }
        let text = text::decode(path, bytes, MAX_BYTES)?;
        if !text.as_str().trim_start().starts_with('{') {
            let message = "this is not glTF, FBX or BVH: export the character as one of those";
            return Err(Diagnostic::new(Code::Syntax, path, message));
        }
        read(serde_json::from_str(text.as_str()).map_err(|error| {
            let at = text.line(error.line()).start + error.column().saturating_sub(1);
            let message = format!("the glTF's JSON is broken: {}", cause(&error));
            text.diagnostic(Code::Syntax, at..at + 1, message)
        })?)
    }

    /// An error starts with its place.
    fn read(fields: &Fields<'_>) -> Result<Self, String> {
        let (mut rest, mut uses) = (Value::Object(Default::default()), Uses::default());
        let is_kept = |name: &str| name != "extras" && !LONG_LISTS.contains(&name);
        for (name, raw) in fields.iter().filter(|(name, _)| is_kept(name)) {
            rest[name] = tree(raw).map_err(|error| format!("{name}: {}", cause(&error)))?;
            uses.collect(name, &rest[name]);
        }
        extensions::check_version(&rest["asset"])?;
        let required: BTreeSet<String> = Option::deserialize(&rest["extensionsRequired"])
            .map_err(|error| format!("extensionsRequired: {error}"))?
            .unwrap_or_default();

        let mut lists = Lists { fields, uses };
        let accessors = lists.reduce("accessors", |_, accessor| Ok(accessor))?;
        let views = lists.reduce("bufferViews", |_, view| Ok(View::new(view, &required)))?;
        let clips = lists.reduce("animations", |at, it: AnimationJson| it.reduce(at, &required))?;
        lists.uses.check(&required)?;
        let buffers = (lists.items("buffers")?.into_iter().enumerate()).map(|(index, raw)| {
            let buffer = BufferJson::deserialize(raw).map(Buffer::from);
            buffer.map_err(|error| format!("buffers[{index}]: {}", cause(&error)))
        });
        let buffers = buffers.collect::<Result<_, _>>()?;
        Ok(Self { clips, accessors, views, buffers, required, rest })
    }
}

struct Lists<'a> {
    fields: &'a Fields<'a>,
    uses: Uses,
}

impl<'a> Lists<'a> {
    fn items(&self, list: &str) -> Result<Vec<&'a RawValue>, String> {
        let Some(&raw) = self.fields.get(list) else { return Ok(Vec::new()) };
        let items = Option::deserialize(raw).map_err(|_| format!("{list}: expected a list"))?;
        Ok(items.unwrap_or_default())
    }

    fn reduce<Item: DeserializeOwned, Reduced>(
        &mut self,
        list: &str,
        reduce: impl Fn(usize, Item) -> Result<Reduced, String>,
    ) -> Result<Vec<Reduced>, String> {
        let items = self.items(list)?;
        let mut reduced = Vec::with_capacity(items.len());
        for (index, raw) in items.into_iter().enumerate() {
            let item = tree(raw).inspect(|value| self.uses.collect(list, value));
            let item = item.and_then(Item::deserialize);
            let item = item.map_err(|error| format!("{list}[{index}]: {}", cause(&error)))?;
            reduced.push(reduce(index, item)?);
        }
        Ok(reduced)
    }
}

/// The message, without its position.
fn cause(error: &serde_json::Error) -> String {
    let message = error.to_string();
    message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause).to_owned()
}

fn tree(raw: &RawValue) -> serde_json::Result<Value> {
    let mut value = Value::deserialize(raw)?;
    simplify(&mut value);
    Ok(value)
}

/// Removes what glTF allows and the `gltf` crate's types refuse: an integer written `3.0` or `3e0`,
/// and `extras` that are not an object. The JSON parser bounds the depth.
fn simplify(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(simplify),
        Value::Object(fields) => {
            fields.remove("extras");
            fields.values_mut().for_each(simplify);
        }
        _ => {
            if let Some(number) = value.as_f64().filter(|&n| f64::from(n as u32) == n) {
                *value = Value::from(number as u32);
            }
        }
    }
}
