//! The meshes and poses that the page draws.

use std::fs;

use serde_json::{Value, json};

use crate::viewer::{Viewer, assert_near, items, repository};

const PICTURE: &[u8] = b"\x89PNG and so on";

/// The scene's JSON, with each array in its place.
fn scene(viewer: &Viewer) -> Value {
    let bytes = viewer.request("GET /scene", "").body;
    let (length, rest) = bytes.split_first_chunk().unwrap();
    let (json, arrays) = rest.split_at(u32::from_le_bytes(*length) as usize);
    unpacked(serde_json::from_slice(json).unwrap(), arrays)
}

fn unpacked(value: Value, arrays: &[u8]) -> Value {
    if let [Some(start), Some(end)] = ["start", "end"].map(|key| value[key].as_u64()) {
        let bytes = &arrays[start as usize..end as usize];
        let words = bytes.as_chunks().0.iter();
        return match value["array"].as_str() {
            Some("f32") => words.map(|&word| f32::from_le_bytes(word)).collect(),
            Some("u32") => words.map(|&word| u32::from_le_bytes(word)).collect(),
            _ => json!(bytes),
        };
    }
    match value {
        Value::Array(list) => list.into_iter().map(|it| unpacked(it, arrays)).collect(),
        Value::Object(map) => {
            map.into_iter().map(|(key, it)| (key, unpacked(it, arrays))).collect()
        }
        plain => plain,
    }
}

/// A square with a texture and a morph target, two still nodes below an animated one.
fn square(edit: impl FnOnce(&mut Value)) -> Viewer {
    let arrays: [(&str, usize, &[f32]); 7] = [
        ("SCALAR", 1, &[0.0]),
        ("VEC3", 1, &[0.0, 0.0, 0.0]),
        ("VEC3", 4, &[0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 1.0, 1.0, 0.0]),
        ("VEC2", 4, &[0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 1.0, 1.0]),
        ("SCALAR", 3, &[0.0, 1.0, 4.0]),
        ("VEC4", 4, &[0.0, 1.0, 9.0, 9.0].repeat(4)),
        ("VEC4", 4, &[3.0, 1.0, 0.0, 0.0].repeat(4)),
    ];
    let (mut bytes, mut accessors) = (Vec::new(), Vec::new());
    for (kind, count, floats) in arrays {
        accessors.push(json!({ "bufferView": 0, "byteOffset": bytes.len(), "componentType": 5126,
            "type": kind, "count": count }));
        bytes.extend(floats.iter().flat_map(|float| float.to_le_bytes()));
    }
    let mut gltf = json!({
        "asset": { "version": "2.0" },
        "buffers": [{ "uri": "a.bin", "byteLength": bytes.len() }],
        "bufferViews": [{ "buffer": 0, "byteLength": bytes.len() }],
        "accessors": accessors,
        "nodes": [{ "children": [1] }, { "children": [2], "scale": [2, 2, 2] },
            { "mesh": 0, "translation": [1, 0, 0] }],
        "meshes": [{ "weights": [0.5], "primitives": [{ "mode": 5, "material": 0,
            "targets": [{ "POSITION": 2 }],
            "attributes": { "POSITION": 2, "TEXCOORD_0": 3, "JOINTS_0": 5, "WEIGHTS_0": 6 } }] }],
        "materials": [{ "pbrMetallicRoughness": { "baseColorFactor": [1, 0.5, 0, 1],
            "baseColorTexture": { "index": 0,
                "extensions": { "KHR_texture_transform": { "scale": [2, 3] } } } } }],
        "textures": [{ "source": 0 }],
        "images": [{ "uri": "a.png" }],
        "animations": [{ "samplers": [{ "input": 0, "output": 1 }],
            "channels": [{ "sampler": 0, "target": { "node": 0, "path": "translation" } }] }],
    });
    edit(&mut gltf);
    Viewer::with_files(
        r#"(source: "a.gltf", initial_state: "A", states: [(name: "A", clip_index: 0)])"#,
        &[("a.gltf", gltf.to_string().as_bytes()), ("a.bin", &bytes), ("a.png", PICTURE)],
    )
}

#[test]
fn a_rigid_mesh_follows_its_joint_through_still_nodes() {
    let viewer = square(|_| {});
    let (scene, pose) = (scene(&viewer), viewer.step(1)["pose"].take());
    let (part, bone) = (&scene["parts"][0], &pose["bones"][0]);
    assert_eq!(json!([part["firstBone"], bone[0], bone[12]]), json!([0, 2.0, 2.0]));
    assert_eq!(part["indices"], json!([0, 1, 2, 1, 3, 2]));
    assert_eq!(part["uvs"], json!([0.0, 0.0, 2.0, 0.0, 0.0, 3.0, 2.0, 3.0]));
    assert_eq!(part["material"]["color"], json!([1.0, 0.5, 0.0, 1.0]));
    assert_eq!((&part["weights"], &part["targets"][0]["weight"]), (&json!([]), &json!(0.5)));
    assert_eq!(scene["images"], json!([PICTURE]));
}

#[test]
fn a_skinned_mesh_has_its_own_skins_bones_and_weights_that_sum_to_one() {
    let viewer = square(|gltf| {
        gltf["skins"] = json!([{ "joints": [0] }, { "joints": [1, 0] }]);
        gltf["nodes"][2]["skin"] = json!(1);
    });
    let (scene, pose) = (scene(&viewer), viewer.step(1)["pose"].take());
    assert_eq!(items(&pose["bones"]).map(|bone| &bone[0]).collect::<Vec<_>>(), [2.0, 1.0]);
    let first = |name: &str| items(&scene["parts"][0][name]).take(3).cloned().collect::<Value>();
    assert_eq!(first("bones"), json!([0.0, 1.0, 0.0]));
    assert_eq!(first("weights"), json!([0.75, 0.25, 0.0]));
}

#[test]
fn an_image_that_is_missing_or_no_picture_is_left_out() {
    for uri in ["missing.png", "test.anim_fsm.ron"] {
        let scene = scene(&square(|gltf| gltf["images"][0]["uri"] = json!(uri)));
        assert_eq!(scene["images"], json!([]));
        assert_eq!(scene["parts"][0]["material"]["color"][1], 0.5);
    }
}

#[test]
fn saving_a_texture_changes_the_scene_and_saving_the_definition_does_not() {
    let viewer = square(|_| {});
    let version = viewer.outline()["sceneVersion"].clone();
    viewer.reloaded_by(|file| fs::write(file, fs::read_to_string(file)? + "\n"));
    assert_eq!(viewer.outline()["sceneVersion"], version);
    viewer.reloaded_by(|file| fs::write(file.with_file_name("a.png"), b"\x89PNG again"));
    assert_ne!(viewer.outline()["sceneVersion"], version);
}

#[test]
fn an_unreadable_mesh_leaves_the_skeleton_and_the_reason() {
    const DRACO: &str = "KHR_draco_mesh_compression";
    let refuses = |cause: &str, key: &str, value: Value| {
        let viewer = square(|gltf| {
            gltf["extensionsRequired"] = json!([DRACO]);
            gltf["meshes"][0]["primitives"][0][key] = value;
        });
        let fault = &viewer.outline()["meshFault"];
        assert!(fault.as_str().unwrap().contains(cause), "{fault}");
        assert_eq!(scene(&viewer)["parts"], json!([]));
        assert_eq!(items(&viewer.step(1)["pose"]["joints"]).count(), 1);
    };
    refuses(DRACO, "extensions", json!({ DRACO: {} }));
    refuses("index 4 is past 4 vertices", "indices", json!(4));
    refuses("1 values for 4 vertices", "attributes", json!({ "POSITION": 2, "NORMAL": 1 }));
    refuses("no mesh", "mode", json!(0));
}

#[test]
fn root_motion_moves_the_place_and_going_back_undoes_it() {
    let read = |name| fs::read(repository().join("examples/character").join(name)).unwrap();
    let definition = String::from_utf8(read("hero.anim_fsm.ron")).unwrap();
    let viewer = Viewer::with_files(&definition, &[("hero.glb", &read("hero.glb"))]);
    viewer.send(json!(["step", { "fire": "dash" }]));
    let dashed = viewer.step(60)["pose"]["place"].clone();
    assert!(dashed["z"].as_f64() > Some(1.0), "{dashed}");
    assert_near(&viewer.send(json!([{ "seek": 0 }]))["pose"]["place"]["z"], 0.0);
}

#[test]
fn a_mesh_buffer_that_was_caught_half_written_is_still_watched() {
    let viewer = square(|gltf| {
        let bytes = gltf["buffers"][0]["byteLength"].clone();
        let push = |list: &mut Value, item| list.as_array_mut().unwrap().push(item);
        push(&mut gltf["buffers"], json!({ "uri": "mesh.bin", "byteLength": bytes }));
        push(&mut gltf["bufferViews"], json!({ "buffer": 1, "byteLength": bytes }));
        gltf["accessors"][2]["bufferView"] = json!(1);
    });
    let whole = fs::read(viewer.file.with_file_name("a.bin")).unwrap();
    let fault_after = |bytes: &[u8]| {
        viewer.reloaded_by(|file| fs::write(file.with_file_name("mesh.bin"), bytes));
        viewer.outline()["meshFault"].clone()
    };
    for _ in 0..2 {
        assert!(fault_after(&whole[..whole.len() / 2]).is_string());
        assert_eq!(fault_after(&whole), Value::Null);
        assert_eq!(items(&scene(&viewer)["parts"]).count(), 1);
    }
}

#[test]
fn a_character_with_no_clips_is_shown_at_rest() {
    let viewer = square(|gltf| gltf["skins"] = json!([{ "joints": [0] }]));
    let gltf = viewer.file.with_file_name("a.gltf");
    let still = fs::read_to_string(&gltf).unwrap().replace("animations", "extras");
    viewer.reloaded_by(|file| {
        fs::write(file, fs::read_to_string(file)?.replace(", clip_index: 0", ""))
    });
    let frame = viewer.reloaded_by(|_| fs::write(gltf, still));
    let outline = viewer.outline();
    assert_eq!(json!([outline["shelf"], outline["meshFault"]]), json!([[], null]));
    assert_eq!(frame["pose"]["bones"][0][12], 2.0);
}

#[test]
fn a_clips_phases_count_from_its_first_key_in_edition_2() {
    let viewer = square(|gltf| {
        // Keys at 1 s and 4 s, which move it from (1, 0, 0) to (0, 1, 0).
        let (times, places) = (&gltf["accessors"][4], &gltf["accessors"][2]);
        let part = |whole: &Value, skipped: u64| {
            let mut part = whole.clone();
            part["byteOffset"] = json!(whole["byteOffset"].as_u64().unwrap() + skipped);
            part["count"] = json!(2);
            part
        };
        (gltf["accessors"][0], gltf["accessors"][1]) = (part(times, 4), part(places, 12));
    });
    let halfway = || viewer.ask("/clip/pose", json!(["clip 0", 0.5]))["joints"][0][13].take();
    assert_near(&halfway(), 1.0 / 3.0);
    viewer.reloaded_by(|file| {
        fs::write(file, fs::read_to_string(file)?.replacen('(', "(edition: 2, ", 1))
    });
    assert_near(&halfway(), 0.5);
    assert_eq!(viewer.ask("/clip", json!("clip 0"))["seconds"], 3.0);
}
