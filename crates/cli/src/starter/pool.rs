//! The clips that have no use yet.

use std::fmt;

use super::vocabulary::{AIR, END, LAND, LOOP, MAIN_ACTIONS, NOISE, ONCE, POSE, START};
use crate::measure::{Measures, Words};

/// A clip this short, in seconds, that ends as it began is a pose.
const BRIEFEST: f32 = 0.2;

/// How a definition refers to a clip.
#[derive(Clone, Debug)]
pub enum Reference {
    Name(String),
    Index(usize),
}

/// A clip, with all that is known of it.
#[derive(Clone)]
pub struct Take {
    /// In the set that was measured.
    pub index: usize,
    pub reference: Reference,
    pub words: Words,
    /// Those of its words that tell it from the others.
    pub gist: Words,
    pub measures: Measures,
}

pub struct Pool {
    takes: Vec<Take>,
    /// The skeleton's.
    pub size: f32,
}

impl Pool {
    pub fn new(references: Vec<Reference>, measures: Vec<Measures>, size: f32) -> Self {
        let take = |(index, (reference, measures))| {
            let words = match &reference {
                Reference::Name(name) => telling_words(name),
                Reference::Index(_) => Words::of(""),
            };
            Take { index, reference, gist: gist(&words), words, measures }
        };
        let mut takes: Vec<_> =
            references.into_iter().zip(measures).enumerate().map(take).collect();
        // In "Orc_Idle" and "Orc_Walk", the first word is the character's.
        while takes.len() > 1
            && takes.iter().all(|it| it.gist.0.len() > 1 && it.gist.0[0] == takes[0].gist.0[0])
        {
            takes.iter_mut().for_each(|take| drop(take.gist.0.remove(0)));
        }
        Self { takes, size }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Take> {
        self.takes.iter()
    }

    /// The plainest of the named clips that fit: of "Walk" and "Walk_Formal", the first.
    pub fn take(&mut self, fits: impl Fn(&Take) -> bool) -> Option<Take> {
        self.take_best(|take| (take.name().is_some() && !take.is_pose() && fits(take)).then_some(0))
    }

    /// The plainest of those with the lowest rank.
    pub fn take_best(&mut self, rank: impl Fn(&Take) -> Option<u8>) -> Option<Take> {
        let key = |(at, take): (usize, &Take)| Some((rank(take)?, take.gist.0.len(), at));
        let (.., at) = self.takes.iter().enumerate().filter_map(key).min()?;
        Some(self.takes.remove(at))
    }

    /// The first `most` that fit.
    pub fn take_all(&mut self, most: usize, fits: impl Fn(&Take) -> bool) -> Vec<Take> {
        self.takes.extract_if(.., |take| fits(take)).take(most).collect()
    }

    pub fn put_back(&mut self, take: Take) {
        self.takes.insert(self.takes.partition_point(|other| other.index < take.index), take);
    }
}

impl Take {
    pub fn name(&self) -> Option<&str> {
        if let Reference::Name(name) = &self.reference { Some(name) } else { None }
    }

    /// Whether it ends as it began.
    pub fn closes(&self) -> bool {
        self.measures.seam.is_none()
    }

    pub fn is_pose(&self) -> bool {
        self.closes() && (self.measures.seconds < BRIEFEST || self.words.has(POSE))
    }

    /// A clip with a seam plays once, whatever it is called. But a punch also ends as it began, so
    /// the rest go by their names.
    pub fn loops(&self) -> bool {
        let is_action =
            MAIN_ACTIONS.iter().chain(&[ONCE, START, END, LAND]).any(|it| self.gist.has(it));
        self.closes() && (self.words.has(LOOP) || self.gist.has(AIR) || !is_action)
    }

    /// Whether every foot steps, and the ground passes at a pace.
    pub fn strides(&self, size: f32) -> bool {
        let Measures { speed, feet, .. } = &self.measures;
        let all_step = !feet.is_empty() && feet.iter().all(|foot| !foot.landings.is_empty());
        self.closes() && all_step && speed.is_some_and(|speed| speed > 0.1 * size)
    }

    /// What to call its state and its parameter.
    pub fn stem(&self) -> String {
        match (&self.gist.0[..], &self.reference) {
            ([], Reference::Index(index)) => format!("clip_{index}"),
            ([], _) => format!("clip_{}", self.index),
            (words, _) => words.join("_"),
        }
    }
}

/// As the field of a state.
impl fmt::Display for Reference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => write!(f, "clip: {name:?}"),
            Self::Index(index) => write!(f, "clip_index: {index}"),
        }
    }
}

/// Those of the last part that has any to tell: in "Walking/mixamo.com", the file's.
fn telling_words(name: &str) -> Words {
    let mut parts = name.rsplit(['|', '/']).map(Words::of);
    parts.find(|words| !gist(words).0.is_empty()).unwrap_or_else(|| Words::of(name))
}

fn gist(words: &Words) -> Words {
    let mut gist = words.without(NOISE);
    gist.0.retain(|word| !word.starts_with(|c: char| c.is_ascii_digit()));
    if words.0.windows(2).any(|pair| pair == ["in", "place"]) {
        gist = gist.without("in");
    }
    gist
}
