//! A small glTF file that a test can alter.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use bitanim::definition::source::Source;
use bitanim_assets::{Character, Diagnostic};
use serde_json::{Value, json};

#[derive(Clone)]
pub struct File {
    pub json: Value,
    pub data: Vec<u8>,
}

impl File {
    /// One node, which slides from (1, 2, 3) to (4, 5, 6) in a second.
    pub fn new() -> Self {
        let json = json!({
            "asset": {"version": "2.0"}, "nodes": [{"name": "Box"}],
            "accessors": [], "bufferViews": [], "buffers": [{}],
            "animations": [{
                "name": "slide",
                "channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}],
                "samplers": [{"input": 0, "output": 1}],
            }],
        });
        let mut file = Self { json, data: Vec::new() };
        file.floats("SCALAR", 2, &[0.0, 1.0]);
        file.floats("VEC3", 2, &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
        file
    }

    /// Sets the value at a JSON pointer, or appends it to a list.
    pub fn set(&mut self, pointer: &str, value: Value) -> &mut Self {
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        match self.json.pointer_mut(parent).unwrap() {
            Value::Array(items) => items.push(value),
            object => object[key] = value,
        }
        self
    }

    pub fn view(&mut self, bytes: &[u8]) -> usize {
        let view = json!({"buffer": 0, "byteOffset": self.data.len(), "byteLength": bytes.len()});
        self.data.extend(bytes);
        self.set("/buffers/0/byteLength", self.data.len().into()).push("bufferViews", view)
    }

    pub fn floats(&mut self, kind: &str, count: usize, numbers: &[f32]) -> usize {
        let view = self.view(&numbers.iter().flat_map(|n| n.to_le_bytes()).collect::<Vec<_>>());
        let accessor =
            json!({"bufferView": view, "componentType": 5126, "type": kind, "count": count});
        self.push("accessors", accessor)
    }

    pub fn push(&mut self, list: &str, item: Value) -> usize {
        self.set(&format!("/{list}/-"), item).json[list].as_array().unwrap().len() - 1
    }

    /// Points the one channel at another property and accessor.
    pub fn animate(&mut self, path: &str, output: usize) -> &mut Self {
        self.set("/animations/0/channels/0/target/path", path.into());
        self.set("/animations/0/samplers/0/output", output.into())
    }

    pub fn glb(&self) -> Vec<u8> {
        let json = self.json.to_string().into_bytes().into();
        let header = gltf::binary::Header { magic: *b"glTF", version: 2, length: 0 };
        gltf::Glb { header, json, bin: Some(self.data.as_slice().into()) }.to_vec().unwrap()
    }

    pub fn embedded(&self) -> String {
        let uri = format!("data:application/gltf-buffer;base64,{}", STANDARD.encode(&self.data));
        self.clone().set("/buffers/0/uri", uri.into()).json.to_string()
    }

    pub fn import(&self) -> Result<Source, Diagnostic> {
        Ok(Character::parse("test.glb", &self.glb())?.source)
    }

    /// The values of the first track.
    pub fn values(&self) -> Vec<f32> {
        self.import().unwrap().clips[0].tracks[0].values.clone()
    }
}
