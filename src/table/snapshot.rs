//! The portable snapshot: a header like a blob's, then postcard items, keyed by name hashes.

use serde::{Deserialize, Serialize};

use super::blob::{HEADER_BYTES, checked_body, header};
use super::kinds::Curve;
use crate::limits::FADE_ENTRIES;
use crate::{Error, LoadError};

const MAGIC: [u8; 4] = *b"BANS";
/// Version 2 is version 1 with more kinds of item. A snapshot without those is still written as 1.
pub(crate) const VERSION: u16 = 2;

/// The most bytes that each kind of item takes, poses aside.
pub(crate) const PARAMETER_BYTES: usize = 16;
pub(crate) const LAYER_BYTES: usize = 288;
pub(crate) const POSES_BYTES: usize = 96;
pub(crate) const BEARINGS_BYTES: usize = 60;
pub(crate) const SMOOTHED_BYTES: usize = 25;
pub(crate) const EXTRA_BYTES: usize = 25;

/// The hash of a name, little-endian. As a varint it would be longer.
pub(crate) type Name = [u8; 8];

/// `Pose` is a pose's floats as little-endian bytes, or something that is written the same way.
#[derive(Serialize, Deserialize)]
pub(crate) enum Item<Pose> {
    Parameter(Name, Value),
    Layer(Name, SavedLayer),
    Poses(Name, SavedPoses<Pose>),
    /// A smoothed float that has not arrived: what shows, its goal, its gap and its age.
    Smoothed(Name, [f32; 4]),
    /// More of a layer's entry of that age.
    Extra(Name, u8, Extra),
    Bearings(Name, SavedBearings<Pose>),
}

/// Something that an entry holds, where that is not what a restore would take it to be.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) enum Extra {
    Backwards,
    Tied,
    /// A parameter's value, as the entry's blends read it.
    Input(Name, Value),
    OwnTime(i64),
    /// The entry's first marks at index 0, and then its words of more. They suit only a blend that
    /// has that many events.
    Marks {
        events: u32,
        index: u32,
        bits: u32,
    },
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) enum Value {
    Float(f32),
    Int(i32),
    Bool(bool),
    /// Its age in seconds, if it is pending.
    Trigger(Option<f32>),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct SavedLayer {
    pub started: bool,
    pub finished: bool,
    pub current: SavedEntry,
    /// Newest first.
    pub older: [Option<SavedEntry>; FADE_ENTRIES - 1],
    pub played: i64,
    pub in_state: i64,
    pub last_distance: i64,
    pub fade_seconds: f32,
    pub fade_elapsed: f32,
    pub fade_curve: Curve,
    pub fade_least_priority: u16,
    pub previous: Option<Name>,
    pub release: Option<(Name, bool)>,
    pub request: Option<(Name, f32)>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct SavedEntry {
    pub state: Name,
    pub time: i64,
    /// The length that its clock had, if it had one.
    pub length: Option<i64>,
    pub share: f32,
    pub fresh: bool,
    /// Unused. In the first release, the point of a blend that fired events, and its clip.
    pub leader: Option<(u8, Name)>,
}

/// One layer's pose memory. A pose that is not in use is empty.
#[derive(Serialize, Deserialize)]
pub(crate) struct SavedPoses<Pose> {
    /// Each entry's speed and blend coordinates, as last shown.
    pub inputs: [[f32; 3]; FADE_ENTRIES],
    pub frozen_coverage: Option<f32>,
    pub frozen: Pose,
    pub inertia_seconds: f32,
    pub inertia_elapsed: f32,
    pub offsets: [Pose; 2],
}

/// Which way round each joint of a fading layer goes.
#[derive(Serialize, Deserialize)]
pub(crate) struct SavedBearings<Pose> {
    pub skeleton: [u8; 4],
    /// Whose each slot is, newest first. One more slot is for what shows below the layer.
    pub states: [Option<Name>; FADE_ENTRIES],
    /// How many times a second they are taken again.
    pub rate: f32,
    pub slots: Pose,
}

/// Writes items after room for the header, and the header last.
pub(crate) struct Writer<'o> {
    out: &'o mut [u8],
    length: usize,
    too_small: Error,
    version: u16,
}

impl<'o> Writer<'o> {
    /// `needed` is what to ask for if the items do not fit.
    pub fn new(out: &'o mut [u8], needed: usize) -> Self {
        Self {
            too_small: Error::TooSmall { needed, found: out.len() },
            out,
            length: HEADER_BYTES,
            version: 1,
        }
    }

    pub fn push(&mut self, item: &Item<impl Serialize>) -> Result<(), Error> {
        let room = self.out.get_mut(self.length..).unwrap_or_default();
        self.length += postcard::to_slice(item, room).or(Err(self.too_small))?.len();
        if !matches!(item, Item::Parameter(..) | Item::Layer(..) | Item::Poses(..)) {
            self.version = VERSION;
        }
        Ok(())
    }

    /// The snapshot's length.
    pub fn finish(self) -> Result<usize, Error> {
        let whole =
            self.out.get_mut(..self.length).and_then(|out| out.split_at_mut_checked(HEADER_BYTES));
        let (front, body) = whole.ok_or(self.too_small)?;
        postcard::to_slice(&header(MAGIC, self.version, body), front).or(Err(self.too_small))?;
        Ok(self.length)
    }
}

/// The items of a snapshot that has been checked from end to end.
#[derive(Clone, Copy)]
pub(crate) struct Items<'s>(&'s [u8]);

impl<'s> Items<'s> {
    pub fn open(bytes: &'s [u8]) -> Result<Self, Error> {
        let body = checked_body(bytes, MAGIC, VERSION).map_err(|error| match error {
            LoadError::NotABlob => Error::NotASnapshot,
            LoadError::UnsupportedVersion(version) => Error::SnapshotVersion(version),
            _ => Error::DamagedSnapshot,
        })?;
        let mut items = Self(body);
        let is_sound = items.by_ref().all(|item| item.is_sound()) && items.0.is_empty();
        if is_sound { Ok(Self(body)) } else { Err(Error::DamagedSnapshot) }
    }
}

impl<'s> Iterator for Items<'s> {
    type Item = Item<&'s [u8]>;

    fn next(&mut self) -> Option<Self::Item> {
        let item;
        (item, self.0) = postcard::take_from_bytes(self.0).ok()?;
        Some(item)
    }
}

impl Item<&[u8]> {
    /// Whether its numbers are ones that ticking could have made.
    fn is_sound(&self) -> bool {
        let is_time = |seconds: f32| (0.0..=f32::MAX).contains(&seconds);
        let is_weight = |weight: f32| (0.0..=1.001).contains(&weight);
        let is_entry = |entry: &SavedEntry| {
            is_weight(entry.share)
                && entry.length.is_none_or(|length| (0..=length).contains(&entry.time))
        };
        match self {
            Self::Parameter(_, Value::Float(value)) => value.is_finite(),
            Self::Parameter(_, Value::Trigger(age)) => age.is_none_or(is_time),
            Self::Extra(_, _, Extra::Input(_, Value::Float(value))) => value.is_finite(),
            Self::Parameter(..) | Self::Extra(..) => true,
            &Self::Smoothed(_, [shown, goal, gap, age]) => {
                shown.is_finite() && (goal + gap).is_finite() && is_time(age)
            }
            Self::Layer(_, layer) => {
                let entries = || layer.older.iter().flatten().chain([&layer.current]);
                entries().all(is_entry)
                    && is_weight(entries().map(|entry| entry.share).sum())
                    && layer.played >= 0
                    && layer.in_state >= 0
                    && is_time(layer.fade_seconds)
                    && is_time(layer.fade_elapsed)
                    && layer.request.is_none_or(|(_, seconds)| is_time(seconds))
            }
            Self::Bearings(_, it) => is_time(it.rate) && floats(it.slots).all(f32::is_finite),
            Self::Poses(_, poses) => {
                let is_finite = |pose: &[u8]| floats(pose).all(f32::is_finite);
                poses.frozen_coverage.is_none_or(|coverage| (0.0..=1.0).contains(&coverage))
                    && is_time(poses.inertia_seconds)
                    && is_time(poses.inertia_elapsed)
                    && poses
                        .inputs
                        .iter()
                        .all(|&[speed, x, y]| !speed.is_nan() && x.is_finite() && y.is_finite())
                    && [poses.frozen, poses.offsets[0], poses.offsets[1]].into_iter().all(is_finite)
            }
        }
    }
}

/// The floats of a stored pose.
pub(crate) fn floats(pose: &[u8]) -> impl ExactSizeIterator<Item = f32> {
    pose.as_chunks().0.iter().map(|bytes| f32::from_le_bytes(*bytes))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_fits(item: Item<&[u8]>, bytes: usize) {
        assert!(postcard::to_slice(&item, &mut [0; 512]).unwrap().len() <= bytes);
    }

    #[test]
    fn the_stated_sizes_hold_the_longest_items() {
        let name = [0xFF; 8];
        for value in [Value::Float(1.0), Value::Int(i32::MIN), Value::Trigger(Some(1.0))] {
            assert_fits(Item::Parameter(name, value), PARAMETER_BYTES);
        }

        assert_fits(Item::Smoothed(name, [1.0; 4]), SMOOTHED_BYTES);
        let marks = Extra::Marks { events: 1 << 27, index: 1 << 22, bits: u32::MAX };
        for extra in [Extra::Input(name, Value::Int(i32::MIN)), Extra::OwnTime(i64::MIN), marks] {
            assert_fits(Item::Extra(name, 3, extra), EXTRA_BYTES);
        }

        let (time, leader) = (i64::MIN, Some((u8::MAX, name)));
        let entry =
            SavedEntry { state: name, time, length: Some(time), share: 1.0, fresh: true, leader };
        let layer = SavedLayer {
            started: true,
            finished: true,
            current: entry,
            older: [Some(entry); _],
            played: time,
            in_state: time,
            last_distance: time,
            fade_seconds: 1.0,
            fade_elapsed: 1.0,
            fade_curve: Curve::Inertial,
            fade_least_priority: u16::MAX,
            previous: Some(name),
            release: Some((name, true)),
            request: Some((name, 1.0)),
        };
        assert_fits(Item::Layer(name, layer), LAYER_BYTES);

        let poses = SavedPoses {
            inputs: [[1.0; 3]; _],
            frozen_coverage: Some(1.0),
            frozen: &[][..],
            inertia_seconds: 1.0,
            inertia_elapsed: 1.0,
            offsets: [&[][..]; 2],
        };
        let (states, slots) = ([Some(name); _], &[][..]);
        let bearings = SavedBearings { skeleton: [0; 4], states, rate: 1.0, slots };
        assert_fits(Item::Bearings(name, bearings), BEARINGS_BYTES - 4);

        // The length of each of the three poses may take four bytes more than an empty one's.
        assert_fits(Item::Poses(name, poses), POSES_BYTES - 3 * 4);
    }
}
