//! Times a two-state crossfade in `fyrox-animation` and in bitanim, with the same keys, and fails
//! if the poses differ or a ratio falls short. Each side's time is its best of many interleaved
//! rounds. Only bitanim's includes local-to-model, which Fyrox leaves to its scene graph.

#[path = "../../support/character.rs"]
mod character;
#[path = "../../support/crowd.rs"]
mod crowd;
mod peer;

use std::error::Error;
use std::hint::black_box;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use bitanim::Rig;
use bitanim::compile::bake;
use bitanim::definition::source::Source;
use character::Moving;

type Outcome<T> = Result<T, Box<dyn Error>>;

const TARGET: f64 = 25.0;
const JOINTS: usize = 64;
const RUN_TIME: Duration = Duration::from_secs(4);
/// A round has at least this many ticks, so that a lone character's is long enough to time.
const ROUND_TICKS: usize = 60;

/// How far the poses may differ: the baker's tolerances, with room for Fyrox's plain nlerp.
const MOST_DEGREES: f32 = 0.3;
const MOST_DISTANCE: f32 = 0.002;

fn main() -> Outcome<ExitCode> {
    let mut all_met = true;
    for (moving, what) in [(Moving::Rotations, "rotations"), (Moving::Everything, "everything")] {
        let source = character::character(JOINTS, moving);
        let blob = crowd::two_states(&bake(&source, |_, _| {})?.clip_set(), ["walk", "run"]);
        let rig = Rig::load(black_box(&blob))?;
        for count in [1, 1_000] {
            let mut sides = Sides::new(&source, &rig, count)?;
            let degrees = sides.compare_poses()?;
            let [theirs, ours] = sides.race()?;
            let (ratio, measure) = (theirs / ours, format!("{count} x {what} moving"));
            let verdict = if ratio >= TARGET { "met" } else { "SHORT" };
            println!(
                "{measure:<25} Fyrox {theirs:6.2} us / bitanim {ours:5.3} us = {ratio:5.1}   \
                 at least {TARGET}  {verdict}  (poses within {degrees:.3} degrees)"
            );
            all_met &= ratio >= TARGET;
        }
    }
    Ok(if all_met { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// The same crowd twice.
struct Sides<'a> {
    source: &'a Source,
    rig: &'a Rig<'a>,
    scratch: Vec<f32>,
    ours: Vec<crowd::Character>,
    theirs: Vec<peer::Character>,
}

impl<'a> Sides<'a> {
    fn new(source: &'a Source, rig: &'a Rig, count: usize) -> Outcome<Self> {
        let clips = [0, 1].map(|clip| peer::clip(&source.clips[clip]));
        let ours = (0..count).map(|number| crowd::Character::new(rig, number));
        let ours = ours.collect::<Result<Vec<_>, _>>()?;
        let mut theirs = Vec::new();
        for character in &ours {
            let layer = character.instance.view(rig.machine())?.base();
            let times: Vec<_> = layer.clips().map(|clip| clip.time()).collect();
            let mut twin = peer::Character::new(&clips, layer.fade_progress().ok_or("no fade")?);
            twin.seek(times.as_slice().try_into()?);
            theirs.push(twin);
        }
        Ok(Self { source, rig, scratch: vec![0.0; rig.scratch_len()], ours, theirs })
    }

    /// Plays a round on each side's own clocks, and returns the widest angle between the two.
    fn compare_poses(&mut self) -> Outcome<f32> {
        let mut widest = 0.0_f32;
        for (ours, theirs) in self.ours.iter_mut().zip(&mut self.theirs) {
            for _ in 0..ROUND_TICKS {
                theirs.tick();
                let pose = self.rig.pose(&ours.instance, &ours.memory, &mut self.scratch)?;
                for joint in 0..JOINTS {
                    let (a, b) =
                        (self.rig.clips().joint(pose, joint)?, theirs.joint(self.source, joint));
                    let degrees = degrees_between(a.rotation, b.rotation);
                    let is_close = degrees <= MOST_DEGREES
                        && distance(a.translation, b.translation) <= MOST_DISTANCE
                        && distance(a.scale, b.scale) <= MOST_DISTANCE;
                    if !is_close {
                        return Err(format!("joint {joint} is {a:?}, but {b:?} in Fyrox").into());
                    }
                    widest = widest.max(degrees);
                }
                ours.tick(self.rig, &mut self.scratch)?;
            }
        }
        Ok(widest)
    }

    /// Fyrox's best time and ours, in microseconds for one character's tick.
    fn race(&mut self) -> Outcome<[f64; 2]> {
        let frames = ROUND_TICKS.div_ceil(self.ours.len());
        let ticks = (frames * self.ours.len()) as f64;
        let each = |start: Instant| start.elapsed().as_secs_f64() * 1e6 / ticks;
        let ([mut theirs, mut ours], begun) = ([f64::MAX; 2], Instant::now());
        while begun.elapsed() < RUN_TIME {
            let start = Instant::now();
            (0..frames).for_each(|_| self.theirs.iter_mut().for_each(peer::Character::tick));
            theirs = theirs.min(each(start));

            let start = Instant::now();
            for _ in 0..frames {
                for character in &mut self.ours {
                    black_box(character).tick(self.rig, &mut self.scratch)?;
                }
            }
            ours = ours.min(each(start));
        }
        Ok([theirs, ours])
    }
}

fn distance<const N: usize>(a: [f32; N], b: [f32; N]) -> f32 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f32>().sqrt()
}

fn degrees_between(a: [f32; 4], b: [f32; 4]) -> f32 {
    let chord = distance(a, b).min(distance(a, b.map(|it| -it)));
    4.0 * (chord / 2.0).asin().to_degrees()
}
