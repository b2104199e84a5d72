//! A definition with its names resolved to indices and its values checked.
//!
//! The lints read it, and the table is written from it. Lists keep the definition's order.

use alloc::vec::Vec;
use core::ops::Range;

use super::Place;
use crate::definition::{BlendMode, Curve, LayerBlend, LayerSpace, Lifetime, RootAxis};

/// A whole machine, within every limit.
#[derive(Debug, Default)]
pub(crate) struct Model<'a> {
    pub edition: u8,
    /// The declared ones first, then the others by first use.
    pub parameters: Vec<Parameter<'a>>,
    pub clips: Vec<Clip<'a>>,
    /// The named ones first, then those that states write out.
    pub blends: Vec<Blend>,
    pub layers: Vec<Layer<'a>>,
    /// Every layer's states, end to end.
    pub states: Vec<State<'a>>,
    /// Every layer's groups, end to end.
    pub groups: Vec<Group>,
    /// The edges that two or more layers name, by first appearance.
    pub edges: Vec<&'a str>,
    /// The names that clips and `Emit` report.
    pub events: Vec<&'a str>,
    pub guards: Vec<&'a str>,
    /// The root motion joint, if there is a skeleton to find it in.
    pub root_joint: Option<usize>,
    pub root_axes: Option<&'a [RootAxis]>,
}

#[derive(Debug)]
pub(crate) struct Parameter<'a> {
    pub name: &'a str,
    pub kind: ParameterKind,
    /// A float's half-life, or zero.
    pub smoothing: f32,
    /// Where it is declared or, failing that, first used.
    pub place: Place,
}

/// A parameter's type, with its default or its lifetime.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ParameterKind {
    Float(f32),
    Int(i32),
    Bool(bool),
    Trigger(Lifetime),
}

#[derive(Debug, Default)]
pub(crate) struct Clip<'a> {
    /// Empty for a clip that is known only by its index.
    pub name: &'a str,
    /// Where its phase 0 lies on the timeline that is sampled. In edition 1, that is zero.
    pub start: f32,
    /// From there.
    pub duration: Option<f32>,
    pub frames: Option<u16>,
    /// The phase at which each frame ends, if they are uneven.
    pub frame_ends: Vec<f32>,
    pub root_axes: Option<&'a [RootAxis]>,
    pub events: Vec<Event>,
    /// A name and a phase.
    pub markers: Vec<(&'a str, f32)>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Event {
    /// An index into [`Model::events`].
    pub name: usize,
    pub phase: f32,
    pub min_strength: f32,
    pub when_leaving: bool,
}

#[derive(Debug)]
pub(crate) struct Layer<'a> {
    pub name: &'a str,
    /// Its part of [`Model::states`].
    pub states: Range<usize>,
    pub initial: usize,
    pub transitions: Vec<Transition>,
    pub weight: f32,
    pub weight_parameter: Option<usize>,
    pub blend: LayerBlend,
    pub space: LayerSpace,
    /// A weight for each joint, if the layer has a mask and there is a skeleton.
    pub mask: Option<Vec<f32>>,
}

#[derive(Debug)]
pub(crate) struct State<'a> {
    pub name: &'a str,
    pub motion: Motion,
    pub speed: f32,
    pub speed_parameter: Option<usize>,
    pub phase_parameter: Option<usize>,
    pub offset_parameter: Option<usize>,
    pub looping: bool,
    pub reference: Option<usize>,
    pub on_enter: Vec<Action>,
    pub on_exit: Vec<Action>,
}

/// What a state, or a blend's point, plays.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Motion {
    Nothing,
    Clip(usize),
    Blend(usize),
}

/// A blend space or a `select`.
#[derive(Debug, Default)]
pub(crate) struct Blend {
    /// None for a `select`, whose `x` is an int and whose points are its options.
    pub mode: Option<BlendMode>,
    pub x: usize,
    /// In one dimension there is none, and each point's is zero.
    pub y: Option<usize>,
    /// At least one. A space's are distinct.
    pub points: Vec<BlendPoint>,
    pub size: TreeSize,
}

/// A blend with all those below it. One that is named twice counts twice.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct TreeSize {
    pub depth: usize,
    pub blends: usize,
    pub points: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct BlendPoint {
    pub plays: Motion,
    pub at: [f32; 2],
    pub speed: f32,
    pub sync: bool,
}

#[derive(Debug)]
pub(crate) struct Group {
    /// Its states at any depth, as rising ranges that do not touch.
    pub members: Vec<Range<usize>>,
}

/// Some states of one layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum States {
    One(usize),
    Group(usize),
    /// Every state of the layer with this index.
    Layer(usize),
}

impl Model<'_> {
    /// Every clip that may play, in the order written and maybe more than once.
    pub fn clips_of(&self, motion: Motion) -> Vec<usize> {
        match motion {
            Motion::Nothing => Vec::new(),
            Motion::Clip(clip) => Vec::from([clip]),
            Motion::Blend(blend) => {
                self.blends[blend].points.iter().flat_map(|it| self.clips_of(it.plays)).collect()
            }
        }
    }

    /// The states meant, as rising ranges.
    pub fn ranges(&self, states: States) -> impl Iterator<Item = Range<usize>> {
        let (one, many) = match states {
            States::One(state) => (Some(state..state + 1), &[][..]),
            States::Group(group) => (None, &self.groups[group].members[..]),
            States::Layer(layer) => (Some(self.layers[layer].states.clone()), &[][..]),
        };
        one.into_iter().chain(many.iter().cloned())
    }
}

#[derive(Debug)]
pub(crate) struct Transition {
    pub from: States,
    pub to: usize,
    /// `from` is `"*"` or a group, and leaves out `to`.
    pub skips_destination: bool,
    pub condition: Formula,
    pub priority: u8,
    /// Zero for a cut.
    pub seconds: f32,
    pub curve: Curve,
    pub interruptible: bool,
    pub offset: f32,
    pub sync: bool,
    /// An index into [`Model::edges`]. An edge that one layer alone names is no edge.
    pub edge: Option<usize>,
    pub actions: Vec<Action>,
    pub release_entry: bool,
    /// The first flag that it lists directly, and the value that it asks of it.
    pub entry_flag: Option<(usize, bool)>,
}

/// A condition with every `Not` pushed down to the tests.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Formula {
    /// The test gives this answer.
    Is(Test, bool),
    /// True when empty.
    All(Vec<Formula>),
    /// False when empty.
    Any(Vec<Formula>),
}

impl Formula {
    /// Calls `visit` with each test, in the order written.
    pub fn for_each_test(&self, visit: &mut impl FnMut(Test)) {
        match self {
            Self::Is(test, _) => visit(*test),
            Self::All(parts) | Self::Any(parts) => {
                parts.iter().for_each(|part| part.for_each_test(visit));
            }
        }
    }
}

/// One question. A leading `usize` is a parameter, except in `Guard`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Test {
    /// A bool is set, or a trigger is pending.
    Flag(usize),
    FloatAbove(usize, f32),
    FloatBelow(usize, f32),
    IntEquals(usize, i32),
    IntAbove(usize, i32),
    IntBelow(usize, i32),
    Finished,
    PlayedAtLeast(f32),
    InStateFor(f32),
    PhaseBetween(f32, f32),
    InState {
        layer: usize,
        states: States,
    },
    Guard(usize),
}

/// A leading `usize` is a parameter, except in `Emit`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Action {
    Emit(usize),
    SetBool(usize, bool),
    SetInt(usize, i32),
    SetFloat(usize, f32),
}
