//! The part of a material that a preview needs: its colours, and its base texture.

use std::collections::HashMap;

use gltf::json::texture::{NEAREST, REPEAT};
use gltf::json::{Index, Value};
use serde::Deserialize;

use super::Document;
use crate::Diagnostic;
use crate::format::looks::{Material, Texture, is_picture};

/// Materials are read loosely: whatever is missing or malformed takes glTF's default.
pub(super) type MaterialJson = Value;

/// Which of a mesh's coordinates a texture uses, and its `KHR_texture_transform`.
#[derive(Clone, Copy)]
pub(super) struct Mapping {
    pub set: u32,
    offset: [f32; 2],
    rotation: f32,
    scale: [f32; 2],
}

impl Mapping {
    fn new(reference: &Value) -> Self {
        let transform = &reference["extensions"]["KHR_texture_transform"];
        Self {
            set: or(&transform["texCoord"], or(&reference["texCoord"], 0)),
            offset: or(&transform["offset"], [0.0; 2]),
            rotation: or(&transform["rotation"], 0.0),
            scale: or(&transform["scale"], [1.0; 2]),
        }
    }

    pub fn apply(self, [u, v]: [f32; 2]) -> [f32; 2] {
        let ((sine, cosine), u, v) =
            (self.rotation.sin_cos(), u * self.scale[0], v * self.scale[1]);
        [self.offset[0] + cosine * u + sine * v, self.offset[1] - sine * u + cosine * v]
    }
}

pub(super) struct Materials<'a, 'file> {
    document: &'a Document<'file>,
    list: Vec<MaterialJson>,
    images: Vec<Vec<u8>>,
    /// For each of the file's images that has been tried, its place in `images`.
    places: HashMap<usize, Option<usize>>,
}

impl<'a, 'file> Materials<'a, 'file> {
    pub fn new(document: &'a Document<'file>) -> Result<Self, Diagnostic> {
        let list = document.list("materials")?;
        Ok(Self { document, list, images: Vec::new(), places: HashMap::new() })
    }

    pub fn into_images(self) -> Vec<Vec<u8>> {
        self.images
    }

    pub fn get(
        &mut self,
        index: Option<Index<MaterialJson>>,
        place: &str,
    ) -> Result<(Material, Option<Mapping>), Diagnostic> {
        let json = index.map(|index| self.document.follow(&self.list, index, place));
        let json = json.transpose()?.cloned().unwrap_or_default();
        let pbr = &json["pbrMetallicRoughness"];
        let (color, reference) = match &json["extensions"]["KHR_materials_pbrSpecularGlossiness"] {
            Value::Null => (&pbr["baseColorFactor"], &pbr["baseColorTexture"]),
            older => (&older["diffuseFactor"], &older["diffuseTexture"]),
        };
        let material = Material {
            color: or(color, [1.0; 4]),
            // Without the texture that confines it, a glow would cover everything.
            emissive: match json["emissiveTexture"] {
                Value::Null => or(&json["emissiveFactor"], [0.0; 3]),
                _ => [0.0; 3],
            },
            roughness: or(&pbr["roughnessFactor"], 1.0),
            cutoff: if json["alphaMode"] == "MASK" { or(&json["alphaCutoff"], 0.5) } else { 0.0 },
            blended: json["alphaMode"] == "BLEND",
            double_sided: json["doubleSided"] == true,
            texture: self.texture(reference),
        };
        let mapping = material.texture.is_some().then(|| Mapping::new(reference));
        Ok((material, mapping))
    }

    fn texture(&mut self, reference: &Value) -> Option<Texture> {
        let json = &self.document.json;
        let texture = &json["textures"][index(&reference["index"])?];
        let webp = &texture["extensions"]["EXT_texture_webp"];
        let source = index(&texture["source"]).or(index(&webp["source"]))?;
        let image = *self.places.entry(source).or_insert_with(|| {
            self.images.push(read_image(self.document, source)?);
            Some(self.images.len() - 1)
        });
        let sampler = index(&texture["sampler"]).map_or(&Value::Null, |at| &json["samplers"][at]);
        Some(Texture {
            image: image?,
            wrap: ["wrapS", "wrapT"].map(|axis| or(&sampler[axis], REPEAT.into())),
            nearest: sampler["magFilter"] == NEAREST,
        })
    }
}

fn read_image(document: &Document, index: usize) -> Option<Vec<u8>> {
    let image = &document.json["images"][index];
    let bytes = match image["uri"].as_str() {
        Some(uri) => document.resource(uri, "images").ok()?,
        None => {
            let view = Index::deserialize(&image["bufferView"]).ok()?;
            document.view(view, "images").ok()?.0.to_vec()
        }
    };
    is_picture(&bytes).then_some(bytes)
}

fn index(value: &Value) -> Option<usize> {
    usize::deserialize(value).ok()
}

fn or<'v, T: Deserialize<'v>>(value: &'v Value, default: T) -> T {
    T::deserialize(value).unwrap_or(default)
}
