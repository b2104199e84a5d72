//! A clip, sampled evenly from its first key to its last.

use glam::{Mat4, Vec3};

use super::anatomy::{Anatomy, model_space};
use super::feet::Foot;
use super::jolt::TICK;

/// A sprinter's foot is down for a twelfth of a second.
const RATE: f32 = 2.0 / TICK;
const FEWEST_STEPS: usize = 60;
/// Ten minutes at 30 Hz. A longer clip is sampled more coarsely.
const MOST_STEPS: usize = 18_000;

pub struct Recording {
    pub seconds: f32,
    /// The intervals between samples. Each path has one sample more.
    pub steps: usize,
    /// The model-space path of each joint of the trunk.
    pub trunk: Vec<Vec<Mat4>>,
    /// The path of each point of each foot.
    pub feet: Vec<Vec<Vec<Vec3>>>,
}

impl Recording {
    pub fn new(anatomy: &Anatomy, trunk: &[usize], feet: &[Foot], clip: usize) -> Self {
        let clips = &anatomy.clips;
        let start = clips.start(clip).unwrap_or_default();
        let seconds = clips.duration(clip).unwrap_or_default() - start;
        let steps = ((seconds * RATE).round() as usize).clamp(FEWEST_STEPS, MOST_STEPS);
        let mut recording = Self {
            seconds,
            steps,
            trunk: vec![Vec::new(); trunk.len()],
            feet: feet.iter().map(|foot| vec![Vec::new(); foot.points.len()]).collect(),
        };
        let mut pose = vec![0.0; clips.pose_len()];
        for step in 0..=steps {
            let time = start + seconds * (step as f32 / steps as f32);
            clips.sample(&mut pose, clip, time).expect("the clip is of this set");
            let model = model_space(clips, &pose);
            for (path, &joint) in recording.trunk.iter_mut().zip(trunk) {
                path.push(model[joint]);
            }
            let points = feet.iter().flat_map(|foot| &foot.points);
            for (path, point) in recording.feet.iter_mut().flatten().zip(points) {
                path.push(model[point.joint].transform_point3(point.offset));
            }
        }
        recording
    }

    /// The seconds between samples.
    pub fn interval(&self) -> f32 {
        self.seconds / self.steps as f32
    }
}
