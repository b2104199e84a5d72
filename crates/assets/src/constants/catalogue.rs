//! What there is to generate, whatever the language.

use bitanim::pose::ClipSet;
use bitanim::{Feature, Id, Machine, ParameterId, Rig};

/// The ids and sizes of one machine, from [`Project::constants`](crate::Project::constants).
///
/// A name becomes upper-case ASCII words: `UpperBody` is `UPPER_BODY`. Any other letter is spelt
/// as its code point, such as `U00E9`. Names that would then be the same all get a suffix made
/// from their own text, so reordering a definition never makes a constant mean something else.
#[derive(Clone, Debug)]
pub struct Constants {
    pub(super) sizes: Vec<Size>,
    pub(super) features: Vec<Feature>,
    pub(super) has_rig: bool,
    pub(super) layers: Vec<Item>,
    /// Those of each layer.
    pub(super) states: Vec<Vec<Item>>,
    pub(super) parameters: Vec<Item>,
    pub(super) events: Vec<Item>,
    pub(super) guards: Vec<Item>,
    pub(super) clips: Vec<Item>,
}

#[derive(Clone, Debug)]
pub(super) struct Size {
    pub identifier: &'static str,
    pub meaning: &'static str,
    pub value: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Item {
    pub name: String,
    /// The name of its type in Rust.
    pub id_type: &'static str,
    pub index: u16,
}

impl Constants {
    /// `blob` is fresh from the compiler, with its names.
    pub(crate) fn new(blob: &[u8], clips: Option<&ClipSet>) -> Self {
        let any_durations = vec![1.0; bitanim::limits::CLIPS];
        let machine = &Machine::load_with_durations(blob, &any_durations).expect("it was compiled");
        let rig = clips.map(|clips| Rig::load_with_clips(blob, clips).expect("it was compiled"));
        let states =
            |layer| machine.states(layer).map(|id| item(machine, id, "StateId", id.index()));
        Self {
            sizes: sizes(machine, rig.as_ref()),
            features: machine.features().collect(),
            has_rig: rig.is_some(),
            layers: machine.layers().map(|id| item(machine, id, "LayerId", id.index())).collect(),
            states: machine.layers().map(|layer| states(layer).collect()).collect(),
            parameters: machine.parameters().map(|id| parameter(machine, id)).collect(),
            events: machine.events().map(|id| item(machine, id, "EventId", id.index())).collect(),
            guards: machine.guards().map(|id| item(machine, id, "GuardId", id.index())).collect(),
            clips: machine.clips().map(|id| item(machine, id, "ClipId", id.index())).collect(),
        }
    }
}

fn item(machine: &Machine, id: impl Id, id_type: &'static str, index: u16) -> Item {
    Item { name: machine.name(id).unwrap_or_default().to_owned(), id_type, index }
}

fn parameter(machine: &Machine, id: ParameterId) -> Item {
    let id_type = match id {
        ParameterId::Float(_) => "FloatId",
        ParameterId::Int(_) => "IntId",
        ParameterId::Bool(_) => "BoolId",
        ParameterId::Trigger(_) => "TriggerId",
        _ => unreachable!("there are four types of parameter"),
    };
    item(machine, id, id_type, id.index())
}

fn sizes(machine: &Machine, rig: Option<&Rig>) -> Vec<Size> {
    let size = |identifier, meaning, value| Size { identifier, meaning, value };
    let mut sizes =
        vec![size("INSTANCE_WORDS", "The 32-bit words of one instance", machine.instance_words())];
    if let Some(rig) = rig {
        sizes.extend([
            size("MEMORY_LEN", "The floats of one character's pose memory", rig.memory_len()),
            size("SCRATCH_LEN", "The floats of scratch space", rig.scratch_len()),
            size("JOINT_COUNT", "The joints of the skeleton", rig.clips().joint_count()),
        ]);
    }
    sizes
}
