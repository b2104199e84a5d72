//! The clip table.

use alloc::string::String;
use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use super::defaults::is_default;

/// What the machine knows of a clip.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
#[must_use]
pub struct Clip {
    /// Unique among clips.
    pub name: String,
    /// Seconds. A clip without one counts time until the host finishes it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub duration: Option<f32>,
    /// A sprite clip's frame count.
    #[serde(default, skip_serializing_if = "is_default")]
    pub frames: Option<u32>,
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
}

impl Clip {
    /// A clip of unknown duration.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            duration: None,
            frames: None,
            events: Vec::new(),
            markers: Vec::new(),
        }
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

    /// Adds an event at a phase.
    pub fn event(mut self, name: impl Into<String>, at: f32) -> Self {
        self.events.push(Cue::new(name, at));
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
        Self { name: name.into(), at }
    }
}
