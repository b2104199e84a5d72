//! Where a clip takes the body.

use std::f32::consts::TAU;

use glam::{Mat4, Quat, Vec2, Vec3, Vec3Swizzles};

use super::anatomy::position;
use super::recording::Recording;

/// A body that ends nearer its start than this share of its size has only shifted its weight.
const SHIFT: f32 = 0.1;
/// The same for a turn, in degrees.
const GLANCE: f32 = 20.0;

#[derive(Default)]
pub struct Travel {
    /// From the first frame to the last, in model space.
    pub offset: Vec3,
    /// About +Y.
    pub degrees: f32,
    /// Over the ground, for each second or so. There are none if it stays on the spot.
    pub velocities: Vec<Vec2>,
    /// The place in the trunk of the topmost joint that travels or turns, if the body does.
    pub carrier: Option<usize>,
}

impl Travel {
    /// `body` is the place in the trunk of the joint that stands for the whole.
    pub fn new(recording: &Recording, body: usize, size: f32) -> Self {
        let path = &recording.trunk[body];
        let (offset, degrees) = (offset(path), turn(path));
        let (level, is_turning) = (offset.xz().length(), degrees.abs() > GLANCE);
        let carries = |path: &Vec<Mat4>| {
            if level > SHIFT * size {
                self::offset(path).xz().length() > level / 2.0
            } else {
                is_turning && turn(path).abs() > degrees.abs() / 2.0
            }
        };

        let legs = (recording.seconds as usize).clamp(1, recording.steps);
        let place = |leg: usize| position(&path[leg * recording.steps / legs]).xz();
        let strays = |distance| (1..=legs).any(|leg| place(leg).distance(place(0)) > distance);
        let velocity = |leg| (place(leg + 1) - place(leg)) * legs as f32 / recording.seconds;
        let is_moving = level > SHIFT * size || strays(size);
        let velocities = (0..legs).filter(|_| is_moving).map(velocity).collect();
        Self { offset, degrees, velocities, carrier: recording.trunk.iter().position(carries) }
    }

    /// The mean speed over ground that moves at `ground`.
    pub fn speed_over(&self, ground: Vec2) -> f32 {
        let total: f32 = self.velocities.iter().map(|velocity| velocity.distance(ground)).sum();
        if self.velocities.is_empty() {
            ground.length()
        } else {
            total / self.velocities.len() as f32
        }
    }
}

fn offset(path: &[Mat4]) -> Vec3 {
    position(&path[path.len() - 1]) - position(&path[0])
}

/// The ends give the angle, and the way between them the whole turns.
fn turn(path: &[Mat4]) -> f32 {
    let rotations: Vec<_> = path.iter().map(|it| it.to_scale_rotation_translation().1).collect();
    let yaw = |from: Quat, to: Quat| {
        let change = to * from.conjugate();
        // A joint that is scaled to nothing faces no way.
        Some(2.0 * (change.y / change.w).atan()).filter(|it| it.is_finite()).unwrap_or_default()
    };
    let rough: f32 = rotations.windows(2).map(|pair| yaw(pair[0], pair[1])).sum();
    let exact = yaw(rotations[0], rotations[rotations.len() - 1]);
    (exact + TAU * ((rough - exact) / TAU).round()).to_degrees()
}
