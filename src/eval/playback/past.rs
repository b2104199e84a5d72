//! A layer as it last showed, for a rig that needs what a transition has since dropped.

use super::mix::LayerMix;
use super::tree::Inputs;
use crate::Machine;
use crate::eval::words::extras::MOST_HELD;
use crate::eval::words::layer::{LAYER_WORDS, LayerState, LayerWords};
use crate::limits::FADE_ENTRIES;
use crate::table::machine::StateFlags;

/// An entry's speed, and its place in a blend space of format 1. Pose memory keeps these, since an
/// instance holds no speed, and may have no room for the place.
pub(crate) type Noted = [f32; 3];

/// A copy of a layer's words.
pub(crate) struct PastLayer {
    pub words: LayerState<LayerWords>,
    held: heapless::Vec<u32, { FADE_ENTRIES * MOST_HELD }>,
    speeds: [f32; FADE_ENTRIES],
}

impl PastLayer {
    /// The floats that a stored copy takes.
    #[inline]
    pub fn len(machine: &Machine) -> usize {
        LAYER_WORDS + if machine.is_extended() { FADE_ENTRIES * machine.extras.held } else { 0 }
    }

    /// Stores a layer as the bits of floats.
    pub fn store(layer: &LayerMix, copy: &mut [f32]) {
        let words = layer.words.0.iter().chain(layer.held);
        copy.iter_mut().zip(words).for_each(|(float, &word)| *float = f32::from_bits(word));
    }

    /// What to note of an entry.
    pub fn note(layer: &LayerMix, age: usize) -> Noted {
        let (tables, inputs) = (&layer.machine.tables, layer.inputs(age));
        let state = tables.states.at(layer.words.entry(age).state);
        let is_flat = state.flags.contains(StateFlags::BLEND) && !layer.machine.is_extended();
        let [x, y] = match is_flat {
            true => Inputs { is_live: false, ..inputs }
                .place(&tables.spaces.at(state.motion), &tables.fork(state.motion)),
            false => [0.0; 2],
        };
        [layer.motion(age).speed, x, y]
    }

    pub fn load(machine: &Machine, copy: &[f32], noted: &[Noted; FADE_ENTRIES]) -> Self {
        let (words, stored) = copy.split_first_chunk().unwrap_or((&[0.0; LAYER_WORDS], &[]));
        let mut held = heapless::Vec::new();
        let places = noted.iter().flat_map(|noted| &noted[1..]).filter(|_| !machine.is_extended());
        stored.iter().chain(places).for_each(|float| _ = held.push(float.to_bits()));
        Self {
            words: LayerState(words.map(f32::to_bits)),
            held,
            speeds: noted.map(|noted| noted[0]),
        }
    }

    /// Its mix, in place of that of the layer as it is `now`.
    pub fn mix<'p>(&'p self, now: &LayerMix<'p>) -> LayerMix<'p> {
        LayerMix {
            words: LayerState(&self.words.0),
            held: &self.held,
            past_speeds: Some(&self.speeds),
            ..*now
        }
    }
}
