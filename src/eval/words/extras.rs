//! What the entries of a layer with blends remember, beyond the layer's own words.
//!
//! Each such layer has every entry's *held* words, which are its inputs and then any time of its
//! own, and after those every entry's *marks*, one bit for each event that it has dealt with.

use core::ops::Range;

use super::layer::{Entry, each_of};
use crate::limits::{FADE_ENTRIES, STATE_INPUTS};
use crate::table::machine::{BranchFlags, NONE, StateFlags, Tables};

/// The most held words that an entry has.
pub(crate) const MOST_HELD: usize = STATE_INPUTS + 2;

/// The sizes, which all of a machine's layers with blends share.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ExtrasLayout {
    /// The layers that have extras, one to a bit.
    pub layers: u64,
    pub inputs: usize,
    pub held: usize,
    pub marks: usize,
}

impl ExtrasLayout {
    /// It follows from the tables alone, so a blob from before there were extras has them too.
    pub fn new(tables: &Tables) -> Self {
        let blending = tables.states.iter().filter(|it| it.flags.contains(StateFlags::BLEND));
        let layers = blending.fold(0, |layers, state| layers | 1 << (state.layer % 64));
        let (mut inputs, mut cues) = (0, 0_usize);
        for (index, space) in (0..NONE).zip(tables.spaces.iter()) {
            let [x, y] = tables.fork(index).inputs;
            inputs = inputs.max(usize::from(if space.y.is_some() { x.max(y) } else { x }) + 1);
            let count = |point| usize::from(tables.points.at(point).cues.len);
            cues = cues.max(tables.points_from(index).map(count).sum());
        }
        let mut branches = tables.playback.branches.iter();
        let has_own_time = branches.any(|it| it.flags.contains(BranchFlags::OWN_TIME));
        Self {
            layers,
            inputs,
            held: inputs + if has_own_time { 2 } else { 0 },
            marks: cues.saturating_sub(Entry::MARKS).div_ceil(32),
        }
    }

    /// The words of all layers.
    pub fn len(&self) -> usize {
        (self.layers.count_ones() as usize).saturating_mul(self.layer_len())
    }

    fn layer_len(&self) -> usize {
        FADE_ENTRIES * (self.held + self.marks)
    }

    /// One layer's part of the extras, if it has one.
    #[inline]
    fn range(&self, layer: usize) -> Option<Range<usize>> {
        let bit = 1_u64 << (layer % 64);
        (self.layers & bit != 0).then(|| {
            // Few layers have extras, and counting bits is slow on a plain x86-64.
            let start =
                each_of(self.layers & (bit - 1)).fold(0, |start, _| start + self.layer_len());
            start..start + self.layer_len()
        })
    }

    /// A layer's held words and its marks. Both are empty in an instance without room for them.
    #[inline]
    pub fn split<'w>(&self, extras: &'w [u32], layer: usize) -> (&'w [u32], &'w [u32]) {
        let words = self.range(layer).and_then(|range| extras.get(range));
        words.and_then(|it| it.split_at_checked(FADE_ENTRIES * self.held)).unwrap_or_default()
    }

    #[inline]
    pub fn split_mut<'w>(&self, extras: &'w mut [u32], layer: usize) -> [&'w mut [u32]; 2] {
        let words = self.range(layer).and_then(|range| extras.get_mut(range));
        let parts = words.and_then(|it| it.split_at_mut_checked(FADE_ENTRIES * self.held));
        parts.unwrap_or_default().into()
    }

    /// Blanks all of a layer's but the current entry's.
    pub fn drop_older(&self, extras: &mut [u32], layer: usize) {
        for words in self.split_mut(extras, layer) {
            words.get_mut(words.len() / FADE_ENTRIES..).unwrap_or_default().fill(0);
        }
    }

    /// The time that an entry's unsynced clips run on.
    #[inline]
    pub fn own_time(&self, held: &[u32]) -> i64 {
        match held.get(self.inputs..) {
            Some(&[low, high]) => i64::from(high) << 32 | i64::from(low),
            _ => 0,
        }
    }

    #[inline]
    pub fn set_own_time(&self, held: &mut [u32], time: i64) {
        if let Some([low, high]) = held.get_mut(self.inputs..) {
            (*low, *high) = (time as u32, (time >> 32) as u32);
        }
    }
}

/// One entry's part of a layer's held words or marks.
#[inline]
pub(crate) fn of_entry(words: &[u32], age: usize) -> &[u32] {
    let len = words.len() / FADE_ENTRIES;
    words.get(age * len..(age + 1) * len).unwrap_or_default()
}

#[inline]
pub(crate) fn of_entry_mut(words: &mut [u32], age: usize) -> &mut [u32] {
    let len = words.len() / FADE_ENTRIES;
    words.get_mut(age * len..(age + 1) * len).unwrap_or_default()
}

/// Makes the entries of those ages the older ones, in that order, and blanks all the others.
pub(crate) fn make_older(words: &mut [u32], ages: &[u8]) {
    let len = words.len() / FADE_ENTRIES;
    for word in 0..len {
        let at = |age: u8| words.get(usize::from(age) * len + word).copied();
        let kept = [0, 1, 2].map(|place| ages.get(place).and_then(|&age| at(age)).unwrap_or(0));
        for (age, value) in [0, kept[0], kept[1], kept[2]].into_iter().enumerate() {
            words.get_mut(age * len + word).into_iter().for_each(|word| *word = value);
        }
    }
}
