//! Which way round a rotation goes.
//!
//! A quaternion and its negative are one rotation, reached by opposite ways round. A *bearing* is a
//! rough copy of a quaternion in a single float. Giving the rotation the sign nearer to its bearing
//! keeps that sign steady, until it has turned about half a turn from where the bearing was taken.
//! Where the sampled sign is steady already, the bearing is just 1 or -1, and holds for good.

use super::backend::{Arithmetic, Backend, Kernel};
use super::layout::Row;
use super::quat::{dot, flip, scale};

/// Of each component, in the low bits of a bearing's mantissa.
const BITS: u32 = 5;
/// Adding this rounds a small number to a whole one, which the low bits then hold.
const ROUNDER: f32 = 12_582_912.0;

/// The bearing of a unit quaternion. It is never zero.
#[inline(always)]
pub(super) fn bearing<F: Arithmetic>(q: [F; 4]) -> F {
    let (radix, top) = ((1 << BITS) as f32, ((1 << (BITS - 1)) - 1) as f32);
    let mut packed = (q[0] * top + ROUNDER) - ROUNDER;
    for at in 1..4 {
        packed = packed * radix + ((q[at] * top + ROUNDER) - ROUNDER);
    }
    packed + ROUNDER
}

#[inline(always)]
pub(super) fn are_signs(bearings: &Row) -> bool {
    bearings[0] < 2.0
}

/// Its sign is the one to give `q`.
#[inline(always)]
pub(super) fn side<B: Backend>(
    b: B,
    q: [B::Floats; 4],
    bearing: B::Floats,
    is_sign: bool,
) -> B::Floats {
    if is_sign {
        return bearing;
    }
    let (x, y) = (b.shifted(bearing, 32 - 4 * BITS), b.shifted(bearing, 32 - 3 * BITS));
    let (z, w) = (b.shifted(bearing, 32 - 2 * BITS), b.shifted(bearing, 32 - BITS));
    dot(q, [x, y, z, w])
}

/// Gives each rotation the sign that is nearer to its bearing.
pub(super) struct Align<'a> {
    pub blocks: &'a mut [[Row; 4]],
    pub bearings: &'a [Row],
}

impl Kernel for Align<'_> {
    #[inline(always)]
    fn run<B: Backend>(&mut self, b: B) {
        for (block, bearings) in self.blocks.iter_mut().zip(self.bearings) {
            for part in 0..B::PARTS {
                let q = b.load_block(block, part);
                b.store_block(
                    flip(b, q, side(b, q, b.load(bearings, part), are_signs(bearings))),
                    block,
                    part,
                );
            }
        }
    }
}

/// Takes the bearing of each rotation, with the sign that is nearer to its last bearing, or else to
/// the rotation in `near`.
pub(super) struct TakeBearings<'a> {
    pub blocks: &'a [[Row; 4]],
    pub near: Option<&'a [[Row; 4]]>,
    pub bearings: &'a mut [Row],
    pub as_signs: bool,
}

impl Kernel for TakeBearings<'_> {
    #[inline(always)]
    fn run<B: Backend>(&mut self, b: B) {
        for group in 0..self.blocks.len().min(self.bearings.len()) {
            let bearings = &mut self.bearings[group];
            let were_signs = are_signs(bearings);
            for part in 0..B::PARTS {
                let q = b.load_block(&self.blocks[group], part);
                let side = match self.near.unwrap_or_default().get(group) {
                    Some(near) => dot(q, b.load_block(near, part)),
                    None => side(b, q, b.load(bearings, part), were_signs),
                };
                let taken = if self.as_signs {
                    b.flip(b.splat(1.0), side)
                } else {
                    bearing(flip(b, q, side))
                };
                b.store(taken, bearings, part);
            }
        }
    }
}

/// A point on the arc between two rotations.
#[derive(Clone, Copy)]
pub(super) struct Leg<F> {
    pub from: [F; 4],
    pub to: [F; 4],
    /// The dot product of the ends.
    pub cosine: F,
    pub weight: F,
}

/// The same point, on an arc of at most half a turn: a longer one gives way to one of its halves.
#[inline(always)]
pub(super) fn shortened<B: Backend>(b: B, leg: Leg<B::Floats>) -> Leg<B::Floats> {
    let Leg { from, to, cosine, weight } = leg;
    let sum = [from[0] + to[0], from[1] + to[1], from[2] + to[2], from[3] + to[3]];
    let (square, zero) = (dot(sum, sum), b.splat(0.0));
    // Ends that are a whole turn apart are one rotation, with no middle to go through.
    let is_whole = (square, b.splat(1e-8));
    let middle = b.choose(is_whole, from, scale(sum, b.splat(1.0) / b.sqrt(square)));
    let (is_early, is_long) = ((weight, b.splat(0.5)), (cosine, zero));
    let start = b.choose(is_long, b.choose(is_early, from, middle), from);
    let end = b.choose(is_long, b.choose(is_early, middle, b.choose(is_whole, from, to)), to);
    let [doubled] = b.choose(is_early, [weight + weight], [weight + weight - 1.0]);
    let [cosine, weight] = b.choose(is_long, [dot(start, end), doubled], [cosine, weight]);
    Leg { from: start, to: end, cosine, weight }
}
