//! Finds the two frames of a curve that lie around a time.

use crate::table::clips::{CurveRecord, EVEN, FrameRecord};
use crate::table::record::{Record, Table};

/// Read afresh for each field, which costs less than keeping them all.
pub(crate) type CurveBytes = [u8; CurveRecord::SIZE];

/// A point between `frame` and the next.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    pub frame: u32,
    /// From 0 to 1.
    pub along: f32,
}

/// The last cursor found within one sample: most of a clip's curves have the same frames.
#[derive(Clone, Copy)]
pub(super) struct Found {
    frames_and_times: u64,
    cursor: Cursor,
}

impl Found {
    pub const NOTHING: Self = Self { frames_and_times: 0, cursor: Cursor { frame: 0, along: 0.0 } };

    /// `time` is within the clip, and the same in every call.
    #[inline(always)]
    pub fn cursor(&mut self, curve: &CurveBytes, data: &[u8], time: f32) -> Cursor {
        let CurveRecord { frames, times, .. } = CurveRecord::read(curve);
        let frames_and_times = u64::from(frames) | u64::from(times) << 32;
        if self.frames_and_times != frames_and_times {
            *self = Self { frames_and_times, cursor: Cursor::find(curve, data, time) };
        }
        self.cursor
    }
}

impl Cursor {
    #[inline(never)]
    fn find(curve: &CurveBytes, data: &[u8], time: f32) -> Self {
        let curve = CurveRecord::read(curve);
        if curve.times == EVEN {
            let position = time * curve.rate;
            let frame = (position as u32).min(curve.frames.saturating_sub(2));
            Self { frame, along: position - frame as f32 }
        } else {
            let frames = Table::new(data.get(curve.times as usize..).unwrap_or_default());
            Self::search(frames, curve.frames.saturating_sub(1), time * curve.rate, time)
        }
    }

    /// A bucket holds one frame on average, and a crowded one is bisected.
    #[inline]
    fn search(frames: Table<FrameRecord>, last: u32, bucket: f32, time: f32) -> Self {
        let at = |index: u32| frames.at(index as usize);
        let bucket = (bucket as u32).min(last);
        let mut low = at(bucket).bucket_start;
        let mut high = if bucket < last { at(bucket + 1).bucket_start } else { last };
        while low < high {
            let middle = high - (high - low) / 2;
            (low, high) = if at(middle).time <= time { (middle, high) } else { (low, middle - 1) };
        }
        let frame = low.min(last.saturating_sub(1));
        let (start, end) = (at(frame).time, at(frame + 1).time);
        Self { frame, along: if time < end { (time - start) / (end - start) } else { 1.0 } }
    }
}

/// The time of each of a curve's frames, or none if it is constant.
#[cfg(feature = "alloc")]
pub(super) fn frame_times(curve: CurveRecord, data: &[u8]) -> impl Iterator<Item = f32> {
    let uneven = Table::<FrameRecord>::new(data.get(curve.times as usize..).unwrap_or_default());
    (0..if curve.frames < 2 { 0 } else { curve.frames }).map(move |frame| match curve.times {
        EVEN => frame as f32 / curve.rate,
        _ => uneven.at(frame as usize).time,
    })
}
