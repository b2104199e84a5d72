//! Errors: each is found once, at its place, and causes no other.

use bitanim::definition::Definition;

use crate::support::*;

fn states(states: &str) -> Definition {
    parse(&format!(r#"(initial_state: "A", clips: [(name: "walk")], states: [{states}])"#))
}

fn layer(fields: &str) -> Definition {
    machine(&format!(r#"layers: [(initial_state: "Rest", states: [(name: "Rest")], {fields})]"#))
}

#[test]
fn an_unknown_name_gets_the_likeliest_cause() {
    let hint = |to| only(&moves(&[go("A", to, X)]), "unknown-name at transitions[0].to");
    assert_eq!(hint("Logci"), r#"unknown state "Logci"; did you mean "Logic"?"#);
    assert!(hint("once").ends_with(r#"names are case-sensitive: did you mean "Once"?"#));
    assert!(hint("Once ").contains("spaces are part of a name"));
    assert!(hint("Elsewhere").contains(r#"the choices are "A", "B""#));
    assert_clean(&moves(&[go("A", "Logic", X)]));

    let wrong_layer = layer(&format!(r#"name: "Arms", transitions: [{}]"#, go("Rest", "B", X)));
    let message = only(&wrong_layer, "unknown-name at layers[0].transitions[0].to");
    assert_eq!(message, r#"unknown state "B" in layer "Arms": it is in layer "Base""#);
}

#[test]
fn nested_conditions_have_exact_places() {
    let nested = format!(r#"{X}, Any([{Y}, Not(InState(layer: "Bass", state: "Nowhere"))])"#);
    let place = "unknown-name at transitions[0].conditions[1][0][1][0].layer";
    assert!(only(&moves(&[go("A", "B", &nested)]), place).contains(r#""Base""#));
}

#[test]
fn clips_come_from_the_list_or_from_their_indices() {
    only(&states(r#"(name: "A", clip: "wakl")"#), "unknown-name at states[0].clip");
    only(&states(r#"(name: "A", reference: "run")"#), "unknown-name at states[0].reference");
    only(&states(r#"(name: "A", clip_index: 1)"#), "bad-value at states[0].clip_index");
    assert_clean(&states(r#"(name: "A", clip_index: 0)"#));
    assert_clean(&parse(r#"(initial_state: "A", states: [(name: "A", clip_index: 7)])"#));
    let unlisted = parse(r#"(initial_state: "A", states: [(name: "A", clip: "walk")])"#);
    assert!(only(&unlisted, "unknown-name at states[0].clip").contains("no `clips` list"));
}

#[test]
fn names_of_one_kind_are_distinct() {
    only(&states(r#"(name: "A"), (name: "A")"#), "duplicate-name at states[1].name");
    only(&machine(r#"groups: [(name: "A", states: ["B"])]"#), "duplicate-name at groups[0].name");
    let parameters = machine(r#"parameters: [Bool(name: "x"), Int(name: "x")]"#);
    only(&parameters, "duplicate-name at parameters[1].name");
    assert!(only(&layer(r#"name: "Base""#), "duplicate-name at layers[0].name").contains("first"));
    let mask = layer(r#"name: "Arms", mask: [(joint: "Spine"), (joint: "Spine")]"#);
    only(&mask, "duplicate-name at layers[0].mask[1].joint");
    let other_layer = r#"layers: [(name: "A", initial_state: "A", states: [(name: "A")])]"#;
    assert_clean(&machine(other_layer));
}

#[test]
fn names_with_one_hash_are_refused() {
    let twins = r#"(name: "A"), (name: "8yn0iYCKYHlIj4-BwPqk"), (name: "GReLUrM4wMqfg9yzV3KQ")"#;
    assert!(only(&states(twins), "duplicate-name at states[2].name").contains("same hash"));
}

#[test]
fn a_type_conflict_names_both_uses() {
    let as_trigger = moves(&[go("A", "B", X), go("B", "C", r#"Trigger(param: "x")"#)]);
    assert_eq!(
        only(&as_trigger, "type-conflict at transitions[1].conditions[0].param"),
        r#""x" is used as a trigger here, but is a bool at transitions[0].conditions[0].param"#
    );
    let as_guard = moves(&[go("A", "B", r#"Guard("x")"#), go("B", "C", X)]);
    only(&as_guard, "type-conflict at transitions[0].conditions[0][0]");
    let set = |name| format!("actions: [SetBool(param: {name:?}, value: true)]");
    let on_trigger = moves(&[go_with("A", "B", FIRED, &set("go"))]);
    let message = only(&on_trigger, "type-conflict at transitions[0].actions[0].param");
    assert!(message.starts_with("an action cannot set"));
    assert_clean(&moves(&[go_with("A", "B", FIRED, &set("x")), go("B", "C", X)]));
}

/// `build` puts a value in a machine, in which `place` is the value's.
#[track_caller]
fn assert_range(place: &str, good: &[&str], bad: &[&str], build: impl Fn(&str) -> Definition) {
    for value in good {
        let found = check(&build(value));
        assert!(found.iter().all(|found| found.code.as_str() != "bad-value"), "{found:?}");
    }
    for value in bad {
        only(&build(value), &format!("bad-value at {place}"));
    }
}

const FINITE: [&[&str]; 2] = [&["-3e38", "0"], &["NaN", "inf", "-inf"]];
const NOT_NEGATIVE: [&[&str]; 2] = [&["0", "9.5"], &["NaN", "inf", "-0.1"]];
const FRACTION: [&[&str]; 2] = [&["0", "1"], &["NaN", "1.01", "-0.1"]];

#[test]
fn a_transitions_numbers_are_in_range() {
    let priority: [&[&str]; 2] = [&["0", "255"], &["-1", "256"]];
    for (field, [good, bad]) in
        [("priority", priority), ("offset", FRACTION), ("blend_duration", NOT_NEGATIVE)]
    {
        let build = |value: &str| moves(&[go_with("A", "B", X, &format!("{field}: {value}"))]);
        assert_range(&format!("transitions[0].{field}"), good, bad, build);
    }
    for (condition, field, [good, bad]) in [
        (r#"FloatGreaterThan(param: "f", threshold: ?)"#, "threshold", FINITE),
        (r#"FloatLessThan(param: "f", threshold: ?)"#, "threshold", FINITE),
        ("PlayedAtLeast(cycles: ?)", "cycles", NOT_NEGATIVE),
        ("InStateFor(seconds: ?)", "seconds", NOT_NEGATIVE),
        ("PhaseBetween(from: ?, to: 0.5)", "from", FRACTION),
        ("PhaseBetween(from: 0.5, to: ?)", "to", FRACTION),
    ] {
        let build = |value: &str| moves(&[go("A", "B", &condition.replace('?', value))]);
        assert_range(&format!("transitions[0].conditions[0].{field}"), good, bad, build);
    }
}

#[test]
fn the_other_numbers_are_in_range() {
    let positive: [&[&str]; 2] = [&["1"], &["0", "-1", "NaN", "inf"]];
    let arms = r#"name: "Arms", initial_state: "A", states: [(name: "A")]"#;
    for (top, place, [good, bad]) in [
        (r#"parameters: [Float(name: "f", default: ?)]"#, "parameters[0].default", FINITE),
        (
            r#"parameters: [Trigger(name: "t", lifetime: Seconds(?))]"#,
            "parameters[0].lifetime[0]",
            positive,
        ),
        (r#"clips: [(name: "c", duration: ?)]"#, "clips[0].duration", NOT_NEGATIVE),
        (r#"clips: [(name: "c", frames: ?)]"#, "clips[0].frames", [&["1"], &["0"]]),
        (
            r#"clips: [(name: "c", events: [(name: "e", at: ?)])]"#,
            "clips[0].events[0].at",
            FRACTION,
        ),
        (
            r#"clips: [(name: "c", markers: [(name: "m", at: ?)])]"#,
            "clips[0].markers[0].at",
            FRACTION,
        ),
        (&format!("layers: [({arms}, weight: ?)]"), "layers[0].weight", FRACTION),
        (
            &format!(r#"layers: [({arms}, mask: [(joint: "j", weight: ?)])]"#),
            "layers[0].mask[0].weight",
            FRACTION,
        ),
    ] {
        let text = format!(r#"(initial_state: "A", states: [(name: "A")], {top})"#);
        assert_range(place, good, bad, |value| parse(&text.replace('?', value)));
    }
    for (field, place) in [
        ("speed: ?", "states[0].speed"),
        (r#"on_exit: [SetFloat(param: "f", value: ?)]"#, "states[0].on_exit[0].value"),
        (
            r#"blend_1d: (param: "f", points: [(clip: "walk", at: ?)])"#,
            "states[0].blend_1d.points[0].at",
        ),
    ] {
        let build = |value: &str| states(&format!(r#"(name: "A", {})"#, field.replace('?', value)));
        assert_range(place, &["-2"], FINITE[1], build);
    }
}

#[test]
fn a_state_plays_one_well_formed_thing() {
    only(&states(r#"(name: "A", clip_index: 0, clip: "walk")"#), "bad-value at states[0].clip");
    let space = |points: &str| {
        states(&format!(r#"(name: "A", blend_2d: (x: "x", y: "y", points: [{points}]))"#))
    };
    let pair = |x| format!(r#"(clip: "walk", at: (0.0, 1.0)), (clip: "walk", at: ({x}, 1.0))"#);
    only(&space(""), "bad-value at states[0].blend_2d.points");
    only(&space(&pair("-0.0")), "bad-value at states[0].blend_2d.points[1].at");
    assert_clean(&space(&pair("0.001")));
}

#[test]
fn an_empty_layer_is_one_error() {
    let empty = r#"(initial_state: "A", states: [], transitions: [(from: "A", to: "B")])"#;
    only(&parse(empty), "bad-value at states");
}

#[test]
fn the_star_is_only_a_source() {
    only(&states(r#"(name: "A"), (name: "*")"#), "bad-value at states[1].name");
    only(&states(r#"(name: "A"), (name: "")"#), "bad-value at states[1].name");
    only(&machine(r#"groups: [(name: "*", states: ["A"])]"#), "bad-value at groups[0].name");
    only(&moves(&[go("A", "*", FIRED)]), "bad-value at transitions[0].to");
    assert_clean(&moves(&[go("*", "A", FIRED)]));
}

#[test]
fn groups_are_trees_with_an_entry() {
    let groups = |text: &str| machine(&format!("groups: [{text}]"));
    only(&groups(r#"(name: "G", states: [])"#), "bad-value at groups[0].states");
    only(&groups(r#"(name: "G", states: ["G"])"#), "bad-value at groups[0].states[0]");
    let ring = r#"(name: "G", states: ["A", "H"]), (name: "H", states: ["G"], entry: "A")"#;
    only(&groups(ring), "bad-value at groups[1].states[0]");
    only(&groups(r#"(name: "G", states: ["A"], entry: "B")"#), "bad-value at groups[0].entry");
    let misspelt = r#"(name: "G", states: ["Logci"], entry: "Logic")"#;
    only(&groups(misspelt), "unknown-name at groups[0].states[0]");
    let deep = r#"(name: "G", states: ["A", "H"], entry: "C"), (name: "H", states: ["B", "C"])"#;
    assert_clean(&groups(deep));
}

#[test]
fn every_error_comes_in_one_run() {
    let broken = parse(
        r#"(initial_state: "Idel", states: [(name: "Idle", speed: NaN), (name: "Idle")],
            transitions: [(from: "Idle", to: "Run", priority: 300,
                conditions: [BoolTrue(param: "x"), IntEquals(param: "x", value: 1)])])"#,
    );
    let expected = [
        "duplicate-name at states[1].name",
        "unknown-name at initial_state",
        "bad-value at states[0].speed",
        "unknown-name at transitions[0].to",
        "type-conflict at transitions[0].conditions[1].param",
        "bad-value at transitions[0].priority",
    ];
    assert_eq!(summary(&check(&broken)), expected);
}
