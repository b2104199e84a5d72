//! The builder makes the definitions that RON does.

use bitanim::definition::{
    Action, Clip, Code, Condition, Curve, Definition, Group, Layer, Lifetime, Parameter, State,
    Transition,
};

use crate::text::{parse, parse_part};

#[track_caller]
fn assert_builds(built: &Definition, text: &str) {
    assert_eq!(*built, parse(text));
    assert_eq!(*built, parse(&ron::to_string(built).unwrap()), "after writing it as RON");
}

#[test]
fn flags_by_name_and_number() {
    let built = Definition::builder()
        .state("Idle")
        .on("IsRun", "Run")
        .on(Condition::flag(7) & "!IsRun", "Jump")
        .state("Run")
        .on("!IsRun", "Idle")
        .on(7, Transition::to("Jump").when("IsFast"))
        .state("Jump")
        .on_over("Idle");
    assert_builds(
        &built.build(),
        r#"(initial_state: "Idle", states: [(name: "Idle"), (name: "Run"), (name: "Jump")],
        transitions: [
            (from: "Idle", to: "Run", conditions: [BoolTrue(param: "IsRun")]),
            (from: "Idle", to: "Jump",
                conditions: [BoolTrue(param: "7"), BoolFalse(param: "IsRun")]),
            (from: "Run", to: "Idle", conditions: [BoolFalse(param: "IsRun")]),
            (from: "Run", to: "Jump",
                conditions: [BoolTrue(param: "7"), BoolTrue(param: "IsFast")]),
            (from: "Jump", to: "Idle", conditions: [ClipFinished], release_entry: true),
        ])"#,
    );
}

#[test]
fn every_field_of_the_top_and_of_clips() {
    let built = Definition::builder()
        .source("hero.glb")
        .root_motion("Hips")
        .allow(Code::Flicker)
        .parameter(Parameter::float("speed", 1.5))
        .parameter(Parameter::int("combo", -1))
        .parameter(Parameter::bool("armed", true))
        .parameter(Parameter::trigger("hit", Lifetime::Seconds(0.3)))
        .clip(Clip::new("run").duration(0.8).frames(8).event("step", 0.25).marker("left", 0.5))
        .initial("B")
        .state("A")
        .state("B");
    assert_builds(
        &built.build(),
        r#"(source: "hero.glb", root_motion: (joint: "Hips"), allow: ["flicker"],
        parameters: [Float(name: "speed", default: 1.5), Int(name: "combo", default: -1),
            Bool(name: "armed", default: true), Trigger(name: "hit", lifetime: Seconds(0.3))],
        clips: [(name: "run", duration: 0.8, frames: 8,
            events: [(name: "step", at: 0.25)], markers: [(name: "left", at: 0.5)])],
        initial_state: "B", states: [(name: "A"), (name: "B")])"#,
    );
}

#[test]
fn every_field_of_a_state() {
    let built = Definition::builder()
        .state(State::new("A").clip("a").speed(-2.0).speed_param("rate").once().reference("rest"))
        .state(State::new("B").clip_index(3).allow(Code::UnreachableState))
        .state(State::new("C").blend_1d("speed", [("walk", 1.0), ("run", 3.0)]))
        .state(State::new("D").blend_2d("side", "forward", [("left", (-1.0, 0.5))]))
        .state(State::new("E").on_enter(Action::emit("in")).on_exit(Action::set_int("n", 2)));
    assert_builds(
        &built.build(),
        r#"(initial_state: "A", states: [
            (name: "A", clip: "a", speed: -2.0, speed_param: "rate", looping: false,
                reference: "rest"),
            (name: "B", clip_index: 3, allow: ["unreachable-state"]),
            (name: "C", blend_1d: (param: "speed",
                points: [(clip: "walk", at: 1.0), (clip: "run", at: 3.0)])),
            (name: "D", blend_2d: (x: "side", y: "forward",
                points: [(clip: "left", at: (-1.0, 0.5))])),
            (name: "E", on_enter: [Emit("in")], on_exit: [SetInt(param: "n", value: 2)]),
        ])"#,
    );
}

#[test]
fn every_field_of_a_transition() {
    let fade = Transition::new("A", "B").priority(9).fade(0.2).curve(Curve::EaseIn);
    let start = fade.uninterruptible().allow_self().offset(0.5).sync().edge("go").release_entry();
    let built = start
        .action(Action::set_bool("b", true))
        .action(Action::set_float("f", 0.5))
        .allow(Code::Shadowed);
    let text = r#"(from: "A", to: "B", priority: 9, blend_duration: 0.2, curve: EaseIn,
        interruptible: false, allow_self: true, offset: 0.5, sync: true, edge: "go",
        release_entry: true, allow: ["shadowed"],
        actions: [SetBool(param: "b", value: true), SetFloat(param: "f", value: 0.5)])"#;
    assert_eq!(built, parse_part(text));
}

#[test]
fn layers_keep_their_own_states_groups_and_transitions() {
    let arms = Layer::new("Arms").weight(0.5).weight_param("aim").additive();
    let built = Definition::builder()
        .state("Stand")
        .any_state()
        .on("reset", "Stand")
        .layer(arms.mask([("Spine", 1.0), ("Head", 0.0)]))
        .state("Rest")
        .state("Jab")
        .group(Group::new("Both", ["Rest", "Jab"]).entry("Jab"))
        .then("Rest")
        .leaving("Rest")
        .transition(Transition::new("Jab", "Jab"))
        .then("Both")
        .layer("Face")
        .state("Calm")
        .state("Cross")
        .initial("Cross");
    assert_builds(
        &built.build(),
        r#"(initial_state: "Stand", states: [(name: "Stand")],
        transitions: [(from: "*", to: "Stand", conditions: [BoolTrue(param: "reset")])],
        layers: [
            (name: "Arms", weight: 0.5, weight_param: "aim", blend: Additive,
                mask: [(joint: "Spine"), (joint: "Head", weight: 0.0)],
                initial_state: "Rest", states: [(name: "Rest"), (name: "Jab")],
                groups: [(name: "Both", states: ["Rest", "Jab"], entry: "Jab")],
                transitions: [(from: "Both", to: "Rest"), (from: "Jab", to: "Jab"),
                    (from: "Rest", to: "Both")]),
            (name: "Face", initial_state: "Cross", states: [(name: "Calm"), (name: "Cross")]),
        ])"#,
    );
}

#[test]
fn a_way_out_of_no_state_names_none() {
    let built = Definition::builder().state("A").layer("Arms").on("go", "B").state("B").build();
    assert_eq!(built.layers[0].transitions[0].from, "");
}

#[test]
fn conditions_match_ron_and_read_well() {
    let flag = |name: &str| Condition::flag(name);
    let (a, b) = (r#"BoolTrue(param: "a")"#, r#"BoolTrue(param: "b")"#);
    let cases: [(Condition, &str, &str); 22] = [
        (Condition::above("v", 0.5), r#"FloatGreaterThan(param: "v", threshold: 0.5)"#, "v > 0.5"),
        (Condition::below("v", 4.0), r#"FloatLessThan(param: "v", threshold: 4.0)"#, "v < 4"),
        (Condition::int_equals("n", 1), r#"IntEquals(param: "n", value: 1)"#, "n = 1"),
        (!Condition::int_equals("n", 1), r#"IntNotEquals(param: "n", value: 1)"#, "n != 1"),
        (Condition::int_above("n", 1), r#"IntGreaterThan(param: "n", value: 1)"#, "n > 1"),
        (Condition::int_below("n", 1), r#"IntLessThan(param: "n", value: 1)"#, "n < 1"),
        (Condition::trigger("t"), r#"Trigger(param: "t")"#, "t fired"),
        (!Condition::guard("g"), r#"Not(Guard("g"))"#, "not g?"),
        (Condition::in_state("L", "S"), r#"InState(layer: "L", state: "S")"#, "L in S"),
        (!Condition::ClipFinished, "Not(ClipFinished)", "not (clip finished)"),
        (!!Condition::ClipFinished, "ClipFinished", "clip finished"),
        (!Condition::from(3), r#"BoolFalse(param: "3")"#, "not flag 3"),
        (flag("!a"), r#"BoolTrue(param: "!a")"#, r#""!a""#),
        (flag("a or\nb"), r#"BoolTrue(param: "a or\nb")"#, r#""a or\nb""#),
        (flag("a") & "b" & "a", &format!("All([{a}, {b}, {a}])"), "a and b and a"),
        (flag("a") | "b" | "a", &format!("Any([{a}, {b}, {a}])"), "a or b or a"),
        ((flag("a") | "b") & "a", &format!("All([Any([{a}, {b}]), {a}])"), "(a or b) and a"),
        (!Condition::any(["a", "b"]), &format!("Not(Any([{a}, {b}]))"), "not (a or b)"),
        (!Condition::all(["a"]), &format!("Not(All([{a}]))"), "not a"),
        (
            Condition::all([Condition::all([flag("a") | "b"]), flag("a")]),
            &format!("All([All([Any([{a}, {b}])]), {a}])"),
            "(a or b) and a",
        ),
        (Condition::All(vec![]), "All([])", "always"),
        (Condition::Any(vec![]), "Any([])", "never"),
    ];
    for (built, text, words) in cases {
        assert_eq!(built, parse_part(text));
        assert_eq!(built.to_string(), words);
    }
}
