use std::fs;

use crate::puppet::gait;
use crate::sandbox::{SMALL, Sandbox, assert_has};

#[test]
fn it_reports_sizes_and_the_baking_error_and_repeats_itself() {
    let sandbox = Sandbox::new();
    let report = sandbox.ok("compile hero.ron -o a.blob");
    assert_has(&report, &["3 layers", "13 clips on 18 joints", "worst error 0.", "a.blob, "]);
    sandbox.ok("compile hero.glb -o clips.blob");
    sandbox.ok("compile hero.ron --clips clips.blob -o b.blob");
    assert!(sandbox.read("a.blob") == sandbox.read("b.blob"));
    let piped = sandbox.command("compile hero.ron -o -").output().unwrap().stdout;
    assert!(piped == sandbox.read("a.blob"));
}

#[test]
fn names_and_clips_can_be_left_out() {
    let sandbox = Sandbox::new();
    let blob = |options| {
        sandbox.ok(&format!("compile hero.ron -o out.blob {options}"));
        String::from_utf8_lossy(&sandbox.read("out.blob")).into_owned()
    };
    let names = |blob: &str| ["UpperBody", "LeftShin"].map(|name| blob.contains(name));
    assert_eq!(names(&blob("")), [true, true]);
    assert_eq!(names(&blob("--strip-names")), [false, false]);
    assert_eq!(names(&blob("--omit-clips")), [true, false]);
}

#[test]
fn a_failure_leaves_the_old_outputs_whole() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.ron", SMALL.replace(r#"to: "Hop""#, r#"to: "X""#));
    sandbox.write("out/old.blob", "old");
    sandbox.refuses("compile bad.ron -o out/old.blob", &["unknown state"]);
    sandbox.refuses("compile small.ron -o out/old.blob --emit-c no/ids.h", &["folder does not"]);
    sandbox.refuses("compile small.ron -o out/old.blob --emit-rust out", &["cannot write"]);
    sandbox.refuses("compile small.ron -o out/old.blob --emit-c ./out/old.blob", &["two outputs"]);
    assert_eq!(sandbox.text("out/old.blob"), "old");
    assert_eq!(fs::read_dir(sandbox.path("out")).unwrap().count(), 1);
}

#[test]
fn inputs_are_never_overwritten() {
    let sandbox = Sandbox::new();
    sandbox.write_gltf("box.gltf", &["idle"]);
    let slips = [
        "compile small.ron -o ./small.ron",
        "compile small.ron -o x --emit-rust small.ron",
        "compile hero.ron -o hero.glb",
        "compile box.gltf -o keys.bin",
        "graph hero.ron --format svg -o hero.glb",
    ];
    for slip in slips {
        sandbox.refuses(slip, &["this is an input"]);
    }
    assert_eq!(sandbox.text("small.ron"), SMALL);
}

#[cfg(unix)]
#[test]
fn outputs_follow_links_and_have_ordinary_permissions() {
    let sandbox = Sandbox::new();
    std::os::unix::fs::symlink("small.ron", sandbox.path("input")).unwrap();
    sandbox.refuses("compile small.ron -o input", &["this is an input"]);
    sandbox.write("real.blob", "old");
    std::os::unix::fs::symlink("real.blob", sandbox.path("link")).unwrap();
    sandbox.ok("compile small.ron -o link --emit-c new.h");
    assert!(sandbox.path("link").is_symlink() && sandbox.read("real.blob").starts_with(b"BANM"));
    let permissions = |name| fs::metadata(sandbox.path(name)).unwrap().permissions();
    assert_eq!(permissions("new.h"), permissions("small.ron"));
}

#[test]
fn the_report_says_how_libraries_were_fitted_and_what_baking_cost() {
    let sandbox = Sandbox::new();
    sandbox.write_puppet("body", &[]);
    sandbox.write_puppet("moves", &[gait("walk", 1.0)]);
    sandbox.write("moves.gltf", sandbox.text("moves.gltf").replace(r#""Arm""#, r#""Wing""#));
    let library = r#"(file: "moves.gltf", retarget: ByName)"#;
    let states = r#"initial_state: "A", states: [(name: "A", clip: "walk")]"#;
    sandbox.write(
        "m.ron",
        format!(r#"(source: "body.gltf", libraries: [{library}], tolerance: 0.004, {states})"#),
    );
    let expected = [
        "moves.gltf: retargeted ByName",
        "1 joint of the library unmatched: Wing",
        "1 joint of the character left at rest: Arm",
        "in model space, of a tolerance of 0.004",
    ];
    assert_has(&sandbox.ok("compile m.ron -o m.blob"), &expected);
}
