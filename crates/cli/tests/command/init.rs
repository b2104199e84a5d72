//! The starters that `init` writes, played.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::puppet::{Clip, HIPS, ROOT, gait, hold, swing};
use crate::sandbox::{Sandbox, assert_has, finished, repository};

/// Writes `starter.ron` for those files, and holds it to `check`.
#[track_caller]
fn start(sandbox: &Sandbox, files: &[impl AsRef<Path>]) -> String {
    let mut init = sandbox.command("init -o starter.ron");
    finished(0, init.args(files.iter().map(AsRef::as_ref)).output().unwrap());
    let text = sandbox.text("starter.ron");
    assert_eq!(sandbox.ok("check starter.ron --format jsonl"), "", "{text}");
    text
}

#[track_caller]
fn puppet(clips: &[Clip]) -> (Sandbox, String) {
    let sandbox = Sandbox::new();
    sandbox.write_puppet("puppet", clips);
    let text = start(&sandbox, &["puppet.gltf"]);
    assert_eq!(sandbox.ok("review starter.ron --format jsonl"), "", "{text}");
    (sandbox, text)
}

/// The state, and the index of the heaviest clip, after each tick.
#[track_caller]
fn play(sandbox: &Sandbox, script: &str) -> Vec<(String, u64)> {
    let shown = |tick: &Value| {
        let layer = &tick["layers"][0];
        let weight = |clip: &&Value| (clip["weight"].as_f64().unwrap() * 1e6) as i64;
        let clip = layer["clips"].as_array().unwrap().iter().max_by_key(weight).unwrap();
        (layer["state"].as_str().unwrap().to_owned(), clip["clip"].as_u64().unwrap())
    };
    sandbox.ticks("starter.ron", script).iter().map(shown).collect()
}

#[track_caller]
fn states(sandbox: &Sandbox, script: &str) -> Vec<String> {
    play(sandbox, script).into_iter().map(|(state, _)| state).collect()
}

#[track_caller]
fn clips(sandbox: &Sandbox, script: &str) -> Vec<u64> {
    play(sandbox, script).into_iter().map(|(_, clip)| clip).collect()
}

#[test]
fn the_sample_s_starter_walks_runs_and_jumps() {
    let sandbox = Sandbox::new();
    start(&sandbox, &["hero.glb"]);
    assert_eq!(sandbox.ok("review starter.ron --format jsonl"), "");
    assert_eq!(clips(&sandbox, "tick 1\nset speed 1.4\ntick 1\nset speed 5\ntick 1"), [0, 1, 2]);
    let script = "tick 1\nfire jump\ntick 0.5\ntick 2\nset crouch true\ntick 1";
    assert_eq!(states(&sandbox, script), ["Move", "Jump", "Move", "Crouch"]);
}

#[test]
fn gaits_are_placed_and_marked_by_measure() {
    let (sandbox, text) = puppet(&[gait("Run", 4.0), hold("Idle", 0.0), gait("Walk", 1.5)]);
    let expected = [
        "edition: 2",
        r#"ground_speed: "speed""#,
        r#"(clip: "Walk", at: 1.50)"#,
        r#"(clip: "Run", at: 4.00)"#,
        r#"markers: [(name: "left", at: 0.10), (name: "right", at: 0.60)]"#,
    ];
    assert_has(&text, &expected);
    assert!(!text.contains("root_motion"));

    let steps = |script| {
        let ticks = sandbox.ticks("starter.ron", script);
        let events = ticks.iter().flat_map(|tick| tick["events"].as_array().unwrap());
        events.filter(|event| event["kind"] == "clip").count()
    };
    assert_eq!([steps("set speed 1.5\ntick 0.1 30"), steps("set speed 0.1\ntick 0.1 30")], [6, 0]);
    let eased = &sandbox.ticks("starter.ron", "tick 1\nset speed 4\ntick 0.02")[1];
    assert_eq!(eased["layers"][0]["clips"].as_array().unwrap().len(), 2);
}

#[test]
fn a_variant_is_not_the_main_gait() {
    let variants = [
        hold("swim-idle", 0.0),
        gait("walk-upper", 1.0),
        gait("WalkBack", -1.0),
        gait("crouch_walk", 0.5),
    ];
    let mains = [gait("Orc|Heavy_Walk_Fwd_01", 1.0), hold("Breathing Idle", 0.0)];
    let (sandbox, _) = puppet(&variants.into_iter().chain(mains).collect::<Vec<_>>());
    let script = "tick 1\nset speed 1\ntick 1\nset crouch true\ntick 1\nset crouch false\nset swim true\ntick 1";
    assert_eq!(clips(&sandbox, script), [5, 4, 3, 0]);
}

#[test]
fn gaits_with_strange_names_are_found_by_their_feet() {
    let (sandbox, _) = puppet(&[gait("走る", 4.0), gait("歩く", 1.0), hold("待機", 0.0)]);
    assert_eq!(clips(&sandbox, "tick 1\nset speed 1\ntick 1\nset speed 4\ntick 1"), [2, 1, 0]);
}

#[test]
fn a_jump_has_a_start_a_loop_and_a_landing() {
    let parts = [swing("Jump_Start", 0.0, 60.0), hold("Jump_Loop", 60.0), hold("Jump_Land", 0.0)];
    let (sandbox, _) = puppet(&[hold("Idle", 0.0)].into_iter().chain(parts).collect::<Vec<_>>());
    let script = "tick 1\nfire jump\ntick 0.1\nset grounded false\ntick 5\nset grounded true\ntick 0.5\ntick 1";
    assert_eq!(states(&sandbox, script), ["Idle", "JumpStart", "Airborne", "JumpLand", "Idle"]);
    assert_eq!(states(&sandbox, "tick 1\nset grounded false\ntick 1"), ["Idle", "Airborne"]);
}

#[test]
fn the_dead_stay_down() {
    let (sandbox, _) =
        puppet(&[hold("idle", 0.0), swing("Death01", 0.0, 90.0), hold("attack", 0.0)]);
    let script =
        "tick 1\nfire attack\ntick 0.5\nfire death\ntick 60\nfire attack\nfire death\ntick 0.1";
    assert_eq!(states(&sandbox, script), ["Idle", "Attack", "Death", "Death"]);
}

#[test]
fn a_loop_may_have_a_way_in_and_out() {
    let parts =
        [swing("Sit_Exit", 90.0, 0.0), hold("Sit_Idle_Loop", 90.0), swing("Sit_Enter", 0.0, 90.0)];
    let (sandbox, _) = puppet(&parts.into_iter().chain([hold("Idle", 0.0)]).collect::<Vec<_>>());
    let script = "tick 1\nset sit true\ntick 0.5\ntick 9\nset sit false\ntick 0.5\ntick 1";
    assert_eq!(clips(&sandbox, script), [3, 2, 1, 0, 3]);
}

#[test]
fn a_clip_with_a_seam_plays_once_whatever_its_name() {
    let (_, text) =
        puppet(&[hold("idle", 0.0), swing("stretch_loop", 0.0, 90.0), swing("sway", 0.0, 5.0)]);
    assert_has(&text, &[r#"clip: "stretch_loop", looping: false)"#, r#"clip: "sway")"#]);
}

#[test]
fn travel_becomes_root_motion_and_sway_does_not() {
    for (joint, height) in [(ROOT, 0.0), (HIPS, 1.0)] {
        let idle = hold("idle", 0.0).slide(HIPS, |phase| [0.2 * phase * (1.0 - phase), 1.0, 0.0]);
        let walk = gait("walk", 1.0).slide(joint, |phase| [0.0, height, phase]);
        let (sandbox, text) = puppet(&[idle, walk]);
        let travel = |script| sandbox.ticks("starter.ron", script)[0]["root_motion"]["t"].clone();
        assert_eq!(travel("tick 0.5"), serde_json::json!([0.0, 0.0, 0.0]), "{text}");
        assert!((travel("set speed 1\ntick 3")[2].as_f64().unwrap() - 3.0).abs() < 0.01, "{text}");
    }
}

#[test]
fn many_clips_share_a_few_states() {
    let names = (0..40).flat_map(|number| [format!("wave {number}"), format!("dance {number}")]);
    let all: Vec<_> =
        ["idle".to_owned()].into_iter().chain(names).map(|it| hold(&it, 0.0)).collect();
    let (sandbox, text) = puppet(&all);
    assert_has(&sandbox.ok("compile starter.ron -o s.blob"), &["3 states"]);
    assert_has(&text, &[r#"No state plays these yet: "wave 32""#]);
    let script = "tick 1\nset which_gesture 2\nfire gesture\ntick 0.5\nset which_activity 1\nset activity true\ntick 2";
    assert_eq!(clips(&sandbox, script), [0, 5, 4]);
}

#[test]
fn clips_come_from_libraries() {
    let sandbox = Sandbox::new();
    sandbox.write_puppet("body", &[]);
    sandbox.refuses("init body.gltf", &["no clips", "name the files"]);
    sandbox.write_puppet("anims/Idle", &[hold("mixamo.com", 0.0)]);
    sandbox.write_puppet("anims/Walking", &[gait("mixamo.com", 1.0)]);
    sandbox.refuses("init body.gltf anims/none.fbx", &["none.fbx"]);
    let text =
        start(&sandbox, &["body.gltf", "body.gltf", "anims/Idle.gltf", "anims/Walking.gltf"]);
    let libraries = r#"libraries: [(file: "anims/Idle.gltf"), (file: "anims/Walking.gltf")]"#;
    assert_has(&text, &[libraries, r#"(clip: "Idle", at: 0,"#, r#"(clip: "Walking", at: 1.00)"#]);
}

#[test]
fn init_overwrites_nothing_and_finds_its_way_to_the_source() {
    let sandbox = Sandbox::new();
    sandbox.write("machines/old.ron", "mine");
    sandbox.refuses("init hero.glb -o machines/old.ron", &["already exists"]);
    assert_eq!(sandbox.text("machines/old.ron"), "mine");
    sandbox.ok("init hero.glb -o machines/new.ron");
    assert_has(&sandbox.text("machines/new.ron"), &[r#"source: "../hero.glb""#]);
}

#[test]
fn any_clip_names_give_a_clean_starter_that_plays_them_all() {
    let casts: [&[&str]; 5] = [
        &[""],
        &["Jump"],
        &["", "", "walk", "walk", "Walk", "clip_1"],
        &["*", "speed", "Move", "actions", "a\"b\\\n\0", "歩く", "ß", "ss", "1", "_loop"],
        &["Armature|Run", "Armature|Walk", "mixamo.com", "Attack2", "attack_2"],
    ];
    for names in casts {
        let sandbox = Sandbox::new();
        sandbox.write_gltf("box.gltf", names);
        let text = start(&sandbox, &["box.gltf"]);
        assert!(!text.contains("No state plays"), "{text}");
    }
}

#[test]
#[ignore = "needs real characters in ../shared/data"]
fn real_characters_get_clean_starters() {
    let files = gltf_files(&repository().join("../shared/data"));
    assert!(!files.is_empty(), "there is no ../shared/data");
    for file in files {
        start(&Sandbox::new(), &[file]);
    }
}

fn gltf_files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    let is_gltf = |path: &Path| path.extension().is_some_and(|it| it == "glb" || it == "gltf");
    paths.flat_map(|path| if is_gltf(&path) { vec![path] } else { gltf_files(&path) }).collect()
}
