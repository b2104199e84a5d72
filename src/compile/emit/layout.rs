//! Gives each test its bit, and each number its word, in an instance.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec;
use alloc::vec::Vec;

use crate::compile::model::{Model, ParameterKind as Declared, Test};
use crate::definition::Lifetime;
use crate::eval::playback::smoothing::Chase;
use crate::eval::words::values::Values;
use crate::table::machine::{
    Bit, Comparisons, Parameter, ParameterKind, Slot, Smoothed, Tables, Trigger, order_key,
};
use crate::table::record::{Run, TableWriter};

/// A parameter, and the lowest and highest keys that pass. The range may be empty.
type Bounds = (usize, i64, i64);

/// The header takes the first word.
const FIRST_BIT: u16 = 32;

/// After the header come the layers' finished bits, the comparisons, the flags and triggers, the
/// triggers' own bits, the numbers, and then the words of smoothed floats.
#[derive(Default)]
pub(super) struct Layout {
    pub initial_values: TableWriter<u32>,
    pub parameters: TableWriter<Parameter>,
    pub comparisons: TableWriter<Comparisons>,
    pub triggers: TableWriter<Trigger>,
    pub smoothed: TableWriter<Smoothed>,
    /// Where playback reads each smoothed float.
    shown_slots: BTreeMap<usize, Slot>,
    comparison_bits: BTreeMap<Bounds, Bit>,
    next_bit: u16,
    next_trigger_bit: u16,
    next_word: u16,
}

impl Layout {
    pub fn new(model: &Model) -> Self {
        let mut compared = BTreeSet::new();
        for transition in model.layers.iter().flat_map(|layer| &layer.transitions) {
            transition.condition.for_each_test(&mut |test| compared.extend(bounds(test)));
        }
        let mut layout =
            Self { next_bit: FIRST_BIT + model.layers.len() as u16, ..Self::default() };
        let comparisons: Vec<Run> = (0..model.parameters.len())
            .map(|index| compared.range((index, i64::MIN, 0)..(index + 1, i64::MIN, 0)))
            .map(|ranges| layout.place_comparisons(&ranges.copied().collect::<Vec<_>>()))
            .collect();

        let count = |wanted: fn(&Declared) -> bool| {
            model.parameters.iter().filter(|parameter| wanted(&parameter.kind)).count() as u16
        };
        let triggers = count(|kind| matches!(kind, Declared::Trigger(_)));
        layout.next_trigger_bit =
            layout.next_bit + triggers + count(|kind| matches!(kind, Declared::Bool(_)));
        layout.next_word = (layout.next_trigger_bit + 2 * triggers).div_ceil(32);
        for (parameter, comparisons) in model.parameters.iter().zip(comparisons) {
            let (kind, place) = layout.place(parameter.kind);
            layout.parameters.push(Parameter { kind, place, comparisons });
        }
        for (index, float) in
            model.parameters.iter().enumerate().filter(|(_, it)| it.smoothing > 0.0)
        {
            let (set, shown) = (layout.slot(Some(index)), Slot { word: layout.next_word });
            layout.next_word += Smoothed::WORDS as u16;
            layout.smoothed.push(Smoothed { set, shown, half_life: float.smoothing });
            layout.shown_slots.insert(index, shown);
        }
        layout.write_defaults(model);
        layout
    }

    fn place_comparisons(&mut self, ranges: &[Bounds]) -> Run {
        self.comparisons.extend(ranges.chunks(Comparisons::LANES).map(|ranges| {
            if usize::from(self.next_bit % 32) + ranges.len() > 32 {
                self.next_bit = self.next_bit.next_multiple_of(32);
            }
            let mut record =
                Comparisons { first: Bit { index: self.next_bit }, ..Comparisons::default() };
            for (lane, &bounds @ (_, lowest, highest)) in ranges.iter().enumerate() {
                let bit = Bit { index: take(&mut self.next_bit) };
                self.comparison_bits.insert(bounds, bit);
                // An empty range keeps its bit, which nothing ever sets.
                if let Ok(width) = (highest - lowest).try_into() {
                    (record.lowest[lane], record.width[lane]) = (lowest as i32, width);
                    record.filter |= bit.mask();
                }
            }
            record
        }))
    }

    fn place(&mut self, declared: Declared) -> (ParameterKind, u16) {
        match declared {
            Declared::Float(_) => (ParameterKind::Float, take(&mut self.next_word)),
            Declared::Int(_) => (ParameterKind::Int, take(&mut self.next_word)),
            Declared::Bool(_) => (ParameterKind::Bool, take(&mut self.next_bit)),
            Declared::Trigger(lifetime) => (ParameterKind::Trigger, self.place_trigger(lifetime)),
        }
    }

    fn place_trigger(&mut self, lifetime: Lifetime) -> u16 {
        let (lifetime, age) = match lifetime {
            Lifetime::Tick => (0.0, Slot::default()),
            Lifetime::Seconds(seconds) => (seconds, Slot { word: take(&mut self.next_word) }),
            Lifetime::UntilUsed => (f32::INFINITY, Slot::default()),
        };
        let pending = Bit { index: take(&mut self.next_bit) };
        let [used, deferred] = [(); 2].map(|()| Bit { index: take(&mut self.next_trigger_bit) });
        self.triggers.push(Trigger { pending, used, deferred, lifetime, age });
        self.triggers.table().len() as u16 - 1
    }

    fn write_defaults(&mut self, model: &Model) {
        let mut words = vec![0; self.next_word.into()];
        let tables = Tables { comparisons: self.comparisons.table(), ..Tables::default() };
        for (parameter, record) in model.parameters.iter().zip(self.parameters.table().iter()) {
            let default = match parameter.kind {
                Declared::Float(value) => value.to_bits(),
                Declared::Int(value) => value.cast_unsigned(),
                Declared::Bool(value) => value.into(),
                Declared::Trigger(_) => 0,
            };
            Values(&mut words[..]).store(&tables, record, default);
        }
        let mut values = Values(&mut words[..]);
        for float in self.smoothed.table().iter() {
            Chase::at_rest(values.float(float.set)).write(&mut values, float);
        }
        self.initial_values.extend(words);
    }

    pub fn finished(&self, layer: usize) -> Bit {
        Bit { index: FIRST_BIT + layer as u16 }
    }

    /// Where playback reads a number, if one is named.
    pub fn slot(&self, parameter: Option<usize>) -> Slot {
        let Some(index) = parameter else { return Slot::default() };
        self.shown_slots
            .get(&index)
            .copied()
            .unwrap_or(Slot { word: self.parameters.table().at(index).place })
    }

    /// The trigger that a test looks at, if it looks at one.
    pub fn trigger(&self, test: Test) -> Option<Trigger> {
        let Test::Flag(index) = test else { return None };
        let parameter = self.parameters.table().at(index);
        (parameter.kind == ParameterKind::Trigger)
            .then(|| self.triggers.table().at(parameter.place))
    }

    /// The bit that holds a test's answer in that layer, unless it must be worked out each time.
    pub fn bit(&self, layer: usize, test: Test) -> Option<Bit> {
        match (test, self.trigger(test)) {
            (_, Some(trigger)) => Some(trigger.pending),
            (Test::Flag(index), None) => {
                Some(Bit { index: self.parameters.table().at(index).place })
            }
            (Test::Finished, _) => Some(self.finished(layer)),
            _ => self.comparison_bits.get(&bounds(test)?).copied(),
        }
    }
}

fn take(next: &mut u16) -> u16 {
    core::mem::replace(next, *next + 1)
}

fn bounds(test: Test) -> Option<Bounds> {
    let above = |parameter, key: i32| (parameter, i64::from(key) + 1, i32::MAX.into());
    let below = |parameter, key: i32| (parameter, i32::MIN.into(), i64::from(key) - 1);
    Some(match test {
        Test::FloatAbove(parameter, threshold) => above(parameter, order_key(threshold)),
        Test::FloatBelow(parameter, threshold) => below(parameter, order_key(threshold)),
        Test::IntAbove(parameter, value) => above(parameter, value),
        Test::IntBelow(parameter, value) => below(parameter, value),
        Test::IntEquals(parameter, value) => (parameter, value.into(), value.into()),
        _ => return None,
    })
}
