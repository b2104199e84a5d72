//! A skeleton and its keyed clips, as an importer hands them over for baking.

use alloc::string::String;
use alloc::vec::Vec;

/// A character before baking. Start from [`Source::default`] and push.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Source {
    /// In the order that hosts will see. A parent comes before its children.
    pub joints: Vec<Joint>,
    /// The nodes that have morph weights.
    pub morphs: Vec<Morph>,
    /// In the order that `clip_index` counts.
    pub clips: Vec<Animation>,
    /// In the order that the meshes count them: in glTF, the file's.
    pub skins: Vec<Skin>,
    /// The nodes that are not joints: rigid parts and sockets.
    pub attachments: Vec<Attachment>,
}

/// A joint, at rest. The default is an unnamed root at the origin.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Joint {
    /// May be empty, or repeat another's.
    pub name: String,
    /// The importer's number for it: in glTF, the node's index.
    pub node: u32,
    /// An index into [`Source::joints`].
    pub parent: Option<usize>,
    /// Relative to the parent.
    pub translation: [f32; 3],
    /// A quaternion: x, y, z, w.
    pub rotation: [f32; 4],
    /// Along the joint's own axes.
    pub scale: [f32; 3],
    /// From the skin's space to the joint's, column-major. The first skin's, if several use it.
    pub inverse_bind: Option<[f32; 16]>,
}

impl Joint {
    /// A joint that rests where its parent is, with `node` 0.
    pub fn new(name: impl Into<String>, parent: Option<usize>) -> Self {
        Self { name: name.into(), parent, ..Self::default() }
    }
}

impl Default for Joint {
    fn default() -> Self {
        Self {
            name: String::new(),
            node: 0,
            parent: None,
            translation: [0.0; 3],
            rotation: [0.0, 0.0, 0.0, 1.0],
            scale: [1.0; 3],
            inverse_bind: None,
        }
    }
}

/// The joints that bend a mesh, as its vertices number them.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Skin {
    /// May be empty, or repeat another's.
    pub name: String,
    /// Indices into [`Source::joints`].
    pub joints: Vec<usize>,
    /// One for each of those, from the mesh's space to the joint's, column-major.
    pub inverse_binds: Vec<[f32; 16]>,
}

impl Skin {
    /// A skin with those joints. Baking checks them.
    pub fn new(name: impl Into<String>, joints: Vec<usize>, inverse_binds: Vec<[f32; 16]>) -> Self {
        Self { name: name.into(), joints, inverse_binds }
    }
}

/// A node that no clip moves, but that follows a joint.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Attachment {
    /// May be empty, or repeat another's.
    pub name: String,
    /// The importer's number for it, which no joint has.
    pub node: u32,
    /// The nearest joint above it, in [`Source::joints`]. With none, it stays put in model space.
    pub joint: Option<usize>,
    /// From its own space to that joint's, column-major.
    pub offset: [f32; 16],
}

impl Attachment {
    /// A node that hangs from `joint`.
    pub fn new(
        name: impl Into<String>,
        node: u32,
        joint: Option<usize>,
        offset: [f32; 16],
    ) -> Self {
        Self { name: name.into(), node, joint, offset }
    }
}

/// The morph weights of one node.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Morph {
    /// The importer's number for the node.
    pub node: u32,
    /// Their values at rest.
    pub weights: Vec<f32>,
}

impl Morph {
    /// A node's weights, at rest.
    pub fn new(node: u32, weights: Vec<f32>) -> Self {
        Self { node, weights }
    }
}

/// A clip, which runs from time 0 to its last key.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Animation {
    /// May be empty, or repeat another's.
    pub name: String,
    /// At most one for each target. What has none stays at rest.
    pub tracks: Vec<Track>,
}

impl Animation {
    /// A clip with those tracks.
    pub fn new(name: impl Into<String>, tracks: Vec<Track>) -> Self {
        Self { name: name.into(), tracks }
    }

    /// The time of its first key, or 0 if it has none.
    pub fn start(&self) -> f32 {
        let firsts = self.tracks.iter().filter_map(|track| track.times.first().copied());
        firsts.reduce(f32::min).filter(|&time| time > 0.0).unwrap_or(0.0)
    }

    /// The time of its last key, or 0 if it has none.
    pub fn duration(&self) -> f32 {
        let lasts = self.tracks.iter().filter_map(|track| track.times.last().copied());
        lasts.reduce(f32::max).filter(|&time| time > 0.0).unwrap_or(0.0)
    }
}

/// The keys of one property. Before the first key and after the last, it holds still.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Track {
    /// What moves.
    pub target: Target,
    /// How it moves between keys.
    pub interpolation: Interpolation,
    /// Seconds, never falling.
    pub times: Vec<f32>,
    /// Each key's components, end to end. A cubic key is an in-tangent, a value and an out-tangent.
    pub values: Vec<f32>,
}

impl Track {
    /// A track with those keys. Baking checks them.
    pub fn new(
        target: Target,
        interpolation: Interpolation,
        times: Vec<f32>,
        values: Vec<f32>,
    ) -> Self {
        Self { target, interpolation, times, values }
    }
}

/// The property that a [`Track`] moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Target {
    /// Three components of the joint at this index.
    Translation(usize),
    /// Four components of the joint at this index.
    Rotation(usize),
    /// Three components of the joint at this index.
    Scale(usize),
    /// All the weights at this index of [`Source::morphs`].
    Weights(usize),
}

/// How a [`Track`] moves between keys, as glTF defines it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Interpolation {
    /// Holds each key until the next.
    Step,
    /// A straight line, or for rotations a slerp.
    Linear,
    /// A cubic Hermite spline.
    CubicSpline,
}
