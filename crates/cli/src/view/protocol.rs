//! The JSON that the page sends and gets. `page/protocol.js` describes each field.

use bitanim::{ClipId, Error, LayerView, ParameterId, PlayingClip, Rig, View};
use serde::{Deserialize, Serialize};

use super::build::Build;
use super::character::{Character, Mark, Place};
use super::exits::{Exit, Judge};
use super::history::Moment;
use super::inputs::Input;
use super::layers::{Layer, paired};
use super::session::Session;

#[derive(Deserialize)]
pub struct FrameRequest {
    pub commands: Vec<Command>,
    pub since: u64,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Command {
    Pause(bool),
    Rate(f64),
    Step,
    Seek(f64),
    Restart,
    #[serde(untagged)]
    Edit(Edit),
}

/// A change to the character. It goes by name, so that a reload cannot misdirect it.
#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Edit {
    Set(String, f64),
    Guard(String, bool),
    Fire(String),
    Play(String, String),
    Finish(String),
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Outline<'a> {
    version: u64,
    scene_version: u32,
    file: &'a str,
    inputs: &'a [Input],
    layers: Vec<LayerOutline<'a>>,
    clips: Vec<ClipOutline<'a>>,
    parents: Vec<Option<usize>>,
    mesh_fault: Option<&'a str>,
    warnings: &'a [String],
    losses: &'a [String],
}

#[derive(Serialize)]
struct LayerOutline<'a> {
    name: &'a str,
    states: Vec<&'a str>,
    transitions: usize,
    svg: &'a str,
}

#[derive(Serialize)]
struct ClipOutline<'a> {
    name: &'a str,
    duration: Option<f32>,
    frames: Option<u32>,
}

impl<'a> Outline<'a> {
    pub fn new(Session { build, version, losses, .. }: &'a Session) -> Self {
        let machine = build.machine();
        let layer = |Layer { written, svg, .. }: &'a Layer| LayerOutline {
            name: &written.name,
            states: written.states.iter().map(|state| state.name.as_str()).collect(),
            transitions: written.transitions.len(),
            svg,
        };
        let clip = |(id, &frames): (ClipId, _)| ClipOutline {
            name: machine.name(id).unwrap_or_default(),
            duration: machine.duration(id),
            frames,
        };
        let parents = |rig: &Rig| {
            (0..rig.clips().joint_count()).map(|joint| rig.clips().parent(joint)).collect()
        };
        Self {
            version: *version,
            scene_version: build.scene.version,
            file: &build.file_name,
            inputs: &build.inputs,
            layers: build.layers.iter().map(layer).collect(),
            clips: machine.clips().zip(&build.frames).map(clip).collect(),
            parents: build.shared.rig().map(parents).unwrap_or_default(),
            mesh_fault: build.scene.fault.as_deref(),
            warnings: &build.warnings,
            losses,
        }
    }
}

#[derive(Serialize)]
pub struct Frame<'a> {
    version: u64,
    errors: Vec<String>,
    time: f64,
    recorded: [f64; 2],
    paused: bool,
    rate: f64,
    values: Vec<f64>,
    layers: Vec<LayerFrame>,
    pose: Option<Pose>,
    samples: Vec<Sample<'a>>,
}

impl<'a> Frame<'a> {
    pub fn new(session: &'a Session, since: u64) -> Result<Self, Error> {
        let Session { build, character, history, .. } = session;
        let judge = character.judge(build)?;
        let parameters = build.machine().parameters().map(|id| value(judge.view, id));
        let guards = character.guards.iter().map(|&guard| Ok(guard.into()));
        let layers = paired(&build.layers, judge.view);
        let samples = history.since(since).map(|moment| Sample::new(build, moment));
        Ok(Self {
            version: session.version,
            errors: session.errors.iter().map(|error| error.render(false)).collect(),
            time: session.time,
            recorded: history.span(),
            paused: session.is_paused,
            rate: session.rate,
            values: parameters.chain(guards).collect::<Result<_, _>>()?,
            layers: layers.map(|(layer, live)| LayerFrame::new(&judge, layer, live)).collect(),
            pose: build.shared.rig().map(|rig| Pose::new(build, rig, character)).transpose()?,
            samples: samples.collect::<Result<_, _>>()?,
        })
    }
}

fn value(view: View, id: ParameterId) -> Result<f64, Error> {
    match id {
        // By way of its shortest text, or 0.2 would show as 0.20000000298.
        ParameterId::Float(id) => view.float(id)?.to_string().parse().or(Err(Error::NotFinite)),
        ParameterId::Int(id) => view.int(id).map(f64::from),
        ParameterId::Bool(id) => view.bool(id).map(f64::from),
        ParameterId::Trigger(id) => view.is_pending(id).map(f64::from),
        _ => Err(Error::WrongType),
    }
}

#[derive(Serialize)]
struct LayerFrame {
    state: usize,
    weight: f32,
    fading: Option<usize>,
    weights: Vec<(usize, f32)>,
    clips: Vec<Playing>,
    exits: Vec<Exit>,
}

#[derive(Serialize)]
struct Playing {
    state: usize,
    clip: u16,
    time: f32,
    weight: f32,
    frame: Option<u16>,
}

impl LayerFrame {
    fn new(judge: &Judge, layer: &Layer, live: LayerView) -> Self {
        let playing = |clip: PlayingClip| Playing {
            state: layer.index_of(clip.state()),
            clip: clip.clip().index(),
            time: clip.time(),
            weight: clip.weight(),
            frame: clip.frame(),
        };
        Self {
            state: layer.index_of(live.state()),
            weight: live.weight(),
            fading: live
                .fade_progress()
                .and(judge.taken[usize::from(live.id().index())].transition),
            weights: layer.weights(live),
            clips: live.clips().map(playing).collect(),
            exits: judge.exits(layer, live),
        }
    }
}

#[derive(Serialize)]
struct Pose {
    joints: Vec<[f32; 16]>,
    morphs: Vec<f32>,
    place: Place,
}

impl Pose {
    fn new(build: &Build, rig: &Rig, character: &Character) -> Result<Self, Error> {
        let (clips, mut scratch) = (rig.clips(), build.scratch());
        let pose = rig.pose(&character.instance, &character.memory, &mut scratch)?;
        let mut joints = vec![[0.0; 16]; clips.joint_count()];
        clips.local_to_model(pose, &mut joints)?;
        Ok(Self { joints, morphs: clips.morph_weights(pose)?.to_vec(), place: character.place })
    }
}

#[derive(Serialize)]
struct Sample<'a> {
    serial: u64,
    time: f64,
    weights: Vec<Vec<(usize, f32)>>,
    events: &'a [Mark],
}

impl<'a> Sample<'a> {
    fn new(build: &Build, moment: &'a Moment) -> Result<Self, Error> {
        let layers = paired(&build.layers, moment.character.instance.view(build.machine())?);
        let weights = layers.map(|(layer, live)| layer.weights(live)).collect();
        Ok(Self { serial: moment.serial, time: moment.time, weights, events: &moment.marks })
    }
}
