//! A machine bound to its skeleton, and the room that it needs.

use super::{memory, scratch};
use crate::eval::words::layer::Layers;
use crate::pose::{Base, ClipSet, Mask};
use crate::table::binding::{Axes, Binding, Spaces};
use crate::table::blob::{BINDING, Blob, PREPARED, SPACES};
use crate::table::clips::LANES;
use crate::table::kinds::LayerBlend;
use crate::table::machine::LayerFlags;
use crate::table::prepared::Prepared;
use crate::table::record::{Run, Table};
use crate::table::section::Field;
use crate::{Features, LoadError, Machine};

/// A [`Machine`] with the skeleton and clips that it was compiled against: all that is needed to
/// go from parameters to poses. Like them it borrows its blob, never changes, and is `Sync`.
///
/// The caller owns two kinds of storage, both plain floats:
///
/// - **Pose memory**, one for each character. It starts zeroed, and is part of a snapshot. With an
///   empty slice instead, `Inertial` transitions cut, the oldest of too many fades is dropped, and
///   a fade takes whichever way round is shorter at each moment.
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
    pub(super) binding: Binding<'a>,
    pub(super) prepared: Prepared<'a>,
    /// For each clip, or empty.
    pub(super) root_axes: Table<'a, Axes>,
    /// The layers that have inertial transitions, that blend in model space, and that can override
    /// the root motion joint.
    pub(super) inertial_layers: Layers,
    pub(super) model_layers: Layers,
    pub(super) root_layers: Layers,
    least_memory_len: usize,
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

    /// [`Self::load`], linking only some features as [`Machine::load_with_features`] does.
    pub fn load_with_features(
        blob: &'a [u8],
        features: &'static Features,
    ) -> Result<Self, LoadError> {
        let blob = Blob::open(blob)?;
        Self::link(&blob, ClipSet::from_blob(&blob)?, features)
    }

    pub(super) fn bind(blob: &Blob<'a>, clips: ClipSet<'a>) -> Result<Self, LoadError> {
        Self::link(blob, clips, &Features::ALL)
    }

    fn link(
        blob: &Blob<'a>,
        clips: ClipSet<'a>,
        features: &'static Features,
    ) -> Result<Self, LoadError> {
        let mut rig = Self {
            machine: Machine::blank(&[], features),
            clips,
            binding: Binding::default(),
            prepared: Prepared(blob.section(PREPARED).unwrap_or_default()),
            root_axes: Table::default(),
            inertial_layers: 0,
            model_layers: 0,
            root_layers: 0,
            least_memory_len: 0,
            memory_len: 0,
            scratch_len: 0,
        };
        rig.read(blob).map(|()| rig)
    }

    #[inline(never)]
    fn read(&mut self, blob: &Blob<'a>) -> Result<(), LoadError> {
        const MALFORMED: LoadError = LoadError::Malformed("masks and root motion");
        self.machine.read(blob)?;
        let section = blob.section(BINDING).ok_or(LoadError::WrongClips)?;
        self.binding.fill(Some(section)).then_some(()).ok_or(MALFORMED)?;
        let (machine, clips, binding) = (&self.machine, &self.clips, &self.binding);
        if u32::from_le_bytes(binding.clips) != clips.fingerprint() {
            return Err(LoadError::WrongClips);
        }
        let (root, joints) = (binding.root.get(0_usize), clips.joint_count());
        let is_sound = machine.tables.clips.len() == clips.clip_count()
            && binding.root.iter().all(|root| usize::from(root.joint) < joints)
            && binding.masks.iter().all(|mask| {
                binding.mask_weights.holds(mask) && [0, joints].contains(&mask.len.into())
            });
        let spaces = Spaces::of(blob.section(SPACES)).filter(|_| is_sound).ok_or(MALFORMED)?;
        (self.model_layers, self.root_axes) = (spaces.model_layers, spaces.root_axes);

        for (index, layer) in machine.tables.layers.iter().enumerate() {
            let moves_root = layer.blend == LayerBlend::Override
                && root.is_some_and(|root| binding.mask_weight(index, root.joint.into()) > 0.0);
            self.inertial_layers |=
                u64::from(layer.flags.contains(LayerFlags::INERTIAL)) << (index % 64);
            self.root_layers |= u64::from(moves_root) << (index % 64);
        }
        self.scratch_len = scratch::len(self);
        self.least_memory_len = memory::least_len(self);
        self.memory_len =
            self.least_memory_len + self.machine.tables.layers.len() * memory::bearings_len(self);
        Ok(())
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
        Some(self.binding.root.get(0_usize)?.joint.into())
    }

    /// The floats that one character's pose memory takes.
    #[inline]
    pub fn memory_len(&self) -> usize {
        self.memory_len
    }

    /// The fewest floats that are accepted as pose memory, which is what the first release asked
    /// for. In fewer than [`Self::memory_len`], a fade does not keep its way round.
    #[doc(hidden)]
    #[inline]
    pub fn least_memory_len(&self) -> usize {
        self.least_memory_len
    }

    /// The floats that scratch space takes.
    #[inline]
    pub fn scratch_len(&self) -> usize {
        self.scratch_len
    }

    #[inline]
    pub(super) fn mask(&self, layer: usize) -> Option<Mask<'a>> {
        let mask = self.binding.masks.at(layer);
        // Whole rows are quicker to read, and the weights of spare lanes do not matter.
        let rows = Run { len: mask.len.checked_next_multiple_of(LANES as u16)?, ..mask };
        let weights = self.binding.mask_weights;
        (mask.len != 0)
            .then(|| Mask::from_table(weights.slice(if weights.holds(rows) { rows } else { mask })))
    }

    #[inline]
    pub(super) fn is_additive(&self, layer: usize) -> bool {
        self.machine.tables.layers.at(layer).blend == LayerBlend::Additive
    }

    /// What a layer holds where it moves nothing.
    #[inline]
    pub(super) fn base_of(&self, layer: usize) -> Base {
        if self.is_additive(layer) { Base::Identity } else { Base::Rest }
    }

    #[inline]
    pub(super) fn is_inertial(&self, layer: usize) -> bool {
        self.inertial_layers >> (layer % 64) & 1 != 0
    }

    #[inline]
    pub(super) fn is_in_model_space(&self, layer: usize) -> bool {
        self.model_layers >> (layer % 64) & 1 != 0
    }
}
