//! Skins, attachments, VRM, and files whose clips are elsewhere or wanted one at a time.

use std::path::Path;

use bitanim::definition::source::Source;
use bitanim_assets::{Character, CharacterFile};
use glam::{Mat4, Vec3};
use serde_json::json;

use crate::file::File;

fn names(source: &Source) -> Vec<&str> {
    source.joints.iter().map(|joint| &*joint.name).collect()
}

/// The clip moves the hips. The thumb comes before its parent, so nodes and joints differ.
fn body() -> File {
    let mut file = File::new();
    let nodes = json!([
        {"name": "Hips", "children": [2]},
        {"name": "Thumb"},
        {"name": "Hand", "children": [1, 3]},
        {"name": "Grip", "translation": [1, 0, 0], "scale": [2, 2, 2], "children": [4]},
        {"name": "Sword", "translation": [0, 3, 0]},
        {"name": "Floor"},
    ]);
    file.set("/nodes", nodes);
    file
}

#[test]
fn each_skin_keeps_its_order_and_its_binds_and_other_nodes_hang_from_joints() {
    let (mut file, shift) = (body(), |x| Mat4::from_translation(Vec3::X * x).to_cols_array());
    let binds = file.floats("MAT4", 2, [shift(1.0), shift(2.0)].as_flattened());
    let skins =
        json!([{"name": "Glove", "joints": [1, 2], "inverseBindMatrices": binds}, {"joints": [2]}]);
    let source = file.set("/skins", skins).import().unwrap();
    assert_eq!(names(&source), ["Hips", "Hand", "Thumb"]);
    let skins =
        source.skins.iter().map(|it| (&*it.name, it.joints.clone(), it.inverse_binds.clone()));
    let wanted =
        [("Glove", vec![2, 1], vec![shift(1.0), shift(2.0)]), ("", vec![1], vec![shift(0.0)])];
    assert_eq!(Vec::from_iter(skins), wanted);
    let hung =
        source.attachments.iter().map(|it| (it.node, it.joint, [it.offset[12], it.offset[13]]));
    let wanted = [(3, Some(1), [1.0, 0.0]), (4, Some(1), [1.0, 6.0]), (5, None, [0.0, 0.0])];
    assert_eq!(Vec::from_iter(hung), wanted);
}

#[test]
fn a_character_needs_no_clips() {
    let mut file = body();
    file.set("/meshes", json!([{"primitives": [{"targets": [{}, {}]}], "weights": [0.5, 0]}]));
    let source =
        file.set("/nodes/4/mesh", json!(0)).set("/animations", json!([])).import().unwrap();
    assert_eq!((source.joints.len(), source.clips.len()), (6, 0));
    assert_eq!((source.morphs[0].node, &source.morphs[0].weights[..]), (4, &[0.5, 0.0][..]));
    let skinned = file.set("/skins", json!([{"joints": [2]}])).import().unwrap();
    assert_eq!(names(&skinned), ["Hips", "Hand"]);
    let error = file.set("/nodes", json!([])).import().unwrap_err();
    assert!(error.message().contains("holds no character"), "{error}");
}

#[test]
fn every_version_of_vrm_gives_the_same_map() {
    let new = json!({"hips": {"node": 0}, "leftThumbMetacarpal": {"node": 2}, "leftThumbProximal": {"node": 1}});
    let old = [("hips", 0), ("leftThumbProximal", 2), ("leftThumbIntermediate", 1), ("jaw", -1)];
    let old = old.map(|(bone, node)| json!({"bone": bone, "node": node}));
    let cases = [
        ("VRM", json!(old), -1.0),
        ("VRMC_vrm", new.clone(), 1.0),
        ("VRMC_vrm_animation", new, 1.0),
    ];
    for (name, bones, forward) in cases {
        let mut file = body();
        file.set("/extensions", json!({name: {"humanoid": {"humanBones": bones}}}));
        file.set("/extensionsRequired", json!([name]));
        let Character { source, humanoid, .. } = Character::parse("a.vrm", &file.glb()).unwrap();
        let parts = humanoid.bones.iter().map(|(part, &joint)| (&**part, names(&source)[joint]));
        let wanted =
            [("hips", "Hips"), ("leftThumbMetacarpal", "Hand"), ("leftThumbProximal", "Thumb")];
        assert_eq!(Vec::from_iter(parts), wanted);
        assert_eq!(humanoid.facing, Some([0.0, 0.0, forward]));
    }
}

#[test]
fn a_clip_is_decoded_only_when_asked_for() {
    let mut file = File::new();
    let mut broken = file.json["animations"][0].clone();
    broken["samplers"][0]["input"] = file.floats("SCALAR", 2, &[0.0, f32::NAN]).into();
    broken["name"] = "broken".into();
    file.push("animations", broken);
    let open = CharacterFile::open(Path::new("a.glb"), file.glb(), &mut Vec::new()).unwrap();
    assert_eq!(open.clip_names(), ["slide", "broken"]);
    assert_eq!(open.clip(0).unwrap(), File::new().import().unwrap().clips[0]);
    assert!(open.clip(1).unwrap_err().message().starts_with("animations[1].channels[0] input"));
}
