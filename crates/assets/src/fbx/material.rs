//! The part of a material that a preview needs: its colour, and its base texture.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use ufbx::{MaterialMap, WrapMode};

use crate::file;
use crate::format::MAX_BYTES;
use crate::format::looks::{Material, Texture, is_picture};

/// OpenGL's wrap modes.
const REPEAT: u64 = 0x2901;
const CLAMP_TO_EDGE: u64 = 0x812f;
/// What modelling programs show where there is no material.
const GREY: [f32; 3] = [0.6; 3];

pub(super) struct Materials<'a> {
    path: &'a Path,
    pub images: Vec<Vec<u8>>,
    /// The images that were read from other files.
    pub files: Vec<PathBuf>,
    /// For each of the file's images that has been tried, its place in `images`.
    places: HashMap<u32, Option<usize>>,
}

impl<'a> Materials<'a> {
    pub fn new(path: &'a Path) -> Self {
        Self { path, images: Vec::new(), files: Vec::new(), places: HashMap::new() }
    }

    /// Also gives the texture that it uses. Exporters disagree on what opacity means, so every
    /// surface is opaque.
    pub fn get<'m>(
        &mut self,
        surface: Option<&'m ufbx::Material>,
    ) -> (Material, Option<&'m ufbx::Texture>) {
        let base = surface.map(|surface| &surface.pbr.base_color);
        let used = base.and_then(|base| base.texture.as_ref()?.file_textures.first());
        let texture = used.and_then(|used| self.texture(used));
        let used = used.filter(|_| texture.is_some()).map(AsRef::as_ref);
        // A texture replaces the colour, which it would multiply in glTF.
        let [r, g, b] =
            if used.is_some() { [1.0; 3] } else { base.and_then(color).unwrap_or(GREY) };
        let roughness = surface.and_then(|surface| color(&surface.pbr.roughness));
        let material = Material {
            color: [r, g, b, 1.0],
            emissive: [0.0; 3],
            roughness: roughness.map_or(1.0, |[value, ..]| value),
            cutoff: 0.0,
            blended: false,
            double_sided: true,
            texture,
        };
        (material, used)
    }

    fn texture(&mut self, texture: &ufbx::Texture) -> Option<Texture> {
        let key = texture.file_index;
        if !self.places.contains_key(&key) {
            let image = self.read(texture);
            self.places.insert(key, image.is_some().then_some(self.images.len()));
            self.images.extend(image);
        }
        let wrap = [texture.wrap_u, texture.wrap_v]
            .map(|mode| if mode == WrapMode::Clamp { CLAMP_TO_EDGE } else { REPEAT });
        Some(Texture { image: self.places[&key]?, wrap, nearest: false })
    }

    /// Paths are often those of the artist's machine, so the image may be beside the file instead.
    fn read(&mut self, texture: &ufbx::Texture) -> Option<Vec<u8>> {
        if is_picture(&texture.content) {
            return Some(texture.content.to_vec());
        }
        let name = texture.filename.rsplit(['/', '\\']).next()?;
        // On Windows, opening `\\host\share` would go out to that host.
        let relative = Some(&*texture.relative_filename).filter(|it| !it.starts_with(['/', '\\']));
        relative.into_iter().chain([name]).find_map(|relative| {
            let path = file::beside(self.path, relative);
            let bytes = file::read_referred(&path, MAX_BYTES).ok().filter(|it| is_picture(it))?;
            self.files.push(path);
            Some(bytes)
        })
    }
}

fn color(map: &MaterialMap) -> Option<[f32; 3]> {
    let value = map.value_vec4;
    let color = [value.x, value.y, value.z].map(|it| (it as f32).clamp(0.0, 1.0));
    (map.has_value && color.iter().all(|it| it.is_finite())).then_some(color)
}
