//! One definition on another character.

use bitanim_assets::{Loader, Project, ProjectError};

use crate::motion::Motion;
use crate::rig::{KAYKIT, MIXAMO, Style, UNREAL};
use crate::studio::{Studio, assert_plays, clip_names};

fn studio() -> Studio {
    let (studio, hero) = (Studio::new(), Style::new(MIXAMO).build());
    let clips = ["idle", "wave"].map(|name| Motion::default().performed_by(&hero, name));
    studio.export("hero.glb", &hero.source, &clips);
    studio
}

fn on_other(studio: &Studio, fields: &str, clips: &[&str]) -> Result<Project, ProjectError> {
    Loader::new().clips(studio.path("other.glb")).load(studio.define(fields, clips), |_, _| {})
}

fn layer(mask: &[&str], state: &str) -> String {
    let mask: String = mask.iter().map(|joint| format!("(joint: {joint:?}),")).collect();
    format!(
        r#"layers: [(name: "L", mask: [{mask}], initial_state: "A", states: [(name: "A", {state})])],"#
    )
}

fn masked(project: &Project) -> Vec<&str> {
    project.definition().layers[0].mask.iter().flatten().map(|entry| &*entry.joint).collect()
}

#[test]
fn it_borrows_the_source_s_clips_that_it_lacks() {
    let (studio, other) = (studio(), Style { legs: 0.6, droop: 0.5, ..Style::new(UNREAL) }.build());
    let own = Motion { travel: 2.0, ..Motion::default() };
    studio.export("other.glb", &other.source, &[own.performed_by(&other, "idle")]);
    let project = on_other(&studio, "", &["idle", "wave"]).unwrap();
    assert_plays(&project, "idle", &other, own.performed_by(&other, "right"), [1.0, 0.006]);
    assert_plays(
        &project,
        "wave",
        &other,
        Motion::default().performed_by(&other, "right"),
        [1.0, 0.006],
    );
    assert!(project.files().contains(&studio.path("hero.glb")));

    std::fs::remove_file(studio.path("hero.glb")).unwrap();
    assert_eq!(clip_names(&on_other(&studio, "", &["idle"]).unwrap()), ["idle"]);
    let error = on_other(&studio, "", &["wave"]).unwrap_err();
    assert!(error.to_string().contains("hero.glb: no such file"), "{error}");
}

#[test]
fn with_no_clips_of_its_own_it_counts_the_source_s() {
    let studio = studio();
    studio.export("other.glb", &Style::new(KAYKIT).build().source, &[]);
    let project = on_other(&studio, &layer(&["Head"], "clip_index: 0"), &["wave"]).unwrap();
    assert_eq!(clip_names(&project), ["wave", "idle"]);
    assert_eq!(project.definition().layers[0].states[0].clip_index, Some(1));
}

#[test]
fn joints_are_found_by_their_part() {
    let studio = studio();
    let fields = layer(&["Chest", "Spine2", "LeftForeArm", "RightUpperLeg"], r#"clip: "wave""#);
    let fields = format!(r#"root_motion: (joint: "Hips"), {fields}"#);
    assert_eq!(
        masked(&studio.load(&fields, &["idle"]).unwrap()),
        ["Spine1", "Spine2", "LeftForeArm", "RightUpLeg"]
    );

    studio.export("other.glb", &Style::new(KAYKIT).build().source, &[]);
    let project = on_other(&studio, &fields, &["idle"]).unwrap();
    assert_eq!(masked(&project), ["chest", "lowerarm.l", "upperleg.r"]);
    assert_eq!(project.definition().root_motion.as_ref().unwrap().joint, "hips");

    let error = studio.error(&layer(&["spine1"], r#"clip: "wave""#), &["idle"]);
    assert!(error.starts_with(r#"2: unknown-name: unknown joint "spine1""#), "{error}");
}
