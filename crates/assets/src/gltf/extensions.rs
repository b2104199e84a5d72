//! Whether a file can be read at all: its version, and the extensions that it requires.

use std::collections::BTreeSet;

use gltf::json::Value;

use super::Document;
use crate::Diagnostic;

pub(super) const ANIMATION_POINTER: &str = "KHR_animation_pointer";

/// After its vendor prefix, the start of the name of an extension that is about looks or sound.
/// Meshopt can also pack animation, which is caught when such a buffer view is read.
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

impl Document<'_> {
    pub(super) fn check_version(&self) -> Result<(), Diagnostic> {
        let asset = &self.json["asset"];
        let Some(version) = asset["version"].as_str() else {
            return Err(self.fault("asset.version", "missing, so this JSON is not glTF 2.0"));
        };
        let needed = asset["minVersion"].as_str().filter(|&least| least != "2.0");
        match needed.or((version.split('.').next() != Some("2")).then_some(version)) {
            Some(other) => Err(self.fault("asset", format!("this is glTF {other}; export 2.0"))),
            None => Ok(()),
        }
    }

    /// An extension of unknown purpose passes if the file uses it on meshes and materials alone.
    pub(super) fn check_extensions(&self) -> Result<(), Diagnostic> {
        let (mut on_looks, mut elsewhere) = (BTreeSet::new(), BTreeSet::new());
        for (list, value) in self.json.as_object().into_iter().flatten() {
            let cosmetic = COSMETIC_LISTS.contains(&list.as_str());
            collect_uses(value, if cosmetic { &mut on_looks } else { &mut elsewhere });
        }
        let harmless = |name: &str| {
            let subject = name.split_once('_').map_or(name, |(_, subject)| subject);
            name == ANIMATION_POINTER
                || COSMETIC.iter().any(|start| subject.starts_with(start))
                || (on_looks.contains(name) && !elsewhere.contains(name))
        };
        self.required.iter().find(|name| !harmless(name)).map_or(Ok(()), |name| {
            let cause = format!(
                "the extension `{name}` is not supported, and may change the skeleton or the \
                 animation; export the file without it"
            );
            Err(self.fault("extensionsRequired", cause))
        })
    }
}

fn collect_uses<'a>(value: &'a Value, names: &mut BTreeSet<&'a str>) {
    match value {
        Value::Array(items) => items.iter().for_each(|item| collect_uses(item, names)),
        Value::Object(fields) => {
            let here = value["extensions"].as_object().into_iter().flatten();
            names.extend(here.map(|(name, _)| name.as_str()));
            fields.values().for_each(|field| collect_uses(field, names));
        }
        _ => {}
    }
}
