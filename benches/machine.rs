//! The evaluator's step beside a hand-written `match`, a crossfade, and a game character.

#[path = "support/character.rs"]
mod character;
#[path = "support/crowd.rs"]
mod crowd;
#[path = "support/game.rs"]
mod game;
#[path = "support/locomotion.rs"]
mod locomotion;

use bitanim::compile::{Compiler, bake};
use bitanim::pose::Transform;
use bitanim::{Instance, Machine, Rig};
use character::Moving;
use divan::Bencher;
use divan::counter::ItemsCount;
use locomotion::{ByHand, Ids};

const CROWD: usize = 10_000;

fn main() {
    divan::main();
}

#[divan::bench]
fn step_crowd(bencher: Bencher) {
    let blob = Compiler::new(&locomotion::definition()).compile().unwrap().into_blob();
    let machine = Machine::load(&blob).unwrap();
    let (ids, tour, mut frames) = (Ids::new(&machine).unwrap(), locomotion::tour(), 0..);
    let mut crowd = vec![Instance::with_storage(&machine, [0; 32]).unwrap(); CROWD];
    bencher.counter(ItemsCount::new(CROWD)).bench_local(|| {
        locomotion::step_all(&machine, ids, &mut crowd, &tour, frames.next().unwrap()).unwrap();
    });
}

#[divan::bench]
fn step_crowd_by_hand(bencher: Bencher) {
    let (mut crowd, tour, mut frames) = (vec![ByHand::default(); CROWD], locomotion::tour(), 0..);
    bencher.counter(ItemsCount::new(CROWD)).bench_local(|| {
        locomotion::step_all_by_hand(&mut crowd, &tour, frames.next().unwrap());
    });
}

#[divan::bench(args = [(64, Moving::Rotations), (64, Moving::Everything), (256, Moving::Rotations)])]
fn crossfade(bencher: Bencher, (joints, moving): (usize, Moving)) {
    let baked = bake(&character::character(joints, moving), |_, _| {}).unwrap();
    let blob = crowd::two_states(&baked.clip_set(), ["walk", "run"]);
    let rig = Rig::load(&blob).unwrap();
    let mut character = crowd::Character::new(&rig, 1).unwrap();
    let mut scratch = vec![0.0; rig.scratch_len()];
    bencher.bench_local(|| character.tick(&rig, &mut scratch).unwrap());
}

/// The arguments are the characters, and how many of their 64 joints a level of detail leaves out.
#[divan::bench(args = [(1, 0), (1_000, 0), (1_000, 32)])]
fn game_character(bencher: Bencher, (characters, left_out): (usize, usize)) {
    let mut source = character::character(64, Moving::Rotations);
    for joint in &mut source.joints {
        joint.inverse_bind = Some(Transform::IDENTITY.to_matrix());
    }
    let blob = game::blob(&bake(&source, |_, _| {}).unwrap().clip_set());
    let rig = Rig::load(&blob).unwrap();

    let (whole, joints) = (rig.clips().palette(), Vec::from_iter(64 - left_out..64));
    let mut detail = vec![0; whole.detail_len()];
    rig.clips().leave_out(&whole, &joints, &mut detail).unwrap();
    let palette = if left_out == 0 { whole } else { whole.with_detail(&detail).unwrap() };

    let players = (0..characters).map(|number| game::Player::new(&rig, number).unwrap());
    let (mut players, mut scratch) = (Vec::from_iter(players), vec![0.0; rig.scratch_len()]);
    bencher.counter(ItemsCount::new(characters)).bench_local(|| {
        players.iter_mut().for_each(|player| player.frame(&rig, &mut scratch, &palette).unwrap());
    });
}
