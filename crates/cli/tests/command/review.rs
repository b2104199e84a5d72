//! For each of `review`'s codes, machines that raise it and near misses that do not.

use crate::puppet::{ARM, HIPS, ROOT, gait, hold, swing};
use crate::sandbox::{Sandbox, assert_has, json_lines};

const GO: &str = r#"conditions: [Trigger(param: "go")]"#;

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    let lowered = |name, drop: f32| hold(name, 0.0).slide(HIPS, |_| [0.0, 1.0 - drop, 0.0]);
    let clips = [
        hold("down", 0.0),
        hold("29", 29.0),
        hold("32", 32.0),
        hold("up", 90.0),
        swing("raise", 0.0, 90.0),
        swing("drift 9", 0.0, 9.0),
        swing("drift 12", 0.0, 12.0),
        swing("spin", 0.0, 360.0),
        hold("wave", 0.0).turn(ARM, |phase| 90.0 - 180.0 * (phase - 0.5).abs()),
        hold("flick", 0.0)
            .turn(ARM, |phase| if (0.49..0.51).contains(&phase) { 70.0 } else { 0.0 }),
        lowered("dip", 0.2),
        lowered("squat", 0.4),
        gait("walk", 1.0),
        gait("travel", 1.0).slide(ROOT, |phase| [0.0, 0.0, phase]),
    ];
    sandbox.write_puppet("puppet", &clips);
    sandbox
}

/// Each finding as "code: message", for a definition with those fields.
#[track_caller]
fn review(sandbox: &Sandbox, fields: &str) -> Vec<String> {
    sandbox.write(
        "m.ron",
        format!(r#"(edition: 2, source: "puppet.gltf", initial_state: "A", {fields})"#),
    );
    let lines = json_lines(&sandbox.ok("review m.ron --format jsonl"));
    lines
        .iter()
        .map(|it| format!("{}: {}", it["code"].as_str().unwrap(), it["message"].as_str().unwrap()))
        .collect()
}

/// There must be one finding, which says all those things. With none to say, there must be none.
#[track_caller]
fn expect(sandbox: &Sandbox, fields: &str, parts: &[&str]) {
    let findings = review(sandbox, fields);
    assert_eq!(findings.len(), usize::from(!parts.is_empty()), "{fields}: {findings:?}");
    assert_has(&findings.concat(), parts);
}

/// Two states that play once, and a transition between them.
fn pair(from: &str, to: &str, transition: &str) -> String {
    format!(
        r#"states: [(name: "A", clip: "{from}", looping: false), (name: "B", clip: "{to}", looping: false)],
        transitions: [(from: "A", to: "B", {transition})]"#
    )
}

#[test]
fn a_pop_is_over_thirty_degrees_more_than_either_side_does() {
    let sandbox = sandbox();
    expect(
        &sandbox,
        &pair("down", "32", GO),
        &["pop: ", r#"turns joint "Arm" by 32°"#, "give it a"],
    );
    expect(&sandbox, &pair("down", "29", GO), &[]);
    expect(&sandbox, &pair("down", "squat", GO), &["pop: ", r#"moves joint "Hips" by 0.40"#]);
    expect(&sandbox, &pair("down", "dip", GO), &[]);
    expect(&sandbox, &pair("up", "flick", GO), &[]);
    expect(&sandbox, &pair("down", "up", &format!("blend_duration: 0.04, {GO}")), &["lengthen"]);
    expect(&sandbox, &pair("down", "up", &format!("blend_duration: 0.1, {GO}")), &[]);
}

#[test]
fn a_pop_is_sought_at_just_the_phases_that_the_conditions_allow() {
    let sandbox = sandbox();
    expect(&sandbox, &pair("wave", "down", GO), &["at phase 0.50", "by 90°"]);
    let window = |from, to| {
        format!(r#"conditions: [Trigger(param: "go"), PhaseBetween(from: {from}, to: {to})]"#)
    };
    expect(&sandbox, &pair("wave", "down", &window(0.7, 0.75)), &["at phase 0.7"]);
    expect(&sandbox, &pair("wave", "down", &window(0.9, 1.0)), &[]);
    expect(&sandbox, &pair("raise", "up", "conditions: [ClipFinished]"), &[]);
    expect(&sandbox, &pair("raise", "down", "conditions: [ClipFinished]"), &["by 90°"]);
    // With nothing else to wait for, it is never taken later than that.
    expect(&sandbox, &pair("raise", "down", "conditions: [InStateFor(seconds: 0.2)]"), &[]);
    expect(&sandbox, &pair("wave", "wave", &format!("sync: true, {GO}")), &[]);
}

#[test]
fn a_pop_is_sought_in_every_source_and_at_every_point() {
    let sandbox = sandbox();
    let machine = |clip, condition| {
        format!(
            r#"blends: [(name: "mix", blend_1d: (param: "x", points: [(clip: "down", at: 0), (clip: "up", at: 1)]))],
            states: [(name: "A", clip: "down"), (name: "B", clip: "{clip}"), (name: "C", clip: "29")],
            transitions: [(from: "*", to: "C", conditions: [{condition}])]"#
        )
    };
    expect(&sandbox, &machine("mix", r#"Guard("g")"#), &[r#"leaving "B""#, "by 61°"]);
    expect(&sandbox, &machine("32", r#"Guard("g")"#), &[]);
    let into_mix = |test| machine("down", test).replace(r#"clip: "29""#, r#"clip: "mix""#);
    expect(&sandbox, &into_mix(r#"FloatGreaterThan(param: "x", threshold: 0.2)"#), &["by 90°"]);
    expect(&sandbox, &into_mix(r#"FloatLessThan(param: "x", threshold: 0.2)"#), &[]);
}

#[test]
fn a_long_fade_out_of_a_spin_is_told_to_be_inertial() {
    let sandbox = sandbox();
    let machine = |fade| {
        format!(
            r#"states: [(name: "A", clip: "spin"), (name: "B", clip: "down")],
            transitions: [(from: "A", to: "B", {fade}, {GO})]"#
        )
    };
    expect(&sandbox, &machine("blend_duration: 1.5"), &["pop: ", "whole turn", "Inertial"]);
    expect(&sandbox, &machine("blend_duration: 1.5, curve: Inertial"), &[]);
    // These sides drift past half a turn, and the fade keeps its way round.
    expect(&sandbox, &machine("blend_duration: 0.2"), &[]);
}

#[test]
fn a_layer_pops_only_where_it_shows() {
    let sandbox = sandbox();
    let machine = |options| {
        format!(
            r#"states: [(name: "A", clip: "down")],
            layers: [(name: "Top", {options} initial_state: "Off", states: [(name: "Off"), (name: "On", clip: "up")],
                transitions: [(from: "Off", to: "On", {GO})])]"#
        )
    };
    expect(&sandbox, &machine(""), &[r#"leaving "Off" for "On""#, "by 90°"]);
    expect(&sandbox, &machine("weight: 0.25,"), &[]);
    expect(&sandbox, &machine(r#"mask: [(joint: "LeftFoot")],"#), &[]);
}

#[test]
fn a_state_that_only_chooses_is_looked_through() {
    let sandbox = sandbox();
    let machine = |fade| {
        format!(
            r#"states: [(name: "A", clip: "up"), (name: "Pick"), (name: "B", clip: "up"), (name: "C", clip: "down")],
            transitions: [(from: "A", to: "Pick", {GO}),
                (from: "Pick", to: "B", conditions: [BoolTrue(param: "b")]),
                (from: "Pick", to: "C", {fade} conditions: [BoolFalse(param: "b")])]"#
        )
    };
    expect(&sandbox, &machine(""), &[r#"leaving "A""#, r#"for "C""#]);
    expect(&sandbox, &machine("blend_duration: 0.2,"), &[]);
}

#[test]
fn a_seam_is_over_ten_degrees_more_than_any_other_step() {
    let sandbox = sandbox();
    let looped = |clip| format!(r#"states: [(name: "A", clip: "{clip}")]"#);
    expect(
        &sandbox,
        &looped("drift 12"),
        &["loop-seam: ", r#"clip "drift 12" turns joint "Arm" by 12°"#],
    );
    for clip in ["drift 9", "spin", "flick", "walk"] {
        expect(&sandbox, &looped(clip), &[]);
    }
    expect(&sandbox, r#"states: [(name: "A", clip: "raise", looping: false)]"#, &[]);
    let blended = r#"states: [(name: "A", blend_1d: (param: "x", points: [(clip: "down", at: 0), (clip: "raise", at: 1)]))]"#;
    expect(&sandbox, blended, &[r#"clip "raise""#]);
    expect(&sandbox, &looped("travel"), &[r#"moves joint "Root""#, "root_motion"]);
    expect(&sandbox, &format!(r#"root_motion: (joint: "Root"), {}"#, looped("travel")), &[]);
}

#[test]
fn feet_slide_at_over_fifteen_percent() {
    let sandbox = sandbox();
    let machine = |point: &str| {
        format!(
            r#"ground_speed: "v",
            states: [(name: "A", blend_1d: (param: "v", points: [(clip: "down", at: 0), (clip: "walk", {point})]))]"#
        )
    };
    expect(
        &sandbox,
        &machine("at: 1.18"),
        &["foot-slide: ", "18% from the 1.00", "LeftFoot", r#"clip "walk""#],
    );
    expect(&sandbox, &machine("at: 0.82"), &["foot-slide: "]);
    expect(&sandbox, &machine("at: 1, speed: 2"), &["the 2.00"]);
    for point in ["at: 1.13", "at: 0.87", "at: 2, speed: 2", "at: -1, speed: -1"] {
        expect(&sandbox, &machine(point), &[]);
    }
    expect(&sandbox, &machine("at: 1").replace("at: 0", "at: 0.5"), &["stands still"]);
    expect(&sandbox, &machine("at: 3").replace(r#"ground_speed: "v","#, ""), &[]);
}

#[test]
fn allow_silences_each_code() {
    let sandbox = sandbox();
    let machine = |top: &str, state: &str, transition: &str| {
        let fields = format!(
            r#"ground_speed: "v", allow: [{top}],
            states: [(name: "B", clip: "squat"), (name: "A", allow: [{state}],
                blend_1d: (param: "v", points: [(clip: "raise", at: 0), (clip: "walk", at: 3)]))],
            transitions: [(from: "A", to: "B", allow: [{transition}], {GO})]"#
        );
        let findings = review(&sandbox, &fields);
        findings.iter().map(|it| it.split(':').next().unwrap().to_owned()).collect::<Vec<_>>()
    };
    let all = r#""pop", "loop-seam", "foot-slide""#;
    assert_eq!(machine("", "", ""), ["loop-seam", "foot-slide", "pop"]);
    assert_eq!(machine("", r#""loop-seam""#, r#""pop""#), ["foot-slide"]);
    assert_eq!([machine(all, "", ""), machine("", all, "")].concat(), [""; 0]);
}

#[test]
fn it_prints_and_exits_as_check_does() {
    let sandbox = sandbox();
    review(&sandbox, &pair("down", "up", GO));
    assert_has(
        &sandbox.exits(0, "review m.ron").1,
        &["warning[pop]", "m.ron:2:23", "m.ron: 1 warning"],
    );
    sandbox.refuses("review m.ron --deny-warnings", &["warning[pop]"]);
    sandbox.refuses("review small.ron", &["--clips", "1 error"]);
    assert_eq!(
        json_lines(&sandbox.exits(1, "review none.ron --format jsonl").0)[0]["severity"],
        "error"
    );
}

#[test]
fn the_sample_is_clean() {
    let (sandbox, folder) =
        (Sandbox::new(), concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/character"));
    for name in ["hero", "locomotion", "strafe"] {
        sandbox.write("it.ron", std::fs::read(format!("{folder}/{name}.anim_fsm.ron")).unwrap());
        assert_has(&sandbox.exits(0, "review it.ron --deny-warnings").1, &["it.ron: ok"]);
    }
}
