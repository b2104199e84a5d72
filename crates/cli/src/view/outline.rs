//! What stays the same until the next reload. `page/protocol.js` describes each field.

use bitanim::pose::Socket;
use bitanim::{ClipId, Rig};
use serde::Serialize;

use super::inputs::Input;
use super::layers::Layer;
use super::pads::Pad;
use super::session::Session;
use super::shelf::Title;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Outline<'a> {
    version: u64,
    scene_version: u32,
    file: &'a str,
    inputs: &'a [Input],
    layers: Vec<LayerOutline<'a>>,
    clips: Vec<ClipOutline<'a>>,
    events: Vec<&'a str>,
    pads: &'a [Pad],
    shelf: &'a [Title],
    parents: Vec<Option<usize>>,
    /// Joints whose bones have a known end, each with that point in its own space.
    tips: Vec<(usize, [f32; 3])>,
    /// The way that it looks, as an angle about +Y from +Z.
    facing: f32,
    mesh_fault: Option<&'a str>,
    warnings: &'a [String],
    losses: &'a [String],
}

#[derive(Serialize)]
struct LayerOutline<'a> {
    name: &'a str,
    notes: &'a str,
    states: Vec<&'a str>,
    transitions: usize,
    groups: Vec<&'a str>,
}

#[derive(Serialize)]
struct ClipOutline<'a> {
    name: &'a str,
    start: f32,
    duration: Option<f32>,
    frames: usize,
}

impl<'a> Outline<'a> {
    pub fn new(Session { build, version, losses, .. }: &'a Session) -> Self {
        let machine = build.machine();
        let layer = |(Layer { written, .. }, notes): (&'a Layer, &'a String)| LayerOutline {
            name: &written.name,
            notes,
            states: written.states.iter().map(|state| state.name.as_str()).collect(),
            transitions: written.transitions.len(),
            groups: written.groups.iter().map(|group| group.name.as_str()).collect(),
        };
        let clip = |id: ClipId| ClipOutline {
            name: machine.name(id).unwrap_or_default(),
            start: build.shelf.start(machine.name(id).unwrap_or_default()),
            duration: machine.duration(id),
            frames: build.shelf.frames(machine.name(id).unwrap_or_default()).len(),
        };
        let parents = |rig: &Rig| {
            (0..rig.clips().joint_count()).map(|joint| rig.clips().parent(joint)).collect()
        };
        let facing = build.project.catalog().and_then(|it| it.character().humanoid().facing);
        Self {
            version: *version,
            scene_version: build.scene.version,
            file: &build.file_name,
            inputs: &build.inputs,
            layers: build.layers.iter().zip(&build.notes).map(layer).collect(),
            clips: machine.clips().map(clip).collect(),
            events: machine.events().filter_map(|event| machine.name(event)).collect(),
            pads: &build.pads,
            shelf: build.shelf.titles(),
            parents: build.shared.rig().map(parents).unwrap_or_default(),
            tips: build.shared.rig().map(tips).unwrap_or_default(),
            facing: facing.map_or(0.0, |[x, _, z]| x.atan2(z)),
            mesh_fault: build.scene.fault.as_deref(),
            warnings: &build.warnings,
            losses,
        }
    }
}

/// A BVH file's end sites, and the nodes that some exporters add for the same purpose.
fn tips(rig: &Rig) -> Vec<(usize, [f32; 3])> {
    let ends =
        rig.clips().attachments().filter(|it| it.0.is_some_and(|name| name.ends_with("_end")));
    ends.filter_map(|(_, Socket { joint, offset: [.., x, y, z, _], .. })| Some((joint?, [x, y, z])))
        .collect()
}
