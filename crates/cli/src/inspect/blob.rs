//! A blob's sections, tables, ids and bits.

use bitanim::pose::ClipSet;
use bitanim::{BitMeaning, BlobReport, Id, LoadError, Machine, ParameterId, Rig};

use super::layout::{Joint, attachment_table, first_key, label, skeleton, skin_table, table};
use super::motion::motion;
use crate::console::{count, size};
use crate::run::Name;

/// Checks a blob, and lists all of it.
pub fn blob(bytes: &[u8]) -> Result<String, LoadError> {
    let report = BlobReport::new(bytes)?;
    let clips = match ClipSet::load(bytes) {
        Err(LoadError::NoClips) => None,
        clips => Some(clips?),
    };
    let mut text = format!("blob      {}, format version {}\n", size(bytes.len()), report.version);
    if let Some(machine) = &report.machine {
        text += &format!("machine   {}\n", machine_summary(machine));
        text += &format!("instance  {}\n", size(4 * machine.instance_words()));
        if clips.is_some() {
            let rig = Rig::load(bytes)?;
            let (memory, scratch) = (size(4 * rig.memory_len()), size(4 * rig.scratch_len()));
            text += &format!("poses     {memory} of memory each, {scratch} of shared scratch\n");
        }
    }
    text += &sizes(&report);
    if let Some(machine) = &report.machine {
        let bits = report.bits.iter().map(|&(bit, meaning)| describe_bit(machine, bit, meaning));
        text += &table("condition bits", [">word", ">mask", "set when"], bits);
        text += &ids(machine, clips.is_none());
    }
    Ok(text + &clips.map(clip_set).unwrap_or_default())
}

/// "3 layers, 9 states, 7 parameters".
pub fn machine_summary(machine: &Machine) -> String {
    let states: usize = machine.layers().map(|layer| machine.states(layer).len()).sum();
    let counts = [
        count(machine.layers().len(), "layer"),
        count(states, "state"),
        count(machine.parameters().len(), "parameter"),
    ];
    counts.join(", ")
}

fn sizes(report: &BlobReport) -> String {
    let sections = report.sections.iter().map(|(tag, purpose, bytes)| {
        [tag.escape_ascii().to_string(), bytes.to_string(), (*purpose).to_owned()]
    });
    let tables = report.tables.iter().filter(|&&(_, records, _)| records > 0);
    let tables = tables
        .map(|(name, records, bytes)| [(*name).to_owned(), records.to_string(), bytes.to_string()]);
    table("sections", ["tag", ">bytes", "holds"], sections)
        + &table("tables", ["name", ">records", ">bytes"], tables)
}

fn describe_bit(machine: &Machine, bit: u16, meaning: BitMeaning) -> [String; 3] {
    let name = |id: ParameterId| Name::of(machine, id, id.index());
    let compare = |id, sign, value: f64| match id {
        ParameterId::Float(_) => format!("{} {sign} {}", name(id), value as f32),
        _ => format!("{} {sign} {value}", name(id)),
    };
    let meaning = match meaning {
        BitMeaning::Finished(id) => format!("{} has finished", Name::of(machine, id, id.index())),
        BitMeaning::Flag(id @ ParameterId::Trigger(_)) => format!("{} is pending", name(id)),
        BitMeaning::Flag(id) => format!("{} is true", name(id)),
        BitMeaning::Above(id, value) => compare(id, ">", value),
        BitMeaning::Below(id, value) => compare(id, "<", value),
        BitMeaning::Equal(id, value) => compare(id, "=", value),
    };
    [(bit / 32).to_string(), format!("{:#010x}", 1_u32 << (bit % 32)), meaning]
}

fn ids(machine: &Machine, with_clips: bool) -> String {
    fn row(machine: &Machine, kind: &str, id: impl Id, index: u16) -> [String; 3] {
        [kind.to_owned(), index.to_string(), Name::of(machine, id, index).to_string()]
    }
    let mut rows = Vec::new();
    for layer in machine.layers() {
        rows.push(row(machine, "layer", layer, layer.index()));
        rows.extend(machine.states(layer).map(|id| row(machine, "  state", id, id.index())));
    }
    rows.extend(machine.parameters().map(|id| {
        let kind = match id {
            ParameterId::Float(_) => "float",
            ParameterId::Int(_) => "int",
            ParameterId::Bool(_) => "bool",
            _ => "trigger",
        };
        row(machine, kind, id, id.index())
    }));
    rows.extend(machine.events().map(|id| row(machine, "event", id, id.index())));
    rows.extend(machine.guards().map(|id| row(machine, "guard", id, id.index())));
    let clips = machine.clips().filter(|_| with_clips);
    rows.extend(clips.map(|id| row(machine, "clip", id, id.index())));
    table("ids", ["kind", ">index", "name"], rows)
}

fn clip_set(set: ClipSet) -> String {
    let joints = (0..set.joint_count()).map(|joint| Joint {
        name: set.joint_name(joint).unwrap_or_default(),
        node: set.node(joint).unwrap_or_default(),
        parent: set.parent(joint),
    });
    let clips = (0..set.clip_count()).map(|clip| {
        let seconds = format!("{:.3}", set.duration(clip).unwrap_or_default());
        let name = label(set.clip_name(clip).unwrap_or_default());
        [clip.to_string(), name, seconds, first_key(set.start(clip).unwrap_or_default())]
    });
    let skin =
        |skin| Some((set.skin_name(skin).unwrap_or_default(), set.skin(skin)?.joint_count()));
    let parts = set.attachments().filter_map(|(name, socket)| {
        let joint = set.joint_name(socket.joint?).unwrap_or_default();
        Some((socket.node, name.unwrap_or_default(), joint))
    });
    skeleton(&joints.collect::<Vec<_>>())
        + &skin_table((0..set.skin_count()).filter_map(skin))
        + &attachment_table(parts)
        + &table(
            &count(set.clip_count(), "clip"),
            [">index", "name", ">seconds", ">first key"],
            clips,
        )
        + &motion(&set)
}
