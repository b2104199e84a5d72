//! Every clip that a definition could play, for the clip browser. A library's clip that the
//! definition does not name is baked when it is first looked at.

use std::collections::BTreeSet;
use std::error::Error;
use std::sync::{Arc, OnceLock};

use bitanim::SharedMachine;
use bitanim::compile::BakedClips;
use bitanim::definition::{Clip, Cue};
use bitanim::pose::ClipSet;
use bitanim_assets::{Diagnostic, Entry, Project};
use serde::Serialize;

use super::blends::Blends;
use super::layers::Layer;
use super::pose::{Place, Pose};
use super::scene::PackedScene;
use crate::measure::{Gauge, Measures, Steps};

type Answer<T> = Result<T, Box<dyn Error>>;

pub struct Shelf {
    project: Arc<Project>,
    shared: SharedMachine,
    titles: Vec<Title>,
}

#[derive(Serialize)]
pub struct Title {
    name: String,
    /// Its `clip_index`, if no name means it.
    index: Option<usize>,
    /// The file that has it, unless the character does.
    library: Option<String>,
    /// Whether a state plays it.
    used: bool,
    #[serde(skip)]
    keys: Keys,
}

enum Keys {
    /// The host plays it.
    None,
    /// That clip of the machine's set.
    Baked(usize),
    /// That entry of the catalog.
    Spare(usize, OnceLock<Result<BakedClips, Diagnostic>>),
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
    pub fn new(project: Arc<Project>, shared: SharedMachine, layers: &[Layer]) -> Self {
        let mut titles = match shared.rig() {
            Some(rig) => baked_titles(rig.clips()),
            None => Vec::from_iter(
                project.definition().clips.iter().map(|it| Title::new(&it.name, Keys::None)),
            ),
        };
        let states = || layers.iter().flat_map(|layer| &layer.written.states);
        let blends = Blends::new(project.definition());
        let named: BTreeSet<_> = states().flat_map(|state| blends.played_by(state)).collect();
        let numbered: BTreeSet<_> = states().filter_map(|state| state.clip_index).collect();
        for (title, index) in titles.iter_mut().zip(0..) {
            title.used = named.contains(&title.name) || numbered.contains(&index);
        }
        add_libraries(&mut titles, &project.catalog().map(|it| it.entries()).unwrap_or_default());
        Self { project, shared, titles }
    }

    pub fn titles(&self) -> &[Title] {
        &self.titles
    }

    /// Where phase 0 of one of the machine's clips is, on the timeline that is sampled.
    pub fn start(&self, name: &str) -> f32 {
        let set = self.shared.rig().map(|rig| rig.clips());
        set.and_then(|set| Some(self.span(set, set.find_clip(name)?)[0])).unwrap_or(0.0)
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
        let of_frames = note.and_then(|note| Some(note.frame_durations.as_ref()?.iter().sum()));
        let mut details = Details {
            seconds: note.and_then(|note| note.duration).or(of_frames),
            frames: self.frames(name),
            noted: note.is_some(),
            events: note.map_or(&[], |note| &note.events),
            markers: note.map_or(&[], |note| &note.markers),
            measures: None,
            seam_joint: None,
        };
        if let Some((set, clip)) = self.keys(name)? {
            let ([start, end], measures) = (self.span(&set, clip), Gauge::new(&set).clip(clip));
            details.seconds = Some(end - start);
            details.seam_joint =
                measures.seam.and_then(|it| Some(set.joint_name(it.joint)?.into()));
            details.measures = Some(rephased(measures, end - start));
        }
        Ok(details)
    }

    pub fn pose(&self, name: &str, phase: f32, scene: &PackedScene) -> Answer<Option<Pose>> {
        let Some((set, clip)) = self.keys(name)? else { return Ok(None) };
        let ([start, end], mut local) = (self.span(&set, clip), vec![0.0; set.pose_len()]);
        set.sample(&mut local, clip, start + phase.clamp(0.0, 1.0) * (end - start))?;
        Ok(Some(Pose::new(&set, scene, &local, Place::default())?))
    }

    /// A set that has the clip, and its index there.
    fn keys(&self, name: &str) -> Answer<Option<(ClipSet<'_>, usize)>> {
        let title = self.titles.iter().find(|title| title.name == name);
        Ok(match &title.ok_or_else(|| format!("there is no clip {name:?}"))?.keys {
            Keys::None => None,
            Keys::Baked(clip) => self.shared.rig().map(|rig| (*rig.clips(), *clip)),
            Keys::Spare(entry, baked) => {
                let catalog = self.project.catalog().ok_or("there is no library")?;
                let baked = baked.get_or_init(|| catalog.bake(&[*entry], |_, _| {}));
                Some((ClipSet::load(baked.as_ref().map_err(Diagnostic::message)?.blob())?, 0))
            }
        })
    }

    /// The times of phases 0 and 1.
    fn span(&self, set: &ClipSet, clip: usize) -> [f32; 2] {
        let first_key = set.start(clip).filter(|_| self.project.definition().edition >= Some(2));
        [first_key, set.duration(clip)].map(Option::unwrap_or_default)
    }

    fn note(&self, name: &str) -> Option<&Clip> {
        self.project.definition().clips.iter().find(|note| note.name == name)
    }
}

impl Title {
    fn new(name: &str, keys: Keys) -> Self {
        Self { name: name.to_owned(), index: None, library: None, used: false, keys }
    }
}

fn baked_titles(set: &ClipSet) -> Vec<Title> {
    let title = |clip| match set.clip_name(clip) {
        Some(name) if !name.is_empty() && set.find_clip(name) == Some(clip) => {
            Title::new(name, Keys::Baked(clip))
        }
        _ => Title { index: Some(clip), ..Title::new(&format!("clip {clip}"), Keys::Baked(clip)) },
    };
    (0..set.clip_count()).map(title).collect()
}

/// Gives each clip of a library a title, which it may have already under any of its names.
fn add_libraries(titles: &mut Vec<Title>, entries: &[Entry]) {
    let baked = entries.iter().filter(|entry| entry.index.is_some()).count()..titles.len();
    for (number, entry) in entries.iter().enumerate().filter(|(_, entry)| entry.index.is_none()) {
        let Some(plainest) = &entry.name else { continue };
        let stem = format!("{}/", entry.file.file_stem().unwrap_or_default().display());
        let is_same = |&at: &usize| {
            let name = titles[at].name.strip_prefix(&stem).unwrap_or(&titles[at].name);
            titles[at].name == *plainest
                || entry.title == name
                || entry.title.ends_with(&format!("|{name}"))
        };
        let at = baked.clone().find(is_same).unwrap_or_else(|| {
            titles.push(Title::new(plainest, Keys::Spare(number, OnceLock::new())));
            titles.len() - 1
        });
        titles[at].library = entry.file.file_name().map(|name| name.display().to_string());
    }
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
