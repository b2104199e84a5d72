//! What a blend does to the values of one vector's joints.

use super::backend::{Arithmetic, Backend};
use super::layout::{Channel, Row};
use super::quat::{Arc, conjugate, dot, flip, lerp, multiply, scale};
use super::way::{Leg, are_signs, shortened, side};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Operation {
    Set,
    Mix,
    Subtract,
    Add,
}

/// How much of a blend each lane takes.
#[derive(Clone, Copy)]
pub(super) struct Weight<F> {
    pub value: F,
    arc: Arc<F>,
}

impl<F: Arithmetic> Weight<F> {
    #[inline(always)]
    pub fn new(value: F) -> Self {
        Self { value, arc: Arc::new(value) }
    }
}

/// With `bearings`, a rotation keeps the sign that is nearer to its own, even if that is the long way.
#[inline(always)]
pub(super) fn mix<B: Backend, const N: usize>(
    b: B,
    mut pose: [B::Floats; N],
    other: [B::Floats; N],
    weight: Weight<B::Floats>,
    bearings: Option<(&Row, usize)>,
) -> [B::Floats; N] {
    let (Some(from), Some(&to)) = (pose.first_chunk_mut(), other.first_chunk()) else {
        for at in 0..N {
            pose[at] = lerp(pose[at], other[at], weight.value);
        }
        return pose;
    };
    let cosine = dot(*from, to);
    let side = match bearings {
        Some((row, part)) => side(b, to, b.load(row, part), are_signs(row)),
        None => cosine,
    };
    let (to, cosine) = (flip(b, to, side), b.flip(cosine, side));
    let (mut leg, mut arc) = (Leg { from: *from, to, cosine, weight: weight.value }, weight.arc);
    if bearings.is_some() && b.any_negative(cosine) {
        core::hint::cold_path();
        leg = shortened(b, leg);
        arc = Arc::new(leg.weight);
    }
    *from = arc.between(b, leg.from, leg.to, leg.cosine);
    pose
}

#[inline(always)]
pub(super) fn subtract<B: Backend, const N: usize>(
    b: B,
    channel: Channel,
    mut pose: [B::Floats; N],
    other: [B::Floats; N],
) -> [B::Floats; N] {
    if let (Some(pose), Some(&other)) = (pose.first_chunk_mut(), other.first_chunk()) {
        *pose = multiply(conjugate(other), *pose);
    } else if channel == Channel::Scale {
        for at in 0..N {
            let ratio = pose[at] / other[at];
            pose[at] = b.if_less(b.abs(other[at]), b.splat(1e-20), b.splat(1.0), ratio);
        }
    } else {
        for at in 0..N {
            pose[at] = pose[at] - other[at];
        }
    }
    pose
}

#[inline(always)]
pub(super) fn add<B: Backend, const N: usize>(
    b: B,
    channel: Channel,
    mut pose: [B::Floats; N],
    other: [B::Floats; N],
    weight: Weight<B::Floats>,
) -> [B::Floats; N] {
    let one = b.splat(1.0);
    if let (Some(pose), Some(&[x, y, z, w])) = (pose.first_chunk_mut(), other.first_chunk()) {
        let along = weight.arc.along(b.abs(w));
        let reach = b.flip(along, w);
        let turn = [x * reach, y * reach, z * reach, lerp(one, b.abs(w), along)];
        // Going by way of 24 rounds a length near 1 to 1, so no turn changes no bit.
        let square = (dot(*pose, *pose) * dot(turn, turn) + 24.0) - 24.0;
        *pose = scale(multiply(*pose, turn), one / b.sqrt(square));
    } else if channel == Channel::Scale {
        for at in 0..N {
            pose[at] = pose[at] * lerp(one, other[at], weight.value);
        }
    } else {
        for at in 0..N {
            pose[at] = pose[at] + other[at] * weight.value;
        }
    }
    pose
}
