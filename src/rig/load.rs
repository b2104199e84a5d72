//! A machine bound to its skeleton, and the room that it needs.

use super::root_joint::RootJoint;
use super::{memory, scratch};
use crate::pose::{ClipSet, Mask};
use crate::table::binding::{Binding, Root};
use crate::table::blob::{BINDING, Blob};
use crate::table::machine::LayerFlags;
use crate::{LoadError, Machine};

/// A [`Machine`] with the skeleton and clips that it was compiled against: all that is needed to
/// go from parameters to poses. Like them it borrows its blob, never changes, and is `Sync`.
///
/// The caller owns two kinds of storage, both plain floats:
///
/// - **Pose memory**, one for each character. It starts zeroed, and is part of a snapshot. With an
///   empty slice instead, `Inertial` transitions cut, and the oldest of too many fades is dropped.
/// - **Scratch space**, which any number of characters can use in turn.
///
/// ```
/// # use bitanim::compile::{Compiler, bake};
/// # use bitanim::definition::{Definition, State};
/// # use bitanim::definition::source::{Animation, Interpolation, Joint, Source, Target, Track};
/// # let keys = vec![0.0, 0.0, 0.0, 0.0, 0.0, 2.0];
/// # let forward = Track::new(Target::Translation(0), Interpolation::Linear, vec![0.0, 1.0], keys);
/// # let mut source = Source::default();
/// # source.joints.push(Joint::new("root", None));
/// # source.clips.push(Animation::new("walk", vec![forward]));
/// # let baked = bake(&source, |_, _| {})?;
/// # let walker = Definition::builder().root_motion("root").state(State::new("Walk").clip("walk"));
/// # let blob = Compiler::new(&walker.build()).clips(&baked.clip_set()).compile()?.into_blob();
/// use bitanim::{Instance, Rig};
///
/// // This blob's character walks along +Z, at 2 units a second.
/// let rig = Rig::load(&blob)?;
/// let mut instance = Instance::new(rig.machine())?;
/// let (mut memory, mut scratch) = (vec![0.0; rig.memory_len()], vec![0.0; rig.scratch_len()]);
/// let mut model = vec![[0.0; 16]; rig.clips().joint_count()];
///
/// // Each frame:
/// let moved = rig.tick(&mut instance, &mut memory, &mut scratch, 0.25, &mut ())?;
/// let pose = rig.pose(&instance, &memory, &mut scratch)?;
/// rig.clips().local_to_model(pose, &mut model)?;
/// assert!((moved.translation[2] - 0.5).abs() < 0.001);
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rig<'a> {
    pub(super) machine: Machine<'a>,
    pub(super) clips: ClipSet<'a>,
    binding: Binding<'a>,
    root: Option<Root>,
    /// The layers that have inertial transitions, one to a bit.
    pub(super) inertial_layers: u64,
    memory_len: usize,
    scratch_len: usize,
}

impl<'a> Rig<'a> {
    /// Checks a blob that holds both a machine and its clips, and uses it in place.
    pub fn load(blob: &'a [u8]) -> Result<Self, LoadError> {
        let blob = Blob::open(blob)?;
        Self::bind(&blob, ClipSet::from_blob(&blob)?)
    }

    /// Loads a machine whose clips are stored apart from it, as when several machines share them.
    pub fn load_with_clips(blob: &'a [u8], clips: &ClipSet<'a>) -> Result<Self, LoadError> {
        Self::bind(&Blob::open(blob)?, *clips)
    }

    pub(super) fn bind(blob: &Blob<'a>, clips: ClipSet<'a>) -> Result<Self, LoadError> {
        const MALFORMED: LoadError = LoadError::Malformed("masks and root motion");
        let section = blob.section(BINDING);
        let machine = Machine::from_blob(blob, &[])?;
        let binding: Binding =
            postcard::from_bytes(section.ok_or(LoadError::WrongClips)?).or(Err(MALFORMED))?;
        if u32::from_le_bytes(binding.clips) != clips.fingerprint() {
            return Err(LoadError::WrongClips);
        }

        let (root, joints) = (binding.root.get(0_usize), clips.joint_count());
        let is_sound = machine.tables.clips.len() == clips.clip_count()
            && root.is_none_or(|root| usize::from(root.joint) < joints)
            && binding.masks.iter().all(|mask| {
                binding.mask_weights.holds(mask) && [0, joints].contains(&mask.len.into())
            });
        let inertial_layers = (0..machine.tables.layers.len()).rev().fold(0, |above, layer| {
            above << 1
                | u64::from(machine.tables.layers.at(layer).flags.contains(LayerFlags::INERTIAL))
        });
        let mut rig =
            Self { machine, clips, binding, root, inertial_layers, memory_len: 0, scratch_len: 0 };
        rig.scratch_len = scratch::len(&rig);
        rig.memory_len = memory::len(&rig);
        is_sound.then_some(rig).ok_or(MALFORMED)
    }

    /// The state machine.
    #[inline]
    pub fn machine(&self) -> &Machine<'a> {
        &self.machine
    }

    /// The skeleton and clips, which read and change poses and take them to model space.
    #[inline]
    pub fn clips(&self) -> &ClipSet<'a> {
        &self.clips
    }

    /// The joint whose travel [`Self::tick`] reports, if there is one.
    pub fn root_motion_joint(&self) -> Option<usize> {
        self.root.map(|root| root.joint.into())
    }

    /// The floats that one character's pose memory takes.
    #[inline]
    pub fn memory_len(&self) -> usize {
        self.memory_len
    }

    /// The floats that scratch space takes.
    #[inline]
    pub fn scratch_len(&self) -> usize {
        self.scratch_len
    }

    #[inline]
    pub(super) fn mask(&self, layer: usize) -> Option<Mask<'a>> {
        let mask = self.binding.masks.at(layer);
        (mask.len != 0).then(|| Mask::from_table(self.binding.mask_weights.slice(mask)))
    }

    /// A layer's mask at one joint.
    pub(super) fn mask_weight(&self, layer: usize, joint: usize) -> f32 {
        self.binding.mask_weights.slice(self.binding.masks.at(layer)).get(joint).unwrap_or(1.0)
    }

    #[inline]
    pub(super) fn root(&self) -> Option<RootJoint<'_>> {
        self.root.as_ref().map(|root| RootJoint {
            root,
            by_clip: self.binding.root,
            moves: self.binding.moves_root,
            clips: &self.clips,
        })
    }
}
