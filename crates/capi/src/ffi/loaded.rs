//! Machines and clip sets in the caller's storage.

use core::mem::offset_of;

use bitanim::Rig;
use bitanim::pose::ClipSet;

use super::call::{Call, In, Span};
use super::handle::{Handle, Tagged};
use crate::status::{Result, Status};

const OWN_CLIPS_TAG: [u8; 8] = *b"ba:owncl";
const OWN_CLIPS_OFFSET: usize = offset_of!(Tagged<Machine>, value.own_clips);

// Programs have storage of the sizes that the first release asked for, so these may never grow.
#[cfg(target_pointer_width = "64")]
const _: () = {
    let extra = if cfg!(feature = "std") { 32 } else { 0 };
    assert!(size_of::<Tagged<Machine>>() <= 1056 + 2 * extra);
    assert!(size_of::<Tagged<Clips>>() <= 240 + extra);
};

/// A compiled state machine, shared by any number of instances. It reads its blob in place, so
/// neither may move, change or be freed while it is in use.
pub struct Machine {
    loaded: Loaded,
    /// Its blob, and then its durations or the blob of its clips.
    sources: [Span; 2],
    /// The handle of its clips points here.
    own_clips: Tagged<()>,
}

#[expect(clippy::large_enum_variant, reason = "there is no allocator to box it with")]
enum Loaded {
    Alone(bitanim::Machine<'static>),
    Rigged(Rig<'static>),
}

/// A skeleton and its baked clips, which any number of machines can share. It reads its blob in
/// place too.
pub struct Clips {
    set: ClipSet<'static>,
    blob: Span,
}

impl Machine {
    pub(crate) fn rigged(rig: Rig<'static>, blob: &[u8], clips_blob: Span) -> Self {
        Self::new(Loaded::Rigged(rig), [Span::of(blob), clips_blob])
    }

    pub(crate) fn alone(
        machine: bitanim::Machine<'static>,
        blob: &[u8],
        durations: &[f32],
    ) -> Self {
        Self::new(Loaded::Alone(machine), [Span::of(blob), Span::of(durations)])
    }

    fn new(loaded: Loaded, sources: [Span; 2]) -> Self {
        Self { loaded, sources, own_clips: Tagged { tag: OWN_CLIPS_TAG, value: () } }
    }

    pub(crate) fn core(&self) -> &bitanim::Machine<'static> {
        match &self.loaded {
            Loaded::Alone(machine) => machine,
            Loaded::Rigged(rig) => rig.machine(),
        }
    }

    pub(crate) fn rig(&self) -> Option<&Rig<'static>> {
        match &self.loaded {
            Loaded::Alone(_) => None,
            Loaded::Rigged(rig) => Some(rig),
        }
    }
}

impl Clips {
    pub(crate) fn new(set: ClipSet<'static>, blob: &[u8]) -> Self {
        Self { set, blob: Span::of(blob) }
    }
}

impl Handle for Machine {
    const TAG: [u8; 8] = *b"ba:machi";

    fn sources(&self) -> [Span; 2] {
        self.sources
    }
}

impl Handle for Clips {
    const TAG: [u8; 8] = *b"ba:clips";

    fn sources(&self) -> [Span; 2] {
        [self.blob, Span::default()]
    }
}

impl Call {
    /// A handle to the clips that are within a machine.
    pub fn own_clips(&self, machine: In<Machine>) -> Result<In<Clips>> {
        self.handle(machine)?.rig().ok_or(Status::NoClips)?;
        Ok(In(machine.0.wrapping_byte_add(OWN_CLIPS_OFFSET).cast()))
    }

    /// The clips behind a handle of either kind.
    pub fn clips(&self, pointer: In<Clips>) -> Result<&ClipSet<'static>> {
        Ok(self.clips_and_blob(pointer)?.0)
    }

    pub fn clips_and_blob(&self, pointer: In<Clips>) -> Result<(&ClipSet<'static>, Span)> {
        if self.tag(pointer.0)? != OWN_CLIPS_TAG {
            return self.handle(pointer).map(|clips| (&clips.set, clips.blob));
        }
        let machine: &Machine =
            self.handle(In(pointer.0.wrapping_byte_sub(OWN_CLIPS_OFFSET).cast()))?;
        Ok((machine.rig().ok_or(Status::BadHandle)?.clips(), machine.sources[1]))
    }
}
