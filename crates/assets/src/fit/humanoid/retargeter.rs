//! Samples a library's clip, and keys the character's.

use bitanim::definition::source::{Animation, Interpolation, Target, Track};
use glam::{DQuat, DVec3};

use super::links::Links;
use super::solve::{Goal, Solver};
use super::stance::Stance;
use crate::fit::keys::width;
use crate::fit::math::{about, twist};
use crate::fit::parts::lineage;
use crate::fit::pose::{Local, Pose};
use crate::fit::tracks::{keep_span, stays_at_rest};

/// Keys that are further apart than this many seconds get more between them.
const LONGEST_STEP: f32 = 1.0 / 20.0;
/// Tracks whose keys do not line up are sampled no more often than this.
const SHORTEST_STEP: f32 = 1.0 / 250.0;

#[derive(Debug)]
pub(in crate::fit) struct Retargeter {
    pub own: Stance,
    pub its: Stance,
    pub links: Links,
}

/// A joint above the character's hips that takes the travel, and where the library has that.
#[derive(Clone, Copy)]
enum Carrier {
    Root { joint: usize, from: usize },
    Hips { joint: usize, turns: bool },
}

impl Retargeter {
    /// `root_motion` is the character's joint whose travel the host is told of.
    pub fn apply(&self, clip: &Animation, root_motion: Option<usize>) -> Animation {
        let Self { own, its, links } = self;
        let (solver, joints) = (Solver { own, its, links }, &own.body.joints);
        let times = sample_times(clip);
        let pose_at = |time| Pose::at(&its.body.joints, clip, time);
        let first = pose_at(clip.start());
        let carrier = self.carrier(clip, root_motion);
        let goals_at = |pose: &Pose| {
            let mut goals = solver.goals(pose);
            if let Some(carrier) = carrier {
                let (joint, goal) = self.carry(carrier, solver.scale(), &first, pose);
                goals[joint] = goal;
            }
            goals
        };

        let asked = goals_at(&first);
        let moves = self.moves(&asked);
        let turned =
            (0..joints.len()).filter(|&it| asked[it].bearing.is_some()).map(Target::Rotation);
        let moved = (0..joints.len()).filter(|&it| moves[it]).map(Target::Translation);
        let empty = |target| Track::new(target, Interpolation::Linear, Vec::new(), Vec::new());
        let mut tracks: Vec<_> = turned.chain(moved).map(empty).collect();
        for &time in &times {
            let locals = solver.pose(&goals_at(&pose_at(time)), &moves);
            tracks.iter_mut().for_each(|track| push_key(track, time, &locals));
        }
        tracks.retain(|track| match track.target {
            Target::Rotation(joint) | Target::Translation(joint) => {
                !stays_at_rest(track, &joints[joint])
            }
            _ => true,
        });
        let mut fitted = Animation::new(&clip.name, tracks);
        keep_span(&mut fitted, [clip.start(), clip.duration()], &joints[0]);
        fitted
    }

    fn carrier(&self, clip: &Animation, root_motion: Option<usize>) -> Option<Carrier> {
        let Self { own, its, .. } = self;
        let is_over_hips =
            |&joint: &usize| lineage(&own.body.joints, own.body.hips).any(|it| it == joint);
        let asked = root_motion.filter(is_over_hips);
        let joint = asked.or(own.body.parts.root).filter(|&joint| joint != own.body.hips)?;
        let ends = [clip.start(), clip.duration()].map(|it| Pose::at(&its.body.joints, clip, it));
        let travels = |joint| {
            let [from, to] = ends.each_ref().map(|pose| its.place(pose, joint).with_y(0.0));
            from.distance(to) > 0.25 * its.leg_length
        };
        // A body that ends up lying down has no heading to speak of.
        let turns = |joint| {
            let turn = self.turn(joint, &ends[0], &ends[1]);
            (turn * DVec3::Y).y > 0.7 && twist(turn, DVec3::Y).abs() > 25.0_f64.to_radians()
        };
        let (hips, from) = (its.body.hips, its.body.parts.root);
        let goes = |joint| travels(joint) || turns(joint);
        if asked.is_some() && goes(hips) && !from.is_some_and(goes) {
            return Some(Carrier::Hips { joint, turns: turns(hips) });
        }
        Some(Carrier::Root { joint, from: from? })
    }

    /// How far one of the library's joints turns between two poses.
    fn turn(&self, joint: usize, from: &Pose, to: &Pose) -> DQuat {
        self.its.bearing(to, joint) * self.its.bearing(from, joint).inverse()
    }

    /// The carrier starts where it is at rest, and the hips make up the difference.
    fn carry(&self, carrier: Carrier, scale: f64, first: &Pose, now: &Pose) -> (usize, Goal) {
        let Self { own, its, .. } = self;
        let travel = |from| (its.place(now, from) - its.place(first, from)) * scale;
        let (joint, travel, turn) = match carrier {
            Carrier::Root { joint, from } => (joint, travel(from), self.turn(from, first, now)),
            Carrier::Hips { joint, turns } => {
                let yaw = twist(self.turn(its.body.hips, first, now), DVec3::Y);
                let turn = about(DVec3::Y, if turns { yaw } else { 0.0 });
                (joint, travel(its.body.hips).with_y(0.0), turn)
            }
        };
        let rest = Pose::rest(&own.body.joints[..=joint]);
        let (bearing, place) = (turn * own.bearing(&rest, joint), own.place(&rest, joint) + travel);
        (joint, Goal { bearing: Some(bearing), place: Some(place) })
    }

    /// The joints whose translation is keyed: those that travel, and those that a rig does not hang
    /// from their anchors, such as the feet of one that was made for IK.
    fn moves(&self, goals: &[Goal]) -> Vec<bool> {
        let joints = &self.own.body.joints;
        let mut moves: Vec<_> = goals.iter().map(|goal| goal.place.is_some()).collect();
        for link in self.links.list.iter().filter(|link| link.anchor.is_some()) {
            let parent = lineage(joints, link.joint).skip(1).find(|&it| goals[it].place.is_some());
            moves[link.joint] = parent != link.anchor;
        }
        moves
    }
}

fn push_key(track: &mut Track, time: f32, locals: &[Local]) {
    track.times.push(time);
    match track.target {
        Target::Rotation(joint) => track.values.extend(locals[joint].rotation.as_quat().to_array()),
        Target::Translation(joint) => {
            track.values.extend(locals[joint].translation.as_vec3().to_array())
        }
        _ => {}
    }
}

/// The times of the clip's keys, and on both sides of its jumps, with no long gaps.
fn sample_times(clip: &Animation) -> Vec<f32> {
    let mut keys: Vec<(f32, bool)> = Vec::new();
    let mut last_times: &[f32] = &[];
    for track in &clip.tracks {
        if track.times != last_times {
            keys.extend(track.times.iter().map(|&time| (time, false)));
            last_times = &track.times;
        }
        let value = |key: usize| &track.values[key * width(track)..][..width(track)];
        let jumps = (1..track.times.len()).filter(|&key| match track.interpolation {
            Interpolation::Step => {
                value(key).iter().zip(value(key - 1)).any(|(a, b)| (a - b).abs() > 1e-4)
            }
            _ => track.times[key] == track.times[key - 1],
        });
        let sides = jumps.flat_map(|key| [track.times[key].next_down(), track.times[key]]);
        keys.extend(sides.map(|time| (time, true)));
    }
    keys.push((clip.duration(), true));
    keys.sort_by(|a, b| a.0.total_cmp(&b.0));

    let mut times = vec![clip.start()];
    for (time, is_needed) in keys {
        let last = times[times.len() - 1];
        let gap = time - last;
        if gap > SHORTEST_STEP || (is_needed && gap > 0.0) {
            let steps = if gap > LONGEST_STEP { libm::roundf(gap * 30.0) as usize } else { 1 };
            times.extend((1..steps).map(|step| last + gap * step as f32 / steps as f32));
            times.push(time);
        }
    }
    times
}
