//! The machine at one moment. `page/protocol.js` describes each field.

use bitanim::{Error, LayerView, ParameterId, PlayingClip, Rig, View};
use serde::Serialize;

use super::build::Build;
use super::character::{Character, Mark};
use super::exits::{Exit, Judge};
use super::history::Moment;
use super::layers::{Layer, paired};
use super::pads::Reading;
use super::pose::Pose;
use super::session::Session;

/// A transition stays lit for this long, or to the end of its fade.
const LIT_SECONDS: f32 = 0.25;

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
    pad: Option<Reading>,
    samples: Vec<Sample<'a>>,
}

impl<'a> Frame<'a> {
    pub fn new(session: &'a Session, since: u64, pad: Option<usize>) -> Result<Self, Error> {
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
            pose: build.shared.rig().map(|rig| pose(build, rig, character)).transpose()?,
            pad: pad.and_then(|pad| build.pads.get(pad)?.read(judge.view)),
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
    taken: Vec<usize>,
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
        let taken = &judge.taken[usize::from(live.id().index())];
        let is_fresh = live.fade_progress().is_some() || live.seconds_in_state() < LIT_SECONDS;
        Self {
            state: layer.index_of(live.state()),
            weight: live.weight(),
            taken: if is_fresh { taken.transitions.clone() } else { Vec::new() },
            weights: layer.weights(live),
            clips: live.clips().map(playing).collect(),
            exits: judge.exits(layer, live),
        }
    }
}

fn pose(build: &Build, rig: &Rig, character: &Character) -> Result<Pose, Error> {
    let mut scratch = build.scratch();
    let local = rig.pose(&character.instance, &character.memory, &mut scratch)?;
    Pose::new(rig.clips(), &build.scene, local, character.place)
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
