//! Checks on the committed files, read back as a user's would be.

use std::path::Path;

use bitanim::compile::{Compiler, bake};
use bitanim::definition::source::{Source, Target};
use bitanim::{Buffer, Instance, Rig};
use bitanim_assets::{Character, DefinitionFile, Project};

use crate::gait::{BACKPEDAL, RUN, SIDESTEP, WALK};
use crate::math::{Turn, Vector, add, length, sub};
use crate::skeleton::{HEEL, LEFT, RIGHT, SIDES, TOE};
use crate::{PATH, hero};

const MILLIMETRE: f32 = 0.001;

/// Where a point that is fixed to a joint is, at one key of a clip.
fn locate(source: &Source, clip: usize, key: usize, joint: usize, point: Vector) -> Vector {
    let mut rest = source.joints[joint].clone();
    for track in &source.clips[clip].tracks {
        if track.target == Target::Translation(joint) {
            rest.translation = track.values.as_chunks().0[key];
        } else if track.target == Target::Rotation(joint) {
            rest.rotation = track.values.as_chunks().0[key];
        }
    }
    let point = add(rest.translation, Turn(rest.rotation).apply(point));
    rest.parent.map_or(point, |parent| locate(source, clip, key, parent, point))
}

#[test]
fn the_committed_file_is_what_the_generator_writes() {
    assert!(std::fs::read(PATH).unwrap() == hero(), "run `cargo run -p bitanim-character`");
}

#[test]
fn a_foot_never_sinks_and_never_slides_while_it_is_down() {
    let source = Character::read(PATH).unwrap().source;
    for (index, clip) in source.clips.iter().enumerate() {
        let [left, forwards] = match clip.name.as_str() {
            "walk" => [0.0, WALK.speed],
            "run" => [0.0, RUN.speed],
            "backpedal" => [0.0, -BACKPEDAL.speed],
            "strafe_left" => [SIDESTEP.speed, 0.0],
            "strafe_right" => [-SIDESTEP.speed, 0.0],
            _ => [0.0; 2],
        };
        for (foot, point) in SIDES.iter().flat_map(|side| [HEEL, TOE].map(|p| (side.leg + 2, p))) {
            let on_floor = |(key, time): (usize, &f32)| {
                add(locate(&source, index, key, foot, point), [left * time, 0.0, forwards * time])
            };
            let path: Vec<_> = clip.tracks[0].times.iter().enumerate().map(on_floor).collect();
            for (key, &[from, to]) in path.array_windows().enumerate() {
                let place = format!("{} at key {key}: {from:?} to {to:?}", clip.name);
                assert!(to[1] > -MILLIMETRE, "sinks in {place}");
                let is_down = from[1].max(to[1]) < 0.1 * MILLIMETRE;
                assert!(!is_down || length(sub(to, from)) < MILLIMETRE, "slides in {place}");
            }
        }
    }
}

#[test]
fn every_gait_lands_left_first_and_stays_down_for_its_stance() {
    let source = Character::read(PATH).unwrap().source;
    let gaits = [
        ("walk", WALK),
        ("run", RUN),
        ("backpedal", BACKPEDAL),
        ("strafe_left", SIDESTEP),
        ("strafe_right", SIDESTEP),
    ];
    for (name, gait) in gaits {
        let clip = source.clips.iter().position(|clip| clip.name == name).unwrap();
        let last = source.clips[clip].tracks[0].times.len() - 1;
        for (side, landing) in [(LEFT, 0), (RIGHT, last / 2)] {
            for step in 0..=(gait.stance * last as f32) as usize {
                let key = (landing + step) % last;
                let [heel, toe] = [HEEL, TOE].map(|p| locate(&source, clip, key, side.leg + 2, p));
                assert!(heel[1].min(toe[1]) < MILLIMETRE, "{name} floats at key {key}");
            }
        }
    }
}

#[test]
fn the_sample_machines_are_free_of_warnings() {
    for name in ["locomotion.anim_fsm.ron", "hero.anim_fsm.ron", "strafe.anim_fsm.ron"] {
        let file = DefinitionFile::read(Path::new(PATH).with_file_name(name)).unwrap();
        let source = Character::read(file.source_path().unwrap()).unwrap().source;
        let baked = bake(&source, |_, _| {}).unwrap();
        assert_eq!(Compiler::new(file.definition()).clips(&baked.clip_set()).check(), [], "{name}");
    }
}

#[test]
fn the_sword_points_straight_ahead_whichever_way_the_feet_go()
-> Result<(), Box<dyn std::error::Error>> {
    let project = Project::load(Path::new(PATH).with_file_name("strafe.anim_fsm.ron"))?;
    let rig = Rig::load(project.blob())?;
    let mut instance = Instance::new(rig.machine())?;
    let (mut memory, mut scratch) = (Buffer::new(), Buffer::new());
    for (leftwards, forwards) in [(0.0, 4.0), (0.5, 1.0), (-0.6, 0.0), (0.3, -0.8)] {
        let mut control = instance.control(rig.machine())?;
        control.set_float("leftwards", leftwards)?;
        control.set_float("forwards", forwards)?;
        for _ in 0..20 {
            rig.tick(&mut instance, &mut memory, &mut scratch, 0.05, &mut ())?;
            let pose = rig.pose(&instance, &memory, &mut scratch)?;
            let blade =
                Turn(rig.clips().model_rotation(pose, RIGHT.arm + 2)?).apply([0.0, 0.0, 1.0]);
            assert!(
                length(sub(blade, [0.0, 0.0, 1.0])) < 0.01,
                "{blade:?} at {leftwards}, {forwards}"
            );
        }
    }
    Ok(())
}
