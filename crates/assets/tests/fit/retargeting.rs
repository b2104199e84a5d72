//! A retargeted clip is the one that the character would have performed itself.

use std::f32::consts::{FRAC_PI_2, PI};

use bitanim::definition::Retarget;
use bitanim::definition::source::{Animation, Interpolation, Joint, Target, Track};
use bitanim_assets::Project;
use glam::{Quat, Vec3};

use crate::motion::{Motion, rest_in_first_frame};
use crate::rig::{KAYKIT, MIXAMO, Names, Rig, Style, UNREAL};
use crate::studio::{Studio, assert_plays, pose};

const WALK: Motion = Motion { travel: 1.5, height: 0.0, is_mirrored: false };
/// Degrees and metres that baking twice accounts for.
const EXACT: [f32; 2] = [1.0, 0.006];
const LIBRARY: &str = r#"libraries: [(file: "moves.glb")],"#;

fn fit_clip(hero: &Rig, actor: &Rig, clip: Animation, fields: &str) -> Project {
    let studio = Studio::new();
    studio.export("hero.glb", &hero.source, &[]);
    studio.export("moves.glb", &actor.source, &[clip]);
    studio.load(fields, &["walk"]).unwrap()
}

fn method(project: &Project) -> Retarget {
    project.catalog().unwrap().libraries()[0].method
}

#[track_caller]
fn assert_carries(hero: Style, actor: Style, within: [f32; 2]) -> Project {
    let (hero, actor) = (hero.build(), actor.build());
    let project = fit_clip(&hero, &actor, WALK.performed_by(&actor, "walk"), LIBRARY);
    assert_plays(&project, "walk", &hero, WALK.performed_by(&hero, "right"), within);
    project
}

#[test]
fn the_same_skeleton_is_fitted_by_name_whatever_its_namespace() {
    let hero = Style { prefix: "mixamorig:", axes: Some(1), ..Style::new(MIXAMO) };
    let project = assert_carries(hero, Style { prefix: "mixamorig7:", ..hero }, EXACT);
    assert_eq!(method(&project), Retarget::ByName);
}

#[test]
fn the_same_names_on_another_body_are_retargeted() {
    let hero = Style::new(UNREAL);
    for actor in [
        Style { legs: 0.7, ..hero },
        Style { unit: 100.0, ..hero },
        Style { axes: Some(2), ..hero },
    ] {
        assert_eq!(method(&assert_carries(hero, actor, EXACT)), Retarget::Humanoid);
    }
}

#[test]
fn rest_poses_units_axes_and_facings_make_no_difference() {
    let turns = [0.0, PI, FRAC_PI_2, 0.5].map(Quat::from_rotation_y);
    for (seed, turn) in (0..).zip(turns.into_iter().chain([Quat::from_rotation_x(FRAC_PI_2)])) {
        let plain = Style { axes: (seed > 0).then_some(seed), ..Style::new(UNREAL) };
        let (droop, legs) = (0.35 * seed as f32, 0.6 + 0.2 * seed as f32);
        let odd =
            Style { prefix: "x:", unit: 100.0, droop, legs, turn, axes: Some(9 + seed), ..plain };
        assert_carries(plain, odd, EXACT);
        assert_carries(odd, plain, EXACT);
    }
}

#[test]
fn a_twist_joint_takes_its_share_of_the_wrist() {
    assert_carries(
        Style { axes: Some(3), droop: 0.7, ..Style::new(UNREAL) },
        Style::new(MIXAMO),
        EXACT,
    );
}

#[test]
fn a_spine_s_bend_is_spread_over_any_number_of_joints() {
    let armless = Names(
        "- Hips Spine Spine1 Spine2 Neck Head - @Arm @ForeArm - @Hand - - - - - - - - @UpLeg @Leg \
         @Foot @ToeBase",
        ["Left", "Right"],
    );
    // One joint of a spine turns by about 9°, and the neck has to guess at the head's 26°.
    assert_carries(Style::new(KAYKIT), Style::new(armless), [6.0, 0.02]);
    assert_carries(Style::new(armless), Style::new(KAYKIT), [14.0, 0.03]);
}

#[test]
fn a_rest_pose_may_be_a_frame_of_the_motion() {
    let hero = Style { axes: Some(4), ..Style::new(UNREAL) }.build();
    for (actor, within) in
        [(Style { legs: 1.2, ..hero.style }, EXACT), (Style::new(MIXAMO), [12.0, 0.02])]
    {
        let mut actor = actor.build();
        let clip = WALK.performed_by(&actor, "walk");
        rest_in_first_frame(&mut actor, &clip);
        let project = fit_clip(&hero, &actor, clip, LIBRARY);
        assert_plays(&project, "walk", &hero, WALK.performed_by(&hero, "right"), within);
    }
}

#[test]
fn what_a_clip_leaves_at_its_own_rest_is_copied_too() {
    let hero = Style::new(MIXAMO).build();
    let (mut actor, mut clip) = (hero.clone(), WALK.performed_by(&hero, "walk"));
    rest_in_first_frame(&mut actor, &clip);
    clip.tracks.retain(|track| track.target != Target::Rotation(hero.joint("LeftIndexProximal")));
    let project = fit_clip(&hero, &actor, clip, LIBRARY);
    assert_eq!(method(&project), Retarget::ByName);
    assert_plays(&project, "walk", &hero, WALK.performed_by(&hero, "right"), EXACT);
}

#[test]
fn a_rest_pose_may_be_off_the_floor() {
    let hero = Style::new(UNREAL).build();
    for height in [0.0, 1.6] {
        let mut actor = Style::new(MIXAMO).build();
        let clip = WALK.performed_by(&actor, "walk");
        actor.source.joints[0].translation[1] = height;
        let project = fit_clip(&hero, &actor, clip, LIBRARY);
        assert_plays(&project, "walk", &hero, WALK.performed_by(&hero, "right"), EXACT);
    }
}

#[test]
fn a_capture_that_hovers_or_sinks_is_put_on_the_floor() {
    let (hero, actor) = (Style::new(UNREAL).build(), Style::new(MIXAMO).build());
    for height in [0.05, -0.04, -0.9] {
        let clip = Motion { height, ..WALK }.performed_by(&actor, "walk");
        let project = fit_clip(&hero, &actor, clip, LIBRARY);
        assert_plays(&project, "walk", &hero, WALK.performed_by(&hero, "right"), EXACT);
    }
}

#[test]
fn an_armature_may_hold_the_axes_and_the_unit() {
    let upright = Style { axes: Some(7), ..Style::new(UNREAL) };
    let lying = Style { unit: 100.0, turn: Quat::from_rotation_x(-FRAC_PI_2), ..upright }.build();
    let (plain, mut wrapped) = (upright.build(), lying.clone());
    let mut armature = Joint::new("Armature", None);
    (armature.rotation, armature.scale) = (Quat::from_rotation_x(FRAC_PI_2).to_array(), [0.01; 3]);
    let joints = &mut wrapped.source.joints;
    joints.iter_mut().for_each(|it| it.parent = Some(it.parent.map_or(0, |parent| parent + 1)));
    joints.insert(0, armature);
    let mut clip = WALK.performed_by(&lying, "walk");
    for track in &mut clip.tracks {
        if let Target::Rotation(joint) | Target::Translation(joint) = &mut track.target {
            *joint += 1;
        }
    }
    let onto_it = (&wrapped, &plain, WALK.performed_by(&plain, "walk"));
    for (hero, actor, clip) in [(&plain, &wrapped, clip), onto_it] {
        let project = fit_clip(hero, actor, clip, LIBRARY);
        assert_plays(&project, "walk", &plain, WALK.performed_by(&plain, "right"), EXACT);
    }
}

#[test]
fn a_clip_in_the_air_stays_there() {
    let (hero, actor) =
        (Style { legs: 0.5, ..Style::new(UNREAL) }.build(), Style::new(MIXAMO).build());
    let flight = Motion { height: 0.5, ..WALK };
    let project = fit_clip(&hero, &actor, flight.performed_by(&actor, "walk"), LIBRARY);
    assert_plays(&project, "walk", &hero, flight.performed_by(&hero, "right"), EXACT);
}

#[test]
fn the_travel_goes_to_the_joint_that_root_motion_names() {
    let hero = Style { legs: 2.0, ..Style::new(UNREAL) }.build();
    for (actor, joint, of_root) in
        [(MIXAMO, "root", 3.0), (KAYKIT, "Root", 3.0), (KAYKIT, "Hips", 0.0)]
    {
        let (actor, fields) =
            (Style::new(actor).build(), format!("root_motion: (joint: {joint:?}), {LIBRARY}"));
        let project = fit_clip(&hero, &actor, WALK.performed_by(&actor, "walk"), &fields);
        let end = pose(&project.clips().unwrap().clip_set(), "walk", 1.0);
        assert!((end[0].w_axis.z - of_root).abs() < 0.01, "{joint}: {}", end[0].w_axis);
        assert!((end[1].w_axis.z - 3.0).abs() < 0.01, "{joint}: {}", end[1].w_axis);
    }
}

#[test]
fn a_turn_on_the_spot_goes_there_too() {
    let (hero, actor) = (Style::new(UNREAL).build(), Style::new(MIXAMO).build());
    let quarter = Quat::from_rotation_y(FRAC_PI_2);
    let keys = [Quat::IDENTITY, quarter].map(|it| it.to_array()).concat();
    let turn = Track::new(Target::Rotation(0), Interpolation::Linear, vec![0.0, 1.0], keys);
    let fields = format!(r#"root_motion: (joint: "root"), {LIBRARY}"#);
    let project = fit_clip(&hero, &actor, Animation::new("walk", vec![turn]), &fields);
    let end = pose(&project.clips().unwrap().clip_set(), "walk", 1.0);
    for joint in &end[..2] {
        assert!(Quat::from_mat4(joint).angle_between(quarter) < 0.01, "{joint}");
    }
}

#[test]
fn feet_that_hang_from_the_root_stay_on_their_legs() {
    let (hero, actor) = (Style::new(UNREAL).build(), Style::new(MIXAMO).build());
    let mut loose = hero.clone();
    for (role, x) in [("LeftFoot", 0.1), ("RightFoot", -0.1)] {
        let foot = &mut loose.source.joints[hero.joint(role)];
        (foot.parent, foot.translation) = (Some(0), [x, 0.09, 0.0]);
    }
    let project = fit_clip(&loose, &actor, WALK.performed_by(&actor, "walk"), LIBRARY);
    assert_plays(&project, "walk", &hero, WALK.performed_by(&hero, "right"), EXACT);
}

#[test]
fn pairs_of_joints_make_up_for_names_that_say_nothing() {
    let (hero, mut actor) =
        (Style::new(MIXAMO).build(), Style { unit: 100.0, ..Style::new(MIXAMO) }.build());
    let mut pairs = String::new();
    for (at, joint) in actor.source.joints.iter_mut().enumerate() {
        pairs += &format!("(from: \"n{at}\", to: {:?}),", joint.name);
        joint.name = format!("n{at}");
    }
    let fields = format!(r#"libraries: [(file: "moves.glb", joints: [{pairs}])],"#);
    let project = fit_clip(&hero, &actor, WALK.performed_by(&actor, "walk"), &fields);
    assert_plays(&project, "walk", &hero, WALK.performed_by(&hero, "right"), EXACT);
}

#[test]
fn joints_that_match_nothing_are_listed() {
    let (mut hero, mut actor) =
        (Style::new(KAYKIT).build(), Style { legs: 2.0, ..Style::new(KAYKIT) }.build());
    let clip = WALK.performed_by(&actor, "walk");
    for (rig, name) in [(&mut hero, "cape"), (&mut actor, "tail")] {
        rig.source.joints.extend([name, "satchel", "head_end"].map(|it| Joint::new(it, Some(1))));
    }
    let project = fit_clip(&hero, &actor, clip, LIBRARY);
    let report = &project.catalog().unwrap().libraries()[0];
    assert_eq!(
        (&report.unmatched[..], &report.undriven[..]),
        (&["tail".into()][..], &["cape".into()][..])
    );
}

#[test]
fn a_rig_that_is_no_humanoid_is_refused() {
    let (studio, hero) = (Studio::new(), Style::new(UNREAL).build());
    studio.export("hero.glb", &hero.source, &[]);
    let mut beast = Style::new(MIXAMO).build();
    let clip = [WALK.performed_by(&beast, "walk")];
    let mut turn = |role, rotation: Quat| {
        let joint = beast.joint(role);
        beast.source.joints[joint].rotation = rotation.to_array();
    };
    turn("Spine", Quat::from_rotation_x(FRAC_PI_2));
    turn("LeftUpperArm", Quat::from_rotation_arc(Vec3::X, Vec3::Z));
    turn("RightUpperArm", Quat::from_rotation_arc(Vec3::NEG_X, Vec3::Z));
    studio.export("moves.glb", &beast.source, &clip);
    let error = studio.error(LIBRARY, &["walk"]);
    assert!(error.starts_with("2: bad-value: moves.glb: no joint has the name of one"), "{error}");
    assert!(error.contains("its rig is no humanoid: it stands on four legs"), "{error}");

    beast.source.joints.iter_mut().for_each(|joint| joint.name = joint.name.replace("Leg", "Fin"));
    studio.export("moves.glb", &beast.source, &clip);
    let error = studio.error(r#"libraries: [(file: "moves.glb", retarget: Humanoid)],"#, &["walk"]);
    assert!(
        error.contains("no humanoid: its joints' names show no left leg, no right leg"),
        "{error}"
    );
    let error = studio.error(r#"libraries: [(file: "moves.glb", retarget: ByName)],"#, &["walk"]);
    assert!(error.contains("no joint has the name of one of the character's;"), "{error}");
    let error = studio.error(
        r#"libraries: [(file: "moves.glb", joints: [(from: "Hps", to: "root")])],"#,
        &["walk"],
    );
    assert!(
        error.starts_with("2: unknown-name:") && error.ends_with(r#"did you mean "Hips"?"#),
        "{error}"
    );
}
