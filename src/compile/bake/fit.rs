//! Chooses the times of the frames that some polylines will share.

use alloc::vec::Vec;

use super::polyline::{Moment, Polyline, distance, interpolate};
use crate::pose::layout::Channel;
use crate::table::clips::FrameRecord;
use crate::table::record::Record;

/// The share of the tolerance that leaving out points may use.
const FITTING_SHARE: f32 = 0.45;
/// The chord of 45° of rotation: the sampler cannot normalise a point on a longer one.
const WIDEST_TURN: f32 = 0.39;
/// Even frames are quicker to find, so they may take this many times the bytes of uneven ones.
const EVEN_ALLOWANCE: f32 = 1.6;

/// When a curve's frames are: at least two, from time 0 to the clip's end.
#[derive(Clone)]
pub(super) struct Frames {
    pub moments: Vec<Moment>,
    pub is_even: bool,
}

impl Frames {
    /// Few frames that follow all of `lines`, given that each will cost `frame_bytes`.
    pub fn fit(lines: &[&Polyline], duration: f32, frame_bytes: usize) -> Self {
        let uneven = Self { moments: fewest(lines), is_even: false };
        let most =
            (uneven.bytes(frame_bytes) as f32 * EVEN_ALLOWANCE) as usize / frame_bytes.max(1);
        let keyed = lines.iter().map(|line| keyed_intervals(line, duration)).max().unwrap_or(1);
        [1, keyed / 4, keyed / 3, keyed / 2, keyed]
            .into_iter()
            .filter(|intervals| (1..most).contains(intervals))
            .find_map(|intervals| even(lines, duration, intervals))
            .unwrap_or(uneven)
    }

    pub fn bytes(&self, frame_bytes: usize) -> usize {
        self.moments.len() * (frame_bytes + if self.is_even { 0 } else { FrameRecord::SIZE })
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

/// How many of the track's mean key intervals the clip lasts.
fn keyed_intervals(line: &Polyline, duration: f32) -> usize {
    let times = &line.keys.track.times;
    let span = times[times.len() - 1] - times[0];
    if span > 0.0 { (duration / span * (times.len() - 1) as f32 + 0.5) as usize } else { 1 }
}

fn even(lines: &[&Polyline], duration: f32, intervals: usize) -> Option<Frames> {
    let time = |frame: usize| (f64::from(duration) * frame as f64 / intervals as f64) as f32;
    let moments: Vec<_> = (0..=intervals).map(|frame| Moment::at(time(frame))).collect();
    // The sampler's `time × rate` is rounded, which shifts a late frame by this part of a frame.
    let slip = 2.0 * f32::EPSILON * intervals as f32;
    let fits = |pair: &[Moment]| lines.iter().all(|line| follows(line, pair[0], pair[1], slip));
    ((intervals as f32 / duration).is_finite() && moments.windows(2).all(fits))
        .then_some(Frames { moments, is_even: true })
}

/// From each frame, reaches as far as a straight piece can: doubling, then bisecting.
fn fewest(lines: &[&Polyline]) -> Vec<Moment> {
    let mut all: Vec<_> =
        lines.iter().flat_map(|line| &line.points).map(|point| point.moment).collect();
    all.sort_by(|a, b| a.time.total_cmp(&b.time).then(a.after_jump.cmp(&b.after_jump)));
    all.dedup();
    let (mut kept, mut from) = (alloc::vec![all[0]], 0);
    while from + 1 < all.len() {
        let reaches = |to: usize| lines.iter().all(|line| follows(line, all[from], all[to], 0.0));
        let (mut good, mut bad) = (from + 1, all.len());
        while good + 1 < bad {
            let next =
                if bad == all.len() { (2 * good - from).min(bad - 1) } else { good.midpoint(bad) };
            (good, bad) = if reaches(next) { (next, bad) } else { (good, next) };
        }
        kept.push(all[good]);
        from = good;
    }
    kept
}

/// Whether one straight piece, early or late by `slip` of its length, stays close to `line`.
fn follows(line: &Polyline, start: Moment, end: Moment, slip: f32) -> bool {
    let ((first, from), (_, to)) = (line.locate(start), line.locate(end));
    let allowed = line.tolerance * FITTING_SHARE - slip * distance(from, to);
    let mut between = line.points[first..].iter().take_while(|point| point.moment < end);
    allowed > 0.0
        && (line.keys.channel != Channel::Rotation || distance(from, to) <= WIDEST_TURN)
        && between.all(|point| {
            let along = (point.moment.time - start.time) / (end.time - start.time);
            distance(interpolate(line.keys.channel, from, to, along), point.value) <= allowed
        })
}
