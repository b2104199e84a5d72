//! Clips that travel, and a plain `f64` model of where that takes a character.

use bitanim::RootMotion;
use bitanim::definition::source::{Animation, Source, Target};

use crate::actor::Actor;
use crate::cast::{ROOT, X, Y, clip, skeleton, track, turn};
use crate::reference::{NO_TURN, Quat, angle, conjugate, multiply, rotate, unit};

/// Where a character stands.
#[derive(Clone, Copy, Debug)]
pub struct Stand {
    pub at: [f64; 3],
    pub facing: Quat,
}

impl Stand {
    pub const START: Self = Self { at: [0.0; 3], facing: NO_TURN };

    /// After `length` along +Z, bending evenly through `yaw`.
    pub fn arc(length: f64, yaw: f64) -> Self {
        let at = match yaw {
            0.0 => [0.0, 0.0, length],
            _ => [length / yaw * (1.0 - yaw.cos()), 0.0, length / yaw * yaw.sin()],
        };
        Self { at, facing: turn(Y, yaw) }
    }

    pub fn then(self, next: Self) -> Self {
        let step = rotate(self.facing, next.at);
        let at = [0, 1, 2].map(|axis| self.at[axis] + step[axis]);
        Self { at, facing: unit(multiply(self.facing, next.facing)) }
    }

    pub fn inverse(self) -> Self {
        let facing = conjugate(self.facing);
        Self { at: rotate(facing, self.at.map(|it| -it)), facing }
    }

    /// The distance to `other` or the angle, whichever is larger.
    pub fn gap(self, other: Self) -> f64 {
        let [x, y, z] = self.inverse().then(other).at;
        let gap = x.hypot(y).hypot(z).max(angle(self.facing, other.facing));
        if x.is_nan() { f64::INFINITY } else { gap }
    }

    pub fn matrix(self) -> [f64; 16] {
        let [x, y, z] = [X, Y, [0.0, 0.0, 1.0]].map(|axis| rotate(self.facing, axis));
        std::array::from_fn(|i| {
            if i % 4 < 3 { [x, y, z, self.at][i / 4][i % 4] } else { (i / 15) as f64 }
        })
    }
}

impl From<RootMotion> for Stand {
    fn from(motion: RootMotion) -> Self {
        assert_eq!([motion.translation[1], motion.rotation[0], motion.rotation[2]], [0.0; 3]);
        Self { at: motion.translation.map(f64::from), facing: motion.rotation.map(f64::from) }
    }
}

/// The travel of a copy of `actor`, over `seconds` cut into that many ticks.
pub fn walk(actor: &Actor, seconds: f64, ticks: u32) -> Stand {
    let (mut actor, dt) = (actor.clone(), (seconds / f64::from(ticks)) as f32);
    (0..ticks).fold(Stand::START, |stand, _| stand.then(actor.tick(dt).into()))
}

/// A clip whose root is at `path` of the phase.
pub fn travelling(name: &str, seconds: f64, path: impl Fn(f64) -> Stand) -> Animation {
    let translation = track(Target::Translation(ROOT), seconds, |phase| path(phase).at);
    let rotation = track(Target::Rotation(ROOT), seconds, |phase| path(phase).facing);
    clip(name, vec![translation, rotation])
}

/// Each clip's name, duration, length and yaw.
pub const ARCS: [(&str, f64, f64, f64); 5] = [
    ("walk", 1.0, 1.5, 0.0),
    ("run", 0.5, 2.0, 0.0),
    ("veer", 1.0, 1.5, 1.0),
    ("spin", 0.75, 1.0, -4.5),
    ("stand", 1.0, 0.0, 0.0),
];

/// [`ARCS`], and then `lurch`, which changes speed and weaves.
pub fn arcs() -> Source {
    let mut source = skeleton();
    for (name, seconds, length, yaw) in ARCS {
        source.clips.push(travelling(name, seconds, |at| Stand::arc(length * at, yaw * at)));
    }
    source.clips.push(travelling("lurch", 0.75, |phase| {
        let wave = (phase * std::f64::consts::TAU).sin();
        Stand {
            at: [0.1 * wave, 0.0, 2.0 * phase * phase],
            facing: turn(Y, 0.3 * wave + 0.5 * phase),
        }
    }));
    source
}

/// A definition with root motion, which starts in the state `S`.
pub fn rooted(states: &str, more: &str) -> String {
    format!(r#"(root_motion: (joint: "Root"), initial_state: "S", states: [{states}], {more})"#)
}
