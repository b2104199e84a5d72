//! Splits the root motion joint's animation into the character's travel and what stays in the pose.
//!
//! Both are measured from the clip's first frame, so a clip that starts turned or off-centre keeps
//! that in its pose. The joint's ancestors count as they are in that frame.

use super::Rig;
use super::travel::Travel;
use crate::pose::{Pin, Transform, floor, quat};
use crate::table::binding::{Axes, Root, cross, dot};
use crate::table::prepared::{RootKey, RootTrack};
use crate::table::record::Record;

type KeyBytes = [u8; RootKey::SIZE];

/// The root motion joint in one clip.
#[derive(Clone, Copy)]
pub(super) struct Track<'r> {
    rig: &'r Rig<'r>,
    clip: usize,
    axes: Axes,
    head: RootTrack,
    /// None in a blob that was not prepared.
    keys: &'r [KeyBytes],
}

/// The joint's offset from its first frame, and some multiple of the yaw that leaves the pose.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    offset: [f32; 3],
    yaw: [f32; 2],
}

impl Rig<'_> {
    /// Most clips play on the spot, and then there is nothing to split.
    #[inline]
    pub(super) fn moves_root(&self, clip: u16) -> bool {
        self.binding.moves_root.at(clip) != 0
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn track(&self, clip: u16) -> Track<'_> {
        let clip = usize::from(clip);
        let (head, keys) =
            self.prepared.track(clip).unwrap_or_else(|| (self.measure_head(clip), &[]));
        let axes = self.root_axes.get(clip).unwrap_or(Axes::LEVEL);
        Track { rig: self, clip, axes, head, keys }
    }

    /// What is left of the joint's motion at `time`, once the character has made its move.
    #[inline(never)]
    pub(super) fn pin(&self, clip: u16, time: f32) -> Pin {
        self.track(clip).pin(time)
    }

    #[cold]
    #[inline(never)]
    fn measure_head(&self, clip: usize) -> RootTrack {
        let root = self.binding.root_in(clip);
        first_frame(
            &root,
            &self.clips.sample_joint(clip, 0.0, root.joint.into()).unwrap_or_default(),
        )
    }

    #[cold]
    #[inline(never)]
    fn measure_key(&self, clip: usize, time: f32) -> RootKey {
        let root = self.binding.root_in(clip);
        let joint =
            |time| self.clips.sample_joint(clip, time, root.joint.into()).unwrap_or_default();
        key(&root, &joint(0.0), &joint(time))
    }
}

impl Track<'_> {
    /// Where the joint is at `time`.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn spot(&self, time: f32) -> Spot {
        let RootKey { offset, yaw, .. } = self.key(time);
        Spot { offset, yaw: if self.axes.contains(Axes::YAW) { yaw } else { [0.0, 1.0] } }
    }

    /// The move of the character that carries the joint from one spot to another.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn travel(&self, from: &Spot, to: &Spot) -> Travel {
        let back = Travel::turn(-from.yaw[0], from.yaw[1]);
        let [x, y, z] = add_scaled(to.offset, from.offset, -1.0);
        let (x, z) = back.turned(self.taken(Axes::X, x), self.taken(Axes::Z, z));
        let yaw = back.turn_by(Travel::turn(to.yaw[0], to.yaw[1]));
        let [start_x, start_z] = self.head.start;
        let (swung_x, swung_z) = yaw.turned(start_x, start_z);
        Travel {
            x: x + (start_x - swung_x),
            y: self.taken(Axes::Y, y),
            z: z + (start_z - swung_z),
            ..yaw
        }
    }

    #[inline(always)]
    fn pin(&self, time: f32) -> Pin {
        let Root { joint, to_x, to_y, to_z, rise, yaw_axis, .. } =
            self.rig.binding.root_in(self.clip);
        let Spot { offset: [x, y, z], yaw: [sine, cosine] } = self.spot(time);
        let yaw = Travel::turn(sine, cosine);
        let mut translation = add_scaled(self.head.first, rise, y - self.taken(Axes::Y, y));
        if !self.axes.contains(Axes::X | Axes::Z) {
            let (x, z) =
                yaw.inverse().turned(x - self.taken(Axes::X, x), z - self.taken(Axes::Z, z));
            let (along_x, along_z) = (cross(to_y, to_z), cross(to_x, to_y));
            let volume = dot(to_x, along_x);
            if volume.is_normal() {
                translation =
                    add_scaled(add_scaled(translation, along_x, x / volume), along_z, z / volume);
            }
        }
        let [i, j, k] = add_scaled([0.0; 3], yaw_axis, -yaw.sine);
        Pin { joint: joint.into(), turn: [i, j, k, yaw.cosine], translation }
    }

    #[inline]
    fn taken(&self, axis: Axes, offset: f32) -> f32 {
        if self.axes.contains(axis) { offset } else { 0.0 }
    }

    #[inline(always)]
    fn key(&self, time: f32) -> RootKey {
        self.between_keys(time).unwrap_or_else(|| self.rig.measure_key(self.clip, time))
    }

    #[inline(always)]
    fn between_keys(&self, time: f32) -> Option<RootKey> {
        let pair = |index: usize| self.keys.get(index..index.wrapping_add(2))?.first_chunk::<2>();
        let time_of = |key: &KeyBytes| RootKey::read(key).time;
        // Keys are most often even, and then the guess is right.
        let guess = pair(floor(time * self.head.rate) as usize);
        let [from, to] = match guess {
            Some(pair @ [from, to]) if time_of(from) <= time && time <= time_of(to) => pair,
            _ => pair(search(self.keys, time))?,
        };
        let (from, to) = (RootKey::read(from), RootKey::read(to));
        let along = if time < to.time { (time - from.time) / (to.time - from.time) } else { 1.0 };
        let lerp = |from: f32, to: f32| from + (to - from) * along;
        let ([x, y, z], [sine, cosine]) = (from.offset, from.yaw);
        Some(RootKey {
            time,
            offset: [lerp(x, to.offset[0]), lerp(y, to.offset[1]), lerp(z, to.offset[2])],
            yaw: [lerp(sine, to.yaw[0]), lerp(cosine, to.yaw[1])],
        })
    }
}

/// The last key that is not after `time`, but for the very last.
#[cold]
#[inline(never)]
fn search(keys: &[KeyBytes], time: f32) -> usize {
    let inner = keys.get(1..keys.len().saturating_sub(1)).unwrap_or_default();
    inner.partition_point(|key| RootKey::read(key).time <= time)
}

/// The head of a track that has no keys.
pub(crate) fn first_frame(root: &Root, first: &Transform) -> RootTrack {
    let at = first.translation;
    let start = [dot(root.to_x, at) + root.origin[0], dot(root.to_z, at) + root.origin[2]];
    RootTrack { first: at, start, ..RootTrack::default() }
}

/// A key, but for its time.
pub(crate) fn key(root: &Root, first: &Transform, now: &Transform) -> RootKey {
    let moved = add_scaled(now.translation, first.translation, -1.0);
    let [x, y, z, w] = quat::multiply(now.rotation, quat::conjugate(first.rotation));
    let offset = [dot(root.to_x, moved), dot(root.to_y, moved), dot(root.to_z, moved)];
    RootKey { time: 0.0, offset, yaw: [dot(root.yaw_axis, [x, y, z]), w] }
}

#[inline]
fn add_scaled(a: [f32; 3], b: [f32; 3], scale: f32) -> [f32; 3] {
    [a[0] + b[0] * scale, a[1] + b[1] * scale, a[2] + b[2] * scale]
}
