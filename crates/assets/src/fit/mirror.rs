//! Swaps left and right, on any rig whose joints come in pairs. It works key by key, so nothing is
//! sampled again.

use std::collections::{BTreeMap, BTreeSet};

use bitanim::definition::source::{Animation, Interpolation, Joint, Target, Track};
use glam::{DQuat, DVec3, Quat, Vec3};

use super::math::{degrees_apart, degrees_between, half_turn, snap, square_turns};
use super::parts::Tree;
use super::pose::{Local, Pose};
use super::tracks::{CHANNELS, channel, held_at_rest, stays_at_rest};

/// How to mirror the clips of one rig.
#[derive(Debug)]
pub(crate) struct Mirror {
    joints: Vec<Joint>,
    /// A joint in the middle is its own twin. One that only one limb has is left as it is.
    twins: Vec<Option<usize>>,
    /// From each twin's space to its joint's, but for a reflection through the origin.
    turns: Vec<DQuat>,
    /// The same, for model space.
    across: DQuat,
    /// Whether the rest pose is its own mirror image, rather than a frame of some motion.
    is_even: bool,
    rest: Pose,
}

impl Mirror {
    /// `None` if no joints make a pair.
    pub fn new(joints: &[Joint], known: &BTreeMap<String, usize>) -> Option<Self> {
        let tree = Tree::new(joints, known);
        let twins = twins(&tree);
        let is_left = |&joint: &usize| tree.labels[joint].side == Some(0);
        let pairs = tree.all().filter(is_left).filter_map(|left| Some([left, twins[left]?]));
        let pairs: Vec<_> = pairs.filter(|[left, right]| left != right).collect();
        if pairs.is_empty() {
            return None;
        }
        let rest = Pose::rest(joints);
        let even = even_plane(&rest, &pairs);
        let normal = even.unwrap_or_else(|| snap(sideways(&rest, &pairs), 90.0));
        let (across, is_even) = (half_turn(normal), even.is_some());
        let (joints, turns) = (joints.to_vec(), Vec::new());
        let mut mirror = Self { joints, twins, turns, across, is_even, rest };
        let bound = Pose::bound(tree.joints);
        let bound_plane = even_plane(&bound, &pairs).filter(|_| !is_even).map(half_turn);
        for joint in tree.all() {
            let twin = mirror.twins[joint].unwrap_or(joint);
            let turn = match bound_plane.filter(|_| tree.joints[joint].inverse_bind.is_some()) {
                Some(across) => bound.rotation(joint).inverse() * across * bound.rotation(twin),
                None => mirror.turn_at_rest(&tree, joint, twin),
            };
            mirror.turns.push(turn);
        }
        Some(mirror)
    }

    fn turn_above(&self, joint: usize) -> DQuat {
        self.joints[joint].parent.map_or(self.across, |parent| self.turns[parent])
    }

    fn turn_at_rest(&self, tree: &Tree, joint: usize, twin: usize) -> DQuat {
        let [own, its] = [joint, twin].map(|it| self.rest.locals[it]);
        let [own, its] = [own, its].map(|local| local.rotation * local.flip());
        let guess = own.inverse() * self.turn_above(joint) * its;
        if self.is_even {
            return guess;
        }
        // The pose spoils the guess. But riggers give twins axes that are parallel, and the bones
        // that hang from them say which.
        let carries_bones = |turn: &DQuat| {
            tree.children[joint].iter().all(|&child| {
                let bone = |joint: usize| self.rest.locals[joint].translation;
                let is_bone =
                    tree.labels[child].bone().is_some() && tree.labels[joint].bone().is_some();
                self.twins[child].filter(|_| is_bone).is_none_or(|twin| {
                    degrees_between(self.reflect(child, *turn, bone(twin)), bone(child)) < 20.0
                })
            })
        };
        let is_own_inverse = |turn: &DQuat| degrees_apart(*turn, turn.inverse()) < 1.0;
        let mut turns = square_turns(guess).into_iter().filter(is_own_inverse);
        turns.find(carries_bones).unwrap_or(guess)
    }

    /// A vector in the space of the parent of the joint's twin, in that of its own parent.
    fn reflect(&self, joint: usize, turn: DQuat, vector: DVec3) -> DVec3 {
        let is_inside_out = |joint: usize| {
            self.rest.frame(self.joints[joint].parent).matrix.matrix3.determinant() < 0.0
        };
        let twin = self.twins[joint].unwrap_or(joint);
        turn * if is_inside_out(joint) == is_inside_out(twin) { -vector } else { vector }
    }

    pub fn apply(&self, clip: &Animation) -> Animation {
        let mut tracks: Vec<_> = clip.tracks.iter().map(|track| self.track(track)).collect();
        if !self.is_even {
            // What the clip leaves at rest has to change sides too.
            let keyed: BTreeSet<_> = clip.tracks.iter().map(|track| track.target).collect();
            for (index, joint) in self.joints.iter().enumerate() {
                let idle =
                    CHANNELS.map(|it| it(index)).into_iter().filter(|it| !keyed.contains(it));
                let held =
                    idle.map(|target| self.track(&held_at_rest(joint, target, clip.start())));
                let twin = &self.joints[self.twins[index].unwrap_or(index)];
                tracks.extend(held.filter(|track| !stays_at_rest(track, twin)));
            }
        }
        Animation::new(&clip.name, tracks)
    }

    /// What a track becomes on its joint's twin.
    fn track(&self, track: &Track) -> Track {
        let mut track = track.clone();
        let Some((kind, from)) = channel(track.target) else { return track };
        let Some(to) = self.twins[from] else { return track };
        let (above, own) = (self.turn_above(to), self.turns[to]);
        let [old, new]: [Local; 2] = [from, to].map(|joint| self.rest.locals[joint]);
        track.target = kind(to);
        match track.target {
            Target::Rotation(_) => {
                let after = old.flip() * own.inverse() * new.flip().inverse();
                for key in track.values.as_chunks_mut().0 {
                    *key = (above * Quat::from_array(*key).as_dquat() * after).as_quat().to_array();
                }
            }
            Target::Translation(_) => {
                // Each side keeps its own bone lengths.
                let shift = new.translation - self.reflect(to, above, old.translation);
                let is_spline = track.interpolation == Interpolation::CubicSpline;
                for (at, key) in track.values.as_chunks_mut().0.iter_mut().enumerate() {
                    let moved = self.reflect(to, above, Vec3::from_array(*key).as_dvec3());
                    let shifts = self.is_even && (!is_spline || at % 3 == 1);
                    *key = if shifts { moved + shift } else { moved }.as_vec3().to_array();
                }
            }
            _ => {
                let lanes = DVec3::AXES.map(|axis| (own.inverse() * axis).abs().max_position());
                for key in track.values.as_chunks_mut::<3>().0 {
                    let sign = |lane: usize| (new.scale[lane] * old.scale[lanes[lane]]).signum();
                    *key = [0, 1, 2].map(|lane| key[lanes[lane]] * sign(lane) as f32);
                }
            }
        }
        track
    }
}

/// Pairs joints from the top down, so that twins have twins for parents.
fn twins(tree: &Tree) -> Vec<Option<usize>> {
    let roots: Vec<_> = tree.all().filter(|&joint| tree.joints[joint].parent.is_none()).collect();
    let mut twins = vec![None; tree.joints.len()];
    let mut families = vec![[&roots, &roots]];
    while let Some([own, others]) = families.pop() {
        let is_middle = own == others;
        for likeness in 0..3 {
            for &joint in own {
                let label = &tree.labels[joint];
                let is_twin = |&&other: &&usize| {
                    let its = &tree.labels[other];
                    let is_alike = match likeness {
                        0 => (&its.stem, &its.numbers) == (&label.stem, &label.numbers),
                        1 => its.stem == label.stem,
                        _ => its.kind.is_some() && its.kind == label.kind,
                    };
                    let is_opposite = its.side == label.side.map(|side| 1 - side);
                    twins[other].is_none() && is_opposite && is_alike
                };
                let seeks = twins[joint].is_none() && (label.side.is_some() || !is_middle);
                if let Some(&twin) = others.iter().filter(|_| seeks).find(is_twin) {
                    (twins[joint], twins[twin]) = (Some(twin), Some(joint));
                    families.push([&tree.children[joint], &tree.children[twin]]);
                }
            }
        }
        for &joint in own.iter().filter(|_| is_middle) {
            if twins[joint].is_none() {
                twins[joint] = Some(joint);
                families.push([&tree.children[joint], &tree.children[joint]]);
            }
        }
    }
    twins
}

/// From right to left, on the whole.
fn sideways(pose: &Pose, pairs: &[[usize; 2]]) -> DVec3 {
    let spans = pairs.iter().map(|&[left, right]| pose.offset(right, left));
    let size = spans.clone().map(DVec3::length).fold(1e-30, f64::max);
    // Hands and feet swing about, and the pairs near the middle do not.
    spans.map(|across| across / (across.length_squared() + 0.01 * size * size)).sum()
}

/// The normal of the plane that mirrors the pose, if one does.
fn even_plane(pose: &Pose, pairs: &[[usize; 2]]) -> Option<DVec3> {
    let normal = snap(sideways(pose, pairs), 3.0);
    let middle = pose.midpoint(pairs[0]);
    let (mut error, mut size) = (0.0, 0.0);
    for &[left, right] in pairs {
        let [left, right] = [left, right].map(|joint| pose.position(joint) - middle);
        error += left.distance(right - 2.0 * right.dot(normal) * normal);
        size += left.length();
    }
    (error <= 0.03 * size).then_some(normal)
}
