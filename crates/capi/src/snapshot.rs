//! Raw snapshots for rollback, and portable ones for saves and hot reload.

use core::ffi::c_void;

use crate::ffi::{Call, Character, In, Machine, Out, call};
use crate::status::Status;
use crate::types::{Instance, copy, is_first_release_size};

/// The last word of a raw snapshot. The instance's own words tell machines apart, but not clips.
fn seal(machine: &Machine) -> u32 {
    machine.rig().map_or(0, |rig| rig.clips().fingerprint())
}

/// The words that an instance's raw snapshot takes, or 0 if `bitanim_raw_save` would refuse it.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_raw_len(instance: In<Instance>) -> usize {
    Call::default().character(instance).map_or(0, |it| it.words.len() + it.memory.len() + 1)
}

/// Copies an instance and its pose memory, for rollback. The words hold no pointer, and fit any
/// instance that has the same blobs and flags.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_raw_save(
    instance: In<Instance>,
    raw: Out<u32>,
    raw_len: usize,
) -> Status {
    call(|call| {
        let Character { machine, words, memory } = call.character(instance)?;
        let raw = call.slice_mut(raw, raw_len)?.get_mut(..=words.len() + memory.len());
        let floats = memory.iter().map(|float| float.to_bits());
        let saved = words.iter().copied().chain(floats).chain([seal(machine)]);
        raw.ok_or(Status::TooSmall)?.iter_mut().zip(saved).for_each(|(to, word)| *to = word);
        Ok(())
    })
}

/// Goes back to a raw snapshot. It has no checksum: use a portable one for files and networks.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_raw_restore(
    instance: Out<Instance>,
    raw: In<u32>,
    raw_len: usize,
) -> Status {
    call(|call| {
        let Character { machine, words, memory } = call.character_mut(instance)?;
        let raw = call.slice(raw, raw_len)?;
        bitanim::Instance::from_words(raw).view(machine.core())?;
        let (saved, rest) = raw.split_at_checked(words.len()).ok_or(Status::TooSmall)?;
        if *rest.get(memory.len()).ok_or(Status::TooSmall)? != seal(machine) {
            return Err(Status::WrongMachine);
        }
        // It may be of an instance that had more room than this one.
        bitanim::Instance::from_words(saved).view(machine.core())?;
        memory.iter_mut().zip(rest).for_each(|(to, &bits)| *to = f32::from_bits(bits));
        copy(saved, words)
    })
}

/// What a restore could not carry over.
#[repr(u32)]
pub enum LossKind {
    /// The parameter is gone.
    Parameter = 0,
    /// The parameter has another type now, and takes its default.
    ParameterType = 1,
    /// The layer is gone.
    Layer = 2,
    /// The state was current and is gone, so its layer starts again.
    CurrentState = 3,
    /// The state was fading out, or about to be played, and is gone.
    OtherState = 4,
    /// The layer's frozen pose or inertial offset has nowhere to go.
    Poses = 5,
    /// Something that has no kind of its own.
    Other = 6,
}

/// Something in a portable snapshot that the machine has no place for.
#[repr(C)]
pub struct Loss {
    /// For `bitanim_name_of_hash`.
    pub name_hash: u64,
    pub kind: LossKind,
}

impl From<bitanim::Loss> for Loss {
    fn from(loss: bitanim::Loss) -> Self {
        let kind = match loss.kind {
            bitanim::LossKind::Parameter => LossKind::Parameter,
            bitanim::LossKind::ParameterType => LossKind::ParameterType,
            bitanim::LossKind::Layer => LossKind::Layer,
            bitanim::LossKind::CurrentState => LossKind::CurrentState,
            bitanim::LossKind::OtherState => LossKind::OtherState,
            bitanim::LossKind::Poses => LossKind::Poses,
            _ => LossKind::Other,
        };
        Self { name_hash: loss.name_hash, kind }
    }
}

fn snapshot_size(machine: &Machine) -> usize {
    machine.rig().map_or_else(|| machine.core().snapshot_len(), bitanim::Rig::snapshot_len)
}

/// What the first release asked for. A snapshot goes without anything newer that does not fit.
fn least_snapshot_size(machine: &Machine) -> usize {
    machine
        .rig()
        .map_or_else(|| machine.core().least_snapshot_len(), bitanim::Rig::least_snapshot_len)
}

/// The room that `bitanim_save` needs, or 0 for a bad handle. It usually writes far less.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_snapshot_size(machine: In<Machine>) -> usize {
    Call::default().handle(machine).map_or(0, snapshot_size)
}

/// Writes a portable snapshot: versioned, checksummed, keyed by names, and the same on every target.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_save(
    instance: In<Instance>,
    snapshot: Out<c_void>,
    snapshot_size: usize,
    written: Out<usize>,
) -> Status {
    call(|call| {
        let Character { machine, words, memory } = call.character(instance)?;
        let (out, written) = (call.slice_mut(snapshot.bytes(), snapshot_size)?, call.out(written)?);
        let (least, full) = (least_snapshot_size(machine), self::snapshot_size(machine));
        if out.len() < full && !is_first_release_size(out.len(), least, full) {
            return Err(Status::TooSmall);
        }
        let instance = bitanim::Instance::from_words(words);
        written.write(match machine.rig() {
            Some(rig) => rig.save(&instance, memory, out)?,
            None => instance.save(machine.core(), out)?,
        });
        Ok(())
    })
}

/// Becomes the instance in a portable snapshot, even if the definition has changed since.
/// `snapshot_size` is what `bitanim_save` wrote.
///
/// The first `losses_len` things that had nowhere to go are written to `losses`, and the number of
/// all of them to `loss_count`, which may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_restore(
    instance: Out<Instance>,
    snapshot: In<c_void>,
    snapshot_size: usize,
    losses: Out<Loss>,
    losses_len: usize,
    loss_count: Out<usize>,
) -> Status {
    call(|call| {
        let Character { machine, words, memory } = call.character_mut(instance)?;
        let snapshot = call.slice(snapshot.bytes(), snapshot_size)?;
        let (losses, loss_count) =
            (call.blanks(losses, losses_len)?, call.optional_out(loss_count)?);
        let (mut instance, mut count) = (bitanim::Instance::from_words(words), 0);
        let note = |loss: bitanim::Loss| {
            if let Some(place) = losses.get_mut(count) {
                place.write(loss.into());
            }
            count += 1;
        };
        match machine.rig() {
            Some(rig) => rig.restore(&mut instance, memory, snapshot, note)?,
            None => instance.restore(machine.core(), snapshot, note)?,
        }
        if let Some(loss_count) = loss_count {
            loss_count.write(count);
        }
        Ok(())
    })
}
