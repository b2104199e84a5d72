//! `loop-seam`: plays each looping clip across its wrap.

use std::collections::HashSet;

use bitanim::compile::Place;
use bitanim::definition::{Code, State};

use super::actor::{Actor, Cue, Trouble, stretch};
use super::finding::{Finding, Replay};
use super::graph::Graph;
use super::probe::Plan;
use super::settings::Setting;
use super::stage::Stage;
use crate::measure::{Gauge, TICK};

/// A clip that a layer loops, and the first state that does.
pub struct Loop<'a> {
    graph: &'a Graph<'a>,
    state: usize,
    clip: usize,
    place: Place,
}

pub fn loops<'a>(stage: &'a Stage<'a>) -> Vec<Loop<'a>> {
    let (mut loops, mut seen) = (Vec::new(), HashSet::new());
    for (graph, index) in stage.states(Code::LoopSeam) {
        let state = &graph.states[index];
        let wraps = state.looping && state.speed != 0.0 && state.phase_param.is_none();
        let motion = stage.motions.of(state, &graph.state_place(index)).filter(|_| wraps);
        for (motion, _) in motion.into_iter().flat_map(|motion| stage.motions.within(motion)) {
            if let Some(clip) = motion.clip().filter(|&clip| seen.insert((graph.index, clip))) {
                loops.push(Loop { graph, state: index, clip, place: motion.place });
            }
        }
    }
    loops
}

impl Loop<'_> {
    pub fn find(&self, stage: &Stage) -> Result<Option<Finding>, Trouble> {
        let (alone, nothing) = (State::new("").clip_index(self.clip as u32), State::new(""));
        let over = self.graph.layer.map(|layer| (layer, &nothing));
        let probe = stage.workshop.build(&Plan { over, sources: vec![&alone], exit: None })?;
        let rig = probe.load(&stage.clips)?;
        let scratch = &mut vec![0.0; rig.scratch_len()];
        let mut actor = Actor::new(&rig, 0, &Setting::new(), scratch)?;
        let cycle = actor.cycle(scratch)?;
        if cycle < 2.0 * TICK {
            // It has no other step to compare with.
            return Ok(None);
        }

        let (skipped, ticks) = stretch(cycle);
        actor.tick(skipped, Cue::Hold, scratch)?;
        let (mut usual, mut wrap, mut last) =
            (stage.ruler.stillness(), None, actor.layer()?.phase());
        actor.watch(&stage.ruler, &Setting::new(), ticks, scratch, |tick, layer, jolts| {
            if layer.phase() < std::mem::replace(&mut last, layer.phase()) {
                wrap = Some((tick, jolts));
            } else {
                usual.widen(&jolts);
            }
        })?;
        let Some((moment, jolts)) = wrap else { return Ok(None) };
        let Some(excess) = stage.ruler.excess(&jolts, &usual, Gauge::SEAM) else { return Ok(None) };

        let advice = if excess.is_move && Gauge::new(&stage.clips).clip(self.clip).seam.is_none() {
            "it travels, so take that out with `root_motion`"
        } else {
            "make its last frame match its first, or play it with `looping: false`"
        };
        let (clip, what) = (stage.clip_name(self.clip), stage.describe(&excess));
        let message = format!("at its wrap, {clip} {what} elsewhere: {advice}");
        Ok(Some(Finding {
            diagnostic: stage.say(Code::LoopSeam, self.place.clone(), message),
            layer: self.graph.index,
            state: self.graph.states[self.state].name.clone(),
            transition: None,
            clip: Some(self.clip),
            joint: Some(excess.joint),
            replay: Replay::of_loop(probe.clone(), skipped, moment, 0.0),
        }))
    }
}
