//! When a curve's frames are, and what they cost.

use alloc::vec::Vec;

use super::polyline::Moment;
use crate::table::clips::FrameRecord;
use crate::table::record::Record;

/// Frames that are quicker to find may take this many times the bytes of the fewest that would do.
pub(super) const SPEED_ALLOWANCE: f32 = 1.45;
/// What a search of a time table is worth on top of that, in bytes.
const SEARCH_PENALTY: usize = 256;

/// At least two, from time 0 to the clip's end.
#[derive(Clone)]
pub(super) struct Frames {
    pub moments: Vec<Moment>,
    pub is_even: bool,
}

impl Frames {
    pub fn even(duration: f32, intervals: usize) -> Self {
        let time = |frame: usize| (f64::from(duration) * frame as f64 / intervals as f64) as f32;
        let moments = (0..=intervals).map(|frame| Moment::at(time(frame))).collect();
        Self { moments, is_even: true }
    }

    pub fn uneven(moments: Vec<Moment>) -> Self {
        Self { moments, is_even: false }
    }

    /// The bytes that are worth paying to avoid `count` uneven frames.
    pub fn budget(count: usize, frame_bytes: usize) -> usize {
        ((count * (frame_bytes + FrameRecord::SIZE)) as f32 * SPEED_ALLOWANCE) as usize
            + SEARCH_PENALTY
    }

    pub fn bytes(&self, frame_bytes: usize) -> usize {
        self.moments.len() * (frame_bytes + if self.is_even { 0 } else { FrameRecord::SIZE })
    }

    /// The part of a frame by which the sampler, whose `time × rate` is rounded, may be out.
    pub fn slip(&self) -> f32 {
        if self.is_even { 2.0 * f32::EPSILON * (self.moments.len() - 1) as f32 } else { 0.0 }
    }

    /// Frames a second if they are even. It also spreads the buckets of uneven ones over the clip.
    pub fn rate(&self) -> f32 {
        let intervals = self.moments.len() - 1;
        (intervals as f32 / self.moments[intervals].time).min(f32::MAX)
    }

    /// The time table of uneven frames.
    pub fn table(&self) -> Vec<u8> {
        let (rate, mut bytes, mut start) = (self.rate(), Vec::new(), 0);
        for (bucket, moment) in self.moments.iter().enumerate() {
            while self
                .moments
                .get(start + 1)
                .is_some_and(|next| ((next.time * rate) as usize) < bucket)
            {
                start += 1;
            }
            FrameRecord { time: moment.time, bucket_start: start as u32 }.write(&mut bytes);
        }
        bytes
    }
}
