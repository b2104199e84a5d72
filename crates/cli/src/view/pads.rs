//! Each blend space of a definition, for the page to draw as a pad.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use bitanim::compile::Compiler;
use bitanim::definition::{
    Blend1d, Blend2d, BlendMode, BlendPoint, Builder, Clip, Definition, Parameter, State,
};
use bitanim::{Instance, SharedMachine, View};
use serde::Serialize;

use super::blends::{Blends, Mix};
use super::layers::Layer;

/// A pad's background is sampled at this many places across, and as many down.
const FIELD_CELLS: usize = 48;

#[derive(Serialize)]
pub struct Pad {
    /// That of the named blend, or of the state that has it.
    name: String,
    /// One parameter, or two.
    axes: Vec<String>,
    mode: BlendMode,
    points: Vec<Point>,
    /// The corners of what the page shows.
    bounds: [[f32; 2]; 2],
    /// The states that play it, at any depth, each after its layer.
    states: Vec<[usize; 2]>,
    /// The names of all the clips and blends in it, at any depth.
    contents: BTreeSet<String>,
    #[serde(skip)]
    probe: OnceLock<Option<SharedMachine>>,
}

#[derive(Serialize)]
struct Point {
    clip: String,
    at: [f32; 2],
    speed: f32,
    sync: bool,
}

/// Where a blend is now.
#[derive(Serialize)]
pub struct Reading {
    /// After smoothing.
    at: [f32; 2],
    weights: Vec<f32>,
}

/// Those of named blends, and then those of states.
pub fn pads(definition: &Definition, layers: &[Layer]) -> Vec<Pad> {
    let blends = Blends::new(definition);
    let pad = |name: &str, mix| Pad::new(name, mix, blends.inside(mix));
    let mut named: Vec<_> =
        definition.blends.iter().filter_map(|blend| pad(&blend.name, blend.into())).collect();
    let mut own = Vec::new();
    for (layer, Layer { written, .. }) in layers.iter().enumerate() {
        for (index, state) in written.states.iter().enumerate() {
            let played = blends.played_by(state);
            for pad in named.iter_mut().filter(|pad| played.contains(&pad.name)) {
                pad.states.push([layer, index]);
            }
            let states = vec![[layer, index]];
            own.extend(pad(&state.name, state.into()).map(|pad| Pad { states, ..pad }));
        }
    }
    named.into_iter().chain(own).collect()
}

impl Pad {
    fn new(name: &str, mix: Mix, contents: BTreeSet<String>) -> Option<Self> {
        let (axes, mode, points): (_, _, Vec<_>) = match mix {
            Mix::Line(Blend1d { param, mode, points, .. }) => {
                let points = points.iter().map(|it| Point::new(it, [it.at, 0.0]));
                (vec![param.clone()], *mode, points.collect())
            }
            Mix::Plane(Blend2d { x, y, mode, points, .. }) => {
                let points = points.iter().map(|it| Point::new(it, it.at.into()));
                (vec![x.clone(), y.clone()], *mode, points.collect())
            }
            _ => return None,
        };
        let (name, bounds) = (name.to_owned(), bounds(&points, mode));
        let (states, probe) = Default::default();
        Some(Self { name, axes, mode, points, bounds, states, contents, probe })
    }

    pub fn read(&self, view: View) -> Option<Reading> {
        let mut at = [0.0; 2];
        for (value, axis) in at.iter_mut().zip(&self.axes) {
            *value = view.smoothed(axis.as_str()).ok()?;
        }
        Some(Reading { at, weights: self.weights(at)? })
    }

    /// The weights all over its bounds, in rows from the top down.
    pub fn field(&self) -> Option<Vec<Vec<Vec<f32>>>> {
        let [[left, bottom], [right, top]] = self.bounds;
        let cells = |from: f32, to: f32, count: usize| {
            (0..count).map(move |cell| from + (to - from) * (cell as f32 + 0.5) / count as f32)
        };
        let row = |y| cells(left, right, FIELD_CELLS).map(|x| self.weights([x, y])).collect();
        cells(top, bottom, if self.axes.len() == 2 { FIELD_CELLS } else { 1 }).map(row).collect()
    }

    /// Each point's weight. The runtime says only what each clip weighs, and points may share a
    /// clip or hold a blend. So this asks a machine whose one state has a clip for each point.
    fn weights(&self, [x, y]: [f32; 2]) -> Option<Vec<f32>> {
        let machine = self.probe.get_or_init(|| self.compile_probe()).as_ref()?.machine();
        let mut instance =
            Instance::with_storage(machine, vec![0; machine.instance_words()]).ok()?;
        let mut control = instance.control(machine).ok()?;
        control.set_float("x", x).and(control.set_float("y", y)).ok()?;
        instance.tick(machine, 0.0, &mut ()).ok()?;
        let mut weights = vec![0.0; self.points.len()];
        for clip in instance.view(machine).ok()?.base().clips() {
            weights[usize::from(clip.clip().index())] += clip.weight();
        }
        Some(weights)
    }

    fn compile_probe(&self) -> Option<SharedMachine> {
        let points =
            || self.points.iter().enumerate().map(|(index, it)| (index.to_string(), it.at));
        let mut state = State::new("Probe");
        if self.axes.len() == 2 {
            let plane = Blend2d::new("x", "y", points().map(|(clip, at)| (clip, at.into())));
            state.blend_2d = Some(plane.mode(self.mode));
        } else {
            let line = Blend1d::new("x", points().map(|(clip, [x, _])| (clip, x)));
            state.blend_1d = Some(line.mode(self.mode));
        }
        let clips = points().map(|(clip, _)| Clip::new(clip).duration(1.0));
        let mut probe = clips.fold(Definition::builder(), Builder::clip).state(state).build();
        probe.parameters = ["x", "y"].map(|name| Parameter::float(name, 0.0)).into();
        SharedMachine::load(Compiler::new(&probe).compile().ok()?.into_blob()).ok()
    }
}

impl Point {
    fn new<At>(point: &BlendPoint<At>, at: [f32; 2]) -> Self {
        Self { clip: point.clip.clone(), at, speed: point.speed, sync: point.sync }
    }
}

/// The points with a margin. Directions need the origin in view, and the same scale both ways.
fn bounds(points: &[Point], mode: BlendMode) -> [[f32; 2]; 2] {
    let origin = (mode == BlendMode::Directional).then_some([0.0; 2]);
    let places = || points.iter().map(|point| point.at).chain(origin);
    let corner = |pick: fn(f32, f32) -> f32| {
        places().reduce(|a, b| [pick(a[0], b[0]), pick(a[1], b[1])]).unwrap_or_default()
    };
    let (low, high) = (corner(f32::min), corner(f32::max));
    let spans = [high[0] - low[0], high[1] - low[1]];
    let widest = Some(spans[0].max(spans[1])).filter(|&span| span > 0.0).unwrap_or(1.0);
    let is_square = |span: f32| origin.is_some() || span == 0.0 || span > widest / 3.0;
    let reach = spans.map(|span| 0.64 * if is_square(span) { widest } else { span });
    [-1.0, 1.0]
        .map(|side| [0, 1].map(|axis| f32::midpoint(low[axis], high[axis]) + side * reach[axis]))
}
