//! Clips that are cut or mirrored.

use std::f32::consts::FRAC_PI_2;

use bitanim::definition::source::{Animation, Interpolation, Joint, Source, Target, Track};
use bitanim_assets::Loader;
use glam::Quat;

use crate::motion::{Motion, rest_in_first_frame};
use crate::rig::{MIXAMO, Style, UNREAL};
use crate::studio::{Studio, assert_plays, clip_names, pose};

const MIRRORED: &str = r#"clips: [(name: "other", from: "walk", mirror: true)],"#;

/// One joint, with a clip of each interpolation that has keys from 1 s to 3 s.
fn slider() -> Studio {
    let mut rig = Source::default();
    rig.joints.push(Joint::new("box", None));
    let clip = |name, interpolation, xs: &[f32]| {
        let values = xs.iter().flat_map(|&x| [x, 0.0, 0.0]).collect();
        let track = Track::new(Target::Translation(0), interpolation, vec![1.0, 2.0, 3.0], values);
        Animation::new(name, vec![track])
    };
    let clips = [
        clip("line", Interpolation::Linear, &[1.0, 2.0, 5.0]),
        clip("step", Interpolation::Step, &[1.0, 2.0, 5.0]),
        clip("curve", Interpolation::CubicSpline, &[9.0, 1.0, 4.0, -2.0, 2.0, 3.0, 1.0, 5.0, 9.0]),
    ];
    let studio = Studio::new();
    studio.export("hero.glb", &rig, &clips);
    studio
}

#[test]
fn a_part_plays_as_it_did_in_the_whole() {
    let studio = slider();
    for from in ["line", "step", "curve"] {
        for (start, end) in [(1.3, 2.6), (0.5, 1.5), (2.0, 3.04)] {
            let entry =
                format!(r#"clips: [(name: "part", from: "{from}", start: {start}, end: {end})],"#);
            let project = studio.load(&entry, &["part"]).unwrap();
            let set = project.clips().unwrap().clip_set();
            assert_eq!((set.start(3), set.duration(3)), (Some(0.0), Some(end - start)));
            for time in (0..9).map(|step| (end - start) * (step as f32 + 0.3) / 9.0) {
                let [part, whole] =
                    [("part", time), (from, start + time)].map(|it| pose(&set, it.0, it.1)[0]);
                assert!(part.abs_diff_eq(whole, 0.01), "{from} from {start} s, at {time} s");
            }
        }
    }
}

#[test]
fn seconds_stay_on_the_file_s_timeline() {
    let entries = r#"clips: [(name: "late", from: "rest", start: 2.5), (name: "line", end: 2.75),
        (name: "rest", from: "line", start: 2)],"#;
    let project = slider().load(entries, &["late"]).unwrap();
    assert_eq!(clip_names(&project), ["line", "step", "curve", "late", "rest"]);
    let set = project.clips().unwrap().clip_set();
    for (clip, duration, x) in [("line", 1.75, 1.0), ("rest", 0.75, 2.0), ("late", 0.25, 3.5)] {
        assert_eq!(set.duration(set.find_clip(clip).unwrap()), Some(duration));
        assert!((pose(&set, clip, 0.0)[0].w_axis.x - x).abs() < 0.01, "{clip}");
    }
}

#[test]
fn a_mirrored_clip_is_the_other_side_s() {
    let walk = Motion { travel: 1.0, ..Motion::default() };
    let turn = Quat::from_rotation_y(FRAC_PI_2);
    let odd = Style { axes: Some(5), droop: 0.8, unit: 100.0, turn, ..Style::new(UNREAL) };
    for (style, is_posed) in [(Style::new(MIXAMO), false), (odd, false), (Style::new(UNREAL), true)]
    {
        let (studio, mut rig) = (Studio::new(), style.build());
        let (clip, neutral) = (walk.performed_by(&rig, "walk"), rig.clone());
        if is_posed {
            rest_in_first_frame(&mut rig, &clip);
        }
        studio.export("hero.glb", &rig.source, &[clip]);
        let right = Motion { is_mirrored: true, ..walk }.performed_by(&neutral, "right");
        assert_plays(
            &studio.load(MIRRORED, &["other"]).unwrap(),
            "other",
            &neutral,
            right,
            [1.0, 0.006],
        );
    }
}

#[test]
fn a_mirror_turns_the_travel_round_and_two_undo_each_other() {
    let (studio, rig) = (Studio::new(), Style { axes: Some(6), ..Style::new(UNREAL) }.build());
    let keys = vec![0.0, 0.0, 0.0, 2.0, 0.0, 1.0];
    let strafe = Track::new(Target::Translation(0), Interpolation::Linear, vec![0.5, 1.5], keys);
    studio.export("hero.glb", &rig.source, &[Animation::new("walk", vec![strafe])]);
    let entries = MIRRORED.replace("],", r#", (name: "back", from: "other", mirror: true)],"#);
    let project = studio.load(&entries, &["other"]).unwrap();
    for (clip, x) in [("other", -2.0), ("back", 2.0)] {
        let end = pose(&project.clips().unwrap().clip_set(), clip, 1.0)[0].w_axis;
        assert!(end.truncate().abs_diff_eq([x, 0.0, 1.0].into(), 0.01), "{clip}: {end}");
    }
}

#[test]
fn each_mistake_is_named_at_its_line() {
    let studio = slider();
    let cases = [
        (r#"from: "line", start: 2, end: 2"#, "bad-value: the part from 2 s to 2 s is empty"),
        (r#"from: "line", start: 3"#, "bad-value: the part from 3 s to 3 s is empty"),
        (
            r#"from: "line", end: 9"#,
            r#"bad-value: 9 s is outside the clip: clip "line" runs from 1 s to 3 s"#,
        ),
        (r#"from: "line", start: -1"#, "bad-value: -1 s is outside the clip"),
        (r#"from: "line", start: NaN"#, "bad-value: NaN s is outside the clip"),
        (r#"from: "lime""#, r#"unknown-name: unknown clip "lime"; did you mean "line"?"#),
        (r#"from: "a""#, r#"bad-value: a clip is made from itself: "a" from "a""#),
        (
            r#"from: "b"), (name: "b", from: "a""#,
            r#"bad-value: a clip is made from itself: "a" from "b" from "a""#,
        ),
        (
            r#"from: "line"), (name: "step", from: "a""#,
            r#"duplicate-name: the source already has a clip "step""#,
        ),
        (r#"from: "line", mirror: true"#, "bad-value: the character has no left and right joints"),
    ];
    for (fields, expected) in cases {
        let error = studio.error(&format!(r#"clips: [(name: "a", {fields})],"#), &["a"]);
        assert!(error.starts_with(&format!("2: {expected}")), "{error}");
    }
}

#[test]
fn there_must_be_keys_to_work_on() {
    let (studio, entry) = (slider(), r#"clips: [(name: "a", from: "line", start: 2)],"#);
    let blob = studio.write("set.blob", studio.load(entry, &["a"]).unwrap().blob());
    let shared = Loader::new().clips(&blob).load(studio.path("hero.ron"), |_, _| {}).unwrap();
    assert_eq!(shared.blob(), std::fs::read(&blob).unwrap());

    std::fs::copy(&blob, studio.path("hero.glb")).unwrap();
    let error = studio.error(entry, &["a"]);
    assert!(error.starts_with("2: bad-value: `from` needs the character's own file"), "{error}");

    let text = r#"(libraries: [(file: "x")], clips: [(name: "a", mirror: true)],
        initial_state: "A", states: [(name: "A")])"#;
    let error = Loader::new().load(studio.write("bare.ron", text), |_, _| {}).unwrap_err();
    let messages: Vec<_> = error.diagnostics().iter().map(|it| &it.message()[..20]).collect();
    assert_eq!(messages, ["`libraries` needs a ", "`mirror` needs a `so"]);
}
