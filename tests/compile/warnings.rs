//! The warnings about one state, parameter or transition.

use bitanim::definition::Code;

use crate::support::*;

#[test]
fn zero_blend() {
    let blend = |fields| moves(&[go_with("A", "B", X, fields)]);
    only(&blend("blend_duration: 0"), "zero-blend at transitions[0].blend_duration");
    assert_clean(&blend("blend_duration: 0.001"));
    assert_clean(&blend(""));
}

#[test]
fn allow_works_on_the_transition_its_source_and_the_top() {
    let noisy = || moves(&[go_with("A", "B", X, "blend_duration: 0")]);
    let (mut transition, mut source, mut top, mut elsewhere) = (noisy(), noisy(), noisy(), noisy());
    transition.transitions[0].allow.push(Code::ZeroBlend);
    source.states[0].allow.push(Code::ZeroBlend);
    top.allow.push(Code::ZeroBlend);
    [transition, source, top].iter().for_each(assert_clean);
    elsewhere.states[1].allow.push(Code::ZeroBlend);
    elsewhere.transitions[0].allow.push(Code::Shadowed);
    only(&elsewhere, "zero-blend at transitions[0].blend_duration");
}

#[test]
fn unused_parameter() {
    let with = |state: &str, layer: &str| {
        parse(&format!(
            r#"(initial_state: "A", parameters: [Float(name: "f")], clips: [(name: "c")],
                states: [(name: "A", {state})],
                layers: [(name: "L", initial_state: "A", states: [(name: "A")], {layer})])"#
        ))
    };
    let only_set = with(r#"on_enter: [SetFloat(param: "f", value: 1)]"#, "");
    only(&only_set, "unused-parameter at parameters[0].name");
    assert_clean(&with(r#"speed_param: "f""#, ""));
    assert_clean(&with(r#"blend_2d: (x: "g", y: "f", points: [(clip: "c", at: (0, 0))])"#, ""));
    assert_clean(&with("", r#"weight_param: "f""#));
    let tested = go("A", "A", &format!(r#"{FIRED}, Not(FloatLessThan(param: "f", threshold: 1))"#));
    assert_clean(&with("", &format!("transitions: [{tested}]")));
}

#[test]
fn unreachable_state() {
    let with = |b: &str, transitions: &[String]| {
        parse(&format!(
            r#"(initial_state: "A", states: [(name: "A"), (name: "B", {b}), (name: "C")],
                groups: [(name: "G", states: ["B", "C"])], transitions: [{}])"#,
            transitions.join(", ")
        ))
    };
    only(&with("", &[go("A", "G", X)]), "unreachable-state at states[2].name");
    assert_clean(&with("", &[go("A", "G", X), go("G", "C", Y)]));
    assert_clean(&with("", &[go("*", "B", FIRED), go("B", "C", Y)]));
    assert_clean(&with("", &[]));
    let island = [go("B", "C", X)];
    assert_eq!(check(&with("", &island)).len(), 2);
    assert_clean(&with(r#"allow: ["unreachable-state"]"#, &island));
}

#[test]
fn never_true() {
    let int = |test: &str, value: i32| format!(r#"Int{test}(param: "n", value: {value})"#);
    let between = |low, high| format!("{}, {}", int("GreaterThan", low), int("LessThan", high));
    let here = |state: &str| format!(r#"InState(layer: "Base", state: {state:?})"#);
    let times = |a, b| format!("InStateFor(seconds: {a}), Not(InStateFor(seconds: {b}))");
    let phases =
        |to| format!("PhaseBetween(from: 0.2, to: 0.3), Not(PhaseBetween(from: 0, to: {to}))");
    let corners = format!("Any([{X}, {Y}]), Any([{NOT_X}, {Y}]), Any([{X}, {NOT_Y}])");
    let whole_cycle = "PhaseBetween(from: 0, to: 1)";
    let one = 1.0_f32;
    let gap = |high| format!("{}, {}", above(one), below(high));
    for (from, never, sometimes) in [
        ("A", format!("{X}, {NOT_X}"), format!("{X}, {NOT_Y}")),
        ("A", gap(one.next_up()), gap(one.next_up().next_up())),
        ("A", above(f32::MAX), above(f32::MAX.next_down())),
        ("A", between(1, 2), between(1, 3)),
        ("A", format!("{}, {}", between(1, 3), int("NotEquals", 2)), int("NotEquals", 2)),
        ("A", int("GreaterThan", i32::MAX), int("LessThan", i32::MIN + 1)),
        ("A", format!("{corners}, Not(All([{X}, {Y}]))"), corners.clone()),
        ("A", "Any([])".into(), "All([])".into()),
        ("A", here("C"), here("A")),
        ("A", times(2, 1), times(1, 2)),
        ("A", phases(0.3), phases(0.25)),
        ("A", "ClipFinished".into(), format!("Any([ClipFinished, {X}])")),
        ("Logic", "PlayedAtLeast(cycles: 0.5)".into(), "InStateFor(seconds: 0.5)".into()),
        ("Logic", whole_cycle.into(), format!("Not({whole_cycle})")),
        ("A", format!("Not({whole_cycle})"), whole_cycle.into()),
        ("Once", "PlayedAtLeast(cycles: 1.5)".into(), "PlayedAtLeast(cycles: 1)".into()),
    ] {
        only(&moves(&[go(from, "B", &never)]), "never-true at transitions[0].conditions");
        assert_clean(&moves(&[go(from, "B", &sometimes)]));
    }
    for from in ["Once", "Logic", "*"] {
        assert_clean(&moves(&[go(from, "B", "ClipFinished")]));
    }
}

#[test]
fn never_true_says_why() {
    let why = |from, conditions: &str| {
        only(&moves(&[go(from, "B", conditions)]), "never-true at transitions[0].conditions")
    };
    assert_eq!(
        why("A", &format!("{}, {}", above(4.0), below(0.5))),
        "A -> B is never taken: `speed > 4` and `speed < 0.5` cannot hold together"
    );
    assert!(why("A", "ClipFinished").contains(r#""A" loops"#));
    assert!(why("Once", "PlayedAtLeast(cycles: 2)").contains("finishes after one cycle"));
    let from_itself =
        format!(r#"groups: [(name: "G", states: ["B"])], transitions: [{}]"#, go("G", "B", FIRED));
    assert!(
        only(&machine(&from_itself), "never-true at transitions[0].from").contains("allow_self")
    );
}

#[test]
fn shadowed_by_a_weaker_condition() {
    let pair =
        |priority| moves(&[go("A", "B", &above(0.5)), go_with("A", "C", &above(4.0), priority)]);
    let message = only(&pair(""), "shadowed at transitions[1]");
    assert!(message.ends_with("so do those of A -> B, which is written first"), "{message}");
    assert_clean(&pair("priority: 1"));
    only(&moves(&[go("A", "B", X), go("A", "B", X)]), "shadowed at transitions[1]");
    let ends = [go("Once", "B", "ClipFinished"), go("Once", "C", "PlayedAtLeast(cycles: 1)")];
    only(&moves(&ends), "shadowed at transitions[1]");
}

#[test]
fn shadowed_by_several_together() {
    let three = |limit| {
        moves(&[go("A", "B", &above(1.0)), go("A", "C", &below(limit)), go("A", "Once", FIRED)])
    };
    let message = only(&three(1.5), "shadowed at transitions[2]");
    assert!(message.ends_with("one of A -> B and A -> C wins"), "{message}");
    assert_clean(&three(1.0));
}

#[test]
fn a_wide_transition_is_shadowed_only_if_it_loses_everywhere() {
    let strong = |from| go_with(from, "C", FIRED, "priority: 1");
    assert_clean(&moves(&[strong("A"), go("*", "B", FIRED)]));
    assert_clean(&moves(&[strong("*"), go("C", "B", FIRED)]));
    only(&moves(&[strong("*"), go("A", "B", FIRED)]), "shadowed at transitions[1]");
}

#[test]
fn a_shared_edge_neither_shadows_nor_yields_to_a_private_transition() {
    let with = |own: [String; 2]| {
        machine(&format!(
            r#"transitions: [{}], layers: [(name: "L", initial_state: "P",
                states: [(name: "P"), (name: "Q")], transitions: [{}])]"#,
            own.join(", "),
            go_with("P", "Q", Y, r#"edge: "e""#)
        ))
    };
    let shared = |to, priority| go_with("A", to, X, &format!(r#"edge: "e", priority: {priority}"#));
    let private = || go_with("A", "C", X, "priority: 5");
    assert_clean(&with([shared("B", 9), private()]));
    assert_clean(&with([shared("B", 5), private()]));
    assert_clean(&with([shared("B", 0), private()]));
    only(&with([shared("B", 0), shared("C", 1)]), "shadowed at transitions[0]");
}

#[test]
fn ambiguous() {
    let both = format!("{X}, {Y}");
    let against = |to, conditions: &str, fields| {
        moves(&[go("A", "B", &both), go_with("A", to, conditions, fields)])
    };
    only(&against("C", &format!("{Y}, {X}"), ""), "ambiguous at transitions[1]");
    let reworded = format!("{X}, Any([{NOT_X}, {Y}])");
    only(&against("C", &reworded, ""), "ambiguous at transitions[1]");
    only(&against("C", &both, "priority: 1"), "shadowed at transitions[0]");
    assert_clean(&against("C", X, ""));
    assert_clean(&against("C", &both, r#"allow: ["ambiguous"]"#));
    only(&moves(&[go("A", "B", FIRED), go("*", "C", FIRED)]), "ambiguous at transitions[1]");
    assert_clean(&moves(&[go("A", "B", FIRED), go("B", "C", FIRED)]));
}

#[test]
fn at_an_instant_the_phase_is_in_one_place() {
    let both = |first: [f32; 2], second: [f32; 2]| {
        let within = |[from, to]: [f32; 2]| format!("PhaseBetween(from: {from}, to: {to})");
        moves(&[go("A", "B", &format!("{}, {}", within(first), within(second)))])
    };
    assert_clean(&both([0.1, 0.2], [0.3, 0.4]));
    only(&second_edition(both([0.1, 0.2], [0.3, 0.4])), "never-true at transitions[0].conditions");
    assert_clean(&second_edition(both([0.1, 0.3], [0.3, 0.4])));
    assert_clean(&second_edition(both([0.9, 1.0], [0.0, 0.1])));
    assert_clean(&second_edition(both([0.9, 0.2], [0.1, 0.4])));
}
