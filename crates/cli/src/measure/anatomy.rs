//! A skeleton at rest: its size, and how its joints hang together.

use bitanim::pose::{ClipSet, Input};
use glam::{Mat4, Vec3};

pub struct Anatomy<'a> {
    pub clips: ClipSet<'a>,
    /// Each joint's model-space matrix.
    pub rest: Vec<Mat4>,
    /// How many joints each has below it, with itself.
    pub family: Vec<usize>,
    /// Whether clips move each joint, as far as a glance at them shows.
    pub is_moved: Vec<bool>,
    /// Whether each joint is in the largest tree that they animate.
    pub is_body: Vec<bool>,
    /// The corners of the box round that tree.
    pub bounds: [Vec3; 2],
    /// That box's longest side, or 1 if it has none.
    pub size: f32,
}

impl<'a> Anatomy<'a> {
    pub fn new(clips: &ClipSet<'a>) -> Self {
        let mut pose = vec![0.0; clips.pose_len()];
        clips.set(&mut pose, Input::Rest).expect("the pose is of the set's own length");
        let rest = model_space(clips, &pose);
        let (family, is_moved) = (totals(clips, |_| true), moved(clips));
        // Cameras, props and control rigs have trees of their own, and may be far away.
        let busy = totals(clips, |joint| is_moved[joint]);
        let root = (0..rest.len()).rev().max_by_key(|&joint| (busy[joint] > 1, family[joint]));
        let mut is_body = vec![false; rest.len()];
        for joint in 0..rest.len() {
            is_body[joint] = clips.parent(joint).map_or(Some(joint) == root, |it| is_body[it]);
        }
        let places =
            || rest.iter().zip(&is_body).filter(|(_, is)| **is).map(|(it, _)| position(it));
        let bounds = [Vec3::min, Vec3::max].map(|pick| places().reduce(pick).unwrap_or_default());
        let size = Some((bounds[1] - bounds[0]).max_element()).filter(|size| size.is_normal());
        Self { clips: *clips, rest, family, is_moved, is_body, bounds, size: size.unwrap_or(1.0) }
    }

    /// A joint, and then each one above it.
    pub fn lineage(&self, joint: usize) -> impl Iterator<Item = usize> + use<'_, 'a> {
        std::iter::successors(Some(joint), |&joint| self.clips.parent(joint))
    }

    /// The joints that carry most of the body, from the top down.
    pub fn trunk(&self) -> Vec<usize> {
        let joints = || (0..self.rest.len()).filter(|&joint| self.is_body[joint]);
        let count = joints().count();
        let last = joints().rfind(|&joint| 2 * self.family[joint] >= count);
        let mut trunk: Vec<_> = last.into_iter().flat_map(|joint| self.lineage(joint)).collect();
        trunk.reverse();
        trunk
    }

    /// The length in model space of one unit of a joint's translation.
    pub fn unit(&self, joint: usize) -> f32 {
        self.clips.parent(joint).map_or(1.0, |parent| self.rest[parent].x_axis.length())
    }
}

/// For each joint, how many count among it and those below it.
fn totals(clips: &ClipSet, counts: impl Fn(usize) -> bool) -> Vec<usize> {
    let mut totals: Vec<_> = (0..clips.joint_count()).map(|it| usize::from(counts(it))).collect();
    for joint in (0..totals.len()).rev() {
        if let Some(parent) = clips.parent(joint) {
            totals[parent] += totals[joint];
        }
    }
    totals
}

fn moved(clips: &ClipSet) -> Vec<bool> {
    const GLANCES: usize = 16;
    let some = || (0..clips.clip_count()).step_by(clips.clip_count().div_ceil(GLANCES).max(1));
    let moves = |clip, joint| {
        let at = |phase: f32| {
            clips.sample_joint(clip, phase * clips.duration(clip).unwrap_or_default(), joint)
        };
        at(0.3) != at(0.0) || at(0.7) != at(0.0)
    };
    (0..clips.joint_count()).map(|joint| some().any(|clip| moves(clip, joint))).collect()
}

/// Each joint's model-space matrix in a pose of those clips.
pub fn model_space(clips: &ClipSet, pose: &[f32]) -> Vec<Mat4> {
    let mut model = vec![[0.0; 16]; clips.joint_count()];
    clips.local_to_model(pose, &mut model).expect("the pose is of this skeleton");
    model.iter().map(Mat4::from_cols_array).collect()
}

pub fn position(matrix: &Mat4) -> Vec3 {
    matrix.w_axis.truncate()
}
