//! A small biped as a glTF file, with whatever clips a test needs.

use std::f32::consts::PI;

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

pub const ROOT: usize = 0;
pub const HIPS: usize = 1;
pub const ARM: usize = 2;
const FEET: [usize; 2] = [3, 4];
const KEYS: usize = 60;

/// A clip of one second.
pub struct Clip {
    name: String,
    /// Each track's node, path and values.
    tracks: Vec<(usize, &'static str, Vec<f32>)>,
}

/// The arm turns steadily from one angle to another, in degrees.
pub fn swing(name: &str, from: f32, to: f32) -> Clip {
    Clip { name: name.to_owned(), tracks: Vec::new() }.turn(ARM, |phase| from + (to - from) * phase)
}

/// The arm is held at that angle.
pub fn hold(name: &str, degrees: f32) -> Clip {
    swing(name, degrees, degrees)
}

/// On the spot. The left foot lands at phase 0.1, and the right at 0.6.
pub fn gait(name: &str, speed: f32) -> Clip {
    [(FEET[0], 0.1, 0.1), (FEET[1], -0.1, 0.6)].into_iter().fold(
        hold(name, 0.0),
        |clip, (foot, x, landing)| {
            clip.slide(foot, |phase| {
                let since = (phase - landing).rem_euclid(1.0);
                let swing = (2.0 * since - 1.0).max(0.0);
                [x, 0.15 * (PI * swing).sin() - 1.0, speed * (0.25 - since.min(0.5) + swing / 2.0)]
            })
        },
    )
}

impl Clip {
    pub fn turn(self, node: usize, degrees: impl Fn(f32) -> f32) -> Self {
        self.track(node, "rotation", |phase| {
            let (sine, cosine) = (degrees(phase).to_radians() / 2.0).sin_cos();
            [sine, 0.0, 0.0, cosine]
        })
    }

    pub fn slide(self, node: usize, place: impl Fn(f32) -> [f32; 3]) -> Self {
        self.track(node, "translation", place)
    }

    fn track<const N: usize>(
        mut self,
        node: usize,
        path: &'static str,
        value: impl Fn(f32) -> [f32; N],
    ) -> Self {
        self.tracks.retain(|track| (track.0, track.1) != (node, path));
        self.tracks.push((node, path, phases().flat_map(value).collect()));
        self
    }
}

fn phases() -> impl Iterator<Item = f32> {
    (0..=KEYS).map(|key| key as f32 / KEYS as f32)
}

impl Sandbox {
    /// Writes `NAME.gltf`, which is 2 tall.
    pub fn write_puppet(&self, name: &str, clips: &[Clip]) {
        let (mut floats, mut accessors) = (Vec::<f32>::new(), Vec::new());
        let mut accessor = |values: &[f32]| {
            let kind = ["SCALAR", "VEC2", "VEC3", "VEC4"][values.len() / (KEYS + 1) - 1];
            accessors.push(json!({"bufferView": 0, "byteOffset": 4 * floats.len(), "componentType": 5126, "count": KEYS + 1, "type": kind}));
            floats.extend(values);
            accessors.len() - 1
        };
        let times = accessor(&phases().collect::<Vec<_>>());
        let animation = |clip: &Clip| {
            let (channels, samplers): (Vec<Value>, Vec<Value>) = (clip.tracks.iter().enumerate())
                .map(|(index, (node, path, values))| {
                    let channel = json!({"sampler": index, "target": {"node": node, "path": path}});
                    (channel, json!({"input": times, "output": accessor(values)}))
                })
                .unzip();
            json!({"name": clip.name, "channels": channels, "samplers": samplers})
        };
        let animations: Vec<_> = clips.iter().map(animation).collect();
        let gltf = json!({
            "asset": {"version": "2.0"},
            "nodes": [
                {"name": "Root", "children": [HIPS]},
                {"name": "Hips", "translation": [0, 1, 0], "children": [ARM, FEET[0], FEET[1]]},
                {"name": "Arm", "translation": [0, 1, 0]},
                {"name": "LeftFoot", "translation": [0.1, -1, 0]},
                {"name": "RightFoot", "translation": [-0.1, -1, 0]},
            ],
            "skins": [{"joints": [ROOT, HIPS, ARM, FEET[0], FEET[1]]}],
            "buffers": [{"uri": format!("{}.bin", name.rsplit('/').next().unwrap()), "byteLength": 4 * floats.len()}],
            "bufferViews": [{"buffer": 0, "byteLength": 4 * floats.len()}],
            "accessors": accessors,
            "animations": animations,
        });
        self.write(
            &format!("{name}.bin"),
            floats.iter().flat_map(|it| it.to_le_bytes()).collect::<Vec<_>>(),
        );
        self.write(&format!("{name}.gltf"), gltf.to_string());
    }
}
