//! When each foot is down, and how fast the ground passes under it.

use std::ops::Range;

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::anatomy::Anatomy;
use super::feet::{Foot, Point};
use super::ground;
use super::recording::Recording;
use super::travel::Travel;

// Lengths are shares of the skeleton's size.
/// A foot that stays higher than it rests by this much, or sinks as far under the floor, is not
/// standing on it.
const OFF_THE_FLOOR: f32 = 0.07;
/// A point is low within this share of its own lift, kept between those lengths.
const LOW: (f32, [f32; 2]) = (0.15, [0.008, 0.04]);
/// Feet that are slower than this, a second, stand still.
const STILL: f32 = 0.05;
/// A planted foot may slip by this share of the speed, or by that length a second.
const SLIP: (f32, f32) = (0.85, 0.2);
/// An ankle on tiptoe may lag by this share of the speed, and rise by that length.
const TIPTOE: (f32, f32) = (0.45, 0.065);
/// The seconds that a contact must last to count, and a break in one, and a break in which the
/// foot only drags.
const BRIEFEST_CONTACT: f32 = 0.02;
const BRIEFEST_STEP: f32 = 0.12;
const BRIEFEST_DRAG: f32 = 0.2;

/// The ground as the feet meet it.
pub struct Gait<'a> {
    recording: &'a Recording,
    size: f32,
    /// For each foot, those of its points that reach the floor.
    soles: Vec<Vec<Sole<'a>>>,
    /// In model space: backwards for a walk on the spot, and nothing for one that travels.
    ground: Vec2,
    /// Of the body over the ground.
    pub speed: f32,
}

/// A point of a foot, through a clip.
struct Sole<'a> {
    path: &'a [Vec3],
    lowest: f32,
    ceiling: f32,
}

impl<'a> Gait<'a> {
    /// There is none if no foot comes to the floor, or no time passes.
    pub fn new(
        anatomy: &Anatomy,
        feet: &[Foot],
        recording: &'a Recording,
        travel: &Travel,
    ) -> Option<Self> {
        let size = anatomy.size;
        let stands = |sole: &Sole, point: &Point| {
            let (base, margin) = (anatomy.bounds[0].y, OFF_THE_FLOOR * size);
            let clearance = anatomy.rest[point.joint].transform_point3(point.offset).y - base;
            // Files put the floor at 0, or under the rest pose.
            [0.0, base]
                .iter()
                .any(|floor| (-margin..clearance + margin).contains(&(sole.lowest - floor)))
        };
        let soles = recording.feet.iter().zip(feet).map(|(paths, foot)| {
            let soles = paths.iter().map(|path| Sole::new(path, size)).zip(&foot.points);
            soles.filter(|(sole, point)| stands(sole, point)).map(|(sole, _)| sole).collect()
        });
        let mut gait =
            Self { recording, size, soles: soles.collect(), ground: Vec2::ZERO, speed: 0.0 };

        // A heel rises while its toe still grips, so only the lowest point tells the speed.
        let lowest = gait
            .soles
            .iter()
            .filter_map(|soles| soles.iter().min_by(|a, b| a.lowest.total_cmp(&b.lowest)));
        let velocities = lowest.map(|sole| sole.low_velocities(recording)).collect();
        gait.ground = ground::velocity(velocities, STILL * size, travel.velocities.is_empty())?;
        gait.speed = travel.speed_over(gait.ground);
        Some(gait)
    }

    /// The runs of steps in which a foot is down. In a loop, the last may run on past the end.
    pub fn contacts(&self, foot: usize, is_loop: bool) -> Vec<Range<usize>> {
        let (soles, steps) = (&self.soles[foot], self.recording.steps);
        let lasts =
            |run: &Range<usize>, seconds| run.len() as f32 * self.recording.interval() >= seconds;
        let is_lifted = |step: usize| !soles.iter().any(|sole| sole.is_low(step % steps));
        let is_down = |step| soles.iter().any(|sole| sole.is_low(step) && self.grips(sole, step));

        let mut down: Vec<_> = (0..steps).map(is_down).collect();
        if let [ankle] = &soles[..] {
            let rolls: Vec<_> =
                (0..steps).map(|step| down[step] || self.rolls(ankle, step)).collect();
            for run in runs(&rolls, true, is_loop) {
                let is_planted = run.clone().any(|step| down[step % steps]);
                run.for_each(|step| down[step % steps] = is_planted);
            }
        }
        for gap in runs(&down, false, is_loop) {
            let is_inside = gap.len() < steps && (is_loop || (gap.start > 0 && gap.end < steps));
            let needs = if gap.clone().any(is_lifted) { BRIEFEST_STEP } else { BRIEFEST_DRAG };
            if is_inside && !lasts(&gap, needs) {
                gap.for_each(|step| down[step % steps] = true);
            }
        }
        let counts = |run: &Range<usize>| lasts(run, BRIEFEST_CONTACT) || run.len() == steps;
        runs(&down, true, is_loop).into_iter().filter(counts).collect()
    }

    /// Whether an ankle with no joint for its toes may be standing on them.
    fn rolls(&self, ankle: &Sole, step: usize) -> bool {
        let slip = ankle.velocity(step..step + 1, self.recording).xz() - self.ground;
        slip.length() < TIPTOE.0 * self.speed
            && ankle.path[step].y < ankle.lowest + TIPTOE.1 * self.size
    }

    /// Whether a point keeps up with the ground, or outruns it as it pushes off.
    fn grips(&self, sole: &Sole, step: usize) -> bool {
        let slip = sole.velocity(step..step + 1, self.recording).xz() - self.ground;
        slip.length() < (SLIP.0 * self.speed).max(SLIP.1 * self.size) || slip.dot(self.ground) > 0.0
    }
}

impl<'a> Sole<'a> {
    fn new(path: &'a [Vec3], size: f32) -> Self {
        let heights = || path.iter().map(|place| place.y);
        let (lowest, highest) =
            (heights().fold(f32::MAX, f32::min), heights().fold(f32::MIN, f32::max));
        let (share, [least, most]) = LOW;
        Self {
            path,
            lowest,
            ceiling: lowest + (share * (highest - lowest)).clamp(least * size, most * size),
        }
    }

    fn is_low(&self, step: usize) -> bool {
        self.path[step].y.max(self.path[step + 1].y) <= self.ceiling
    }

    fn velocity(&self, steps: Range<usize>, recording: &Recording) -> Vec3 {
        (self.path[steps.end] - self.path[steps.start])
            / (steps.len() as f32 * recording.interval())
    }

    /// Each is taken over a part of its stay on the floor, since a foot wobbles between keys.
    fn low_velocities(&self, recording: &Recording) -> Vec<Vec3> {
        let low: Vec<_> = (0..recording.steps).map(|step| self.is_low(step)).collect();
        let spans = runs(&low, true, false).into_iter().flat_map(|stay| {
            let span = (stay.len() / 6).max(1);
            (stay.start..=stay.end - span).map(move |step| step..step + span)
        });
        spans.map(|steps| self.velocity(steps, recording)).filter(|it| it.is_finite()).collect()
    }
}

/// The runs of that value. In a loop, one through the wrap comes last, and ends past the end.
fn runs(flags: &[bool], value: bool, is_loop: bool) -> Vec<Range<usize>> {
    let (mut runs, mut start) = (Vec::new(), 0);
    for run in flags.chunk_by(|a, b| a == b) {
        runs.extend((run[0] == value).then_some(start..start + run.len()));
        start += run.len();
    }
    if let [first, .., last] = &mut runs[..]
        && is_loop
        && (first.start, last.end) == (0, flags.len())
    {
        last.end += first.end;
        runs.remove(0);
    }
    runs
}
