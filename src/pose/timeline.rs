//! Finds the two frames of a curve that lie around a time.

use crate::table::clips::{CurveRecord, EVEN, FrameRecord};
use crate::table::record::Record;

/// Read afresh for each field, which costs less than keeping them all.
pub(crate) type CurveBytes = [u8; CurveRecord::SIZE];

/// A point between `frame` and the next.
#[derive(Clone, Copy, Default)]
pub(super) struct Cursor {
    pub frame: u32,
    /// From 0 to 1.
    pub along: f32,
}

/// The last cursor found among uneven frames, within one sample: curves often share those.
pub(super) struct Found {
    times: u32,
    frames: u32,
    cursor: Cursor,
}

impl Found {
    #[inline(always)]
    pub fn new() -> Self {
        Self { times: EVEN, frames: 0, cursor: Cursor::default() }
    }

    /// `time` is within the clip, and the same in every call. The curve has at least two frames.
    #[cfg_attr(feature = "simd", inline(always))]
    #[cfg_attr(not(feature = "simd"), inline(never))]
    pub fn cursor(&mut self, curve: &CurveBytes, data: &[u8], time: f32) -> Cursor {
        let CurveRecord { frames, rate, times, .. } = CurveRecord::read(curve);
        if times == EVEN {
            let position = time * rate;
            let frame = floor(position).min(frames.wrapping_sub(2));
            return Cursor { frame, along: position - frame.cast_signed() as f32 };
        } else if (self.times, self.frames) != (times, frames) {
            core::hint::cold_path();
            self.search(curve, data, time);
        }
        self.cursor
    }

    #[inline(never)]
    fn search(&mut self, curve: &CurveBytes, data: &[u8], time: f32) {
        let CurveRecord { frames, times, .. } = CurveRecord::read(curve);
        *self = Self { times, frames, cursor: Cursor::find(curve, data, time).unwrap_or_default() };
    }
}

/// Of a number from 0 to 2²³, in fewer steps than a cast that must saturate. Any other gives a
/// larger result.
#[inline(always)]
pub(crate) fn floor(number: f32) -> u32 {
    const WHOLE: f32 = 8_388_608.0;
    let nearest = number + WHOLE;
    nearest
        .to_bits()
        .wrapping_sub(WHOLE.to_bits())
        .wrapping_sub(u32::from(nearest - WHOLE > number))
}

impl Cursor {
    /// Among uneven frames. A bucket holds one on average, and a crowded one is bisected.
    #[inline]
    fn find(curve: &CurveBytes, data: &[u8], time: f32) -> Option<Self> {
        let CurveRecord { frames, rate, times, .. } = CurveRecord::read(curve);
        let records = data.get(times as usize..)?.as_chunks::<{ FrameRecord::SIZE }>().0;
        let at = |index: u32| records.get(index as usize).map(|record| FrameRecord::read(record));
        let last = frames.checked_sub(2)? + 1;
        let bucket = floor(time * rate).min(last);
        let mut low = at(bucket)?.bucket_start;
        let mut high = if bucket < last { at(bucket + 1)?.bucket_start } else { last };
        while low < high {
            let middle = high - (high - low) / 2;
            (low, high) = if at(middle)?.time <= time { (middle, high) } else { (low, middle - 1) };
        }
        let frame = low.min(last - 1);
        let (start, end) = (at(frame)?.time, at(frame + 1)?.time);
        Some(Self { frame, along: if time < end { (time - start) / (end - start) } else { 1.0 } })
    }
}

/// The time of each of a curve's frames, or none if it is constant.
#[cfg(feature = "alloc")]
pub(super) fn frame_times(curve: CurveRecord, data: &[u8]) -> impl Iterator<Item = f32> {
    let uneven = crate::table::record::Table::<FrameRecord>::new(
        data.get(curve.times as usize..).unwrap_or_default(),
    );
    (0..if curve.frames < 2 { 0 } else { curve.frames }).map(move |frame| match curve.times {
        EVEN => frame as f32 / curve.rate,
        _ => uneven.at(frame as usize).time,
    })
}
