//! All that comes of one good save.

use std::sync::Arc;

use bitanim::{Machine, SharedMachine};
use bitanim_assets::{Diagnostic, Project};

use super::findings::Findings;
use super::inputs::{Input, inputs};
use super::layers::Layer;
use super::pads::{Pad, pads};
use super::scene::PackedScene;
use super::shelf::Shelf;
use crate::graph::layer_notes;

pub struct Build {
    pub project: Arc<Project>,
    pub file_name: String,
    pub shared: SharedMachine,
    pub layers: Vec<Layer>,
    /// For each layer, its mask, weight, space or root motion, in words.
    pub notes: Vec<String>,
    pub inputs: Vec<Input>,
    pub pads: Vec<Pad>,
    pub shelf: Shelf,
    pub findings: Findings,
    pub scene: Arc<PackedScene>,
    pub warnings: Vec<String>,
}

impl Build {
    pub fn new(project: Project, scene: Arc<PackedScene>) -> Result<Self, Diagnostic> {
        let project = Arc::new(project);
        let (shared, definition) = (project.machine()?, project.definition());
        let (machine, layers) = (shared.machine(), Layer::all(definition));
        Ok(Self {
            file_name: project.file().path().file_name().unwrap_or_default().display().to_string(),
            notes: layer_notes(project.file().definition()),
            inputs: inputs(definition, &layers, machine),
            pads: pads(definition, &layers),
            shelf: Shelf::new(Arc::clone(&project), shared.clone(), &layers),
            findings: Findings::new(Arc::clone(&project)),
            warnings: project.warnings().iter().map(|warning| warning.render(false)).collect(),
            layers,
            shared,
            scene,
            project,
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
