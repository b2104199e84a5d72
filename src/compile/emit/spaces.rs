//! Writes each state's tree of blends. A named blend is written out again in each tree that has it,
//! since its speed and its markers' alignment depend on the tree.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::alignment::{Aligner, Leaf};
use super::clips::ClipWriter;
use super::layout::Layout;
use super::triangles::triangulate;
use crate::compile::model::{Blend, BlendPoint, Model, Motion};
use crate::definition::BlendMode;
use crate::eval::playback::bands::polar;
use crate::table::machine::{Branch, BranchFlags, Fork, ForkFlags, NONE, Point, Space, Triangle};
use crate::table::record::{Run, TableWriter};

pub(super) struct SpaceWriter<'w> {
    pub spaces: TableWriter<Space>,
    pub points: TableWriter<Point>,
    pub triangles: TableWriter<Triangle>,
    pub forks: TableWriter<Fork>,
    pub branches: TableWriter<Branch>,
    /// Format 1's tables say all that there is to say.
    pub is_flat: bool,
    /// Each state's first space, or `NONE`.
    pub roots: Vec<u16>,
    pub aligner: Aligner<'w>,
    model: &'w Model<'w>,
    layout: &'w Layout,
    /// The parameters of the tree being written, in the order that an entry holds them.
    inputs: Vec<usize>,
}

/// What a blend inherits from those above it.
#[derive(Clone, Copy)]
struct Path {
    looping: bool,
    speed: f32,
    sync: bool,
    /// None while there are only `select`s above. Then the clip whose phase the clock is, if any.
    leader: Option<Option<usize>>,
}

impl Path {
    fn through(self, point: &BlendPoint) -> Self {
        Self { speed: self.speed * point.speed, sync: self.sync && point.sync, ..self }
    }

    fn leaf(self, clip: usize) -> Leaf {
        Leaf { clip, backwards: self.speed < 0.0 }
    }
}

impl<'w> SpaceWriter<'w> {
    pub fn new(model: &'w Model, layout: &'w Layout, clips: ClipWriter) -> Self {
        let (spaces, points, triangles, forks, branches, roots, inputs) = Default::default();
        let aligner = Aligner::new(model, clips);
        let mut writer = Self {
            spaces,
            points,
            triangles,
            forks,
            branches,
            is_flat: true,
            roots,
            aligner,
            model,
            layout,
            inputs,
        };
        let mut written = BTreeMap::new();
        for state in &model.states {
            let looping = state.looping && state.phase_parameter.is_none();
            let root = match state.motion {
                Motion::Blend(blend) => *written.entry((blend, looping)).or_insert_with(|| {
                    writer.inputs.clear();
                    writer.write(
                        &model.blends[blend],
                        Path { looping, speed: 1.0, sync: true, leader: None },
                    )
                }),
                _ => NONE,
            };
            writer.roots.push(root);
        }
        writer
    }

    /// Writes a blend and then those below it, and gives its index.
    fn write(&mut self, blend: &Blend, mut path: Path) -> u16 {
        let (model, index) = (self.model, self.spaces.table().len() as u16);
        let (mut clock_clip, mut knots) = (None, Run::default());
        if blend.mode.is_some() && path.leader.is_none() {
            let mut leaves = Vec::new();
            self.gather_synced(blend, path, &mut leaves);
            (clock_clip, knots) = self.aligner.clock(&leaves, path.looping);
            path.leader = Some(clock_clip);
        }

        let (mut points, mut next_space) = (Vec::new(), index + 1);
        for point in &blend.points {
            points.push(self.point(point, path.through(point), next_space));
            if let Motion::Blend(inner) = point.plays {
                next_space += model.blends[inner].size.blends as u16;
            }
        }
        let has_triangles = blend.y.is_some() && blend.mode == Some(BlendMode::Triangles);
        self.spaces.push(Space {
            x: self.layout.slot(Some(blend.x)),
            y: self.layout.slot(blend.y),
            points: self.points.extend(points),
            triangles: self.triangles.extend(if has_triangles {
                triangulate(&blend.points)
            } else {
                Vec::new()
            }),
            clock_clip: clock_clip.map_or(NONE, |clip| clip as u16),
            knots,
        });
        self.write_fork(blend);

        for point in &blend.points {
            if let Motion::Blend(inner) = point.plays {
                self.write(&model.blends[inner], path.through(point));
            }
        }
        index
    }

    fn write_fork(&mut self, blend: &Blend) {
        let mut flags = ForkFlags::empty();
        flags.set(ForkFlags::SELECT, blend.mode.is_none());
        let inputs = [self.input(blend.x), blend.y.map_or(0, |y| self.input(y))];
        let (spaces, points) = (blend.size.blends as u16, blend.size.points as u16);
        self.forks.push(Fork {
            mode: blend.mode.unwrap_or_default(),
            flags,
            inputs,
            spaces,
            points,
        });
        self.is_flat &= blend.mode == Some(BlendMode::Triangles) && spaces == 1;
    }

    fn input(&mut self, parameter: usize) -> u8 {
        if !self.inputs.contains(&parameter) {
            self.inputs.push(parameter);
        }
        self.inputs.iter().take_while(|&&other| other != parameter).count() as u8
    }

    /// Writes a point's branch, and gives its record. `space` is where a blend that it names will be.
    fn point(&mut self, point: &BlendPoint, path: Path, space: u16) -> Point {
        let ([x, y], [radius, angle]) = (point.at, polar(point.at));
        let mut flags = BranchFlags::empty();
        flags.set(BranchFlags::OWN_TIME, !path.sync);
        self.is_flat &= path.sync && path.speed == 1.0;
        let space = if matches!(point.plays, Motion::Blend(_)) { space } else { NONE };
        self.branches.push(Branch { space, flags, speed: path.speed, radius, angle });

        let Motion::Clip(clip) = point.plays else {
            return Point { x, y, clip: NONE, ..Point::default() };
        };
        let (knots, cues) = match path.sync {
            true => self.aligner.align(path.leaf(clip), path.leader.flatten(), path.looping),
            false => (Run::default(), self.aligner.clips.clips.table().at(clip).cues),
        };
        Point { x, y, clip: clip as u16, knots, cues }
    }

    /// The clips below a blend that share its phase.
    fn gather_synced(&self, blend: &Blend, path: Path, leaves: &mut Vec<Leaf>) {
        for point in blend.points.iter().filter(|point| point.sync) {
            match point.plays {
                Motion::Nothing => {}
                Motion::Clip(clip) => leaves.push(path.through(point).leaf(clip)),
                Motion::Blend(inner) => {
                    self.gather_synced(&self.model.blends[inner], path.through(point), leaves)
                }
            }
        }
    }
}
