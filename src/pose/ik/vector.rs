//! Vectors, and the rotations between them.

use core::ops::{Add, Mul, Sub};

use crate::pose::quat;

/// A quaternion: x, y, z, w.
pub(super) type Rotation = [f32; 4];

/// A unit vector with less than this to one side of another lies along it, but for rounding.
const PARALLEL: f32 = 1e-5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Vector(pub [f32; 3]);

impl Vector {
    pub fn dot(self, Self([x, y, z]): Self) -> f32 {
        (self.0[0] * x + self.0[1] * y) + self.0[2] * z
    }

    pub fn cross(self, Self([x, y, z]): Self) -> Self {
        let Self([a, b, c]) = self;
        Self([b * z - c * y, c * x - a * z, a * y - b * x])
    }

    pub fn length(self) -> f32 {
        libm::sqrtf(self.dot(self))
    }

    /// Its direction, if it has one, however long or short it is.
    pub fn unit(self) -> Option<Self> {
        let largest = self.0.into_iter().map(f32::abs).fold(0.0, f32::max);
        let scaled = Self(self.0.map(|it| it / largest));
        let length = scaled.length();
        length.is_normal().then(|| scaled * (1.0 / length))
    }

    /// Its part that is square to the unit `axis`.
    pub fn beside(self, axis: Self) -> Self {
        self - axis * self.dot(axis)
    }

    /// The side of the unit `axis` that it points to, unless it lies along the axis.
    pub fn side_of(self, axis: Self) -> Option<Self> {
        let part = self.unit()?.beside(axis);
        // The second pass takes out what rounding left in a short part.
        (part.length() > PARALLEL).then(|| part.beside(axis).unit())?
    }

    /// Some direction that is square to this unit vector.
    pub fn any_side(self) -> Self {
        Self([0.0, 0.0, 1.0]).side_of(self).unwrap_or(Self([1.0, 0.0, 0.0]))
    }

    pub fn turned(self, [x, y, z, w]: Rotation) -> Self {
        let axis = Self([x, y, z]);
        let twice = axis.cross(self) * 2.0;
        (self + twice * w) + axis.cross(twice)
    }

    /// The rotation about this unit axis whose half angle has a sine and a cosine in that ratio.
    pub fn rotation(self, sine: f32, cosine: f32) -> Rotation {
        let Self([x, y, z]) = self * sine;
        quat::normalize([x, y, z, cosine])
    }

    /// The rotation about this axis between two vectors square to it. All three are of unit length.
    pub fn twist(self, from: Self, to: Self) -> Rotation {
        let (sine, cosine) = (self.dot(from.cross(to)), from.dot(to));
        // Both give the half angle. Each is used where it does not subtract near equals.
        if cosine < 0.0 {
            self.rotation(1.0 - cosine, sine)
        } else {
            self.rotation(sine, 1.0 + cosine)
        }
    }

    /// The shortest rotation to another unit vector. A half turn goes by way of `side`.
    pub fn swing(self, to: Self, side: Self) -> Rotation {
        self.cross(to.side_of(self).unwrap_or(side)).twist(self, to)
    }
}

impl Add for Vector {
    type Output = Self;

    fn add(self, Self([x, y, z]): Self) -> Self {
        Self([self.0[0] + x, self.0[1] + y, self.0[2] + z])
    }
}

impl Sub for Vector {
    type Output = Self;

    fn sub(self, Self([x, y, z]): Self) -> Self {
        Self([self.0[0] - x, self.0[1] - y, self.0[2] - z])
    }
}

impl Mul<f32> for Vector {
    type Output = Self;

    fn mul(self, factor: f32) -> Self {
        Self(self.0.map(|it| it * factor))
    }
}
