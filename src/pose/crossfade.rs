//! The commonest blend, which gets its own code: a mix of every joint by one weight.

use super::backend::{Backend, Kernel};
use super::layout::{Aligned, Channel, Layout, Place, Row};
use super::quat::{Arc, lerp};
use super::sample::{Sampler, copy};
use crate::table::clips::LANES;

/// Rotation blocks that are decoded before any is mixed. Two short loops keep a wide processor
/// busier than one long one.
const BATCH: usize = 8;

/// Gives the same bits as [`Blend`](super::combine::Blend) does for a mix with no mask.
pub(super) struct Crossfade<'a, Input> {
    pub layout: Layout,
    pub rows: &'a mut [Row],
    /// A clip's sampler, or a pose's rows.
    pub input: Input,
    /// Below 1.
    pub weight: f32,
}

impl Kernel for Crossfade<'_, &[Row]> {
    #[inline(always)]
    fn run<B: Backend>(&mut self, b: B) {
        let (end, weight) = (self.layout.place(Channel::Translation, 0).row, b.splat(self.weight));
        let (turns, values) = self.rows.split_at_mut_checked(end).unwrap_or_default();
        mix_rotations(b, turns.as_chunks_mut().0, self.input.as_chunks().0, Arc::new(weight));
        mix_rows(b, values, self.input.get(end..).unwrap_or_default(), weight);
    }
}

impl Kernel for Crossfade<'_, Sampler<'_>> {
    #[inline(always)]
    fn run<B: Backend>(&mut self, b: B) {
        let (layout, mut sampler, weight) = (self.layout, self.input, b.splat(self.weight));
        let [turns, vectors, morphs] =
            [Channel::Rotation, Channel::Translation, Channel::Morph].map(|it| layout.place(it, 0));
        let Some((rows, morph_rows)) = self.rows.split_at_mut_checked(morphs.row) else { return };
        let Some((turn_rows, vector_rows)) = rows.split_at_mut_checked(vectors.row) else { return };
        sampled_rotations(b, &mut sampler, turns, turn_rows, Arc::new(weight));
        // Scales follow translations, and mix in the same way.
        sampled_values::<B, 3>(b, &mut sampler, vectors, vector_rows, weight);
        sampled_values::<B, 1>(b, &mut sampler, morphs, morph_rows, weight);
    }
}

#[inline(always)]
fn sampled_rotations<B: Backend>(
    b: B,
    sampler: &mut Sampler,
    mut first: Place,
    rows: &mut [Row],
    arc: Arc<B::Floats>,
) {
    let Aligned(scratch) = &mut Aligned([[[0.0; LANES]; 4]; BATCH]);
    for blocks in rows.as_chunks_mut().0.chunks_mut(BATCH) {
        let others = scratch.get_mut(..blocks.len()).unwrap_or_default();
        sampler.copy_rest(b, first.row, others.as_flattened_mut());
        sampler.write_curves(b, first, others, 0..B::PARTS, |_| true);
        mix_rotations(b, blocks, others, arc);
        first = first.later(BATCH);
    }
}

/// Most clips leave most of these blocks at rest, and those are mixed straight from the blob.
#[inline(always)]
fn sampled_values<B: Backend, const N: usize>(
    b: B,
    sampler: &mut Sampler,
    first: Place,
    rows: &mut [Row],
    weight: B::Floats,
) {
    let Aligned(other) = &mut Aligned([[[0.0; LANES]; N]]);
    let rest = sampler.rest.get(first.row..).unwrap_or_default().as_chunks::<N>().0;
    for (index, (block, rest)) in rows.as_chunks_mut::<N>().0.iter_mut().zip(rest).enumerate() {
        let place = first.later(index);
        if sampler.moves(place.block) {
            copy(b, rest, &mut other[0]);
            sampler.write_curves(b, place, other, 0..B::PARTS, |_| true);
            mix_rows(b, block, &other[0], weight);
            continue;
        }
        for (row, rest) in block.iter_mut().zip(rest) {
            for part in 0..B::PARTS {
                b.store(lerp(b.load(row, part), b.load_bytes(rest, part), weight), row, part);
            }
        }
    }
}

#[inline(always)]
fn mix_rotations<B: Backend>(
    b: B,
    blocks: &mut [[Row; 4]],
    others: &[[Row; 4]],
    arc: Arc<B::Floats>,
) {
    for (block, other) in blocks.iter_mut().zip(others) {
        for part in 0..B::PARTS {
            let mixed = arc.mix(b, b.load_block(block, part), b.load_block(other, part));
            b.store_block(mixed, block, part);
        }
    }
}

#[inline(always)]
fn mix_rows<B: Backend>(b: B, rows: &mut [Row], others: &[Row], weight: B::Floats) {
    for (row, other) in rows.iter_mut().zip(others) {
        for part in 0..B::PARTS {
            b.store(lerp(b.load(row, part), b.load(other, part), weight), row, part);
        }
    }
}
