//! Saves, good and broken.

use std::fs;

use serde_json::json;

use crate::viewer::{Viewer, WALKER, assert_near, repository};

fn walking() -> Viewer {
    let viewer = Viewer::new(WALKER);
    viewer.send(json!([{ "set": ["speed", 3] }]));
    viewer.step(36);
    viewer
}

#[test]
fn keeps_states_clocks_and_inputs_by_name() {
    let viewer = walking();
    viewer.send(json!([{ "guard": ["tired", true] }]));
    let edited = WALKER
        .replace("states: [", r#"parameters: [Int(name: "new")], states: [(name: "New"), "#)
        .replace("[FloatG", r#"[Guard("other"), FloatG"#);
    let frame = viewer.reloaded_by(|file| fs::write(file, edited));
    assert_eq!(frame["layers"][0]["state"], 2);
    assert_near(&frame["layers"][0]["clips"][0]["time"], 0.6);
    assert_eq!(frame["values"], json!([0.0, 3.0, 0.0, 1.0]));
    assert_eq!(viewer.outline()["losses"], json!([]));
}

#[test]
fn says_what_was_lost() {
    let viewer = walking();
    let edited = WALKER.replace("Walk", "Amble").replace("speed", "pace");
    viewer.reloaded_by(|file| fs::write(file, edited));
    let losses = [
        "speed: the parameter is gone",
        "Walk: the current state is gone, so its layer starts again",
    ];
    assert_eq!(viewer.outline()["losses"], json!(losses));
}

#[test]
fn a_broken_save_leaves_the_last_good_machine_running() {
    let viewer = walking();
    fs::write(&viewer.file, WALKER.replace(r#"to: "Walk""#, r#"to: "Wlak""#)).unwrap();
    let broken = viewer.wait_for(|frame| frame["errors"] != json!([]));
    let error = broken["errors"][0].as_str().unwrap();
    assert!(error.contains("test.anim_fsm.ron:6:") && error.contains("Wlak"), "{error}");
    assert_near(&viewer.step(6)["layers"][0]["clips"][0]["time"], 0.7);

    let mended = viewer.reloaded_by(|file| fs::write(file, WALKER));
    assert_eq!((&mended["errors"], &mended["layers"][0]["state"]), (&json!([]), &json!(1)));
}

#[test]
fn follows_every_way_of_saving() {
    let viewer = Viewer::new(WALKER);
    let text = |threshold| WALKER.replace("threshold: 2", &format!("threshold: {threshold}"));
    let shown =
        |frame: serde_json::Value| frame["layers"][0]["exits"][0]["checks"][0]["text"].clone();
    for threshold in [3, 4] {
        let by_rename = viewer.reloaded_by(|file| {
            fs::write(file.with_extension("tmp"), text(threshold))?;
            fs::rename(file.with_extension("tmp"), file)
        });
        assert_eq!(shown(by_rename), format!("speed > {threshold}"));
    }
    let after_a_gap = |clear: fn(&_) -> std::io::Result<()>, threshold| {
        shown(viewer.reloaded_by(|file| {
            clear(&viewer.file)?;
            viewer.wait_for(|frame| frame["errors"] != json!([]));
            fs::write(file, text(threshold))
        }))
    };
    assert_eq!(after_a_gap(|file| fs::write(file, ""), 5), "speed > 5");
    assert_eq!(after_a_gap(|file| fs::remove_file(file), 6), "speed > 6");
}

#[test]
fn follows_a_source_that_comes_changes_and_goes() {
    let hero = fs::read(repository().join("examples/character/hero.glb")).unwrap();
    let bare = r#"(initial_state: "A", states: [(name: "A", clip_index: 0)])"#;
    let viewer = Viewer::new(bare);
    let source = viewer.file.with_file_name("hero.glb");
    fs::write(&viewer.file, bare.replacen('(', r#"(source: "hero.glb", "#, 1)).unwrap();
    viewer.wait_for(|frame| frame["errors"] != json!([]));
    assert!(viewer.reloaded_by(|_| fs::write(&source, &hero))["pose"].is_object());
    viewer.step(3);

    let mut renamed = hero.clone();
    renamed[hero.windows(6).position(|it| it == b"\"idle\"").unwrap() + 1] = b'I';
    viewer.reloaded_by(|_| fs::write(&source, renamed));
    assert_eq!(viewer.outline()["clips"][0]["name"], "Idle");
    assert!(viewer.reloaded_by(|file| fs::write(file, bare))["pose"].is_null());
}
