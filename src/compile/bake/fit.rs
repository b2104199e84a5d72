//! Chooses the times of the frames that some polylines will share.

use alloc::vec::Vec;

use super::frames::{Frames, SPEED_ALLOWANCE};
use super::polyline::{Moment, Polyline, Spot, distance, in_order, interpolate};
use crate::definition::source::Animation;
use crate::pose::layout::Channel;

/// The share of the tolerance that leaving out points may use.
pub(super) const FITTING_SHARE: f32 = 0.7;
/// The chord of 45° of rotation: the sampler cannot normalise a point on a longer one.
const WIDEST_TURN: f32 = 0.39;

/// What the curves of one clip have in common.
pub(super) struct Timing {
    pub duration: f32,
    /// How many even intervals from time 0 put a frame on every key, if any few do.
    grid: Option<usize>,
    /// Uneven frames to prefer: one search then serves all the curves that have them.
    shared: Option<Frames>,
}

impl Timing {
    pub fn new(clip: &Animation) -> Self {
        let duration = clip.duration();
        Self { duration, grid: grid(clip, duration), shared: None }
    }

    /// Offers the union of some uneven frames from now on, if they differ, but only a little.
    pub fn unite(&mut self, uneven: &[&Frames]) -> bool {
        let moments = in_order(uneven.iter().flat_map(|it| &it.moments).copied().collect());
        let could_afford =
            |own: &&Vec<_>| moments.len() as f32 <= own.len() as f32 * SPEED_ALLOWANCE;
        let mut takers = uneven.iter().map(|it| &it.moments).filter(could_afford);
        let differ = takers.next().is_some_and(|first| takers.any(|other| other != first));
        self.shared = differ.then(|| Frames::uneven(moments));
        differ
    }

    /// Few frames that follow all of `lines`, given that each will cost `frame_bytes`.
    /// `busiest` has the [`fewest`] for the line that needs most.
    pub fn fit(&self, lines: &[&Polyline], busiest: &Frames, frame_bytes: usize) -> Frames {
        let will_do = |frames: &Frames| lines.iter().all(|line| miss(line, frames).is_some());
        let mut candidates = self.even_intervals(lines).into_iter().peekable();
        let mut even_within = |budget: usize| {
            core::iter::from_fn(|| candidates.next_if(|&it| it < budget / frame_bytes))
                .map(|intervals| Frames::even(self.duration, intervals))
                .find(|frames| frames.rate() < f32::MAX && will_do(frames))
        };
        // Together they need about as many as the busiest, or more, so this often saves a search.
        if let Some(even) = even_within(Frames::budget(busiest.moments.len(), frame_bytes)) {
            return even;
        }
        let uneven = if lines.len() == 1 { busiest.clone() } else { fewest(lines) };
        let budget = Frames::budget(uneven.moments.len(), frame_bytes);
        let shared = self.shared.as_ref().filter(|it| it.bytes(frame_bytes) <= budget);
        even_within(budget).or_else(|| shared.filter(|it| will_do(it)).cloned()).unwrap_or(uneven)
    }

    /// The numbers of even intervals that are worth trying, rising.
    fn even_intervals(&self, lines: &[&Polyline]) -> Vec<usize> {
        let mean = lines.iter().map(|line| mean_intervals(line, self.duration)).max();
        // A quick turn needs a frame between its keys, for the chord to keep up with the arc.
        let around = |keyed: usize| [1, keyed / 4, keyed / 3, keyed / 2, keyed, 2 * keyed];
        let keyed = mean.into_iter().chain(self.grid).map(|keyed| keyed.min(usize::MAX / 2));
        let mut counts: Vec<_> = keyed.flat_map(around).filter(|&count| count > 0).collect();
        counts.sort_unstable();
        counts.dedup();
        counts
    }
}

/// How many of the track's mean key intervals the clip lasts.
fn mean_intervals(line: &Polyline, duration: f32) -> usize {
    let times = &line.keys.track.times;
    let span = times[times.len() - 1] - times[0];
    if span > 0.0 { (duration / span * (times.len() - 1) as f32 + 0.5) as usize } else { 1 }
}

/// Finds the rate that a clip was keyed at, though its keys start late or have been thinned.
fn grid(clip: &Animation, duration: f32) -> Option<usize> {
    let gaps = clip.tracks.iter().flat_map(|it| it.times.windows(2)).map(|it| it[1] - it[0]);
    let shortest = gaps.filter(|&gap| gap > 0.0).reduce(f32::min)?;
    let has_every_key = |&intervals: &u32| {
        let rate = f64::from(intervals) / f64::from(duration);
        clip.tracks.iter().flat_map(|track| &track.times).all(|&time| {
            let frame = f64::from(time) * rate;
            (frame - libm::round(frame)).abs() < 0.02
        })
    };
    let split = |parts: u8| (duration / shortest * f32::from(parts) + 0.5) as u32;
    (1..=4).map(split).find(has_every_key).map(|intervals| intervals as usize)
}

/// From each frame, reaches as far as a straight piece can: doubling, then bisecting.
pub(super) fn fewest(lines: &[&Polyline]) -> Frames {
    let all = in_order(lines.iter().flat_map(|line| &line.points).map(|it| it.moment).collect());
    let mut spots: Vec<_> = lines.iter().map(|line| line.start()).collect();
    let (mut kept, mut from) = (alloc::vec![all[0]], 0);
    while from + 1 < all.len() {
        let reaches = |to: usize| {
            let mut starts = lines.iter().zip(&spots);
            starts
                .all(|(line, from)| piece_miss(line, from, &line.on(from, all[to]), 0.0).is_some())
        };
        let (mut good, mut bad) = (from + 1, all.len());
        while good + 1 < bad {
            let next =
                if bad == all.len() { (2 * good - from).min(bad - 1) } else { good.midpoint(bad) };
            (good, bad) = if reaches(next) { (next, bad) } else { (good, next) };
        }
        kept.push(all[good]);
        lines.iter().zip(&mut spots).for_each(|(line, spot)| *spot = line.on(spot, all[good]));
        from = good;
    }
    Frames::uneven(kept)
}

/// The share of its tolerance by which `frames` miss `line`, unless that is too much.
pub(super) fn miss(line: &Polyline, frames: &Frames) -> Option<f32> {
    let (mut from, mut worst, slip) = (line.start(), 0.0f32, frames.slip());
    for &moment in &frames.moments[1..] {
        let to = line.on(&from, moment);
        (worst, from) = (worst.max(piece_miss(line, &from, &to, slip)?), to);
    }
    Some(worst)
}

/// The same for one straight piece, early or late by `slip` of its length.
fn piece_miss(line: &Polyline, from: &Spot, to: &Spot, slip: f32) -> Option<f32> {
    let channel = line.keys.channel;
    if channel == Channel::Rotation && distance(from.value, to.value) > WIDEST_TURN {
        return None;
    }
    let slipped = slip * line.tolerance.share(from.value, to.value);
    let (Moment { time: start, .. }, end) = (from.moment, to.moment);
    let mut worst = slipped;
    for point in line.points[from.next..].iter().take_while(|point| point.moment < end) {
        let along = (point.moment.time - start) / (end.time - start);
        let straight = interpolate(channel, from.value, to.value, along);
        worst = worst.max(slipped + line.tolerance.share(straight, point.value));
        if worst > FITTING_SHARE {
            break;
        }
    }
    (worst <= FITTING_SHARE).then_some(worst)
}
