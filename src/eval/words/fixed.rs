//! Times count in 32.32 fixed point, so they are as fine after a year as after a second.

/// One second, or one cycle.
pub(crate) const ONE: i64 = 1 << 32;

/// How far short of a goal still reaches it, as a power of two of the goal. Fifty ticks of
/// `0.01_f32` come to a little under half a second, and nobody wants a fifty-first.
pub(crate) const SLACK_BITS: u32 = 21;

/// A tick plays no more than this, about 34 years, so that adding a clock's time cannot overflow.
pub(crate) const LONGEST_STEP: i64 = 1 << 62;

/// The number in fixed point, or the nearest that fits.
#[inline(always)]
pub(crate) fn fixed(number: f32) -> i64 {
    whole(number * ONE as f32)
}

/// The cast, which is a long one on a 32-bit processor.
#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline(always))]
pub(crate) fn whole(number: f32) -> i64 {
    number as i64
}

/// Whole cycles of that length, rounded down, and what is left. With no length, all is left.
#[inline]
pub(crate) fn cycles(time: i64, length: i64) -> (i64, i64) {
    // Unsigned, because signed division is a second routine in firmware, and can panic.
    let mirror = time >> 63;
    let whole = quotient((time ^ mirror).cast_unsigned(), length.cast_unsigned());
    let whole = whole.map_or(0, |whole| whole.cast_signed() ^ mirror);
    (whole, time.wrapping_sub(whole.wrapping_mul(length)))
}

/// On a microcontroller, long division takes a tenth of the flash of the compiler's routine.
#[inline]
fn quotient(mut dividend: u64, divisor: u64) -> Option<u64> {
    if !cfg!(target_os = "none") || divisor == 0 {
        return dividend.checked_div(divisor);
    }
    let mut quotient = 0;
    for bit in (0..u64::BITS).rev() {
        if dividend >> bit >= divisor {
            (dividend, quotient) = (dividend - (divisor << bit), quotient | 1 << bit);
        }
    }
    Some(quotient)
}

#[inline]
pub(crate) fn float(fixed: i64) -> f32 {
    fixed as f32 / ONE as f32
}

/// Whether `count` has come to `goal`, give or take rounding.
#[inline]
pub(crate) fn reaches(count: i64, goal: i64) -> bool {
    count >= goal - (goal >> SLACK_BITS)
}
