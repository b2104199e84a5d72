//! The clip table.

use alloc::string::String;
use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use super::RootAxis;
use super::defaults::{is_default, is_true, yes};

/// What the machine knows of a clip.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
#[must_use]
pub struct Clip {
    /// Unique among clips.
    pub name: String,
    /// The clip that this one is made from.
    #[serde(default, skip_serializing_if = "is_default")]
    pub from: Option<String>,
    /// Where the part to keep starts, in seconds on the file's own timeline.
    #[serde(default, skip_serializing_if = "is_default")]
    pub start: Option<f32>,
    /// Where it ends.
    #[serde(default, skip_serializing_if = "is_default")]
    pub end: Option<f32>,
    /// Swaps left and right.
    #[serde(default, skip_serializing_if = "is_default")]
    pub mirror: bool,
    /// Seconds. A clip without one counts time until the host finishes it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub duration: Option<f32>,
    /// A sprite clip's frame count.
    #[serde(default, skip_serializing_if = "is_default")]
    pub frames: Option<u32>,
    /// The seconds of each of a sprite's frames, in place of `frames` and `duration`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub frame_durations: Option<Vec<f32>>,
    /// What root motion takes out of this clip, in place of the definition's `axes`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub root_axes: Option<Vec<RootAxis>>,
    /// Reported to the host once a cycle.
    #[serde(default, skip_serializing_if = "is_default")]
    pub events: Vec<Cue>,
    /// Aligned between clips that have the same ones, in blend spaces and `sync` transitions.
    #[serde(default, skip_serializing_if = "is_default")]
    pub markers: Vec<Cue>,
}

/// A named moment of a clip: an event or a marker.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Cue {
    /// The same name may be used many times.
    pub name: String,
    /// A phase, from 0 to 1.
    pub at: f32,
    /// An event does not fire with less strength than this.
    #[serde(default, skip_serializing_if = "is_default")]
    pub min_strength: f32,
    /// Whether an event also fires while its state is fading out.
    #[serde(default = "yes", skip_serializing_if = "is_true")]
    pub when_leaving: bool,
}

impl Clip {
    /// A clip of unknown duration.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            from: None,
            start: None,
            end: None,
            mirror: false,
            duration: None,
            frames: None,
            frame_durations: None,
            root_axes: None,
            events: Vec::new(),
            markers: Vec::new(),
        }
    }

    /// Makes it out of another clip.
    pub fn made_from(mut self, clip: impl Into<String>) -> Self {
        self.from = Some(clip.into());
        self
    }

    /// Keeps only that part, in seconds on the file's own timeline.
    pub fn part(mut self, start: f32, end: f32) -> Self {
        (self.start, self.end) = (Some(start), Some(end));
        self
    }

    /// Swaps left and right.
    pub fn mirror(mut self) -> Self {
        self.mirror = true;
        self
    }

    /// Sets its length.
    pub fn duration(mut self, seconds: f32) -> Self {
        self.duration = Some(seconds);
        self
    }

    /// Makes it a sprite clip of that many frames.
    pub fn frames(mut self, count: u32) -> Self {
        self.frames = Some(count);
        self
    }

    /// Makes it a sprite clip whose frames last that many seconds each.
    pub fn frame_durations(mut self, seconds: impl IntoIterator<Item = f32>) -> Self {
        self.frame_durations = Some(seconds.into_iter().collect());
        self
    }

    /// Sets what root motion takes out of it.
    pub fn root_axes(mut self, axes: impl IntoIterator<Item = RootAxis>) -> Self {
        self.root_axes = Some(axes.into_iter().collect());
        self
    }

    /// Adds an event at a phase.
    pub fn event(self, name: impl Into<String>, at: f32) -> Self {
        self.event_with(Cue::new(name, at))
    }

    /// Adds an event that has more to say.
    pub fn event_with(mut self, event: Cue) -> Self {
        self.events.push(event);
        self
    }

    /// Adds a marker at a phase.
    pub fn marker(mut self, name: impl Into<String>, at: f32) -> Self {
        self.markers.push(Cue::new(name, at));
        self
    }
}

impl Cue {
    /// A cue at a phase.
    pub fn new(name: impl Into<String>, at: f32) -> Self {
        Self { name: name.into(), at, min_strength: 0.0, when_leaving: true }
    }

    /// Keeps the event from firing with less strength than that.
    #[must_use]
    pub fn min_strength(self, min_strength: f32) -> Self {
        Self { min_strength, ..self }
    }

    /// Sets whether the event also fires while its state is fading out.
    #[must_use]
    pub fn when_leaving(self, when_leaving: bool) -> Self {
        Self { when_leaving, ..self }
    }
}
