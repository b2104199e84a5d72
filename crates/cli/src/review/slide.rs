//! `foot-slide`: compares each point on the `ground_speed` parameter with its clip's feet.

use std::collections::HashSet;

use bitanim::compile::Place;
use bitanim::definition::{Code, State};

use super::actor::Trouble;
use super::finding::{Finding, Replay};
use super::graph::Graph;
use super::motion::{Branch, Motion};
use super::probe::Plan;
use super::settings::usual_rate;
use super::stage::Stage;
use crate::console::length;
use crate::measure::Gauge;

/// A point may be off by this share of its feet's speed.
const SHARE: f32 = 0.15;
/// Or by this share of the skeleton's size a second, so that an idle may sway.
const SWAY: f32 = 0.02;
/// A replay is this many ticks long before its middle.
const REPLAY: usize = 36;

/// A clip that is placed on the ground speed.
pub struct Point<'a> {
    graph: &'a Graph<'a>,
    state: usize,
    place: Place,
    clip: usize,
    /// Its value of the parameter, and its distance from the origin. On a plane either may be meant.
    at: [f32; 2],
    rate: f32,
}

pub fn points<'a>(stage: &'a Stage<'a>) -> Vec<Point<'a>> {
    let Some(ground) = stage.definition.ground_speed.as_deref() else { return Vec::new() };
    let value = |branch: &Branch| Some(branch.at.iter().find(|(name, _)| *name == ground)?.1.abs());
    let is_on_it =
        |motion: &Motion<'a>| stage.motions.branches(motion).first().and_then(value).is_some();
    let (mut points, mut seen) = (Vec::new(), HashSet::new());
    for (graph, index) in stage.states(Code::FootSlide) {
        let state = &graph.states[index];
        let motion = stage.motions.of(state, &graph.state_place(index));
        let blends = motion
            .into_iter()
            .filter(|_| state.phase_param.is_none())
            .flat_map(|it| stage.motions.within(it));
        let branches = blends.flat_map(|(it, rate)| {
            stage.motions.branches(&it).into_iter().map(move |it| (it, rate))
        });
        for (branch, outer) in branches {
            let Some(speed) = value(&branch) else { continue };
            let inside = stage.motions.within(branch.motion.clone());
            // Points further in say more exactly where their clips belong.
            if inside.iter().any(|(motion, _)| is_on_it(motion)) {
                continue;
            }
            let at = [speed, branch.at.iter().fold(0.0, |sum, (_, value)| value.hypot(sum))];
            let scale = |name: &str| {
                if name == ground { speed } else { usual_rate(stage.definition, name) }
            };
            let rate = state.speed
                * state.speed_param.as_deref().map_or(1.0, scale)
                * outer
                * branch.speed;
            for (clip, inner) in inside.iter().filter_map(|(it, inner)| Some((it.clip()?, inner))) {
                let (place, rate) = (branch.place.field("at"), rate * inner);
                if seen.insert((place.clone(), clip, rate.to_bits())) {
                    points.push(Point { graph, state: index, place, clip, at, rate });
                }
            }
        }
    }
    points
}

impl Point<'_> {
    pub fn find(&self, stage: &Stage) -> Result<Option<Finding>, Trouble> {
        let gauge = Gauge::new(&stage.clips);
        let measures = gauge.clip(self.clip);
        let Some(feet) = measures.speed.map(|speed| speed * self.rate.abs()) else {
            return Ok(None);
        };
        if self.at.iter().any(|at| (at - feet).abs() <= (SHARE * feet).max(SWAY * gauge.size())) {
            return Ok(None);
        }

        let (at, clip) = (self.at[0], stage.clip_name(self.clip));
        let foot =
            measures.feet.iter().find(|foot| !foot.contacts.is_empty()).map(|foot| foot.joint);
        let part = foot.map_or("the body".to_owned(), |joint| stage.joint_name(joint));
        let message = if feet == 0.0 {
            format!("this point is at {at}, and in {clip} {part} stands still: move the point to 0")
        } else {
            let (off, speed) = (100.0 * (at / feet - 1.0).abs(), length(feet));
            let rate = (at > 0.0).then(|| format!(", or multiply its `speed` by {:.2}", at / feet));
            format!(
                "this point is at {at}, {off:.0}% from the {speed} at which {part} moves in {clip}: \
                 move it to {speed}{}",
                rate.unwrap_or_default()
            )
        };
        let alone = State::new("").clip_index(self.clip as u32).speed(self.rate);
        let probe =
            stage.workshop.build(&Plan { over: None, sources: vec![&alone], exit: None })?;
        Ok(Some(Finding {
            diagnostic: stage.say(Code::FootSlide, self.place.clone(), message),
            layer: self.graph.index,
            state: self.graph.states[self.state].name.clone(),
            transition: None,
            clip: Some(self.clip),
            joint: foot,
            replay: Replay::of_loop(probe, 0.0, REPLAY, at),
        }))
    }
}
