//! Files that must be refused, clearly and without a panic.

use std::fs;

use bitanim_assets::Character;
use serde_json::{Value, json};

use crate::file::File;

const LFS_POINTER: &[u8] = b"version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 32\n";

#[test]
fn faults_are_named_with_their_place() {
    let zeros = json!([{"componentType": 5126, "type": "SCALAR", "count": 1_u64 << 40}]);
    let twin = File::new().json["animations"][0]["channels"][0].clone();
    let cases = [
        ("/asset/version", json!("1.0"), "this is glTF 1.0"),
        ("/asset/minVersion", json!("2.1"), "this is glTF 2.1"),
        ("/extensionsRequired", json!(["ACME_ik"]), "`ACME_ik` is not supported"),
        ("/nodes/0/children", json!([0]), "nodes[0]: its ancestors form a cycle"),
        ("/nodes/0/children", json!([7]), "nodes[0].children: index 7"),
        ("/nodes", json!([{}, {"children": [0]}, {"children": [0]}]), "nodes[0]: has two parents"),
        ("/nodes/0/scale", json!([1, 1]), "nodes[0]: invalid length 2"),
        ("/nodes/0/scale", json!([1, 1, 1e99]), "nodes[0]: its transform"),
        ("/nodes/0/rotation", json!([0, 0, 0, 0]), "nodes[0]: its rotation"),
        ("/skins", json!([{"joints": [0], "inverseBindMatrices": 1}]), "must be MAT4"),
        ("/animations/0/channels/-", twin, "channels[1]: an earlier channel"),
        ("/animations/0/channels/0/target/path", json!("colour"), "`colour` is not"),
        ("/animations/0/samplers/0/interpolation", json!("CUBICSPLINE"), "but 2 values"),
        ("/animations/0/samplers/0/interpolation", json!("EASE"), "must be LINEAR"),
        ("/accessors/0/count", json!(0), "has no keys"),
        ("/accessors/1/count", json!(u64::MAX), "accessors[1]: the file unpacks to more"),
        ("/accessors", zeros, "error[limit]"),
        ("/bufferViews/1/byteLength", json!(20), "accessors[1]: 2 elements overrun"),
        ("/bufferViews/1/byteStride", json!(4), "`byteStride` of 4"),
        ("/bufferViews/1/byteOffset", json!(u64::MAX), "bufferViews[1]: 24 bytes"),
        ("/buffers/0/byteLength", json!(99), "buffers[0]: the binary chunk is cut short"),
        ("/buffers/0/uri", json!("data:;base64,!"), "not base64"),
        ("/buffers/0/uri", json!("ftp:a.bin"), "`ftp:` URIs are not fetched"),
    ];
    for (pointer, value, cause) in cases {
        let error = File::new().set(pointer, value).import().unwrap_err().to_string();
        assert!(error.starts_with("test.glb: ") && error.contains(cause), "{pointer}: {error}");
    }
}

#[test]
fn bad_keys_are_refused() {
    for (times, cause) in [([1.0, 0.5], "runs backwards"), ([0.0, f32::NAN], "element 1 is NaN")] {
        let mut file = File::new();
        let input = file.floats("SCALAR", 2, &times);
        let error = file.set("/animations/0/samplers/0/input", input.into()).import().unwrap_err();
        assert!(error.message().contains(cause), "{error}");
    }
}

#[test]
fn morph_targets_are_counted_on_the_first_primitive_that_has_any() {
    let mut file = File::new();
    file.set("/meshes", json!([{"primitives": [{}, {"targets": [{}, {}]}]}]));
    let error = file.set("/nodes/0/mesh", json!(0)).animate("weights", 0).import().unwrap_err();
    assert!(error.message().contains("1 weights a key, for node 0's 2 morph targets"), "{error}");
}

#[test]
fn other_kinds_of_file_are_named() {
    let cases: [(&[u8], _); 6] = [
        (LFS_POINTER, "Git LFS pointer"),
        (b"", "an empty file"),
        (b"BLENDER-v304", "a Blender file"),
        (b"glTF\x01\0\0\0\x0c\0\0\0", "GLB version 1"),
        (b"glTF\x02\0\0\0\x03\0\0\0", "cut short or damaged"),
        (b"{\n  \"asset\": ,\n}", "a:2:12: error[syntax]"),
    ];
    for (bytes, cause) in cases {
        let error = Character::parse("a", bytes).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn an_unusable_external_buffer_is_named() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("lfs.bin"), LFS_POINTER).unwrap();
    fs::write(folder.path().join("short.bin"), [0; 5]).unwrap();
    let cases = [
        ("none.bin", "none.bin`: no such file"),
        ("lfs.bin", "lfs.bin`: this is a Git LFS pointer"),
        ("short.bin", "short.bin is cut short: it has 5 bytes of 32"),
        (".", "not a regular file"),
    ];
    for (uri, cause) in cases {
        let bytes = File::new().set("/buffers/0/uri", uri.into()).glb();
        let error = Character::parse(folder.path().join("a.glb"), &bytes).unwrap_err();
        assert!(error.message().contains(cause), "{error}");
    }
}

#[test]
fn a_glb_cut_anywhere_is_refused() {
    let glb = File::new().glb();
    assert!((0..glb.len()).all(|end| Character::parse("a", &glb[..end]).is_err()));
}

fn pointers(value: &Value, here: &str) -> Vec<String> {
    let children: Vec<(String, &Value)> = match value {
        Value::Array(items) => (0..).map(|index: usize| index.to_string()).zip(items).collect(),
        Value::Object(fields) => fields.keys().cloned().zip(fields.values()).collect(),
        _ => Vec::new(),
    };
    let below = children.iter().flat_map(|(key, child)| pointers(child, &format!("{here}/{key}")));
    below.chain([here.to_owned()]).collect()
}

#[test]
fn any_value_replaced_gives_an_error_or_a_sound_source() {
    let mut file = File::new();
    let (binds, indices) = (file.floats("MAT4", 1, &[1.0; 16]), file.view(&[1]));
    let indices = json!({"bufferView": indices, "componentType": 5121});
    let sparse = json!({"count": 1, "indices": indices, "values": {"bufferView": 1}});
    file.set("/accessors/1/sparse", sparse).set("/bufferViews/1/byteStride", json!(12));
    file.set("/skins", json!([{"joints": [1], "inverseBindMatrices": binds}]));
    file.push("nodes", json!({"children": [0], "matrix": vec![1; 16]}));
    file.import().unwrap();
    let strangers = json!([0, 1, 2, -1, 0.5, 1e300, u32::MAX, u64::MAX, "weights", null, [], {}]);
    for pointer in pointers(&file.json, "") {
        for stranger in strangers.as_array().unwrap() {
            let mut altered = file.clone();
            *altered.json.pointer_mut(&pointer).unwrap() = stranger.clone();
            let Ok(source) = altered.import() else { continue };
            assert!(source.joints.iter().enumerate().all(|(at, joint)| joint.parent < Some(at)));
            for track in source.clips.iter().flat_map(|clip| &clip.tracks) {
                assert_eq!(track.values.len(), 3 * track.times.len(), "{pointer}");
            }
        }
    }
}
