//! Carries a phase from one clip to another, so that their markers pass together.

use super::clock::ONE;
use crate::table::record::Table;

/// Maps `phase` piece by piece from one list of `count` knots to another. Each list spans one
/// cycle, and phases outside it map to the same number of cycles outside the other.
pub(crate) fn remap(
    phase: i64,
    count: usize,
    from: &dyn Fn(usize) -> i64,
    to: &dyn Fn(usize) -> i64,
) -> i64 {
    let whole_cycles = phase.wrapping_sub(from(0)) & !(ONE - 1);
    let phase = phase.wrapping_sub(whole_cycles);
    let Some(next) = (1..count).find(|&knot| from(knot) > phase) else {
        return phase.wrapping_add(whole_cycles);
    };
    let above = |knot: i64, base: i64| knot.wrapping_sub(base).cast_unsigned();
    let (source, target) = (from(next - 1), to(next - 1));
    let scaled = above(phase, source).wrapping_mul(above(to(next), target));
    let along = scaled.checked_div(above(from(next), source)).unwrap_or(0);
    target.wrapping_add_unsigned(along).wrapping_add(whole_cycles)
}

/// [`remap`] between two stored lists. With no knots, the phase stays as it is.
#[inline]
pub(crate) fn carry(phase: i64, from: Table<i64>, to: Table<i64>) -> i64 {
    if from.is_empty() {
        return phase;
    }
    remap(phase, from.len(), &|knot| from.at(knot), &|knot| to.at(knot))
}
