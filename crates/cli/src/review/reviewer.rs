//! Shares a review's work among the cores, and gathers what it finds.

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use bitanim::definition::Code;
use bitanim_assets::{Diagnostic, Project};
use rayon::prelude::*;

use super::actor::Trouble;
use super::finding::{Finding, unplayable};
use super::graph::Graph;
use super::pop::Pops;
use super::route::Route;
use super::stage::Stage;
use super::{seam, slide};

enum Task<'a> {
    Pop(&'a Graph<'a>, Box<Route>),
    Seam(seam::Loop<'a>),
    Slide(slide::Point<'a>),
}

/// The findings, in the order of the text. `progress` is told how many tasks are done, and of how
/// many. If it breaks, the rest are left undone.
pub fn review(
    project: &Project,
    progress: impl Fn(usize, usize) -> ControlFlow<()> + Sync,
) -> Result<Vec<Finding>, Diagnostic> {
    let Some(clips) = project.clips() else {
        let message = "a review plays the character, and this machine has none: \
                       pass --clips FILE, or give the definition a `source`";
        return Err(Diagnostic::new(Code::BadValue, project.file().path(), message));
    };
    let stage = Stage::new(project, clips.clip_set());
    let (pops, tasks) = (Pops::new(&stage), tasks(&stage));
    let (done, is_stopped) =
        (AtomicUsize::new(0), AtomicBool::new(progress(0, tasks.len()).is_break()));
    let perform = |task: &Task| {
        let found = match task {
            _ if is_stopped.load(Relaxed) => return Ok(None),
            Task::Pop(graph, route) => pops.find(graph, route)?,
            Task::Seam(it) => it.find(&stage)?.map(|finding| (finding, 0.0)),
            Task::Slide(it) => it.find(&stage)?.map(|finding| (finding, 0.0)),
        };
        is_stopped
            .fetch_or(progress(done.fetch_add(1, Relaxed) + 1, tasks.len()).is_break(), Relaxed);
        Ok(found)
    };
    let found: Result<Vec<_>, Trouble> = tasks.par_iter().map(perform).collect();
    let mut found: Vec<_> =
        found.map_err(|it| unplayable(project, &it))?.into_iter().flatten().collect();

    // Several routes may blame one transition, and the worst speaks for them.
    let place = |finding: &Finding| (finding.diagnostic.line(), finding.diagnostic.column());
    found
        .sort_by(|(a, a_size), (b, b_size)| place(a).cmp(&place(b)).then(b_size.total_cmp(a_size)));
    let mut blamed = HashSet::new();
    found.retain(|(it, _)| it.transition.is_none_or(|index| blamed.insert((it.layer, index))));
    Ok(found.into_iter().map(|(finding, _)| finding).collect())
}

fn tasks<'a>(stage: &'a Stage<'a>) -> Vec<Task<'a>> {
    let graphs = stage.graphs.iter().filter(|_| !stage.definition.allow.contains(&Code::Pop));
    let pops = graphs.flat_map(|graph| {
        let routes = (0..graph.transitions.len())
            .flat_map(|it| stage.choosers[graph.index].routes(graph, it));
        routes.map(move |route| Task::Pop(graph, Box::new(route)))
    });
    let seams = seam::loops(stage).into_iter().map(Task::Seam);
    pops.chain(seams).chain(slide::points(stage).into_iter().map(Task::Slide)).collect()
}
