//! What format 1 has no items for. It is saved only where it differs from what a restore would take
//! it to be, so a snapshot that needs none of it opens in the first release.

use crate::eval::playback::marks::{Marks, each_cue};
use crate::eval::playback::mix::LayerMix;
use crate::eval::playback::motion::Plays;
use crate::eval::playback::smoothing::Chase;
use crate::eval::playback::tree;
use crate::eval::words::extras::{of_entry, of_entry_mut};
use crate::eval::words::layer::Entry;
use crate::limits::{FADE_ENTRIES, STATE_INPUTS};
use crate::table::machine::{ParameterKind, Slot, Smoothed, StateFlags, Tables};
use crate::table::snapshot::{
    EXTRA_BYTES, Extra, Item, Items, Name, SMOOTHED_BYTES, Value, Writer,
};
use crate::{Control, Error, FloatId, LayerId, Machine, View};

/// The most bytes that [`write`] writes.
pub(super) fn len(machine: &Machine) -> usize {
    let items = machine.tables.layers.len() * FADE_ENTRIES * 3 + machine.extras.len();
    machine.tables.playback.smoothed.len() * SMOOTHED_BYTES + items * EXTRA_BYTES
}

/// Comes last, since a buffer that the first release sized goes without what does not fit.
pub(crate) fn write(view: &View, writer: &mut Writer) -> Result<(), Error> {
    let mut written = Ok(());
    let mut push = |item: Item<()>| written = written.and_then(|()| writer.push(&item));
    let machine = view.machine;
    for float in machine.tables.playback.smoothed.iter() {
        let chase @ Chase { shown, goal, gap, age } = Chase::read(view.values, float);
        if chase != Chase::at_rest(view.values.float(float.set)) {
            push(Item::Smoothed(name_of(machine, float.set), [shown, goal, gap, age]));
        }
    }
    for layer in
        (0..view.layers.len()).map(|index| view.mix(index)).filter(|it| it.words.is_started())
    {
        let name = machine.saved_name(LayerId(layer.index as u16));
        let (_, marks) = machine.extras.split(view.extras, layer.index);
        for age in layer.ages() {
            let save = &mut |extra| push(Item::Extra(name, age as u8, extra));
            write_entry(&layer, age, save);
            write_marks(&layer, age, of_entry(marks, age), save);
        }
    }
    if machine.is_extended() { written } else { Ok(()) }
}

fn write_entry(layer: &LayerMix, age: usize, save: &mut dyn FnMut(Extra)) {
    let (machine, entry, held) = (layer.machine, layer.words.entry(age), of_entry(layer.held, age));
    let own_time = machine.extras.own_time(held);
    let plain = [
        (entry.backwards, Extra::Backwards),
        (entry.tied, Extra::Tied),
        (own_time != 0, Extra::OwnTime(own_time)),
    ];
    plain.into_iter().filter(|&(is_so, _)| is_so).for_each(|(_, extra)| save(extra));

    let (state, mut is_saved) = (machine.tables.states.at(entry.state), [false; STATE_INPUTS]);
    if state.flags.contains(StateFlags::BLEND) {
        tree::each_input(&machine.tables, state.motion, |slot, input, is_int| {
            if let Some(&bits) =
                held.get(input).filter(|&&bits| bits != layer.values.word(slot.word))
                && !core::mem::replace(&mut is_saved[input % STATE_INPUTS], true)
            {
                let value = if is_int {
                    Value::Int(bits.cast_signed())
                } else {
                    Value::Float(f32::from_bits(bits))
                };
                save(Extra::Input(name_of(machine, slot), value));
            }
        });
    }
}

fn write_marks(layer: &LayerMix, age: usize, more: &[u32], save: &mut dyn FnMut(Extra)) {
    let (tables, entry, motion) =
        (&layer.machine.tables, layer.words.entry(age), layer.motion(age));
    let Plays::Blend(root) = motion.plays else { return };
    let (mut as_assumed, from) = (true, marked_until(layer, age));
    each_cue(tables, root, |it| {
        let is_passed =
            motion.clock.along(motion.clock.time_at(it.cue.phase), entry.backwards) < from;
        as_assumed &=
            Marks::read(entry.marks, more, it.mark).is_none_or(|is_set| is_set == is_passed);
    });
    if !as_assumed {
        let (events, words) = (
            event_count(tables, root),
            [u32::from(entry.marks)].into_iter().chain(more.iter().copied()),
        );
        (0..).zip(words).for_each(|(index, bits)| save(Extra::Marks { events, index, bits }));
    }
}

/// How far into its cycle an entry's events are taken to have been dealt with.
fn marked_until(layer: &LayerMix, age: usize) -> i64 {
    let (entry, clock) = (layer.words.entry(age), layer.motion(age).clock);
    match clock.along(entry.time, entry.backwards) {
        _ if entry.fresh => 0,
        0 if clock.looping => clock.length,
        from => from,
    }
}

fn event_count(tables: &Tables, root: u16) -> u32 {
    tables
        .points_from(root)
        .fold(0, |sum: u32, point| sum.wrapping_add(tables.points.at(point).cues.len.into()))
}

/// The name of the number that a slot holds, or follows.
fn name_of(machine: &Machine, slot: Slot) -> Name {
    let tables = &machine.tables;
    let slot =
        tables.playback.smoothed.iter().find(|it| it.shown == slot).map_or(slot, |it| it.set);
    let is_number = |kind| matches!(kind, ParameterKind::Float | ParameterKind::Int);
    let index = tables.parameters.iter().position(|it| is_number(it.kind) && it.place == slot.word);
    machine.saved_name(FloatId(index.unwrap_or(0) as u16))
}

/// Sets every smoothed float. The parameters must have been restored.
pub(super) fn read_smoothed(control: &mut Control, items: Items) {
    let machine = control.machine;
    let saved = |float: Smoothed| {
        let name = name_of(machine, float.set);
        items.into_iter().find_map(|item| match item {
            Item::Smoothed(it, [shown, goal, gap, age]) if it == name => {
                Some(Chase { shown, goal, gap, age })
            }
            _ => None,
        })
    };
    for float in machine.tables.playback.smoothed.iter() {
        let chase = saved(float).unwrap_or(Chase::at_rest(control.values.float(float.set)));
        chase.write(&mut control.values, float);
    }
}

/// What a snapshot holds for one entry.
#[derive(Clone, Copy)]
pub(super) struct SavedExtras<'s> {
    pub items: Items<'s>,
    pub layer: Name,
    pub age: u8,
}

impl SavedExtras<'_> {
    fn iter(self) -> impl Iterator<Item = Extra> {
        self.items.filter_map(move |item| match item {
            Item::Extra(layer, age, extra) if (layer, age) == (self.layer, self.age) => Some(extra),
            _ => None,
        })
    }

    /// Restores all but the marks of an entry that has its state. What it plays follows from these.
    pub fn read(self, control: &mut Control, layer: usize, age: usize) {
        let (machine, mut entry) = (control.machine, control.view().layer_state(layer).entry(age));
        let (tables, state) = (&machine.tables, machine.tables.states.at(entry.state));
        let [held, _] = machine.extras.split_mut(control.extras, layer);
        let (held, is_blend) = (of_entry_mut(held, age), state.flags.contains(StateFlags::BLEND));
        if is_blend {
            tree::hold(tables, state.motion, control.values.shared(), held, true);
        }
        for extra in self.iter() {
            match extra {
                Extra::Backwards => entry.backwards = true,
                Extra::Tied => entry.tied = machine.keeps_time(),
                Extra::OwnTime(time) => machine.extras.set_own_time(held, time),
                Extra::Input(name, value) if is_blend => {
                    tree::each_input(tables, state.motion, |slot, input, is_int| {
                        let bits = match (value, is_int) {
                            (Value::Float(value), false) => value.to_bits(),
                            (Value::Int(value), true) => value.cast_unsigned(),
                            _ => return,
                        };
                        held.get_mut(input)
                            .filter(|_| name_of(machine, slot) == name)
                            .into_iter()
                            .for_each(|it| *it = bits);
                    })
                }
                Extra::Input(..) | Extra::Marks { .. } => {}
            }
        }
        control.edit_layer(layer, |mut layer| layer.set_entry(age, entry));
    }

    /// Restores the marks of an entry that has its time.
    pub fn read_marks(self, control: &mut Control, layer: usize, age: usize) {
        let (machine, mix) = (control.machine, control.view().mix(layer));
        let (entry, motion, from) =
            (mix.words.entry(age), mix.motion(age), marked_until(&mix, age));
        let Plays::Blend(root) = motion.plays else { return };
        let [_, more] = machine.extras.split_mut(control.extras, layer);
        let mut marks = Marks { first: 0, more: of_entry_mut(more, age) };
        marks.start_at(&machine.tables, root, motion.clock, from, entry.backwards);
        for extra in self.iter() {
            match extra {
                Extra::Marks { events, .. } if events != event_count(&machine.tables, root) => {}
                Extra::Marks { index: 0, bits, .. } => marks.first = bits as u16,
                Extra::Marks { index, bits, .. } => {
                    marks.more.get_mut(index as usize - 1).into_iter().for_each(|it| *it = bits)
                }
                _ => {}
            }
        }
        let marks = marks.first;
        control.edit_layer(layer, |mut layer| layer.set_entry(age, Entry { marks, ..entry }));
    }
}
