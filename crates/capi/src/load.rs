//! Loading machines and clips.

use core::ffi::{c_char, c_void};
use core::fmt::{self, Write};

use bitanim::pose::ClipSet;
use bitanim::{LoadError, Rig};

use crate::ffi::{Call, Handle, In, Out, Span, Tagged, call};
use crate::status::{self, Result, Status};

/// A compiled state machine, shared by any number of instances. It reads its blob in place, so
/// neither may move, change or be freed while it is in use.
pub struct Machine {
    loaded: Loaded,
    sources: [Span; 2],
}

#[expect(clippy::large_enum_variant, reason = "there is no allocator to box it with")]
enum Loaded {
    Alone(bitanim::Machine<'static>),
    Rigged(Rig<'static>, Tagged<Clips>),
}

/// A skeleton and its baked clips, which any number of machines can share. It reads its blob in
/// place too.
pub struct Clips {
    pub(crate) set: ClipSet<'static>,
    blob: Span,
}

impl Machine {
    fn rigged(rig: Rig<'static>, blob: Span, clips_blob: Span) -> Self {
        let clips = Tagged::new(Clips { set: *rig.clips(), blob: clips_blob });
        Self { loaded: Loaded::Rigged(rig, clips), sources: [blob, clips_blob] }
    }

    fn alone(
        blob: &'static [u8],
        durations: &'static [f32],
    ) -> core::result::Result<Self, LoadError> {
        let loaded = Loaded::Alone(bitanim::Machine::load_with_durations(blob, durations)?);
        Ok(Self { loaded, sources: [Span::of(blob), Span::of(durations)] })
    }

    pub(crate) fn core(&self) -> &bitanim::Machine<'static> {
        match &self.loaded {
            Loaded::Alone(machine) => machine,
            Loaded::Rigged(rig, _) => rig.machine(),
        }
    }

    pub(crate) fn rig(&self) -> Option<&Rig<'static>> {
        match &self.loaded {
            Loaded::Alone(_) => None,
            Loaded::Rigged(rig, _) => Some(rig),
        }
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

/// Why a load failed, in more detail than its status: which clip, or how many bytes are missing.
#[repr(C)]
pub struct Message {
    /// A C string.
    pub text: [c_char; 160],
}

impl Write for Message {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let [room @ .., _terminator] = &mut self.text;
        let free = room.iter_mut().skip_while(|byte| **byte != 0);
        free.zip(text.bytes()).for_each(|(to, byte)| *to = byte as c_char);
        Ok(())
    }
}

/// Makes a handle of what `read` finds in a blob, or says why not.
fn load<T: Handle>(
    storage: (Out<c_void>, usize),
    (blob, blob_size): (In<c_void>, usize),
    (out, why): (Out<In<T>>, Out<Message>),
    read: impl FnOnce(&Call, &'static [u8]) -> Result<core::result::Result<T, LoadError>>,
) -> Status {
    call(|call| {
        let read = call.keep(blob.bytes(), blob_size).and_then(|blob| read(call, blob));
        let (why, mut message) = (call.optional_out(why)?, Message { text: [0; _] });
        let result = match read {
            Ok(Err(error)) => {
                write!(message, "{error}").or(Err(Status::Other)).and(Err(error.into()))
            }
            Ok(Ok(value)) => call.create_handle(storage, value, out),
            Err(status) => Err(status),
        };
        if let (Some(why), Err(status)) = (why, result) {
            if message.text[0] == 0 {
                let text = status::message(status as i32).to_str().unwrap_or_default();
                message.write_str(text).or(Err(status))?;
            }
            why.write(message);
        }
        result
    })
}

/// The bytes of storage that a machine takes, whatever its blob.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_machine_size() -> usize {
    size_of::<Tagged<Machine>>()
}

/// Checks a blob, at any alignment, and makes a machine of it, with the blob's clips if it has any.
/// On failure it fills `why`, which may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_machine_load(
    storage: Out<c_void>,
    storage_size: usize,
    blob: In<c_void>,
    blob_size: usize,
    machine: Out<In<Machine>>,
    why: Out<Message>,
) -> Status {
    load((storage, storage_size), (blob, blob_size), (machine, why), |_, blob| {
        Ok(match Rig::load(blob) {
            Err(LoadError::NoClips) => Machine::alone(blob, &[]),
            rig => rig.map(|rig| Machine::rigged(rig, Span::of(blob), Span::of(blob))),
        })
    })
}

/// Loads the state machine alone, for a host that plays the clips. `durations` has seconds by clip
/// id, is read only for clips that the definition gave none, and must last as the blob does.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_machine_load_with_durations(
    storage: Out<c_void>,
    storage_size: usize,
    blob: In<c_void>,
    blob_size: usize,
    durations: In<f32>,
    durations_len: usize,
    machine: Out<In<Machine>>,
    why: Out<Message>,
) -> Status {
    load((storage, storage_size), (blob, blob_size), (machine, why), |call, blob| {
        Ok(Machine::alone(blob, call.keep(durations, durations_len)?))
    })
}

/// Loads a machine whose clips are stored apart from it. Their blob must last as its own does.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_machine_load_with_clips(
    storage: Out<c_void>,
    storage_size: usize,
    blob: In<c_void>,
    blob_size: usize,
    clips: In<Clips>,
    machine: Out<In<Machine>>,
    why: Out<Message>,
) -> Status {
    load((storage, storage_size), (blob, blob_size), (machine, why), |call, blob| {
        let clips = call.handle(clips)?;
        let rig = Rig::load_with_clips(blob, &clips.set);
        Ok(rig.map(|rig| Machine::rigged(rig, Span::of(blob), clips.blob)))
    })
}

/// A machine's skeleton and clips, which last as long as it does.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_machine_clips(machine: In<Machine>, clips: Out<In<Clips>>) -> Status {
    call(|call| match &call.handle(machine)?.loaded {
        Loaded::Alone(_) => Err(Status::NoClips),
        Loaded::Rigged(_, own) => call.put(clips, own.handle()),
    })
}

/// The bytes of storage that a set of clips takes, whatever its blob.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_clips_size() -> usize {
    size_of::<Tagged<Clips>>()
}

/// Loads a blob's skeleton and clips, and ignores any machine in it. `why` may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_clips_load(
    storage: Out<c_void>,
    storage_size: usize,
    blob: In<c_void>,
    blob_size: usize,
    clips: Out<In<Clips>>,
    why: Out<Message>,
) -> Status {
    load((storage, storage_size), (blob, blob_size), (clips, why), |_, blob| {
        Ok(ClipSet::load(blob).map(|set| Clips { set, blob: Span::of(blob) }))
    })
}
