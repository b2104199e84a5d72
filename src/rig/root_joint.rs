//! Splits the root motion joint's animation into the character's travel and what stays in the pose.
//!
//! Both are measured from the clip's first frame, so a clip that starts turned or off-centre keeps
//! that in its pose. The joint's ancestors count as they are in that frame.

use super::travel::Travel;
use crate::Error;
use crate::eval::playback::playing::{Part, Playing, Position};
use crate::pose::{ClipSet, Transform, quat};
use crate::table::binding::{Root, dot};
use crate::table::record::Table;

#[derive(Clone, Copy)]
pub(super) struct RootJoint<'r> {
    pub root: &'r Root,
    /// For each clip, unless `root` serves them all.
    pub by_clip: Table<'r, Root>,
    pub moves: Table<'r, u8>,
    pub clips: &'r ClipSet<'r>,
}

impl RootJoint<'_> {
    pub fn index(self) -> usize {
        self.root.joint.into()
    }

    /// Most clips play on the spot, and then there is nothing to split.
    pub fn moves_in(self, clip: usize) -> bool {
        self.moves.at(clip) != 0
    }

    pub fn read(self, pose: &[f32]) -> Result<Transform, Error> {
        self.clips.joint(pose, self.index())
    }

    /// Redoes the joint in a pose that a clip was just mixed into, with that clip's travel left
    /// out. `before` is the joint before the mix, unless the clip replaced it.
    pub fn write_in_place(
        self,
        pose: &mut [f32],
        before: Option<Transform>,
        clip: usize,
        time: f32,
        weight: f32,
    ) -> Result<(), Error> {
        let (first, now) = (self.sample(clip, 0.0)?, self.sample(clip, time)?);
        if now == first {
            return Ok(());
        }
        let Root { to_y, rise, yaw_axis: axis @ [x, y, z], .. } = self.root_in(clip);
        let Travel { sine, cosine, .. } = yaw(axis, first, now);
        let risen = dot(to_y, now.translation) - dot(to_y, first.translation);
        let in_place = Transform {
            translation: add_scaled(first.translation, rise, risen),
            rotation: quat::multiply([-x * sine, -y * sine, -z * sine, cosine], now.rotation),
            scale: now.scale,
        };
        self.clips.set_joint(
            pose,
            self.index(),
            before.map_or(in_place, |before| mix(before, in_place, weight)),
        )
    }

    /// One clip's travel between two positions of its entry, which may be cycles apart.
    pub fn travel(
        self,
        playing: &Playing,
        part: &Part,
        from: Position,
        to: Position,
    ) -> Result<Travel, Error> {
        let (clip, (from, to)) =
            (part.clip.into(), (playing.place(part, from), playing.place(part, to)));
        let (root, first) = (self.root_in(clip), self.sample(clip, 0.0)?);
        let since_first =
            |time| Ok(between(&root, first, self.sample(clip, playing.seconds(part, time))?));
        let mut travel = since_first(from.1)?.inverse();
        if to.0 != from.0 {
            travel =
                travel.then(since_first(part.clock.length)?.repeated(to.0.wrapping_sub(from.0)));
        }
        Ok(travel.then(since_first(to.1)?))
    }

    fn root_in(self, clip: usize) -> Root {
        self.by_clip.get(clip).unwrap_or(*self.root)
    }

    fn sample(self, clip: usize, time: f32) -> Result<Transform, Error> {
        self.clips.sample_joint(clip, time, self.index())
    }
}

/// The move of the character that carries the joint from over `first` to over `now`.
fn between(root: &Root, first: Transform, now: Transform) -> Travel {
    let Root { to_x, to_z, origin, yaw_axis, .. } = *root;
    let level = |at: [f32; 3]| (dot(to_x, at) + origin[0], dot(to_z, at) + origin[2]);
    let (yaw, start, end) =
        (yaw(yaw_axis, first, now), level(first.translation), level(now.translation));
    let swung = yaw.turned(start.0, start.1);
    Travel { x: end.0 - swung.0, z: end.1 - swung.1, ..yaw }
}

fn yaw(axis: [f32; 3], first: Transform, now: Transform) -> Travel {
    if now.rotation == first.rotation {
        return Travel::NONE;
    }
    let [x, y, z, w] = quat::multiply(now.rotation, quat::conjugate(first.rotation));
    Travel::turn(dot(axis, [x, y, z]), w)
}

fn add_scaled(a: [f32; 3], b: [f32; 3], scale: f32) -> [f32; 3] {
    [a[0] + b[0] * scale, a[1] + b[1] * scale, a[2] + b[2] * scale]
}

fn mix(from: Transform, to: Transform, weight: f32) -> Transform {
    let lerp = |from, to| add_scaled(from, add_scaled(to, from, -1.0), weight);
    Transform {
        translation: lerp(from.translation, to.translation),
        rotation: quat::mix(from.rotation, to.rotation, weight),
        scale: lerp(from.scale, to.scale),
    }
}
