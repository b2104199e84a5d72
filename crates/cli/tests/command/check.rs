use serde_json::json;

use crate::sandbox::{SMALL, Sandbox, assert_has, json_lines};

#[test]
fn the_sample_has_nothing_to_report() {
    let sandbox = Sandbox::new();
    assert_has(&sandbox.exits(0, "check hero.ron --deny-warnings").1, &["hero.ron: ok"]);
    assert_eq!(sandbox.ok("check hero.ron --format jsonl"), "");
}

#[test]
fn unknown_names_are_placed_and_guessed_by_every_command() {
    let sandbox = Sandbox::new();
    let mistakes = [
        (r#"to: "Hop""#, r#"to: "Hpo""#, "bad.ron:7:29", r#"did you mean "Hop""#),
        (r#"clip: "hop""#, r#"clip: "Hop""#, "bad.ron:5:29", "case-sensitive"),
        ("looping", "loping", "bad.ron:5:36", "did you mean `looping`"),
        ("threshold: 2", "threshold: NaN", "bad.ron:8:", "NaN"),
    ];
    for (right, wrong, place, cause) in mistakes {
        sandbox.write("bad.ron", SMALL.replace(right, wrong));
        for command in ["check bad.ron", "run bad.ron", "compile bad.ron -o x"] {
            sandbox.refuses(command, &[place, cause]);
        }
        // A picture does not need the clips.
        sandbox.exits(i32::from(!right.starts_with("clip")), "graph bad.ron");
    }
}

#[test]
fn json_lines_hold_every_error_in_the_order_of_the_text() {
    let sandbox = Sandbox::new();
    let broken = SMALL.replace(r#"to: "Hop""#, r#"to: "X""#);
    sandbox.write("bad.ron", broken.replace(r#"state: "Stand""#, r#"state: "Y""#));
    let (stdout, stderr) = sandbox.exits(1, "check bad.ron --format jsonl");
    let keys = ["severity", "code", "line", "column"];
    let found: Vec<_> =
        json_lines(&stdout).iter().map(|it| json!(keys.map(|key| &it[key]))).collect();
    let expected =
        [json!(["error", "unknown-name", 3, 20]), json!(["error", "unknown-name", 7, 29])];
    assert_eq!((found, &*stderr), (expected.into(), ""));
}

#[test]
fn syntax_errors_and_missing_files_are_json_too() {
    let sandbox = Sandbox::new();
    sandbox.write("cut.ron", "(\nstates: [");
    sandbox.write("lost.ron", SMALL.replacen('(', "(\n  source: \"lost.glb\",", 1));
    for (file, code, line) in
        [("cut", "syntax", 2), ("none", "bad-value", 1), ("lost", "bad-value", 2)]
    {
        let found = json_lines(&sandbox.exits(1, &format!("check {file}.ron --format jsonl")).0);
        assert_eq!(
            (found.len(), &found[0]["code"], &found[0]["line"]),
            (1, &json!(code), &json!(line))
        );
    }
}

#[test]
fn a_lost_source_hides_no_other_error() {
    let sandbox = Sandbox::new();
    let lost = SMALL.replacen('(', r#"(source: "lost.glb","#, 1);
    // Only the source could say whether it has a "leap".
    let lost = lost.replace(r#"clip: "hop""#, r#"clip: "leap""#);
    sandbox.write("lost.ron", lost.replace(r#"to: "Hop""#, r#"to: "X""#));
    let found = json_lines(&sandbox.exits(1, "check lost.ron --format jsonl").0);
    let found: Vec<_> = found.iter().map(|it| json!([it["code"], it["line"]])).collect();
    assert_eq!(found, [json!(["bad-value", 1]), json!(["unknown-name", 7])]);
}

#[test]
fn check_says_when_the_host_must_give_durations() {
    let sandbox = Sandbox::new();
    sandbox.write("bare.ron", SMALL.replace("duration: 0.5", "frames: 4"));
    let said = sandbox.exits(0, "check bare.ron --deny-warnings").1;
    assert_has(&said, &["note: ", r#"line 2: clip "hop" has no duration"#, "bare.ron: ok"]);
    assert_eq!(sandbox.exits(0, "check small.ron").1, "small.ron: ok\n");
}

#[test]
fn a_warning_fails_only_when_denied() {
    let sandbox = Sandbox::new();
    sandbox.write("cut.ron", SMALL.replace("0.2", "0.0"));
    for command in ["check cut.ron", "run cut.ron", "compile cut.ron -o cut.blob"] {
        assert_has(&sandbox.exits(0, command).1, &["warning[zero-blend]", "cut.ron:7:"]);
    }
    sandbox.refuses("check cut.ron --deny-warnings", &["1 warning"]);
}

#[test]
fn check_searches_for_flicker() {
    let sandbox = Sandbox::new();
    let always = SMALL.replace(r#"Trigger(param: "hop")"#, "");
    sandbox.write("flicker.ron", always);
    assert_has(&sandbox.ok("check flicker.ron --format jsonl"), &[r#""code":"flicker""#]);
}

#[test]
fn bad_usage_has_its_own_status() {
    let sandbox = Sandbox::new();
    let misuses = [
        "",
        "dance",
        "check",
        "compile small.ron",
        "run small.ron --format xml",
        "graph small.ron -o small.png",
        "compile hero.glb -o x --omit-clips",
    ];
    for arguments in misuses {
        assert_ne!(sandbox.exits(2, arguments).1, "");
    }
}
