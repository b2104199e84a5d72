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
/// Frames that are quicker to find may take this many times the bytes of the fewest that would do.
const SPEED_ALLOWANCE: f32 = 1.8;

/// What the curves of one clip have in common.
pub(super) struct Timing {
    duration: f32,
    /// Uneven frames to prefer: one search then serves all the curves that have them.
    shared: Option<Frames>,
}

impl Timing {
    pub fn new(duration: f32) -> Self {
        Self { duration, shared: None }
    }

    pub fn duration(&self) -> f32 {
        self.duration
    }

    /// Offers the union of the uneven ones among `frames`, if they differ, but only a little.
    pub fn uniting<'f>(self, frames: impl Iterator<Item = &'f Frames>) -> Option<Self> {
        let uneven: Vec<_> = frames.filter(|it| !it.is_even).map(|it| &it.moments).collect();
        let moments = in_order(uneven.iter().copied().flatten().copied().collect());
        let could_afford =
            |own: &&&Vec<_>| moments.len() as f32 <= own.len() as f32 * SPEED_ALLOWANCE;
        let mut takers = uneven.iter().filter(could_afford);
        let first = takers.next()?;
        let differ = takers.any(|other| other != first);
        differ.then_some(Self { shared: Some(Frames { moments, is_even: false }), ..self })
    }
}

/// When a curve's frames are: at least two, from time 0 to the clip's end.
#[derive(Clone)]
pub(super) struct Frames {
    pub moments: Vec<Moment>,
    pub is_even: bool,
}

impl Frames {
    /// Few frames that follow all of `lines`, given that each will cost `frame_bytes`.
    pub fn fit(lines: &[&Polyline], timing: &Timing, frame_bytes: usize) -> Self {
        let uneven = Self { moments: fewest(lines), is_even: false };
        let budget = (uneven.bytes(frame_bytes) as f32 * SPEED_ALLOWANCE) as usize;
        let keyed =
            lines.iter().map(|line| keyed_intervals(line, timing.duration)).max().unwrap_or(1);
        let will_do = |frames: &&Self| {
            frames.bytes(frame_bytes) <= budget && all_follow(lines, &frames.moments, 0.0)
        };
        // A quick turn needs a frame between its keys, for the chord to keep up with the arc.
        [1, keyed / 4, keyed / 3, keyed / 2, keyed, 2 * keyed]
            .into_iter()
            .filter(|intervals| (1..budget / frame_bytes.max(1)).contains(intervals))
            .find_map(|intervals| even(lines, timing.duration, intervals))
            .or_else(|| timing.shared.as_ref().filter(will_do).cloned())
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
    ((intervals as f32 / duration).is_finite() && all_follow(lines, &moments, slip))
        .then_some(Frames { moments, is_even: true })
}

/// From each frame, reaches as far as a straight piece can: doubling, then bisecting.
fn fewest(lines: &[&Polyline]) -> Vec<Moment> {
    let all = in_order(lines.iter().flat_map(|line| &line.points).map(|it| it.moment).collect());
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

fn in_order(mut moments: Vec<Moment>) -> Vec<Moment> {
    moments.sort_by(|a, b| a.time.total_cmp(&b.time).then(a.after_jump.cmp(&b.after_jump)));
    moments.dedup();
    moments
}

fn all_follow(lines: &[&Polyline], frames: &[Moment], slip: f32) -> bool {
    frames.windows(2).all(|pair| lines.iter().all(|line| follows(line, pair[0], pair[1], slip)))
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
