//! What one tick came to. Its fields are the keys of the JSON output.

use std::fmt;

use bitanim::pose::ClipSet;
use bitanim::{Error, Event, Id, LayerId, LayerView, Machine, PlayingClip, RootMotion, View};
use serde::{Serialize, Serializer};

use crate::console::printable;

#[derive(Serialize)]
pub struct Frame<'a> {
    pub layers: Vec<Layer<'a>>,
    pub events: Vec<Happening<'a>>,
    pub root_motion: Travel,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pose: Option<Vec<Joint<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub morphs: Option<Vec<Morph<'a>>>,
}

#[derive(Serialize)]
pub struct Layer<'a> {
    pub name: Name<'a>,
    pub state: Name<'a>,
    pub weight: f32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fade: Option<f32>,
    pub clips: Vec<Clip<'a>>,
}

#[derive(Serialize)]
pub struct Clip<'a> {
    pub state: Name<'a>,
    pub clip: u16,
    #[serde(skip)]
    pub name: Name<'a>,
    pub time: Seconds,
    pub weight: f32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frame: Option<u16>,
}

/// A clip of unknown duration can play for longer than an `f32` counts well.
#[derive(Clone, Copy, Serialize)]
#[serde(untagged)]
pub enum Seconds {
    Bounded(f32),
    Endless(f64),
}

#[derive(Serialize)]
pub struct Happening<'a> {
    pub kind: Kind,
    pub layer: Name<'a>,
    pub name: Name<'a>,
    /// An enter event has this key, which is null unless a transition led there.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub transition: Option<Option<u16>>,
    #[serde(flatten)]
    pub firing: Option<Firing<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Enter,
    Exit,
    Emit,
    Clip,
}

#[derive(Serialize)]
pub struct Firing<'a> {
    pub weight: f32,
    pub strength: f32,
    pub count: u32,
    pub state: Name<'a>,
    pub clip: u16,
}

#[derive(Serialize)]
pub struct Travel {
    pub t: [f32; 3],
    pub r: [f32; 4],
}

#[derive(Serialize)]
pub struct Joint<'a> {
    pub node: u32,
    pub name: Name<'a>,
    pub t: [f32; 3],
    pub r: [f32; 4],
    pub s: [f32; 3],
    pub model: [f32; 3],
}

#[derive(Serialize)]
pub struct Morph<'a> {
    pub node: u32,
    pub weights: &'a [f32],
}

/// A name, or `#index` if names were stripped.
#[derive(Clone, Copy)]
pub struct Name<'a> {
    text: Option<&'a str>,
    pub index: usize,
}

impl<'a> Name<'a> {
    pub fn of(machine: &Machine<'a>, id: impl Id, index: u16) -> Self {
        Self { text: machine.name(id), index: index.into() }
    }
}

/// For a terminal, where an empty name would leave a hole.
impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.text.filter(|text| !text.is_empty());
        f.pad(&text.map_or_else(|| format!("#{}", self.index), printable))
    }
}

impl Serialize for Name<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.text {
            Some(text) => serializer.serialize_str(text),
            None => serializer.collect_str(self),
        }
    }
}

impl<'a> Frame<'a> {
    pub fn new(view: View<'a>, events: &[Event], travel: RootMotion) -> Self {
        let machine = view.machine();
        Self {
            layers: view.layers().map(|it| layer(machine, it)).collect(),
            events: events.iter().filter_map(|&event| happening(machine, event)).collect(),
            root_motion: Travel { t: travel.translation, r: travel.rotation },
            pose: None,
            morphs: None,
        }
    }

    pub fn add_pose(&mut self, clips: &ClipSet<'a>, pose: &'a [f32]) -> Result<(), Error> {
        let mut model = vec![[0.0; 16]; clips.joint_count()];
        clips.local_to_model(pose, &mut model)?;
        let joint = |index| {
            let local = clips.joint(pose, index)?;
            let [.., x, y, z, _] = model[index];
            Ok(Joint {
                node: clips.node(index).ok_or(Error::BadId)?,
                name: Name { text: clips.joint_name(index), index },
                t: local.translation,
                r: local.rotation,
                s: local.scale,
                model: [x, y, z],
            })
        };
        self.pose = Some((0..clips.joint_count()).map(joint).collect::<Result<_, _>>()?);
        let (weights, morphs) = (clips.morph_weights(pose)?, clips.morph_nodes());
        let morphs = morphs.map(|it| Morph { node: it.node, weights: &weights[it.weights] });
        self.morphs = Some(morphs.collect());
        Ok(())
    }
}

fn layer<'a>(machine: &Machine<'a>, layer: LayerView<'a>) -> Layer<'a> {
    Layer {
        name: Name::of(machine, layer.id(), layer.id().index()),
        state: Name::of(machine, layer.state(), layer.state().index()),
        weight: layer.weight(),
        fade: layer.fade_progress(),
        clips: layer.clips().map(|playing| clip(machine, playing)).collect(),
    }
}

fn clip<'a>(machine: &Machine<'a>, playing: PlayingClip) -> Clip<'a> {
    let (state, clip) = (playing.state(), playing.clip());
    Clip {
        state: Name::of(machine, state, state.index()),
        clip: clip.index(),
        name: Name::of(machine, clip, clip.index()),
        time: match machine.duration(clip) {
            Some(_) => Seconds::Bounded(playing.time()),
            None => Seconds::Endless(playing.precise_time()),
        },
        weight: playing.weight(),
        frame: playing.frame(),
    }
}

fn happening<'a>(machine: &Machine<'a>, event: Event) -> Option<Happening<'a>> {
    let state_name = |id: bitanim::StateId| Name::of(machine, id, id.index());
    let event_name = |id: bitanim::EventId| Name::of(machine, id, id.index());
    let (kind, layer, name, firing): (_, LayerId, _, _) = match event {
        Event::Enter { layer, state, .. } => (Kind::Enter, layer, state_name(state), None),
        Event::Exit { layer, state, .. } => (Kind::Exit, layer, state_name(state), None),
        Event::Emit { layer, event, .. } => (Kind::Emit, layer, event_name(event), None),
        Event::Clip { layer, state, clip, event, weight, strength, count, .. } => {
            let firing =
                Firing { weight, strength, count, state: state_name(state), clip: clip.index() };
            (Kind::Clip, layer, event_name(event), Some(firing))
        }
        _ => return None,
    };
    let transition =
        if let Event::Enter { transition, .. } = event { Some(transition) } else { None };
    Some(Happening {
        kind,
        layer: Name::of(machine, layer, layer.index()),
        name,
        transition,
        firing,
    })
}
