//! The review of one save. It runs on a thread of its own, and stops when a later save replaces it.

use std::error::Error;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Once, OnceLock};
use std::thread;

use bitanim::definition::Code;
use bitanim::pose::ClipSet;
use bitanim_assets::{Clips, Diagnostic, Project};
use glam::Vec3;
use serde::Serialize;

use super::layers::Layer;
use super::pose::{Place, Pose};
use super::scene::PackedScene;
use crate::measure::TICK;
use crate::review::{Film, Finding, review};

pub struct Findings {
    project: Arc<Project>,
    started: Once,
    work: Arc<Work>,
}

#[derive(Default)]
struct Work {
    done: AtomicUsize,
    all: AtomicUsize,
    outcome: OnceLock<Result<Vec<Finding>, Diagnostic>>,
}

#[derive(Serialize)]
pub struct Status<'a> {
    version: u64,
    progress: f32,
    findings: Option<Vec<Card<'a>>>,
    fault: Option<&'a str>,
}

#[derive(Serialize)]
struct Card<'a> {
    code: String,
    place: String,
    message: &'a str,
    line: Option<usize>,
    joint: Option<usize>,
}

#[derive(Serialize)]
pub struct Replay {
    poses: Vec<Pose>,
    /// Feet slide all the time.
    moment: Option<usize>,
}

impl Findings {
    pub fn new(project: Arc<Project>) -> Self {
        Self { project, started: Once::new(), work: Arc::default() }
    }

    /// The first call starts the review.
    pub fn status(&self, version: u64, layers: &[Layer]) -> Status<'_> {
        self.started.call_once(|| self.start());
        let Work { done, all, outcome } = &*self.work;
        let outcome = outcome.get();
        let clips = self.project.clips().map(Clips::clip_set);
        let cards = self.found().iter().map(|finding| Card::new(finding, layers, clips.as_ref()));
        Status {
            version,
            progress: done.load(Relaxed) as f32 / all.load(Relaxed).max(1) as f32,
            findings: outcome.map(|_| cards.collect()),
            fault: outcome.and_then(|it| it.as_ref().err()).map(Diagnostic::message),
        }
    }

    pub fn replay(&self, index: usize, scene: &PackedScene) -> Result<Replay, Box<dyn Error>> {
        let finding = self.found().get(index).ok_or("there is no such finding")?;
        let Film { poses, moment, ground_speed } = finding.replay.film(&self.project)?;
        let clips = self.project.clips().ok_or("there is no character")?.clip_set();
        let pose = |local: &Vec<f32>| Pose::new(&clips, scene, local, Place::default());
        let mut poses = poses.iter().map(pose).collect::<Result<Vec<_>, _>>()?;
        let step = heading(&poses, finding.joint) * ground_speed * TICK;
        for (tick, pose) in poses.iter_mut().enumerate() {
            pose.place = Place::at(step * tick as f32);
        }
        Ok(Replay {
            poses,
            moment: (finding.diagnostic.code() != Code::FootSlide).then_some(moment),
        })
    }

    fn found(&self) -> &[Finding] {
        self.work.outcome.get().and_then(|it| it.as_deref().ok()).unwrap_or_default()
    }

    fn start(&self) {
        let (project, work) = (Arc::clone(&self.project), Arc::downgrade(&self.work));
        thread::spawn(move || {
            let progress = |done, all| {
                let Some(work) = work.upgrade() else { return ControlFlow::Break(()) };
                work.done.store(done, Relaxed);
                work.all.store(all, Relaxed);
                ControlFlow::Continue(())
            };
            // In the usual pool, its tasks would keep a reload's baking waiting. One core is
            // left to the page.
            let threads = thread::available_parallelism().map_or(1, |cores| cores.get() - 1);
            let outcome = match rayon::ThreadPoolBuilder::new().num_threads(threads.max(1)).build()
            {
                Ok(pool) => pool.install(|| review(&project, progress)),
                Err(_) => review(&project, progress),
            };
            if let Some(work) = work.upgrade() {
                work.outcome.get_or_init(|| outcome);
            }
        });
    }
}

impl<'a> Card<'a> {
    fn new(finding: &'a Finding, layers: &[Layer], clips: Option<&ClipSet>) -> Self {
        let Finding { diagnostic, layer, state, transition, clip, joint, .. } = finding;
        let written = &layers[*layer].written;
        let to = transition.map(|index| format!(" → {}", written.transitions[index].to));
        let to = to.or_else(|| Some(format!(" · {}", clips?.clip_name((*clip)?)?)));
        let layer = (*layer > 0).then(|| format!("{}: ", written.name));
        Self {
            code: diagnostic.code().to_string(),
            place: format!("{}{state}{}", layer.unwrap_or_default(), to.unwrap_or_default()),
            message: diagnostic.message(),
            line: diagnostic.line(),
            joint: *joint,
        }
    }
}

/// The way that a walk on the spot would go: against its foot, while that is at its lowest.
fn heading(poses: &[Pose], foot: Option<usize>) -> Vec3 {
    let path: Vec<_> = poses.iter().filter_map(|pose| pose.position(foot?)).collect();
    let mut steps: Vec<_> = path.array_windows().map(|&[from, to]| (from.y, from - to)).collect();
    steps.sort_by(|a, b| a.0.total_cmp(&b.0));
    let planted: Vec3 = steps[..steps.len() / 3].iter().map(|step| step.1).sum();
    planted.with_y(0.0).normalize_or(Vec3::Z)
}
