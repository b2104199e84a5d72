//! From an instance to skinning matrices in one call, on skeletons of any size.

use bitanim::compile::bake;
use bitanim::definition::source::{Interpolation, Morph, Skin, Source, Target, Track};
use bitanim::pose::{Input, Mask, Matrix, Palette};
use bitanim::{Buffer, Error};

use crate::actor::Actor;
use crate::character::{Moving, Random, character};
use crate::reference::{Pose, furthest};

/// Its clips move only some blocks, of every channel, and its skin lists its joints backwards.
fn source(joints: usize) -> Source {
    let (mut source, mut random) = (character(joints, Moving::Everything), Random(3));
    for (index, clip) in source.clips.iter_mut().enumerate() {
        clip.tracks.retain(|track| match track.target {
            Target::Rotation(joint) => joint < 8 || joint / 8 % 3 != index,
            Target::Translation(joint) => joint == 0 || joint % 50 == 9 + 8 * index,
            _ => track.target == Target::Scale(joints - 1 - index),
        });
    }
    source.morphs.push(Morph::new(5, vec![0.5; 9]));
    let weights = (0..18).map(|_| random.between(0.0, 1.0)).collect();
    source.clips[1].tracks.push(Track::new(
        Target::Weights(0),
        Interpolation::Linear,
        vec![0.0, 0.8],
        weights,
    ));

    let rest = Pose::rest(&source).model(&source);
    let bind = |joint: usize| {
        glam::DMat4::from_cols_array(&rest[joint]).inverse().as_mat4().to_cols_array()
    };
    (0..joints).for_each(|joint| source.joints[joint].inverse_bind = Some(bind(joint)));
    let order: Vec<_> = (1..joints).rev().collect();
    let binds =
        order.iter().map(|&joint| bind(joint).map(|it| it * (1 + joint % 2) as f32)).collect();
    source.skins.push(Skin::new("skin", order, binds));
    source
}

const GAME: &str = r#"(initial_state: "S",
    states: [(name: "S", blend_1d: (param: "x", points: [(clip: "walk", at: 0), (clip: "run", at: 1)]))],
    layers: [
        (name: "Top", weight: 0.7, mask: [(joint: "joint3")], initial_state: "S", states: [(name: "S", clip: "run")]),
        (name: "Add", blend: Additive, weight: 0.5, initial_state: "S", states: [(name: "S", clip: "walk", reference: "run")])])"#;

fn playing(source: &Source) -> Actor {
    let mut actor = Actor::new(GAME, source);
    actor.set("x", 0.4).tick(0.3);
    actor
}

fn matrices(actor: &Actor, palette: &Palette) -> Result<Vec<Matrix>, Error> {
    let (mut scratch, mut out) = (actor.scratch.clone(), vec![[f32::NAN; 16]; palette.len()]);
    actor.rig().matrices(&actor.instance, &actor.memory, &mut scratch, palette, &mut out)?;
    Ok(out)
}

/// The same by the separate calls, after the `left_out` joints are put to rest.
fn step_by_step(
    actor: &Actor,
    palette: &Palette,
    left_out: impl Iterator<Item = usize>,
) -> Vec<Matrix> {
    let (clips, mut pose) = (actor.rig().clips(), actor.floats());
    left_out.for_each(|joint| {
        clips.set_joint(&mut pose, joint, clips.rest_joint(joint).unwrap()).unwrap()
    });
    let (mut model, mut out) =
        (vec![[0.0; 16]; clips.joint_count()], vec![[0.0; 16]; palette.len()]);
    clips.local_to_model(&pose, &mut model).unwrap();
    palette.matrices(&model, &mut out).unwrap();
    out
}

/// 160 joints have a bit for each block, 161 just do not, and 600 take several strips.
#[test]
fn skipping_blocks_changes_nothing_and_one_call_gives_the_bits_of_the_separate_ones() {
    for joints in [11, 160, 161, 600] {
        let source = source(joints);
        let actor = playing(&source);
        let (rig, clips) = (actor.rig(), actor.rig().clips());
        let view = actor.instance.view(rig.machine()).unwrap();
        let playing: Vec<_> = view.layers().flat_map(|layer| layer.clips()).collect();
        let input = |at: usize| Input::Clip {
            clip: playing[at].clip().index().into(),
            time: playing[at].time(),
        };
        let is_masked =
            |joint| std::iter::successors(Some(joint), |&it| clips.parent(it)).any(|it| it == 3);
        let mask: Vec<_> = (0..joints).map(|joint| f32::from(is_masked(joint))).collect();
        let [mut whole, mut other] = [(); 2].map(|()| vec![0.0; clips.pose_len()]);
        clips.set(&mut whole, input(0)).unwrap();
        clips.set(&mut other, input(1)).unwrap();
        clips.mix(&mut whole, Input::Pose(&other), 0.4, None).unwrap();
        clips.mix(&mut whole, input(2), 0.7, Some(Mask::new(&mask))).unwrap();
        clips.set(&mut other, input(3)).unwrap();
        clips.subtract(&mut other, Input::Clip { clip: 1, time: 0.0 }).unwrap();
        clips.add(&mut whole, Input::Pose(&other), 0.5, None).unwrap();
        let gap = actor.pose().gap(&Pose::read(clips, &whole));
        assert!(
            gap.radians.max(gap.translation).max(gap.scale).max(gap.morph) < 1e-6,
            "{joints}: {gap:?}"
        );

        for palette in [clips.palette(), clips.skin(0).unwrap().palette()] {
            let expected = step_by_step(&actor, &palette, 0..0);
            assert_eq!(matrices(&actor, &palette).unwrap(), expected);
            let (mut scratch, mut rows) = (actor.scratch.clone(), vec![[0.0; 12]; palette.len()]);
            let pose =
                rig.matrices_3x4(&actor.instance, &actor.memory, &mut scratch, &palette, &mut rows);
            assert_eq!(pose.unwrap(), actor.floats());
            for (rows, matrix) in rows.iter().zip(&expected) {
                assert_eq!(
                    rows[..],
                    glam::Mat4::from_cols_array(matrix).transpose().to_cols_array()[..12]
                );
            }
        }
    }
}

#[test]
fn joints_that_are_left_out_rest_and_follow_their_parents() {
    let actor = playing(&source(75));
    let clips = actor.rig().clips();
    for named in [&[][..], &[2], &[7, 9, 73], &[0]] {
        let is_out = |&joint: &usize| {
            std::iter::successors(Some(joint), |&it| clips.parent(it)).any(|it| named.contains(&it))
        };
        for palette in [clips.palette(), clips.skin(0).unwrap().palette()] {
            let mut detail = vec![0xAA; palette.detail_len()];
            clips.leave_out(&palette, named, &mut detail).unwrap();
            let found = matrices(&actor, &palette.with_detail(&detail).unwrap()).unwrap();
            let expected = step_by_step(&actor, &palette, (0..75).filter(is_out));
            for (found, expected) in found.iter().zip(expected) {
                assert!(
                    furthest(&found.map(f64::from), &expected.map(f64::from)) < 1e-4,
                    "{named:?}"
                );
            }
        }
    }
}

#[test]
fn a_palette_or_a_level_of_something_else_is_refused() {
    let (actor, other) = (playing(&source(11)), bake(&source(12), |_, _| {}).unwrap());
    let (clips, foreign) = (actor.rig().clips(), other.clip_set().palette());
    let (palette, mut detail) = (clips.palette(), vec![0; foreign.detail_len()]);
    assert_eq!(matrices(&actor, &foreign), Err(Error::WrongSkeleton));
    assert_eq!(clips.leave_out(&foreign, &[], &mut detail), Err(Error::WrongSkeleton));
    assert_eq!(clips.leave_out(&palette, &[11], &mut detail), Err(Error::BadId));
    assert_eq!(palette.with_detail(&detail).err(), Some(Error::WrongSkeleton));
    clips.leave_out(&palette, &[4], &mut detail).unwrap();
    assert_eq!(
        clips.skin(0).unwrap().palette().with_detail(&detail).err(),
        Some(Error::WrongSkeleton)
    );

    let too_small = |needed| Some(Error::TooSmall { needed, found: 3 });
    assert_eq!(
        clips.leave_out(&palette, &[], &mut detail[..3]).err(),
        too_small(palette.detail_len())
    );
    let (mut scratch, out) = (actor.scratch.clone(), &mut [[0.0; 16]; 3]);
    assert_eq!(
        actor.rig().matrices(&actor.instance, &[], &mut scratch, &palette, out).err(),
        too_small(11)
    );
}

#[test]
fn the_default_buffer_holds_128_joints_in_four_inertial_layers_and_nothing_allocates() {
    let mut source = character(128, Moving::Rotations);
    source.morphs.push(Morph::new(0, vec![0.0; 128]));
    let layer = r#"initial_state: "A", states: [(name: "A", clip: "walk"), (name: "B", clip: "run")], transitions: [
        (from: "A", to: "B", blend_duration: 0.2, curve: Inertial, conditions: [InStateFor(seconds: 0.1)]),
        (from: "B", to: "A", blend_duration: 0.2, conditions: [InStateFor(seconds: 0.1)])]"#;
    let layers = ["B", "C", "D"]
        .map(|name| format!(r#"(name: "{name}", weight: 0.5, space: Model, {layer}),"#));
    let text = format!(
        r#"(edition: 2, root_motion: (joint: "joint0"), {layer}, layers: [{}])"#,
        layers.concat()
    );
    let actor = Actor::new(&text, &source);
    let (rig, mut instance, mut out) = (actor.rig(), actor.instance.clone(), [[0.0; 16]; 128]);
    let (mut memory, mut scratch) = (Buffer::new(), Buffer::new());
    assert!(rig.memory_len() <= memory.len() && rig.scratch_len() <= scratch.len());
    let allocations = allocation_counter::measure(|| {
        for _ in 0..4 {
            rig.tick(&mut instance, &mut memory, &mut scratch, 0.07, &mut ()).unwrap();
            rig.matrices(&instance, &memory, &mut scratch, &rig.clips().palette(), &mut out)
                .unwrap();
        }
    });
    assert_eq!(allocations.count_total, 0);
}
