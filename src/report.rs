//! A blob's insides, for `bitanim inspect`. Like the tables, this may change in any release.

use alloc::vec::Vec;

use crate::table::binding::Binding;
use crate::table::blob::{self, Blob};
use crate::table::machine::{Bit, ParameterKind, Tables};
use crate::table::record::{Record, Table};
use crate::table::section::Field;
use crate::{LayerId, LoadError, Machine, ParameterId, limits};

/// What a blob holds, and what that costs.
#[derive(Debug)]
#[non_exhaustive]
pub struct BlobReport<'a> {
    /// The format's version.
    pub version: u16,
    /// Each section's tag, purpose and bytes.
    pub sections: Vec<([u8; 4], &'static str, usize)>,
    /// The machine, if there is one. Clips that lack a duration are given a stand-in.
    pub machine: Option<Machine<'a>>,
    /// Each of the machine's tables: its name, records and bytes.
    pub tables: Vec<(&'static str, usize, usize)>,
    /// The bits of an instance that conditions test, in order, counted from its first word.
    pub bits: Vec<(u16, BitMeaning)>,
    /// Whether it reports root motion, once it has its clips.
    pub has_root_motion: bool,
}

/// When a bit is set.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum BitMeaning {
    Finished(LayerId),
    Flag(ParameterId),
    Above(ParameterId, f64),
    Below(ParameterId, f64),
    Equal(ParameterId, f64),
}

impl<'a> BlobReport<'a> {
    /// Checks a blob and its machine, and describes them.
    pub fn new(bytes: &'a [u8]) -> Result<Self, LoadError> {
        static STAND_INS: [f32; limits::CLIPS] = [0.0; limits::CLIPS];
        let blob = Blob::open(bytes)?;
        let machine = blob.section(blob::MACHINE).map(|_| Machine::from_blob(&blob, &STAND_INS));
        let machine = machine.transpose()?;
        let binding = Binding::of(blob.section(blob::BINDING));
        let sections = [
            (blob::MACHINE, "the machine's tables"),
            (blob::MACHINE_TEXT, "the machine's names"),
            (blob::PLAYBACK, "the edition, nested blends and smoothing"),
            (blob::ORIGINS, "which transition each row was written as"),
            (blob::BINDING, "masks and root motion"),
            (blob::SPACES, "model-space layers and root axes"),
            (blob::PREPARED, "root travel and additive references"),
            (blob::CLIPS, "the skeleton and clips"),
            (blob::CHARACTER, "skins, attached nodes and first keys"),
            (blob::CLIPS_TEXT, "the names of joints and clips"),
        ];
        let measure = |(tag, purpose)| Some((tag, purpose, blob.section(tag)?.len()));
        Ok(Self {
            version: blob::VERSION,
            sections: sections.into_iter().filter_map(measure).collect(),
            tables: machine.iter().flat_map(|machine| tables(&machine.tables)).collect(),
            bits: machine.iter().flat_map(bits).collect(),
            has_root_motion: binding.is_some_and(|binding| !binding.root.is_empty()),
            machine,
        })
    }
}

fn tables(tables: &Tables) -> Vec<(&'static str, usize, usize)> {
    fn measure<R: Record>(name: &'static str, table: Table<R>) -> (&'static str, usize, usize) {
        (name, table.len(), table.len() * R::SIZE)
    }
    macro_rules! each {
        ($($table:ident)*) => { [$(measure(stringify!($table), tables.$table)),*].into() };
    }
    each! {
        initial_values parameters comparisons triggers layers states gates rows nodes spans actions
        trigger_marks edges clips cues knots spaces points triangles name_hashes
    }
}

fn bits(machine: &Machine) -> Vec<(u16, BitMeaning)> {
    let tables = &machine.tables;
    let layers = machine.layers().zip(tables.layers.iter());
    let mut bits: Vec<(Bit, _)> =
        layers.map(|(id, layer)| (layer.finished, BitMeaning::Finished(id))).collect();
    for (id, parameter) in machine.parameters().zip(tables.parameters.iter()) {
        let flag = match parameter.kind {
            ParameterKind::Bool => Some(Bit { index: parameter.place }),
            ParameterKind::Trigger => Some(tables.triggers.at(parameter.place).pending),
            ParameterKind::Float | ParameterKind::Int => None,
        };
        bits.extend(flag.map(|bit| (bit, BitMeaning::Flag(id))));
        for record in tables.comparisons.slice(parameter.comparisons).iter() {
            let lanes =
                (0..).zip(record.lowest).zip(record.width).map(|((lane, lowest), width)| {
                    let bit = Bit { index: record.first.index.wrapping_add(lane) };
                    (bit, comparison(id, lowest, lowest.wrapping_add_unsigned(width)))
                });
            bits.extend(lanes.filter(|(bit, _)| record.filter & bit.mask() != 0));
        }
    }
    bits.sort_by_key(|(bit, _)| bit.index);
    bits.into_iter().map(|(bit, meaning)| (bit.index, meaning)).collect()
}

/// The test that a closed range of order keys was compiled from.
fn comparison(id: ParameterId, lowest: i32, highest: i32) -> BitMeaning {
    let value = |key: i32| match id {
        ParameterId::Float(_) => f32::from_bits(key.unsigned_abs()).copysign(key as f32).into(),
        _ => f64::from(key),
    };
    if lowest == highest {
        BitMeaning::Equal(id, value(lowest))
    } else if highest == i32::MAX {
        BitMeaning::Above(id, value(lowest.saturating_sub(1)))
    } else {
        BitMeaning::Below(id, value(highest + 1))
    }
}
