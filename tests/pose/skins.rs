//! What a clip set keeps beside its clips: skins, attachments and the times of first keys.

use bitanim::Error;
use bitanim::compile::{Compiler, bake};
use bitanim::definition::Definition;
use bitanim::definition::source::{
    Animation, Attachment, Interpolation, Joint, Skin, Source, Target, Track,
};
use bitanim::pose::{ClipSet, Matrix};
use glam::{Mat4, Vec3};

use crate::character::{Moving, character};

fn holding_from(start: f32) -> Source {
    let hold = Track::new(Target::Scale(0), Interpolation::Linear, vec![start, 1.0], vec![2.0; 6]);
    let mut source = Source::default();
    source.joints.push(Joint::new("root", None));
    source.clips = vec![Animation::new("empty", vec![]), Animation::new("hold", vec![hold])];
    source
}

#[test]
fn a_clips_start_is_embedded_with_it_and_is_part_of_the_fingerprint() {
    let [early, late] = [0.0, 0.25].map(|start| bake(&holding_from(start), |_, _| {}).unwrap());
    assert_eq!(early.clip_set().start(1), Some(0.0));
    assert_ne!(early.clip_set().fingerprint(), late.clip_set().fingerprint());

    let definition = Definition::builder().state("Idle").build();
    let compiled = Compiler::new(&definition).clips(&late.clip_set()).strip_names(true).compile();
    let blob = compiled.unwrap().into_blob();
    let clips = ClipSet::load(&blob).unwrap();
    assert_eq!([0, 1, 2].map(|clip| clips.start(clip)), [Some(0.0), Some(0.25), None]);
    assert_eq!(clips.duration(1), Some(1.0));
}

fn shifted(x: f32) -> Matrix {
    (Mat4::from_translation(Vec3::X * x) * Mat4::from_rotation_y(x)).to_cols_array()
}

/// Two skins that bind joint 2 differently, a sword in a hand, and a rock on the ground.
fn dressed() -> Source {
    let mut source = character(5, Moving::Everything);
    source.joints[2].inverse_bind = Some(shifted(1.0));
    source.skins = vec![
        Skin::new("body", vec![2, 0], vec![shifted(1.0), shifted(2.0)]),
        Skin::new("cloak", vec![4, 2, 3], vec![shifted(2.0), shifted(3.0), shifted(4.0)]),
    ];
    source.attachments = vec![
        Attachment::new("sword", 7, Some(3), shifted(5.0)),
        Attachment::new("rock", 9, None, shifted(6.0)),
    ];
    source
}

fn model(clips: &ClipSet) -> Vec<Matrix> {
    let (mut pose, mut model) = (vec![0.0; clips.pose_len()], vec![[0.0; 16]; clips.joint_count()]);
    clips.sample(&mut pose, 0, 0.3).unwrap();
    clips.local_to_model(&pose, &mut model).unwrap();
    model
}

fn assert_product(found: Matrix, left: Matrix, right: Matrix) {
    let [found, left, right] = [found, left, right].map(|it| Mat4::from_cols_array(&it));
    assert!(found.abs_diff_eq(left * right, 1e-5), "{found} is not {}", left * right);
}

#[test]
fn each_skin_has_its_own_order_and_inverse_binds() {
    let source = dressed();
    let baked = bake(&source, |_, _| {}).unwrap();
    let (clips, mut matrices) = (baked.clip_set(), [[0.0; 16]; 3]);
    let model = model(&clips);
    for (index, written) in source.skins.iter().enumerate() {
        let skin = clips.skin(index).unwrap();
        assert_eq!(clips.skin_name(index), Some(&*written.name));
        assert_eq!(skin.joint_count(), written.joints.len());
        let counted = allocation_counter::measure(|| skin.matrices(&model, &mut matrices).unwrap());
        assert_eq!(counted.count_total, 0);
        for (at, (&joint, &bind)) in written.joints.iter().zip(&written.inverse_binds).enumerate() {
            assert_eq!((skin.joint(at), skin.inverse_bind(at)), (Some(joint), Some(bind)));
            assert_product(matrices[at], model[joint], bind);
        }
    }
    assert!(
        clips.skin(2).is_none() && clips.skin_name(2).is_none() && clips.clip_name(2).is_none()
    );
    let cloak = clips.skin(1).unwrap();
    let too_small = |needed, found| Err(Error::TooSmall { needed, found });
    assert_eq!(cloak.matrices(&model, &mut matrices[..2]), too_small(3, 2));
    assert_eq!(cloak.matrices(&model[..4], &mut matrices), too_small(5, 4));
}

#[test]
fn any_node_is_found_by_number_or_name_though_names_are_stripped() {
    let baked = bake(&dressed(), |_, _| {}).unwrap();
    let names: Vec<_> = baked.clip_set().attachments().map(|(name, it)| (name, it.node)).collect();
    assert_eq!(names, [(Some("sword"), 7), (Some("rock"), 9)]);

    let definition = Definition::builder().state("Idle").build();
    let compiled = Compiler::new(&definition).clips(&baked.clip_set()).strip_names(true).compile();
    let blob = compiled.unwrap().into_blob();
    let clips = ClipSet::load(&blob).unwrap();
    assert_eq!((clips.find_skin("cloak"), clips.skin_name(1)), (Some(1), None));
    let (model, unmoved) = (model(&clips), Mat4::IDENTITY.to_cols_array());
    for (name, node, joint, offset) in [
        ("sword", 7, model[3], shifted(5.0)),
        ("rock", 9, unmoved, shifted(6.0)),
        ("joint4", 4, model[4], unmoved),
    ] {
        let socket = clips.socket(node).unwrap();
        assert_eq!(clips.find_socket(name), Some(socket));
        assert_product(socket.matrix(&model).unwrap(), joint, offset);
    }
    assert_eq!((clips.socket(8), clips.find_socket("shield")), (None, None));
}

#[test]
fn a_bad_skin_or_attachment_is_refused_with_its_place() {
    type Spoil = fn(&mut Source);
    let cases: [(Spoil, &str); 4] = [
        (|it| it.skins[1].joints[0] = 5, "skin 1 (\"cloak\"): there is no joint 5"),
        (|it| it.skins[0].inverse_binds.clear(), "2 joints, and 0 inverse bind matrices"),
        (|it| it.attachments[0].joint = Some(5), "node 7 (\"sword\"): there is no such joint"),
        (|it| it.attachments[1].offset[3] = f32::NAN, "its offset is NaN"),
    ];
    for (spoil, expected) in cases {
        let mut source = dressed();
        spoil(&mut source);
        let error = bake(&source, |_, _| {}).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}
