//! Files that the specification allows.

use std::fs;
use std::path::Path;

use bitanim::definition::source::{Interpolation, Target};
use bitanim_assets::scene::Scene;
use bitanim_assets::{Asset, Character, Clips};
use gltf::scene::Transform;
use serde_json::json;

use crate::file::File;

#[test]
fn every_container_gives_the_same_source() {
    let (mut file, folder) = (File::new(), tempfile::tempdir().unwrap());
    let source = file.import().unwrap();
    assert_eq!(source.clips[0].name, "slide");
    assert_eq!(source.clips[0].tracks[0].times, [0.0, 1.0]);
    assert_eq!(file.values(), [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);

    let embedded = file.embedded();
    let wide = embedded.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let loose = embedded.replace("\"count\":2", "\"count\":0.2e1").replace("64,A", "64,A\\n");
    let glb = file.glb();
    let [before_binary, last] = [glb.len() - file.data.len() - 8, glb.len()].map(|at| {
        let mut longer = [&glb[..at], b"\x04\0\0\0NOTEtext", &glb[at..]].concat();
        let length = longer.len() as u32;
        longer[8..12].copy_from_slice(&length.to_le_bytes());
        longer
    });
    for bytes in [format!("\u{feff}{embedded}").into(), wide, loose.into(), before_binary, last] {
        assert_eq!(Character::parse("wrong.extension", &bytes).unwrap().source, source);
    }

    let (path, data) = (folder.path().join("A.GLB"), folder.path().join("é %41.bin"));
    fs::write(&data, &file.data).unwrap();
    file.push("buffers", json!({"uri": "vertices.bin", "byteLength": 9}));
    file.set("/images", json!([{"uri": "missing.png"}]));
    for uri in ["%C3%A9%20%2541.bin", "é %41.bin"] {
        fs::write(&path, file.set("/buffers/0/uri", uri.into()).json.to_string()).unwrap();
        let character = Character::read(&path).unwrap();
        assert_eq!(character.source, source);
        assert_eq!(character.files, [path.clone(), data.clone()]);
    }
}

#[test]
fn the_skeleton_is_joints_animated_nodes_and_ancestors() {
    let mut file = File::new();
    let binds = file.floats("MAT4", 2, [[2.0; 16], [f32::NAN; 16]].as_flattened());
    file.set("/nodes", json!([{}, {}, {"children": [1, 0, 4]}, {}, {}, {"children": [2]}]));
    file.set("/skins", json!([{"joints": [4], "inverseBindMatrices": binds}, {"joints": [3, 4]}]));
    let source = file.import().unwrap();
    let joints = source.joints.iter().map(|j| (j.node, j.parent, j.inverse_bind.map(|m| m[5])));
    let expected = [
        (3, None, Some(1.0)),
        (5, None, None),
        (2, Some(1), None),
        (0, Some(2), None),
        (4, Some(2), Some(2.0)),
    ];
    assert_eq!(joints.collect::<Vec<_>>(), expected);
    assert_eq!(source.clips[0].tracks[0].target, Target::Translation(3));
}

#[test]
fn a_very_deep_chain_imports() {
    let mut file = File::new();
    for child in 0..20_000 {
        file.push("nodes", json!({"children": [child]}));
    }
    let joints = file.import().unwrap().joints;
    assert_eq!((joints[20_000].node, joints[20_000].parent), (0, Some(19_999)));
}

#[test]
fn matrices_decompose_even_when_mirrored_or_flat() {
    let turns = [[0.0, 0.0, 0.0, 1.0], [0.0, 1.0, 0.0, 0.0], [0.8, 0.0, 0.6, 0.0], [0.5; 4]];
    for rotation in turns.into_iter().chain([[0.1, -0.7, 0.5, 0.5]]) {
        for scales in 0..27 {
            let scale = [1, 3, 9].map(|digit| [2.0, -0.5, 0.0][scales / digit % 3]);
            let matrix = Transform::Decomposed { translation: [1.0, 2.0, 3.0], rotation, scale };
            let matrix = matrix.matrix().concat();
            let source = File::new().set("/nodes/0/matrix", json!(matrix)).import().unwrap();
            let joint = &source.joints[0];
            let (translation, rotation, scale) = (joint.translation, joint.rotation, joint.scale);
            let again = Transform::Decomposed { translation, rotation, scale }.matrix().concat();
            assert!(again.iter().zip(&matrix).all(|(a, b)| (a - b).abs() < 1e-5), "{matrix:?}");
        }
    }
}

#[test]
fn normalised_integers_span_the_unit_range() {
    let shorts = |values: [i16; 4]| values.map(i16::to_le_bytes).concat();
    let cases = [
        (5120, vec![0x80, 0x81, 0, 0x7f], [-1.0, -1.0, 0.0, 1.0]),
        (5121, vec![0, 51, 0, 255], [0.0, 0.2, 0.0, 1.0]),
        (5122, shorts([i16::MIN, -i16::MAX, 0, i16::MAX]), [-1.0, -1.0, 0.0, 1.0]),
        (5123, shorts([0, 13107, 0, -1]), [0.0, 0.2, 0.0, 1.0]),
    ];
    for (component, key, expected) in cases {
        let mut file = File::new();
        let view = file.view(&key.repeat(2));
        let accessor = json!({
            "bufferView": view, "componentType": component, "normalized": true,
            "type": "VEC4", "count": 2,
        });
        let output = file.push("accessors", accessor);
        assert_eq!(file.animate("rotation", output).values(), expected.repeat(2));
    }
}

#[test]
fn strided_and_sparse_accessors_read() {
    let mut file = File::new();
    let output = file.floats("VEC3", 2, &[9.0, 1.0, 2.0, 3.0, 9.0, 4.0, 5.0, 6.0]);
    file.set("/bufferViews/2/byteStride", json!(16)).set("/accessors/2/byteOffset", json!(4));
    assert_eq!(file.animate("scale", output).values(), [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);

    let indices =
        json!({"bufferView": file.view(&[9, 9, 1, 0]), "byteOffset": 2, "componentType": 5123});
    let sparse = json!({"count": 1, "indices": indices, "values": {"bufferView": 1}});
    assert_eq!(file.set("/accessors/2/sparse", sparse).values(), [1.0, 2.0, 3.0, 1.0, 2.0, 3.0]);
    file.set("/accessors/2/bufferView", json!(null));
    assert_eq!(file.values(), [0.0, 0.0, 0.0, 1.0, 2.0, 3.0]);
}

#[test]
fn sparse_values_are_packed_whatever_their_view_says() {
    let mut file = File::new();
    let indices = json!({"bufferView": file.view(&[0, 1]), "componentType": 5121});
    let sparse = json!({"count": 2, "indices": indices, "values": {"bufferView": 1}});
    let accessor = json!({"componentType": 5126, "type": "VEC3", "count": 2, "sparse": sparse});
    let output = file.push("accessors", accessor);
    file.set("/bufferViews/1/byteStride", json!(16));
    assert_eq!(file.animate("scale", output).values(), [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
}

#[test]
fn extras_may_hold_anything() {
    let mut file = File::new();
    file.set("/skins", json!([{"joints": [0]}])).set("/extensionsRequired", json!(["ACME_toon"]));
    let toon = json!({"extensions": {"ACME_toon": {}}});
    let plain = file.set("/materials", json!([toon])).import().unwrap();
    let owners = ["nodes", "skins", "accessors", "bufferViews", "buffers", "animations/0/samplers"];
    for extras in [json!("text"), json!(3), json!([1, 2]), json!(null), toon] {
        for list in owners {
            file.set(&format!("/{list}/0/extras"), extras.clone());
        }
        assert_eq!(file.import().unwrap(), plain);
    }
}

#[test]
fn a_scene_may_be_empty() {
    let (mut file, folder) = (File::new(), tempfile::tempdir().unwrap());
    let corners = file.floats("VEC3", 3, &[0.0; 9]);
    file.set("/meshes", json!([{"primitives": [{"attributes": {"POSITION": corners}}]}]));
    file.set("/nodes/0/mesh", json!(0)).set("/scenes", json!([{}, {"nodes": [0]}]));
    let path = folder.path().join("a.glb");
    for (scene, parts) in [(0, 0), (1, 1)] {
        fs::write(&path, file.set("/scene", json!(scene)).glb()).unwrap();
        let read = || Asset::read(&path).unwrap();
        let clips = Clips::load(read(), |_, _| ()).unwrap();
        assert_eq!(
            Scene::read(&read(), &clips.clip_set(), &mut Vec::new()).unwrap().parts.len(),
            parts
        );
    }
}

#[test]
fn morph_defaults_come_from_the_node_then_the_mesh() {
    let mut file = File::new();
    let output = file.floats("SCALAR", 12, &[0.5; 12]);
    file.animate("weights", output)
        .set("/animations/0/samplers/0/interpolation", json!("CUBICSPLINE"));
    file.set("/meshes", json!([{"primitives": [{"targets": [{}, {}]}]}]))
        .set("/nodes/0/mesh", json!(0));
    let rest = |file: &File| file.import().unwrap().morphs[0].weights.clone();
    assert_eq!(rest(&file), [0.0, 0.0]);
    assert_eq!(rest(file.set("/meshes/0/weights", json!([0.25, 1]))), [0.25, 1.0]);
    assert_eq!(rest(file.set("/nodes/0/weights", json!([0.75, 0]))), [0.75, 0.0]);
    let track = &file.import().unwrap().clips[0].tracks[0];
    assert_eq!(
        (track.target, track.interpolation),
        (Target::Weights(0), Interpolation::CubicSpline)
    );
}

#[test]
fn what_does_not_move_a_node_is_ignored() {
    let mut file = File::new();
    let plain = file.import().unwrap();
    let pointer =
        |to| json!({"path": "pointer", "extensions": {"KHR_animation_pointer": {"pointer": to}}});
    file.set("/animations/0/channels/0/target", pointer("/nodes/0/translation"));
    for target in [json!({"path": "rotation"}), pointer("/materials/0/alphaCutoff")] {
        file.set("/animations/0/channels/-", json!({"sampler": 0, "target": target}));
    }
    file.set("/materials", json!([{"extensions": {"ACME_toon": {}}}]));
    let required = ["KHR_animation_pointer", "KHR_draco_mesh_compression", "ACME_toon"];
    assert_eq!(file.set("/extensionsRequired", json!(required)).import().unwrap(), plain);
}

#[test]
#[ignore = "needs real characters in ../shared/data"]
fn real_characters_import() {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data");
    let cases = [
        ("Fox.glb", (25, 0, 3)),
        ("RobotExpressive.glb", (46, 1, 14)),
        ("RiggedSimple_Draco/RiggedSimple.gltf", (4, 0, 1)),
        ("Quaternius_UAL/AnimationLibrary_Godot_Standard.gltf", (54, 0, 46)),
    ];
    for (name, counts) in cases {
        let source = Character::read(data.join(name)).unwrap().source;
        assert_eq!(
            (source.joints.len(), source.morphs.len(), source.clips.len()),
            counts,
            "{name}"
        );
    }
}
