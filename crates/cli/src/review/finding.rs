//! A fault, and the way to see it again.

use bitanim::definition::Code;
use bitanim_assets::{Diagnostic, Project};

use super::actor::{Actor, Cue, Trouble};
use super::probe::Probe;
use super::settings::Setting;
use crate::measure::TICK;

/// A film has up to this many frames before its moment, and this many from it on.
const AROUND: usize = 36;

#[derive(Clone)]
pub struct Finding {
    pub diagnostic: Diagnostic,
    pub layer: usize,
    /// The transition's source, or the state that plays the clip.
    pub state: String,
    /// An index into the layer's `transitions`.
    pub transition: Option<usize>,
    pub clip: Option<usize>,
    pub joint: Option<usize>,
    pub replay: Replay,
}

/// How to bring a probe to the moment.
#[derive(Clone)]
pub struct Replay {
    pub(super) probe: Probe,
    pub(super) source: usize,
    /// The parameters before the transition, and from it on.
    pub(super) settings: [Setting; 2],
    /// The seconds that are skipped first.
    pub(super) skipped: f32,
    /// The ticks after that before the transition, if there is one, and before the jerk.
    pub(super) waited: usize,
    pub(super) moment: usize,
    pub(super) ground_speed: f32,
}

/// What the runtime showed.
pub struct Film {
    /// Local poses of the project's clip set, at 60 Hz.
    pub poses: Vec<Vec<f32>>,
    /// The index of the pose that a joint jerks into.
    pub moment: usize,
    /// How fast the floor should pass, to show feet that slide. It is 0 for a jerk.
    pub ground_speed: f32,
}

impl Replay {
    /// Plays about a second round the moment. `project` is the one that was reviewed.
    pub fn film(&self, project: &Project) -> Result<Film, Diagnostic> {
        self.shoot(project).map_err(|trouble| unplayable(project, &trouble))
    }

    fn shoot(&self, project: &Project) -> Result<Film, Trouble> {
        let clips = project.clips().ok_or("there are no clips")?.clip_set();
        let rig = self.probe.load(&clips)?;
        let scratch = &mut vec![0.0; rig.scratch_len()];
        let mut actor = Actor::new(&rig, self.source, &self.settings[0], scratch)?;
        actor.tick(self.skipped, Cue::Hold, scratch)?;
        let (first, mut poses) = (self.waited.min(self.moment).saturating_sub(AROUND), Vec::new());
        for tick in 0..=self.moment + AROUND {
            if tick >= first {
                poses.push(actor.pose(scratch)?[..clips.pose_len()].to_vec());
            }
            if tick == self.waited {
                actor.set(&self.settings[1])?;
            }
            actor.tick(TICK, if tick < self.waited { Cue::Wait } else { Cue::Go }, scratch)?;
        }
        Ok(Film { poses, moment: self.moment + 1 - first, ground_speed: self.ground_speed })
    }

    /// For a probe with one state and no transition.
    pub(super) fn of_loop(probe: Probe, skipped: f32, moment: usize, ground_speed: f32) -> Self {
        Self {
            probe,
            source: 0,
            settings: Default::default(),
            skipped,
            waited: moment,
            moment,
            ground_speed,
        }
    }
}

pub(super) fn unplayable(project: &Project, trouble: &Trouble) -> Diagnostic {
    Diagnostic::new(
        Code::BadValue,
        project.file().path(),
        format!("cannot play this for review: {trouble}"),
    )
}
