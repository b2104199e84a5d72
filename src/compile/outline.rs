//! What the compiler knows of a character, whether or not its clips are baked.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::definition::source::{Animation, Interpolation, Source, Target, Track};
use crate::pose::{ClipSet, Transform};

/// A skeleton and its clips. Names may be empty or repeat: the first wins.
pub(crate) struct Outline<'a> {
    pub clips: Vec<ClipOutline<'a>>,
    /// Each joint's name and parent. Parents come first.
    pub joints: Vec<(&'a str, Option<usize>)>,
    keys: Keys<'a>,
}

/// A clip's place on the timeline that [`ClipSet::sample`] takes.
#[derive(Clone, Copy)]
pub(crate) struct ClipOutline<'a> {
    pub name: &'a str,
    /// The time of its first key.
    pub start: f32,
    /// The time of its last key.
    pub end: f32,
}

enum Keys<'a> {
    Baked(Box<ClipSet<'a>>),
    Unbaked(&'a Source),
}

/// A clip's first frame or its last.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum End {
    First,
    Last,
}

impl<'a> Outline<'a> {
    pub fn of_baked(set: ClipSet<'a>) -> Self {
        let clip = |clip| ClipOutline {
            name: set.clip_name(clip).unwrap_or_default(),
            start: set.start(clip).unwrap_or_default(),
            end: set.duration(clip).unwrap_or_default(),
        };
        let joint = |joint| (set.joint_name(joint).unwrap_or_default(), set.parent(joint));
        Self {
            clips: (0..set.clip_count()).map(clip).collect(),
            joints: (0..set.joint_count()).map(joint).collect(),
            keys: Keys::Baked(Box::new(set)),
        }
    }

    /// `source` has passed the baker's checks.
    pub fn of_source(source: &'a Source) -> Self {
        let clip = |it: &'a Animation| ClipOutline {
            name: &it.name,
            start: it.start(),
            end: it.duration(),
        };
        Self {
            clips: source.clips.iter().map(clip).collect(),
            joints: source.joints.iter().map(|joint| (&*joint.name, joint.parent)).collect(),
            keys: Keys::Unbaked(source),
        }
    }

    /// The joint's parent, that one's parent, and so on.
    pub fn ancestors(&self, joint: usize) -> impl Iterator<Item = usize> {
        core::iter::successors(self.joints[joint].1, |&joint| self.joints[joint].1)
    }

    /// Each joint's local transform at rest.
    pub fn rest_pose(&self) -> Vec<Transform> {
        match &self.keys {
            Keys::Baked(set) => {
                (0..set.joint_count()).flat_map(|joint| set.rest_joint(joint)).collect()
            }
            Keys::Unbaked(source) => (source.joints.iter())
                .map(|it| Transform {
                    translation: it.translation,
                    rotation: unit(it.rotation),
                    scale: it.scale,
                })
                .collect(),
        }
    }

    /// Each joint's local transform at one end of a clip.
    pub fn pose_at(&self, clip: usize, end: End) -> Vec<Transform> {
        let source = match &self.keys {
            Keys::Unbaked(source) => source,
            Keys::Baked(set) => {
                let time = if end == End::First { 0.0 } else { self.clips[clip].end };
                let joints = 0..set.joint_count();
                return joints.flat_map(|joint| set.sample_joint(clip, time, joint)).collect();
            }
        };
        let mut pose = self.rest_pose();
        for track in &source.clips[clip].tracks {
            let key = if end == End::First { values(track).next() } else { values(track).last() };
            match (track.target, key) {
                (Target::Translation(joint), Some(&[x, y, z])) => {
                    pose[joint].translation = [x, y, z];
                }
                (Target::Rotation(joint), Some(&[x, y, z, w])) => {
                    pose[joint].rotation = unit([x, y, z, w]);
                }
                (Target::Scale(joint), Some(&[x, y, z])) => pose[joint].scale = [x, y, z],
                _ => {}
            }
        }
        pose
    }

    /// Whether nothing in a clip moves enough to be seen.
    pub fn holds_one_pose(&self, clip: usize) -> bool {
        let reach = self.rest_pose().into_iter().flat_map(|joint| joint.translation);
        let reach = reach.fold(1e-6, |most, part| part.abs().max(most));
        match &self.keys {
            Keys::Unbaked(source) => source.clips[clip].tracks.iter().all(|it| is_flat(it, reach)),
            Keys::Baked(set) => is_still(set, clip, self.clips[clip].end, reach),
        }
    }
}

/// A change too small to see, and larger than any that baking makes or hides: about half a degree,
/// or this share of a scale, a morph weight or the longest bone.
const UNSEEN: f32 = 0.004;

fn are_close(a: &[f32], b: &[f32], unit: f32) -> bool {
    a.iter().zip(b).all(|(a, b)| (a - b).abs() <= UNSEEN * unit)
}

fn is_same_turn(a: [f32; 4], b: [f32; 4]) -> bool {
    are_close(&a, &b, 1.0) || are_close(&a, &b.map(|part| -part), 1.0)
}

fn unit(rotation: [f32; 4]) -> [f32; 4] {
    let length = libm::sqrtf(rotation.iter().map(|part| part * part).sum());
    rotation.map(|part| part / length)
}

/// Each key: its value and, in a spline, a tangent on either side.
fn keys(track: &Track) -> impl Iterator<Item = &[f32]> {
    track.values.chunks((track.values.len() / track.times.len()).max(1))
}

fn values(track: &Track) -> impl Iterator<Item = &[f32]> {
    let is_spline = track.interpolation == Interpolation::CubicSpline;
    keys(track).map(move |key| if is_spline { &key[key.len() / 3..key.len() / 3 * 2] } else { key })
}

fn is_flat(track: &Track, reach: f32) -> bool {
    /// The most that a tangent of 1 lifts a spline, over one second between keys.
    const LIFT: f32 = 4.0 / 27.0;
    let scale = if matches!(track.target, Target::Translation(_)) { reach } else { 1.0 };
    let Some(first) = values(track).next() else { return true };
    let is_first = |value: &[f32]| match (track.target, first.try_into(), value.try_into()) {
        (Target::Rotation(_), Ok(first), Ok(value)) => is_same_turn(unit(first), unit(value)),
        _ => are_close(first, value, scale),
    };
    let spans = track.times.array_windows().map(|[from, to]| to - from);
    let mut pieces = keys(track).zip(keys(track).skip(1)).zip(spans);
    let is_level = |((from, to), span): ((&[f32], &[f32]), f32)| {
        let mut tangents = from[from.len() / 3 * 2..].iter().chain(&to[..to.len() / 3]);
        tangents.all(|slope| (slope * span * LIFT).abs() <= UNSEEN * scale)
    };
    values(track).all(is_first)
        && (track.interpolation != Interpolation::CubicSpline || pieces.all(is_level))
}

fn is_still(set: &ClipSet, clip: usize, end: f32, reach: f32) -> bool {
    /// Looks at the clip, for each second and in all.
    const RATE: f32 = 120.0;
    const MOST: usize = 4096;
    let sample = |time| {
        let mut pose = alloc::vec![0.0; set.pose_len()];
        set.sample(&mut pose, clip, time).ok()?;
        let joints: Vec<_> = (0..set.joint_count()).flat_map(|it| set.joint(&pose, it)).collect();
        Some((joints, set.morph_weights(&pose).ok()?.to_vec()))
    };
    let Some((first, first_weights)) = sample(0.0) else { return false };
    let looks = ((end * RATE) as usize).clamp(1, MOST);
    (1..=looks).all(|look| {
        sample(end * look as f32 / looks as f32).is_some_and(|(joints, weights)| {
            are_close(&first_weights, &weights, 1.0)
                && first.iter().zip(joints).all(|(a, b)| {
                    are_close(&a.translation, &b.translation, reach)
                        && is_same_turn(a.rotation, b.rotation)
                        && are_close(&a.scale, &b.scale, 1.0)
                })
        })
    })
}
