//! The kernel that blends one pose's blocks with another's.

use super::backend::{Arithmetic, Backend, Kernel, Runner};
use super::blocks::{Blocks, Strip};
use super::layout::{Channel, Row};
use super::quat::{Arc, conjugate, dot, flip, lerp, multiply, scale};
use super::way::{Leg, agreement, shortened};
use super::{ClipSet, Mask};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Operation {
    Set,
    Mix,
    Subtract,
    Add,
}

/// Where a blend applies, and how strongly.
#[derive(Clone, Copy)]
pub(crate) struct Reach<'a> {
    /// Blocks outside these are not needed, and may be left as they are.
    pub wanted: Blocks,
    /// Above 0, and at most 1.
    pub weight: f32,
    pub mask: Option<&'a Mask<'a>>,
    /// In a mix with no mask, a [bearing](super::way) for each of the other pose's rotations. With
    /// none, rotations take the shorter arc.
    pub bearings: &'a [Row],
}

impl Reach<'_> {
    #[inline(always)]
    pub fn whole(wanted: Blocks) -> Self {
        Self { wanted, weight: 1.0, mask: None, bearings: &[] }
    }
}

pub(super) struct Combine<'a> {
    pub clips: &'a ClipSet<'a>,
    pub operation: Operation,
    pub reach: &'a Reach<'a>,
    pub strip: Strip,
    /// Both from the strip's first row on.
    pub rows: &'a mut [Row],
    pub others: &'a [Row],
    pub changed: u64,
}

/// With vectors, each common case is compiled on its own. Without, they share their code.
struct Known<'c, 'a, const OPERATION: u8, const MASK: bool, const BEARINGS: bool>(
    &'c mut Combine<'a>,
);

impl<const OPERATION: u8, const MASK: bool, const BEARINGS: bool> Kernel
    for Known<'_, '_, OPERATION, MASK, BEARINGS>
{
    #[inline(always)]
    fn run<B: Backend>(&mut self, b: B) {
        use Operation::{Add, Mix, Set, Subtract};
        let Reach { mask, bearings, .. } = *self.0.reach;
        let operation = const { [Set, Mix, Subtract, Add][OPERATION as usize] };
        self.0.channels(b, operation, mask.filter(|_| MASK), if BEARINGS { bearings } else { &[] });
    }
}

impl Combine<'_> {
    #[inline]
    pub fn run_with(&mut self, runner: impl Runner) {
        const SET: u8 = Operation::Set as u8;
        const MIX: u8 = Operation::Mix as u8;
        const SUBTRACT: u8 = Operation::Subtract as u8;
        const ADD: u8 = Operation::Add as u8;
        match (self.operation, self.reach.mask, self.reach.bearings) {
            (Operation::Set, ..) => runner.run(&mut Known::<SET, false, false>(self)),
            (Operation::Mix, None, []) => runner.run(&mut Known::<MIX, false, false>(self)),
            (Operation::Mix, None, _) => runner.run(&mut Known::<MIX, false, true>(self)),
            (Operation::Mix, ..) => runner.run(&mut Known::<MIX, true, false>(self)),
            (Operation::Subtract, ..) => runner.run(&mut Known::<SUBTRACT, false, false>(self)),
            (Operation::Add, None, _) => runner.run(&mut Known::<ADD, false, false>(self)),
            (Operation::Add, ..) => runner.run(&mut Known::<ADD, true, false>(self)),
        }
    }
}

/// What a call's blocks have in common.
#[derive(Clone, Copy)]
struct Case<'a, F> {
    operation: Operation,
    weight: Weight<F>,
    mask: Option<&'a Mask<'a>>,
    bearings: &'a [Row],
}

impl Combine<'_> {
    #[cfg_attr(feature = "simd", inline(always))]
    fn channels<B: Backend>(
        &mut self,
        b: B,
        operation: Operation,
        mask: Option<&Mask>,
        bearings: &[Row],
    ) {
        let case =
            Case { operation, weight: Weight::new(b.splat(self.reach.weight)), mask, bearings };
        let mut left = self.changed;
        self.channel::<B, 4>(b, Channel::Rotation, &case, &mut left);
        self.channel::<B, 3>(b, Channel::Translation, &case, &mut left);
        self.channel::<B, 3>(b, Channel::Scale, &case, &mut left);
        self.channel::<B, 1>(b, Channel::Morph, &case, &mut left);
    }

    /// Takes the channel's blocks out of those that are `left`.
    // Inlined without optimisation, it would take a great deal of stack.
    #[cfg_attr(all(feature = "simd", not(debug_assertions)), inline(always))]
    fn channel<B: Backend, const N: usize>(
        &mut self,
        b: B,
        channel: Channel,
        case: &Case<B::Floats>,
        left: &mut u64,
    ) -> Option<()> {
        if *left == 0 {
            return None;
        }
        let Self { clips, strip, others, .. } = *self;
        let (operation, is_whole) = (case.operation, self.reach.weight >= 1.0);
        let first = clips.layout.place(channel, 0);
        let first_row = first.row.wrapping_sub(clips.layout.row_of(strip.first));
        let own = *left & strip.before(first.block + clips.layout.groups(channel));
        let rows = self.rows.get_mut(..others.len())?;
        *left ^= own;
        for block in strip.each(own) {
            let group = block - first.block;
            let row = first_row.wrapping_add(group * N);
            let block = rows.get_mut(row..row.wrapping_add(N))?.first_chunk_mut::<N>()?;
            let other = others.get(row..row.wrapping_add(N))?.first_chunk::<N>()?;
            let room = &mut None;
            let mask = case.mask.map(|mask| mask.row(clips, channel, group, room));
            for part in 0..B::PARTS {
                let (mut pose, other) = (b.load_block(block, part), b.load_block(other, part));
                let weight = match mask {
                    Some(mask) => Weight::new(b.load_bytes(mask, part) * case.weight.value),
                    None => case.weight,
                };
                if let (Some(pose), Some(&other)) = (pose.first_chunk_mut(), other.first_chunk()) {
                    *pose = operation.on_rotation(
                        b,
                        *pose,
                        other,
                        weight,
                        case.bearings.get(group),
                        part,
                    );
                } else {
                    for at in 0..N {
                        pose[at] =
                            operation.on_component(b, channel, pose[at], other[at], weight.value);
                    }
                }
                if operation == Operation::Mix && mask.is_some() && is_whole {
                    pose = b.choose((weight.value, b.splat(1.0)), pose, other);
                }
                b.store_block(pose, block, part);
            }
        }
        Some(())
    }
}

/// How much of a blend each lane takes.
#[derive(Clone, Copy)]
struct Weight<F> {
    value: F,
    arc: Arc<F>,
}

impl<F: Arithmetic> Weight<F> {
    #[inline(always)]
    fn new(value: F) -> Self {
        Self { value, arc: Arc::new(value) }
    }
}

impl Operation {
    /// With a `bearing`, `other` keeps the sign that is nearer to it, even if that is the long way.
    #[inline(always)]
    fn on_rotation<B: Backend>(
        self,
        b: B,
        pose: [B::Floats; 4],
        other: [B::Floats; 4],
        weight: Weight<B::Floats>,
        bearings: Option<&Row>,
        part: usize,
    ) -> [B::Floats; 4] {
        match (self, bearings) {
            (Self::Set, _) => other,
            (Self::Mix, None) => weight.arc.mix(b, pose, other),
            (Self::Mix, Some(bearings)) => {
                let side = agreement(b, other, b.load(bearings, part));
                let (to, cosine) = (flip(b, other, side), b.flip(dot(pose, other), side));
                let (mut leg, mut arc) =
                    (Leg { from: pose, to, cosine, weight: weight.value }, weight.arc);
                if b.any_negative(cosine) {
                    leg = shortened(b, leg);
                    arc = Arc::new(leg.weight);
                }
                arc.between(b, leg.from, leg.to, leg.cosine)
            }
            (Self::Subtract, _) => multiply(conjugate(other), pose),
            (Self::Add, _) => {
                let ([x, y, z, w], one) = (other, b.splat(1.0));
                let along = weight.arc.along(b.abs(w));
                let reach = b.flip(along, w);
                let turn = [x * reach, y * reach, z * reach, lerp(one, b.abs(w), along)];
                // Going by way of 24 rounds a length near 1 to 1, so no turn changes no bit.
                let square = (dot(pose, pose) * dot(turn, turn) + 24.0) - 24.0;
                scale(multiply(pose, turn), one / b.sqrt(square))
            }
        }
    }

    /// One component of anything but a rotation.
    #[inline(always)]
    fn on_component<B: Backend>(
        self,
        b: B,
        channel: Channel,
        pose: B::Floats,
        other: B::Floats,
        weight: B::Floats,
    ) -> B::Floats {
        let one = b.splat(1.0);
        match (self, channel) {
            (Self::Set, _) => other,
            (Self::Mix, _) => lerp(pose, other, weight),
            (Self::Add, Channel::Scale) => pose * lerp(one, other, weight),
            (Self::Add, _) => pose + other * weight,
            (_, Channel::Scale) => b.if_less(b.abs(other), b.splat(1e-20), one, pose / other),
            (Self::Subtract, _) => pose - other,
        }
    }
}
