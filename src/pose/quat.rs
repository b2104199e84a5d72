//! Quaternions as x, y, z, w, of single floats or of lanes.

use super::backend::{Arithmetic, Backend, Scalar};

/// A squared length this near 1 is left alone, so normalising twice changes nothing.
const UNIT_SLACK: f32 = 5e-7;

#[inline(always)]
pub(crate) fn dot<F: Arithmetic>(a: [F; 4], b: [F; 4]) -> F {
    (a[0] * b[0] + a[1] * b[1]) + (a[2] * b[2] + a[3] * b[3])
}

/// The rotation `b`, then `a`.
#[cfg_attr(feature = "simd", inline(always))]
pub(crate) fn multiply<F: Arithmetic>(
    [ax, ay, az, aw]: [F; 4],
    [bx, by, bz, bw]: [F; 4],
) -> [F; 4] {
    [
        (aw * bx + ax * bw) + (ay * bz - az * by),
        (aw * by + ay * bw) + (az * bx - ax * bz),
        (aw * bz + az * bw) + (ax * by - ay * bx),
        (aw * bw - ax * bx) - (ay * by + az * bz),
    ]
}

/// The inverse of a unit quaternion.
#[inline(always)]
pub(crate) fn conjugate<F: Arithmetic>([x, y, z, w]: [F; 4]) -> [F; 4] {
    [-x, -y, -z, w]
}

/// `q` at unit length. It must not be zero.
pub(crate) fn normalize(q: [f32; 4]) -> [f32; 4] {
    let square = dot(q, q);
    if (square - 1.0).abs() < UNIT_SLACK { q } else { scale(q, 1.0 / libm::sqrtf(square)) }
}

/// From `from` to `to` by the shorter arc, as [`Arc::mix`], but exactly `to` at weight 1.
pub(crate) fn mix(from: [f32; 4], to: [f32; 4], weight: f32) -> [f32; 4] {
    if weight < 1.0 { Arc::new(weight).mix(Scalar, from, to) } else { to }
}

/// [`mix`] of the two components that turns about one axis have, at a weight below 1.
#[inline]
pub(crate) fn mix_about_one_axis(from: [f32; 2], to: [f32; 2], weight: f32) -> [f32; 2] {
    let signed = from[0] * to[0] + from[1] * to[1];
    let along = Arc::new(weight).along(signed.abs());
    let (near, far) = (1.0 - along, along.copysign(signed));
    let [a, b] = [from[0] * near + to[0] * far, from[1] * near + to[1] * far];
    let length = libm::sqrtf(a * a + b * b);
    [a / length, b / length]
}

/// `q` at unit length, from a squared length within 0.04 of 1: a product of unit quaternions, or a
/// point between two frames. It sums the series of `(1 - e)^-½`, and takes no root.
#[cfg_attr(feature = "simd", inline(always))]
pub(super) fn renormalize<B: Backend>(b: B, q: [B::Floats; 4]) -> [B::Floats; 4] {
    // Going by way of 24 rounds an `e` below 1e-6 to nothing, so a unit `q` keeps its bits.
    let e = (b.splat(25.0) - dot(q, q)) - 24.0;
    scale(q, (e * 0.5 + 1.0) + (e * e) * (e * 0.3125 + 0.375))
}

/// A weight, prepared for mixing rotations: how far along the chord to go so as to get that far
/// along the arc, as a cubic in the cosine between the ends.
#[derive(Clone, Copy)]
pub(super) struct Arc<F>([F; 4]);

impl<F: Arithmetic> Arc<F> {
    /// The form and the constants are from Arseny Kapoulkine's "Approximating slerp" (2015).
    #[inline(always)]
    pub fn new(weight: F) -> Self {
        let centred = weight - 0.5;
        let (square, bend) = (centred * centred, weight * centred * (weight - 1.0));
        Self([
            bend * (square * 1.0904 + 0.848_013) + weight,
            bend * (square * -3.2452 - 1.06021),
            bend * (square * 3.55645 + 0.215_638),
            bend * (square * -1.43519),
        ])
    }

    /// How far along the chord to go, between ends whose dot product is `cosine`.
    #[inline(always)]
    pub fn along(self, cosine: F) -> F {
        let Self([c0, c1, c2, c3]) = self;
        (c0 + c1 * cosine) + (c2 + c3 * cosine) * (cosine * cosine)
    }

    /// Within 0.001 rad of a slerp between unit quaternions, by the shorter arc. Weight 0, or
    /// equal ends, give exactly `from`.
    #[inline(always)]
    pub fn mix<B: Backend<Floats = F>>(self, b: B, from: [F; 4], to: [F; 4]) -> [F; 4] {
        let signed = dot(from, to);
        self.between(b, from, flip(b, to, signed), b.abs(signed))
    }

    /// The same, between ends whose dot product is `cosine`, which is not negative.
    #[cfg_attr(feature = "simd", inline(always))]
    pub fn between<B: Backend<Floats = F>>(
        self,
        b: B,
        from: [F; 4],
        mut to: [F; 4],
        cosine: F,
    ) -> [F; 4] {
        let (along, one) = (self.along(cosine), b.splat(1.0));
        for at in 0..4 {
            to[at] = lerp(from[at], to[at], along);
        }
        // The length at that point of the chord follows from the cosine, without waiting for `to`.
        let gap = one - cosine;
        let gap = b.if_less(gap, b.splat(4.0 * UNIT_SLACK), b.splat(0.0), gap + gap);
        scale(to, one / b.sqrt(one - (gap * along) * (one - along)))
    }
}

/// `q`, negated where the sign bit of `sign` is set: the same rotation, reached the other way round.
#[inline(always)]
pub(super) fn flip<B: Backend>(b: B, q: [B::Floats; 4], sign: B::Floats) -> [B::Floats; 4] {
    [b.flip(q[0], sign), b.flip(q[1], sign), b.flip(q[2], sign), b.flip(q[3], sign)]
}

#[inline(always)]
pub(super) fn scale<F: Arithmetic>([x, y, z, w]: [F; 4], factor: F) -> [F; 4] {
    [x * factor, y * factor, z * factor, w * factor]
}

#[inline(always)]
pub(super) fn lerp<F: Arithmetic>(from: F, to: F, weight: F) -> F {
    from + (to - from) * weight
}
