//! What the pad, the clip browser and the findings are given.

use std::fs;

use serde_json::{Value, json};

use crate::viewer::{Viewer, assert_near, items, repository, wait_until};

/// The sample character, with those fields.
fn hero(fields: &str) -> Viewer {
    let hero = fs::read(repository().join("examples/character/hero.glb")).unwrap();
    Viewer::with_files(&format!(r#"(source: "hero.glb", {fields})"#), &[("hero.glb", &hero)])
}

fn reading(viewer: &Viewer, pad: usize, commands: Value) -> Value {
    viewer.ask("/frame", json!({ "commands": commands, "since": 0, "pad": pad }))["pad"].take()
}

#[test]
fn a_pad_weighs_points_that_share_a_clip_even_when_it_is_not_playing() {
    let viewer = Viewer::new(
        r#"(clips: [(name: "a", duration: 1), (name: "b", duration: 1)], initial_state: "Rest",
        states: [(name: "Rest"), (name: "Move", blend_2d: (x: "x", y: "y", points: [
            (clip: "a", at: (0, 0)), (clip: "b", at: (2, 0)), (clip: "b", at: (0, 2))]))])"#,
    );
    let pad = &viewer.outline()["pads"][0];
    assert_eq!(
        json!([pad["name"], pad["axes"], pad["states"]]),
        json!(["Move", ["x", "y"], [[0, 1]]])
    );
    let now = reading(&viewer, 0, json!([{ "set": ["x", 0.5] }, { "set": ["y", 1] }]));
    assert_eq!(now, json!({ "at": [0.5, 1.0], "weights": [0.25, 0.25, 0.5] }));

    let field = viewer.ask("/field", json!(0));
    let last = items(&field).count() - 1;
    let corners = json!([field[last][0], field[last][last], field[0][0]]);
    assert_eq!(corners, json!([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]));
}

#[test]
fn any_clip_is_posed_by_phase_as_the_machine_would_pose_it() {
    let viewer = hero(r#"initial_state: "A", states: [(name: "A", clip: "walk")]"#);
    let outline = viewer.outline();
    let used = |name| &items(&outline["shelf"]).find(|it| it["name"] == name).unwrap()["used"];
    assert_eq!(json!([used("walk"), used("run")]), json!([true, false]));

    let (live, walk) = (viewer.step(12), viewer.ask("/clip", json!("walk")));
    let phase = 0.2 / walk["seconds"].as_f64().unwrap();
    let scrubbed = viewer.ask("/clip/pose", json!(["walk", phase]));
    let numbers =
        |pose: &Value| items(&pose["joints"]).flat_map(items).cloned().collect::<Vec<_>>();
    for (a, b) in numbers(&live["pose"]).iter().zip(numbers(&scrubbed)) {
        assert_near(a, b.as_f64().unwrap());
    }
    assert_eq!(items(&viewer.ask("/clip", json!("run"))["measures"]["feet"]).count(), 2);
    let refusal = viewer.request("POST /clip", r#""wlak""#);
    assert_eq!((refusal.status, &refusal.body[..]), (400, &br#"there is no clip "wlak""#[..]));
}

#[test]
fn sliding_feet_are_replayed_over_a_floor_that_passes_at_the_stated_speed() {
    let viewer = hero(
        r#"ground_speed: "speed", initial_state: "A", states: [(name: "A",
            blend_1d: (param: "speed", points: [(clip: "idle", at: 0), (clip: "walk", at: 3)]))]"#,
    );
    let status = wait_until(|| viewer.ask("/review", Value::Null), |it| it["findings"].is_array());
    let finding = &status["findings"][0];
    assert_eq!(json!([finding["code"], finding["place"]]), json!(["foot-slide", "A · walk"]));
    let replay = viewer.ask("/replay", json!([status["version"], 0]));
    let travelled = replay["poses"][30]["place"]["z"].as_f64().unwrap();
    assert!((travelled - 1.5).abs() < 0.01, "{travelled}");

    viewer.reloaded_by(|file| fs::write(file, fs::read_to_string(file)? + "\n"));
    let stale = json!([status["version"], 0]).to_string();
    assert_eq!(viewer.request("POST /replay", &stale).status, 400);
}

/// A joint that slides along X to that place. It has no motion at all if there is none.
fn slide(to: Option<u32>) -> String {
    let frames = to.map_or("Frames: 0\nFrame Time: 1".into(), |to| {
        format!("Frames: 2\nFrame Time: 1\n0\n{to}")
    });
    format!(
        "HIERARCHY\nROOT Hips {{ OFFSET 0 0 0 CHANNELS 1 Xposition End Site {{ OFFSET 0 1 0 }} }}\nMOTION\n{frames}\n"
    )
}

#[test]
fn a_library_is_watched_and_its_clips_are_offered_whether_named_or_not() {
    let [hero, near, far] = [None, Some(2), Some(8)].map(slide);
    let viewer = Viewer::with_files(
        r#"(source: "hero.bvh", libraries: [(file: "move-*.bvh", retarget: ByName)],
        initial_state: "A", states: [(name: "A"), (name: "B", clip: "move-near/move-near")])"#,
        &[
            ("hero.bvh", hero.as_bytes()),
            ("move-near.bvh", near.as_bytes()),
            ("move-far.bvh", far.as_bytes()),
        ],
    );
    let shelf = || {
        let outline = viewer.outline();
        let clips = items(&outline["shelf"]).filter(|it| it["library"].is_string());
        clips.map(|it| json!([it["name"], it["used"]])).collect::<Value>()
    };
    let halfway = |clip| viewer.ask("/clip/pose", json!([clip, 0.5]))["joints"][0][12].take();
    assert_eq!(shelf(), json!([["move-near/move-near", true], ["move-far", false]]));
    assert_eq!(viewer.outline()["tips"], json!([[0, [0.0, 1.0, 0.0]]]));
    assert_near(&halfway("move-far"), 4.0);

    viewer.reloaded_by(|file| fs::write(file.with_file_name("move-far.bvh"), slide(Some(10))));
    assert_near(&halfway("move-far"), 5.0);
    viewer.reloaded_by(|file| fs::write(file.with_file_name("move-new.bvh"), &near));
    assert_eq!(shelf()[2], json!(["move-new", false]));
}

#[test]
fn a_nested_blends_pad_agrees_with_what_plays_in_every_mode() {
    for mode in ["Triangles", "Free", "Directional", "Nearest"] {
        let viewer = Viewer::new(&format!(
            r#"(edition: 2, parameters: [Float(name: "x", smoothing: 0.1), Float(name: "low", default: 0.5)],
            clips: [(name: "a", duration: 1), (name: "b", duration: 1), (name: "c", duration: 1),
                (name: "d", duration: 1), (name: "e", duration: 1)],
            blends: [(name: "strafe", blend_2d: (x: "x", y: "y", mode: {mode}, points: [
                (clip: "a", at: (0, 0)), (clip: "b", at: (2, 0)), (clip: "c", at: (0, 1)), (clip: "d", at: (-1, -1))]))],
            initial_state: "A", states: [(name: "A",
                blend_1d: (param: "low", points: [(clip: "strafe", at: 0), (clip: "e", at: 1)]))])"#
        ));
        let pads = viewer.outline()["pads"].take();
        assert_eq!(
            json!([pads[0]["mode"], pads[0]["states"], pads[1]["name"]]),
            json!([mode, [[0, 0]], "A"])
        );
        viewer.send(json!(["step", { "set": ["x", 2.4] }, { "set": ["y", 0.3] }]));
        let (frame, now) = (viewer.step(6), reading(&viewer, 0, json!([])));
        assert_near(&now["at"][0], 1.2);
        for (clip, weight) in items(&now["weights"]).enumerate() {
            let playing = items(&frame["layers"][0]["clips"]).filter(|it| it["clip"] == clip);
            assert_near(weight, 2.0 * playing.filter_map(|it| it["weight"].as_f64()).sum::<f64>());
        }
    }
}

#[test]
fn root_motion_with_height_leaves_the_floor_behind_until_the_climb_ends() {
    let climb = slide(Some(2)).replace("Xposition", "Yposition");
    let viewer = Viewer::with_files(
        r#"(edition: 2, source: "climb.bvh", root_motion: (joint: "Hips", axes: [Y]),
        initial_state: "A", states: [(name: "A", clip: "climb", looping: false)])"#,
        &[("climb.bvh", climb.as_bytes())],
    );
    for (ticks, height, floor) in [(30, 1.0, 0.0), (240, 2.0, 2.0)] {
        let place = viewer.step(ticks)["pose"]["place"].take();
        assert_near(&place["y"], height);
        assert_near(&place["floor"], floor);
    }
}
