//! The clip table, and references into it.

use alloc::vec::Vec;

use super::names::Names;
use super::resolver::Resolver;
use super::written::placed;
use crate::compile::Place;
use crate::compile::model::{Clip, Event};
use crate::compile::outline::{ClipOutline, Outline};
use crate::definition::{self, Code, Cue, Definition};
use crate::limits;

impl<'a> Resolver<'a> {
    pub fn clip_table(&mut self, definition: &'a Definition, outline: Option<&Outline<'a>>) {
        let (clips, list) = (&definition.clips, Place::default().field("clips"));
        for (clip, place) in placed(clips, list.clone()) {
            if clip.root_axes.is_some() && definition.root_motion.is_none() {
                self.report.bad_value(
                    &place.field("root_axes"),
                    "`root_axes` needs a `root_motion` joint",
                );
            }
        }
        if let Some(outline) = outline {
            self.source_clips(outline);
            return self.annotate_clips(clips, list);
        }
        self.clips_by_index = clips.is_empty();
        for (clip, place) in placed(clips, list) {
            self.clips.declare(&clip.name, &place.field("name"), &mut self.report);
            if clip.from.is_some() || clip.start.is_some() || clip.end.is_some() || clip.mirror {
                self.report
                    .bad_value(&place, "only a clip of a `source` can be copied, cut or mirrored");
            }
            let clip = self.written_clip(clip, &place);
            self.model.clips.push(clip);
        }
    }

    fn source_clips(&mut self, outline: &Outline<'a>) {
        let place = Place::default().field("source");
        self.report.within(outline.clips.len(), limits::CLIPS, "clips", &place);
        for &ClipOutline { name, start, end } in &outline.clips {
            self.clips.check_hash(name, &place, &mut self.report);
            self.clips.push(name);
            self.check_length(name, end, &place);
            let start = if self.model.edition >= 2 { start } else { 0.0 };
            self.model.clips.push(Clip {
                name,
                start,
                duration: Some(end - start),
                ..Clip::default()
            });
        }
    }

    fn annotate_clips(&mut self, clips: &'a [definition::Clip], list: Place) {
        let mut annotated = Names::new("entry of `clips`");
        for (clip, place) in placed(clips, list) {
            let index = self.clips.find(&clip.name, &place.field("name"), &mut self.report);
            let notes = self.written_clip(clip, &place);
            let Some(index) = index else { continue };
            annotated.declare(&clip.name, &place.field("name"), &mut self.report);
            let Clip { start, duration, .. } = self.model.clips[index];
            self.model.clips[index] = Clip { start, duration, ..notes };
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
        let events = placed(&clip.events, events).map(|(event, place)| Event {
            name: self.event(&event.name, &place.field("name")),
            phase: self.report.fraction(event.at, &place, "at"),
            min_strength: self.report.fraction(event.min_strength, &place, "min_strength"),
            when_leaving: event.when_leaving,
        });
        let (events, root_axes) = (events.collect(), clip.root_axes.as_deref());
        let markers = self.markers(&clip.markers, markers);
        let mut resolved = Clip {
            name: &clip.name,
            duration,
            frames,
            root_axes,
            events,
            markers,
            ..Clip::default()
        };
        if let Some(seconds) = &clip.frame_durations {
            let place = place.field("frame_durations");
            if clip.frames.is_some() || clip.duration.is_some() {
                self.report.bad_value(
                    &place,
                    "`frame_durations` stands for `frames` and `duration`: leave those out",
                );
            }
            self.uneven_frames(&mut resolved, seconds, place);
        }
        resolved
    }

    fn uneven_frames(&mut self, clip: &mut Clip, durations: &[f32], list: Place) {
        if durations.is_empty() {
            return self.report.bad_value(&list, "a sprite needs at least one frame");
        }
        if !self.report.within(durations.len(), limits::CLIP_FRAMES, "frames in one clip", &list) {
            return;
        }
        let (mut total, mut ends) = (0.0, Vec::new());
        for (&seconds, place) in placed(durations, list.clone()) {
            if !(seconds.is_finite() && seconds > 0.0) {
                let message = format_args!(
                    "a frame's duration must be finite and above 0, but is {seconds:?}"
                );
                return self.report.bad_value(&place, message);
            }
            total += f64::from(seconds);
            ends.push(total);
        }
        self.check_length(clip.name, total as f32, &list);
        (clip.duration, clip.frames) = (Some(total as f32), Some(ends.len() as u16));
        clip.frame_ends = ends.iter().map(|end| (end / total) as f32).collect();
    }

    fn markers(&mut self, markers: &'a [Cue], list: Place) -> Vec<(&'a str, f32)> {
        let checked = placed(markers, list).map(|(marker, place)| {
            if marker.min_strength != 0.0 || !marker.when_leaving {
                self.report.bad_value(
                    &place,
                    "`min_strength` and `when_leaving` are for events, not markers",
                );
            }
            self.markers.intern(&marker.name, &place.field("name"), &mut self.report);
            (marker.name.as_str(), self.report.fraction(marker.at, &place, "at"))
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
