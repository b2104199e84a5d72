//! The clip table, and references into it.

use alloc::vec::Vec;

use super::names::Names;
use super::resolver::Resolver;
use super::written::placed;
use crate::compile::Place;
use crate::compile::model::Clip;
use crate::compile::outline::{ClipOutline, Outline};
use crate::definition::{self, Code, Cue};
use crate::limits;

impl<'a> Resolver<'a> {
    pub fn clip_table(&mut self, clips: &'a [definition::Clip], outline: Option<&Outline<'a>>) {
        let list = Place::default().field("clips");
        if let Some(outline) = outline {
            self.source_clips(outline);
            return self.annotate_clips(clips, list);
        }
        self.clips_by_index = clips.is_empty();
        for (clip, place) in placed(clips, list) {
            self.clips.declare(&clip.name, &place.field("name"), &mut self.report);
            let clip = self.written_clip(clip, &place);
            self.model.clips.push(clip);
        }
    }

    fn source_clips(&mut self, outline: &Outline<'a>) {
        let place = Place::default().field("source");
        self.report.within(outline.clips.len(), limits::CLIPS, "clips", &place);
        for &ClipOutline { name, end: duration, .. } in &outline.clips {
            self.clips.check_hash(name, &place, &mut self.report);
            self.clips.push(name);
            self.check_length(name, duration, &place);
            self.model.clips.push(Clip { name, duration: Some(duration), ..Clip::default() });
        }
    }

    fn annotate_clips(&mut self, clips: &'a [definition::Clip], list: Place) {
        let mut annotated = Names::new("entry of `clips`");
        for (clip, place) in placed(clips, list) {
            let index = self.clips.find(&clip.name, &place.field("name"), &mut self.report);
            let notes = self.written_clip(clip, &place);
            let Some(index) = index else { continue };
            annotated.declare(&clip.name, &place.field("name"), &mut self.report);
            let duration = self.model.clips[index].duration;
            self.model.clips[index] = Clip { duration, ..notes };
        }
    }

    fn written_clip(&mut self, clip: &'a definition::Clip, place: &Place) -> Clip<'a> {
        let duration = clip.duration.filter(|&seconds| {
            let checked = self.report.not_negative(seconds, place, "duration");
            self.check_length(&clip.name, checked, &place.field("duration"));
            checked == seconds
        });
        let frames = clip.frames.and_then(|count| self.frames(count, &place.field("frames")));
        let (events, markers) = (place.field("events"), place.field("markers"));
        self.report.within(clip.events.len(), limits::CLIP_EVENTS, "events on one clip", &events);
        let count = clip.markers.len();
        self.report.within(count, limits::CLIP_MARKERS, "markers on one clip", &markers);
        let events = placed(&clip.events, events).map(|(Cue { name, at, .. }, place)| {
            (self.event(name, &place.field("name")), self.report.fraction(*at, &place, "at"))
        });
        let events = events.collect();
        let markers = self.markers(&clip.markers, markers);
        Clip { name: &clip.name, duration, frames, events, markers }
    }

    fn markers(&mut self, markers: &'a [Cue], list: Place) -> Vec<(&'a str, f32)> {
        let checked = placed(markers, list).map(|(Cue { name, at, .. }, place)| {
            self.markers.intern(name, &place.field("name"), &mut self.report);
            (name.as_str(), self.report.fraction(*at, &place, "at"))
        });
        checked.collect()
    }

    fn check_length(&mut self, name: &str, seconds: f32, place: &Place) {
        let limit = limits::CLIP_SECONDS;
        if seconds > limit {
            let message = format_args!("clip {name:?} is too long: the limit is {limit} seconds");
            self.report.refuse(place, message);
        }
    }

    fn frames(&mut self, count: u32, place: &Place) -> Option<u16> {
        if count == 0 {
            self.report.bad_value(place, "`frames` must be at least 1");
        }
        self.report.within(count as usize, limits::CLIP_FRAMES, "frames in one clip", place);
        count.try_into().ok()
    }

    pub fn clip_named(&mut self, name: &str, place: &Place) -> usize {
        if self.clips_by_index {
            let message = format_args!(
                "unknown clip {name:?}: there is no `clips` list, and no source was loaded"
            );
            self.report.error(Code::UnknownName, place, message);
            return 0;
        }
        self.clips.find(name, place, &mut self.report).unwrap_or(0)
    }

    pub fn clip_numbered(&mut self, index: u32, place: &Place) -> usize {
        let (index, count) = (index as usize, self.model.clips.len());
        if index < count {
            return index;
        }
        if !self.clips_by_index {
            let message = format_args!(
                "there is no clip {index}: `clip_index` counts from 0, and the number of clips is \
                 {count}"
            );
            self.report.bad_value(place, message);
        } else if self.report.within(index.saturating_add(1), limits::CLIPS, "clips", place) {
            self.model.clips.resize_with(index + 1, Clip::default);
        }
        index
    }
}
