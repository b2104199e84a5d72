//! Writes blend spaces: their triangles, and how their clips' markers line up.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::clips::{ClipWriter, sorted_markers, spaced};
use super::layout::Layout;
use crate::compile::model::{BlendPoint, Model, Motion};
use crate::eval::playback::clock::{ONE, fixed, float};
use crate::eval::playback::markers::carry;
use crate::table::machine::{Cue, NONE, Point, Space, Triangle};
use crate::table::record::{Run, TableWriter};

#[derive(Default)]
pub(super) struct SpaceWriter {
    pub spaces: TableWriter<Space>,
    pub points: TableWriter<Point>,
    pub triangles: TableWriter<Triangle>,
    /// Knots and cues, by a clip, the clip that it is aligned with, and whether they loop.
    aligned: BTreeMap<(usize, usize, bool), (Run, Run)>,
}

impl SpaceWriter {
    pub fn new(model: &Model, layout: &Layout, clips: &mut ClipWriter) -> Self {
        let mut writer = Self::default();
        for state in &model.states {
            let Motion::Blend { x, y, ref points } = state.motion else { continue };
            let leader = clock_clip(clips, points);
            let mut align =
                |clip, leader| writer.align(model, clips, (clip, leader, state.looping));
            let knots = leader.map_or(Run::default(), |leader| align(leader, leader).0);
            let mut records = Vec::new();
            for &BlendPoint { clip, at: [x, y] } in points {
                let (knots, cues) = align(clip, leader.unwrap_or(clip));
                records.push(Point { x, y, clip: clip as u16, knots, cues });
            }
            // Where the markers already line up, a tick has nothing to align.
            let phases = |run| clips.knots.table().slice(run).iter();
            let is_aligned = records.iter().all(|point| phases(point.knots).eq(phases(knots)));
            let knots = if is_aligned { Run::default() } else { knots };
            let triangles = if y.is_some() { triangulate(points) } else { Vec::new() };
            writer.spaces.push(Space {
                x: layout.slot(Some(x)),
                y: layout.slot(y),
                points: writer.points.extend(records),
                triangles: writer.triangles.extend(triangles),
                clock_clip: leader.map_or(NONE, |clip| clip as u16),
                knots,
            });
        }
        writer
    }

    /// A clip's knots, and its cues at the leader's phases. A clip whose markers do not match
    /// takes the leader's knots, and so its phase.
    fn align(
        &mut self,
        model: &Model,
        clips: &mut ClipWriter,
        key: (usize, usize, bool),
    ) -> (Run, Run) {
        *self.aligned.entry(key).or_insert_with(|| {
            let (clip, leader, looping) = key;
            let (own, lead) = (clips.clips.table().at(clip), clips.clips.table().at(leader));
            let (own_knots, lead_knots) = if looping {
                (if own.gait == lead.gait { own.knots } else { lead.knots }, lead.knots)
            } else {
                // Played once, the clips also start and end together, so their order must match.
                let [own, lead] = [clip, leader].map(|clip| sorted_markers(&model.clips[clip]));
                let phases = if own.0 == lead.0 { &own.1 } else { &lead.1 };
                let mut pinned =
                    |phases: &[i64]| clips.knots.extend(spaced([&[0], phases, &[ONE]].concat()));
                (pinned(phases), pinned(&lead.1))
            };
            let [from, to] = [own_knots, lead_knots].map(|run| clips.knots.table().slice(run));
            if from.iter().eq(to.iter()) {
                return (own_knots, own.cues);
            }
            let moved = clips.cues.table().slice(own.cues).iter().map(|cue| {
                let phase = carry(fixed(cue.phase), from, to);
                Cue {
                    phase: float(if looping { phase & (ONE - 1) } else { phase.min(ONE) }),
                    ..cue
                }
            });
            (own_knots, clips.write_cues(moved.collect()))
        })
    }
}

/// The first clip of the gait that most points have.
fn clock_clip(clips: &ClipWriter, points: &[BlendPoint]) -> Option<usize> {
    let gait = |point: &BlendPoint| clips.clips.table().at(point.clip).gait;
    let marked = points.iter().filter(|point| gait(point) != NONE);
    let others =
        |point: &&BlendPoint| points.iter().filter(|other| gait(other) != gait(point)).count();
    marked.min_by_key(others).map(|point| point.clip)
}

/// The Delaunay triangles or, for points on a line, the stretches between neighbours.
fn triangulate(points: &[BlendPoint]) -> Vec<Triangle> {
    let place =
        |point: &BlendPoint| delaunator::Point { x: point.at[0].into(), y: point.at[1].into() };
    let mesh = delaunator::triangulate(&points.iter().map(place).collect::<Vec<_>>());
    let triangle = |mut corners: [usize; 3]| {
        corners.sort_unstable();
        let [a, b, c] = corners.map(|corner| corner as u8);
        Triangle { a, b, c }
    };
    let corners = mesh.triangles.as_chunks().0.iter().copied();
    let solid = corners.filter(|corners| !is_flat(corners.map(|corner| points[corner].at)));
    let triangles: Vec<_> = solid.map(triangle).collect();
    if !triangles.is_empty() {
        return triangles;
    }
    let along = |axis: usize| {
        let mut order: Vec<_> = (0..points.len()).collect();
        order.sort_by(|&a, &b| points[a].at[axis].total_cmp(&points[b].at[axis]));
        let span = order.last().map(|&last| points[last].at[axis] - points[order[0]].at[axis]);
        (span, order)
    };
    let (x, y) = (along(0), along(1));
    let order = if x.0 >= y.0 { x.1 } else { y.1 };
    order.array_windows().map(|&[a, b]| triangle([a, b, b])).collect()
}

/// Whether rounding its corners to floats could account for all of a triangle's area. Such a
/// sliver would blend the two ends of a line and pass over the point between them.
fn is_flat(corners: [[f32; 2]; 3]) -> bool {
    let [x, y] = [0, 1].map(|axis| corners.map(|corner| f64::from(corner[axis])));
    let area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0]);
    let size = |[a, b, c]: [f64; 3]| a.abs().max(b.abs()).max(c.abs());
    let span = |[a, b, c]: [f64; 3]| a.max(b).max(c) - a.min(b).min(c);
    area.abs() <= 4.0 * f64::from(f32::EPSILON) * (size(x) * span(y) + size(y) * span(x))
}
