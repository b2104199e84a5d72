//! A crowd on every core. One `Rig` serves all the threads, and each has its own scratch space.
//!
//! Run it with `--release`.

use std::error::Error;
use std::time::Instant;

use bitanim::pose::Matrix;
use bitanim::{Instance, Rig};
use bitanim_assets::Project;
use rayon::prelude::*;

const DEFINITION: &str =
    concat!(env!("CARGO_MANIFEST_DIR"), "/examples/character/hero.anim_fsm.ron");
const CHARACTERS: u16 = 5_000;
const FRAMES: u16 = 60;

#[derive(Clone, PartialEq)]
struct Character {
    instance: Instance,
    memory: Vec<f32>,
    model: Vec<Matrix>,
}

impl Character {
    fn new(rig: &Rig, speed: f32) -> Result<Self, bitanim::Error> {
        let mut instance = Instance::new(rig.machine())?;
        instance.control(rig.machine())?.set_float("speed", speed)?;
        let model = vec![[0.0; 16]; rig.clips().joint_count()];
        Ok(Self { instance, memory: vec![0.0; rig.memory_len()], model })
    }

    fn update(&mut self, rig: &Rig, scratch: &mut [f32]) -> Result<(), bitanim::Error> {
        rig.tick(&mut self.instance, &mut self.memory, scratch, 1.0 / 60.0, &mut ())?;
        let pose = rig.pose(&self.instance, &self.memory, scratch)?;
        rig.clips().local_to_model(pose, &mut self.model)
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let project = Project::load(DEFINITION)?;
    let rig = Rig::load(project.blob())?;
    let new_scratch = || vec![0.0; rig.scratch_len()];
    let speeds = (0..CHARACTERS).map(|number| f32::from(number % 50) / 10.0);
    let mut serial =
        speeds.map(|speed| Character::new(&rig, speed)).collect::<Result<Vec<_>, _>>()?;
    let mut parallel = serial.clone();

    let (start, mut scratch) = (Instant::now(), new_scratch());
    for _ in 0..FRAMES {
        serial.iter_mut().try_for_each(|character| character.update(&rig, &mut scratch))?;
    }
    let alone = start.elapsed() / FRAMES.into();

    let start = Instant::now();
    for _ in 0..FRAMES {
        let crowd = parallel.par_iter_mut();
        crowd
            .try_for_each_init(new_scratch, |scratch, character| character.update(&rig, scratch))?;
    }
    let together = start.elapsed() / FRAMES.into();

    let threads = rayon::current_num_threads();
    println!(
        "{CHARACTERS} characters: {alone:.2?} a frame on one thread, {together:.2?} on {threads}"
    );
    assert!(serial == parallel, "threads change no bit");
    Ok(())
}
