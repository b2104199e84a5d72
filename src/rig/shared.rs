//! A machine that owns its blob.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::fmt;

use super::Rig;
use crate::pose::ClipSet;
use crate::table::blob::Blob;
use crate::{LoadError, Machine};

/// A [`Machine`], and its [`Rig`] if it has clips, that owns its bytes. It has no lifetime and
/// clones cheaply, so it can be an asset or sit in an ECS component.
///
/// ```
/// # let definition = bitanim::definition::Definition::builder()
/// #     .state("Shut").on("pushed", "Open").state("Open").build();
/// # let blob = bitanim::compile::Compiler::new(&definition).compile()?.into_blob();
/// use bitanim::{Instance, SharedMachine};
///
/// struct Animator {
///     shared: SharedMachine,
///     instance: Instance,
/// }
///
/// let shared = SharedMachine::load(blob)?;
/// let mut door = Animator { instance: Instance::new(shared.machine())?, shared: shared.clone() };
/// let worker = std::thread::spawn(move || door.instance.tick(door.shared.machine(), 0.1, &mut ()));
/// worker.join().unwrap()?;
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct SharedMachine(Arc<Cell>);

struct Blobs {
    machine: Arc<[u8]>,
    clips: Option<Arc<[u8]>>,
    durations: Box<[f32]>,
}

struct Loaded<'a> {
    machine: Machine<'a>,
    rig: Option<Rig<'a>>,
}

self_cell::self_cell! {
    struct Cell {
        owner: Blobs,
        #[covariant]
        dependent: Loaded,
    }
}

impl SharedMachine {
    /// Checks a blob, with or without clips, and keeps it.
    pub fn load(blob: impl Into<Arc<[u8]>>) -> Result<Self, LoadError> {
        Self::load_with_durations(blob, &[])
    }

    /// [`Machine::load_with_durations`], keeping a copy of them.
    pub fn load_with_durations(
        blob: impl Into<Arc<[u8]>>,
        durations: &[f32],
    ) -> Result<Self, LoadError> {
        Self::new(Blobs { machine: blob.into(), clips: None, durations: durations.into() })
    }

    /// Loads a machine whose clips are in another blob. Machines given the same `Arc` share it.
    pub fn load_with_clips(
        blob: impl Into<Arc<[u8]>>,
        clips: impl Into<Arc<[u8]>>,
    ) -> Result<Self, LoadError> {
        Self::new(Blobs {
            machine: blob.into(),
            clips: Some(clips.into()),
            durations: Box::default(),
        })
    }

    fn new(blobs: Blobs) -> Result<Self, LoadError> {
        let cell = Cell::try_new(blobs, |blobs| {
            let blob = Blob::open(&blobs.machine)?;
            let apart = blobs.clips.as_deref();
            let rig = match apart.map_or_else(|| ClipSet::from_blob(&blob), ClipSet::load) {
                Err(LoadError::NoClips) if apart.is_none() => None,
                clips => Some(Rig::bind(&blob, clips?)?),
            };
            let machine = match &rig {
                Some(rig) => rig.machine().clone(),
                None => Machine::from_blob(&blob, &blobs.durations)?,
            };
            Ok(Loaded { machine, rig })
        });
        cell.map(Arc::new).map(Self)
    }

    /// The state machine.
    #[inline]
    pub fn machine(&self) -> &Machine<'_> {
        &self.0.borrow_dependent().machine
    }

    /// The machine with its skeleton and clips, if it has them.
    #[inline]
    pub fn rig(&self) -> Option<&Rig<'_>> {
        self.0.borrow_dependent().rig.as_ref()
    }
}

impl fmt::Debug for SharedMachine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("SharedMachine").field(self.machine()).finish()
    }
}
