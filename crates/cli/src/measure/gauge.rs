//! Takes all the measures of a clip.

use std::ops::Range;

use bitanim::pose::ClipSet;
use glam::{Vec2, Vec3};
use rayon::prelude::*;
use serde::Serialize;

use super::anatomy::Anatomy;
use super::feet::{self, Foot};
use super::gait::Gait;
use super::jolt::{Ruler, TICK};
use super::recording::Recording;
use super::travel::Travel;

/// Measures the clips of one skeleton.
pub struct Gauge<'a> {
    anatomy: Anatomy<'a>,
    ruler: Ruler<'a>,
    trunk: Vec<usize>,
    feet: Vec<Foot>,
}

/// What one clip does. Phases count from its first key, and lengths are in model space.
#[derive(Clone, Debug, Serialize)]
pub struct Measures {
    pub seconds: f32,
    /// Of the body, from the first frame to the last.
    pub travel: [f32; 3],
    /// In degrees about +Y.
    pub turn: f32,
    /// The topmost joint that travels or turns, unless the clip plays on the spot.
    pub carrier: Option<usize>,
    /// At which planted feet pass under the body. With none planted, that of any travel.
    pub speed: Option<f32>,
    pub feet: Vec<Steps>,
    /// What keeps it from looping cleanly, once its travel is taken out.
    pub seam: Option<Seam>,
}

/// What one foot does.
#[derive(Clone, Debug, Serialize)]
pub struct Steps {
    pub name: String,
    pub joint: usize,
    /// The phases at which it comes down.
    pub landings: Vec<f32>,
    /// The phases between which it is down. A contact through the wrap is two.
    pub contacts: Vec<[f32; 2]>,
}

/// The joint that jerks most at a clip's wrap.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Seam {
    pub joint: usize,
    /// How much further it goes than in any other tick. A move counts as a turn.
    pub degrees: f32,
}

impl<'a> Gauge<'a> {
    /// A step across the wrap may be this many degrees more than any other.
    pub const SEAM: f32 = 10.0;
    /// A longer clip is looked at only this many times for its usual step.
    const MOST_TICKS: usize = 18_000;

    pub fn new(clips: &ClipSet<'a>) -> Self {
        let anatomy = Anatomy::new(clips);
        Self {
            ruler: Ruler::new(clips),
            trunk: anatomy.trunk(),
            feet: feet::find(&anatomy),
            anatomy,
        }
    }

    /// The longest side of the box round the skeleton at rest.
    pub fn size(&self) -> f32 {
        self.anatomy.size
    }

    /// The name and the topmost joint of each foot.
    pub fn feet(&self) -> impl Iterator<Item = (&str, usize)> {
        self.feet.iter().map(|foot| (&*foot.name, foot.joint))
    }

    /// Every clip, on every core.
    pub fn all(&self) -> Vec<Measures> {
        (0..self.anatomy.clips.clip_count()).into_par_iter().map(|clip| self.clip(clip)).collect()
    }

    /// The clip at that index, which must be one of the set's.
    pub fn clip(&self, clip: usize) -> Measures {
        let recording = Recording::new(&self.anatomy, &self.trunk, &self.feet, clip);
        let body = self.body(clip);
        let travel = body.map(|it| Travel::new(&recording, it, self.size())).unwrap_or_default();
        let carriers =
            travel.carrier.zip(body).map_or(&[][..], |(top, body)| &self.trunk[top..=body]);
        let seam = self.seam(clip, recording.seconds, carriers);
        let gait = Gait::new(&self.anatomy, &self.feet, &recording, &travel);
        let afloat = (!travel.velocities.is_empty()).then(|| travel.speed_over(Vec2::ZERO));
        let steps = |(index, foot): (usize, &Foot)| {
            let contacts = gait.as_ref().map(|gait| gait.contacts(index, seam.is_none()));
            Steps::new(foot, &contacts.unwrap_or_default(), recording.steps, seam.is_none())
        };
        Measures {
            seconds: recording.seconds,
            travel: travel.offset.into(),
            turn: travel.degrees,
            carrier: carriers.first().copied(),
            speed: gait.as_ref().map(|gait| gait.speed).or(afloat),
            feet: self.feet.iter().enumerate().map(steps).collect(),
            seam,
        }
    }

    /// The place in the trunk of the joint that stands for the body: where the legs meet, or
    /// further down if the clip slides a joint there.
    fn body(&self, clip: usize) -> Option<usize> {
        let Anatomy { clips, size, .. } = &self.anatomy;
        let bears = |joint, foot: &Foot| self.anatomy.lineage(foot.joint).any(|it| it == joint);
        let is_hips = |joint| !self.feet.is_empty() && self.feet.iter().all(|it| bears(joint, it));
        let slides = |joint| {
            let place =
                |time| clips.sample_joint(clip, time, joint).unwrap_or_default().translation;
            let distance = Vec3::from(place(0.0)).distance(place(f32::MAX).into());
            distance * self.anatomy.unit(joint) > 0.02 * size
        };
        let found = self.trunk.iter().rposition(|&joint| is_hips(joint) || slides(joint));
        let forks =
            |pair: &[usize]| self.anatomy.family[pair[0]] > self.anatomy.family[pair[1]] + 1;
        found.or_else(|| self.trunk.windows(2).position(forks)).or(self.trunk.len().checked_sub(1))
    }

    fn seam(&self, clip: usize, seconds: f32, carriers: &[usize]) -> Option<Seam> {
        let clips = &self.anatomy.clips;
        let (start, mut pose) = (clips.start(clip)?, vec![0.0; clips.pose_len()]);
        let mut step = |from: f32, to: f32| {
            let [before, after] = [from, to].map(|time| {
                clips.sample(&mut pose, clip, start + time).expect("the clip is of this set");
                self.ruler.read(&pose)
            });
            self.ruler.between(&before, &after)
        };
        let ticks = ((seconds / TICK) as usize).min(Self::MOST_TICKS);
        let mut usual = self.ruler.stillness();
        for tick in 0..ticks {
            let time = seconds * (tick as f32 / ticks as f32);
            usual.widen(&step(time, time + TICK));
        }
        let mut wrap = step(seconds - TICK / 2.0, TICK / 2.0);
        carriers.iter().for_each(|&joint| wrap.ignore(joint));
        let excess = self.ruler.excess(&wrap, &usual, Self::SEAM)?;
        Some(Seam { joint: excess.joint, degrees: excess.degrees })
    }
}

impl Steps {
    fn new(foot: &Foot, runs: &[Range<usize>], steps: usize, is_loop: bool) -> Self {
        let phase = |step: usize| step as f32 / steps as f32;
        let lands = |run: &&Range<usize>| run.start > 0 || (is_loop && run.end < steps);
        let wrapped = runs.iter().filter(|run| run.end > steps).map(|run| 0..run.end - steps);
        let contacts = wrapped.chain(runs.iter().map(|run| run.start..run.end.min(steps)));
        Self {
            name: foot.name.clone(),
            joint: foot.joint,
            landings: runs.iter().filter(lands).map(|run| phase(run.start)).collect(),
            contacts: contacts.map(|run| [phase(run.start), phase(run.end)]).collect(),
        }
    }
}
