//! Every clip that a definition could play, for the clip browser.

use std::collections::BTreeSet;
use std::error::Error;

use bitanim::definition::{Clip, Cue, Definition};
use bitanim::pose::ClipSet;
use bitanim_assets::{Clips, Project};
use serde::Serialize;

use super::blends::Blends;
use super::layers::Layer;
use super::pose::{Place, Pose};
use crate::measure::{Gauge, Measures, Steps};

type Answer<T> = Result<T, Box<dyn Error>>;

pub struct Shelf {
    titles: Vec<Title>,
    /// What the definition says of its clips.
    notes: Vec<Clip>,
    clips: Option<Clips>,
}

#[derive(Serialize)]
pub struct Title {
    name: String,
    /// The library that has it, unless the character does.
    library: Option<String>,
    /// Whether a state plays it.
    used: bool,
    /// Where its phase 0 is, on the timeline that is sampled.
    #[serde(skip)]
    start: f32,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Details<'a> {
    seconds: Option<f32>,
    /// The phase at which each of a sprite's frames ends.
    frames: Vec<f32>,
    /// Whether the definition's `clips` has an entry for it.
    noted: bool,
    events: &'a [Cue],
    markers: &'a [Cue],
    measures: Option<Measures>,
    seam_joint: Option<String>,
}

impl Shelf {
    pub fn new(project: &Project, layers: &[Layer]) -> Self {
        let (definition, clips) = (project.file().definition(), project.clips().cloned());
        let (blends, states) =
            (Blends::new(definition), layers.iter().flat_map(|it| &it.written.states));
        let played: BTreeSet<_> = states.flat_map(|state| blends.played_by(state)).collect();
        let title = |name: &str, start| Title {
            name: name.to_owned(),
            library: None,
            used: played.contains(name),
            start,
        };
        let titles = match clips.as_ref().map(Clips::clip_set) {
            Some(set) => (0..set.clip_count())
                .filter_map(|clip| Some(title(set.clip_name(clip)?, start(definition, &set, clip))))
                .collect(),
            None => definition.clips.iter().map(|clip| title(&clip.name, 0.0)).collect(),
        };
        Self { titles, notes: definition.clips.clone(), clips }
    }

    pub fn titles(&self) -> &[Title] {
        &self.titles
    }

    pub fn start(&self, name: &str) -> f32 {
        self.titles.iter().find(|title| title.name == name).map_or(0.0, |title| title.start)
    }

    /// The phase at which each of a sprite's frames ends.
    pub fn frames(&self, name: &str) -> Vec<f32> {
        let Some(note) = self.note(name) else { return Vec::new() };
        let even = || vec![1.0; note.frames.unwrap_or(0) as usize];
        let lengths = note.frame_durations.clone().unwrap_or_else(even);
        let (whole, mut end) = (lengths.iter().sum::<f32>(), 0.0);
        let phase = |length| {
            end += length;
            end / whole
        };
        lengths.into_iter().map(phase).collect()
    }

    pub fn details(&self, name: &str) -> Answer<Details<'_>> {
        let note = self.note(name);
        let seconds = match &self.clips {
            Some(clips) => {
                let set = clips.clip_set();
                set.duration(find(&set, name)?).map(|end| end - self.start(name))
            }
            None => {
                note.and_then(|it| it.duration.or(Some(it.frame_durations.as_ref()?.iter().sum())))
            }
        };
        let set = self.clips.as_ref().map(Clips::clip_set);
        let measures = set.as_ref().and_then(|set| {
            let clip = set.find_clip(name)?;
            Some(rephased(Gauge::new(set).clip(clip), seconds?))
        });
        let seam = measures.as_ref().and_then(|it| it.seam.as_ref());
        Ok(Details {
            seconds,
            frames: self.frames(name),
            noted: note.is_some(),
            events: note.map_or(&[], |note| &note.events),
            markers: note.map_or(&[], |note| &note.markers),
            seam_joint: seam.and_then(|seam| set?.joint_name(seam.joint)).map(str::to_owned),
            measures,
        })
    }

    pub fn pose(&self, name: &str, phase: f32) -> Answer<Pose> {
        let set = self.clips.as_ref().ok_or("there is no character")?.clip_set();
        let (clip, start) = (find(&set, name)?, self.start(name));
        let time = start + phase.clamp(0.0, 1.0) * (set.duration(clip).unwrap_or(0.0) - start);
        let mut local = vec![0.0; set.pose_len()];
        set.sample(&mut local, clip, time)?;
        Ok(Pose::new(&set, &local, Place::default())?)
    }

    fn note(&self, name: &str) -> Option<&Clip> {
        self.notes.iter().find(|note| note.name == name)
    }
}

fn find(set: &ClipSet, name: &str) -> Answer<usize> {
    set.find_clip(name).ok_or_else(|| format!("there is no clip {name:?}").into())
}

fn start(definition: &Definition, set: &ClipSet, clip: usize) -> f32 {
    set.start(clip).filter(|_| definition.edition >= Some(2)).unwrap_or(0.0)
}

/// Measures count from a clip's first key, and a cycle of edition 1 may start before that.
fn rephased(mut measures: Measures, cycle: f32) -> Measures {
    if cycle > measures.seconds {
        let share = measures.seconds / cycle;
        for Steps { landings, contacts, .. } in &mut measures.feet {
            for phase in landings.iter_mut().chain(contacts.as_flattened_mut()) {
                *phase = 1.0 - (1.0 - *phase) * share;
            }
        }
    }
    measures
}
