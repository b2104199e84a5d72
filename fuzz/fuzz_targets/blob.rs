//! A plan, then a blob. Whatever loads is ticked, posed, saved and restored.

#![no_main]

use std::hint::black_box;

use bitanim::pose::{ClipSet, Input, Mask};
use bitanim::{Error, Machine, Rig};
use bitanim_fuzz::{Actor, Origin, Plan, change_binary, mutate, sealed};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (plan, blob) = Plan::split(input);
    let blob = sealed(blob);
    let machine = Machine::load_with_durations(&blob, &[1.0, 0.0, 0.3]);
    let rig = Rig::load(&blob).map_err(|error| error.to_string());
    let actor = match (&rig, &machine) {
        (Ok(rig), _) => Actor::posed(rig, Origin::Forged),
        (_, Ok(machine)) => Actor::new(machine, Origin::Forged),
        _ => None,
    };
    if let Some(mut actor) = actor {
        actor.follow(plan);
    }
    if let Ok(machine) = &machine {
        look_up_names(machine);
    }
    if let Ok(clips) = ClipSet::load(&blob) {
        describe(&clips);
        (0..clips.clip_count()).take(8).for_each(|clip| _ = black_box(blend(&clips, clip)));
    }
});

fn look_up_names(machine: &Machine) {
    for layer in machine.layers() {
        for name in machine.states(layer).filter_map(|state| machine.name(state)) {
            _ = black_box(machine.id::<bitanim::StateId>((layer, name)));
        }
    }
    black_box(machine.events().filter_map(|event| machine.name(event)).count());
}

fn describe(clips: &ClipSet) {
    for joint in 0..=clips.joint_count() {
        black_box((clips.joint_name(joint), clips.node(joint), clips.rest_joint(joint).ok()));
    }
    for skin in (0..clips.skin_count()).take(8).filter_map(|skin| clips.skin(skin)) {
        for joint in 0..=skin.joint_count() {
            black_box((skin.joint(joint), skin.inverse_bind(joint)));
        }
    }
    black_box((clips.skin_name(0), clips.find_socket("Hat"), clips.socket(5), clips.start(0)));
    black_box((clips.morph_nodes().last(), clips.clip_name(0), clips.find_joint("Head")));
}

/// What a host that does its own blending might do with a clip.
fn blend(clips: &ClipSet, clip: usize) -> Result<(), Error> {
    let duration = clips.duration(clip).ok_or(Error::BadId)?;
    let at = |phase: f32| Input::Clip { clip, time: phase * duration };
    let mask: Vec<_> = (0..clips.joint_count()).map(|joint| (joint % 3) as f32 / 2.0).collect();
    let mut pose = vec![0.0; clips.pose_len()];
    clips.set(&mut pose, at(1.0))?;
    clips.mix(&mut pose, at(0.37), 0.5, Some(Mask::new(&mask)))?;
    clips.subtract(&mut pose, at(0.0))?;
    clips.add(&mut pose, at(0.999), 0.5, None)?;
    clips.local_to_model(&pose, &mut vec![[0.0; 16]; clips.joint_count()])?;

    let last = clips.joint_count().saturating_sub(1);
    black_box(clips.model_transform(&pose, last)?);
    clips.set_joint(&mut pose, last, clips.sample_joint(clip, 0.6 * duration, last)?)
}

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    mutate(change_binary, data, size, max_size, seed)
});
