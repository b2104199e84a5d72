//! A crossfade, through to model space.

#![allow(dead_code, reason = "each benchmark uses a part")]

use bitanim::compile::Compiler;
use bitanim::definition::{Definition, State};
use bitanim::pose::{ClipSet, Matrix};
use bitanim::{Error, Instance, Rig};

/// A fade so long that no benchmark sees its end.
const FADE_SECONDS: f32 = 1e6;

/// A blob with a state for each of two clips.
pub fn two_states(clips: &ClipSet, [from, to]: [&str; 2]) -> Vec<u8> {
    let builder =
        Definition::builder().state(State::new("From").clip(from)).state(State::new("To").clip(to));
    let compiled = Compiler::new(&builder.build()).clips(clips).compile();
    compiled.expect("the clips have those names").into_blob()
}

/// A character 40% of the way through a fade, with its own pose memory and matrices.
#[derive(Clone)]
pub struct Character {
    pub instance: Instance<[u32; 32]>,
    pub memory: Vec<f32>,
    pub model: Vec<Matrix>,
}

impl Character {
    /// Each `number` is at other times in its clips.
    pub fn new(rig: &Rig, number: usize) -> Result<Self, Error> {
        let machine = rig.machine();
        let mut instance = Instance::with_storage(machine, [0; 32])?;
        instance.tick(machine, number as f32 * 0.618, &mut ())?;
        instance.control(machine)?.play("To", FADE_SECONDS)?;
        instance.tick(machine, 0.4 * FADE_SECONDS, &mut ())?;
        instance.tick(machine, number as f32 * 0.377 % 10.0, &mut ())?;
        let model = vec![[0.0; 16]; rig.clips().joint_count()];
        Ok(Self { instance, memory: vec![0.0; rig.memory_len()], model })
    }

    #[inline]
    pub fn tick(&mut self, rig: &Rig, scratch: &mut [f32]) -> Result<(), Error> {
        rig.tick(&mut self.instance, &mut self.memory, scratch, 1.0 / 60.0, &mut ())?;
        let pose = rig.pose(&self.instance, &self.memory, scratch)?;
        rig.clips().local_to_model(pose, &mut self.model)
    }
}
