//! The meshes and materials that a reader hands over for drawing.

use bitanim::Error;
use bitanim::pose::{ClipSet, Matrix, Socket};
use serde::Serialize;

/// The triangles of a file, tied to the joints of its skeleton.
#[derive(Debug, Default)]
pub struct Scene {
    /// One for each primitive of each node.
    pub parts: Vec<Part>,
    /// One for each rigid mesh, and for each skin in use.
    pub bindings: Vec<Binding>,
    /// PNG, JPEG or WebP files. A material whose image is missing, or none of these, goes without.
    pub images: Vec<Vec<u8>>,
}

/// Triangles of one material, on one node.
#[derive(Debug)]
pub struct Part {
    /// Its vertices.
    pub geometry: Geometry,
    /// Its surface.
    pub material: Material,
    /// The bone that a rigid part follows, or from which a skinned one counts its own.
    pub first_bone: usize,
    /// Where a pose has its targets' weights, if any clip moves them.
    pub first_morph: Option<usize>,
}

/// Where the matrices of some parts come from. The bones of a scene are those of its bindings, in
/// order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binding {
    /// A bone for each joint of that skin.
    Skin(usize),
    /// One bone, for a rigid part.
    Socket(Socket),
}

impl Binding {
    /// Adds the matrices that take its vertices to model space.
    ///
    /// # Errors
    ///
    /// `clips` or `model` are of another character.
    pub fn add_bones(
        &self,
        clips: &ClipSet,
        model: &[Matrix],
        bones: &mut Vec<Matrix>,
    ) -> Result<(), Error> {
        let first = bones.len();
        bones.resize(first + self.bone_count(clips), [0.0; 16]);
        match *self {
            Self::Skin(skin) => {
                clips.skin(skin).ok_or(Error::BadId)?.matrices(model, &mut bones[first..])
            }
            Self::Socket(socket) => socket.matrix(model).map(|matrix| bones[first] = matrix),
        }
    }

    fn bone_count(&self, clips: &ClipSet) -> usize {
        match *self {
            Self::Skin(skin) => clips.skin(skin).map_or(0, |skin| skin.joint_count()),
            Self::Socket(_) => 1,
        }
    }
}

impl Scene {
    /// Adds a binding, and gives its first bone.
    pub(crate) fn add(&mut self, binding: Binding, clips: &ClipSet) -> usize {
        let first_bone = self.bindings.iter().map(|binding| binding.bone_count(clips)).sum();
        self.bindings.push(binding);
        first_bone
    }
}

/// The most bones that move one vertex.
pub const INFLUENCES: usize = 8;

/// Indexed triangles. An attribute that the file lacks is empty.
#[derive(Debug, Default)]
pub struct Geometry {
    /// Three for each triangle, all in range.
    pub indices: Vec<u32>,
    /// Three for each vertex.
    pub positions: Vec<f32>,
    /// Three for each vertex.
    pub normals: Vec<f32>,
    /// Four for each vertex: linear RGBA.
    pub colors: Vec<f32>,
    /// Two for each vertex: where it is in the material's texture.
    pub uvs: Vec<f32>,
    /// [`INFLUENCES`] for each vertex: bones of the part, all in range.
    pub bones: Vec<f32>,
    /// One for each of `bones`. A vertex's sum to 1.
    pub weights: Vec<f32>,
    /// Its morph targets.
    pub targets: Vec<Target>,
}

/// What a morph target adds to the vertices at full weight.
#[derive(Debug)]
pub struct Target {
    /// Three for each vertex, or none.
    pub positions: Vec<f32>,
    /// Three for each vertex, or none.
    pub normals: Vec<f32>,
    /// Its weight when no clip moves it.
    pub weight: f32,
}

/// A surface. Its colours are linear.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Material {
    /// RGBA, which the texture and the vertex colours multiply.
    pub color: [f32; 4],
    /// Light of its own.
    pub emissive: [f32; 3],
    /// From 0, a mirror, to 1.
    pub roughness: f32,
    /// Anything with less alpha is a hole.
    pub cutoff: f32,
    /// Whether alpha lets what is behind show through.
    pub blended: bool,
    /// Whether it can be seen from behind.
    pub double_sided: bool,
    /// Its base colour texture.
    pub texture: Option<Texture>,
}

/// An image, and how it is sampled.
#[derive(Debug, Serialize)]
pub struct Texture {
    /// An index into the scene's images.
    pub image: usize,
    /// OpenGL's wrap modes, across and down.
    pub wrap: [u64; 2],
    /// Whether its pixels stay square when magnified.
    pub nearest: bool,
}

/// A file can name any other as its texture, so only what is plainly a picture is passed on.
pub(crate) fn is_picture(bytes: &[u8]) -> bool {
    let is_webp = bytes.starts_with(b"RIFF") && bytes.get(8..12) == Some(b"WEBP");
    is_webp || bytes.starts_with(b"\x89PNG") || bytes.starts_with(b"\xff\xd8\xff")
}
