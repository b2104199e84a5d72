//! Packs the mesh, the skeleton and the clips into a binary glTF file.

use serde_json::{Value, json};

use crate::clips::Clip;
use crate::math::{Turn, add};
use crate::mesh::{Color, Mesh};
use crate::skeleton::{HIPS, JOINTS, ROOT, offset};

const UNSIGNED_BYTE: u32 = 5121;
const UNSIGNED_SHORT: u32 = 5123;
const FLOAT: u32 = 5126;
const VERTEX_BUFFER: u32 = 34962;
const INDEX_BUFFER: u32 = 34963;

pub fn write(mesh: &Mesh, clips: &[Clip]) -> Vec<u8> {
    let mut data = Data::default();
    let mut nodes: Vec<_> = (0..JOINTS.len()).map(node).collect();
    nodes.push(json!({"name": "Hero", "mesh": 0, "skin": 0}));
    let mut json = json!({
        "asset": {"version": "2.0", "generator": "bitanim-character"},
        "scene": 0,
        "scenes": [{"nodes": [ROOT, JOINTS.len()]}],
        "nodes": nodes,
        "materials": [{"name": "Hero", "pbrMetallicRoughness": {"metallicFactor": 0}}],
        "meshes": [{"name": "Hero", "primitives": [data.primitive(mesh)]}],
        "skins": [data.skin()],
        "animations": clips.iter().map(|clip| data.animation(clip)).collect::<Vec<_>>(),
        "accessors": data.accessors,
        "bufferViews": data.views,
        "buffers": [{"byteLength": data.bytes.len()}],
    });
    // Another crate in the build may turn on serde_json's `preserve_order`.
    json.sort_all_objects();
    let mut text = json.to_string().into_bytes();
    text.resize(text.len().next_multiple_of(4), b' ');
    let word = |number: usize| (number as u32).to_le_bytes();
    let chunk = |kind: &[u8], bytes: &[u8]| [&word(bytes.len()), kind, bytes].concat();
    let chunks = [chunk(b"JSON", &text), chunk(b"BIN\0", &data.bytes)].concat();
    [b"glTF".as_slice(), &word(2), &word(12 + chunks.len()), &chunks].concat()
}

fn node(joint: usize) -> Value {
    let mut node = json!({"name": JOINTS[joint].name, "translation": offset(joint)});
    let children: Vec<_> = (0..JOINTS.len()).filter(|&c| JOINTS[c].parent == Some(joint)).collect();
    if !children.is_empty() {
        node["children"] = children.into();
    }
    node
}

/// glTF's vertex colours are linear.
fn linear(color: Color) -> [u16; 4] {
    let [_, red, green, blue] = color.to_be_bytes();
    [red, green, blue, u8::MAX].map(|byte| {
        let share = libm::powf((f32::from(byte) / 255.0 + 0.055) / 1.055, 2.4);
        libm::roundf(share * f32::from(u16::MAX)) as u16
    })
}

/// The binary chunk, with one view for each accessor.
#[derive(Default)]
struct Data {
    bytes: Vec<u8>,
    views: Vec<Value>,
    accessors: Vec<Value>,
}

impl Data {
    fn accessor(&mut self, component: u32, kind: &str, count: usize, bytes: &[u8]) -> usize {
        let (index, start) = (self.views.len(), self.bytes.len());
        self.views.push(json!({"buffer": 0, "byteOffset": start, "byteLength": bytes.len()}));
        self.accessors.push(
            json!({"bufferView": index, "componentType": component, "type": kind, "count": count}),
        );
        self.bytes.extend(bytes);
        self.bytes.resize(self.bytes.len().next_multiple_of(4), 0);
        index
    }

    fn floats<const N: usize>(&mut self, kind: &str, items: &[[f32; N]]) -> usize {
        let bytes: Vec<_> = items.as_flattened().iter().flat_map(|n| n.to_le_bytes()).collect();
        self.accessor(FLOAT, kind, items.len(), &bytes)
    }

    /// Positions and key times must state their range.
    fn bounded<const N: usize>(&mut self, kind: &str, items: &[[f32; N]]) -> usize {
        let index = self.floats(kind, items);
        let column = |axis: usize| items.iter().map(move |item| item[axis]);
        let bound = |pick: fn(f32, f32) -> f32| (0..N).map(|a| column(a).reduce(pick)).collect();
        self.accessors[index]["min"] = bound(f32::min);
        self.accessors[index]["max"] = bound(f32::max);
        index
    }

    fn primitive(&mut self, Mesh { vertices, indices }: &Mesh) -> Value {
        let (first, count) = (self.views.len(), vertices.len());
        let (positions, normals): (Vec<_>, Vec<_>) =
            vertices.iter().map(|vertex| (vertex.position, vertex.normal)).unzip();
        let colors = vertices.iter().flat_map(|vertex| linear(vertex.color));
        let colors: Vec<_> = colors.flat_map(u16::to_le_bytes).collect();
        let (joints, weights): (Vec<_>, Vec<_>) = (vertices.iter())
            .map(|vertex| match vertex.bones.map(|joint| joint as u8) {
                [a, b] if a == b => ([a, 0, 0, 0], [255, 0, 0, 0]),
                [a, b] => ([a, b, 0, 0], [128, 127, 0, 0]),
            })
            .unzip();
        let colors = self.accessor(UNSIGNED_SHORT, "VEC4", count, &colors);
        let weights = self.accessor(UNSIGNED_BYTE, "VEC4", count, weights.as_flattened());
        for index in [colors, weights] {
            self.accessors[index]["normalized"] = true.into();
        }
        let attributes = json!({
            "POSITION": self.bounded("VEC3", &positions),
            "NORMAL": self.floats("VEC3", &normals),
            "COLOR_0": colors,
            "JOINTS_0": self.accessor(UNSIGNED_BYTE, "VEC4", count, joints.as_flattened()),
            "WEIGHTS_0": weights,
        });
        self.views[first..].iter_mut().for_each(|view| view["target"] = VERTEX_BUFFER.into());
        let bytes: Vec<_> = indices.iter().flat_map(|index| index.to_le_bytes()).collect();
        let indices = self.accessor(UNSIGNED_SHORT, "SCALAR", indices.len(), &bytes);
        self.views[indices]["target"] = INDEX_BUFFER.into();
        json!({"attributes": attributes, "indices": indices, "material": 0})
    }

    fn skin(&mut self) -> Value {
        let inverse_binds = JOINTS.map(|joint| {
            let [x, y, z] = joint.position.map(|part| -part);
            [1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, x, y, z, 1.0]
        });
        json!({
            "joints": Vec::from_iter(0..JOINTS.len()),
            "skeleton": ROOT,
            "inverseBindMatrices": self.floats("MAT4", &inverse_binds),
        })
    }

    /// Samples a clip evenly. What stays at rest throughout gets no channel.
    fn animation(&mut self, clip: &Clip) -> Value {
        let last = libm::roundf(clip.seconds * clip.keys_per_second) as u16;
        let phases = (0..=last).map(|key| f32::from(key) / f32::from(last));
        let (times, poses): (Vec<_>, Vec<_>) =
            phases.map(|phase| ([phase * clip.seconds], (clip.pose)(phase))).unzip();
        let input = self.bounded("SCALAR", &times);

        let mut tracks = Vec::new();
        let root: Vec<_> = poses.iter().map(|pose| [0.0, 0.0, pose.travel]).collect();
        let hips: Vec<_> = poses.iter().map(|pose| add(offset(HIPS), pose.hips)).collect();
        for (joint, keys) in [(ROOT, root), (HIPS, hips)] {
            if keys.iter().any(|&key| key != offset(joint)) {
                tracks.push((joint, "translation", self.floats("VEC3", &keys)));
            }
        }
        for joint in 0..JOINTS.len() {
            let keys: Vec<_> = poses.iter().map(|pose| pose.turns()[joint].0).collect();
            if keys.iter().any(|&key| key != Turn::NONE.0) {
                tracks.push((joint, "rotation", self.floats("VEC4", &keys)));
            }
        }
        let (channels, samplers): (Vec<_>, Vec<_>) = (tracks.into_iter().enumerate())
            .map(|(sampler, (node, path, output))| {
                let channel = json!({"sampler": sampler, "target": {"node": node, "path": path}});
                (channel, json!({"input": input, "output": output}))
            })
            .unzip();
        json!({"name": clip.name, "channels": channels, "samplers": samplers})
    }
}
