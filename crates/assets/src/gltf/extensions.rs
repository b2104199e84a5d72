//! Whether a file can be read at all: its version, and the extensions that it requires.

use std::collections::BTreeSet;

use gltf::json::Value;

use super::animation::ANIMATION_POINTER;

/// After its vendor prefix, the start of the name of an extension that is about looks or sound.
/// `mesh` also covers meshopt and quantised accessors, which are read.
const COSMETIC: [&str; 12] = [
    "audio",
    "draco_",
    "gaussian_",
    "image",
    "lights_",
    "lod",
    "materials_",
    "mesh",
    "node_visibility",
    "techniques_",
    "texture_",
    "xmp",
];
const COSMETIC_LISTS: [&str; 6] =
    ["cameras", "images", "materials", "meshes", "samplers", "textures"];

pub(super) fn check_version(asset: &Value) -> Result<(), String> {
    let Some(version) = asset["version"].as_str() else {
        return Err("asset.version: missing, so this JSON is not glTF 2.0".to_owned());
    };
    let needed = asset["minVersion"].as_str().filter(|&least| least != "2.0");
    match needed.or((version.split('.').next() != Some("2")).then_some(version)) {
        Some(other) => Err(format!("asset: this is glTF {other}; export 2.0")),
        None => Ok(()),
    }
}

/// Where a file uses each extension.
#[derive(Default)]
pub(super) struct Uses {
    on_looks: BTreeSet<String>,
    elsewhere: BTreeSet<String>,
}

impl Uses {
    /// `value` is all or part of the top-level field `list`.
    pub fn collect(&mut self, list: &str, value: &Value) {
        match value {
            Value::Array(items) => items.iter().for_each(|item| self.collect(list, item)),
            Value::Object(fields) => {
                let is_cosmetic = COSMETIC_LISTS.contains(&list);
                let names = if is_cosmetic { &mut self.on_looks } else { &mut self.elsewhere };
                let here = value["extensions"].as_object().into_iter().flatten();
                names.extend(here.map(|(name, _)| name.clone()));
                fields.values().for_each(|field| self.collect(list, field));
            }
            _ => {}
        }
    }

    /// An extension of unknown purpose passes if the file uses it on meshes and materials alone.
    pub fn check(&self, required: &BTreeSet<String>) -> Result<(), String> {
        let harmless = |name: &str| {
            let subject = name.split_once('_').map_or(name, |(_, subject)| subject);
            matches!(name, ANIMATION_POINTER | "VRM")
                || name.starts_with("VRMC_")
                || COSMETIC.iter().any(|start| subject.starts_with(start))
                || (self.on_looks.contains(name) && !self.elsewhere.contains(name))
        };
        required.iter().find(|name| !harmless(name)).map_or(Ok(()), |name| {
            Err(format!(
                "extensionsRequired: the extension `{name}` is not supported, and may change the \
                 skeleton or the animation; export the file without it"
            ))
        })
    }
}
