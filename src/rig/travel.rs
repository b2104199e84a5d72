//! Upright moves: a step, a rise and a turn.

use crate::pose::quat;

/// A rigid move, in the frame that it starts from. The yaw is kept as half its angle's sine and
/// cosine, which is its quaternion.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Travel {
    pub x: f32,
    pub y: f32,
    pub z: f32,
    pub sine: f32,
    pub cosine: f32,
}

impl Travel {
    pub const NONE: Self = Self { x: 0.0, y: 0.0, z: 0.0, sine: 0.0, cosine: 1.0 };

    /// A turn on the spot, from any multiple of its sine and cosine. Without a direction, none.
    #[inline]
    pub fn turn(sine: f32, cosine: f32) -> Self {
        let square = sine * sine + cosine * cosine;
        if square > 1e-12 {
            let length = libm::sqrtf(square);
            Self { sine: sine / length, cosine: cosine / length, ..Self::NONE }
        } else {
            Self::NONE
        }
    }

    pub fn rotation(self) -> [f32; 4] {
        [0.0, self.sine, 0.0, self.cosine]
    }

    /// A level vector, turned by the yaw.
    #[inline]
    pub fn turned(self, x: f32, z: f32) -> (f32, f32) {
        let (sine, cosine) = (self.sine, self.cosine);
        spin(x, z, 2.0 * sine * cosine, cosine * cosine - sine * sine)
    }

    /// This move, and then `next` from where it ends.
    #[inline]
    pub fn then(self, next: Self) -> Self {
        let (x, z) = self.turned(next.x, next.z);
        Self { x: self.x + x, y: self.y + next.y, z: self.z + z, ..self.turn_by(next) }
    }

    /// This move, with the yaw of `other` added to its own.
    #[inline]
    pub fn turn_by(self, other: Self) -> Self {
        let (sine, cosine) = spin(self.sine, self.cosine, other.sine, other.cosine);
        Self { sine, cosine, ..self }
    }

    /// The same move, rid of the rounding that a chain of moves leaves in its yaw's length.
    pub fn normalized(self) -> Self {
        let Self { sine, cosine, .. } = Self::turn(self.sine, self.cosine);
        Self { sine, cosine, ..self }
    }

    /// The move that undoes it.
    #[inline]
    pub fn inverse(self) -> Self {
        let back = Self { sine: -self.sine, ..self };
        let (x, z) = back.turned(-self.x, -self.z);
        Self { x, y: -self.y, z, ..back }
    }

    /// The move made that many times, or undone that many, in at most 64 doublings.
    pub fn repeated(self, times: i64) -> Self {
        let mut doubled = if times < 0 { self.inverse() } else { self };
        let (mut total, mut left) = (Self::NONE, times.unsigned_abs());
        while left != 0 {
            if left & 1 != 0 {
                total = total.then(doubled);
            }
            (doubled, left) = (doubled.then(doubled).normalized(), left >> 1);
        }
        total
    }

    /// The move `weight` of the way to `other`. Steps are mixed as seen from halfway through their
    /// turns, so that a walk and a turn make an arc, whatever the length of the tick.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn mix(self, other: Self, weight: f32) -> Self {
        if weight >= 1.0 {
            return other;
        }
        let (from, to) = (self.shorter_way(), other.shorter_way());
        let [sine, cosine] =
            quat::mix_about_one_axis([from.sine, from.cosine], [to.sine, to.cosine], weight);
        let (from, to) =
            (spin(from.x, from.z, -from.sine, from.cosine), spin(to.x, to.z, -to.sine, to.cosine));
        let (x, z) = spin(
            from.0 + (to.0 - from.0) * weight,
            from.1 + (to.1 - from.1) * weight,
            sine,
            cosine,
        );
        Self { x, y: self.y + (other.y - self.y) * weight, z, sine, cosine }
    }

    /// The same move, with a yaw of at most half a turn.
    #[inline]
    pub fn shorter_way(self) -> Self {
        if self.cosine < 0.0 {
            core::hint::cold_path();
            return Self { sine: -self.sine, cosine: -self.cosine, ..self };
        }
        self
    }
}

/// Turns a level vector about +Y.
fn spin(x: f32, z: f32, sine: f32, cosine: f32) -> (f32, f32) {
    (x * cosine + z * sine, z * cosine - x * sine)
}
