//! The two sets of lints, and the lints that need only one look at each value.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::findings::Findings;
use super::graph::Graph;
use super::solver::Solver;
use super::{
    character, deadlock, flicker, lopsided, never_true, parameters, reach, rest_pose, rivals,
};
use crate::compile::model::Model;
use crate::compile::outline::Outline;
use crate::compile::{Diagnostic, Place};
use crate::definition::{Code, Definition};

/// The warnings that take linear time.
pub(crate) fn quick(definition: &Definition, model: &Model<'_>) -> Vec<Diagnostic> {
    let mut findings = Findings::new(definition, model);
    zero_blends(model, &mut findings);
    parameters::unused(definition, model, &mut findings);
    ignored_durations(definition, model, &mut findings);
    findings.list
}

/// Every warning. Each lint has a budget of its own, and leaves a note if that runs out.
pub(crate) fn thorough(
    definition: &Definition,
    model: &Model<'_>,
    outline: Option<&Outline<'_>>,
) -> Vec<Diagnostic> {
    let graph = Graph::new(definition, model);
    let mut findings = Findings::new(definition, model);
    findings.list = quick(definition, model);
    let played = reach::check(&graph, &mut findings);
    // Transitions that cannot be taken. One warning about each is enough.
    let mut dead = vec![false; graph.rows.len()];
    let mut run = |code, lint: &mut dyn FnMut(&mut Solver<'_>, &mut Findings<'_>)| {
        let mut solver = Solver::new(model);
        lint(&mut solver, &mut findings);
        if solver.gave_up() {
            let message = format!("the search for `{code}` ran out of budget, and may miss some");
            findings.incomplete(code, Place::default(), message);
        }
    };
    run(Code::NeverTrue, &mut |solver, out| never_true::check(&graph, &mut dead, solver, out));
    run(Code::Ambiguous, &mut |solver, out| rivals::ambiguous(&graph, &mut dead, solver, out));
    run(Code::Shadowed, &mut |solver, out| rivals::shadowed(&graph, &mut dead, solver, out));
    run(Code::Flicker, &mut |solver, out| flicker::check(&graph, &played, &dead, solver, out));
    if outline.is_some_and(|outline| !outline.joints.is_empty()) {
        run(Code::RestPose, &mut |solver, out| {
            rest_pose::check(&graph, &played, &dead, solver, out)
        });
    }
    deadlock::check(&graph, &played, &mut findings);
    parameters::similar(definition, model, &mut findings);
    lopsided::check(definition, &mut findings);
    character::check(definition, &graph, outline, &mut findings);
    findings.list
}

fn zero_blends(model: &Model<'_>, findings: &mut Findings<'_>) {
    for (layer, resolved) in model.layers.iter().enumerate() {
        for index in 0..resolved.transitions.len() {
            let id = (layer, index);
            if findings.written(id).blend_duration == Some(0.0)
                && !findings.transition_allows(id, Code::ZeroBlend)
            {
                let message = format!(
                    "{} blends for 0 seconds, which is a cut: leave `blend_duration` out if that \
                     is meant",
                    findings.label(id)
                );
                findings.warn(Code::ZeroBlend, findings.place(id).field("blend_duration"), message);
            }
        }
    }
}

fn ignored_durations(definition: &Definition, model: &Model<'_>, findings: &mut Findings<'_>) {
    /// A share of the duration that covers writing it with few digits.
    const TOLERANCE: f32 = 0.01;
    // Backwards, because a name finds the first clip that has it.
    let used: BTreeMap<_, _> = model.clips.iter().rev().map(|it| (it.name, it.duration)).collect();
    for (index, clip) in definition.clips.iter().enumerate() {
        if let (Some(written), Some(&Some(actual))) = (clip.duration, used.get(&*clip.name))
            && (written - actual).abs() > actual * TOLERANCE
        {
            let place = Place::default().field("clips").index(index).field("duration");
            let message = format!(
                "{:?} lasts {actual} s in the source, so {written} s is ignored: leave `duration` \
                 out, and set a state's `speed` to change its pace",
                clip.name
            );
            findings.warn(Code::IgnoredDuration, place, message);
        }
    }
}
