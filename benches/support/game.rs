//! The game character, through to skinning matrices.

use std::hint::black_box;

use bitanim::compile::Compiler;
use bitanim::pose::{ClipSet, Matrix, Palette};
use bitanim::{Error, Instance, Rig};
use bitanim_assets::DefinitionFile;

/// A blend with root motion, a masked layer and an additive layer, on the synthetic character.
pub fn blob(clips: &ClipSet) -> Vec<u8> {
    const DEFINITION: &str = r#"(
        edition: 2,
        root_motion: (joint: "joint0"),
        parameters: [Float(name: "speed", default: 0.4)],
        initial_state: "Move",
        states: [(name: "Move", blend_1d: (param: "speed", points: [(clip: "walk", at: 0), (clip: "run", at: 1)]))],
        layers: [
            (name: "Upper", mask: [(joint: "joint7")], initial_state: "Aim", states: [(name: "Aim", clip: "run")]),
            (name: "Breath", blend: Additive, weight: 0.5, initial_state: "Sway", states: [(name: "Sway", clip: "walk")]),
        ],
    )"#;
    let file = DefinitionFile::parse("game.ron", DEFINITION.as_bytes()).expect("it is sound");
    let compiled = Compiler::new(file.definition()).clips(clips).compile();
    compiled.expect("the character has those clips and joints").into_blob()
}

/// A character with its own pose memory and matrices.
#[derive(Clone)]
pub struct Player {
    instance: Instance,
    memory: Vec<f32>,
    skinning: Vec<Matrix>,
}

impl Player {
    /// Each `number` is at other times in its clips.
    pub fn new(rig: &Rig, number: usize) -> Result<Self, Error> {
        let mut instance = Instance::new(rig.machine())?;
        instance.tick(rig.machine(), number as f32 * 0.618, &mut ())?;
        let skinning = vec![[0.0; 16]; rig.clips().joint_count()];
        Ok(Self { instance, memory: vec![0.0; rig.memory_len()], skinning })
    }

    #[inline]
    pub fn frame(
        &mut self,
        rig: &Rig,
        scratch: &mut [f32],
        palette: &Palette,
    ) -> Result<(), Error> {
        black_box(rig.tick(&mut self.instance, &mut self.memory, scratch, 1.0 / 60.0, &mut ())?);
        rig.matrices(&self.instance, &self.memory, scratch, palette, &mut self.skinning).map(drop)
    }
}
