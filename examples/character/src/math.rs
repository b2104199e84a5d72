//! Just enough vectors and quaternions. Angles are in degrees.

use std::array;
use std::f32::consts::TAU;
use std::ops::Mul;

pub type Vector = [f32; 3];

pub fn add(a: Vector, b: Vector) -> Vector {
    array::from_fn(|axis| a[axis] + b[axis])
}

pub fn sub(a: Vector, b: Vector) -> Vector {
    array::from_fn(|axis| a[axis] - b[axis])
}

pub fn cross([ax, ay, az]: Vector, [bx, by, bz]: Vector) -> Vector {
    [ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx]
}

pub fn length([x, y, z]: Vector) -> f32 {
    (x * x + y * y + z * z).sqrt()
}

/// A sine wave with a period of one.
pub fn sine(cycles: f32) -> f32 {
    libm::sinf(cycles * TAU)
}

/// A cosine wave with a period of one.
pub fn cosine(cycles: f32) -> f32 {
    libm::cosf(cycles * TAU)
}

/// The cubic from one value to another as `t` goes from 0 to 1, with a slope at each end.
pub fn hermite([from, to]: [f32; 2], [leaving, arriving]: [f32; 2], t: f32) -> f32 {
    let s = 1.0 - t;
    from + (to - from) * t * t * (3.0 - 2.0 * t) + t * s * (leaving * s - arriving * t)
}

/// From 0 at `start` to 1 at `end`, level at both.
pub fn ease(start: f32, end: f32, at: f32) -> f32 {
    hermite([0.0, 1.0], [0.0; 2], ((at - start) / (end - start)).clamp(0.0, 1.0))
}

/// A unit quaternion: x, y, z, w.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Turn(pub [f32; 4]);

impl Turn {
    pub const NONE: Self = Self([0.0, 0.0, 0.0, 1.0]);

    /// Tips what points up forwards.
    pub fn pitch(degrees: f32) -> Self {
        Self::about(0, degrees)
    }

    /// Turns to the character's left.
    pub fn yaw(degrees: f32) -> Self {
        Self::about(1, degrees)
    }

    /// Tips what points up to the character's right.
    pub fn roll(degrees: f32) -> Self {
        Self::about(2, degrees)
    }

    pub fn from_angles([pitch, yaw, roll]: Vector) -> Self {
        Self::yaw(yaw) * Self::pitch(pitch) * Self::roll(roll)
    }

    fn about(axis: usize, degrees: f32) -> Self {
        let mut parts = [0.0; 4];
        (parts[axis], parts[3]) = libm::sincosf(degrees.to_radians() / 2.0);
        Self(parts)
    }

    pub fn inverse(self) -> Self {
        let [x, y, z, w] = self.0;
        Self([-x, -y, -z, w])
    }

    pub fn apply(self, [x, y, z]: Vector) -> Vector {
        let Self([x, y, z, _]) = self * Self([x, y, z, 0.0]) * self.inverse();
        [x, y, z]
    }
}

impl Mul for Turn {
    type Output = Self;

    fn mul(self, Self([x, y, z, w]): Self) -> Self {
        let [a, b, c, d] = self.0;
        Self([
            d * x + a * w + b * z - c * y,
            d * y - a * z + b * w + c * x,
            d * z + a * y - b * x + c * w,
            d * w - a * x - b * y - c * z,
        ])
    }
}
