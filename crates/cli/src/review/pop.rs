//! `pop`: takes each transition from every phase of its sources, and watches the joints.

use std::sync::OnceLock;

use bitanim::Rig;
use bitanim::definition::{Code, Curve, State, Transition};

use super::actor::{Actor, Cue, Trouble, stretch};
use super::conditions;
use super::finding::{Finding, Replay};
use super::graph::Graph;
use super::probe::Plan;
use super::route::Route;
use super::settings::{self, Setting, meeting, merged, spread};
use super::stage::Stage;
use crate::measure::{Excess, Jolts, TICK};

/// A transition may turn a joint this much further in a tick than its sides do.
const DEGREES: f32 = 30.0;
/// Each route is tried for this many sources and settings, and watched for this many ticks in all.
/// Past that they are thinned evenly, so that a route from every state has a bounded cost.
const MOST_CASES: usize = 256;
const MOST_TICKS: usize = 16_000;
/// A longer fade is watched for this many ticks.
const LONGEST_FADE: usize = 1200;
/// The degrees that a joint can turn for a whole unit of weight, at the steepest part of a blend
/// between sides that are half a turn apart.
const HALF_TURN: f32 = 230.0;

pub struct Pops<'a> {
    stage: &'a Stage<'a>,
    /// What plays under any other layer, and its setting.
    below: (&'a State, Setting),
    /// For each layer and state, the most that each joint does in it alone.
    alone: Vec<Vec<OnceLock<Result<Jolts, String>>>>,
}

/// A source, by its place in the probe, with the parameters before the transition and from it on.
struct Case {
    source: usize,
    settings: [Setting; 2],
}

/// The worst tick of one case.
struct Jerk {
    excess: Excess,
    phase: Option<f32>,
    skipped: f32,
    waited: usize,
    moment: usize,
}

impl<'a> Pops<'a> {
    pub fn new(stage: &'a Stage<'a>) -> Self {
        let base = &stage.graphs[0];
        let below = &base.states[stage.choosers[0].opening(base)];
        let setting = settings::of_state(stage.definition, &stage.motions, below).swap_remove(0);
        let alone = stage.graphs.iter().map(|graph| vec![OnceLock::new(); graph.states.len()]);
        Self { stage, below: (below, setting), alone: alone.collect() }
    }

    /// The worst pop on a route, and its size.
    pub fn find(
        &self,
        graph: &Graph<'a>,
        route: &Route,
    ) -> Result<Option<(Finding, f32)>, Trouble> {
        let stage = self.stage;
        let mut sources = Vec::from_iter(graph.sources(&graph.transitions[route.first]));
        sources.retain(|&source| stage.heeds(graph, source, Code::Pop));
        sources.sort_by_key(|&source| stage.twins[graph.index][source]);
        sources.dedup_by_key(|source| stage.twins[graph.index][*source]);
        let sources = spread(sources, MOST_CASES);
        if sources.is_empty() {
            return Ok(None);
        }

        let plan = self.plan(graph, &sources, Some((&route.transition, &graph.states[route.to])));
        let probe = stage.workshop.build(&plan)?;
        let rig = probe.load(&stage.clips)?;
        let cases = spread(self.cases(graph, &sources, route), MOST_CASES);
        let (share, mut jerks) = (MOST_TICKS / cases.len(), Vec::new());
        for case in cases {
            let mut usual = self.alone(graph, sources[case.source])?.clone();
            usual.widen(self.alone(graph, route.to)?);
            jerks.extend(
                self.try_case(&rig, &route.transition, &case, &usual, share)?.map(|it| (it, case)),
            );
        }
        let worst = jerks
            .into_iter()
            .max_by(|(a, _), (b, _)| a.excess.degrees.total_cmp(&b.excess.degrees));
        let Some((jerk, Case { source, settings })) = worst else { return Ok(None) };

        let (from, to) = (&graph.states[sources[source]].name, &graph.states[route.to].name);
        let when = jerk.phase.map(|phase| format!(" at phase {phase:.2}")).unwrap_or_default();
        let (what, advice) = (stage.describe(&jerk.excess), advice(&route.transition, &jerk));
        let message = format!("leaving {from:?}{when} for {to:?} {what} in either alone: {advice}");
        let Jerk { excess, skipped, waited, moment, .. } = jerk;
        let finding = Finding {
            diagnostic: stage.say(
                Code::Pop,
                graph.place.field("transitions").index(route.blamed),
                message,
            ),
            layer: graph.index,
            state: from.clone(),
            transition: Some(route.blamed),
            clip: None,
            joint: Some(excess.joint),
            replay: Replay {
                probe: probe.clone(),
                source,
                settings,
                skipped,
                waited,
                moment,
                ground_speed: 0.0,
            },
        };
        Ok(Some((finding, excess.degrees)))
    }

    fn plan<'p>(
        &self,
        graph: &Graph<'a>,
        sources: &[usize],
        exit: Option<(&'p Transition, &'p State)>,
    ) -> Plan<'p>
    where
        'a: 'p,
    {
        let sources = sources.iter().map(|&source| &graph.states[source]).collect();
        Plan { over: graph.layer.map(|layer| (layer, self.below.0)), sources, exit }
    }

    fn settings(&self, graph: &Graph<'a>, state: usize) -> Vec<Setting> {
        settings::of_state(self.stage.definition, &self.stage.motions, &graph.states[state])
    }

    /// A parameter that both sides read changes only as far as the conditions need.
    fn cases(&self, graph: &Graph<'a>, sources: &[usize], route: &Route) -> Vec<Case> {
        let (arrivals, mut cases) = (self.settings(graph, route.to), Vec::<Case>::new());
        for (source, &state) in sources.iter().enumerate() {
            let departures = self.settings(graph, state);
            let pairs =
                departures.iter().flat_map(|from| arrivals.iter().map(move |to| (from, to)));
            for (from, to) in spread(pairs.collect(), MOST_CASES) {
                let before = merged(&merged(&self.below.1, to), from);
                let after = meeting(before.clone(), &route.transition.conditions);
                let case = Case { source, settings: [before, after] };
                if cases
                    .last()
                    .is_none_or(|it| (it.source, &it.settings) != (source, &case.settings))
                {
                    cases.push(case);
                }
            }
        }
        cases
    }

    fn alone(&self, graph: &Graph<'a>, state: usize) -> Result<&Jolts, Trouble> {
        let cell = &self.alone[graph.index][self.stage.twins[graph.index][state]];
        let jolts = cell.get_or_init(|| self.play_alone(graph, state).map_err(|it| it.to_string()));
        Ok(jolts.as_ref().map_err(String::clone)?)
    }

    fn play_alone(&self, graph: &Graph<'a>, state: usize) -> Result<Jolts, Trouble> {
        let Stage { workshop, clips, ruler, .. } = self.stage;
        let probe = workshop.build(&self.plan(graph, &[state], None))?;
        let (rig, mut most) = (probe.load(clips)?, ruler.stillness());
        let scratch = &mut vec![0.0; rig.scratch_len()];
        for setting in self.settings(graph, state) {
            let mut actor = Actor::new(&rig, 0, &merged(&self.below.1, &setting), scratch)?;
            let (skipped, ticks) = stretch(actor.cycle(scratch)?);
            actor.tick(skipped, Cue::Hold, scratch)?;
            actor
                .watch(ruler, &Setting::new(), ticks, scratch, |_, _, jolts| most.widen(&jolts))?;
        }
        Ok(most)
    }

    /// Takes the transition at each tick that its clock conditions allow, within a `budget` of ticks.
    fn try_case(
        &self,
        rig: &Rig,
        transition: &Transition,
        case: &Case,
        usual: &Jolts,
        budget: usize,
    ) -> Result<Option<Jerk>, Trouble> {
        let (ruler, scratch) = (&self.stage.ruler, &mut vec![0.0; rig.scratch_len()]);
        let mut actor = Actor::new(rig, case.source, &case.settings[0], scratch)?;
        let cycle = actor.cycle(scratch)?;
        let (skipped, ticks) = stretch(conditions::wait(&transition.conditions, cycle) + cycle);
        actor.tick(skipped, Cue::Hold, scratch)?;

        let (mut scout, mut chances) = (actor.clone(), Vec::new());
        for tick in 0..ticks {
            chances.extend(scout.clone().tick(TICK, Cue::Go, scratch)?.then_some(tick));
            if scout.tick(TICK, Cue::Wait, scratch)? {
                break;
            }
        }

        let fade =
            ((transition.blend_duration.unwrap_or(0.0) / TICK) as usize).min(LONGEST_FADE) + 2;
        let (mut worst, mut now) = (None::<Jerk>, 0);
        for waited in spread(chances, budget / fade) {
            (now..waited).try_for_each(|_| actor.tick(TICK, Cue::Wait, scratch).map(drop))?;
            now = waited;
            let (mut trial, phase) = (actor.clone(), actor.layer()?.phase());
            trial.watch(ruler, &case.settings[1], fade, scratch, |tick, _, jolts| {
                let bar = worst.as_ref().map_or(DEGREES, |worst| worst.excess.degrees);
                if let Some(excess) = ruler.excess(&jolts, usual, bar) {
                    worst = Some(Jerk { excess, phase, skipped, waited, moment: waited + tick });
                }
            })?;
        }
        Ok(worst)
    }
}

fn advice(transition: &Transition, jerk: &Jerk) -> &'static str {
    let Some(seconds) = transition.blend_duration.filter(|&seconds| seconds > 0.0) else {
        return "give it a `blend_duration`";
    };
    let (excess, is_mid_fade) = (&jerk.excess, jerk.moment > jerk.waited);
    let steepness = if transition.curve == Curve::Linear { 1.0 } else { 2.0 };
    let is_past_half_a_turn =
        !excess.is_move && excess.degrees > HALF_TURN * steepness * TICK / seconds;
    if is_mid_fade && is_past_half_a_turn && transition.curve != Curve::Inertial {
        "the two drift nearly a whole turn apart in the fade, so use `curve: Inertial`"
    } else {
        "lengthen its `blend_duration`"
    }
}
