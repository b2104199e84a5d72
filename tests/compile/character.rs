//! Warnings that need a skeleton and its clips, which say the same baked and unbaked.

use bitanim::compile::{Compiler, Diagnostic, Severity, bake};
use bitanim::definition::source::{Animation, Interpolation, Joint, Source, Target, Track};

use crate::support::*;

const ROOT: usize = 1;
const HIPS: usize = 2;

/// In centimetres and with Z up, under an armature that corrects both.
fn character() -> Source {
    let mut source = Source::default();
    let names = ["Armature", "Root", "Hips", "DEF-spine.001", "Tip"];
    for (index, name) in names.into_iter().enumerate() {
        let mut joint = Joint::new(name, index.checked_sub(1));
        joint.translation[2] = if index < HIPS { 0.0 } else { 50.0 };
        source.joints.push(joint);
    }
    source.joints.push(Joint::new("Tip", Some(HIPS)));
    let half = 0.5_f32.sqrt();
    (source.joints[0].rotation, source.joints[0].scale) = ([-half, 0.0, 0.0, half], [0.01; 3]);

    let track = |target, times: &[f32], values: &[f32]| {
        Track::new(target, Interpolation::Linear, times.to_vec(), values.to_vec())
    };
    let shift = |joint: usize, [x, y, z]: [f32; 3]| {
        let rest = source.joints[joint].translation[2];
        track(Target::Translation(joint), &[0.0, 1.0], &[0.0, 0.0, rest, x, y, rest + z])
    };
    let nod = |times: &[f32], from: f32, to: f32| {
        track(Target::Rotation(3), times, &[from, 0.0, 0.0, 1.0, to, 0.0, 0.0, 1.0])
    };
    let mut bulge = track(Target::Scale(3), &[0.0, 1.0], &[1.0; 18]);
    bulge.interpolation = Interpolation::CubicSpline;
    let clips = [
        ("nod", vec![nod(&[0.0, 1.0], 0.0, 0.05)]),
        ("late", vec![nod(&[0.04, 1.0], 0.0, 0.05)]),
        ("partly late", vec![nod(&[0.04, 1.0], 0.0, 0.05), shift(HIPS, [0.0; 3])]),
        ("aim", vec![nod(&[0.0, 1.0], 0.3, 0.3001)]),
        ("bulge", vec![bulge]),
        ("walk", vec![shift(ROOT, [0.0, -140.0, 0.0]), shift(HIPS, [2.0, 0.0, 1.0])]),
        ("lunge", vec![shift(ROOT, [0.0, -100.0, 0.0]), shift(HIPS, [0.0, -40.0, 0.0])]),
        ("drift", vec![shift(ROOT, [1.0, 0.0, 0.0])]),
        ("climb", vec![shift(ROOT, [0.0, 0.0, 100.0])]),
    ];
    source.clips.extend(clips.map(|(name, tracks)| Animation::new(name, tracks)));
    source
}

/// What is said of a definition with these fields.
#[track_caller]
fn found(fields: &str) -> Vec<Diagnostic> {
    let (source, definition) = (character(), parse(&format!("({fields})")));
    let baked = bake(&source, |_, _| {}).unwrap();
    let found = Compiler::new(&definition).clips(&baked.clip_set()).check();
    assert_eq!(Compiler::new(&definition).check_unbaked(&source), found);
    found
}

/// Asserts that it is a warning in edition 2 and a note in edition 1, and returns its message.
#[track_caller]
fn raises(fields: &str, expected: &str) -> String {
    let [first, mut second] = ["", "edition: 2,"].map(|it| found(&format!("{it} {fields}")));
    assert_eq!([summary(&first), summary(&second)], [[expected]; 2], "{second:#?}");
    assert_eq!([first[0].severity(), second[0].severity()], [Severity::Note, Severity::Warning]);
    second.remove(0).message
}

#[track_caller]
fn passes(fields: &str) {
    assert_eq!(found(fields), []);
    assert_eq!(found(&format!("edition: 2, {fields}")), []);
}

fn playing(clip: &str, fields: &str) -> String {
    format!(r#"initial_state: "A", states: [(name: "A", clip: {clip:?}, {fields})]"#)
}

fn with_layer(layer: &str, clip: &str, fields: &str) -> String {
    format!(r#"{}, layers: [(name: "L", {layer}, {})]"#, playing("nod", ""), playing(clip, fields))
}

#[test]
fn a_loop_that_is_keyed_late_freezes_in_the_first_edition() {
    let late = found(&playing("late", ""));
    assert_eq!(summary(&late), ["late-start at states[0].name"]);
    assert_eq!(late[0].severity(), Severity::Note);
    assert!(late[0].message.starts_with("\"late\" has its first key at 0.04 s"));
    assert_eq!(found(&format!("edition: 2, {}", playing("late", ""))), []);
    passes(&playing("late", "looping: false"));
    passes(&playing("late", r#"allow: ["late-start"]"#));
    passes(&playing("partly late", ""));
}

#[test]
fn root_motion_names_the_joint_that_travels() {
    const STILL: &str = "still-root at root_motion.joint";
    let taking = |root: &str, clip| format!("root_motion: (joint: {root}), {}", playing(clip, ""));
    let message = raises(&taking(r#""Hips""#, "walk"), STILL);
    assert!(message.starts_with(r#""Hips" stays put in "walk", while "Root" above it travels"#));
    passes(&taking(r#""Root""#, "walk"));
    for clip in ["nod", "lunge", "drift", "climb"] {
        passes(&taking(r#""Hips""#, clip));
    }
    raises(&taking(r#""Hips", axes: [Y]"#, "climb"), STILL);
    passes(&format!(r#"{}, clips: [(name: "walk", root_axes: [])]"#, taking(r#""Hips""#, "walk")));
}

#[test]
fn an_additive_pose_needs_a_reference() {
    const STILL: &str = "still-additive at layers[0].states[0].name";
    let adding = |clip, fields| with_layer("blend: Additive", clip, fields);
    raises(&adding("aim", ""), STILL);
    raises(&adding("nod", "speed: 0"), STILL);
    passes(&adding("aim", r#"reference: "nod""#));
    passes(&adding("nod", ""));
    passes(&adding("bulge", ""));
    passes(&adding("nod", r#"speed: 0, phase_param: "p""#));
    passes(&with_layer("blend: Override", "aim", ""));
}

#[test]
fn a_name_that_two_joints_have_is_ambiguous_where_it_is_used() {
    let masking = |joint: &str| with_layer(&format!("mask: [(joint: {joint:?})]"), "nod", "");
    let message = raises(&masking("Tip"), "ambiguous-joint at layers[0].mask[0].joint");
    assert!(message.contains(r#"under "DEF-spine.001""#), "{message}");
    let rooted = format!(r#"root_motion: (joint: "Tip"), {}"#, playing("nod", ""));
    raises(&rooted, "ambiguous-joint at root_motion.joint");
    passes(&masking("Hips"));
}

#[test]
fn a_wrong_joint_name_suggests_near_ones() {
    let hint = |joint: &str| {
        let mut errors = found(&format!("root_motion: (joint: {joint:?}), {}", playing("nod", "")));
        errors.remove(0).message.split_once("; ").unwrap().1.to_owned()
    };
    for near in ["spine1", "Spine_01", "spine", "mixamorig:Spine1", "spnie1"] {
        assert_eq!(hint(near), r#"did you mean "DEF-spine.001"?"#);
    }
    assert_eq!(hint("hips"), r#"names are case-sensitive: did you mean "Hips"?"#);
    assert!(hint("Tail").starts_with("the choices are"));
}

/// `A` plays a clip, and a trigger leads from it to `Pick`, which plays nothing.
fn chooser(way_in: &str, ways_out: &[&str]) -> String {
    let out = |fields| format!(r#"(from: "Pick", to: "A", {fields})"#);
    format!(
        r#"initial_state: "A", states: [(name: "A", clip: "nod"), (name: "Pick")],
        transitions: [(from: "A", to: "Pick", conditions: [{FIRED}, {way_in}]), {}]"#,
        ways_out.iter().map(out).collect::<Vec<_>>().join(", ")
    )
}

#[test]
fn a_state_that_plays_nothing_shows_unless_it_is_passed_through() {
    const SHOWS: &str = "rest-pose at states[1].name";
    let when = |condition: &str| format!("conditions: [{condition}]");
    let open = raises(&chooser("", &[&when(&above(0.5)), &when(&below(0.5))]), SHOWS);
    assert!(open.contains("with speed = 0.5 it shows the rest pose"), "{open}");
    raises(&chooser("", &[&when("InStateFor(seconds: 0.1)")]), SHOWS);
    raises(&chooser("", &[&when(FIRED)]), SHOWS);
    for closed in [chooser("", &[&when(X), &when(NOT_X)]), chooser(X, &[&when(X)])] {
        assert_eq!(summary(&found(&closed)), [SHOWS]);
        assert_eq!(found(&format!("edition: 2, {closed}")), []);
    }
}

#[test]
fn only_the_first_layer_of_a_skeleton_shows_the_rest_pose() {
    let alone = r#"initial_state: "A", states: [(name: "A")]"#;
    raises(alone, "rest-pose at states[0].name");
    assert_clean(&parse(&format!("(edition: 2, {alone})")));
    passes(&alone.replace(")]", r#", allow: ["rest-pose"])]"#));
    passes(&format!(r#"{}, layers: [(name: "L", {alone})]"#, playing("nod", "")));

    let starter = |fields| {
        format!(
            r#"initial_state: "Start", states: [(name: "Start"), (name: "A", clip: "nod")],
            transitions: [(from: "Start", to: "A", {fields})]"#
        )
    };
    passes(&starter(""));
    assert_eq!(summary(&found(&starter("blend_duration: 0.2"))), ["rest-pose at states[0].name"]);
    assert_eq!(found(&format!("edition: 2, {}", starter("blend_duration: 0.2"))), []);
}
