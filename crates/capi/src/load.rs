//! Loading machines and clips.

use core::ffi::{c_char, c_void};
use core::fmt::{self, Write};

use bitanim::pose::ClipSet;
use bitanim::{LoadError, Rig};

use crate::ffi::{Call, Clips, Handle, In, Machine, Out, Span, Tagged, call};
use crate::status::{self, Result, Status};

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

fn alone(
    blob: &'static [u8],
    durations: &'static [f32],
) -> core::result::Result<Machine, LoadError> {
    Ok(Machine::alone(bitanim::Machine::load_with_durations(blob, durations)?, blob, durations))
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

/// The bytes of storage that a machine takes, whatever its blob. It never grows.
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
            Err(LoadError::NoClips) => alone(blob, &[]),
            rig => rig.map(|rig| Machine::rigged(rig, blob, Span::of(blob))),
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
        Ok(alone(blob, call.keep(durations, durations_len)?))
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
        let (clips, clips_blob) = call.clips_and_blob(clips)?;
        Ok(Rig::load_with_clips(blob, clips).map(|rig| Machine::rigged(rig, blob, clips_blob)))
    })
}

/// A machine's skeleton and clips, which last as long as it does.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_machine_clips(machine: In<Machine>, clips: Out<In<Clips>>) -> Status {
    call(|call| call.put(clips, call.own_clips(machine)?))
}

/// The bytes of storage that a set of clips takes, whatever its blob. It never grows.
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
        Ok(ClipSet::load(blob).map(|set| Clips::new(set, blob)))
    })
}
