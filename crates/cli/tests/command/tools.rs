//! `graph` and `inspect`.

use std::fs;

use crate::sandbox::{Sandbox, assert_has};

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
        let expected =
            ["18 joints", "1 skin", "└ Hips", "│   │ └ Head", "13 clips", "run             0.700"];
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
    // Going backwards it lands on its toes, which have no joint.
    assert_has(row("backpedal"), &["left 0.00, right 0.50"]);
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
fn inspect_lists_every_section_of_a_blob() {
    let sandbox = Sandbox::new();
    sandbox.ok("init hero.glb");
    sandbox.ok("compile hero.anim_fsm.ron -o hero.blob");
    let listing = sandbox.ok("inspect hero.blob");
    let sections = listing.split("\n\n").find(|table| table.starts_with("sections")).unwrap();
    let sizes = sections.lines().skip(2).map(|row| row.split_whitespace().nth(1).unwrap());
    // All that is left is the header, and each section's entry in it.
    let listed: usize = sizes.map(|bytes| bytes.parse::<usize>().unwrap() + 32).sum();
    assert!(listed >= sandbox.read("hero.blob").len(), "{sections}");
    assert_has(sections, &["PLAY", "ORIG", "CHAR"]);
}
