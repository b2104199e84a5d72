//! The meshes and materials that a reader hands over for drawing.

use serde::Serialize;

/// The triangles of a file, tied to the joints of its skeleton.
#[derive(Debug, Default)]
pub struct Scene {
    /// One for each primitive of each node.
    pub parts: Vec<Part>,
    /// One for each rigid mesh, and for each joint of each skin in use.
    pub bones: Vec<Bone>,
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

/// Takes vertices to model space: first `offset`, and then the joint's matrix.
#[derive(Clone, Copy, Debug)]
pub struct Bone {
    /// None for something that never moves.
    pub joint: Option<usize>,
    /// An inverse bind matrix, or the still nodes between the joint and a mesh.
    pub offset: [f32; 16],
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
