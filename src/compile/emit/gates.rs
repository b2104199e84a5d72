//! A state's gates: the few bits that must change before any of its rows can be enabled.

use alloc::vec;
use alloc::vec::Vec;

use super::layout::Layout;
use crate::compile::model::{Formula, Test};
use crate::table::machine::{Bit, Gate};

/// Past this many words, trying the rows is about as quick as trying the gates.
const MOST_WORDS: usize = 8;

/// No word has a bit outside the filter, so this never shuts.
const ALWAYS_OPEN: Gate = Gate { word: 0, filter: 0, mask: 1 };

/// The gates for some rows. With none, the rows are never enabled.
#[derive(Clone, Default)]
pub(super) struct Gates(Vec<Gate>);

impl Gates {
    /// Makes them open whenever the formula could hold.
    pub fn admit(&mut self, layout: &Layout, layer: usize, formula: &Formula) {
        let Some(Keys { bits, .. }) = keys(layout, layer, formula) else {
            return self.add(ALWAYS_OPEN);
        };
        for (bit, wanted) in bits {
            let mask = if wanted { 0 } else { bit.mask() };
            self.add(Gate { word: bit.word() as u16, filter: bit.mask(), mask });
        }
    }

    /// Makes them open whenever `other` is.
    pub fn merge(&mut self, other: &Self) {
        other.0.iter().for_each(|&gate| self.add(gate));
    }

    /// The gate that goes in the state's node, and the others.
    pub fn split(&self) -> (Gate, &[Gate]) {
        self.0.split_first().map_or((Gate::default(), &[]), |(first, rest)| (*first, rest))
    }

    fn add(&mut self, new: Gate) {
        if self.0 == [ALWAYS_OPEN] {
            return;
        }
        let mut both_ways = false;
        match self.0.iter_mut().find(|gate| gate.word == new.word) {
            Some(gate) => {
                both_ways = (gate.mask ^ new.mask) & gate.filter & new.filter != 0;
                gate.filter |= new.filter;
                gate.mask |= new.mask;
            }
            None => self.0.push(new),
        }
        if new == ALWAYS_OPEN || both_ways || self.0.len() > MOST_WORDS {
            self.0 = vec![ALWAYS_OPEN];
        }
    }
}

/// Bits with values, at least one of which is so whenever a formula holds.
struct Keys {
    bits: Vec<(Bit, bool)>,
    /// A guess at how much of the time one of them is so.
    noise: usize,
}

fn keys(layout: &Layout, layer: usize, formula: &Formula) -> Option<Keys> {
    match formula {
        &Formula::Is(test, wanted) => {
            let (if_set, if_clear) = match test {
                _ if layout.trigger(test).is_some() => (1, 64),
                Test::Finished => (2, 32),
                Test::Flag(_) => (16, 16),
                _ => (8, 8),
            };
            let noise = if wanted { if_set } else { if_clear };
            Some(Keys { bits: vec![(layout.bit(layer, test)?, wanted)], noise })
        }
        Formula::All(parts) => {
            parts.iter().filter_map(|part| keys(layout, layer, part)).min_by_key(|keys| keys.noise)
        }
        Formula::Any(parts) => {
            parts.iter().try_fold(Keys { bits: vec![], noise: 0 }, |mut all, part| {
                let more = keys(layout, layer, part)?;
                all.bits.extend(more.bits);
                all.noise += more.noise;
                Some(all)
            })
        }
    }
}
