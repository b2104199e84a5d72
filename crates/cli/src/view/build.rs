//! All that comes of one good save.

use bitanim::{Machine, SharedMachine};
use bitanim_assets::{Diagnostic, Project};

use super::inputs::{Input, inputs};
use super::layers::Layer;
use super::scene::PackedScene;

pub struct Build {
    pub file_name: String,
    pub shared: SharedMachine,
    pub layers: Vec<Layer>,
    pub inputs: Vec<Input>,
    /// For each clip, its sprite frames.
    pub frames: Vec<Option<u32>>,
    pub scene: PackedScene,
    pub warnings: Vec<String>,
}

impl Build {
    pub fn new(project: &Project) -> Result<Self, Diagnostic> {
        let (shared, definition) = (project.machine()?, project.file().definition());
        let (machine, layers) = (shared.machine(), Layer::all(definition));
        let frames_of = |clip| {
            let name = machine.name(clip)?;
            definition.clips.iter().find(|entry| entry.name == name)?.frames
        };
        Ok(Self {
            file_name: project.file().path().file_name().unwrap_or_default().display().to_string(),
            inputs: inputs(definition, &layers, machine),
            frames: machine.clips().map(frames_of).collect(),
            scene: PackedScene::new(project.clips()),
            warnings: project.warnings().iter().map(|warning| warning.render(false)).collect(),
            layers,
            shared,
        })
    }

    pub fn machine(&self) -> &Machine<'_> {
        self.shared.machine()
    }

    /// Scratch space for one tick or pose.
    pub fn scratch(&self) -> Vec<f32> {
        vec![0.0; self.shared.rig().map_or(0, |rig| rig.scratch_len())]
    }
}
