//! The clips. Each is a function from a phase to a pose.

use crate::gait::{BACKPEDAL, RUN, SIDESTEP, WALK};
use crate::math::{add, cosine, sine};
use crate::pose::{Foot, Pose};

pub struct Clip {
    pub name: &'static str,
    pub seconds: f32,
    pub keys_per_second: f32,
    pub pose: fn(f32) -> Pose,
}

const fn slow(name: &'static str, seconds: f32, pose: fn(f32) -> Pose) -> Clip {
    Clip { name, seconds, keys_per_second: 10.0, pose }
}

const fn steady(name: &'static str, seconds: f32, pose: fn(f32) -> Pose) -> Clip {
    Clip { name, seconds, keys_per_second: 30.0, pose }
}

const fn quick(name: &'static str, seconds: f32, pose: fn(f32) -> Pose) -> Clip {
    Clip { name, seconds, keys_per_second: 60.0, pose }
}

pub const ALL: [Clip; 13] = [
    slow("idle", 3.0, idle),
    quick("walk", WALK.seconds, |phase| WALK.pose(phase)),
    quick("run", RUN.seconds, |phase| RUN.pose(phase)),
    quick("jump", 1.0, jump),
    quick("attack", 0.9, attack),
    slow("crouch", 2.0, crouch),
    quick("punch", 0.5, punch),
    slow("breathe", 1.6, breathe),
    quick("dash", 0.8, dash),
    steady("backpedal", BACKPEDAL.seconds, |phase| BACKPEDAL.backwards(phase)),
    steady("strafe_left", SIDESTEP.seconds, |phase| SIDESTEP.sideways(1.0, phase)),
    steady("strafe_right", SIDESTEP.seconds, |phase| SIDESTEP.sideways(-1.0, phase)),
    slow("aim", 2.0, aim),
];

const LEFT_FOOT: Foot = [0.12, 0.06, 0.0, 0.0];
const RIGHT_FOOT: Foot = [0.12, -0.08, 0.0, 0.0];

/// Every one-shot starts and ends here.
const STAND: Pose = Pose {
    travel: 0.0,
    hips: [0.0, -0.009, 0.0],
    pelvis: [0.0, -5.0, 0.0],
    torso: [1.0, 2.0, 0.0],
    gaze: [0.0; 3],
    arms: [[-4.0, 9.0, 0.0, 16.0, 0.0], [-4.0, 10.0, 8.0, 20.0, 40.0]],
    feet: [LEFT_FOOT, RIGHT_FOOT],
};

/// Knees bent, about to spring or just landed.
const COILED: Pose = Pose {
    hips: [0.0, -0.24, -0.09],
    pelvis: [22.0, -5.0, 0.0],
    torso: [18.0, 2.0, 0.0],
    gaze: [10.0, 0.0, 0.0],
    arms: [[-35.0, 16.0, 0.0, 25.0, 0.0], [-35.0, 20.0, 0.0, 30.0, 10.0]],
    ..STAND
};

/// Both feet of the standing pose, moved forwards, lifted and pitched.
fn feet(left: [f32; 3], right: [f32; 3]) -> [Foot; 2] {
    [(LEFT_FOOT, left), (RIGHT_FOOT, right)]
        .map(|([x, z, ..], [forwards, lift, pitch])| [x, z + forwards, lift, pitch])
}

/// Shifts the weight from foot to foot, and looks about.
fn alive(mut pose: Pose, phase: f32) -> Pose {
    let (sway, breath) = (sine(phase), 1.0 - cosine(2.0 * phase));
    pose.hips = add(pose.hips, [0.018 * sway, -0.005 * breath, 0.0]);
    pose.pelvis[2] += 1.5 * sway;
    pose.torso = add(pose.torso, [1.2 * breath, 2.0 * sway, -2.5 * sway]);
    pose.gaze[1] += 14.0 * sway;
    for [_, spread, _, elbow, _] in &mut pose.arms {
        *spread += breath;
        *elbow += 2.5 * breath;
    }
    pose
}

fn idle(phase: f32) -> Pose {
    alive(STAND, phase)
}

fn crouch(phase: f32) -> Pose {
    let low = Pose {
        hips: [0.0, -0.42, -0.1],
        pelvis: [20.0, -10.0, 0.0],
        torso: [20.0, 6.0, 0.0],
        arms: [[42.0, 14.0, -12.0, 62.0, 0.0], [25.0, 26.0, 12.0, 78.0, 35.0]],
        feet: [[0.15, 0.12, 0.0, 0.0], [0.15, -0.24, 0.0, 38.0]],
        ..STAND
    };
    alive(low, phase)
}

/// For an additive layer: a deep breath, whose first frame is the zero pose.
fn breathe(phase: f32) -> Pose {
    let (mut pose, full) = (STAND, (1.0 - cosine(phase)) / 2.0);
    pose.torso[0] -= 9.0 * full;
    pose.gaze[0] -= 7.0 * full;
    for [swing, spread, ..] in &mut pose.arms {
        *swing -= 8.0 * full;
        *spread += 6.0 * full;
    }
    pose
}

/// The sword held out straight ahead, for a layer over any gait.
fn aim(phase: f32) -> Pose {
    let guard = [30.0, 14.0 + 2.0 * sine(phase), -20.0, 100.0, 0.0];
    Pose {
        pelvis: [0.0; 3],
        torso: [0.0, 20.0, 0.0],
        arms: [guard, [85.0, 0.0, 20.0, 5.0, 90.0]],
        ..STAND
    }
}

fn jump(phase: f32) -> Pose {
    let stretched = |height, swing, lift| Pose {
        hips: [0.0, height, 0.0],
        arms: [[swing, 25.0, 0.0, 35.0, 0.0], [0.8 * swing, 32.0, 0.0, 35.0, 50.0]],
        feet: feet([0.0, lift, 32.0], [0.0, lift, 36.0]),
        ..STAND
    };
    let top = Pose {
        hips: [0.0, 0.52, 0.0],
        torso: [6.0, 2.0, 0.0],
        gaze: [-8.0, 0.0, 0.0],
        arms: [[135.0, 35.0, 0.0, 25.0, 0.0], [110.0, 45.0, 0.0, 25.0, 55.0]],
        feet: feet([0.08, 0.86, 25.0], [-0.18, 0.7, 55.0]),
        ..STAND
    };
    let landed =
        Pose { arms: [[35.0, 28.0, 0.0, 40.0, 0.0], [25.0, 32.0, 0.0, 40.0, 30.0]], ..COILED };
    let keys = [
        (0.0, STAND),
        (0.15, COILED),
        (0.25, stretched(0.04, 70.0, 0.0)),
        (0.48, top),
        (0.7, stretched(0.04, 55.0, 0.0)),
        (0.8, landed),
        (1.0, STAND),
    ];
    Pose::along(&keys, phase)
}

/// A step forwards into an overhead cut.
fn attack(phase: f32) -> Pose {
    let stepping = |forwards, lift| feet([forwards, lift, 0.0], [0.0; 3]);
    let raised = Pose {
        hips: [-0.02, -0.05, -0.06],
        pelvis: [-3.0, -22.0, 0.0],
        torso: [-10.0, -26.0, -4.0],
        arms: [[62.0, 10.0, 25.0, 40.0, 0.0], [150.0, 24.0, 0.0, 65.0, 20.0]],
        feet: stepping(0.0, 0.0),
        ..STAND
    };
    let falling = Pose {
        hips: [0.0, -0.07, 0.06],
        pelvis: [3.0, -8.0, 0.0],
        arms: [[25.0, 18.0, 10.0, 50.0, 0.0], [150.0, 14.0, 0.0, 35.0, 30.0]],
        feet: stepping(0.24, 0.09),
        ..STAND
    };
    let struck = Pose {
        hips: [0.02, -0.19, 0.2],
        pelvis: [12.0, 10.0, 0.0],
        torso: [14.0, 24.0, 0.0],
        gaze: [10.0, 0.0, 0.0],
        arms: [[-35.0, 24.0, 0.0, 55.0, 0.0], [108.0, 0.0, 32.0, 6.0, 62.0]],
        feet: feet([0.44, 0.0, 0.0], [0.0, 0.0, 28.0]),
        ..STAND
    };
    let spent = Pose {
        torso: [20.0, 30.0, 0.0],
        arms: [[-42.0, 26.0, 0.0, 50.0, 0.0], [88.0, 0.0, 24.0, 10.0, 62.0]],
        ..struck
    };
    let returning = Pose { hips: [0.0, -0.06, 0.05], feet: stepping(0.2, 0.07), ..STAND };
    let keys = [
        (0.0, STAND),
        (0.28, raised),
        (0.39, falling),
        (0.48, struck),
        (0.64, spent),
        (0.84, returning),
        (1.0, STAND),
    ];
    Pose::along(&keys, phase)
}

/// A left jab, all above the hips, so that it can be masked over any gait.
fn punch(phase: f32) -> Pose {
    let sword_arm = [-10.0, 20.0, 10.0, 70.0, 35.0];
    let drawn = Pose {
        torso: [2.0, 22.0, 0.0],
        arms: [[-12.0, 16.0, -12.0, 120.0, 0.0], sword_arm],
        ..STAND
    };
    let out = Pose {
        torso: [10.0, -36.0, 0.0],
        gaze: [5.0, 0.0, 0.0],
        arms: [[98.0, 0.0, 32.0, 4.0, 0.0], sword_arm],
        ..STAND
    };
    let back = Pose { arms: [[22.0, 12.0, 0.0, 105.0, 0.0], sword_arm], ..STAND };
    Pose::along(
        &[(0.0, STAND), (0.2, drawn), (0.4, out), (0.52, out), (0.76, back), (1.0, STAND)],
        phase,
    )
}

/// A low leap of two metres, which the root carries.
fn dash(phase: f32) -> Pose {
    const DISTANCE: f32 = 2.0;
    let leaning = |travel, height, feet| Pose {
        travel,
        hips: [0.0, height, 0.0],
        pelvis: [24.0, -8.0, 0.0],
        torso: [16.0, 14.0, 0.0],
        arms: [[-45.0, 22.0, 0.0, 25.0, 0.0], [-40.0, 26.0, 0.0, 20.0, 75.0]],
        feet,
        ..STAND
    };
    let braking = Pose {
        travel: DISTANCE - 0.28,
        hips: [0.0, -0.13, 0.0],
        pelvis: [2.0, -8.0, 0.0],
        arms: [[35.0, 30.0, 0.0, 45.0, 0.0], [15.0, 34.0, 0.0, 45.0, 45.0]],
        feet: feet([DISTANCE, 0.0, -18.0], [DISTANCE - 0.55, 0.14, 35.0]),
        ..STAND
    };
    let arrived =
        Pose { travel: DISTANCE, feet: feet([DISTANCE, 0.0, 0.0], [DISTANCE, 0.0, 0.0]), ..STAND };
    let keys = [
        (0.0, STAND),
        (0.14, Pose { travel: 0.1, ..COILED }),
        (0.26, leaning(0.45, -0.17, feet([0.45, 0.2, 25.0], [0.0, 0.0, 55.0]))),
        (0.43, leaning(1.1, 0.0, feet([1.42, 0.26, 0.0], [0.55, 0.3, 80.0]))),
        (0.6, braking),
        (0.76, Pose { travel: DISTANCE, feet: arrived.feet, arms: braking.arms, ..COILED }),
        (1.0, arrived),
    ];
    Pose::along(&keys, phase)
}
