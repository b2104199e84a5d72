//! Errors that need a clip set to be seen.

use bitanim::compile::{Compiler, bake};
use bitanim::definition::source::{Animation, Interpolation, Joint, Source, Target, Track};

use crate::support::{assert_clean, parse, summary};

const START: &str = r#"initial_state: "A", states: [(name: "A", clip_index: 0)]"#;

/// What is said of a definition, given the joint `Hips` and the two-second clip `Walk`.
fn with_clips(fields: &str) -> Vec<String> {
    let (mut source, mut hips, mut walk) =
        (Source::default(), Joint::default(), Animation::default());
    (hips.name, walk.name) = ("Hips".into(), "Walk".into());
    let (times, values) = (vec![0.0, 2.0], vec![0.0, 0.0, 0.0, 0.0, 0.0, 1.0]);
    walk.tracks.push(Track::new(Target::Translation(0), Interpolation::Linear, times, values));
    source.joints.push(hips);
    source.clips.push(walk);
    let baked = bake(&source, |_, _| {}).unwrap();
    summary(&Compiler::new(&parse(&format!("({fields})"))).clips(&baked.clip_set()).check())
}

#[test]
fn entries_annotate_the_sources_clips() {
    let clips = |list: &str| with_clips(&format!("{START}, clips: [{list}]"));
    assert!(clips(r#"(name: "Walk", duration: 2.019)"#).is_empty());
    assert_eq!(
        clips(r#"(name: "Walk", duration: 2.021)"#),
        ["ignored-duration at clips[0].duration"]
    );
    assert_eq!(clips(r#"(name: "Walk", duration: -1)"#), ["bad-value at clips[0].duration"]);
    assert_eq!(clips(r#"(name: "Run")"#), ["unknown-name at clips[0].name"]);
    assert_eq!(clips(r#"(name: "Walk"), (name: "Walk")"#), ["duplicate-name at clips[1].name"]);
    let past_the_end = START.replace('0', "1");
    assert_eq!(with_clips(&past_the_end), ["bad-value at states[0].clip_index"]);
}

#[test]
fn joints_are_checked_only_against_a_skeleton() {
    let naming = |joint: &str| {
        format!(
            r#"{START}, root_motion: (joint: {joint:?}),
            layers: [(name: "Arms", {START}, mask: [(joint: {joint:?})])]"#
        )
    };
    assert!(with_clips(&naming("Hips")).is_empty());
    let expected = ["unknown-name at root_motion.joint", "unknown-name at layers[0].mask[0].joint"];
    assert_eq!(with_clips(&naming("Hip")), expected);
    assert_clean(&parse(&format!("({})", naming("Hip"))));
}

#[test]
fn the_sources_durations_reach_the_lints() {
    let waits =
        format!(r#"{START}, transitions: [(from: "A", to: "A", conditions: [ClipFinished])]"#);
    assert_eq!(with_clips(&waits), ["never-true at transitions[0].conditions"]);
    assert_clean(&parse(&format!("({waits})")));
}
