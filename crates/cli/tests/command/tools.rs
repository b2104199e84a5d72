//! `graph`, `inspect` and `init`.

use std::fs;
use std::path::{Path, PathBuf};

use crate::sandbox::{Sandbox, assert_has, finished, repository};

#[test]
fn graph_needs_no_source_and_takes_its_format_from_the_extension() {
    let sandbox = Sandbox::new();
    fs::remove_file(sandbox.path("hero.glb")).unwrap();
    let formats =
        [("svg", "a.svg", "<svg"), ("dot", "a.GV", "digraph"), ("mermaid", "a.mmd", "-->")];
    for (format, file, mark) in formats {
        sandbox.ok(&format!("graph hero.ron -o {file}"));
        assert_has(&sandbox.text(file), &[mark, "Crouch"]);
        assert_eq!(sandbox.text(file), sandbox.ok(&format!("graph hero.ron --format {format}")));
    }
}

#[test]
fn inspect_lists_joints_and_clips() {
    let sandbox = Sandbox::new();
    sandbox.ok("compile hero.glb -o clips.blob");
    for file in ["hero.glb", "clips.blob"] {
        let expected = ["18 joints", "└ Hips", "│   │ └ Head", "9 clips", "run        0.700"];
        assert_has(&sandbox.ok(&format!("inspect {file}")), &expected);
    }
}

#[test]
fn inspect_measures_the_sample() {
    let listing = Sandbox::new().ok("inspect hero.glb");
    let (_, motion) = listing.split_once("\nmotion\n").unwrap();
    let row =
        |clip| motion.lines().find(|row| row.split_whitespace().nth(1) == Some(clip)).unwrap();
    // The generator slides the floor under these two at just those speeds.
    for (clip, speed) in [("walk", 1.4), ("run", 4.0)] {
        let measured: f32 = row(clip).split_whitespace().nth(2).unwrap().parse().unwrap();
        assert!((measured / speed - 1.0).abs() < 0.04, "{}", row(clip));
    }
    assert_has(row("walk"), &["yes", "left 0.00, right 0.50"]);
    assert_has(row("dash"), &["z 2.00"]);
}

#[test]
fn inspect_reads_the_bits_back_from_a_blob() {
    let sandbox = Sandbox::new();
    let tests = r#"FloatLessThan(param: "x", threshold: -0.3), FloatGreaterThan(param: "y", threshold: 0),
        IntEquals(param: "n", value: -2), IntGreaterThan(param: "m", value: 16777217), Trigger"#;
    sandbox.write("bits.ron", sandbox.text("small.ron").replace("Trigger", tests));
    sandbox.ok("compile bits.ron -o bits.blob");
    let listing = sandbox.ok("inspect bits.blob");
    let bits =
        ["0x00000001  Base has finished", "x < -0.3\n", "y > 0\n", "n = -2\n", "m > 16777217\n"];
    assert_has(&listing, &bits);
    assert_has(&listing, &["MACH", "rows", "hop is pending"]);
}

#[test]
fn the_starter_walks_runs_and_jumps() {
    let sandbox = Sandbox::new();
    sandbox.ok("init hero.glb");
    let script = "tick 1\nset speed 1\ntick 1\nset speed 5\ntick 1\nset speed 0\nfire jump\ntick 1 2\n\
                  set crouch true\ntick 1";
    let ticks = sandbox.ticks("hero.anim_fsm.ron", script);
    let states: Vec<_> = ticks.iter().map(|tick| &tick["layers"][0]["state"]).collect();
    assert_eq!(states, ["Idle", "Walk", "Run", "Jump", "Idle", "Crouch"]);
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
        &["*", "speed", "Locomotion", "one shots", "a\"b\\\n\0", "歩く", "ß", "ss", "1", "_loop"],
        &["Armature|Run", "Armature|Walk", "mixamo.com", "Attack2", "attack_2"],
    ];
    for clips in casts {
        let sandbox = Sandbox::new();
        sandbox.write_gltf("box.gltf", clips);
        assert_clean_starter(&sandbox, &sandbox.path("box.gltf"));
        let states = sandbox.text("starter.ron").matches("\", clip").count();
        assert_eq!(states, clips.len());
    }
}

#[test]
fn a_starter_stops_at_a_hundred_states() {
    let sandbox = Sandbox::new();
    sandbox.write_gltf("box.gltf", &["pose"; 130]);
    assert_clean_starter(&sandbox, &sandbox.path("box.gltf"));
    assert_has(&sandbox.text("starter.ron"), &["no state yet: 30"]);
}

#[test]
#[ignore = "needs real characters in ../shared/data"]
fn real_characters_get_clean_starters() {
    let files = gltf_files(&repository().join("../shared/data"));
    assert!(!files.is_empty(), "there is no ../shared/data");
    for file in files {
        assert_clean_starter(&Sandbox::new(), &file);
    }
}

fn assert_clean_starter(sandbox: &Sandbox, gltf: &Path) {
    finished(0, sandbox.command("init -o starter.ron").arg(gltf).output().unwrap());
    assert_eq!(sandbox.ok("check starter.ron --format jsonl"), "", "{}", gltf.display());
    assert!(sandbox.ticks("starter.ron --pose", "tick 0.1")[0]["pose"][0].is_object());
}

fn gltf_files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    let is_gltf = |path: &Path| path.extension().is_some_and(|it| it == "glb" || it == "gltf");
    paths.flat_map(|path| if is_gltf(&path) { vec![path] } else { gltf_files(&path) }).collect()
}
