//! A character's meshes, packed for the page: the length of some JSON, the JSON, and its arrays.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;

use bitanim_assets::scene::{Binding, Part, Scene, Target};
use bitanim_assets::{Asset, AssetKind, Clips};
use serde_json::{Value, json};

pub struct PackedScene {
    pub bytes: Vec<u8>,
    /// A hash of `bytes`, so that the page keeps its meshes when only the definition changes.
    pub version: u32,
    pub bindings: Vec<Binding>,
    /// Why there is a skeleton but no mesh.
    pub fault: Option<String>,
    /// The source, and the buffers and images that were looked for beside it.
    pub files: Vec<PathBuf>,
    /// The node of each joint that its bindings count.
    nodes: Vec<Option<u32>>,
}

impl PackedScene {
    pub fn new(clips: Option<&Clips>) -> Self {
        let mut files = Vec::from_iter(clips.map(|clips| clips.files()[0].clone()));
        let (scene, fault) = match clips.map(|clips| read(clips, &mut files)).transpose() {
            Ok(scene) => (scene.unwrap_or_default(), None),
            Err(fault) => (Scene::default(), Some(fault)),
        };
        let (bytes, mut hasher) = (pack(&scene), DefaultHasher::new());
        bytes.hash(&mut hasher);
        Self {
            bytes,
            version: hasher.finish() as u32,
            bindings: scene.bindings,
            fault,
            files,
            nodes: nodes(clips),
        }
    }

    /// Whether it serves for those clips too, so long as its files have not changed.
    pub fn fits(&self, clips: Option<&Clips>) -> bool {
        self.files.first() == clips.map(|clips| &clips.files()[0]) && self.nodes == nodes(clips)
    }
}

fn nodes(clips: Option<&Clips>) -> Vec<Option<u32>> {
    let Some(set) = clips.map(Clips::clip_set) else { return Vec::new() };
    (0..set.joint_count()).map(|joint| set.node(joint)).collect()
}

fn read(clips: &Clips, files: &mut Vec<PathBuf>) -> Result<Scene, String> {
    let scene = Asset::read(&clips.files()[0]).and_then(|asset| match asset.kind() {
        AssetKind::Blob => Ok(Scene::default()),
        _ => Scene::read(&asset, &clips.clip_set(), files),
    });
    match scene {
        Ok(scene) if scene.parts.is_empty() => Err("the source has no mesh".to_owned()),
        scene => scene.map_err(|error| error.message().to_owned()),
    }
}

fn pack(scene: &Scene) -> Vec<u8> {
    let mut arrays = Arrays::default();
    let parts: Vec<_> = scene.parts.iter().map(|part| arrays.part(part)).collect();
    let images: Vec<_> = scene.images.iter().map(|it| arrays.add("u8", it.clone())).collect();
    let json = json!({ "parts": parts, "images": images }).to_string();
    [&(json.len() as u32).to_le_bytes(), json.as_bytes(), &arrays.0].concat()
}

#[derive(Default)]
struct Arrays(Vec<u8>);

impl Arrays {
    fn part(&mut self, Part { geometry, material, first_bone, first_morph }: &Part) -> Value {
        let targets: Vec<_> = geometry.targets.iter().map(|target| self.target(target)).collect();
        json!({
            "indices": self.add("u32", geometry.indices.iter().flat_map(|it| it.to_le_bytes())),
            "positions": self.floats(&geometry.positions),
            "normals": self.floats(&geometry.normals),
            "colors": self.floats(&geometry.colors),
            "uvs": self.floats(&geometry.uvs),
            "bones": self.floats(&geometry.bones),
            "weights": self.floats(&geometry.weights),
            "targets": targets,
            "material": material,
            "firstBone": first_bone,
            "firstMorph": first_morph,
        })
    }

    fn target(&mut self, Target { positions, normals, weight }: &Target) -> Value {
        let (positions, normals) = (self.floats(positions), self.floats(normals));
        json!({ "positions": positions, "normals": normals, "weight": weight })
    }

    fn floats(&mut self, floats: &[f32]) -> Value {
        self.add("f32", floats.iter().flat_map(|float| float.to_le_bytes()))
    }

    /// Keeps the bytes, and gives the JSON that points at them.
    fn add(&mut self, kind: &str, bytes: impl IntoIterator<Item = u8>) -> Value {
        let start = self.0.len();
        self.0.extend(bytes);
        json!({ "array": kind, "start": start, "end": self.0.len() })
    }
}
