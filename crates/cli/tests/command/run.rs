use std::fs::File;

use serde_json::{Value, json};

use crate::sandbox::{SMALL, Sandbox, assert_has, finished};

#[test]
fn a_blob_prints_what_its_definition_prints() {
    let sandbox = Sandbox::new();
    // The content tells a blob from a definition, whatever the name says.
    sandbox.ok("compile hero.ron -o blob.ron");
    sandbox.write("text.blob", sandbox.read("hero.ron"));
    sandbox.ok("compile hero.ron -o bare.blob --omit-clips");
    sandbox.ok("compile hero.glb -o clips.blob");
    let twins =
        ["blob.ron", "text.blob", "bare.blob --clips hero.glb", "bare.blob --clips clips.blob"];
    for options in ["", "--format jsonl --pose"] {
        let run = |input| sandbox.ok(&format!("run {input} --script hero.script {options}"));
        let expected = run("hero.ron");
        assert_has(&expected, &["footstep"]);
        for twin in twins {
            assert!(run(twin) == expected, "{twin} {options}");
        }
    }
}

#[test]
fn a_tick_has_the_documented_keys() {
    let ticks = Sandbox::new().ticks("small.ron", "tick 0.25\nfire hop\ntick 0.05");
    let layer = &ticks[1]["layers"][0];
    assert_eq!((&layer["name"], &layer["state"]), (&json!("Base"), &json!("Hop")));
    let clips = json!([
        {"state": "Stand", "clip": 0, "time": 0.3, "weight": 0.75},
        {"state": "Hop", "clip": 1, "time": 0.05, "weight": 0.25},
    ]);
    assert_eq!(layer["clips"], clips);
    let events = json!([
        {"kind": "exit", "layer": "Base", "name": "Stand"},
        {"kind": "enter", "layer": "Base", "name": "Hop", "transition": 0},
    ]);
    assert_eq!(ticks[1]["events"], events);
    assert_eq!(ticks[1]["root_motion"], json!({"t": [0.0, 0.0, 0.0], "r": [0.0, 0.0, 0.0, 1.0]}));
    assert_eq!(ticks[1].get("pose"), None);
}

#[test]
fn the_timeline_folds_quiet_ticks() {
    let sandbox = Sandbox::new();
    sandbox.write("tour", "tick 0.25 1001\nfire hop\ntick 0.1 5");
    let mut command = sandbox.command("run small.ron --script -");
    let output = command.stdin(File::open(sandbox.path("tour")).unwrap()).output().unwrap();
    let expected = [
        "  tick     time  state           playing",
        "     1    0.250  -> Stand        100% stand 0.25s",
        "     :           (1000 quiet ticks)",
        "> fire hop",
        "  1002  250.350  Stand -> Hop     50% stand 0.35s + 50% hop 0.10s  [transition 0]",
        "  1003  250.450  Hop             100% hop 0.20s",
        "     :           (3 quiet ticks)",
        "1006 ticks in 250.750 s",
    ];
    assert_eq!(finished(0, output).0.lines().collect::<Vec<_>>(), expected);
}

#[test]
fn the_timeline_shows_a_state_passed_through_and_a_weak_event() {
    let sandbox = Sandbox::new();
    let text = r#"(edition: 2,
        clips: [(name: "a", duration: 1), (name: "b", duration: 1, events: [(name: "step", at: 0.5)])],
        initial_state: "A",
        states: [(name: "A", clip: "a"), (name: "Pick"),
            (name: "B", blend_1d: (param: "x", points: [(clip: "a", at: 0), (clip: "b", at: 1)]))],
        transitions: [(from: "Pick", to: "B"), (from: "A", to: "Pick", conditions: [Trigger(param: "go")])])"#;
    sandbox.write("m.ron", text);
    sandbox.write("s", "set x 0.25\ntick 0.1\nfire go\ntick 0.6");
    let expected = ["A -> Pick -> B", "[transition 1]  [transition 0]  * step (strength 25%)"];
    assert_has(&sandbox.ok("run m.ron --script s"), &expected);
}

#[test]
fn with_no_script_it_ticks_for_a_second() {
    assert_has(&Sandbox::new().ok("run small.ron"), &["60 ticks in 1.000 s"]);
}

#[test]
fn every_name_is_checked_before_the_first_tick() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "s",
        "tick 1\nset laod 1\nplay Base hop\nfinish Top\nfire load\nset load true\nset hop 1",
    );
    let expected = [
        "s:2:5",
        r#"did you mean "load""#,
        "s:3:11",
        "case-sensitive",
        r#"unknown layer "Top"; the choices are "Base""#,
        "not a trigger",
        "s:6:10",
        "use `fire`",
    ];
    sandbox.refuses("run small.ron --script s", &expected);
    for line in ["set load NaN", "tick -1", "tick inf", "restore"] {
        sandbox.write("s", format!("tick 1\n{line}"));
        sandbox.refuses("run small.ron --script s", &["s:2:"]);
    }
}

#[test]
fn set_answers_a_guard_and_restore_takes_the_answer_back() {
    let sandbox = Sandbox::new();
    sandbox.write("guard.ron", SMALL.replace(r#"Trigger(param: "hop")"#, r#"Guard("may hop")"#));
    let script = "tick 0.1\nsave\nset \"may hop\" true\ntick 0.1\nrestore\ntick 0.1";
    let ticks = sandbox.ticks("guard.ron", script);
    let states: Vec<_> = ticks.iter().map(|tick| &tick["layers"][0]["state"]).collect();
    assert_eq!(states, ["Stand", "Hop", "Stand"]);
}

#[test]
fn restore_brings_back_an_inertial_pose() {
    let detour = "play Base Idle\ntick 0.3\nfire attack\nset speed 4\ntick 0.01";
    let script = format!(
        "set speed 4\ntick 0.1 5\nfire attack\ntick 0.02\nsave\ntick 0.02 2\n{detour}\nrestore\ntick 0.02 2"
    );
    let ticks = Sandbox::new().ticks("hero.ron --pose", &script);
    assert!(ticks[6..8] == ticks[10..12]);
    assert_ne!(ticks[6]["pose"], ticks[7]["pose"]);
}

#[test]
fn a_clip_of_unknown_length_keeps_exact_time() {
    let sandbox = Sandbox::new();
    sandbox.write("open.ron", SMALL.replace(", duration: 1.0", ""));
    let ticks = sandbox.ticks("open.ron", "tick 1000000\ntick 0.001953125");
    assert_eq!(ticks[1]["layers"][0]["clips"][0]["time"], 1e6 + 1.0 / 512.0);
}

#[test]
fn a_missing_duration_is_placed_but_still_compiles() {
    let sandbox = Sandbox::new();
    let backwards = SMALL.replace("looping: false", "speed: -1");
    sandbox.write("open.ron", backwards.replace(", duration: 0.5", ""));
    sandbox.refuses("run open.ron", &["open.ron:2:45", r#"clip "hop" has no duration"#]);
    assert_has(&sandbox.ok("compile open.ron -o open.blob --emit-c open.h"), &["the host must"]);
    sandbox.refuses("run open.blob", &["clip 1 has no duration"]);
    sandbox.write(
        "bare.ron",
        "(initial_state: \"A\",\nstates: [(name: \"A\", clip_index: 3, speed: -1)])",
    );
    sandbox.refuses("run bare.ron", &["bare.ron:2:34", "clip 3 has no duration"]);
}

#[test]
fn stripped_names_still_work_and_print_as_indices() {
    let sandbox = Sandbox::new();
    sandbox.ok("compile hero.ron -o hero.blob --strip-names");
    let tick = &sandbox.ticks("hero.blob --pose", "set crouch true\nplay Base Crouch\ntick 0.1")[0];
    let names: [&Value; 3] =
        [&tick["layers"][0]["name"], &tick["layers"][0]["state"], &tick["pose"][1]["name"]];
    assert_eq!(names, ["#0", "#2", "#1"]);
    sandbox.refuses("run hero.ron --clips hero.blob", &["names were stripped"]);
}

#[test]
fn any_name_is_valid_json_and_harmless_text() {
    let sandbox = Sandbox::new();
    let name = "a\"b\\\n\u{1b}[2J\u{202e}é";
    sandbox.write("odd.ron", SMALL.replace(r#""Stand""#, &format!("{name:?}")));
    assert_eq!(sandbox.ticks("odd.ron", "tick 1")[0]["layers"][0]["state"], name);
    for command in ["run odd.ron", "inspect odd.ron"] {
        assert!(!sandbox.ok(command).contains(['\u{1b}', '\u{202e}']));
    }
}

#[test]
fn poses_need_the_right_clips() {
    let sandbox = Sandbox::new();
    sandbox.write_gltf("box.gltf", &["stand", "hop"]);
    sandbox.ok("compile hero.ron -o bare.blob --omit-clips");
    sandbox.refuses("run small.ron --pose", &["--pose needs", "--clips"]);
    sandbox.refuses("run bare.blob --pose", &["--pose needs"]);
    sandbox.refuses("run bare.blob --clips box.gltf", &["other clips"]);
    assert_has(&sandbox.exits(0, "run bare.blob").1, &["root motion is zero"]);

    sandbox.write("box.ron", SMALL.replace("0.5", "1.0"));
    let joint = &sandbox.ticks("box.ron --clips box.gltf --pose", "tick 0.25")[0]["pose"][0];
    assert_eq!((&joint["node"], &joint["name"]), (&json!(0), &json!("Box")));
    assert!((joint["t"][0].as_f64().unwrap() - 0.5).abs() < 1e-3);
}

#[test]
fn a_joint_is_placed_in_model_space_through_its_parents() {
    let sandbox = Sandbox::new();
    sandbox.write_gltf("box.gltf", &["stand", "hop"]);
    let mut gltf: Value = serde_json::from_str(&sandbox.text("box.gltf")).unwrap();
    let quarter_turn = [0.0, 0.5_f64.sqrt(), 0.0, 0.5_f64.sqrt()];
    let parent = json!({"children": [0], "translation": [0, 1, 0], "rotation": quarter_turn});
    gltf["nodes"].as_array_mut().unwrap().push(parent);
    sandbox.write("box.gltf", gltf.to_string());
    sandbox.write("box.ron", SMALL.replace("0.5", "1.0"));
    let tick = &sandbox.ticks("box.ron --clips box.gltf --pose", "tick 0.25")[0];
    let joint = tick["pose"].as_array().unwrap().iter().find(|it| it["name"] == "Box").unwrap();
    for (axis, expected) in [0.0, 1.0, -0.5].into_iter().enumerate() {
        assert!((joint["model"][axis].as_f64().unwrap() - expected).abs() < 1e-3, "{joint}");
    }
}
