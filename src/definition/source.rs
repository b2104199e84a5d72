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
