//! The joints, in metres. The character faces +Z with Y up, so its left is +X.

use crate::math::{Vector, sub};

pub const ROOT: usize = 0;
pub const HIPS: usize = 1;
pub const SPINE: usize = 2;
pub const CHEST: usize = 3;
pub const NECK: usize = 4;
pub const HEAD: usize = 5;

/// The length of a thigh, and of a shin.
pub const LEG_BONE: f32 = 0.41;
/// The ends of a sole, from its ankle.
pub const HEEL: Vector = [0.0, -0.09, -0.07];
pub const TOE: Vector = [0.0, -0.09, 0.17];

pub struct Joint {
    pub name: &'static str,
    pub parent: Option<usize>,
    /// In model space. At rest no joint is turned, and the arms hang down.
    pub position: Vector,
}

const fn joint(name: &'static str, parent: usize, x: f32, y: f32) -> Joint {
    Joint { name, parent: Some(parent), position: [x, y, 0.0] }
}

pub const JOINTS: [Joint; 18] = [
    Joint { name: "Root", parent: None, position: [0.0; 3] },
    joint("Hips", ROOT, 0.0, 0.95),
    joint("Spine", HIPS, 0.0, 1.05),
    joint("Chest", SPINE, 0.0, 1.21),
    joint("Neck", CHEST, 0.0, 1.43),
    joint("Head", NECK, 0.0, 1.5),
    joint("LeftArm", CHEST, 0.225, 1.37),
    joint("LeftForearm", LEFT.arm, 0.225, 1.11),
    joint("LeftHand", LEFT.arm + 1, 0.225, 0.88),
    joint("RightArm", CHEST, -0.225, 1.37),
    joint("RightForearm", RIGHT.arm, -0.225, 1.11),
    joint("RightHand", RIGHT.arm + 1, -0.225, 0.88),
    joint("LeftLeg", HIPS, 0.09, 0.91),
    joint("LeftShin", LEFT.leg, 0.09, 0.5),
    joint("LeftFoot", LEFT.leg + 1, 0.09, 0.09),
    joint("RightLeg", HIPS, -0.09, 0.91),
    joint("RightShin", RIGHT.leg, -0.09, 0.5),
    joint("RightFoot", RIGHT.leg + 1, -0.09, 0.09),
];

/// Half of the body. Each limb is three joints in a row.
#[derive(Clone, Copy)]
pub struct Side {
    /// The sign of x on this side.
    pub outward: f32,
    pub arm: usize,
    pub leg: usize,
}

pub const LEFT: Side = Side { outward: 1.0, arm: 6, leg: 12 };
pub const RIGHT: Side = Side { outward: -1.0, arm: 9, leg: 15 };
pub const SIDES: [Side; 2] = [LEFT, RIGHT];

/// A joint's rest position, from its parent.
pub fn offset(joint: usize) -> Vector {
    let Joint { parent, position, .. } = JOINTS[joint];
    sub(position, parent.map_or([0.0; 3], |parent| JOINTS[parent].position))
}
