//! What a character looks like, for the `bitanim` command's viewer. It is not a stable interface.

use std::path::PathBuf;

use bitanim::pose::ClipSet;

pub use crate::format::looks::{
    Binding, Geometry, INFLUENCES, Material, Part, Scene, Target, Texture,
};
use crate::{Asset, AssetKind, Diagnostic, fbx, gltf};

impl Scene {
    /// Reads the meshes of the file that `clips` were baked from. A BVH file has none. It adds the
    /// other files that it looks for to `files`, even if it then fails.
    ///
    /// # Errors
    ///
    /// A mesh is malformed, or compressed with Draco.
    pub fn read(
        Asset { path, bytes }: &Asset,
        clips: &ClipSet,
        files: &mut Vec<PathBuf>,
    ) -> Result<Self, Diagnostic> {
        match AssetKind::of_character(path, bytes) {
            AssetKind::Bvh => Ok(Self::default()),
            AssetKind::Fbx => fbx::scene(path, bytes, clips, files),
            _ => gltf::scene(path, bytes, clips, files),
        }
    }
}
