//! Views that are packed with meshopt.

use bitanim::compile::bake;
use bitanim::pose::ClipSet;
use bitanim_assets::Asset;
use bitanim_assets::scene::Scene;
use optimesh::{indexcodec, vertexcodec, vertexfilter};
use serde_json::{Value, json};

use crate::file::File;

const NAMES: [&str; 2] = ["EXT_meshopt_compression", "KHR_meshopt_compression"];
const ROOM: usize = 4096;

impl File {
    /// Adds an accessor on a packed view, whose own buffer is not in the file.
    fn packed(&mut self, name: &str, bytes: &[u8], mut how: Value, mut accessor: Value) -> usize {
        (how["buffer"], how["byteOffset"]) = (0.into(), self.data.len().into());
        (how["byteLength"], how["count"]) = (bytes.len().into(), accessor["count"].clone());
        self.view(bytes);
        let fallback = json!({"byteLength": ROOM, "extensions": {name: {"fallback": true}}});
        let buffer = self.set("/extensionsRequired", json!([name])).push("buffers", fallback);
        let stride = how["byteStride"].clone();
        let view = json!({"buffer": buffer, "byteLength": ROOM, "byteStride": stride, "extensions": {name: how}});
        accessor["bufferView"] = self.push("bufferViews", view).into();
        self.push("accessors", accessor)
    }

    /// Packs `count` elements, with the version of the codec that the extension has.
    fn attributes(&mut self, name: &str, filter: &str, raw: &[u8], accessor: Value) -> usize {
        let count = accessor["count"].as_u64().unwrap() as usize;
        let (stride, version) = (raw.len() / count, name.starts_with("KHR").into());
        let mut bytes = vec![0; ROOM];
        let size =
            vertexcodec::encode_vertex_buffer_level(&mut bytes, raw, count, stride, 2, version);
        let how = json!({"mode": "ATTRIBUTES", "filter": filter, "byteStride": stride});
        self.packed(name, &bytes[..size], how, accessor)
    }
}

fn accessor(kind: &str, component: u32, count: usize) -> Value {
    let normalized = kind != "SCALAR" && component != 5126;
    json!({"type": kind, "componentType": component, "count": count, "normalized": normalized})
}

fn bytes<T: Copy, const N: usize>(numbers: &[T], write: fn(T) -> [u8; N]) -> Vec<u8> {
    numbers.iter().copied().flat_map(write).collect()
}

#[track_caller]
fn assert_near(found: &[f32], wanted: &[f32], most: f32) {
    let is_near = found.iter().zip(wanted).all(|(found, wanted)| (found - wanted).abs() < most);
    assert!(found.len() == wanted.len() && is_near, "{found:?} is not {wanted:?}");
}

fn turning(name: &str) -> (File, [f32; 8]) {
    let (mut file, turns, mut raw) =
        (File::new(), [0.0, 0.6, 0.0, 0.8, 0.8, 0.0, -0.6, 0.0], [0; 8]);
    vertexfilter::encode_filter_quat(&mut raw, 14, &turns);
    let raw = bytes(&raw, i16::to_le_bytes);
    let output = file.attributes(name, "QUATERNION", &raw, accessor("VEC4", 5122, 2));
    file.animate("rotation", output);
    (file, turns)
}

#[test]
fn packed_keys_unpack() {
    for name in NAMES {
        let (mut file, turns) = turning(name);
        assert_near(&file.values(), &turns, 1e-3);

        let (moves, mut raw) = ([0.5, -3.0, 180.0, 0.04, 0.0, 7.25], [0; 6]);
        vertexfilter::encode_filter_exp(&mut raw, 12, 22, &moves, vertexfilter::ExpMode::Separate);
        let forms = [("EXPONENTIAL", raw), ("NONE", moves.map(f32::to_bits))];
        for (filter, raw) in forms.map(|(filter, raw)| (filter, bytes(&raw, u32::to_le_bytes))) {
            let output = file.attributes(name, filter, &raw, accessor("VEC3", 5126, 2));
            assert_near(&file.animate("translation", output).values(), &moves, 1e-4);
        }
    }
}

#[test]
fn packed_meshes_unpack() {
    let (name, folder) = (NAMES[1], tempfile::tempdir().unwrap());
    let (normal, color) = ([0.6, 0.0, -0.8, 0.0].repeat(3), [1.0, 0.5, 0.25, 1.0].repeat(3));
    let (mut narrow, mut wide) = (([0; 12], [0; 12]), ([0; 12], [0; 12]));
    vertexfilter::encode_filter_oct8(&mut narrow.0, 8, &normal);
    vertexfilter::encode_filter_color8(&mut narrow.1, 8, &color);
    vertexfilter::encode_filter_oct16(&mut wide.0, 16, &normal);
    vertexfilter::encode_filter_color16(&mut wide.1, 16, &color);
    let (mut triangles, mut sequence) = (vec![0; ROOM], vec![0; ROOM]);
    let size = indexcodec::encode_index_buffer(&mut triangles, &[0, 2, 1]);
    triangles.truncate(size);
    let size = indexcodec::encode_index_sequence(&mut sequence, &[0, 2, 1]);
    sequence.truncate(size);
    let cases = [
        (
            bytes(&narrow.0, i8::to_le_bytes),
            narrow.1.to_vec(),
            5120,
            ("TRIANGLES", triangles, 2, 5123),
        ),
        (
            bytes(&wide.0, i16::to_le_bytes),
            bytes(&wide.1, u16::to_le_bytes),
            5122,
            ("INDICES", sequence, 4, 5125),
        ),
    ];
    for (normals, colors, signed, (mode, indices, stride, index_type)) in cases {
        let mut file = File::new();
        let attributes = json!({
            "POSITION": file.floats("VEC3", 3, &[0.0; 9]),
            "NORMAL": file.attributes(name, "OCTAHEDRAL", &normals, accessor("VEC3", signed, 3)),
            "COLOR_0": file.attributes(name, "COLOR", &colors, accessor("VEC4", signed + 1, 3)),
        });
        let how = json!({"mode": mode, "byteStride": stride});
        let indices = file.packed(name, &indices, how, accessor("SCALAR", index_type, 3));
        file.set(
            "/meshes",
            json!([{"primitives": [{"attributes": attributes, "indices": indices}]}]),
        );
        let path = folder.path().join("a.glb");
        std::fs::write(&path, file.set("/nodes/0/mesh", json!(0)).glb()).unwrap();

        let baked = bake(&file.import().unwrap(), |_, _| {}).unwrap();
        let clips = ClipSet::load(baked.blob()).unwrap();
        let scene = Scene::read(&Asset::read(path).unwrap(), &clips, &mut Vec::new()).unwrap();
        let geometry = &scene.parts[0].geometry;
        assert_eq!(geometry.indices, [0, 2, 1]);
        assert_near(&geometry.normals, &normal[..3].repeat(3), 0.02);
        assert_near(&geometry.colors, &color, 0.02);
    }
}

#[test]
fn a_bad_packing_is_refused() {
    let cases = [
        ("byteLength", json!(9), "damaged"),
        ("byteOffset", json!(999), "overrun a buffer"),
        ("byteStride", json!(6), "cannot pack 2 elements of 6 bytes"),
        ("byteStride", json!(0), "cannot pack"),
        ("mode", json!("TRIANGLES"), "cannot pack"),
        ("filter", json!("BLUR"), "unknown variant `BLUR`"),
        ("count", json!(1), "2 elements overrun"),
        ("count", json!(u32::MAX), "the limit of 1024 MiB"),
    ];
    for (field, value, cause) in cases {
        let (mut file, pointer) =
            (turning(NAMES[0]).0, format!("/bufferViews/3/extensions/{}", NAMES[0]));
        let error = file.set(&format!("{pointer}/{field}"), value).import().unwrap_err();
        assert!(error.message().contains(cause), "{field}: {error}");
    }
}

#[test]
fn damaged_bytes_never_panic() {
    for name in NAMES {
        let file = turning(name).0;
        let damaged =
            (0..file.data.len()).flat_map(|at| [0, 0x7f, 0x80, 0xff].map(|byte| (at, byte)));
        let refused = damaged.filter(|&(at, byte)| {
            let mut file = file.clone();
            file.data[at] = byte;
            file.import().is_err()
        });
        assert!(refused.count() > 0);
    }
}
