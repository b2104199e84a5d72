//! Carries a phase from one clip to another, so that their markers pass together.

use crate::eval::words::fixed::ONE;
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

/// The same for two clips that play once, whose starts and ends count as markers. Their lists are
/// those of one gait, so each may start at any marker. If the orders differ, the phase stays.
pub(crate) fn carry_once(phase: i64, from: Table<i64>, to: Table<i64>) -> i64 {
    let markers = from.len().saturating_sub(1);
    // A knot of exactly one is a marker at the start, or else one at the end.
    let is_split = |knots: Table<i64>, split: usize| {
        knots.at(split - 1) <= ONE && (split == markers || knots.at(split) >= ONE)
    };
    let Some(split) = (1..markers + 1).find(|&at| is_split(from, at) && is_split(to, at)) else {
        return phase;
    };
    let pinned = |knots: Table<i64>, knot: usize| match (split + knot).wrapping_sub(1) {
        _ if knot == 0 => 0,
        at if at < markers => knots.at(at).wrapping_sub(ONE),
        at if knot <= markers => knots.at(at - markers),
        _ => ONE,
    };
    if phase >= ONE {
        return phase;
    }
    remap(phase, markers + 2, &|knot| pinned(from, knot), &|knot| pinned(to, knot))
}
