//! Rollback netcode: guess a remote player's input, then rewind eight ticks and replay the truth.
//!
//! `cargo run --example rollback`

use std::error::Error;
use std::hash::{DefaultHasher, Hash, Hasher};

use bitanim::compile::{Compiler, bake};
use bitanim::definition::source::{Animation, Interpolation, Joint, Source, Target, Track};
use bitanim::{Buffer, Instance, Rig};
use ron::extensions::Extensions;

const DT: f32 = 1.0 / 60.0;
const TICKS: usize = 120;
/// How many ticks late the remote player's input arrives.
const LAG: usize = 8;

const DEFINITION: &str = r#"(
    root_motion: (joint: "root"),
    initial_state: "Move",
    states: [
        (name: "Move", blend_1d: (param: "speed", points: [(clip: "walk", at: 0), (clip: "run", at: 4)])),
        (name: "Attack", clip: "lunge", looping: false),
    ],
    transitions: [
        (from: "Move", to: "Attack", conditions: [Trigger(param: "attack")], blend_duration: 0.3, curve: Inertial),
        (from: "Attack", to: "Move", conditions: [ClipFinished], blend_duration: 0.2),
    ],
)"#;

#[derive(Clone, Copy, Default)]
struct Input {
    speed: f32,
    attack: bool,
}

/// What the remote player really does.
fn remote_input(tick: usize) -> Input {
    Input { speed: (tick / 5) as f32 * 0.15, attack: tick % 75 == 40 }
}

/// All that changes. It is plain data, so a clone is a snapshot.
#[derive(Clone)]
struct Player {
    instance: Instance,
    memory: Vec<f32>,
    /// Of every state, move and matrix so far, as peers would compare to detect a desync.
    hash: DefaultHasher,
}

impl Player {
    fn new(rig: &Rig) -> Result<Self, bitanim::Error> {
        let (instance, memory) = (Instance::new(rig.machine())?, vec![0.0; rig.memory_len()]);
        Ok(Self { instance, memory, hash: DefaultHasher::new() })
    }

    fn step(&mut self, rig: &Rig, input: Input) -> Result<(), bitanim::Error> {
        let mut control = self.instance.control(rig.machine())?;
        control.set_float("speed", input.speed)?;
        if input.attack {
            control.fire("attack")?;
        }
        let (mut scratch, mut model) = (Buffer::new(), [[0.0; 16]; 1]);
        let motion = rig.tick(&mut self.instance, &mut self.memory, &mut scratch, DT, &mut ())?;
        let pose = rig.pose(&self.instance, &self.memory, &mut scratch)?;
        rig.clips().local_to_model(pose, &mut model)?;

        self.instance.hash(&mut self.hash);
        let floats = motion.translation.iter().chain(model.as_flattened());
        floats.for_each(|float| self.hash.write_u32(float.to_bits()));
        Ok(())
    }
}

/// The hash of a peer that has each input on time.
fn without_lag(rig: &Rig) -> Result<u64, bitanim::Error> {
    let mut player = Player::new(rig)?;
    (0..TICKS).try_for_each(|tick| player.step(rig, remote_input(tick)))?;
    Ok(player.hash.finish())
}

/// The hash of a peer that guesses for `LAG` ticks at a time: before and after its last rewind.
fn with_lag(rig: &Rig) -> Result<[u64; 2], bitanim::Error> {
    let (mut player, mut guess, mut guessed_hash) = (Player::new(rig)?, Input::default(), 0);
    for start in (0..TICKS).step_by(LAG) {
        let confirmed = player.clone();
        (0..LAG).try_for_each(|_| player.step(rig, guess))?;
        guessed_hash = player.hash.finish();

        // The real inputs arrive: rewind, and replay.
        player = confirmed;
        (start..start + LAG).try_for_each(|tick| player.step(rig, remote_input(tick)))?;
        guess = Input { attack: false, ..remote_input(start + LAG - 1) };
    }
    Ok([guessed_hash, player.hash.finish()])
}

/// A character of one joint, which each clip lifts and carries forward.
fn compile() -> Result<Vec<u8>, Box<dyn Error>> {
    let mut source = Source::default();
    source.joints.push(Joint::new("root", None));
    for (name, seconds, metres) in [("walk", 1.0, 1.4), ("run", 0.7, 2.8), ("lunge", 0.5, 0.9)] {
        let (times, places) = (vec![0.0, seconds], vec![0.0, 0.0, 0.0, 0.0, 0.1, metres]);
        let track = Track::new(Target::Translation(0), Interpolation::Linear, times, places);
        source.clips.push(Animation::new(name, vec![track]));
    }
    let clips = bake(&source, |_, _| ())?;
    let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
    let definition = options.from_str(DEFINITION)?;
    Ok(Compiler::new(&definition).clips(&clips.clip_set()).compile()?.into_blob())
}

fn main() -> Result<(), Box<dyn Error>> {
    let blob = compile()?;
    let rig = Rig::load(&blob)?;
    let (truth, [guessed, replayed]) = (without_lag(&rig)?, with_lag(&rig)?);
    println!("with no lag     {truth:016x}");
    println!("guessed         {guessed:016x}");
    println!("after rollback  {replayed:016x}");
    assert_ne!(guessed, truth);
    assert_eq!(replayed, truth);
    Ok(())
}

#[test]
fn rewinding_and_replaying_gives_the_same_hash() {
    main().unwrap();
}
