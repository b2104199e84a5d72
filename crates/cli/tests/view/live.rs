//! Controls, the timeline, and what holds each transition back.

use serde_json::{Value, json};

use crate::viewer::{Viewer, WALKER, assert_near, items};

/// For each way out of a layer's state, the checks that fail.
fn holdups(frame: &Value, layer: usize) -> Value {
    let failing = |exit| items(exit).filter(|it| it["holds"] == false).map(|it| it["text"].clone());
    let exits = items(&frame["layers"][layer]["exits"]);
    exits.map(|exit| failing(&exit["checks"]).collect::<Value>()).collect()
}

#[test]
fn a_parameter_starts_a_fade() {
    let viewer = Viewer::new(WALKER);
    let frame = viewer.step(16);
    assert_eq!(frame["layers"][0]["clips"][0]["frame"], 1);
    assert_eq!(holdups(&frame, 0), json!([["speed > 2"]]));
    assert_eq!(holdups(&viewer.send(json!([{ "set": ["speed", 2.1] }])), 0), json!([[]]));

    let frame = viewer.step(12);
    let layer = &frame["layers"][0];
    assert_eq!(
        json!([layer["state"], layer["taken"], frame["values"]]),
        json!([1, [0], [2.1, 0.0]])
    );
    assert_near(&layer["weights"][1][1], 0.4);
    let events = items(&frame["samples"]).flat_map(|sample| items(&sample["events"]));
    assert_eq!(events.map(|event| &event["name"]).collect::<Vec<_>>(), ["step"]);
    assert_eq!(viewer.send(json!([{ "guard": ["tired", true] }, "step"]))["layers"][0]["state"], 0);
}

#[test]
fn goes_back_and_resumes_from_there() {
    let viewer = Viewer::new(WALKER);
    let (early, next) = (viewer.step(10), viewer.step(1));
    viewer.send(json!([{ "set": ["speed", 3] }]));
    let late = viewer.step(40);

    let back = viewer.send(json!([{ "seek": early["time"] }]));
    assert_eq!((&back["layers"], &back["values"]), (&early["layers"], &early["values"]));
    let stepped = viewer.step(1);
    assert_eq!((&stepped["layers"], &stepped["recorded"]), (&next["layers"], &late["recorded"]));

    let branched = viewer.send(json!([{ "play": ["Base", "Idle"] }, "step"]));
    assert_near(&branched["recorded"][1], 12.0 / 60.0);
    assert_eq!(items(&branched["samples"]).count(), 13);
    viewer.send(json!([{ "pause": false }]));
    viewer.wait_for(|frame| frame["time"].as_f64() > Some(0.3));
    assert_eq!(viewer.send(json!([{ "pause": true }, "restart"]))["recorded"], json!([0.0, 0.0]));
}

#[test]
fn sliders_reach_every_threshold_and_blend_point() {
    let viewer = Viewer::new(
        r#"(clips: [(name: "a", duration: 1), (name: "b", duration: 1)], initial_state: "A",
        parameters: [Float(name: "spare", default: 0.3)],
        states: [(name: "A", speed_param: "haste",
            blend_1d: (param: "lean", points: [(clip: "a", at: -45), (clip: "b", at: 0.2)]))],
        transitions: [(from: "A", to: "A", conditions: [Any([
            Not(FloatGreaterThan(param: "speed", threshold: 4)),
            FloatLessThan(param: "rise", threshold: 0),
            IntGreaterThan(param: "combo", value: 11)])])])"#,
    );
    let outline = viewer.outline();
    let range = |name| &items(&outline["inputs"]).find(|it| it["name"] == name).unwrap()["range"];
    assert_eq!(
        json!(["spare", "haste", "lean", "speed", "rise", "combo"].map(range)),
        json!([[0.0, 0.3], [0.0, 2.0], [-50.0, 0.2], [0.0, 5.0], [-1.0, 1.0], [0.0, 12.0]]),
    );
}

/// A way out is shown as open exactly when the runtime then takes it.
#[test]
fn agrees_with_the_runtime_on_every_kind_of_condition() {
    let set = |value| json!({ "set": ["p", value] });
    let wait = || json!({ "rate": 1 });
    for (condition, input, ticks) in [
        (r#"FloatGreaterThan(param: "p", threshold: 0)"#, set(1), 0),
        (r#"FloatLessThan(param: "p", threshold: 0)"#, set(-1), 0),
        (r#"IntEquals(param: "p", value: 2)"#, set(2), 0),
        (r#"IntNotEquals(param: "p", value: 0)"#, set(2), 0),
        (r#"IntGreaterThan(param: "p", value: 0)"#, set(1), 0),
        (r#"IntLessThan(param: "p", value: 0)"#, set(-1), 0),
        (r#"Any([BoolTrue(param: "q"), Not(BoolFalse(param: "p"))])"#, set(1), 0),
        (r#"All([Trigger(param: "p")])"#, json!({ "fire": "p" }), 0),
        (r#"Guard("p")"#, json!({ "guard": ["p", true] }), 0),
        (r#"InState(layer: "Arms", state: "Busy")"#, json!({ "fire": "wave" }), 1),
        ("ClipFinished", json!({ "finish": "Base" }), 0),
        ("PlayedAtLeast(cycles: 0.1)", wait(), 5),
        ("InStateFor(seconds: 0.05)", wait(), 2),
        ("PhaseBetween(from: 0.06, to: 0.061)", wait(), 3),
    ] {
        let viewer = Viewer::new(&format!(
            r#"(clips: [(name: "a", duration: 1)], initial_state: "A",
            states: [(name: "A", clip: "a"), (name: "B")],
            transitions: [(from: "A", to: "B", conditions: [{condition}])],
            layers: [(name: "Arms", initial_state: "Rest", states: [(name: "Rest"), (name: "Wave")],
                transitions: [(from: "Rest", to: "Wave", conditions: [Trigger(param: "wave")])],
                groups: [(name: "Busy", states: ["Wave"])])])"#
        ));
        assert_ne!(holdups(&viewer.step(1), 0), json!([[]]), "{condition}");
        let mut frame = viewer.send(json!([input]));
        for _ in 0..ticks {
            assert_ne!(holdups(&frame, 0), json!([[]]), "{condition}");
            frame = viewer.step(1);
        }
        assert_eq!(holdups(&frame, 0), json!([[]]), "{condition}");
        assert_eq!(viewer.step(1)["layers"][0]["state"], 1, "{condition}");
    }
}

#[test]
fn lists_ways_out_of_groups_and_any_state_by_priority() {
    let viewer = Viewer::new(
        r#"(initial_state: "A", states: [(name: "A"), (name: "B"), (name: "C")],
        groups: [(name: "In", states: ["A"]), (name: "Out", states: ["In", "B"], entry: "B")],
        transitions: [
            (from: "Out", to: "C", conditions: [Guard("x")]),
            (from: "*", to: "A", conditions: [Guard("x")]),
            (from: "*", to: "In", allow_self: true, conditions: [Guard("x")]),
            (from: "B", to: "C", conditions: [Guard("x")]),
            (from: "A", to: "Out", priority: 1, conditions: [Guard("x")])])"#,
    );
    let frame = viewer.step(1);
    let ways = items(&frame["layers"][0]["exits"]).map(|it| json!([it["transition"], it["to"]]));
    assert_eq!(ways.collect::<Value>(), json!([[4, 1], [0, 2], [2, 0]]));
}

#[test]
fn names_a_protected_fade() {
    let viewer = Viewer::new(
        r#"(initial_state: "A", states: [(name: "A"), (name: "B"), (name: "C")],
        transitions: [
            (from: "A", to: "B", blend_duration: 1, priority: 9, conditions: [Guard("x")]),
            (from: "A", to: "B", blend_duration: 0.5, priority: 1, interruptible: false),
            (from: "B", to: "A", priority: 2, conditions: [Guard("x")]),
            (from: "B", to: "C", priority: 1)])"#,
    );
    let frame = viewer.step(6);
    assert_eq!(frame["layers"][0]["taken"], json!([1]));
    assert_near(&frame["layers"][0]["weights"][1][1], 0.2);
    assert_eq!(holdups(&frame, 0), json!([["x?"], ["the protected fade is over"]]));
    assert_eq!(holdups(&viewer.step(24), 0), json!([["x?"], []]));

    let played = viewer.send(json!(["restart", { "play": ["Base", "B"] }, "step"]));
    assert_eq!(played["layers"][0]["taken"], json!([]));
    assert_eq!(holdups(&played, 0), json!([["x?"], []]));
}

#[test]
fn names_the_other_side_of_a_shared_edge() {
    let viewer = Viewer::new(
        r#"(initial_state: "A", states: [(name: "A"), (name: "B")],
        transitions: [(from: "A", to: "B", edge: "roll", blend_duration: 1)],
        layers: [(name: "Arms", initial_state: "Hold", states: [(name: "Hold"), (name: "Free")],
            transitions: [(from: "Free", to: "Hold", edge: "roll", blend_duration: 1,
                conditions: [BoolTrue(param: "go")])])])"#,
    );
    let frame = viewer.step(1);
    assert_eq!(holdups(&frame, 0), json!([["Arms shares roll, and cannot take it from Hold"]]));
    let frame = viewer.send(json!([{ "play": ["Arms", "Free"] }, "step"]));
    assert_eq!(holdups(&frame, 0), json!([["Arms shares roll, and needs: go"]]));
    let frame = viewer.send(json!([{ "set": ["go", 1] }, "step"]));
    assert!(items(&frame["layers"]).all(|layer| layer["taken"] == json!([0])));
}

#[test]
fn lights_every_transition_of_a_chain_for_a_moment() {
    let viewer = Viewer::new(
        r#"(edition: 2, clips: [(name: "a", duration: 1)], initial_state: "A",
        states: [(name: "A", clip: "a"), (name: "Choose"), (name: "B", clip: "a"), (name: "C", clip: "a")],
        transitions: [
            (from: "Choose", to: "C", conditions: [Guard("x")]),
            (from: "Choose", to: "B"),
            (from: "A", to: "Choose", blend_duration: 0.5, interruptible: false, conditions: [Trigger(param: "go")]),
            (from: "B", to: "C")])"#,
    );
    let frame = viewer.send(json!(["step", { "fire": "go" }, "step"]));
    assert_eq!(frame["layers"][0]["taken"], json!([2, 1]));
    assert_eq!(holdups(&frame, 0), json!([["the protected fade is over"]]));
    assert_eq!(viewer.step(32)["layers"][0]["taken"], json!([3]));
    assert_eq!(viewer.step(15)["layers"][0]["taken"], json!([]));
}

#[test]
fn an_event_is_as_strong_as_the_share_of_the_blend_that_has_it() {
    let viewer = Viewer::new(
        r#"(clips: [(name: "a", duration: 1), (name: "b", duration: 1, events: [(name: "step", at: 0.1)])],
        parameters: [Float(name: "x", default: 0.25)], initial_state: "A",
        states: [(name: "A", blend_1d: (param: "x", points: [(clip: "a", at: 0), (clip: "b", at: 1)]))])"#,
    );
    let frame = viewer.step(10);
    let events = items(&frame["samples"]).flat_map(|sample| items(&sample["events"]));
    assert_eq!(events.cloned().collect::<Value>(), json!([{ "name": "step", "strength": 0.25 }]));
}

#[test]
fn sliders_reach_what_named_blends_selections_and_phases_use() {
    let viewer = Viewer::new(
        r#"(clips: [(name: "a", frame_durations: [0.1, 0.3])], initial_state: "A",
        blends: [(name: "b", blend_1d: (param: "lean", points: [(clip: "a", at: -2), (clip: "a", at: 3)]))],
        states: [(name: "A", select: (param: "weapon", options: ["a", "b", "a"]), phase_param: "draw")])"#,
    );
    let outline = viewer.outline();
    let range = |name| &items(&outline["inputs"]).find(|it| it["name"] == name).unwrap()["range"];
    let ranges = json!(["lean", "weapon", "draw"].map(range));
    assert_eq!(ranges, json!([[-2.0, 3.0], [0.0, 2.0], [0.0, 1.0]]));
    assert_eq!(outline["clips"][0]["frames"], 2);
    assert_eq!(viewer.ask("/clip", json!("a"))["frames"], json!([0.25, 1.0]));
}
