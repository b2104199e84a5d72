//! Quaternions as x, y, z, w: of single floats with [`Scalar`](super::backend::Scalar), or of lanes.

use super::backend::{Arithmetic, Backend, Scalar};

/// A squared length this near 1 is left alone, so normalising twice changes nothing.
const UNIT_SLACK: f32 = 1e-6;

#[inline(always)]
pub(crate) fn dot<F: Arithmetic>(a: [F; 4], b: [F; 4]) -> F {
    (a[0] * b[0] + a[1] * b[1]) + (a[2] * b[2] + a[3] * b[3])
}

/// The rotation `b`, then `a`.
#[inline(always)]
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

/// `vector`, turned by the unit quaternion `q`.
pub(crate) fn rotate(q: [f32; 4], [x, y, z]: [f32; 3]) -> [f32; 3] {
    let [x, y, z, _] = multiply(multiply(q, [x, y, z, 0.0]), conjugate(q));
    [x, y, z]
}

/// `q` at unit length. It must not be zero.
pub(crate) fn normalize(q: [f32; 4]) -> [f32; 4] {
    normalize_lanes(Scalar, q)
}

/// From `from` to `to` by the shorter arc, as [`mix_lanes`], but exactly `to` at weight 1.
pub(crate) fn mix(from: [f32; 4], to: [f32; 4], weight: f32) -> [f32; 4] {
    if weight < 1.0 { mix_lanes(Scalar, from, to, weight) } else { to }
}

#[inline(always)]
pub(super) fn normalize_lanes<B: Backend>(b: B, q: [B::Floats; 4]) -> [B::Floats; 4] {
    let (one, square) = (b.splat(1.0), dot(q, q));
    let factor = b.if_less(b.abs(square - 1.0), b.splat(UNIT_SLACK), one, one / b.sqrt(square));
    [q[0] * factor, q[1] * factor, q[2] * factor, q[3] * factor]
}

/// Within 0.001 rad of a slerp by the shorter arc. Weight 0, or equal ends, give exactly `from`.
#[inline(always)]
pub(super) fn mix_lanes<B: Backend>(
    b: B,
    from: [B::Floats; 4],
    mut to: [B::Floats; 4],
    weight: B::Floats,
) -> [B::Floats; 4] {
    let cosine = dot(from, to);
    let along = along_chord(b.abs(cosine), weight);
    for (to, &from) in to.iter_mut().zip(&from) {
        *to = lerp(from, b.flip(*to, cosine), along);
    }
    normalize_lanes(b, to)
}

/// How far along the chord to go, to get `weight` of the way along the arc.
///
/// The form and the constants are from Arseny Kapoulkine's "Approximating slerp" (2015).
#[inline(always)]
fn along_chord<F: Arithmetic>(cosine: F, weight: F) -> F {
    let at_ends = ((cosine * -1.43519 + 3.55645) * cosine - 3.2452) * cosine + 1.0904;
    let at_middle = (cosine * 0.215_638 - 1.06021) * cosine + 0.848_013;
    let centred = weight - 0.5;
    weight + (weight * centred * (weight - 1.0)) * (at_ends * (centred * centred) + at_middle)
}

#[inline(always)]
pub(super) fn lerp<F: Arithmetic>(from: F, to: F, weight: F) -> F {
    from + (to - from) * weight
}
