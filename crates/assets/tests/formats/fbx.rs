//! FBX files.

use bitanim::compile::bake;
use bitanim::definition::source::{Source, Target};
use bitanim::pose::ClipSet;
use bitanim_assets::scene::{INFLUENCES, Scene};
use bitanim_assets::{Asset, Character};
use glam::{Mat4, Vec3};

use crate::ascii_fbx::{Fbx, Id, number, vector};
use crate::play::{around, assert_near, matrices, position, saved_forms};

fn read(file: &Fbx) -> Source {
    Character::parse("test.fbx", file.text().as_bytes()).unwrap().source
}

fn at(translation: [f32; 3]) -> String {
    vector("Lcl Translation", translation)
}

/// A shoulder 100 up, with more properties, and a hand 50 along X from it.
fn arm(file: &mut Fbx, shoulder: &[String]) -> [Id; 2] {
    let shoulder = file.node("Shoulder", 0, &[shoulder, &[at([0.0, 100.0, 0.0])]].concat());
    [shoulder, file.node("Hand", shoulder, &[at([50.0, 0.0, 0.0])])]
}

/// The arm turns a quarter about Z in a second.
fn waving(shoulder: &[String]) -> Fbx {
    let mut file = Fbx::new();
    let ([shoulder, _], take) = (arm(&mut file, shoulder), file.take("Rig|Wave", [0.0, 1.0]));
    file.key(take, shoulder, "Lcl Rotation|Z", &[(0.0, 0.0), (1.0, 90.0)]);
    file
}

#[test]
#[cfg_attr(feature = "fbx", ignore = "needs the feature `fbx` off")]
fn without_the_feature_the_error_names_it() {
    let error = Character::parse("a", waving(&[]).text().as_bytes()).unwrap_err();
    assert!(error.message().contains("the feature `fbx`"), "{error}");
}

#[test]
#[cfg_attr(not(feature = "fbx"), ignore = "needs the feature `fbx`")]
fn joints_come_in_metres_with_y_up_and_no_scale() {
    let mut max = Fbx::z_up_in_inches();
    arm(&mut max, &[]);
    let mut blender = Fbx::new();
    let rig = blender.node("Rig", 0, &[vector("Lcl Scaling", [100.0; 3])]);
    blender.node("Hand", rig, &[at([0.5, 1.0, 0.0])]);
    let cases =
        [(waving(&[]), [0.5, 1.0, 0.0]), (max, [1.27, 0.0, -2.54]), (blender, [0.5, 1.0, 0.0])];
    for (file, hand) in cases {
        let source = read(&file);
        assert_near(position(&source, "Hand", None), hand);
        source.joints.iter().for_each(|joint| assert_near(joint.scale.into(), [1.0; 3]));
    }
}

#[test]
#[cfg_attr(not(feature = "fbx"), ignore = "needs the feature `fbx`")]
fn pivots_and_pre_rotations_are_applied() {
    let cases = [
        (String::new(), [0.0, 1.5, 0.0]),
        (vector("PreRotation", [90.0, 0.0, 0.0]), [0.0, 1.0, 0.5]),
        (vector("PostRotation", [0.0, 90.0, 0.0]), [0.0, 1.0, 0.5]),
        (vector("RotationPivot", [20.0, 0.0, 0.0]), [0.2, 1.3, 0.0]),
        (vector("GeometricTranslation", [9.0, 9.0, 9.0]), [0.0, 1.5, 0.0]),
    ];
    for (property, hand) in cases {
        assert_near(position(&read(&waving(&[property])), "Hand", Some(1.0)), hand);
    }
}

#[test]
#[cfg_attr(not(feature = "fbx"), ignore = "needs the feature `fbx`")]
fn a_joint_may_ignore_its_parents_scale() {
    for (inherit_type, tip) in [(1, 3.0), (2, 2.0)] {
        let mut file = Fbx::new();
        let (shoulder, take) = (file.node("Shoulder", 0, &[]), file.take("Grow", [0.0, 1.0]));
        let half_metre = at([50.0, 0.0, 0.0]);
        let lines = [half_metre.clone(), number("InheritType", inherit_type)];
        let hand = file.node("Hand", shoulder, &lines);
        file.node("Tip", hand, &[half_metre]);
        file.key(take, shoulder, "Lcl Scaling|X", &[(0.0, 1.0), (1.0, 3.0)]);
        assert_near(position(&read(&file), "Tip", Some(1.0)), [tip, 0.0, 0.0]);
    }
}

#[test]
#[cfg_attr(not(feature = "fbx"), ignore = "needs the feature `fbx`")]
fn a_clip_is_a_take_with_keys_from_its_start_to_its_end() {
    // The take's span, the clip's length, and the shoulder's height at its start and end.
    let cases = [
        ([1.5, 2.0], 0.5, [0.5, 1.0]),
        ([-1.0, 5.0], 6.0, [0.0, 2.0]),
        ([0.0, 0.0], 2.0, [0.0, 2.0]),
    ];
    for (span, duration, [first, last]) in cases {
        let mut file = Fbx::new();
        file.take("Take 001", [0.0, 9.0]);
        let ([shoulder, _], take) = (arm(&mut file, &[]), file.take("Rig|Rise", span));
        file.key(take, shoulder, "Lcl Translation|Y", &[(1.0, 0.0), (3.0, 200.0)]);
        let source = read(&file);
        let clips = Vec::from_iter(source.clips.iter().map(|it| (&*it.name, it.duration())));
        assert_eq!(clips, [("Rig|Rise", duration)]);
        assert_near(position(&source, "Shoulder", Some(0.0)), [0.0, first, 0.0]);
        assert_near(position(&source, "Shoulder", Some(duration)), [0.0, last, 0.0]);
    }
}

#[test]
#[cfg_attr(not(feature = "fbx"), ignore = "needs the feature `fbx`")]
fn curves_turn_the_long_way_and_cycle() {
    let mut file = Fbx::new();
    let ([shoulder, _], take) = (arm(&mut file, &[]), file.take("Spin", [0.0, 3.0]));
    file.key(take, shoulder, "Lcl Rotation|Z", &[(0.0, 0.0), (1.0, 360.0)]);
    assert_near(position(&read(&file), "Hand", Some(0.75)), [0.0, 0.5, 0.0]);

    let repeat = "Post-Extrapolation: {\nType: R\nRepetition: -1\n}\n";
    file.key_with(take, shoulder, "Lcl Translation|X", &[(0.0, 0.0), (1.0, 100.0)], repeat);
    assert_near(position(&read(&file), "Shoulder", Some(2.25)), [0.25, 0.0, 0.0]);
}

#[test]
#[cfg_attr(not(feature = "fbx"), ignore = "needs the feature `fbx`")]
fn blend_shapes_are_morph_weights() {
    let mut file = Fbx::new();
    let (face, take) = (file.node("Face", 0, &[]), file.take("Talk", [0.0, 2.0]));
    let mesh = file.square(face);
    let [jaw, _, brow] = [0.0, 25.0, 0.0].map(|percent| file.shape(mesh, percent));
    file.key(take, jaw, "DeformPercent", &[(0.0, 0.0), (2.0, 100.0)]);
    file.key(take, brow, "DeformPercent", &[(0.0, 0.0), (1.0, 80.0), (2.0, 0.0)]);
    let source = read(&file);
    assert_eq!(source.morphs[0].weights, [0.0, 0.25, 0.0]);
    let [track] = &source.clips[0].tracks[..] else { panic!("{:?}", source.clips) };
    assert_eq!((track.target, around(track, 1.0).0), (Target::Weights(0), &[0.5, 0.25, 0.8][..]));
}

#[test]
#[cfg_attr(not(feature = "fbx"), ignore = "needs the feature `fbx`")]
fn skins_and_rigid_parts_take_the_files_own_vertices() {
    let (mut file, [shoulder, hand]) = (waving(&[]), [1, 2]);
    let (sleeve, sword) = (file.node("Sleeve", 0, &[]), vector("GeometricScaling", [2.0; 3]));
    let sword = file.node("Sword", hand, &[at([10.0, 0.0, 0.0]), sword]);
    let (mesh, _) = (file.square(sleeve), file.square(sword));
    let bind = |x| Mat4::from_translation(-Vec3::new(x, 100.0, 0.0));
    file.skin(mesh, &[(hand, bind(50.0), 2), (shoulder, bind(0.0), 3), (0, Mat4::IDENTITY, 1)]);
    file.paint(sword, [1.0, 0.5, 0.0]);

    let source = read(&file);
    let (posed, corner) = (matrices(&source, Some(1.0)), Vec3::new(100.0, 100.0, 0.0));
    let moved = |joint: usize, offset, vertex| {
        (posed[joint] * Mat4::from_cols_array(offset)).transform_point3(vertex)
    };
    let (skin, part) = (&source.skins[0], &source.attachments[0]);
    assert_eq!((&*skin.name, &skin.joints[..2], &*part.name), ("Sleeve", &[1, 0][..], "Sword"));
    assert_near(moved(skin.joints[0], &skin.inverse_binds[0], corner), [0.0, 2.0, 0.0]);
    assert_near(moved(part.joint.unwrap(), &part.offset, corner), [-2.0, 3.6, 0.0]);

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.fbx");
    std::fs::write(&path, file.text()).unwrap();
    let baked = bake(&source, |_, _| {}).unwrap();
    let clips = ClipSet::load(baked.blob()).unwrap();
    let scene = Scene::read(&Asset::read(path).unwrap(), &clips, &mut Vec::new()).unwrap();
    let [sword, sleeve] = &scene.parts[..] else { panic!("{scene:?}") };
    assert_eq!((sword.material.color, sword.geometry.indices.len()), ([1.0, 0.5, 0.0, 1.0], 6));
    let vertex = |at| Vec3::from_slice(&sword.geometry.positions[3 * at as usize..]);
    let [a, b, c] = sword.geometry.indices.first_chunk().unwrap().map(vertex);
    assert_near((b - a).cross(c - a).normalize(), [0.0, 0.0, -1.0]);
    let (model, mut palette) = (Vec::from_iter(posed.iter().map(Mat4::to_cols_array)), Vec::new());
    scene.bindings.iter().for_each(|it| it.add_bones(&clips, &model, &mut palette).unwrap());
    let drawn = (sleeve.geometry.positions.chunks(3).zip(sleeve.geometry.bones.chunks(INFLUENCES)))
        .map(|(vertex, bones)| {
            let matrix = Mat4::from_cols_array(&palette[sleeve.first_bone + bones[0] as usize]);
            matrix.transform_point3(Vec3::from_slice(vertex))
        });
    let wanted = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 2.0, 0.0], [0.0, 1.0, 0.0]];
    assert_eq!(drawn.len(), wanted.len());
    drawn.zip(wanted).for_each(|(found, wanted)| assert_near(found, wanted));
}

#[test]
#[cfg_attr(not(feature = "fbx"), ignore = "needs the feature `fbx`")]
fn a_file_reads_the_same_however_it_was_saved() {
    let file = waving(&[]);
    let uncommented = file.text().split_once('\n').unwrap().1.into();
    for bytes in saved_forms(&file.text()).into_iter().chain([uncommented]) {
        assert_eq!(Character::parse("no-extension", &bytes).unwrap().source, read(&file));
    }
}

#[test]
#[cfg_attr(not(feature = "fbx"), ignore = "needs the feature `fbx`")]
fn a_file_cut_anywhere_is_refused() {
    let text = waving(&[]).text();
    // A header, and a section that claims to end at byte 999.
    let binary = b"Kaydara FBX Binary  \0\x1a\0\xe8\x1c\0\0\xe7\x03\0\0\0\0\0\0\0\0\0\0\x01A";
    for whole in [text.trim_end().as_bytes(), binary] {
        for end in 24..whole.len() {
            let error = Character::parse("a.fbx", &whole[..end]).unwrap_err();
            assert!(error.message().contains("cut short"), "{end}: {error}");
        }
    }
}
