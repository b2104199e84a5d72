//! BVH files.

use bitanim::definition::Code;
use bitanim::definition::source::Source;
use bitanim_assets::{Character, Diagnostic};
use glam::{Mat4, Quat, Vec3};

use crate::play::{assert_near, matrices, position, saved_forms};

const WALK: &str = "\
HIERARCHY
ROOT Hips
{
  OFFSET 1 90 0
  CHANNELS 6 Xposition Yposition Zposition Zrotation Xrotation Yrotation
  JOINT rig:Left Leg
  {
    OFFSET 10 0 0
    CHANNELS 3 Zrotation Xrotation Yrotation
    End Site
    {
      OFFSET 0 -40.5 0
    }
  }
}
MOTION
Frames: 2
Frame Time: 0.5
0 80 0 0 0 0 0 0 0
0 80 6 90 0 0 0 0 0
";

fn read(text: impl AsRef<[u8]>) -> Result<Source, Diagnostic> {
    Ok(Character::parse("takes/walk.01.bvh", text.as_ref())?.source)
}

#[test]
fn positions_replace_offsets_and_units_are_kept() {
    let source = read(WALK).unwrap();
    assert_eq!((&*source.clips[0].name, source.clips[0].duration()), ("walk.01", 0.5));
    assert_near(position(&source, "rig:Left Leg", None), [11.0, 90.0, 0.0]);
    assert_near(position(&source, "rig:Left Leg", Some(0.0)), [10.0, 80.0, 0.0]);
    assert_near(position(&source, "rig:Left Leg", Some(0.5)), [0.0, 90.0, 6.0]);
    let [end] = &source.attachments[..] else { panic!("{:?}", source.attachments) };
    assert_eq!((&*end.name, end.joint, end.offset[13]), ("rig:Left Leg_end", Some(1), -40.5));
}

#[test]
fn channels_may_come_in_any_order() {
    for order in ["XYZ", "XZY", "YXZ", "YZX", "ZXY", "ZYX", "ZXZ"] {
        let [a, b, c] = [0, 1, 2].map(|at| &order[at..=at]);
        let source = read(format!(
            "HIERARCHY ROOT A {{ OFFSET 1 2 3 CHANNELS 5 {a}rotation Zposition {b}rotation Yscale \
             {c}rotation }} MOTION Frames: 2 Frame Time: 1\n0 0 0 1 0\n20 7 -50 2 110"
        ));
        let turn = |axis, degrees: f32| {
            Quat::from_axis_angle(Vec3::AXES["XYZ".find(axis).unwrap()], degrees.to_radians())
        };
        let rotation = turn(a, 20.0) * turn(b, -50.0) * turn(c, 110.0);
        let (scale, translation) = (Vec3::new(1.0, 2.0, 1.0), Vec3::new(1.0, 2.0, 7.0));
        let wanted = Mat4::from_scale_rotation_translation(scale, rotation, translation);
        assert!(matrices(&source.unwrap(), Some(1.0))[0].abs_diff_eq(wanted, 1e-5), "{order}");
    }
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let respelt = [
        WALK.replace("  ", "\t").replace(" 0", "\t0"),
        WALK.replace("\n  {", "{").replace("Frames: ", "FRAMES :").replace("End Site", "end site"),
        WALK.replace(".5", ",5").replace(" 80", " +8e+001"),
        WALK.replace(" 6 90", " 6\n90"),
        WALK.replace("Frames: 2", "Frames: 1"),
        WALK.trim_end().to_owned() + "\x1a",
    ];
    for bytes in saved_forms(WALK).into_iter().chain(respelt.map(Vec::from)) {
        assert_eq!(read(&bytes), read(WALK), "{}", String::from_utf8_lossy(&bytes));
        assert_eq!(Character::parse("no-extension", &bytes).unwrap().source.joints.len(), 2);
    }
}

#[test]
fn a_file_with_no_frames_is_a_skeleton() {
    let head = WALK.split("Frames").next().unwrap();
    let source = read(format!("{head}Frames: 0\nFrame Time: 0\n")).unwrap();
    assert_eq!((source.joints.len(), source.clips.len()), (2, 0));
}

#[test]
fn faults_are_named_with_their_line() {
    let cases = [
        ("HIERARCHY", "SKELETON", 1, "expected `HIERARCHY`, found `SKELETON`"),
        ("OFFSET 10 0 0", "OFFSET 10 0", 9, "expected a number, found `CHANNELS`"),
        ("3 Zrotation", "3 Wrotation", 9, "expected a channel"),
        ("Yposition", "Xposition", 5, "already has this channel"),
        ("}\nMOTION", "MOTION", 15, "found `MOTION`"),
        ("Frames: 2", "Frames: 3", 20, "cut short: it has 2 of 3 frames"),
        ("Frames: 2", "Frames: -2", 17, "expected the number of frames"),
        ("Frames: 2", "Frames: 9000000", 17, "the limit is 8947848 frames"),
        ("Time: 0.5", "Time: 0", 18, "more than 0 seconds"),
        ("Frames: 2\nFrame Time: 0.5", "Frames: 1\nFrame Time: 0", 20, "more than 0 seconds"),
        ("0 80 0 0", "0 80 0", 19, "has 8 numbers, for 9 channels"),
        ("0 80 6", "0 0 80 6", 20, "has 10 numbers, for 9 channels"),
        ("6 90", "6 NaN", 20, "expected a number, found `NaN`"),
        ("6 90", "6 1e39", 20, "expected a number, found `1e39`"),
    ];
    for (old, new, line, cause) in cases {
        let error = read(WALK.replace(old, new)).unwrap_err();
        assert!(error.line() == Some(line) && error.message().contains(cause), "{new}: {error}");
    }
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    assert!((0..WALK.len() - 1).all(|end| read(&WALK[..end]).is_err()));
}

#[test]
fn a_chain_may_be_as_deep_as_the_limit() {
    let chain = |joints: usize| {
        let (opened, closed) = ("JOINT B {\n".repeat(joints - 1), "}".repeat(joints));
        read(format!("HIERARCHY ROOT A {{ {opened}{closed} MOTION Frames: 0 Frame Time: 1"))
    };
    assert_eq!(chain(32_768).unwrap().joints.len(), 32_768);
    assert_eq!(chain(32_769).unwrap_err().code(), Code::Limit);
}
