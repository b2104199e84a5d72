//! How one clip of the baked set is made.

use bitanim::compile::Place;
use bitanim::definition::source::Animation;
use bitanim::definition::{Clip, Code};

use super::fault::Fault;
use super::names::ClipId;

/// How far past a clip's last key a part may end, since people round: about a frame.
const SLACK_SECONDS: f32 = 0.05;

#[derive(Clone, Debug)]
pub(super) struct Recipe {
    /// Its name in the baked set.
    pub name: String,
    pub from: ClipId,
    /// Seconds on the file's timeline, each with the field that says so.
    start: Option<(f32, Place)>,
    end: Option<(f32, Place)>,
    /// The field that asks for it to be mirrored.
    pub mirror: Option<Place>,
    /// Whether it was ever cut or mirrored, and so starts at time 0.
    is_edited: bool,
}

/// The field by which an entry of `clips` asks for more than a file's clip as it is.
pub(super) fn edit_field(entry: &Clip) -> Option<&'static str> {
    let fields = [
        ("from", entry.from.is_some()),
        ("start", entry.start.is_some()),
        ("end", entry.end.is_some()),
        ("mirror", entry.mirror),
    ];
    fields.into_iter().find(|&(_, is_set)| is_set).map(|(field, _)| field)
}

impl Recipe {
    pub fn whole(name: &str, from: ClipId) -> Self {
        Self { name: name.to_owned(), from, start: None, end: None, mirror: None, is_edited: false }
    }

    /// Also cuts and mirrors it as an entry of `clips` says.
    pub fn edited(self, entry: &Clip, place: &Place) -> Self {
        let bound = |seconds: Option<f32>, field| seconds.map(|it| (it, place.field(field)));
        Self {
            start: bound(entry.start, "start").or(self.start),
            end: bound(entry.end, "end").or(self.end),
            mirror: self.mirror.xor(entry.mirror.then(|| place.field("mirror"))),
            is_edited: self.is_edited || entry.mirror || entry.start.or(entry.end).is_some(),
            ..self
        }
    }

    /// The part of `clip` to keep, unless it stays as it is.
    pub fn part(&self, clip: &Animation) -> Result<Option<[f32; 2]>, Fault> {
        let (first, last) = (clip.start(), clip.duration());
        let refuse = |place: &Place, cause: String| {
            let message = format!("{cause}: clip {:?} runs from {first} s to {last} s", clip.name);
            Err(Fault::field(Code::BadValue, place.clone(), message))
        };
        for (seconds, place) in self.start.iter().chain(&self.end) {
            if !(0.0..=last + SLACK_SECONDS).contains(seconds) {
                return refuse(place, format!("{seconds} s is outside the clip"));
            }
        }
        let [start, end] = [(&self.start, first), (&self.end, last)]
            .map(|(bound, default)| bound.as_ref().map_or(default, |it| it.0));
        match self.end.as_ref().or(self.start.as_ref()) {
            Some((_, place)) if end <= start || last <= start => {
                refuse(place, format!("the part from {start} s to {end} s is empty"))
            }
            _ => Ok(self.is_edited.then_some([start, end])),
        }
    }
}
